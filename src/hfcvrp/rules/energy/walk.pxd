"""The battery, which drains faster under load."""

from hfcvrp.rules.legs cimport Leg
from hfcvrp.rules.limits cimport NO_LIMIT, ORDERED, UNSURE, Start, address, lenient


cdef struct EnergyLimits:
    bint has_battery
    bint charges  # between trips; the time rule finds the time for it
    int size  # nodes
    double battery
    double use_empty
    double use_per_load
    const double* matrix  # in place of the two above; NULL where not given
    const double* demand
    const double* pickup


cdef struct EnergyWalk:
    double used  # in the day, or in this trip if the vehicle charges
    double driven  # in this trip
    double collected


cdef inline int describe_energy(EnergyLimits* limits, problem, vehicle) except -1:
    limits.battery = lenient(problem.usable(vehicle, vehicle.battery))
    limits.has_battery = limits.battery < NO_LIMIT
    limits.charges = limits.has_battery and vehicle.charge_kw > 0 and vehicle.max_trips > 1
    limits.use_empty, limits.use_per_load = vehicle.use_empty, vehicle.use_per_load
    limits.size, limits.matrix = problem.size, <double*>address(problem.energy)
    limits.demand = <double*>address(problem.demand)
    limits.pickup = <double*>address(problem.pickup)
    return ORDERED * limits.has_battery | UNSURE * limits.charges


cdef inline void leave_depot(
    const EnergyLimits* limits, EnergyWalk* walk, const Start* start
) noexcept nogil:
    """`start` is NULL on all trips but the first."""
    walk.driven, walk.collected = 0, start.load[0] if start else 0
    if start or limits.charges:
        walk.used = start.energy if start else 0


cdef inline bint keeps_energy(
    const EnergyLimits* limits, EnergyWalk* walk, const Leg* leg
) noexcept nogil:
    if not limits.has_battery or leg.tail == leg.head:
        return True
    if limits.matrix:
        walk.used += limits.matrix[<size_t>leg.tail * limits.size + leg.head]
        return walk.used <= limits.battery
    walk.driven += leg.driven
    walk.used += (limits.use_empty + limits.use_per_load * walk.collected) * leg.driven
    if leg.to_stop:  # its parcel adds to the use on all the way from the depot
        walk.used += limits.use_per_load * limits.demand[leg.head] * walk.driven
        walk.collected += limits.pickup[leg.head]
    return walk.used <= limits.battery
