"""Quick verdicts on tours, for choosing between the plans of two stages."""

import numpy as np

from hfcvrp.kernels.instance cimport Instance, Kind
from hfcvrp.kernels.trip cimport Trip, drive_route, fits, go_home, start_trip, trip_cost, visit

from hfcvrp.kernels.tour import Tour


def appraise(Instance instance, tours):
    """Undelivered stops, cost and combustion distance; lower is better. None if not valid."""
    cdef const Kind* kind
    cdef const int[::1] stops
    cdef Trip trip
    cdef double cost = 0, ice_distance = 0
    cdef int left = len(instance.stops)
    for tour in tours:
        if tour.stops:
            kind, stops = &instance.data.kinds[<int>tour.kind], np.array(tour.stops, np.int32)
            if not drive_route(&instance.data, kind, &trip, &stops[0], stops.shape[0]):
                return None
            if not fits(kind, &trip):
                return None
            left -= stops.shape[0]
            cost += trip_cost(&instance.data, kind, &trip)
            ice_distance += 0 if kind.electric else trip.distance
    return left, float(f"{cost:.12g}"), ice_distance


def made_valid(Instance instance, tours):
    """The tours, less the stops at which they break a rule."""
    cdef const Kind* kind
    cdef Trip trip, further, whole
    valid = []
    for tour in tours:
        kept = tour.stops
        if appraise(instance, [tour]) is None:
            kind, kept = &instance.data.kinds[<int>tour.kind], []
            start_trip(kind, &trip)
            for stop in tour.stops:
                further = trip
                if visit(&instance.data, kind, &further, stop):
                    whole = further
                    if go_home(&instance.data, kind, &whole):
                        trip = further
                        kept.append(stop)
        if kept:
            valid.append(Tour(tour.kind, kept))
    return valid
