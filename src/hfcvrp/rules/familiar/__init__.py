"""A toll on each stop that is not on its usual vehicle. It steers the search, and is no cost."""
