"""The compiled parts that the stages share, one job to a file."""
