"""The routes from which the search for the rest of a day starts, and those that it leaves alone."""

from collections.abc import Collection, Mapping
from math import inf

from hfcvrp.dispatch.offer import Offer, Routes
from hfcvrp.engine.appraisal import made_valid
from hfcvrp.engine.instance import Instance
from hfcvrp.rules.under_way.leniency import Judge, Leniency, open_until
from hfcvrp.rules.under_way.verdict import visits_to_score

_SPARE = 1e-6  # minutes, for the error of a sum


class Starting:
    """A vehicle is *settled* if its route is not searched: it is locked, or can take no more."""

    def __init__(
        self,
        judge: Judge,
        holding: Collection[int],
        locked: Collection[int],
        ties: Mapping[str, int],
    ) -> None:
        """The vehicles that are `holding` keep their routes whole. `ties` are by a stop's id."""
        rest = self.rest = judge.rest
        self._ties, late = dict(ties), dict[int, float]()
        self.routes = {n: visits_to_score(rest, n) for n in rest.day.logs if n in rest.vehicle_of}
        self.settled = {number: self.routes.get(number, []) for number in locked}
        for number in self.routes.keys() - self.settled.keys():
            late |= self._late_starts(judge, number, number in holding)
        self._problem = rest.problem
        if late:
            self._problem = rest.problem.replace(**open_until(rest.problem, late))
        self.offer = self._offer()
        if self._trim(holding):
            self.offer = self._offer()

    @property
    def vehicles(self) -> dict[int, int]:
        """Of each stop on the routes, but for anchors and handovers."""
        own, is_stop = len(self.rest.new), self.rest.problem.is_stop
        pairs = ((stop, number) for number, visits in self.routes.items() for stop in visits)
        return {stop: number for stop, number in pairs if stop < own and is_stop[stop]}

    def tie_all(self) -> None:
        """No stop of the routes may then change its vehicle."""
        self._ties |= {self.rest.problem.ids[s]: number for s, number in self.vehicles.items()}
        self.offer = self._offer()

    def _late_starts(self, judge: Judge, number: int, holding: bool) -> dict[int, float]:
        """Of its parcels, if it must be late. A vehicle that needs more than that is settled."""
        rest, is_out = self.rest, number in self.rest.anchors
        own = [rest.anchors[number], *rest.owed(number)] if is_out else []
        self.routes[number] = self.routes[number] or own
        visits = self.routes[number] if holding else own
        if not (visits and (is_out or rest.fetches)):
            return {}
        route, faults, leniency = judge.score(number, visits)
        if faults or leniency > Leniency.LATE:
            self.settled[number] = self.routes[number] = visits
        elif leniency and route.schedule:
            carried = {rest.new.get(stop) for stop in rest.holders}
            starts = zip(route.nodes, route.schedule.starts, strict=True)
            return {stop: start + _SPARE for stop, start in starts if stop in carried}
        return {}

    def _offer(self) -> Offer:
        rest, problem = self.rest, self._problem
        vehicles = set(rest.numbers) - self.settled.keys()
        taken = nodes_of(self.settled) | set(rest.anchors.values())
        ties = {problem.node_of[s]: n for s, n in self._ties.items() if s in problem.node_of}
        return Offer(rest, problem, vehicles, set(problem.stops.tolist()) - taken, ties)

    def _trim(self, holding: Collection[int]) -> bool:
        """Make each route one that the search can start from. Whether that settles a vehicle.

        The search times and charges a route with less care than the scorer, and may refuse it.
        """
        offer, instance, before = self.offer, Instance(self.offer.problem), len(self.settled)
        for vehicle, visits in offer.assignment(self.routes).items():
            number = offer.numbers[vehicle]
            depot = offer.problem.depot(offer.problem.vehicles.type(vehicle))
            tours = made_valid(instance, instance.tours({vehicle: visits}))
            kept = tours[0].places(depot) if tours else []
            own = [node for node in visits if offer.required.get(node) == number]
            if number in holding and kept != list(visits):
                self.settled[number] = list(visits)
            elif set(own) <= set(kept):
                self.routes[number] = kept
            else:
                self.routes[number] = own
                if instance.cost(instance.tours({vehicle: own})[0]) == inf:
                    self.settled[number] = own
        return len(self.settled) > before


def nodes_of(routes: Routes) -> set[int]:
    return {node for visits in routes.values() for node in visits}
