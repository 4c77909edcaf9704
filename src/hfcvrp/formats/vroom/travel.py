"""Puts a request's nodes on roads: its own matrices, OSRM servers, a map, or straight lines."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from hfcvrp.formats.vroom.document import Matrix
from hfcvrp.formats.vroom.nodes import Nodes
from hfcvrp.formats.vroom.request import Request
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem
from hfcvrp.model.profiles import SIZES

if TYPE_CHECKING:
    from hfcvrp.roads.client import Client

MAX_SNAP_METRES = 35_000  # as far as VROOM lets OSRM look for a road
STRAIGHT_KMH = 30.0
_ON_A_MAP = {"bike": "bicycle"}  # vroom-express's name for that profile


class RoutingError(InputError):
    """The roads were asked for, and could not be had."""


@dataclass(frozen=True, kw_only=True)
class Router:
    """Where to find what the request's matrices leave out. The first that is given counts."""

    extract: Path | None = None
    servers: Mapping[str, str] | None = None  # the address for each profile
    detour: float = 1.0  # on straight lines
    lines: bool = False  # whether the routes' lines will be asked for


def name_of(text: str) -> str:
    """A profile or type for the model, which would strip spaces that tell two apart."""
    return text if text == text.strip() and text.isprintable() else ascii(text)


def routed_profiles(request: Request, router: Router) -> dict[str, str]:
    """The profiles that need the router, and for each the reason."""
    causes = dict.fromkeys(request.profiles, "-g needs the roads") if router.lines else {}
    for vehicle in reversed(request.vehicles):
        profile, given = vehicle.profile, request.given(vehicle.profile)
        if given.durations is None:
            causes[profile] = f"matrices has no durations for {vehicle.key}.profile {profile}"
        elif given.distances is None and (vehicle.costs.per_km or vehicle.uses_energy):
            key = "costs.per_km" if vehicle.costs.per_km else "range_km or battery_kwh"
            causes[profile] = f"matrices has no distances for {vehicle.key}.{key}"
        elif given.distances is None and router.extract:
            causes.setdefault(profile, "--roads needs the positions")
    return {profile: causes[profile] for profile in request.profiles if profile in causes}


def profile_names(request: Request, router: Router) -> dict[str, str]:
    """What the problem calls each profile."""
    names = {profile: name_of(profile) for profile in request.profiles}
    for profile in routed_profiles(request, router) if router.extract else ():
        if (alias := _ON_A_MAP.get(profile)) and alias not in names:
            names[profile] = alias
        elif profile not in SIZES:
            known = listed([*SIZES, *_ON_A_MAP])
            raise InputError(f"--roads has no profile {quoted(profile)}, but only {known}")
    return names


def check_positions(request: Request, nodes: Nodes, router: Router) -> None:
    for cause in list(routed_profiles(request, router).values())[:1]:
        for place in nodes.places:
            if place.position is None:
                raise InputError(f"{place.key} is missing, and {cause}")
            if abs(place.position[0]) > 180 or abs(place.position[1]) > 90:
                raise RoutingError(
                    f"{place.key} is {list(place.position)}, which is no [longitude, latitude]"
                )


def on_roads(
    problem: Problem, request: Request, nodes: Nodes, router: Router, feedback: Feedback
) -> Problem:
    """A profile with no distances has legs of length 0, and its times only tell what is near."""
    names, routed = profile_names(request, router), routed_profiles(request, router)
    own = {names[profile]: _given(request, profile, names[profile], nodes) for profile in names}
    given = [own[names[profile]] for profile in names if profile not in routed]
    if router.extract and routed:
        from hfcvrp.roads.extract import with_roads

        problem = with_roads(problem.replace(networks=given), router.extract, feedback)
        found = list(problem.networks)
    elif router.servers is not None and routed:
        from hfcvrp.roads.osrm import ServerLines

        clients = {names[profile]: _client(router.servers, profile) for profile in routed}
        found = given + [_served(problem, nodes, *each, own, feedback) for each in clients.items()]
        problem = problem.replace(streets=ServerLines(problem, clients))
    else:
        straight = [names[profile] for profile in routed]
        found = given + _straight(problem, straight, router.detour, feedback)
        if router.extract:
            feedback.notice("every profile has its matrices, so --roads is not used")
    networks = [_completed(each, own[each.profile], nodes.anywhere) for each in found]
    _report_idle_limits(request, routed, feedback)
    streets = problem.streets
    if streets is not None and nodes.anywhere is not None:
        from hfcvrp.roads.lines import FreeStart, KnownLines

        assert isinstance(streets, KnownLines)
        streets = FreeStart(streets, nodes.anywhere)
    first, none = networks[0], np.zeros((len(nodes), len(nodes)))
    return problem.replace(
        distances=first.times if first.distances is None else first.distances,
        times=first.times,
        networks=[replace(n, distances=none) if n.distances is None else n for n in networks],
        streets=streets,
    )


def _given(request: Request, profile: str, name: str, nodes: Nodes) -> Network:
    rows = np.array([place.row or 0 for place in nodes.places])

    def between_nodes(matrix: Matrix | None, unit: float) -> Floats | None:
        return None if matrix is None else matrix[np.ix_(rows, rows)] / unit

    given = request.given(profile)
    return Network(
        profile=name,
        distances=between_nodes(given.distances, 1000.0),
        times=between_nodes(given.durations, 60.0),
        costs=between_nodes(given.costs, 1.0),
    )


def _completed(found: Network, own: Network, anywhere: int | None) -> Network:
    """The request's matrices count before the router's, but a road that a zone closes stays so."""
    if own.distances is not None and found.distances is not own.distances:
        assert found.distances is not None
        closed = np.isinf(found.distances) & bool(found.closed)
        found = replace(found, distances=np.where(closed, inf, own.distances), ferried=None)
    network = replace(found, times=found.times if own.times is None else own.times, costs=own.costs)
    for matrix in (network.distances, network.times, network.costs, network.ferried):
        if matrix is not None and anywhere is not None:
            matrix[anywhere] = matrix[:, anywhere] = 0.0
    return network


def _client(servers: Mapping[str, str], profile: str) -> "Client":
    from hfcvrp.roads.client import Client

    if profile not in servers:
        raise InputError(
            f"the profile {quoted(profile)} has no server. Give it one with -a {profile}:HOST "
            f"and -p {profile}:PORT, or give its matrices."
        )
    return Client(servers[profile])


def _served(
    problem: Problem,
    nodes: Nodes,
    profile: str,
    client: "Client",
    own: Mapping[str, Network],
    feedback: Feedback,
) -> Network:
    """In whole metres and seconds, as VROOM has them."""
    from hfcvrp.roads.osrm import far_from_roads, positions_of, server_table

    if own[profile].distances is not None:  # the server gives only the lines
        return own[profile]
    progress = partial(feedback.progress, "road distances")
    try:
        table = server_table(client, positions_of(problem, "OSRM"), progress)
    except InputError as error:
        raise RoutingError(str(error)) from None

    def failure(cause: str, node: int) -> InputError:
        place = nodes.places[node]
        return client.error(f"{cause} {place.key} {list(place.position or ())}", RoutingError)

    if table.moved.max() > MAX_SNAP_METRES:
        raise failure(f"no road within {MAX_SNAP_METRES // 1000} km of", int(table.moved.argmax()))
    if (unfound := np.isinf(table.seconds)).any():
        leaving, coming = unfound.sum(axis=1), unfound.sum(axis=0)
        way, counts = ("from", leaving) if leaving.max() >= coming.max() else ("to", coming)
        raise failure(f"no route {way}", int(counts.argmax()))
    if names := far_from_roads(nodes.ids, table.moved):
        feedback.notice(f"OSRM snapped these stops to a road far from their position: {names}")
    km, minutes = np.floor(table.metres + 0.5) / 1000, np.floor(table.seconds + 0.5) / 60
    return Network(profile=profile, distances=km, times=minutes)


def _straight(
    problem: Problem, profiles: list[str], detour: float, feedback: Feedback
) -> list[Network]:
    if not profiles:
        return []
    feedback.notice(
        f"what the request's matrices leave out is taken from straight lines times {detour:g} "
        f"(--detour), at {STRAIGHT_KMH:g} km/h. For real roads, use --roads or --osrm."
    )
    every, bent = np.arange(problem.size), problem.replace(detour=detour)
    km = np.array([bent.distance(node, every) for node in range(problem.size)])
    minutes = km * (60 / STRAIGHT_KMH)
    return [Network(profile=profile, distances=km, times=minutes) for profile in profiles]


def _report_idle_limits(request: Request, routed: Mapping[str, str], feedback: Feedback) -> None:
    for vehicle in request.vehicles:
        known = vehicle.profile in routed or request.given(vehicle.profile).distances is not None
        if vehicle.max_distance < inf and not known:
            feedback.may_be_lost(
                f"{vehicle.key}.max_distance has no effect, since matrices has no distances"
            )
