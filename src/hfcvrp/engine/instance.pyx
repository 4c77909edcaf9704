"""A problem laid out for the kernels: C arrays, and the fleet merged into kinds."""

from hfcvrp.rules.description cimport describe_kind, price_legs, roads_of
from hfcvrp.rules.familiar.walk cimport FamiliarLimits
from hfcvrp.rules.limits cimport NO_LIMIT, TOLLED, address, doubles
from hfcvrp.rules.shipments.walk cimport describe_shipments
from hfcvrp.rules.walk cimport route_cost

from itertools import chain
from math import floor, log10, remainder

import numpy as np

from hfcvrp.engine.dearest import above_any_plan
from hfcvrp.engine.kinds import merged_fleet
from hfcvrp.engine.neighbours import nearest_stops
from hfcvrp.engine.pricing import Pricing
from hfcvrp.engine.tour import RELOAD, Tour
from hfcvrp.model.limits import padded
from hfcvrp.rules.catalogue import quotas_for


cdef class Instance:
    """For each kind: its VehicleType, its network, how many may leave, and its pool.

    A type with several networks is as many kinds. They share the count of the first, their pool.
    Where legs have prices, those are the lengths in `networks`, unlike in `real_networks`.
    For `fewest_vehicles`, each route's cost includes a `surcharge` that is more than any plan's.
    A vehicle that is some stop's `usual` one has a pool to itself. The attribute of that name has
    that pool for each node, or -1.
    """

    def __init__(self, problem, fewest_vehicles=False, usual=None):
        cdef Data* data = &self.data
        cdef Arena arena = Arena()
        cdef int k
        self.arena, self.shared, self.problem = arena, {}, problem
        self.stops = problem.stops.astype(np.int32)
        self.nearest = np.empty((problem.size, 0), np.int32)

        data.size, data.timed = problem.size, problem.timed
        data.roads = roads_of(problem, problem.distances, problem.times, 1, 1)
        data.roads.symmetric = self._is_symmetric(problem.distances)
        data.demand = doubles(problem.loaded)
        describe_shipments(&data.shipments, problem, self.shared)
        data.opens = <double*>arena.hold(problem.windows[:, 0, 0], np.float64)
        closes = np.minimum(padded(problem.windows[:, :, 1].max(axis=1), 0.5), NO_LIMIT)
        data.closes = <double*>arena.hold(closes, np.float64)
        unit = 10.0 ** (floor(log10(problem.priority.max() or 1)) - 11)
        data.priority = <int64_t*>arena.hold(np.rint(problem.priority / unit), np.int64)
        prices = problem.outsource_cost.copy()
        prices[list(problem.not_found)] = np.inf
        data.outsource_cost = <double*>arena.hold(prices, np.float64)
        data.reversible = problem.reversible

        self.kinds, self.networks, self.counts, self.pools, self.numbers = [], [], [], [], {}
        self.real_networks, pricing = [], Pricing(problem)
        usual = usual or {}
        for vehicle, numbers in merged_fleet(problem, set(usual.values())).items():
            pool, count = len(self.kinds), min(sum(map(len, numbers)), max(len(self.stops), 1))
            self.numbers[pool] = numbers
            for network in problem.networks_for(vehicle):
                self.counts.append(count if len(self.kinds) == pool else 0)
                real = pricing.in_full(vehicle, network)
                kind, network = pricing.priced(vehicle, real) if problem.priced else (vehicle, real)
                self.kinds.append(kind)
                self.networks.append(network)
                self.real_networks.append(real)
                self.pools.append(pool)
        pool_of = {numbers[0].start: pool for pool, numbers in self.numbers.items()}
        self.usual = np.full(problem.size, -1, np.int32)
        self.usual[list(usual)] = [pool_of.get(vehicle, -1) for vehicle in usual.values()]
        if fewest_vehicles and self.kinds:
            self.surcharge = above_any_plan(problem, self.kinds, self.networks)
        data.n_kinds = len(self.kinds)
        data.kinds = <Kind*>arena.zeros(data.n_kinds, sizeof(Kind))
        for k in range(data.n_kinds):
            self._describe(k, bool(usual))
            data.ruled |= data.kinds[k].ruled
            data.traits |= data.kinds[k].traits
            data.reloading |= data.kinds[k].trips.most > 1

    cdef bint _is_symmetric(self, object distances) except -1:
        if distances is not None and id(distances) not in self.shared:
            self.shared[id(distances)] = np.array_equal(distances, distances.T)
        return distances is None or self.shared[id(distances)]

    cdef void _describe(self, int number, bint has_usual) except *:
        cdef Kind* kind = <Kind*>&self.data.kinds[number]
        problem, vehicle, network = self.problem, self.kinds[number], self.networks[number]
        real = self.real_networks[number]
        describe_kind(kind, problem, vehicle, real, quotas_for(problem, vehicle), self.shared)
        if network.distances is not real.distances:
            price_legs(kind, vehicle, network.distances)
        kind.count, kind.pool = self.counts[number], self.pools[number]
        kind.fixed_cost += self.surcharge
        kind.roads.symmetric = self._is_symmetric(network.distances)
        if has_usual:
            kind.familiar = FamiliarLimits(<int*>address(self.usual), kind.pool, 0)
            kind.ruled, kind.traits = True, kind.traits | TOLLED

    @property
    def toll(self):
        """What a route pays for each stop that is usually another vehicle's. It may be set."""
        return self.data.kinds[0].familiar.toll

    @toll.setter
    def toll(self, double toll):
        cdef int k
        for k in range(self.data.n_kinds):
            (<Kind*>&self.data.kinds[k]).familiar.toll = toll

    @property
    def capacities(self):
        """What each kind can deliver in a day."""
        return [self.data.kinds[k].capacity for k in range(self.data.n_kinds)]

    @property
    def reloading(self):
        return self.data.reloading

    @property
    def details_energy(self):
        return any([self.data.kinds[k].energy.detailed for k in range(self.data.n_kinds)])

    def neighbours(self, int count, int threads=1, late=bool):
        """For each node its nearest stops, nearest first: `count` of them, or all the others.

        None if `late()` becomes true before they are found.
        """
        count = max(min(count, len(self.stops) - 1), 0)
        if self.nearest.shape[1] < count:
            nearest = nearest_stops(self.problem, count, threads, late)
            if nearest is None:
                return None
            self.nearest = nearest
        return np.ascontiguousarray(self.nearest[:, :count])

    def cost(self, tour):
        """Of a tour that has entries; infinite if it breaks a rule."""
        cdef const int[::1] entries = np.array(tour.entries, np.int32)
        return route_cost(&self.data.kinds[<int>tour.kind], &entries[0], entries.shape[0])

    def real_cost(self, cost):
        """A plan's cost without the surcharges."""
        return abs(remainder(cost, self.surcharge)) if self.surcharge else cost

    def assignment(self, tours):
        """Give each tour the first free vehicle of its kind."""
        free = {pool: chain(*numbers) for pool, numbers in self.numbers.items()}
        assignment = {}
        for tour in tours:
            if tour.entries:
                depot = self.data.kinds[<int>tour.kind].depot
                assignment[next(free[self.pools[tour.kind]])] = tour.places(depot)
        return assignment

    def tours(self, assignment):
        """The routes of the vehicles that exist, with each stop kept at its first visit."""
        unseen, depots, tours = set(self.stops.tolist()), set(self.problem.depots), []
        pool_of = {
            vehicle: pool
            for pool, numbers in self.numbers.items()
            for some in numbers
            for vehicle in (some if len(some) < len(assignment) else assignment)
            if vehicle in some
        }
        for vehicle, nodes in sorted(assignment.items()):
            stops = []
            for node in map(int, nodes if vehicle in pool_of else ()):
                if node in unseen:
                    unseen.remove(node)
                    stops.append(node)
                elif node in depots and stops and stops[len(stops) - 1] != RELOAD:
                    stops.append(RELOAD)
            if stops and stops[len(stops) - 1] == RELOAD:
                stops.pop()
            if stops:
                pool = pool_of[vehicle]
                kinds = range(pool, pool + self.pools.count(pool))
                tours.append(min([Tour(kind, stops) for kind in kinds], key=self.cost))
        return tours
