"""C functions only; see table.pxd."""
