"""A vehicle's steps on its roads, and the route of the answer that they make."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from math import ceil, floor, fsum, inf
from operator import add, sub
from typing import Any

from hfcvrp.formats.vroom.answers.timing import Call, arrivals
from hfcvrp.formats.vroom.mapping import Day
from hfcvrp.formats.vroom.request import Amount, Place, Rest, Task, Visit, Window
from hfcvrp.formats.vroom.travel import RoutingError
from hfcvrp.model.geometry import Floats

Json = dict[str, Any]

_HAIR = 1e-5  # more than the error of a sum, so that 59.9999999 counts as 60


def located(place: Place) -> Json:
    position = {} if place.position is None else {"location": list(place.position)}
    return position | ({} if place.row is None else {"location_index": place.row})


def described(text: str) -> Json:
    return {"description": text} if text else {}


def amounts(delivery: Sequence[int], pickup: Sequence[int]) -> Json:
    both = {"delivery": list(delivery), "amount": list(delivery), "pickup": list(pickup)}
    return both if delivery else {}


def summed(each: Sequence[Sequence[int]], dimensions: int) -> Amount:
    return tuple(map(sum, zip((0,) * dimensions, *each, strict=True)))


class Tour:
    """Leg n leads from node n of `path`. A missing start or end makes a leg that takes nothing."""

    def __init__(self, day: Day, number: int, visits: Sequence[Visit], network: int = 0) -> None:
        self.day, self.visits = day, visits
        self.vehicle = vehicle = day.request.vehicles[number]
        self.network = day.problem.networks_for(day.problem.fleet[number])[network]
        self.tasks = [visit.what for visit in visits if isinstance(visit.what, Task)]
        path, end = [day.nodes.start(vehicle)], day.nodes.end(vehicle)
        path += [day.nodes.of_task[task] for task in self.tasks]
        self.path = [*path, path[-1] if end is None else end]
        self.seconds = self._legs(self.network.times, 60 / vehicle.speed_factor)
        self.metres = self._legs(self.network.distances, 1000)
        for leg in (
            leg for leg, both in enumerate(map(add, self.seconds, self.metres)) if both == inf
        ):
            tail, head = (day.nodes.places[node].key for node in self.path[leg : leg + 2])
            raise RoutingError(f"no road leads from {tail} to {head}, in {vehicle.key}.steps")

    def _legs(self, matrix: Floats | None, unit: float) -> list[float]:
        assert matrix is not None
        legs: list[float] = (matrix[self.path[:-1], self.path[1:]] * unit).tolist()
        return legs if self.vehicle.end else [*legs[:-1], 0.0]

    def stays(self) -> Iterator[tuple[int, int]]:
        """The set-up and the service of each step."""
        site = self.vehicle.start.site if self.vehicle.start else None
        for what, _ in self.visits:
            if isinstance(what, Task):
                setup, service = what.stays(self.vehicle.type)
                yield setup * (what.place.site != site), service
                site = what.place.site
            else:
                yield 0, what.service if what else 0

    def calls(self, ticks: int) -> list[Call]:
        """With so many ticks to the second.

        It is the running sum of the legs that is rounded. So no run of them grows past a whole
        number, and a route that kept its windows still keeps them.
        """

        def scaled(window: Window) -> Window:
            return window[0] * ticks, window[1] * ticks

        sums = [floor(ticks * seconds + _HAIR) for seconds in accumulate(self.seconds, initial=0.0)]
        drives = iter([0, *(after - before for before, after in pairwise(sums))])
        opens, closes = self.vehicle.window
        at_ends = iter([(opens, inf), (0, closes)])
        return [
            Call(
                drive=0 if isinstance(what, Rest) else next(drives),
                stay=ticks * sum(stays),
                windows=list(map(scaled, what.windows if what else [next(at_ends)])),
                is_break=isinstance(what, Rest),
                limits=scaled(limits),
            )
            for (what, limits), stays in zip(self.visits, self.stays(), strict=True)
        ]

    def route(self, starts: Sequence[float], ticks: int, charges: float = 0.0) -> Json:
        """With each step begun at these ticks. It has distances, and no violations."""
        vehicle, dimensions = self.vehicle, self.day.request.dimensions
        steps = list(self._steps(starts, ticks))
        totals = {key: sum(step[key] for step in steps) for key in ("setup", "service")}
        working = totals["setup"] + sum(task.stays(vehicle.type)[1] for task in self.tasks)
        return {
            "vehicle": vehicle.id,
            "cost": self._cost(steps[-1], working, charges),
            **described(vehicle.description),
            **amounts(
                summed([task.delivery for task in self.tasks], dimensions),
                summed([task.pickup for task in self.tasks], dimensions),
            ),
            **totals,
            "duration": steps[-1]["duration"],
            "waiting_time": sum(step["waiting_time"] for step in steps),
            "priority": sum(task.priority for task in self.tasks),
            "distance": steps[-1]["distance"],
            "steps": steps,
            "violations": [],
        }

    def _steps(self, starts: Sequence[float], ticks: int) -> Iterator[Json]:
        reached = list(arrivals(self.calls(ticks), starts))
        starts = [*starts[:-1], reached[-1]]  # nobody waits at the end
        jobs = [task.delivery for task in self.tasks if task.type == "job"]
        load = summed(jobs, self.day.request.dimensions)
        marks = list(accumulate(self.metres, initial=0.0))
        free, duration = int(starts[0] // ticks), 0
        leg = on_leg = 0  # the leg that it is on, and the seconds of that driven
        for at, (setup, service) in enumerate(self.stays()):
            what = self.visits[at].what
            arrival, start = int(reached[at] // ticks), int(starts[at] // ticks)
            duration, on_leg = duration + arrival - free, on_leg + arrival - free
            free, metres = start + setup + service, 0.0
            if isinstance(what, Rest) and on_leg:
                metres = self.metres[leg] * on_leg / max(self.seconds[leg], on_leg)
            elif at and not isinstance(what, Rest):
                leg, on_leg = leg + 1, 0
            if isinstance(what, Task):
                load = tuple(map(sub, map(add, load, what.pickup), what.delivery))
            yield {
                **self._named(at),
                "setup": setup,
                "service": service,
                "waiting_time": start - arrival,
                **({"job": what.id} if isinstance(what, Task) else {}),
                **({"load": list(load)} if load else {}),
                "arrival": arrival,
                "duration": duration,
                "violations": [],
                "distance": floor(marks[leg] + metres + 0.5 + _HAIR),
            }

    def _named(self, at: int) -> Json:
        what, vehicle = self.visits[at].what, self.vehicle
        if what is None:
            places = [p for p in (vehicle.start, *(t.place for t in self.tasks), vehicle.end) if p]
            return {"type": "end" if at else "start", **located(places[-1 if at else 0])}
        kind, place = (what.type, located(what.place)) if isinstance(what, Task) else ("break", {})
        return {"type": kind, **described(what.description), **place, "id": what.id}

    def _cost(self, end: Json, working: int, charges: float) -> int:
        """From the figures that the answer shows, but always within 1 of the true cost."""
        fixed, per_hour, per_task_hour, per_km = self.vehicle.costs
        if self.network.costs is None:
            travel = per_hour * fsum(self.seconds) / 3600 + per_km * fsum(self.metres) / 1000
            shown = per_hour * end["duration"] / 3600 + per_km * end["distance"] / 1000
        else:
            travel = shown = fsum(self._legs(self.network.costs, 1))
        work = per_task_hour * working / 3600
        exact, cost = travel + work + charges, floor(shown + charges + 0.5) + floor(work)
        return fixed + min(max(cost, floor(exact + _HAIR)), ceil(exact - _HAIR))
