"""Loading a tight fleet by weight alone, where the search by distance leaves parcels behind."""

from bisect import bisect_left, insort
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from hfcvrp.engine.appraisal import made_valid
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.tour import Tour
from hfcvrp.model.limits import padded
from hfcvrp.model.parameters import Parameters
from hfcvrp.stages.refine.filling.exact_fit import ExactFit

WORK_PER_POLL = 500_000  # a few milliseconds


def _fleet_capacity(instance: Instance, counts: list[int]) -> float:
    fleet = zip(instance.capacities, counts, strict=True)
    return sum(padded(capacity) * count for capacity, count in fleet)


def needs_exact_fit(
    instance: Instance, counts: list[int], stops: NDArray[np.int32], tuned: Parameters
) -> bool:
    """Whether the fleet has so little room, and so few parcels in a van, that no swap helps."""
    demand = instance.problem.loaded[stops]
    few = np.count_nonzero(demand) <= tuned.fit_parcels * sum(counts)
    return bool(few and demand.sum() > tuned.fit_tight * _fleet_capacity(instance, counts))


def lightest_that_fit(instance: Instance, stops: NDArray[np.int32]) -> NDArray[np.int32]:
    """The most stops that the fleet's whole capacity could take, lightest first."""
    demand = instance.problem.loaded
    stops = stops[np.argsort(demand[stops], kind="stable")]
    return stops[np.cumsum(demand[stops]) <= _fleet_capacity(instance, instance.counts)]


def packed_tours(instance: Instance, stops: NDArray[np.int32]) -> list[Tour]:
    """Best-fit decreasing of stops given lightest first, less those that break another rule."""
    tours = [Tour(kind, []) for kind, count in enumerate(instance.counts) for _ in range(count)]
    rooms = sorted((padded(instance.kinds[t.kind].capacity, 0.5), i) for i, t in enumerate(tours))
    heaviest_first = stops[::-1].tolist()
    weights = instance.problem.loaded[heaviest_first].tolist()
    for stop, weight in zip(heaviest_first, weights, strict=True):
        tightest = bisect_left(rooms, (weight, 0))
        if tightest < len(rooms):
            room, vehicle = rooms.pop(tightest)
            tours[vehicle].entries.append(stop)
            insort(rooms, (room - weight, vehicle))
    return made_valid(instance, tours)


def fitted_tours(
    instance: Instance,
    counts: list[int],
    tours: list[Tour],
    stops: NDArray[np.int32],
    seed: int,
    go_on: Callable[[], bool],
) -> list[Tour]:
    """Full loads of the stops given lightest first, keeping those of `tours` that are; or none."""
    stops = stops[instance.problem.loaded[stops] > 0]
    kinds = [instance.pools[tour.kind] for tour in tours]
    kinds += [k for k, count in enumerate(counts) for _ in range(count - kinds.count(k))]
    van_of = {stop: van for van, tour in enumerate(tours) for stop in tour.entries}
    fit = ExactFit(
        instance.problem.loaded[stops],
        [padded(instance.kinds[kind].capacity, 0.25) for kind in kinds],
        [van_of.get(stop, -1) for stop in stops.tolist()],
        seed,
    )
    while not fit.search(WORK_PER_POLL):
        if not go_on():
            return []
    fitted = [Tour(kind, []) for kind in kinds]
    for stop, van in zip(stops.tolist(), fit.vans(), strict=True):
        fitted[van].entries.append(stop)
    return made_valid(instance, fitted)
