"""Small inputs, written into the folder where `cli` runs."""

import random

import psutil
import pytest


@pytest.fixture
def vrp(cli):
    """Writes a seeded random VRPLIB file whose vans carry five parcels."""

    def write(name, stops=12, seed=0):
        draw = random.Random(seed)
        nodes = range(1, stops + 2)
        lines = [f"DIMENSION: {stops + 1}", "EDGE_WEIGHT_TYPE: EUC_2D", "CAPACITY: 5"]
        lines += ["NODE_COORD_SECTION"]
        lines += [f"{node} {draw.randrange(1000)} {draw.randrange(1000)}" for node in nodes]
        lines += ["DEMAND_SECTION", *(f"{node} {int(node > 1)}" for node in nodes)]
        return cli.write(name, "\n".join([*lines, "DEPOT_SECTION", "1", "-1", "EOF", ""]))

    return write


@pytest.fixture
def day(cli):
    """Stops 10, 20 and 40 km from the depot, one to a van; three diesels and no EV yet."""
    cli.write("stops.csv", "id,type,x,y\nD,depot,0,0\nnear,,10,0\nmid,,0,20\nfar,,-40,0\n")
    cli.write(
        "fleet.csv",
        "name,count,capacity,fuel,range_km,cost_per_km,fixed_cost,co2_g_per_km\n"
        "ev,0,1,electric,50,1,30,0\n"
        "diesel,3,1,diesel,,2,0,200\n",
    )
    return "stops.csv", "--fleet", "fleet.csv"


@pytest.fixture
def searching(cli):
    """Waits until each of some processes has computed for longer than start-up takes."""

    def wait(processes, count=1):
        def busy():
            found = []
            for process in processes():
                try:
                    if process.cpu_times().user - start.setdefault(process.pid, 0) > 1.5:
                        found.append(process)
                except psutil.NoSuchProcess:
                    continue
            return found if len(found) >= count else None

        start = {process.pid: process.cpu_times().user for process in processes()}
        return cli.wait_until(busy)

    return wait
