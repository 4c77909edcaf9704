"""What the tags of OpenStreetMap allow a vehicle."""
