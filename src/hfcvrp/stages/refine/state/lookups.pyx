"""What refinement looks up: positions in floats, neighbours and insertion orders."""

from hfcvrp.rules.lanes cimport CHOICES, DURATIONS, SLACK, WINDOWS, Door, Visit
from hfcvrp.rules.legs cimport drives_apart
from hfcvrp.rules.limits cimport NO_LIMIT, address
from hfcvrp.rules.summaries cimport lanes_in_all, lanes_needed, note_vehicle
from hfcvrp.stages.refine.scan.scan cimport BARE, ON_ROSTER, PLAIN, RULED
from hfcvrp.stages.refine.scan.scanners cimport chosen_scanner
from hfcvrp.stages.refine.state.flat_plan cimport FlatPlan

import numpy as np

from hfcvrp.rules.hours.needs import is_forecast
from hfcvrp.rules.roster.stays import quickest_stays
from hfcvrp.stages.refine.state.plane import on_a_plane
from hfcvrp.stages.refine.state.scales import scales

MAX_STRING = 10  # stops; longer ones could remove more than a step has room for


cdef class Lookups:
    def __init__(self, Instance instance, neighbours, parameters):
        cdef LookupArrays* arrays = &self.arrays
        cdef int i
        problem = instance.problem
        self.instance, self.parameters = instance, parameters
        self.arena, self.floats = Arena(), {}
        self.fleet = np.array(instance.counts, np.int32)
        arrays.data = &instance.data
        arrays.scanner = chosen_scanner()

        self.neighbours = neighbours
        arrays.neighbours = <int*>self.arena.hold(self.neighbours, np.int32)
        arrays.n_neighbours = self.neighbours.shape[1]
        cdef const Data* data = arrays.data
        cdef Vehicle* vehicles = <Vehicle*>self.arena.zeros(data.n_kinds, sizeof(Vehicle))
        arrays.vehicles = vehicles
        self._set_times()
        alike = {}
        for i, network in enumerate(instance.networks):
            note_vehicle(&data.kinds[i], &arrays.day, parameters.fault_minutes, &vehicles[i])
            symmetric = data.kinds[i].roads.symmetric
            vehicles[i].distances = self._in_floats(network.distances, symmetric)
            if problem.timed:
                vehicles[i].times = self._in_floats(network.times, False)
            if drives_apart(&data.kinds[i].roads):
                vehicles[i].on_road = self._less_ferries(instance.real_networks[i])
            lanes = lanes_in_all(&data.kinds[i], &arrays.day, data.ruled)
            arrays.day.lanes = max(arrays.day.lanes, lanes)
            terms = (<char*>&vehicles[i])[:<char*>&vehicles[i].times_like - <char*>&vehicles[i]]
            vehicles[i].times_like = alike.setdefault(terms, i)
        arrays.energy = self._in_floats(problem.energy, False)
        self.tune(parameters)

        kinds, sizes = instance.kinds, scales(instance)
        longest = np.inf if problem.priced else 1000 * sizes.span
        arrays.ranged = any([kind.range < longest for kind in kinds])
        plain = arrays.ranged or any([each.distances is not None for each in instance.networks])
        cdef int mode = RULED if data.ruled else PLAIN if plain else BARE
        arrays.scan = arrays.scanner.cheapest[<int>ON_ROSTER if arrays.day.roster else mode]
        arrays.absence_cost = <double*>self.arena.hold(sizes.absence_cost, np.float64)
        arrays.outsourcing = np.isfinite(problem.outsource_cost).any()
        arrays.paid_stays = sizes.stay.any()
        points, reach = on_a_plane(problem, neighbours[:, :parameters.in_reach])
        heat = _heat(problem, neighbours, sizes.span, parameters.spacing_heat * instance.reloading)
        sites = points, heat, reach, sizes.own_trip, sizes.own_route, sizes.stay, sizes.detour
        arrays.sites = <Site*>self.arena.hold(np.column_stack(sites), np.float32)

        for key, draws in _orders(problem, sizes.round_trip, arrays.day.zero):
            rank = np.unique(key, return_inverse=True)[1] * 32767 // problem.size
            ranks = <uint16_t*>self.arena.hold(rank, np.uint16)
            for _ in range(draws):
                arrays.orders[arrays.n_orders] = ranks
                arrays.n_orders += 1

    def tune(self, parameters):
        if not 1 <= parameters.longest_string <= MAX_STRING:
            raise ValueError(f"longest_string must be from 1 to {MAX_STRING}")
        self.arrays.tuning = vars(parameters)
        self.arrays.tuning.near = min(parameters.near, self.arrays.n_neighbours)

    def set_gathering(self, double cost, double entries):
        """Make a route dearer by up to `cost` as it grows to so many entries."""
        self.arrays.gathering, self.arrays.per_entry = cost, 1 / entries

    cdef void _set_times(self) except *:
        cdef DayTimes* day = &self.arrays.day
        problem, kinds = self.instance.problem, self.instance.kinds
        day.zero = min([problem.hours(kind)[0] for kind in kinds])
        windows = problem.windows - day.zero
        windows[:, :, 1] = np.minimum(windows[:, :, 1] * SLACK, NO_LIMIT)
        release = problem.release - day.zero
        stays = quickest_stays(problem) if problem.rostered else problem.service
        visits = windows[:, 0, 0], windows[:, :, 1].max(axis=1), stays, release
        day.visits = <Visit*>self.arena.hold(np.column_stack(visits), np.float32)
        day.size, day.n_windows = windows.shape[:2]
        if day.n_windows > 1:
            day.windows = <float*>self.arena.hold(windows, np.float32)
        if is_forecast(problem):
            day.forecast = lanes_needed(self.arrays.data.kinds, True)
            price = np.where(problem.may_be_late, problem.late_cost, 0)
            due = np.where(price > 0, problem.due - day.zero, NO_LIMIT)
            doors = np.column_stack([problem.setup, due, price])
            day.doors = <Door*>self.arena.hold(doors, np.float32)
        if problem.timed and problem.rostered:
            day.roster, day.parts = lanes_needed(self.arrays.data.kinds, True), WINDOWS
        elif problem.timed:
            day.released = (release > 0).any()
            lasting = any([k.cost_per_hour or k.max_duration < np.inf for k in kinds])
            if day.released or (lasting and not day.forecast):
                day.parts = WINDOWS | DURATIONS
            if day.n_windows > 1 or any(map(problem.break_window, kinds)):
                day.parts |= CHOICES
            day.parts = day.parts or WINDOWS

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
        idle = self.fleet.copy()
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
        if network.ferried is None:
            return self._in_floats(network.distances, False)
        key = id(network.distances), id(network.ferried)
        if key not in self.floats:
            self.floats[key] = network.driven().astype(np.float32)
        return self._in_floats(self.floats[key], False)


def _orders(problem, round_trip, zero):
    """Keys by which to sort the stops of a step, each with how often it is drawn."""
    yield np.zeros(problem.size), 2 + problem.timed  # at random
    yield -problem.demand - problem.pickup, 3
    yield from ((-round_trip, 5 + 2 * problem.timed), (round_trip, 1))
    if problem.timed:
        opens, closes = problem.windows[:, 0, 0], problem.windows[:, :, 1].max(axis=1)
        closes = np.minimum(closes, problem.due)
        closes = np.minimum((closes - zero) * SLACK, NO_LIMIT)
        yield from ((closes - opens, 1), (opens, 1), (-closes, 1))


def _heat(problem, neighbours, span, power):
    """Factors that average 1, so that crowded and sparse parts cool through their best together."""
    if not power:
        return np.ones(problem.size)
    nodes = np.arange(problem.size)
    spacing = sum([np.minimum(problem.distance(nodes, near), span) for near in neighbours.T[:10]])
    heat = (spacing / (spacing.mean() or 1) + 0.05) ** power
    return heat / heat.mean()
