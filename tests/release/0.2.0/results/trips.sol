Route #1: 9 10 0 12 6 8
Route #2: 11 3 2
Route #3:
Route #4:
Cost 3114
