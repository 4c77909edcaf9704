"""Chargers on the road. They are no entries of a route: each order of stops gets its cheapest."""
