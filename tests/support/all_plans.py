"""Every plan of a tiny day, judged by code that shares nothing with the search or the verdicts.

Timetables are found by trying each minute, or each half where a speed is not 1.
"""

from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise, permutations
from math import inf, isclose

import numpy as np

from hfcvrp.model.plan import Rank

HORIZON = 700  # no window of a random day opens later


def best_rank(problem):
    """The `Rank` of the best of them."""
    plans = {frozenset(): (0, 0)}
    for kind in problem.fleet:
        routes = cheapest_routes(problem, kind)
        for vehicle in range(kind.count):
            own = {s: price for s, price in routes.items() if may_serve(problem, kind, vehicle, s)}
            for served, (cost, ice) in list(plans.items()):
                for more, (more_cost, more_ice) in own.items():
                    if not served & more:
                        total = round(cost + more_cost, 9), ice + more_ice
                        plans[served | more] = min(total, plans.get(served | more, total))

    def rank(served):
        left = [stop for stop in problem.stops.tolist() if stop not in served]
        missed = [stop for stop in left if problem.outsource_cost[stop] == inf]
        couriers = sum(problem.outsource_cost[stop] for stop in left if stop not in missed)
        cost, ice = plans[served]
        return Rank(
            priority=problem.priority[missed].sum(),
            undelivered=len(missed),
            cost=round(cost + couriers, 9),
            ice_distance=ice,
        )

    return min(map(rank, plans))


def assert_as_good(plan, best):
    """But for the tie on combustion distance, which only enumeration is sure to break."""
    rank = plan.rank
    assert (rank.priority, rank.undelivered) == (best.priority, best.undelivered), (rank, best)
    assert isclose(rank.cost, best.cost, abs_tol=1e-9), (rank, best)


def may_serve(problem, kind, vehicle, stops):
    return all(
        (kind.allowed is None or stop in kind.allowed or (stop, vehicle) in kind.tied)
        and (problem.skills is None or problem.skills[stop] <= kind.skills)
        for stop in stops
    )


def servable_stops(problem):
    """Those that are on some valid route of some vehicle."""
    return {
        stop
        for kind in problem.fleet
        for stops in cheapest_routes(problem, kind)
        if any(may_serve(problem, kind, vehicle, stops) for vehicle in range(kind.count))
        for stop in stops
    }


def cheapest_routes(problem, kind):
    """Each set of stops that the type can serve -> its least cost and combustion distance."""
    routes, stops = {}, problem.stops.tolist()
    for network in problem.networks_for(kind):
        judge = Judge(problem, kind, network)
        for length in range(1, len(stops) + 1):
            for order in permutations(stops, length):
                for trips in splits(order, kind.max_trips - kind.start.trips):
                    known = routes.get(frozenset(order), (inf, inf))
                    if price := judge.price(trips, under=known):
                        routes[frozenset(order)] = min(price, known)
    return routes


def splits(order, most):
    """Each way to cut the stops into at most so many trips."""
    for reloads in range(min(most, len(order))):
        for cuts in combinations(range(1, len(order)), reloads):
            yield [order[a:b] for a, b in pairwise((0, *cuts, len(order)))]


class Judge:
    """The routes of one vehicle type on one network. A route is a list of tuples of stops."""

    def __init__(self, problem, kind, network):
        kind = replace(kind, break_min=0) if kind.start.rested else kind
        self.problem, self.kind, self.network = problem, kind, network
        nodes = np.arange(problem.size)
        distances = problem.distance(nodes[:, None], nodes, network)
        self.legs = distances.tolist()
        self.driven = (distances - (0 if network.ferried is None else network.ferried)).tolist()
        self.times = (distances / kind.speed if network.times is None else network.times).tolist()
        self.depot = problem.depots[0] if kind.depot is None else kind.depot
        self.end = {None: self.depot, "last stop": None}.get(kind.end_at, kind.end_at)
        self.origin = self.depot if kind.start.place is None else kind.start.place
        self.tick = 1 if kind.speed == 1 else 0.5
        first = max(kind.shift_start, kind.start.time, problem.opens[self.depot])
        self.minutes = np.arange(first, min(HORIZON, problem.closes[self.depot]) + 0.25, self.tick)
        self.trip, self.free_after = cache(self.trip), cache(self.free_after)

    def price(self, trips, under=(inf, inf)):
        """Cost and combustion distance; None if it breaks a rule, or cannot beat `under`."""
        problem, kind = self.problem, self.kind
        figures = [self.trip(*each) for each in self.with_ends(trips)]
        if None in figures:
            return None
        lengths, energies, driven = zip(*figures, strict=True)
        total = max if kind.charge_kw else sum
        if total(driven) > kind.range or total(energies) > kind.battery + 1e-9:
            return None
        stops = [stop for trip in trips for stop in trip]
        if len(stops) > kind.max_stops:
            return None
        if problem.zones_by_line:
            zones = [z for at, z in enumerate(problem.zones) if at not in self.network.closed]
        else:
            zones = [zone for zone in problem.zones if zone.inside[stops].any()]
        if not kind.electric and any(zone.ban for zone in zones):
            return None
        cost = kind.fixed_cost + kind.rate * sum(lengths)
        paid = [problem.zones[at] for at in kind.start.zones]
        cost += 0 if kind.electric else sum(zone.charge for zone in zones if zone not in paid)
        ice = 0 if kind.electric else sum(lengths)
        if (cost, ice) >= under:
            return None
        if problem.timed:
            leaves, ends, _ = self.timetables(trips)
            if not len(ends):
                return None
            cost += kind.cost_per_hour * (ends - leaves).min() / 60
        return cost, ice

    def with_ends(self, trips):
        """Each trip, where it ends, and whether it is the first."""
        ends = [*[self.depot] * (len(trips) - 1), self.end]
        return [(trip, ends[number], number == 0) for number, trip in enumerate(trips)]

    def trip(self, stops, end, first):
        """Its length, energy and driven length; None with no road, or a rule of load broken."""
        problem, kind = self.problem, self.kind
        shipped = {delivery: pickup for pickup, delivery in problem.shipments}
        for delivery, pickup in shipped.items():
            if [stop for stop in stops if stop in (pickup, delivery)] not in (
                [],
                [pickup, delivery],
            ):
                return None
        loads, held = {}, [*kind.start.load * first, *[0] * len(problem.measures)]
        for measure, own in zip(problem.measures, held, strict=False):
            aboard = loads[measure.name] = [own + measure.demand[[*set(stops) - {*shipped}]].sum()]
            for stop in stops:
                aboard.append(aboard[-1] - measure.demand[stop] + measure.pickup[stop])
            if max(aboard) > kind.capacity_for(measure.name):
                return None
        collects = [problem.pickup[stop] > 0 for stop in stops]
        if problem.deliveries_first and (collects[0] or collects != sorted(collects)):
            return None
        origin = self.origin if first else self.depot
        path = list(pairwise((origin, *stops, *([] if end is None else [end]))))
        length, energy = sum(self.legs[a][b] for a, b in path), kind.start.energy * first
        if length == inf:
            return None
        extra = 0 if kind.use_full is None else (kind.use_full - kind.use_empty) / kind.capacity
        for (a, b), load in zip(path, loads[""], strict=False) if kind.battery < inf else ():
            use = (kind.use_empty + extra * load) * self.driven[a][b]
            energy += use if problem.energy is None else problem.energy[a, b]
        return length, energy, kind.start.driven * first + sum(self.driven[a][b] for a, b in path)

    def timetables(self, trips):
        """Departure, end and whether the break is taken: the soonest ends for each departure."""
        problem, kind, minutes = self.problem, self.kind, self.minutes
        rate = kind.charge_kw / 60
        leaves, clock = minutes, minutes
        rested, spent = np.zeros(len(minutes), dtype=bool), np.zeros(len(minutes))
        for number, (trip, end, first) in enumerate(self.with_ends(trips)):
            energy, ready, back = self.trip(trip, end, first)[1], clock, clock
            if number:
                now = np.flatnonzero(~rested & (clock <= kind.break_close) & (kind.break_min > 0))
                after = np.maximum(clock[now] + kind.reload_min, kind.break_open) + kind.break_min
                ready = np.append(clock + kind.reload_min, after)
                leaves, back, spent = (np.append(a, a[now]) for a in (leaves, clock, spent))
                rested = np.append(rested, np.ones(len(now), dtype=bool))
                if rate:
                    ready = np.maximum(ready, back + (spent + energy - kind.battery) / rate)
            ready = np.maximum(ready, problem.release[list(trip)].max())
            if rate and 0 < number < len(trips) - 1:  # a longer stay may serve a later trip
                rows, later = np.nonzero(ready[:, None] <= minutes)
                leaves, back, spent, rested = (a[rows] for a in (leaves, back, spent, rested))
                ready = minutes[later]
            spent = np.maximum(spent - rate * (ready - back), 0) + energy
            # With no closing time, a trip beyond the horizon waits for nothing.
            last = np.minimum(ready, minutes[-1]) if len(minutes) else ready
            at = np.searchsorted(minutes, last)
            if (free := self.free_after(trip, first)) is None:
                return minutes[:0], minutes[:0], rested[:0]
            plain, resting = self.leg(free, trip[-1], end, [(0, inf)])
            beyond = np.where(ready <= problem.closes[self.depot], ready - last, inf)
            if (ready > last).any():
                beyond[(ready > last) & any(self.closes(stop) < inf for stop in trip)] = inf
            clock = np.append(plain[at] + beyond, np.where(rested, inf, resting[at]))
            rested = np.append(rested, np.ones(len(rested), dtype=bool))
            kept = np.flatnonzero(clock < inf)
            leaves, spent = (np.tile(a, 2)[kept] for a in (leaves, spent))
            clock, rested = clock[kept], rested[kept]
        valid = np.ones(len(clock), dtype=bool)
        if self.end is not None:
            clock = np.maximum(clock, problem.opens[self.end])
            valid = clock <= problem.closes[self.end]
        valid &= (clock <= kind.shift_end - problem.margin) & (clock - leaves <= kind.max_duration)
        if kind.break_min:
            valid &= rested | (leaves >= kind.break_open) | (clock <= kind.break_close)
        return leaves[valid], clock[valid], rested[valid]

    def windows(self, stop):
        problem = self.problem
        given = [(problem.opens[stop], problem.closes[stop]), *problem.more_windows[stop]]
        return [(a, max(a, b - problem.margin)) for a, b in given if not np.isnan(a)]

    def closes(self, stop):
        return max(closes for _, closes in self.windows(stop))

    def free_after(self, stops, first):
        """For each departure, when the last service ends: with no break, and with it."""
        if not stops:
            return self.minutes, np.full(len(self.minutes), inf)
        if (before := self.free_after(stops[:-1], first)) is None:
            return None
        tail, stop = (self.origin if first else self.depot, *stops)[-2:]
        starts = self.leg(before, tail, stop, self.windows(stop))
        free = [start + self.problem.service[stop] for start in starts]
        return free if free[0].min(initial=inf) < inf else None

    def leg(self, free, tail, head, windows):
        kind, (plain, rested) = self.kind, free
        drive = 0 if head is None else self.times[tail][head]
        rested = rested + drive
        if kind.break_min:
            here = np.maximum(plain + drive, kind.break_open) + kind.break_min
            rested = np.minimum(rested, np.where(plain <= kind.break_close, here, inf))
        return [
            np.min([np.where(at <= b, np.maximum(at, a), inf) for a, b in windows], axis=0)
            for at in (plain + drive, rested)
        ]
