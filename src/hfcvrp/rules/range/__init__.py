"""The distance driven in a day, or in each trip where the vehicle charges, is within its range."""
