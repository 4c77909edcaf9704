"""Quick verdicts on tours, for choosing between the plans of two stages."""

from hfcvrp.engine.instance cimport Instance, Shortfall, count_absence
from hfcvrp.rules.catalogue cimport Kind, Walk
from hfcvrp.rules.entries cimport RELOAD, is_reload, is_stop
from hfcvrp.rules.walk cimport (
    can_go_home,
    copy_walk,
    fits,
    start_walk,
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
        elif kept := _valid_part(&instance.data.kinds[<int>tour.kind], tour.entries):
            valid.append(Tour(tour.kind, kept))
    return valid


cdef list _valid_part(const Kind* kind, stops):
    cdef Walk walk, further
    cdef bint reloading = False
    kept = []
    start_walk(kind, &walk)
    for stop in stops:
        if is_reload(stop):
            reloading = len(kept) > 0
            continue
        copy_walk(kind, &further, &walk)
        if reloading and not visit(kind, &further, RELOAD):
            copy_walk(kind, &further, &walk)
            reloading = False
        if visit(kind, &further, stop) and can_go_home(kind, &further):
            copy_walk(kind, &walk, &further)
            kept += [RELOAD, stop] if reloading else [stop]
            reloading = False
    return kept
