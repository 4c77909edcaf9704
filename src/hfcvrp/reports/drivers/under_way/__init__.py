"""What a page says once the day has been planned again."""
