"""What a run of stretches does to a battery; see `model.energy.Drain`."""


cdef struct Drain:
    double net
    double deepest
    double from_full
    double worst


cdef inline Drain even(double kwh) noexcept nogil:
    """Of one stretch."""
    cdef double drawn = max(kwh, 0.0)
    return Drain(kwh, drawn, drawn, drawn)


cdef inline Drain then(Drain first, Drain later) noexcept nogil:
    return Drain(
        first.net + later.net,
        max(first.deepest, first.net + later.deepest),
        max(first.from_full + later.net, later.from_full),
        max(first.worst, first.from_full + later.deepest, later.worst),
    )


cdef inline Drain between(Drain light, Drain heavy, double share) noexcept nogil:
    """Each figure is convex in the load, so a straight line between two loads is never too low."""
    return Drain(
        light.net + share * (heavy.net - light.net),
        light.deepest + share * (heavy.deepest - light.deepest),
        light.from_full + share * (heavy.from_full - light.from_full),
        light.worst + share * (heavy.worst - light.worst),
    )
