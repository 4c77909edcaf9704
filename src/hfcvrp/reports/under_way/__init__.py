"""A day under way in words, which the terminal and the report share."""
