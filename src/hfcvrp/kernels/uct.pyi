"""C functions only; see uct.pxd."""
