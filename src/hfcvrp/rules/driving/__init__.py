"""How long a vehicle may drive in a day."""
