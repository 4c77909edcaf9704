"""Where on the roads each place is served."""
