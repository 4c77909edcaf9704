"""C functions only; see policy.pxd."""
