"""The lines that routes really follow, and the zones and cautions along those."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise, starmap
from typing import Any

import numpy as np

from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.extras import require
from hfcvrp.model.geometry import Floats
from hfcvrp.model.network import Network
from hfcvrp.model.notices import Notices
from hfcvrp.model.plan import Plan, Route
from hfcvrp.model.problem import Problem, Zone
from hfcvrp.model.profiles import Size

CREDIT = "© OpenStreetMap contributors"
LEGS_PER_REQUEST = 99  # public servers take 100 positions
Shape = Any  # a Shapely geometry; the package is optional
RoadsKey = tuple[str, Size | None, frozenset[int]]  # profile, size and closed zones
Leg = tuple[RoadsKey, int, int]  # with its tail and head


def roads_key(network: Network) -> RoadsKey:
    return network.profile, network.size, network.closed


def zone_shape(zone: Zone) -> Shape:
    """Empty for a zone that has no outline."""
    shapely = require("shapely", "zones", "--zones")
    shape = shapely.geometry.shape(zone.outline) if zone.outline else shapely.Polygon()
    shapely.prepare(shape)
    return shape


_ADVICE = ". A van could not pass: give the vehicle's size or profile in the fleet."


class KnownLines:
    """A `Streets` that asks for each leg's line once. Subclasses say where to ask."""

    def __init__(self, zones: Sequence[Zone]) -> None:
        self._shapes = [zone_shape(zone) for zone in zones]
        self._lines: dict[Leg, Floats] = {}
        self._entered: dict[Leg, frozenset[int]] = {}

    def fetch(self, network: Network, path: Sequence[int]) -> list[Floats]:
        raise NotImplementedError

    def cautions(self, network: Network, path: Sequence[int]) -> Iterable[tuple[str, bool]]:
        """The places passed that need a warning, and whether only a van would mind."""
        return ()

    def lines(self, network: Network, path: Sequence[int]) -> list[Floats]:
        legs = _legs(network, path)
        for first in range(0, len(legs), LEGS_PER_REQUEST):
            batch = legs[first : first + LEGS_PER_REQUEST]
            if not all(leg in self._lines for leg in batch):
                found = self.fetch(network, path[first : first + len(batch) + 1])
                for leg, line in zip(batch, found, strict=True):
                    self._lines.setdefault(leg, line)
        return [self._lines[leg] for leg in legs]

    def zones_entered(self, network: Network, path: Sequence[int]) -> frozenset[int]:
        if not self._shapes:
            return frozenset()
        shapely = require("shapely", "zones", "--zones")
        legs = _legs(network, path)
        for leg, line in zip(legs, self.lines(network, path), strict=True):
            if leg not in self._entered:
                moves = (line != line[0]).any()
                drawn = shapely.LineString(line) if moves else shapely.Point(line[0])
                touched = np.flatnonzero(shapely.intersects(self._shapes, drawn))
                self._entered[leg] = frozenset(touched.tolist())
        return frozenset().union(*(self._entered[leg] for leg in legs))


class FreeStart(KnownLines):
    """Other streets, with one depot that is wherever its routes' first stop is."""

    def __init__(self, streets: KnownLines, depot: int) -> None:
        super().__init__(())
        self._streets, self._depot = streets, depot

    def fetch(self, network: Network, path: Sequence[int]) -> list[Floats]:
        return self._streets.lines(network, self._driven(path))

    def cautions(self, network: Network, path: Sequence[int]) -> Iterable[tuple[str, bool]]:
        return self._streets.cautions(network, self._driven(path))

    def zones_entered(self, network: Network, path: Sequence[int]) -> frozenset[int]:
        return self._streets.zones_entered(network, self._driven(path))

    def _driven(self, path: Sequence[int]) -> Sequence[int]:
        return [path[1], *path[1:]] if path[0] == self._depot and len(path) > 1 else path


def _legs(network: Network, path: Sequence[int]) -> list[Leg]:
    return [(roads_key(network), int(a), int(b)) for a, b in pairwise(path)]


def route_lines(problem: Problem, route: Route) -> list[Floats] | None:
    """The points of each leg of `route.path`, as longitude and latitude.

    None where they are not known: the problem has no streets, or its server gives no lines.
    """
    if problem.streets is None:
        return None
    try:
        return [line for run in runs(problem, route) for line in problem.streets.lines(*run)]
    except InputError:
        return None


def report_roads(plan: Plan, notices: Notices) -> None:
    """What the routes' real lines show, and the plan's figures do not."""
    for text in zone_notices(plan):
        notices.add(text, text.partition(" drives through ")[2])  # one kind for each zone
    for text in caution_notices(plan):
        notices.add(text, f"caution{_ADVICE * text.endswith(_ADVICE)}")


def caution_notices(plan: Plan) -> list[str]:
    problem, streets = plan.problem, plan.problem.streets
    if not isinstance(streets, KnownLines):
        return []
    passing: dict[tuple[str, bool], dict[str, None]] = {}
    for route in plan.routes:
        unsized = not (route.type.profile_stated or route.type.states_size)
        for text, for_a_van in chain(*starmap(streets.cautions, runs(problem, route))):
            if unsized or not for_a_van:
                passing.setdefault((text, for_a_van), {})[route.vehicle] = None
    return [
        f"the route of {', '.join(vehicles)} passes {text}{_ADVICE * for_a_van}"
        for (text, for_a_van), vehicles in passing.items()
    ]


def zone_notices(plan: Plan) -> list[str]:
    """Where the stops decide the zones, the routes whose real lines say otherwise."""
    problem = plan.problem
    if problem.streets is None or problem.zones_by_line or not problem.zones:
        return []
    notices = []
    unchecked: dict[str, list[str]] = {}
    for route in plan.routes:
        if route.type.exempt:
            continue
        try:
            entered = set(chain(*starmap(problem.streets.zones_entered, runs(problem, route))))
        except InputError as error:
            unchecked.setdefault(str(error), []).append(route.vehicle)
            continue
        for zone in (problem.zones[position] for position in sorted(entered)):
            unpaid = zone.charge and not zone.inside[list(route.nodes)].any()
            if zone.ban or unpaid:
                terms = (
                    "bans it" if zone.ban else f"charges {zone.charge:g} that is not in the cost"
                )
                notices.append(
                    f"vehicle {route.vehicle} drives through zone {zone.name}, which {terms}. "
                    "The roads of --osrm cannot be closed; those of --roads can."
                )
    for cause, vehicles in unchecked.items():
        notices.append(f"the routes of {listed(vehicles)} were not checked for zones: {cause}")
    return notices


def runs(problem: Problem, route: Route) -> list[tuple[Network, Sequence[int]]]:
    networks = problem.networks_for(route.type)
    return [(networks[at], path) for at, path in route.runs]
