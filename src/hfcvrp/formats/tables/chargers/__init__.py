"""Chargers on the road: rows of the stops, a table of their own, or those of the map."""
