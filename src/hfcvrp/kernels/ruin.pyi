"""C functions only; see ruin.pxd."""
