"""An answer: the times of its routes in either mode, its JSON, and the reading of one."""
