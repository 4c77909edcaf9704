"""What is on board a vehicle, parcel by parcel, as its day goes by."""

from collections.abc import Iterator, Sequence

import numpy as np

from hfcvrp.model.problem import Problem
from hfcvrp.model.under_way.day import VISITS
from hfcvrp.model.under_way.events import Event


def is_from_depot(problem: Problem, node: int) -> bool:
    """A stop that states no load at all is taken for a delivery."""
    if any(measure.loaded[node] for measure in problem.measures):
        return True
    return bool(problem.partner[node] < 0) and not any(m.pickup[node] for m in problem.measures)


def with_loading(problem: Problem, events: Sequence[Event]) -> list[Event]:
    """Each departure then lists every parcel that it takes, and not only those with no stop."""
    listed = list(events)
    for at, visited in _trips(events):
        loaded = (stop for stop in visited if is_from_depot(problem, problem.node_of[stop]))
        parcels = tuple(dict.fromkeys([*loaded, *events[at].parcels]))
        listed[at] = events[at]._replace(parcels=parcels)
    return listed


def strays(events: Sequence[Event]) -> dict[int, tuple[str, ...]]:
    """For the position of each departure, its parcels that the trip has no stop for."""
    return {
        at: tuple(sorted(set(events[at].parcels).difference(visited)))
        for at, visited in _trips(events)
    }


def _trips(events: Sequence[Event]) -> Iterator[tuple[int, list[str]]]:
    """Each departure's position, and the stops of its trip whose parcels no handover brings."""
    ends = [at for at, event in enumerate(events) if event.type == "reload"]
    for first in (at for at, event in enumerate(events) if event.type == "depart"):
        last = next((end for end in ends if end > first), len(events))
        handed = {p for e in events[first:last] if e.type == "handover" for p in e.parcels}
        yield first, [e.id for e in events[first:last] if e.type in VISITS and e.id not in handed]


class Cargo:
    def __init__(self, problem: Problem, held: Sequence[float]) -> None:
        self._problem = problem
        self.parcels: dict[int, None] = {}  # the stops that they are for, failed ones too
        self.carried: set[int] = set()  # ... and those of earlier trips
        self.load = np.array(held, float)  # in each measure, with what was collected

    def size(self, node: int) -> list[float]:
        return [measure.demand[node] for measure in self._problem.measures]

    def follow(self, event: Event) -> None:
        """Of any event but the end, where a vehicle that is out of service keeps its load."""
        problem = self._problem
        if event.type == "reload":
            self.parcels, self.load = {}, np.zeros(len(self.load))
        for stop in event.parcels:
            self._take(problem.node_of[stop])
        if event.type == "stop":
            node = problem.node_of[event.id]
            if self.parcels.pop(node, False) is None:
                self.load = np.maximum(self.load - self.size(node), 0.0)
            self.load = self.load + [measure.returned[node] for measure in problem.measures]
            if problem.partner[node] >= 0 and not problem.follows[node]:
                self._take(int(problem.partner[node]))

    def _take(self, node: int) -> None:
        if node not in self.parcels:
            self.parcels[node], self.load = None, self.load + self.size(node)
            self.carried.add(node)
