"""What refinement looks up: positions in floats, neighbours and insertion orders."""

from hfcvrp.rules.lanes cimport SLACK, Visit
from hfcvrp.rules.limits cimport NO_LIMIT, address
from hfcvrp.stages.refine.scan.scanners cimport chosen_scanner
from hfcvrp.stages.refine.state.flat_plan cimport FlatPlan

import numpy as np

from hfcvrp.model.geometry import flattened
from hfcvrp.stages.refine.state.scales import scales
from hfcvrp.stages.refine.state.tuning import Tuning

IN_REACH = 8  # neighbours: on a long route, a stop mostly tries only the legs among them
SPACING_HEAT = 0.7  # the power by which temperature follows the distance to a stop's 10 nearest


cdef class Lookups:
    def __init__(self, Instance instance, neighbours):
        cdef LookupArrays* arrays = &self.arrays
        cdef int i
        problem = instance.problem
        self.instance = instance
        self.arena, self.floats = Arena(), {}
        arrays.data = &instance.data
        arrays.scanner = chosen_scanner()

        self.neighbours = neighbours
        arrays.neighbours = <int*>self.arena.hold(self.neighbours, np.int32)
        arrays.n_neighbours = self.neighbours.shape[1]
        cdef const Data* data = arrays.data
        cdef FloatMatrix* matrices = <FloatMatrix*>self.arena.zeros(
            3 * data.n_kinds, sizeof(FloatMatrix)
        )
        arrays.distances, arrays.times = matrices, matrices + data.n_kinds
        arrays.on_road = matrices + 2 * data.n_kinds
        for i, network in enumerate(instance.networks):
            matrices[i] = self._in_floats(network.distances, data.kinds[i].roads.symmetric)
            if problem.timed:
                matrices[data.n_kinds + i] = self._in_floats(network.times, False)
            if data.kinds[i].roads.ferried:
                matrices[2 * data.n_kinds + i] = self._less_ferries(network)
        arrays.energy = self._in_floats(problem.energy, False)
        self._set_clock()
        self.tune(Tuning())

        kinds, sizes = instance.kinds, scales(instance)
        arrays.ranged = any([kind.range < 1000 * sizes.span for kind in kinds])
        arrays.absence_cost = <double*>self.arena.hold(sizes.absence_cost, np.float64)
        arrays.outsourcing = np.isfinite(problem.outsource_cost).any()
        heat = _heat(problem, self.neighbours[:, :10], sizes.span)
        points = _on_a_plane(problem)
        reach = np.hypot(*(points[neighbours[:, :IN_REACH][:, -1]] - points).T)
        if problem.networks:
            reach[:] = 0
        sites = points, heat, reach, sizes.own_trip, sizes.own_route
        arrays.sites = <Site*>self.arena.hold(np.column_stack(sites), np.float32)

        orders = [np.zeros(problem.size), -problem.demand - problem.pickup]
        orders += [-sizes.round_trip, sizes.round_trip]
        if problem.timed:
            opens, closes = problem.windows[:, 0, 0], problem.windows[:, :, 1].max(axis=1)
            closes = np.minimum((closes - arrays.clock.dawn) * SLACK, NO_LIMIT)
            orders += [closes - opens, opens, -closes]
        arrays.n_orders = len(orders)
        for i, key in enumerate(orders):
            rank = np.unique(key, return_inverse=True)[1]
            arrays.ranks[i] = <uint16_t*>self.arena.hold(rank * 32767 // problem.size, np.uint16)

    def tune(self, tuning):
        self.arrays.removed, self.arrays.end_strings = tuning.removed, tuning.end_strings
        self.arrays.retiming, self.arrays.crossing = tuning.retiming, tuning.crossing
        self.arrays.splitting, self.arrays.changing = tuning.splitting, tuning.changing
        self.arrays.near = min(tuning.near, self.arrays.n_neighbours)

    def set_gathering(self, double cost, double entries):
        """Make a route dearer by up to `cost` as it grows to so many entries."""
        self.arrays.gathering, self.arrays.per_entry = cost, 1 / entries

    cdef void _set_clock(self) except *:
        cdef Clock* clock = &self.arrays.clock
        problem, kinds = self.instance.problem, self.instance.kinds
        clock.dawn = min([problem.hours(kind)[0] for kind in kinds])
        windows = problem.windows - clock.dawn
        windows[:, :, 1] = np.minimum(windows[:, :, 1] * SLACK, NO_LIMIT)
        release = problem.release - clock.dawn
        visits = windows[:, 0, 0], windows[:, :, 1].max(axis=1), problem.service, release
        clock.visits = <Visit*>self.arena.hold(np.column_stack(visits), np.float32)
        clock.windows = <float*>self.arena.hold(windows, np.float32)
        clock.size, clock.n_windows = windows.shape[:2]
        if problem.timed:
            clock.released = (release > 0).any()
            clock.durations = any([k.cost_per_hour or k.max_duration < np.inf for k in kinds])
            clock.by_choice = clock.n_windows > 1 or any([kind.break_min for kind in kinds])
            clock.by_hull = clock.released or clock.durations or not clock.by_choice

    @property
    def ranged(self):
        """Whether any vehicle's range could bind."""
        return self.arrays.ranged

    @property
    def bends_load(self):
        """Whether a route's sum of demands is all that its capacity holds against it."""
        return self.arrays.data.kinds[0].load.measures == 0

    def idle_vehicles(self, FlatPlan plan):
        """How many of each pool the plan does not use."""
        idle = np.array(self.instance.counts, np.int32)
        cdef int[::1] counts = idle
        cdef int route
        for route in range(plan.flat.n_routes):
            counts[self.arrays.data.kinds[plan.flat.kinds[route]].pool] -= 1
        return idle

    cdef FloatMatrix _in_floats(self, object matrix, bint symmetric) except *:
        if matrix is None:
            return FloatMatrix(NULL, NULL)
        if id(matrix) not in self.floats:
            rows = np.ascontiguousarray(matrix, np.float32)
            self.floats[id(matrix)] = rows, rows if symmetric else np.ascontiguousarray(rows.T)
        rows, columns = self.floats[id(matrix)]
        return FloatMatrix(<float*>address(rows), <float*>address(columns))

    cdef FloatMatrix _less_ferries(self, object network) except *:
        key = id(network.distances), id(network.ferried)
        if key not in self.floats:
            self.floats[key] = network.driven().astype(np.float32)
        return self._in_floats(self.floats[key], False)


def _heat(problem, nearest, span):
    """Factors that average 1, so that crowded and sparse parts cool through their best together."""
    nodes = np.arange(problem.size)
    spacing = sum([np.minimum(problem.distance(nodes, near), span) for near in nearest.T])
    heat = (spacing / (spacing.mean() or 1) + 0.05) ** SPACING_HEAT
    return heat / heat.mean()


def _on_a_plane(problem):
    """Positions about the origin, where floats are finest."""
    if problem.distances is not None:
        return np.zeros((problem.size, 2))
    if problem.geographic:
        return flattened(problem.points) * problem.detour
    return problem.coordinates - problem.coordinates[problem.depots[0]]
