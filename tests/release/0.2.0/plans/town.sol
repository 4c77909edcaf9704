Route #1: 6 0 13 10 11 8 7 5
Route #2:
Route #3: 12 1 2 3 4 9
Cost 1.379905
