"""`hfcvrp vroom`, which a program written for VROOM can call in its place."""
