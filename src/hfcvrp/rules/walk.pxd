"""Route evaluation for every stage: a walk grows by a stop at a time, and keeps every rule exactly.

After a call that returns False the walk is spoilt: try a stop on a copy. Only the walk of a whole
route uses chargers, and knows the load on each hill; any other errs on the safe side.
Where a route needs a timetable or lists its breaks, a walk's times are hopeful until it goes home.
"""

from libc.math cimport INFINITY
from libc.string cimport memcpy

from hfcvrp.rules.catalogue cimport MAX_TRAIL, Kind, Walk, rules_allow, rules_cost, rules_leave
from hfcvrp.rules.charging.labelling cimport NO_CHARGING, charged_cost
from hfcvrp.rules.energy.walk cimport IGNORED, KNOWN, UNKNOWN, Cargo
from hfcvrp.rules.entries cimport is_stop
from hfcvrp.rules.hours.day cimport ANY_TIMETABLE, NO_TIMETABLE, Effort, Outcome, wages
from hfcvrp.rules.hours.timing cimport timed, usual_effort
from hfcvrp.rules.legs cimport Leg, drives_apart, leg, on_road
from hfcvrp.rules.roster.walk cimport keeps_roster
from hfcvrp.rules.time.spans cimport Span
from hfcvrp.rules.trips.walk cimport may_reload


cdef inline void start_walk(const Kind* kind, Walk* walk) noexcept nogil:
    walk.distance = walk.load = 0
    walk.last = kind.start.place
    if kind.ruled:
        rules_leave(kind, walk, True)


cdef inline void copy_walk(const Kind* kind, Walk* to, const Walk* walk) noexcept nogil:
    cdef int i
    if not kind.ruled:
        to.distance, to.load, to.last = walk.distance, walk.load, walk.last
        return
    memcpy(to, walk, <char*>&walk.timetables - <char*>walk)
    if walk.n_trail:
        memcpy(to.trail, walk.trail, walk.n_trail * sizeof(int))
    if kind.shipments.partner:
        memcpy(&to.on_board, &walk.on_board, (1 + walk.on_board.count) * sizeof(int))
    if kind.time.branching:
        to.timetables.spans.count = walk.timetables.spans.count
        to.timetables.days.count = walk.timetables.days.count
        for i in range(walk.timetables.spans.count):
            to.timetables.spans.each[i] = walk.timetables.spans.each[i]
        for i in range(walk.timetables.days.count):
            to.timetables.days.each[i] = walk.timetables.days.each[i]


cdef inline double last_leg(const Kind* kind, int tail) noexcept nogil:
    return 0 if kind.end < 0 else leg(&kind.roads, tail, kind.end)


cdef inline bint _drive(
    const Kind* kind, Walk* walk, int head, double length, bint to_stop, bint last
) noexcept nogil:
    cdef int tail = walk.last
    walk.distance += length
    walk.last = head
    if not (length < INFINITY and kind.ruled):
        return length < INFINITY
    cdef Leg way = Leg(tail, head, length, on_road(&kind.roads, tail, head, length), to_stop)
    return rules_allow(kind, walk, &way, last)


cdef inline bint drive_to(const Kind* kind, Walk* walk, int entry) noexcept nogil:
    """Checks every rule but the two that bend, which `fits` does."""
    cdef bint to_stop = is_stop(entry)
    cdef int head = entry if to_stop else kind.depot
    if to_stop:
        walk.load += kind.demand[entry]
    elif not (kind.ruled and may_reload(&kind.trips, &walk.trips)):
        return False
    if not _drive(kind, walk, head, leg(&kind.roads, walk.last, head), to_stop, False):
        return False
    if not to_stop:
        rules_leave(kind, walk, False)
    return True


cdef inline bint drive_home(const Kind* kind, Walk* walk) noexcept nogil:
    cdef int end = walk.last if kind.end < 0 else kind.end
    return _drive(kind, walk, end, last_leg(kind, walk.last), False, True)


cdef inline double range_used(const Kind* kind, const Walk* walk) noexcept nogil:
    return walk.reach.in_day if drives_apart(&kind.roads) else walk.distance


cdef inline bint fits(const Kind* kind, const Walk* walk) noexcept nogil:
    return walk.load <= kind.capacity and range_used(kind, walk) <= kind.range


cdef inline bint visit(const Kind* kind, Walk* walk, int entry) noexcept nogil:
    """Go on to it; False if that breaks a rule. The way home is not yet checked."""
    if _is_timetabled(kind) or kind.roster.n_breaks:
        if walk.n_trail == MAX_TRAIL:
            return False
        walk.trail[walk.n_trail] = entry
        walk.n_trail += 1
    return drive_to(kind, walk, entry) and fits(kind, walk)


cdef inline bint go_home(const Kind* kind, Walk* walk) noexcept nogil:
    return _goes_home(kind, walk, usual_effort(kind))


cdef inline bint can_go_home(const Kind* kind, const Walk* walk) noexcept nogil:
    cdef Walk whole
    copy_walk(kind, &whole, walk)
    return _goes_home(kind, &whole, ANY_TIMETABLE)


cdef inline bint _goes_home(const Kind* kind, Walk* walk, Effort effort) noexcept nogil:
    if not (drive_home(kind, walk) and fits(kind, walk)):
        return False
    return _keeps_hours(kind, walk, walk.trail, walk.n_trail, effort)


cdef inline bint _is_timetabled(const Kind* kind) noexcept nogil:
    """Where no clock binds, the times that traffic gives are only shown."""
    return kind.hours.timetabled and kind.time.timed


cdef inline bint _keeps_hours(
    const Kind* kind, Walk* walk, const int* entries, int count, Effort effort
) noexcept nogil:
    """Of a walk that has come home, with no chargers."""
    if kind.roster.n_breaks:
        return keeps_roster(
            &kind.roster, &kind.roads, &kind.load, &kind.start, kind.end, entries, count
        )
    if effort == NO_TIMETABLE or not _is_timetabled(kind):
        return True
    cdef bint recharges = not (kind.energy.detailed and walk.energy.cargo == IGNORED)
    cdef Outcome outcome = timed(kind, entries, count, NULL, 0, recharges, effort)
    walk.timing = outcome.cost - wages(&kind.hours.terms, walk.span.duration)
    walk.departure = outcome.departure
    return outcome.cost < INFINITY


cdef inline bint walk_route(
    const Kind* kind, Walk* walk, const int* entries, int count
) noexcept nogil:
    """A whole route, out and home. Checks every rule but the two that bend."""
    cdef double distance = 0, load = 0
    cdef int i, last = kind.start.place
    if kind.ruled:
        if kind.energy.detailed or kind.hours.timetabled or kind.roster.n_breaks:
            return walk_under(kind, walk, entries, count, INFINITY)
        start_walk(kind, walk)
        for i in range(count):
            if not drive_to(kind, walk, entries[i]):
                return False
        return drive_home(kind, walk)
    for i in range(count):  # the same in registers, for a plain day
        if not is_stop(entries[i]):
            return False
        distance += leg(&kind.roads, last, entries[i])
        load += kind.demand[entries[i]]
        last = entries[i]
    walk.distance, walk.load = distance + last_leg(kind, last), load
    return walk.distance < INFINITY


cdef inline bint walk_under(
    const Kind* kind, Walk* walk, const int* entries, int count, double bound
) noexcept nogil:
    """As `walk_route`, on a day with rules. It may also refuse a cost that reaches the bound."""
    cdef Effort effort = usual_effort(kind)
    if not kind.charging.count:
        return _walk_loaded(kind, walk, entries, count, KNOWN, effort)
    if not _walk_loaded(kind, walk, entries, count, IGNORED, effort):
        return False
    cdef double hours = _hours_cost(kind, walk), driving = kind.rate * walk.distance + hours
    cdef double cost = charged_cost(kind, entries, count, bound - walk_cost(kind, walk) + driving)
    if cost == NO_CHARGING:
        return True
    walk.charging = cost - driving
    cdef Walk at_depot  # the labelling does not try every way to share out the stays there
    if kind.energy.charges and _walk_loaded(kind, &at_depot, entries, count, KNOWN, effort):
        walk.charging = min(walk.charging, _hours_cost(kind, &at_depot) - hours)
    return walk.charging < INFINITY


cdef inline double _hours_cost(const Kind* kind, const Walk* walk) noexcept nogil:
    return wages(&kind.hours.terms, walk.span.duration) + walk.timing


cdef inline bint walk_roughly(
    const Kind* kind, Walk* walk, const int* entries, int count, bint doubtful
) noexcept nogil:
    """As `walk_route`, but it trusts that chargers will do; and unless `doubtful`, a timetable."""
    cdef Effort effort = ANY_TIMETABLE if doubtful else NO_TIMETABLE
    cdef Cargo cargo = IGNORED if kind.charging.count else KNOWN
    if kind.charging.count or kind.hours.timetabled:
        return _walk_loaded(kind, walk, entries, count, cargo, effort)
    return walk_route(kind, walk, entries, count)


cdef inline bint _walk_loaded(
    const Kind* kind, Walk* walk, const int* entries, int count, Cargo cargo, Effort effort
) noexcept nogil:
    cdef int i, loaded = 0
    start_walk(kind, walk)
    walk.energy.cargo = cargo = cargo if kind.energy.detailed else UNKNOWN
    for i in range(count):
        if cargo == KNOWN and loaded <= i:
            loaded = i
            while loaded < count and is_stop(entries[loaded]):
                walk.energy.on_board += kind.demand[entries[loaded]]
                loaded += 1
        if not drive_to(kind, walk, entries[i]):
            return False
    return drive_home(kind, walk) and _keeps_hours(kind, walk, entries, count, effort)


cdef inline void start_hopefully(const Kind* kind, Walk* walk) noexcept nogil:
    """A walk that leaves a detailed battery to `walk_under`, and so refuses no valid route."""
    start_walk(kind, walk)
    walk.energy.cargo = IGNORED


cdef inline double extra_cost(const Kind* kind, const Walk* walk) noexcept nogil:
    if not kind.ruled:
        return 0
    cdef double cost = rules_cost(kind, walk.zones, walk.span.duration)
    return cost + walk.charging + walk.timing + walk.tolls


cdef inline double walk_cost(const Kind* kind, const Walk* walk) noexcept nogil:
    return kind.fixed_cost + kind.rate * walk.distance + extra_cost(kind, walk)


cdef inline double route_cost(const Kind* kind, const int* entries, int count) noexcept nogil:
    """What a route costs, or infinity if it breaks a rule."""
    cdef Walk walk
    if count == 0:
        return 0
    if walk_route(kind, &walk, entries, count) and fits(kind, &walk):
        return walk_cost(kind, &walk)
    return INFINITY


cdef inline double earliest_leaving(const Kind* kind, const Walk* walk) noexcept nogil:
    """When the vehicle could leave its last stop; 0 on a day with no clock."""
    cdef double earliest = INFINITY
    cdef int i
    if not kind.time.timed:
        return 0
    if not kind.time.branching:
        return walk.span.earliest + walk.span.duration
    cdef const Span* span
    for i in range(walk.timetables.spans.count):
        span = &walk.timetables.spans.each[i]
        earliest = min(earliest, span.earliest + span.duration)
    return earliest
