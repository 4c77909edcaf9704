"""The battery, which drains faster under load."""

from hfcvrp.rules.energy.drain cimport Drain, between, even, then
from hfcvrp.rules.energy.use cimport EnergyLimits, leg_drain
from hfcvrp.rules.legs cimport Leg, Roads
from hfcvrp.rules.limits cimport Start


# What a walk knows of the parcels on board, where use is detailed.
cdef enum Cargo:
    UNKNOWN  # further stops may add theirs, so it errs on the safe side
    KNOWN
    IGNORED  # the battery is left to the caller


cdef struct EnergyWalk:
    double used  # in the day, or in this trip if the vehicle charges
    double driven  # in this trip
    double on_board  # collected; and still to be delivered, where that is known
    Cargo cargo
    Drain drain  # in place of `used`, where use is detailed
    Drain heavy  # ... and what that would be with a full load more


cdef inline void leave_depot(
    const EnergyLimits* limits, EnergyWalk* walk, const Start* start
) noexcept nogil:
    """`start` is NULL on all trips but the first."""
    walk.driven, walk.on_board = 0, start.load[0] if start else 0
    if start or limits.charges:
        walk.used = start.energy if start else 0
    if limits.detailed:
        if start or limits.charges:
            walk.drain = even(walk.used)
        if start:
            walk.cargo = UNKNOWN
        walk.heavy = walk.drain


cdef inline Drain trip_drain(const EnergyLimits* limits, const EnergyWalk* walk) noexcept nogil:
    """For a vehicle that charges between trips."""
    return walk.drain if limits.detailed else Drain(walk.used, walk.used, walk.used, walk.used)


cdef inline bint keeps_energy(
    const EnergyLimits* limits, const Roads* roads, EnergyWalk* walk, const Leg* leg
) noexcept nogil:
    if not limits.has_battery or leg.tail == leg.head:
        return True
    if limits.detailed:
        return walk.cargo == IGNORED or _keeps_charge(limits, roads, walk, leg)
    if limits.matrix:
        walk.used += limits.matrix[<size_t>leg.tail * limits.size + leg.head]
        return walk.used <= limits.battery
    walk.driven += leg.driven
    walk.used += (limits.use_empty + limits.use_per_load * walk.on_board) * leg.driven
    if leg.to_stop:  # its parcel adds to the use on all the way from the depot
        walk.used += limits.use_per_load * limits.demand[leg.head] * walk.driven
        walk.on_board += limits.pickup[leg.head]
    return walk.used <= limits.battery


cdef inline bint _keeps_charge(
    const EnergyLimits* limits, const Roads* roads, EnergyWalk* walk, const Leg* leg
) noexcept nogil:
    cdef double share, demand = limits.demand[leg.head] if leg.to_stop else 0
    cdef Drain heavy, light = then(walk.drain, leg_drain(limits, roads, leg, walk.on_board))
    if walk.cargo == KNOWN:
        walk.drain = light
        walk.on_board -= demand
    else:  # the stop's parcel has been on board since the depot
        heavy = then(walk.heavy, leg_drain(limits, roads, leg, walk.on_board + limits.full_load))
        share = demand / limits.full_load if limits.full_load else 0
        walk.drain, walk.heavy = between(light, heavy, share), between(light, heavy, 1 + share)
    walk.on_board += limits.pickup[leg.head] if leg.to_stop else 0
    return walk.drain.worst <= limits.battery
