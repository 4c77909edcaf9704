"""OSRM is found or asked for. Its processes listen on loopback only, and outlive nothing."""

import gc
import shlex
import sys
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
import town

from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.roads import programs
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


@pytest.fixture
def error_on(monkeypatch, tmp_path):
    """What --roads says on a system where OSRM is not installed, and no pip is on the PATH."""
    monkeypatch.setattr(programs, "find_spec", lambda _: None)
    monkeypatch.setattr(programs, "UNPACKED", tmp_path / "my env/osrm")
    monkeypatch.setattr(programs, "UNPACKED_FOR_USER", tmp_path / "user/osrm")
    monkeypatch.setattr(programs, "shutil", SimpleNamespace(which=lambda _: None))

    def error_on(
        system="linux",
        machine="x86_64",
        release="",
        libc=("glibc", "2.28"),
        python="/my env/python",
    ):
        about = SimpleNamespace(
            machine=lambda: machine, release=lambda: release, libc_ver=lambda: libc
        )
        monkeypatch.setattr(programs, "platform", about)
        monkeypatch.setattr(programs, "sys", SimpleNamespace(platform=system, executable=python))
        with pytest.raises(InputError) as error:
            programs.installation()
        return str(error.value)

    return error_on


def unpack(folder, release):
    (folder / f"osrm_bindings-{release}.dist-info").mkdir(parents=True)
    (folder / "osrm/bin").mkdir(parents=True, exist_ok=True)
    (folder / "osrm/bin/osrm-routed").touch()


def test_the_command_names_one_wheel_and_the_folder_where_it_is_looked_for(error_on):
    words = shlex.split(error_on("darwin", "x86_64", "24.6.0").partition("run: ")[2])
    assert words[:4] == ["/my env/python", "-m", "pip", "install"]
    assert words[words.index("--target") + 1] == str(programs.UNPACKED)
    assert words[words.index("--platform") + 1] == "macosx_15_0_x86_64"
    assert {"--only-binary=:all:", "osrm-bindings==26.9.0"} <= set(words)


@pytest.mark.parametrize(
    ("python", "program"), [(r"C:\env\python.exe",) * 2, (r"C:\my env\python.exe", "py")]
)
def test_the_command_for_windows_suits_both_of_its_shells(error_on, python, program):
    error = error_on("win32", "AMD64", python=python)
    assert f'run: {program} -m pip install --upgrade --target "{programs.UNPACKED}" ' in error
    assert error.endswith("osrm-bindings==26.10.0.post1.dev0")


def test_the_users_folder_serves_where_pythons_cannot_be_written(error_on):
    programs.UNPACKED.parent.touch()
    assert str(programs.UNPACKED_FOR_USER) in error_on()
    unpack(programs.UNPACKED_FOR_USER, "26.10.0")
    assert programs.installation().folder == programs.UNPACKED_FOR_USER / "osrm"


@pytest.mark.parametrize(
    "system",
    [
        ("darwin", "arm64", "23.6.0"),
        ("win32", "ARM64"),
        ("linux", "ppc64le"),
        ("linux", "x86_64", "", ("glibc", "2.17")),
        ("linux", "x86_64", "", ("musl", "1.2")),
    ],
)
def test_a_system_with_no_wheel_is_told_so_and_given_no_command(error_on, system):
    error = error_on(*system)
    assert "no wheel for this system" in error
    assert "pip" not in error


def test_an_old_release_is_refused_until_a_new_one_is_unpacked_over_it(error_on):
    unpack(programs.UNPACKED, "0.3.0")
    assert "is too old. To install them, run: " in error_on()
    unpack(programs.UNPACKED, "26.10.0.post1.dev0")
    assert programs.installation().folder == programs.UNPACKED / "osrm"
