"""The days that are planned: generated ones of every kind, and files."""
