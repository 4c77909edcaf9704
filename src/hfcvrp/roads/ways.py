"""The ways of a map as arrays, with the tags and names that decide anything."""

import json
import re
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.roads.cache import cached
from hfcvrp.roads.maps import ROAD_KEYS, UNITS_PER_DEGREE, objects
from hfcvrp.roads.tags.passage import RELEVANT, Tags

Ids = NDArray[np.int64]

_VERSION = 1  # of what is cached here
_NAME = re.compile(r"((alt|old|official|short|loc)_)?name(:(left|right|[a-z]{2,3}(-\w+)?))?")
_UNKNOWN = 2**31 - 1  # osmium's x for a node that the map lacks


@dataclass(frozen=True)
class Stretches:
    """Pairs of neighbouring nodes, in the order of their ways."""

    nodes: Ids  # (stretches, 2): OpenStreetMap's ids
    ends: Floats  # (stretches, 2, 2): longitude and latitude
    way: Ids  # a position in `Ways.ids`
    number: Ids  # its own position in `Ways.stretches`

    def where(self, chosen: Flags) -> "Stretches":
        return Stretches(*(column[chosen] for column in vars(self).values()))


class Ways:
    """Of a folder that `road_map` gave. Each part is read when it is first needed."""

    def __init__(self, road_map: Path, notice: Callable[[str], None] | None = None) -> None:
        self.map = road_map
        self.notice = notice  # of damage in the cache

    @cached_property
    def _folder(self) -> Path:
        return cached("ways", (_VERSION, self.map.name), partial(_list, self.map), self.notice)

    @cached_property
    def _ways(self) -> Ids:
        return np.asarray(np.load(self._folder / "ways.npy"))

    @cached_property
    def _texts(self) -> dict[str, Any]:
        return dict(json.loads((self._folder / "texts.json").read_text("utf-8")))

    @property
    def ids(self) -> Ids:
        return self._ways[:, 0]

    @property
    def kind(self) -> Ids:
        """For each way, the position of its tags in `kinds`."""
        return self._ways[:, 1]

    @cached_property
    def kinds(self) -> list[Tags]:
        return [dict(pairs) for pairs in self._texts["kinds"]]

    @property
    def naming(self) -> Ids:
        """For each way, the position of its names in `names`."""
        return self._ways[:, 2]

    @property
    def names(self) -> list[list[str]]:
        """Each list begins with the usual name."""
        return list(self._texts["names"])

    @property
    def points(self) -> list[tuple[int, Tags]]:
        """The nodes that have tags, by id."""
        return [(node, dict(pairs)) for node, pairs in self._texts["points"]]

    @cached_property
    def stretches(self) -> Stretches:
        nodes = np.load(self._folder / "nodes.npy")  # id, way, x, y
        known = nodes[:, 2] != _UNKNOWN
        first = np.flatnonzero((nodes[:-1, 1] == nodes[1:, 1]) & known[:-1] & known[1:])
        pairs = nodes[np.stack([first, first + 1], axis=1)]
        ends = pairs[:, :, 2:] / UNITS_PER_DEGREE
        return Stretches(pairs[:, :, 0], ends, pairs[:, 0, 1], np.arange(len(pairs)))

    def having(self, flags: ArrayLike) -> Stretches:
        """The stretches whose kind is flagged."""
        return self.stretches.where(np.asarray(flags, bool)[self.kind][self.stretches.way])

    @cached_property
    def roads(self) -> Stretches:
        """All but the water."""
        return self.having([any(key in tags for key in ROAD_KEYS) for tags in self.kinds])


def _list(road_map: Path, folder: Path) -> None:
    kinds: dict[tuple[tuple[str, str], ...], int] = {}
    names: dict[tuple[str, ...], int] = {}
    ways, nodes, points = array("q"), array("q"), []
    for item in objects(road_map):
        tags = dict(item.tags)
        kept = tuple(
            pair
            for pair in sorted(tags.items())
            if pair[0] in ROAD_KEYS or RELEVANT.fullmatch(pair[0])
        )
        if item.is_node():
            points += [(item.id, kept)] if kept else []
            continue
        keys = sorted(filter(_NAME.fullmatch, tags), key=lambda key: key != "name")
        named = tuple(name.strip() for key in keys for name in tags[key].split(";"))
        position = len(ways) // 3
        ways.extend(
            (item.id, kinds.setdefault(kept, len(kinds)), names.setdefault(named, len(names)))
        )
        for node in item.nodes:
            nodes.extend((node.ref, position, node.x, node.y))
    np.save(folder / "ways.npy", np.array(ways).reshape(-1, 3))
    np.save(folder / "nodes.npy", np.array(nodes).reshape(-1, 4))
    texts = {"kinds": list(kinds), "names": list(names), "points": points}
    (folder / "texts.json").write_text(json.dumps(texts), "utf-8")
