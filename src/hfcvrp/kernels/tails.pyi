"""C functions only; see tails.pxd."""
