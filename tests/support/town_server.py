"""A real OSRM server for the town of town.py, on a free loopback port."""

import re
import shutil
from contextlib import contextmanager

from hfcvrp.roads.programs import installation


@contextmanager
def serving(town_map, folder, *limits, smallest_network=1):
    """OSRM snaps to no network below `smallest_network` segments, unless all stops are on it."""
    programs = installation()
    for file in (town_map, programs.profiles / "car.lua"):  # OSRM refuses a space in a path
        shutil.copy(file, folder)
    extract = ["--profile=car.lua", f"--small-component-size={smallest_network}", town_map.name]
    programs.run("osrm-extract", extract, folder, lambda: None)
    programs.run("osrm-contract", ["town.osrm"], folder, lambda: None)
    arguments = ["--ip=127.0.0.1", "--port=0", *limits, "town.osrm"]
    with programs.start("osrm-routed", arguments, folder) as process:
        ready = next(line for line in process.stdout if "Listening on" in line)
        yield "http://" + re.search(r"127\.0\.0\.1:\d+", ready)[0]
