"""The records that make up a problem, and how a caller's values become their fields."""
