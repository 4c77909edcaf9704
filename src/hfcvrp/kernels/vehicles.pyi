"""C functions only; see vehicles.pxd."""
