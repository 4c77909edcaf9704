"""What one vehicle may do on each way and node of a map."""

import json
from functools import cached_property, partial
from math import inf
from pathlib import Path

import numpy as np

from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.roads.cache import cached, file_digest
from hfcvrp.roads.tags.passage import Passage, Vehicle, along, is_ferry, through
from hfcvrp.roads.tags.standing import handicap
from hfcvrp.roads.ways import Ids, Stretches, Ways

LISTS = ("ways.txt", "nodes.txt")  # as vehicle.lua reads them
DIRECTIONS = ("forward", "backward")
_VERSION = 1  # of what is cached here, and so of the rules in tags/


class Permits:
    """Cached, since a city has tens of thousands of kinds of way."""

    def __init__(self, ways: Ways, vehicle: Vehicle) -> None:
        self.ways, self.vehicle = ways, vehicle
        key = (_VERSION, ways.map.name, vehicle.profile, tuple(map(float, vehicle.size)))
        self.folder = cached("permits", key, partial(_judge, ways, vehicle), ways.notice)

    @cached_property
    def digest(self) -> str:
        """The same for vehicles that the map treats alike, which then share their roads."""
        return "".join(file_digest(self.folder / name) for name in LISTS)

    @cached_property
    def passages(self) -> Ids:
        """For each of `Ways.kinds` and each of `DIRECTIONS`."""
        return np.asarray(np.load(self.folder / "passages.npy"))

    @cached_property
    def usable(self) -> Flags:
        """For each of `Ways.kinds`."""
        return open_somehow(self.passages)

    @cached_property
    def handicaps(self) -> Floats:
        """For each of `Ways.kinds`."""
        return np.asarray(np.load(self.folder / "handicaps.npy"))

    @property
    def ferries(self) -> Stretches | None:
        """Those that take it, if any does."""
        kinds = json.loads((self.folder / "ferries.json").read_text())
        return self.ways.having(np.isin(range(len(self.passages)), kinds)) if kinds else None


def passages_of(ways: Ways, vehicle: Vehicle) -> Ids:
    return np.array([[along(tags, vehicle, way) for way in DIRECTIONS] for tags in ways.kinds])


def open_somehow(passages: Ids) -> Flags:
    """In some direction, at some hours."""
    return np.asarray(passages.min(axis=1) < Passage.CLOSED)


def _judge(ways: Ways, vehicle: Vehicle, folder: Path) -> None:
    kinds, passages = ways.kinds, passages_of(ways, vehicle)
    handicaps = np.array([handicap(tags, vehicle) for tags in kinds])
    usable = open_somehow(passages)
    ferries = usable & np.array(list(map(is_ferry, kinds)))
    starts = ferries | (handicaps < inf)  # on a ferry only to learn which legs take it
    terms = np.column_stack([passages, starts])[ways.kind]
    np.savetxt(folder / "ways.txt", np.column_stack([ways.ids, terms])[usable[ways.kind]], "%d")
    nodes = ((node, through(tags, vehicle)) for node, tags in ways.points)
    lines = (f"{node} {passage:d}\n" for node, passage in nodes if passage is not None)
    (folder / "nodes.txt").write_text("".join(lines))
    np.save(folder / "passages.npy", passages)
    np.save(folder / "handicaps.npy", handicaps)
    (folder / "ferries.json").write_text(json.dumps(np.flatnonzero(ferries).tolist()))
