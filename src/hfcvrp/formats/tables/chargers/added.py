"""The chargers that `--chargers` adds to a day, as nodes after all others."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count
from math import inf, nan
from typing import Any

import numpy as np

from hfcvrp.formats.options import CHARGERS_OF_MAP, ReadOptions
from hfcvrp.formats.tables.stops.heights import nearest_stated
from hfcvrp.formats.tables.stops.places.positions import Positions
from hfcvrp.formats.tables.stops.terms import AT_A_DEPOT
from hfcvrp.formats.tables.worksheet import GIVEN_POSITION
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.records.node_sets import SharedNodes


@dataclass(frozen=True, kw_only=True)
class Charger:
    id: str
    label: str = ""
    position: tuple[float, float] | None  # as in `Positions`
    kw: float
    price: float
    plugging_in: float  # minutes
    opens: float = 0.0
    closes: float = inf
    height: float = nan


def free_ids(chargers: Sequence[Charger], taken: Collection[str], feedback: Feedback) -> list[str]:
    """Their ids, with a number after each that the day or an earlier charger has."""
    used, ids = set(taken), []
    for charger in chargers:
        names = (f"{charger.id} ({copy})" if copy > 1 else charger.id for copy in count(1))
        ids.append(next(name for name in names if name not in used))
        used.add(ids[-1])
    if renamed := [name for name, c in zip(ids, chargers, strict=True) if name != c.id]:
        feedback.notice(f"--chargers: an id that is already used gets a number: {listed(renamed)}")
    return ids


def place(chargers: Sequence[Charger], positions: Positions) -> None:
    """Append their positions. A day has positions for every node or for none."""
    points = [charger.position for charger in chargers]
    if positions.coordinates is None or None in points:
        positions.coordinates, positions.geographic = None, False
    else:
        positions.coordinates = np.vstack([positions.coordinates, np.array(points)])
    if positions.matched:
        positions.matched += [GIVEN_POSITION] * len(chargers)


def extended(arguments: dict[str, Any], chargers: Sequence[Charger], size: int) -> dict[str, Any]:
    """The arguments of `Problem` for each of `size` nodes, with the chargers after those."""
    own = {
        "opens": [charger.opens for charger in chargers],
        "closes": [charger.closes for charger in chargers],
        "service": [charger.plugging_in for charger in chargers],
        "charge_kw": [charger.kw for charger in chargers],
        "price_per_kwh": [charger.price for charger in chargers],
    }

    def longer(values: Floats, name: str = "") -> Floats:
        usual = np.full((len(chargers), *values.shape[1:]), AT_A_DEPOT.get(name, 0.0))
        return np.concatenate([values, own.get(name, usual)])

    more: dict[str, Any] = {
        name: longer(values, name)
        for name, values in arguments.items()
        if isinstance(values, np.ndarray)
    }
    for name in ("demands", "pickups"):
        more[name] = {measure: longer(values) for measure, values in arguments[name].items()}
    if "skills" in arguments:
        more["skills"] = arguments["skills"] + [frozenset()] * len(chargers)
    nodes = [*arguments["chargers"], *range(size, size + len(chargers))]
    return arguments | more | {"chargers": nodes}


def with_heights(
    heights: Floats,
    chargers: Sequence[Charger],
    positions: Positions,
    options: ReadOptions,
    feedback: Feedback,
) -> Floats:
    """A map's charger has no cell for its height, and takes that of the nearest place."""
    every = np.append(heights, [charger.height for charger in chargers])
    if options.chargers == CHARGERS_OF_MAP and not np.isnan(heights).all():
        nodes = range(len(heights), len(every))
        every[len(heights) :] = every[nearest_stated(every, nodes, positions)]
        if not options.elevation:
            feedback.notice(
                "each charger of the map takes the elevation of the nearest row. "
                "For its own, give --elevation."
            )
    return every


def with_labels(
    shown: list[str] | None, chargers: Sequence[Charger], size: int
) -> list[str] | None:
    if not any(charger.label for charger in chargers):
        return shown
    own = shown or []
    return [*own, *[""] * (size - len(own)), *(charger.label for charger in chargers)]


@contextmanager
def needed_in_matrices(ids: Sequence[str], what: str, advice: str = "") -> Iterator[None]:
    """Explains the error of a matrix that lacks one of these nodes, each of which is `what`."""
    try:
        yield
    except InputError as error:
        lacking = str(error).partition("the matrix has no ")[2]
        if not any(name in lacking for name in ids):
            raise
        raise InputError(
            f"{error}\nEach {what} needs a row and a column in every matrix, under its id. "
            f"--roads and --osrm find their distances, and --save-matrix writes them.{advice}"
        ) from None


def admitted(fleet: Sequence[VehicleType], nodes: range) -> list[VehicleType]:
    """The fleet, with these nodes open to the vehicles that are kept from some stops."""
    limited = {k.allowed.common for k in fleet if isinstance(k.allowed, SharedNodes)}
    wider = {common: common.union(nodes) for common in limited}
    return [
        replace(kind, allowed=SharedNodes(wider[kind.allowed.common], kind.allowed.more))
        if isinstance(kind.allowed, SharedNodes)
        else kind
        for kind in fleet
    ]
