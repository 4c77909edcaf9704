"""The list of rules, for the search: what each knows of a vehicle, and keeps along a route."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libc.string cimport memset

from hfcvrp.rules.access.walk cimport AccessLimits, describe_access, may_serve
from hfcvrp.rules.backhaul.walk cimport (
    LEAVING,
    BackhaulLimits,
    Phase,
    describe_backhaul,
    keeps_order,
)
from hfcvrp.rules.charging.limits cimport ChargingLimits, describe_charging
from hfcvrp.rules.driving.walk cimport DrivingLimits, describe_driving, keeps_driving
from hfcvrp.rules.energy.use cimport EnergyLimits, describe_energy
from hfcvrp.rules.energy.walk cimport EnergyWalk, keeps_energy, leave_depot, trip_drain
from hfcvrp.rules.familiar.walk cimport FamiliarLimits, stranger_toll
from hfcvrp.rules.hours.day cimport wages
from hfcvrp.rules.hours.limits cimport HoursLimits, describe_hours
from hfcvrp.rules.legs cimport Leg, Roads
from hfcvrp.rules.limits cimport TOLLED, Start, describe_start
from hfcvrp.rules.load.walk cimport LoadLimits, LoadWalk, describe_load, keeps_load, unload
from hfcvrp.rules.quotas.walk cimport (
    MAX_QUOTAS,
    QuotaLimits,
    describe_quotas,
    keeps_quotas,
    takes_another,
)
from hfcvrp.rules.range.walk cimport RangeLimits, RangeWalk, describe_range, keeps_range
from hfcvrp.rules.roster.times cimport RosterLimits
from hfcvrp.rules.roster.walk cimport describe_roster
from hfcvrp.rules.shipments.walk cimport (
    OnBoard,
    ShipmentLimits,
    describe_shipments,
    keeps_shipments,
)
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


cdef enum:
    MAX_TRAIL = 512  # entries of a growing walk that needs a timetable; more are refused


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
    int traits  # of those that do
    Start start
    Roads roads
    AccessLimits access
    ZoneLimits zones
    QuotaLimits quotas
    TripLimits trips
    BackhaulLimits backhaul
    RangeLimits reach
    EnergyLimits energy
    TimeLimits time
    LoadLimits load
    ChargingLimits charging
    HoursLimits hours
    ShipmentLimits shipments
    DrivingLimits driving
    RosterLimits roster
    FamiliarLimits familiar


cdef struct Walk:
    double distance
    double load
    int last
    int served[MAX_QUOTAS]
    TripWalk trips
    Phase phase
    uint64_t zones
    double tolls  # for the stops that are usually another vehicle's
    double charging  # what chargers add to the cost: their prices, detours and hours
    double timing  # ... and what the true timetable adds to the hopeful one's
    double departure  # of that timetable
    double driving
    int n_trail
    RangeWalk reach
    EnergyWalk energy
    Span span
    LoadWalk loads
    Timetables timetables  # these three last, since `copy_walk` leaves them out where it can
    int trail[MAX_TRAIL]  # the entries so far
    OnBoard on_board


cdef inline int describe_rules(
    Kind* kind, problem, vehicle, network, list quotas, dict shared
) except -1:
    """`shared` keeps alive what the rules derive, and lets all kinds use one copy."""
    describe_start(&kind.start, problem, vehicle)
    kind.traits = (
        describe_access(&kind.access, problem, vehicle, shared)
        | describe_zones(&kind.zones, problem, vehicle, network, shared)
        | describe_quotas(&kind.quotas, quotas, shared)
        | describe_trips(&kind.trips, problem, vehicle)
        | describe_load(&kind.load, problem, vehicle, shared)
        | describe_backhaul(&kind.backhaul, problem)
        | describe_range(&kind.reach, &kind.roads, problem, vehicle)
        | describe_energy(&kind.energy, problem, vehicle, network, shared)
        | describe_charging(&kind.charging, problem, vehicle, network, shared)
        | describe_time(&kind.time, problem, vehicle, shared)
        | describe_hours(&kind.hours, problem, vehicle, shared)
        | describe_shipments(&kind.shipments, problem, shared)
        | describe_driving(&kind.driving, vehicle)
    )
    kind.traits |= describe_roster(&kind.roster, &kind.time, problem, vehicle, shared)
    kind.ruled = kind.traits or kind.end < 0
    kind.fixed_cost += kind.zones.flat_charge
    return 0


cdef inline void rules_leave(const Kind* kind, Walk* walk, bint first) noexcept nogil:
    """The vehicle begins a trip: the first from its start state, and any other from its depot."""
    cdef const Start* start = &kind.start if first else NULL
    if first:
        walk.zones, walk.tolls, walk.trips.begun, walk.reach.in_day = start.zones, 0, 0, 0
        walk.charging = walk.timing = walk.driving = walk.n_trail = walk.on_board.count = 0
        memset(walk.served, 0, sizeof(walk.served))
        walk.span = Span(0, kind.time.earliest, min(kind.time.latest, kind.time.depot_closes), 0)
    walk.trips = TripWalk(walk.trips.begun + 1, False)
    walk.phase, walk.reach.in_trip = LEAVING, start.driven if first else 0
    unload(&kind.load, &walk.loads, start)
    leave_depot(&kind.energy, &walk.energy, start)
    if kind.time.branching and first:
        begin_day(&kind.time, &walk.timetables)
    elif kind.time.branching:
        begin_trip(&kind.time, &walk.timetables)


cdef inline bint rules_allow(
    const Kind* kind, Walk* walk, const Leg* leg, bint last
) noexcept nogil:
    if leg.to_stop:
        walk.trips.serves = True
    if leg.to_stop and kind.traits & TOLLED:
        walk.zones |= kind.zones.inside[leg.head]
        walk.tolls += stranger_toll(&kind.familiar, leg.head)
        if not may_serve(&kind.access, leg.head):
            return False
        if not keeps_quotas(&kind.quotas, walk.served, leg.head):
            return False
    return (
        walk.trips.serves
        and keeps_order(&kind.backhaul, &walk.phase, leg)
        and keeps_shipments(&kind.shipments, &walk.on_board, leg)
        and keeps_driving(&kind.driving, &kind.roads, &walk.driving, leg)
        and keeps_load(&kind.load, &walk.loads, leg)
        and keeps_range(&kind.reach, &walk.reach, leg)
        and keeps_energy(&kind.energy, &kind.roads, &walk.energy, leg)
        and keeps_time(
            &kind.time, &kind.roads, &walk.span, &walk.timetables, leg,
            trip_drain(&kind.energy, &walk.energy), last,
        )
    )


cdef inline double rules_cost(const Kind* kind, uint64_t zones, double duration) noexcept nogil:
    cdef double charges = zone_charges(&kind.zones, zones & ~kind.start.zones)
    return charges + wages(&kind.hours.terms, duration)


cdef inline double stop_toll(
    const Kind* kind, uint64_t zones, const int* entries, int count, int stops, int stop
) noexcept nogil:
    """What a route of so many stops pays to take one more, wherever it goes; or infinity.

    Without its entries, the answer may be hopeful.
    """
    if may_serve(&kind.access, stop) and takes_another(&kind.quotas, entries, count, stops, stop):
        zones = kind.zones.inside[stop] & ~zones
        return zone_charges(&kind.zones, zones) + stranger_toll(&kind.familiar, stop)
    return INFINITY
