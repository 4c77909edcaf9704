"""Input formats, one to a file."""
