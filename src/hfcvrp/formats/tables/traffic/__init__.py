"""`--traffic FILE`: how much longer driving takes at each time of day."""
