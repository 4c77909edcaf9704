"""The tabu search on one section of a route."""
