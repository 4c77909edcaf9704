"""The best that a vehicle type can do for some stops, and what may still stand in its way."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Flags, Floats, Nodes
from hfcvrp.model.limits import ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE
from hfcvrp.model.network import Network
from hfcvrp.model.plan import Reason
from hfcvrp.model.problem import Problem
from hfcvrp.rules.ways import Ways


@dataclass(frozen=True)
class Obstacle:
    reason: Reason
    blocks: Flags  # for each stop
    describe: Callable[..., str]  # takes one stop's `figures`
    remedy: str  # the subject of "... would help"
    figures: tuple[NDArray[Any], ...] = ()
    last_resort: bool = False  # any other of its reason says more
    of_both: bool = False  # it speaks of a whole shipment, and not of one end


class BestCase:
    """Each stop alone on board: by the direct legs, or by the shortest `ways` if they are given.

    No plan does better than the shortest ways, so what fails by them fails in every plan.
    """

    def __init__(
        self, problem: Problem, kind: VehicleType, network: Network, stops: Nodes, ways: Ways | None
    ) -> None:
        self.problem, self.kind, self.network = problem.seen_by(kind), kind, network
        self.stops, self.ways = stops, ways
        self.depot, self.end = problem.depot(kind), problem.end(kind)
        self.origins = {problem.origin_of(kind), *[self.depot] * (kind.max_trips > 1)}  # of a trip
        self.recharges = kind.charge_kw > 0 and kind.max_trips > 1  # so a trip may leave full
        # The depot, where the stop may be on a trip that ends there and the day elsewhere.
        elsewhere = ways and kind.max_trips > 1 and self.end != self.depot
        self.reload = self.depot if elsewhere else None
        self.matrix = ways.rounded() if ways and network.distances is None else network.distances

    def of(self, stops: Nodes) -> "BestCase":
        return BestCase(self.problem, self.kind, self.network, stops, self.ways)

    def there_and_back(
        self, matrix: Floats | None, pace: float = 0.0, one_trip: bool = False
    ) -> tuple[Floats, Floats]:
        """From the depot to each stop, and on to the end of the day, or of `one_trip`."""
        there = np.min([self._way(matrix, node, False, pace) for node in self.origins], axis=0)
        if self.end is None:
            return there, np.zeros(len(there))
        back = self._way(matrix, self.end, True, pace, self.reload)
        if one_trip and self.reload is not None:
            back = np.minimum(back, self._way(matrix, self.reload, True, pace))
        return there, back

    @cached_property
    def distances(self) -> tuple[Floats, Floats]:
        return self.there_and_back(self.matrix)

    @cached_property
    def trip_distances(self) -> tuple[Floats, Floats]:
        if self.reload is None:
            return self.distances
        return self.there_and_back(self.matrix, one_trip=True)

    def driven(self, one_trip: bool) -> tuple[Floats, Floats]:
        """The distances less their ferries. The way that drives least need not be the shortest."""
        if self.network.ferried is not None and self.ways is not None:
            return self.there_and_back(self.ways.driven(self.network), one_trip=one_trip)
        there, back = self.trip_distances if one_trip else self.distances
        if self.network.ferried is None:
            return there, back
        aboard = self.there_and_back(self.network.ferried)
        return there - aboard[0], back - aboard[1]

    @cached_property
    def times(self) -> tuple[Floats, Floats]:
        """On empty roads. A stay on the way counts as the driving that the worst traffic allows."""
        tolled = self.network.times is not None or self.problem.service.any()
        return self.driving(tolled / max(self.problem.traffic_for(self.kind).factors))

    def driving(self, stays: float = 0.0) -> tuple[Floats, Floats]:
        """On empty roads, with this share of each stay on the way."""
        times = self.network.times
        speed = (self.kind.speed if times is None else 1.0) * self.kind.speed_factor
        there, back = self.there_and_back(self.matrix if times is None else times, speed * stays)
        return there / speed, back / speed

    @cached_property
    def setups(self) -> tuple[Floats, Floats]:
        """The least that is spent at each stop's door; and the same, if no other can spend it."""
        problem, own = self.problem, self.problem.setup[self.stops]
        if not problem.has_setups:
            return own, own
        others, matrix = problem.stops, self.network.distances
        if problem.sites is not None:
            others = np.append(others, list(self.origins))
            shared = np.bincount(problem.sites[others])[problem.sites[self.stops]] > 1
            return (np.where(shared, 0.0, own),) * 2
        if matrix is None and problem.rounding == "exact":
            door = np.unique(problem.points, axis=0, return_inverse=True)[1].ravel()
            at_door = np.full(problem.size, np.inf)
            np.minimum.at(at_door, door[others], problem.setup[others])
            shared = np.bincount(door[others], minlength=problem.size)[door[self.stops]] > 1
            return np.minimum(own, at_door[door[self.stops]]), np.where(shared, 0.0, own)
        near = (problem.distance(others, stop, self.network) == 0 for stop in self.stops.tolist())
        pairs = zip(near, self.stops, strict=True)
        shared = np.array([(zero & (others != stop)).any() for zero, stop in pairs], bool)
        return np.where(shared, problem.setup[others].min(), own), np.where(shared, 0.0, own)

    @cached_property
    def has_road(self) -> Flags:
        return np.isfinite(np.add(*self.distances))

    @cached_property
    def closed_by_ban(self) -> Flags:
        """The stops that have no road only because banned zones are closed."""
        problem, network = self.problem, self.network
        if self.has_road.all() or not any(problem.zones[at].ban for at in network.closed):
            return np.zeros(len(self.stops), dtype=bool)
        closed = ~self.has_road & ~np.isin(self.stops, list(network.off_map))
        for other in problem.networks:
            if (other.profile, other.size) == (network.profile, network.size) and not other.closed:
                matrix = problem.distances if other.distances is None else other.distances
                closed &= np.isfinite(np.add(*self.there_and_back(matrix)))
        return closed

    @property
    def journey(self) -> str:
        """The words that follow a distance or an amount of energy."""
        if self.end == self.depot:
            return "there and back"
        return "to get there" if self.end is None else "there and on to its end"

    def _way(
        self, matrix: Floats | None, node: int, inward: bool, pace: float, reload: int | None = None
    ) -> Floats:
        if matrix is None:
            return self.problem.distance(node, self.stops, self.network)
        if self.ways is None:
            return np.asarray(matrix[self.stops, node] if inward else matrix[node, self.stops])
        return self.ways.shortest(matrix, node, inward, pace, reload).take(self.stops)


def within(amounts: Floats, limits: Floats | float) -> Flags:
    """`padded`, for arrays."""
    return amounts <= limits + (np.abs(limits) * RELATIVE_TOLERANCE + ABSOLUTE_TOLERANCE)


def rounded_up(amounts: Floats, steps: int = 10) -> Floats:
    """To so many steps in 1: short to read, and still beyond the limit that they pass."""
    scale = np.where(amounts < 1, 1000, steps)
    return np.asarray(np.ceil(amounts * scale * (1 - RELATIVE_TOLERANCE)) / scale)


def clock_time(problem: Problem, time: float) -> str:
    if problem.real_units and time < np.inf:
        return "{:02d}:{:02d}".format(*divmod(round(time), 60))
    return f"{time:.12g}"


def figure(amount: float) -> str:
    return f"{amount:.12g}"
