"""OSRM's processes listen on loopback only, and outlive nothing."""

import gc
import sys

import numpy as np
import psutil
import pytest
import town

from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.roads.extract import with_roads

HOLDING = """
    import os, sys, time, hfcvrp
    problem = hfcvrp.read("stops.csv", vehicles=1, roads=sys.argv[1])
    if sys.argv[2] == "fork":
        if not os.fork():
            print(len(problem.streets.lines(problem.networks[0], [0, 1, 0])), flush=True)
            sys.exit()
        os.wait()
        print(len(problem.streets.lines(problem.networks[0], [0, 1])), flush=True)
    else:
        problem.streets.lines(problem.networks[0], [0, 1])
        print("ready", flush=True)
        while True:
            time.sleep(0.02)
"""


def servers(pid=None):
    children = psutil.Process(pid).children(recursive=True)
    return {child for child in children if "osrm-routed" in str(child.as_dict(["cmdline"]))}


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_server_is_shared_comes_back_if_it_dies_and_ends_with_its_problems(town_map, empty_cache):
    before = servers()
    places = np.array([town.lon_lat(0, 0), town.lon_lat(1, 0)])
    plain = Problem(demand=[0, 0], fleet=[VehicleType()], coordinates=places, geographic=True)
    days = [with_roads(plain, town_map, Feedback()) for _ in range(2)]
    (first,) = servers() - before
    assert "--ip=127.0.0.1" in first.cmdline()
    first.kill()
    first.wait()
    assert days[0].streets.lines(days[0].networks[0], [0, 1])[0][-1] == pytest.approx(places[1])
    (second,) = servers() - before
    days.clear()
    gc.collect()
    assert ended(second)


@pytest.mark.parametrize("how", ["interrupt", "kill"])
def test_no_server_outlives_the_program(cli, town_map, how):
    cli.write("stops.csv", town.stops_table(D=(0, 0), A=(1, 0)))
    process = cli.script(HOLDING, town_map, how)
    assert process.stdout.readline() == "ready\n"
    (server,) = servers(process.pid)
    cli.interrupt(process) if how == "interrupt" else process.kill()
    process.communicate()
    cli.wait_until(lambda: ended(server))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_fork_and_its_parent_both_get_lines(cli, town_map):
    cli.write("stops.csv", town.stops_table(D=(0, 0), A=(1, 0)))
    assert cli.finish(cli.script(HOLDING, town_map, "fork")).stdout.split() == ["2", "1"]
