"""Where each row of the stops lies: by its position, or by its address."""
