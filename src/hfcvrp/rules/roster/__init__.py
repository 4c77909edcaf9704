"""A day on which each time is the earliest: listed breaks, shared places, stays by category."""
