"""The search's side of every rule that says: of these stops, at most so many on one route."""
