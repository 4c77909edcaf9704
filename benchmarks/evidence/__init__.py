"""The parts of paired.py, which tells a gain from luck. See docs/evidence.md."""
