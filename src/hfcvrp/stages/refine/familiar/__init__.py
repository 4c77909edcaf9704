"""`--like`: as many stops as can be on their usual vehicle, for a little more cost."""
