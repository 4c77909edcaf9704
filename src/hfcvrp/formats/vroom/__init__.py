"""VROOM's JSON: its requests, the problems that they state, and its answers."""
