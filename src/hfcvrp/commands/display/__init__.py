"""What the user sees. Only `live`, `tables` and the reports import rich."""
