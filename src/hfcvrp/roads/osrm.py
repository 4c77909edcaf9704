"""--osrm: road distances, times and lines from a server that someone else runs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MATRIX_NODES
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Problem
from hfcvrp.model.profiles import DEFAULT_PROFILE
from hfcvrp.roads.client import Client, NoRoadError, Table, TooBigError
from hfcvrp.roads.lines import KnownLines

TABLE_SIZE = 100  # osrm-routed's default --max-table-size; halved while a server refuses it
FAR_SNAP_METRES = 250  # further than a driver would carry a parcel
OFF_THE_MAP_METRES = 10_000


@dataclass(frozen=True)
class Roads:
    """Row = from; `inf` = no road."""

    distances: Floats  # km
    times: Floats  # minutes


def with_server(problem: Problem, url: str, feedback: Feedback) -> Problem:
    """The problem on the server's roads. Matrices that it already has for a profile stay."""
    positions = positions_of(problem, "--osrm")
    roads = fetch_roads(url, positions, problem.ids, feedback)
    given = {network.profile for network in problem.networks if network.distances is not None}
    served = {kind.profile for kind in problem.fleet} | {n.profile for n in problem.networks}
    served = (served | {DEFAULT_PROFILE}) - given
    if others := sorted({kind.profile for kind in problem.fleet} - given - {DEFAULT_PROFILE}):
        feedback.notice(
            f"an OSRM server has one set of roads, which the profile {listed(others)} uses too. "
            "--roads gives cars and bicycles their own."
        )
    return problem.replace(
        distances=roads.distances,
        times=roads.times if problem.times is None else problem.times,
        detour=1.0,
        streets=ServerLines(problem, dict.fromkeys(served, Client(url))),
    )


def positions_of(problem: Problem, option: str) -> Floats:
    """The coordinates, if the problem is one that roads can be found for."""
    if problem.coordinates is None or not problem.geographic:
        raise InputError(f"{option} needs the columns lat and lon")
    if problem.size > MAX_MATRIX_NODES:
        raise InputError(
            f"{option} serves {MAX_MATRIX_NODES:,} stops at most, not {problem.size:,}"
        )
    return problem.coordinates


def fetch_roads(url: str, lon_lat: Floats, ids: Sequence[str], feedback: Feedback) -> Roads:
    client = Client(url)
    table = server_table(client, lon_lat, partial(feedback.progress, "road distances"))
    if table.moved.min() > OFF_THE_MAP_METRES:
        raise client.error(
            f"every stop is over {table.moved.min() / 1000:,.0f} km from its roads. "
            "Does its map cover the area, and are lat and lon the right way round?"
        )
    if names := far_from_roads(ids, table.moved):
        feedback.notice(f"OSRM snapped these stops to a road far from their position: {names}")
    return Roads(table.metres / 1000, table.seconds / 60)


def server_table(client: Client, lon_lat: Floats, progress: Callable[[int, int], None]) -> Table:
    """Between all positions, in the largest blocks that the server takes."""
    size = TABLE_SIZE
    while True:
        try:
            return full_table(client, lon_lat, size, progress)
        except TooBigError:
            size = min(size, len(lon_lat)) // 2
            if not size:
                raise


def far_from_roads(ids: Sequence[str], metres: Floats) -> str:
    """The stops that deserve a notice, the furthest first."""
    far = [node for node in np.argsort(-metres, kind="stable") if metres[node] > FAR_SNAP_METRES]
    return listed(f"{ids[node]} ({metres[node]:,.0f} m)" for node in far)


def full_table(
    client: Client, lon_lat: Floats, size: int, progress: Callable[[int, int], None]
) -> Table:
    """Between all positions, asked for in blocks of `size` by `size` distinct ones."""
    places, place_of = np.unique(lon_lat, axis=0, return_inverse=True)
    count, place_of = len(places), place_of.ravel()
    metres, seconds, moved = np.empty((count, count)), np.empty((count, count)), np.empty(count)
    blocks = [slice(start, start + size) for start in range(0, count, size)]
    progress(0, len(blocks) ** 2)
    for done, (tails, heads) in enumerate(product(blocks, blocks), 1):
        block = client.table(places[tails], places[heads], lon_lat[0])
        metres[tails, heads], seconds[tails, heads] = block.metres, block.seconds
        moved[tails] = block.moved
        progress(done, len(blocks) ** 2)
    np.fill_diagonal(metres, 0.0)
    np.fill_diagonal(seconds, 0.0)
    by_node = np.ix_(place_of, place_of)
    metres = metres[by_node]  # one at a time, to hold three matrices and not four
    return Table(metres, seconds[by_node], moved[place_of])


class ServerLines(KnownLines):
    def __init__(self, problem: Problem, clients: Mapping[str, Client]) -> None:
        super().__init__(problem.zones)
        self._positions = positions_of(problem, "--osrm")
        self._clients = clients  # by profile; one whose distances come from a matrix has none
        self._failure = ""  # a server that gives no lines is not asked for each route again

    def fetch(self, network: Network, path: Sequence[int]) -> list[Floats]:
        if network.profile not in self._clients:
            raise InputError(f"the matrix of the profile {network.profile} holds no lines")
        if self._failure:
            raise InputError(self._failure)
        try:
            return self._clients[network.profile].legs(self._positions[list(path)])
        except NoRoadError:
            raise
        except InputError as error:
            if isinstance(error, TooBigError) and len(path) > 2:
                half = len(path) // 2
                return self.fetch(network, path[: half + 1]) + self.fetch(network, path[half:])
            self._failure = str(error)
            raise
