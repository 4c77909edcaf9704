"""A shipment that is not collected first or not delivered, and those that are too much alone."""

from collections.abc import Callable, Iterator
from functools import partial
from math import inf

import numpy as np

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.model.plan import Reason, Violation
from hfcvrp.model.problem import Problem
from hfcvrp.rules.best_case import BestCase, Obstacle, clock_time, figure, rounded_up, within
from hfcvrp.rules.itinerary import Itinerary


def applies(problem: Problem, kind: VehicleType) -> bool:
    return bool(problem.shipments)


def faults(route: Itinerary) -> Iterator[Violation]:
    problem, ids = route.problem, route.problem.ids
    for trip in route.trips:
        stops = route.stops_of(trip)
        position = {stop: at for at, stop in enumerate(stops)}
        where = "trip" if len(route.trips) > 1 else "route"
        for stop, other in zip(stops, problem.partner[stops].tolist(), strict=True):
            if other < 0:
                continue
            if other not in position:
                lacks = "pickup" if problem.follows[stop] else "delivery"
                text = f"stop {ids[stop]} is half a shipment: its {lacks} {ids[other]} is not on"
                yield Violation(f"{text} this {where}", ids[stop])
            elif problem.follows[stop] and position[stop] < position[other]:
                text = f"it delivers to stop {ids[stop]} before it collects at {ids[other]}"
                yield Violation(text, ids[stop])


def obstacles(case: BestCase) -> Iterator[Obstacle]:
    """What stops a shipment as a whole. Each of its ends is also held against every other rule."""
    whole = _Shipments(case)
    if whole.any:
        yield from _access(whole)
        yield from _reach(whole)
        if case.problem.timed:
            yield from _times(whole)


class _Shipments:
    """The shipment of each of a case's stops. A stop that has none stands for both ends."""

    def __init__(self, case: BestCase) -> None:
        self.case, self.problem, self.kind = case, case.problem, case.kind
        stops, partners = case.stops, case.problem.partner[case.stops]
        self.paired: Flags = partners >= 0
        self.any, follows = bool(self.paired.any()), case.problem.follows[stops]
        self.pickups = case.of(np.where(follows, partners, stops))
        self.deliveries = case.of(np.where(follows | ~self.paired, stops, partners))

    def between(self, matrix: Floats | None) -> Floats:
        tails, heads, case = self.pickups.stops, self.deliveries.stops, self.case
        if matrix is None:
            return self.problem.distance(tails, heads, case.network)
        return matrix[tails, heads] if case.ways is None else case.ways.apart(matrix, tails, heads)

    def driving(self) -> tuple[Floats, Floats, Floats]:
        """To the pickup, on to the delivery, and to the end; on empty roads."""
        times, kind = self.case.network.times, self.kind
        speed = (kind.speed if times is None else 1.0) * kind.speed_factor
        between = self.between(self.case.matrix if times is None else times) / speed
        return self.pickups.driving()[0], between, self.deliveries.driving()[1]

    def obstacle(
        self,
        reason: Reason,
        blocks: Flags,
        describe: Callable[..., str],
        remedy: str,
        figures: tuple[Floats, ...] = (),
    ) -> Obstacle:
        return Obstacle(reason, blocks & self.paired, describe, remedy, figures, True, of_both=True)


def _access(whole: _Shipments) -> Iterator[Obstacle]:
    yield whole.obstacle(
        "unreachable",
        np.isinf(whole.between(whole.case.matrix)),
        lambda: "no road leads from its pickup to its delivery",
        "Adding the missing road",
    )
    if whole.kind.max_stops < 2:
        text = f"a shipment is two stops, and max_stops is {whole.kind.max_stops:g}"
        counted = ~np.isin(whole.pickups.stops, whole.problem.uncounted)
        yield whole.obstacle("unreachable", counted, lambda: text, "A higher max_stops")


def _reach(whole: _Shipments) -> Iterator[Obstacle]:
    problem, kind, case = whole.problem, whole.kind, whole.case
    km, minutes = (unit * problem.real_units for unit in (" km", " min"))
    if case.network.ferried is None:
        there = whole.pickups.driven(one_trip=True)[0]
        lengths = there + whole.between(case.matrix) + whole.deliveries.driven(one_trip=True)[1]
        most = problem.usable(kind, problem.range_today(kind))
        if problem.energy is None and not (kind.mass_kg or problem.chargers_for(kind)):
            uses = [use for use in (kind.use_full, kind.use_fast) if use is not None]
            if 0 < kind.use_empty <= min(uses, default=inf):
                most = min(most, problem.usable(kind, kind.battery) / kind.use_empty)
        yield whole.obstacle(
            "out_of_range",
            ~within(lengths, most),
            lambda length: f"{figure(length)}{km} by way of both ends, range {figure(most)}",
            "A longer range or a nearer depot",
            (rounded_up(lengths),),
        )
    if kind.max_driving < inf:
        driving, limit = np.sum(whole.driving(), axis=0), figure(kind.max_driving)
        yield whole.obstacle(
            "out_of_range",
            ~within(driving, kind.max_driving),
            lambda time: f"drives {figure(time)}{minutes} by way of both ends, and may for {limit}",
            "A higher limit on driving",
            (rounded_up(driving),),
        )


def _times(whole: _Shipments) -> Iterator[Obstacle]:
    problem, kind = whole.problem, whole.kind
    traffic, show = problem.traffic_for(kind), partial(clock_time, problem)
    rounded = partial(rounded_up, steps=1 if problem.real_units else 10)
    earliest, latest = problem.hours(kind)
    legs = [np.where(leg < inf, leg, 0.0) for leg in whole.driving()]
    ends = whole.pickups, whole.deliveries
    clock = np.maximum(earliest, np.maximum(*(problem.release[end.stops] for end in ends)))
    busy = np.sum(legs, axis=0) * min(traffic.factors)
    for end, leg in zip(ends, legs, strict=False):
        arrivals = traffic.arrivals(clock, leg)
        opens, closes = problem.windows[end.stops].T
        starts = np.where(within(arrivals, closes), np.maximum(arrivals, opens), inf).min(axis=0)
        stay = problem.service[end.stops] + end.setups[1]
        clock, busy = np.where(starts < inf, starts, arrivals) + stay, busy + stay
    yield whole.obstacle(
        "time_window",
        np.isinf(starts),
        lambda at, last: (
            f"by way of its pickup it is at its delivery at {show(at)} at best, "
            f"and that window closes at {show(last)}"
        ),
        "A later window for the delivery, or an earlier one for the pickup,",
        (rounded(arrivals), closes.max(axis=0)),
    )
    done = traffic.arrivals(clock, legs[2])
    yield whole.obstacle(
        "time_window",
        ~within(done, latest),
        lambda at: f"done with both ends at {show(at)} at best, shift ends at {show(latest)}",
        "A longer shift",
        (rounded(done),),
    )
    yield whole.obstacle(
        "time_window",
        ~within(busy + earliest, kind.max_duration + earliest),
        lambda day: f"takes {show(day)} with both ends, longest day {show(kind.max_duration)}",
        "A longer working day",
        (rounded(busy),),
    )
