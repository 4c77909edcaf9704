"""The places on a map that a vehicle is routed through only with a warning."""

import json
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hfcvrp.model.geometry import Floats
from hfcvrp.model.profiles import SIZES
from hfcvrp.roads.cache import cached
from hfcvrp.roads.permits import DIRECTIONS, Permits
from hfcvrp.roads.tags.passage import Passage, Tags, Vehicle, limits, limits_at, through

_VERSION = 1  # of what is cached here
_VAN = Vehicle("van", SIZES["van"])
_DRIVEN_METRES = 0.5  # a leg that starts at a junction may list a stretch that it does not drive

Pair = tuple[int, int]  # the nodes of a stretch as it is driven; a node alone is there twice


class Caution(NamedTuple):
    text: str  # what follows "passes"
    for_a_van: bool  # it is of concern only if the vehicle may be larger than a car


class Cautions:
    """Of one vehicle."""

    def __init__(self, permits: Permits) -> None:
        key = (_VERSION, permits.folder.name)
        folder = cached("cautions", key, partial(_list, permits), permits.ways.notice)
        self._at: dict[Pair, list[Caution]] = {}
        for tail, head, *caution in json.loads((folder / "cautions.json").read_text("utf-8")):
            self._at.setdefault((tail, head), []).append(Caution(*caution))

    def __bool__(self) -> bool:
        return bool(self._at)

    def along(self, leg: list[tuple[int, int, float]]) -> Iterator[Caution]:
        """`leg` is as `Client.stretches` gives it."""
        driven = [at for at, (_, _, metres) in enumerate(leg) if metres > _DRIVEN_METRES]
        for at in range(driven[0], driven[-1] + 1) if driven else ():
            tail, head, _ = leg[at]
            yield from self._at.get((tail, tail), ()) if at > driven[0] else ()
            yield from self._at.get((tail, head), ())


def _list(permits: Permits, folder: Path) -> None:
    rows = [*_on_ways(permits), *_at_nodes(permits)]
    (folder / "cautions.json").write_text(json.dumps(rows), "utf-8")


def _on_ways(permits: Permits) -> Iterator[tuple[int, int, str, bool]]:
    ways, as_a_van = permits.ways, _may_be_a_van(permits)
    for turned, direction in enumerate(DIRECTIONS):
        found = [
            _cautions(tags, passage, limits(tags, _VAN, direction) if as_a_van else ())
            for tags, passage in zip(ways.kinds, permits.passages[:, turned].tolist(), strict=True)
        ]
        stretches, names = ways.having(list(map(bool, found))), ways.names
        places: dict[int, str] = {}
        for pair, ends, way in zip(
            stretches.nodes.tolist(), stretches.ends, stretches.way, strict=True
        ):
            place = places.setdefault(way, _place(names[ways.naming[way]], ends.mean(axis=0)))
            tail, head = pair[::-1] if turned else pair
            for text, for_a_van in found[ways.kind[way]]:
                yield tail, head, f"{place}, {text}", for_a_van


def _at_nodes(permits: Permits) -> Iterator[tuple[int, int, str, bool]]:
    ways, as_a_van = permits.ways, _may_be_a_van(permits)
    found = {}
    for node, tags in ways.points:
        passage = through(tags, permits.vehicle) or Passage.OPEN
        if cautions := _cautions(tags, passage, limits_at(tags, _VAN) if as_a_van else ()):
            found[node] = cautions
    roads, names = ways.roads, ways.names
    for stretch, end in np.argwhere(np.isin(roads.nodes, list(found))).tolist():
        node = int(roads.nodes[stretch, end])
        place = _place(names[ways.naming[roads.way[stretch]]], roads.ends[stretch, end])
        for text, for_a_van in found.pop(node, ()):
            yield node, node, f"{place}, {text}", for_a_van


def _may_be_a_van(permits: Permits) -> bool:
    return permits.vehicle == Vehicle("car", SIZES["car"])


def _cautions(
    tags: Tags, passage: int, of_a_van: Iterable[tuple[Passage, str, float]]
) -> list[Caution]:
    if passage == Passage.CLOSED:
        return []
    found = [
        Caution(f"whose {measure} limit is {_amount(measure, most)}", for_a_van=True)
        for meaning, measure, most in of_a_van
        if meaning >= Passage.TIMED
    ]
    if passage == Passage.TIMED:
        hours = "; ".join(f"{key}={tags[key]}" for key in tags if key.endswith(":conditional"))
        found.append(Caution(f"which is closed at some hours ({hours})", for_a_van=False))
    return found


def _amount(measure: str, most: float) -> str:
    return f"{most / 1000:.3g} t" if measure == "weight" else f"{most:.3g} m"


def _place(names: list[str], point: Floats) -> str:
    return f"{names[0] if names else 'a road'} at {point[1]:.5f},{point[0]:.5f}"
