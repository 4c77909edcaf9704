"""Traffic, lateness and breaks after so many hours: the rules that no segment can follow."""
