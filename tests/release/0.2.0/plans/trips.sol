Route #1: 10 9 0 11 3 2
Route #2: 8 6 12
Route #3:
Route #4:
Cost 3114
