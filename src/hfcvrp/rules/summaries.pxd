"""The list of the rules that have a summary, and all that the moves may ask about a rule."""

from libc.math cimport INFINITY

from hfcvrp.rules.backhaul.summary cimport summarise_order
from hfcvrp.rules.catalogue cimport Kind, Walk, rules_cost, stop_toll
from hfcvrp.rules.driving.summary cimport summarise_driving
from hfcvrp.rules.energy.drain cimport Drain
from hfcvrp.rules.energy.summary cimport note_use, summarise_energy, summed_drain
from hfcvrp.rules.entries cimport is_reload, is_stop
from hfcvrp.rules.familiar.walk cimport stranger_tolls
from hfcvrp.rules.hours.day cimport wages
from hfcvrp.rules.hours.summary cimport forecast, note_terms
from hfcvrp.rules.lanes cimport (
    CHOICES,
    DUE_TIRED,
    FORECAST_LANES,
    HEAD_SPENT,
    PLAIN_LANES,
    ROOM,
    SLACK,
    DayTimes,
    RouteArrays,
    Shipment,
    Stop,
    Vehicle,
    entries_of,
)
from hfcvrp.rules.load.summary cimport note_carried, note_needs, summarise_load, update_load
from hfcvrp.rules.range.summary cimport summarise_range
from hfcvrp.rules.time.summary cimport note_hours, summarise_time


cdef inline int lanes_needed(const Kind* kind, bint ruled) noexcept nogil:
    """The load's are moved a whole set at a time."""
    return ROOM + (kind.load.measures + 1) // 2 * PLAIN_LANES if ruled else PLAIN_LANES


cdef inline int lanes_in_all(const Kind* kind, const DayTimes* day, bint ruled) noexcept nogil:
    """How many the kind needs in all. A roster has two doubles for each number of breaks."""
    if day.roster:
        return day.roster + 4 * (kind.roster.n_breaks + 1)
    return day.forecast + FORECAST_LANES if day.forecast else lanes_needed(kind, ruled)


cdef inline int lanes_kept(const DayTimes* day) noexcept nogil:
    """The first so many lanes still hold for the entries after an inserted one."""
    return HEAD_SPENT if day.parts & CHOICES else DUE_TIRED if day.parts else PLAIN_LANES


cdef inline bint keeps_loads(const Kind* kind) noexcept nogil:
    """Whether the lanes from ROOM on go along too. The marks of a backhaul's order would not."""
    return kind.load.measures and not (kind.backhaul.pickup and kind.load.collects)


cdef inline void note_stop(const Kind* any_kind, int node, Stop* stop) noexcept nogil:
    stop.node = node
    note_needs(&any_kind.load, node, stop)


cdef inline void note_shipment(
    const Kind* any_kind, int pickup, int delivery, Stop* stop, Shipment* shipment
) noexcept nogil:
    stop.node, shipment.delivery.node = pickup, delivery
    note_carried(&any_kind.load, stop, shipment)


cdef inline void note_vehicle(
    const Kind* kind, const DayTimes* day, double fault_minutes, Vehicle* vehicle
) noexcept nogil:
    """In a forecast, a minute beyond a hard limit costs as much as so many of driving."""
    vehicle.origin, vehicle.depot, vehicle.end = kind.start.place, kind.depot, kind.end
    vehicle.limits_driving = kind.driving.limited
    vehicle.roster = &kind.roster if day.roster else NULL
    vehicle.pace = kind.time.delay / kind.roads.speed
    vehicle.slowness = kind.time.delay * kind.roads.slowness
    note_use(&kind.energy, &kind.roads, not kind.charging.count, vehicle)
    vehicle.energy_price = kind.charging.usual_price if kind.charging.count else -1
    note_hours(&kind.time, day.zero, vehicle)
    cdef double minute = max(kind.hours.terms.wage, kind.hours.terms.overtime_wage)
    minute += kind.rate * kind.roads.speed
    note_terms(&kind.hours, fault_minutes * (minute or 1), vehicle)


cdef inline void summarise(
    const Kind* kind, const DayTimes* day, RouteArrays* route, int stride, int inserted
) noexcept nogil:
    """Redo the lanes past the plain ones, and estimate `route.extra_cost`.

    `inserted` is 0, or the one entry that is new. Those after it have taken `lanes_kept` along.
    """
    cdef const int* entries = entries_of(route)
    cdef bint drains = kind.energy.has_battery and not kind.energy.charges
    cdef int i, first = 0, end
    route.zones = kind.start.zones
    for i in range(1, route.size + 1 if kind.zones.pays else 1):
        route.zones |= kind.zones.inside[entries[i]] if is_stop(entries[i]) else 0
    if kind.time.timed:
        summarise_time(day, route, stride, inserted)
    if kind.driving.limited:
        summarise_driving(&kind.driving, route, stride)
    if route.ferried:
        summarise_range(&kind.roads, route, stride)
    route.energy_left = kind.energy.battery * SLACK - kind.start.energy if drains else INFINITY
    cdef bint loaded = inserted and keeps_loads(kind)
    if loaded:
        _update_trip(kind, route, stride, inserted)
    while first <= route.size and (drains or (kind.load.measures and not loaded)):
        end = first + 1 if route.reloads else route.size + 1
        while end <= route.size and not is_reload(entries[end]):
            end += 1
        if not loaded:
            summarise_load(&kind.load, &kind.start, route, stride, first, end)
        if kind.backhaul.pickup and kind.load.collects:
            summarise_order(&kind.backhaul, route, stride, first, end)
        if drains:
            summarise_energy(&kind.energy, &kind.start, route, stride, first, end)
        first = end
    if day.forecast:
        route.extra_cost = rules_cost(kind, route.zones, 0) + route.forecast_miss
        route.extra_cost += forecast(day, &kind.hours.terms, route, stride, inserted)
    else:
        route.extra_cost = rules_cost(kind, route.zones, route.duration if kind.time.wage else 0)
    if kind.familiar.usual:
        route.extra_cost += stranger_tolls(&kind.familiar, entries + 1, route.size)
    if drains and kind.energy.detailed:
        _summarise_drain(kind, route, stride)


cdef inline void _summarise_drain(const Kind* kind, RouteArrays* route, int stride) noexcept nogil:
    """A further stop may come after the lowest point, so only the day's sum can rule it out."""
    cdef Drain drain = summed_drain(&kind.energy, &kind.roads, &kind.start, route, stride)
    route.energy_left = kind.energy.battery * SLACK
    route.energy_left -= drain.worst if kind.charging.count else drain.net
    if kind.charging.count and route.energy_left < 0:
        route.extra_cost += route.visit_cost - kind.charging.usual_price * route.energy_left


cdef inline void forget_walks(const Kind* kind, RouteArrays* route) noexcept nogil:
    route.extra_cost, route.visit_cost = 0, kind.charging.usual_visit
    route.departure = route.duration = route.forecast_miss = 0


cdef inline double doubt(const RouteArrays* route) noexcept nogil:
    """By how much a walk may well find the route cheaper than its estimate."""
    return route.visit_cost / 2 if route.size and route.energy_left < 0 else 0


cdef inline void learn_from(
    const Kind* kind, const Walk* walk, const DayTimes* day, RouteArrays* route, int stride
) noexcept nogil:
    """Make the next estimates of the route's cost agree with this walk of it."""
    if day.forecast:
        if kind.hours.timetabled:
            route.departure = walk.departure - day.zero
        route.forecast_miss = wages(&kind.hours.terms, walk.span.duration) + walk.timing
        route.forecast_miss -= forecast(day, &kind.hours.terms, route, stride, 0)
    if kind.charging.count and route.energy_left < 0:
        route.visit_cost = max(walk.charging + kind.charging.usual_price * route.energy_left, 0.0)


cdef inline void _update_trip(
    const Kind* kind, RouteArrays* route, int stride, int inserted
) noexcept nogil:
    cdef int first = 0, end = route.size + 1
    if route.reloads:
        first = end = inserted
        while first and is_stop(entries_of(route)[first]):
            first -= 1
        while end <= route.size and is_stop(entries_of(route)[end]):
            end += 1
    update_load(&kind.load, route, stride, first, end, inserted)


cdef inline double paid_ahead(const RouteArrays* route) noexcept nogil:
    """What the route pays for time in which it could serve further stops."""
    return route.vehicle.wage * route.waiting if route.vehicle.wage else 0


cdef inline double entry_toll(const Kind* kind, const RouteArrays* route, int entry) noexcept nogil:
    """What the route pays to take one more entry, wherever it goes; or infinity."""
    if is_reload(entry):
        return 0 if route.reloads + 1 < kind.trips.most else INFINITY
    cdef int stops = route.size - route.reloads
    return stop_toll(kind, route.zones, entries_of(route) + 1, route.size, stops, entry)


cdef inline bint would_trade(
    const Kind* one, const int* own, int count, const Kind* other, const int* others, int more
) noexcept nogil:
    """Whether two vehicles would have more of their usual stops on each other's routes."""
    if not one.familiar.usual:
        return False
    cdef double kept = stranger_tolls(&one.familiar, own, count)
    cdef double traded = stranger_tolls(&one.familiar, others, more)
    kept += stranger_tolls(&other.familiar, others, more)
    return traded + stranger_tolls(&other.familiar, own, count) < kept


cdef inline double shipment_toll(
    const Kind* kind, const RouteArrays* route, int pickup, int delivery
) noexcept nogil:
    """The same for both ends. It may be hopeful of a quota that counts only some stops."""
    cdef int stops = route.size - route.reloads + 1
    return entry_toll(kind, route, pickup) + stop_toll(
        kind, route.zones | kind.zones.inside[pickup], entries_of(route) + 1, route.size, stops,
        delivery,
    )
