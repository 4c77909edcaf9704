Route #1: 1 3
Route #2: 0 2
Cost 105.304530384457
