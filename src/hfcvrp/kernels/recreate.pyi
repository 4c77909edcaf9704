"""C functions only; see recreate.pxd."""
