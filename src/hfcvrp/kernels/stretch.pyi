"""C functions only; see stretch.pxd."""
