"""The search for how many vehicles of each kind should leave."""
