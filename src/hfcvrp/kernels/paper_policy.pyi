"""C functions only; see paper_policy.pxd."""
