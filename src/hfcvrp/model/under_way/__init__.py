"""A day that is being driven: what has happened, what was reported, and what a replan changed."""
