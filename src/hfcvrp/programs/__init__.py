"""Integer programs, modelled in PuLP and solved by CBC."""
