Route #1: 4 0 2 10 0 5 9
Route #2: 6 3
Route #3:
Cost 122.391658791023
