"""Quick verdicts on tours, for choosing between the plans of two stages."""

from libc.math cimport INFINITY

from hfcvrp.engine.instance cimport Instance, Shortfall, count_absence
from hfcvrp.rules.catalogue cimport Kind, Walk
from hfcvrp.rules.entries cimport RELOAD, is_reload, is_stop, tidied
from hfcvrp.rules.shipments.walk cimport first_of
from hfcvrp.rules.walk cimport (
    can_go_home,
    copy_walk,
    fits,
    route_cost,
    start_hopefully,
    visit,
    walk_cost,
    walk_route,
)

import numpy as np

from hfcvrp.engine.tour import Tour
from hfcvrp.model.plan import Rank


def appraise(Instance instance, tours):
    """Their `Rank`, with priority in the instance's own unit; or None if they are not valid."""
    cdef const Kind* kind
    cdef const int[::1] stops = instance.stops
    cdef Walk walk
    cdef double cost = 0, ice_distance = 0
    cdef Shortfall shortfall = Shortfall(0, 0, 0)
    cdef unsigned char[::1] served = np.zeros(instance.data.size, np.uint8)
    cdef int i
    for tour in tours:
        if tour.entries:
            kind, stops = &instance.data.kinds[<int>tour.kind], np.array(tour.entries, np.int32)
            if not (walk_route(kind, &walk, &stops[0], stops.shape[0]) and fits(kind, &walk)):
                return None
            for i in range(stops.shape[0]):
                served[stops[i] if is_stop(stops[i]) else kind.depot] = True
            cost += walk_cost(kind, &walk)
            ice_distance += 0 if kind.electric else walk.distance
    stops = instance.stops
    for i in range(stops.shape[0]):
        if not served[stops[i]]:
            count_absence(&instance.data, &shortfall, stops[i], 1)
    cost += shortfall.outsourcing
    return Rank(shortfall.priority, shortfall.parcels, float(f"{cost:.12g}"), ice_distance)


def made_valid(Instance instance, tours):
    """The tours, less the stops at which they break a rule."""
    valid = []
    for tour in tours:
        if tour.entries and instance.cost(tour) < np.inf:
            valid.append(tour)
        elif kept := _valid_part(&instance.data.kinds[<int>tour.kind], tour.entries, False):
            valid.append(Tour(tour.kind, kept))
    return valid


def poured(Instance instance, tour):
    """As much of the tour as is valid, with a further reload wherever that saves a stop."""
    return Tour(tour.kind, _valid_part(&instance.data.kinds[<int>tour.kind], tour.entries, True))


cdef list _valid_part(const Kind* kind, entries, bint adds_reloads):
    cdef Walk walk
    cdef bint reloading = False
    if kind.shipments.partner:
        return _valid_jobs(kind, np.array(entries, np.int32))
    kept = []
    start_hopefully(kind, &walk)
    for stop in entries:
        if is_reload(stop):
            reloading = len(kept) > 0 and _may_reload(kind, &walk)
        elif _takes(kind, &walk, kept, stop, reloading):
            kept += [RELOAD, stop] if reloading else [stop]
            reloading = False
        elif adds_reloads and kept and _takes(kind, &walk, kept, stop, not reloading):
            kept += [stop] if reloading else [RELOAD, stop]
            reloading = False
    return kept


cdef list _valid_jobs(const Kind* kind, const int[::1] entries):
    """A shipment is judged by both its ends, so each job gets a walk of the whole route."""
    cdef unsigned char[::1] taken = np.zeros(kind.roads.size, np.uint8)
    cdef int[::1] kept = np.empty(entries.shape[0] + 1, np.int32)
    cdef int i, first, count
    for i in range(entries.shape[0]):
        first = entries[i]
        if is_stop(first) and first == first_of(&kind.shipments, first):
            taken[first] = True
            count = _of_jobs(kind, entries, &taken[0], &kept[0])
            taken[first] = route_cost(kind, &kept[0], count) < INFINITY
    return np.asarray(kept)[:_of_jobs(kind, entries, &taken[0], &kept[0])].tolist()


cdef int _of_jobs(
    const Kind* kind, const int[::1] entries, const unsigned char* taken, int* kept
) noexcept:
    cdef int i, count = 0
    for i in range(entries.shape[0]):
        kept[count] = entries[i]
        count += not is_stop(entries[i]) or taken[first_of(&kind.shipments, entries[i])]
    return tidied(kept, count)


cdef inline bint _may_reload(const Kind* kind, const Walk* walk) noexcept:
    cdef Walk further
    copy_walk(kind, &further, walk)
    return visit(kind, &further, RELOAD)


cdef inline bint _takes(
    const Kind* kind, Walk* walk, list kept, int stop, bint reloading
) except -1:
    """The walk goes on to the stop, if it can get home from there."""
    cdef Walk further
    copy_walk(kind, &further, walk)
    if reloading and not visit(kind, &further, RELOAD):
        return False
    if not (visit(kind, &further, stop) and can_go_home(kind, &further)):
        return False
    cdef const int[::1] whole
    if kind.energy.detailed:  # the walk has left the battery out
        whole = np.array(kept + [RELOAD] * reloading + [stop], np.int32)
        if route_cost(kind, &whole[0], whole.shape[0]) == np.inf:
            return False
    copy_walk(kind, walk, &further)
    return True
