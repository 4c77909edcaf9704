"""A day that is being driven: its past, the rest of it as a problem, and the verdict on both."""
