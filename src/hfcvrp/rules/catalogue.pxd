"""The list of rules, for the search: what each knows of a vehicle, and keeps along a route."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from hfcvrp.rules.access.walk cimport AccessLimits, describe_access, may_serve
from hfcvrp.rules.backhaul.walk cimport (
    LEAVING,
    BackhaulLimits,
    Phase,
    describe_backhaul,
    keeps_order,
)
from hfcvrp.rules.energy.walk cimport (
    EnergyLimits,
    EnergyWalk,
    describe_energy,
    keeps_energy,
    leave_depot,
)
from hfcvrp.rules.legs cimport Leg, Roads
from hfcvrp.rules.load.walk cimport LoadLimits, LoadWalk, describe_load, keeps_load, unload
from hfcvrp.rules.max_stops.walk cimport StopLimits, describe_max_stops, takes_another
from hfcvrp.rules.range.walk cimport RangeLimits, RangeWalk, describe_range, keeps_range
from hfcvrp.rules.time.spans cimport Span
from hfcvrp.rules.time.walk cimport (
    TimeLimits,
    Timetables,
    begin_day,
    begin_trip,
    describe_time,
    keeps_time,
)
from hfcvrp.rules.trips.walk cimport TripLimits, TripWalk, describe_trips
from hfcvrp.rules.zones.walk cimport ZoneLimits, describe_zones, zone_charges


# Vehicles that the search need not tell apart, on one network of roads.
cdef struct Kind:
    double capacity  # these two are for the whole day, and the search may bend them at a price
    double range
    double rate
    double fixed_cost
    const double* demand
    int depot
    int end  # a node; negative: the last stop
    int count  # 0 in a kind that shares another's vehicles
    int pool  # the kind that holds the count
    bint electric
    bint ruled  # some rule below applies
    bint ordered  # ... for which the order of the stops matters
    bint tolled  # ... that makes a stop dearer, or bars it, wherever in a route it is
    bint unsure  # ... that the summaries follow so loosely that their word needs a walk
    Roads roads
    AccessLimits access
    ZoneLimits zones
    StopLimits stops
    TripLimits trips
    BackhaulLimits backhaul
    RangeLimits reach
    EnergyLimits energy
    TimeLimits time
    LoadLimits load


cdef struct Walk:
    double distance
    double load
    int last
    int served
    TripWalk trips
    Phase phase
    uint64_t zones
    RangeWalk reach
    EnergyWalk energy
    Span span
    LoadWalk loads
    Timetables timetables  # last, since `copy_walk` leaves it out where it can


cdef inline int describe_rules(Kind* kind, problem, vehicle, network, dict shared) except -1:
    """`shared` keeps alive what the rules derive, and lets all kinds use one copy."""
    kind.tolled |= describe_access(&kind.access, problem, vehicle, shared)
    kind.tolled |= describe_zones(&kind.zones, problem, vehicle, network, shared)
    kind.tolled |= describe_max_stops(&kind.stops, problem, vehicle)
    kind.ordered |= describe_trips(&kind.trips, problem, vehicle)
    kind.ordered |= describe_load(&kind.load, problem, vehicle, shared)
    kind.ordered |= describe_backhaul(&kind.backhaul, problem)
    kind.ordered |= describe_energy(&kind.energy, problem, vehicle)
    kind.ordered |= describe_time(&kind.time, problem, vehicle, shared)
    kind.ordered |= kind.roads.ferried != NULL  # a shorter order may then use more range
    kind.unsure |= describe_range(&kind.reach, problem, vehicle) or kind.energy.charges
    if kind.time.n_windows > 1 or kind.time.break_length > 0:
        kind.unsure |= vehicle.max_duration < INFINITY or kind.time.release != NULL
    kind.ruled = kind.tolled or kind.ordered or kind.end < 0
    kind.fixed_cost += kind.zones.flat_charge
    return 0


cdef inline void rules_leave(const Kind* kind, Walk* walk, bint first) noexcept nogil:
    """The vehicle leaves its depot."""
    if first:
        walk.zones = walk.served = walk.trips.begun = 0
        walk.reach.in_day = 0
        walk.span = Span(0, kind.time.earliest, min(kind.time.latest, kind.time.depot_closes), 0)
    walk.trips = TripWalk(walk.trips.begun + 1, False)
    walk.phase, walk.reach.in_trip = LEAVING, 0
    unload(&kind.load, &walk.loads)
    leave_depot(&kind.energy, &walk.energy, first)
    if kind.time.branching and first:
        begin_day(&kind.time, &walk.timetables)
    elif kind.time.branching:
        begin_trip(&kind.time, &walk.timetables)


cdef inline bint rules_allow(
    const Kind* kind, Walk* walk, const Leg* leg, bint last
) noexcept nogil:
    if leg.to_stop:
        walk.zones |= kind.zones.inside[leg.head]
        walk.trips.serves = True
        if not (may_serve(&kind.access, leg.head) and takes_another(&kind.stops, walk.served)):
            return False
        walk.served += 1
    return (
        walk.trips.serves
        and keeps_order(&kind.backhaul, &walk.phase, leg)
        and keeps_load(&kind.load, &walk.loads, leg)
        and keeps_range(&kind.reach, &walk.reach, leg)
        and keeps_energy(&kind.energy, &walk.energy, leg)
        and keeps_time(
            &kind.time, &kind.roads, &walk.span, &walk.timetables, leg, walk.energy.used, last
        )
    )


cdef inline double rules_cost(const Kind* kind, uint64_t zones, double duration) noexcept nogil:
    return zone_charges(&kind.zones, zones) + kind.time.wage * duration


cdef inline double entry_toll(
    const Kind* kind, uint64_t zones, int stops, int stop
) noexcept nogil:
    """What a route of so many stops pays to take one more, wherever it goes; or infinity."""
    if not (may_serve(&kind.access, stop) and takes_another(&kind.stops, stops)):
        return INFINITY
    return zone_charges(&kind.zones, kind.zones.inside[stop] & ~zones)
