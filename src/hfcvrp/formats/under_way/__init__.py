"""The files of a day under way: what drivers report, and what a plan keeps of its past."""
