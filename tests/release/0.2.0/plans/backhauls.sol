Route #1: 7 1
Route #2: 4 3
Route #3: 6
Route #4:
Route #5: 2
Route #6: 9
Route #7: 10 8
Route #8: 5
Route #9:
Route #10:
Cost 9190
