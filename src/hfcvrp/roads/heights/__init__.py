"""Heights from rasters, and the slopes and speeds along each leg."""
