"""Proposes where a finished route charges, and how much. The scorer judges the proposal."""

from hfcvrp.rules.catalogue cimport Kind
from hfcvrp.rules.charging.labelling cimport best_visits, timed_visits
from hfcvrp.rules.description cimport describe_kind
from hfcvrp.rules.entries cimport RELOAD
from hfcvrp.rules.hours.timing cimport Visit
from hfcvrp.rules.limits cimport NO_LIMIT, address, doubles

import numpy as np

SPARE_VISITS = 256  # to chargers in a day, beyond two for each leg


cdef class Placer:
    """For one vehicle type that has chargers to use, on one network."""

    cdef Kind kind, untimed
    cdef object problem, network, always
    cdef dict shared

    def __init__(self, problem, vehicle, network):
        self.problem, self.network, self.shared = problem, network, {}
        describe_kind(&self.kind, problem, vehicle, network, [], self.shared)
        self.always = np.tile([0.0, NO_LIMIT], problem.size)
        self.untimed = self.kind
        self.untimed.time.windows, self.untimed.time.n_windows = doubles(self.always), 1
        self.untimed.time.latest = self.untimed.time.depot_closes = NO_LIMIT
        self.untimed.time.max_duration, self.untimed.time.break_length = NO_LIMIT, 0
        self.untimed.time.unbroken = NO_LIMIT
        self.untimed.range = self.untimed.reach.per_trip = NO_LIMIT

    def visits(self, nodes, bint in_time=True, bint timetabled=False):
        """For these stops and reloads: (leg, charger, kWh) in order, or None if none will do.

        Without `in_time` it may be late, miss its break and pass its range. If `timetabled`,
        they are the ones that the search found under traffic, lateness and all breaks.
        """
        cdef const Kind* kind = &self.kind if in_time else &self.untimed
        if len(nodes) >= 2 * kind.roads.size:  # stops are repeated, and there is no room
            return None
        listed = np.array(nodes, np.int32)
        listed[listed == kind.depot] = RELOAD
        cdef const int[::1] entries = listed
        found = np.zeros(2 * len(nodes) + SPARE_VISITS, "i4, i4, f8")
        cdef Visit* visits = <Visit*>address(found)
        cdef int count
        if timetabled:
            count = timed_visits(kind, &entries[0], entries.shape[0], visits)
        else:
            count = best_visits(kind, &entries[0], entries.shape[0], visits, len(found))
        return None if count < 0 else found[:count][::-1].tolist()
