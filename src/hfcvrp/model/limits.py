"""How large an input may be, and how closely a plan may approach a limit."""

MAX_STOPS = 1_000_000
MAX_MATRIX_NODES = 10_000  # a full matrix of this many is 800 MB
MAX_VEHICLES = 1_000_000
MAX_ZONES = 64  # the zones a route has entered are the bits of one word
MAX_WINDOWS = 4  # of one stop in a table
MAX_BREAKS = 64  # that a vehicle lists
MAX_MEASURES = 8  # of load, the first included
MAX_FILE_BYTES = 1 << 30
NO_RANGE = 1e9  # stands for none in VRPLIB files, since other programs cannot read `inf`
MAX_MAGNITUDE = 1e15  # of any finite number; whole numbers stay exact in a double

# Room for the error of a floating-point sum, and no more: 0.1 + 0.2 fits in 0.3.
RELATIVE_TOLERANCE = 1e-12
ABSOLUTE_TOLERANCE = 1e-9
INSTANT = 1e-6  # a shorter time is the error of a sum


def padded(limit: float, share: float = 1.0) -> float:
    """The most that still counts as within `limit`, using `share` of the tolerance."""
    return limit + share * (abs(limit) * RELATIVE_TOLERANCE + ABSOLUTE_TOLERANCE)
