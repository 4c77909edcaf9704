"""How every move judges a route before it writes one: by joining segments, and then by the walk."""

from libc.math cimport INFINITY

from hfcvrp.rules.catalogue cimport Kind, Walk
from hfcvrp.rules.entries cimport is_reload, is_stop
from hfcvrp.rules.lanes cimport DayTimes, Vehicle, entries_of
from hfcvrp.rules.legs cimport leg, travel_time
from hfcvrp.rules.time.summary cimport (
    Segment,
    appended,
    day_end,
    day_start,
    head,
    makes_a_day,
    ready_at,
    tail,
)
from hfcvrp.rules.walk cimport fits, route_cost, walk_roughly, walk_route


cdef bint is_lawful(const WorkingPlan* plan, Proposal route) noexcept nogil:
    """Whether its vehicle could drive it, but for the limits that bend.

    Unless the step is `walking`, what takes long to judge may be left to the end of the step.
    """
    cdef Walk walk
    if route.count > plan.max_size:
        return False
    if route.count == 0 or not plan.arrays.data.ruled:
        return True
    return _is_walked(plan, &route, &walk)


cdef bint is_within_limits(const WorkingPlan* plan, Proposal route) noexcept nogil:
    """`is_lawful`, with the limits that bend."""
    cdef Walk walk
    cdef const Kind* kind = &plan.arrays.data.kinds[route.kind]
    return _is_walked(plan, &route, &walk) and fits(kind, &walk)


cdef inline bint _is_walked(
    const WorkingPlan* plan, const Proposal* route, Walk* walk
) noexcept nogil:
    cdef const Kind* kind = &plan.arrays.data.kinds[route.kind]
    if not is_joined_in_time(plan, route):
        return False
    if plan.walking:
        return walk_route(kind, walk, route.entries, route.count)
    return walk_roughly(kind, walk, route.entries, route.count, plan.shortfall.parcels > 0)


cdef double cost_of(const WorkingPlan* plan, Proposal route) noexcept nogil:
    """Infinite if it breaks any rule."""
    if not is_joined_in_time(plan, &route):
        return INFINITY
    return route_cost(&plan.arrays.data.kinds[route.kind], route.entries, route.count)


cdef bint is_joined_in_time(const WorkingPlan* plan, const Proposal* route) noexcept nogil:
    cdef const DayTimes* day = &plan.query.day
    if not (day.parts and route.count):
        return True
    cdef const Kind* kind = &plan.arrays.data.kinds[route.kind]
    cdef const Vehicle* vehicle = &plan.arrays.vehicles[route.kind]
    cdef const int* entries = route.entries
    # A head's lanes wait for all the parcels of its trip, and some of those may have gone.
    cdef int i, first = 0 if day.released else _shared_head(route, vehicle)
    cdef int end = route.count - _shared_tail(route, vehicle, route.count - first)
    cdef Segment joined = day_start(vehicle, ready_at(day, entries, route.count))
    cdef Segment rest = day_end(vehicle)
    cdef int at = kind.start.place, to
    if first:
        joined = head(route.first.lanes + first, plan.query.stride)
        at = _place(kind, entries[first - 1])
    for i in range(first, end):
        to = _place(kind, entries[i])
        joined = appended(
            day, vehicle, joined, _travel(kind, at, to), entries + i, route.count - i, day.parts
        )
        if joined.overdue > 0:
            return False
        at = to
    to = at if kind.end < 0 else kind.end
    if end < route.count:
        to, i = _place(kind, entries[end]), route.last.size + 1 - (route.count - end)
        rest = tail(route.last.lanes + i, plan.query.stride)
    return makes_a_day(day, vehicle, joined, _travel(kind, at, to), rest)


cdef inline int _shared_head(const Proposal* route, const Vehicle* vehicle) noexcept nogil:
    cdef int count = 0
    if route.first and route.first.vehicle.times_like == vehicle.times_like:
        while count < min(route.count, route.first.size):
            if not _same(route.entries[count], entries_of(route.first)[count + 1]):
                break
            count += 1
    return count


cdef inline int _shared_tail(
    const Proposal* route, const Vehicle* vehicle, int most
) noexcept nogil:
    cdef int count = 0
    if route.last and route.last.vehicle.times_like == vehicle.times_like:
        while count < min(most, route.last.size):
            if not _same(
                route.entries[route.count - 1 - count],
                entries_of(route.last)[route.last.size - count],
            ):
                break
            count += 1
    return count


cdef inline bint _same(int proposed, int written) noexcept nogil:
    """A proposal's own reloads have no place yet."""
    return proposed == written or (is_reload(proposed) and is_reload(written))


cdef inline int _place(const Kind* kind, int entry) noexcept nogil:
    return entry if is_stop(entry) else kind.depot


cdef inline float _travel(const Kind* kind, int at, int to) noexcept nogil:
    if at == to:
        return 0
    cdef double length = 0 if kind.roads.times else leg(&kind.roads, at, to)
    return travel_time(&kind.roads, at, to, length) * kind.time.delay
