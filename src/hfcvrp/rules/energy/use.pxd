"""What one leg takes from a battery, as `model.energy.Consumption` has it."""

from hfcvrp.rules.energy.drain cimport Drain, between, even, then
from hfcvrp.rules.legs cimport Leg, Roads, Stays, real_length, stay_after, travel_time


cdef struct EnergyLimits:
    bint has_battery
    bint charges  # between trips; the time rule finds the time for it
    bint detailed  # use is more than a rate for the distance and the load
    int size  # nodes
    double battery
    double use_empty
    double use_per_load
    const double* matrix  # in place of the two above; NULL where not given
    const double* demand  # `Measure.loaded` and `Measure.gained`
    const double* pickup
    # The rest is for a detailed one.
    double per_speed, town_speed  # for speeds in distance a minute, squared
    double lift, lift_per_load  # at the battery, as if all went through the drivetrain
    double regen  # of a surplus that is counted so
    double standing
    double full_load
    const double* heights  # NULL where hills do not count
    Stays stays
    const float* drains  # a relief's; NULL where each leg is one even slope


cdef int describe_energy(EnergyLimits* limits, problem, vehicle, network, dict shared) except -1


cdef inline Drain leg_drain(
    const EnergyLimits* limits, const Roads* roads, const Leg* leg, double load
) noexcept nogil:
    """With the stay at its end."""
    cdef Drain drain = _driving(limits, roads, leg, load) if leg.tail != leg.head else even(0)
    return then(drain, even(serving(limits, leg))) if limits.standing else drain


cdef inline double serving(const EnergyLimits* limits, const Leg* leg) noexcept nogil:
    return limits.standing * stay_after(&limits.stays, leg) if leg.to_stop else 0


cdef inline Drain _driving(
    const EnergyLimits* limits, const Roads* roads, const Leg* leg, double load
) noexcept nogil:
    cdef size_t at = <size_t>leg.tail * limits.size + leg.head
    cdef const float* known
    if limits.drains:
        known = limits.drains + 8 * at
        return between(
            Drain(known[0], known[1], known[2], known[3]),
            Drain(known[4], known[5], known[6], known[7]),
            load / limits.full_load if limits.full_load else 0,
        )
    cdef double kwh, speed, length, minutes = 0
    cdef double use = limits.use_empty + limits.use_per_load * load
    if limits.standing or limits.per_speed:
        minutes = travel_time(roads, leg.tail, leg.head, leg.length)
        length = real_length(roads, leg.tail, leg.head, leg.length)
        if leg.driven < length:
            minutes *= leg.driven / length
    if limits.matrix:
        return even(limits.matrix[at] + limits.standing * minutes)
    if limits.per_speed and minutes > 0:
        speed = leg.driven / minutes
        use += limits.per_speed * max(speed * speed - limits.town_speed, 0.0)
    kwh = use * leg.driven
    if limits.heights:
        kwh += (limits.lift + limits.lift_per_load * load) * (
            limits.heights[leg.head] - limits.heights[leg.tail]
        )
    return even(max(kwh, kwh * limits.regen) + limits.standing * minutes)
