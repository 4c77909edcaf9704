"""Turns a map into the files that OSRM routes on, for one vehicle with some stretches closed."""

import hashlib
import shutil
from collections.abc import Callable
from importlib.resources import files
from itertools import count
from pathlib import Path

import numpy as np

from hfcvrp.model.profiles import plain_profile
from hfcvrp.roads.cache import cached
from hfcvrp.roads.maps import ROADS_FILE
from hfcvrp.roads.permits import LISTS, Permits
from hfcvrp.roads.programs import BASE, installation
from hfcvrp.roads.ways import Ids

_HALFWAY_TICKS = 45  # how many will come is not known, so the bar only nears its end
_ONLY_FOR_CONTRACTING = ("ebg", "enw", "cnbg", "cnbg_to_ebg", "turn_penalties_index")


def prepare(
    permits: Permits, closed: Ids, borders: Ids, progress: Callable[[int, int], None]
) -> Path:
    """The cached folder to serve. `closed` holds a pair of nodes for each closed stretch.

    `borders` are the nodes at which a closure may end. Closures with the same borders share the
    first half of the work.
    """
    osrm, road_map, notice = installation(), permits.ways.map, permits.ways.notice
    script = f'local base = require("{plain_profile(permits.vehicle.profile)}")\n'
    script += files("hfcvrp.roads").joinpath("vehicle.lua").read_text("utf-8")
    borders = borders if len(closed) else borders[:0]
    graph_key = (osrm.version, road_map.name, script, permits.digest, _digest(borders))
    ticks = count(1)

    def tick() -> None:
        done = next(ticks)
        progress(100 * done // (done + _HALFWAY_TICKS), 100)

    def extract(folder: Path) -> None:
        (folder / "profile.lua").write_text(script, "utf-8")
        for name in LISTS:
            shutil.copyfile(permits.folder / name, folder / name)
        np.savetxt(folder / "borders.txt", borders, "%d")
        source = f"../{road_map.name}/{ROADS_FILE}"  # relative: the cache's path may be any text
        # With no component small, OSRM never moves a door that we have chosen.
        arguments = ["--profile=profile.lua", "--small-component-size=1", f"--output={BASE}"]
        osrm.run("osrm-extract", [*arguments, source], folder, tick)

    def contract(folder: Path) -> None:
        progress(0, 100)
        for file in cached("graph", graph_key, extract, notice).glob(f"{BASE}.*"):
            shutil.copyfile(file, folder / file.name)  # contracting rewrites some
        arguments = [BASE]
        if len(closed):
            np.savetxt(folder / "closed.csv", np.vstack([closed, closed[:, ::-1]]), "%d,%d,0")
            arguments.append("--segment-speed-file=closed.csv")
        osrm.run("osrm-contract", arguments, folder, tick)
        for ending in _ONLY_FOR_CONTRACTING:
            (folder / f"{BASE}.{ending}").unlink(missing_ok=True)
        progress(100, 100)

    return cached("roads", (graph_key, _digest(closed)), contract, notice)


def _digest(nodes: Ids) -> str:
    return hashlib.sha256(nodes.tobytes()).hexdigest()
