import signal
import subprocess
import sys

import psutil
import pytest

import hfcvrp
from hfcvrp.model.system import WINDOWS
from hfcvrp.rules.scoring import score

VAN = hfcvrp.VehicleType(name="van", count=2, capacity=2)


def test_importing_the_package_imports_no_numpy():
    code = "import hfcvrp, sys; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_every_public_name_resolves_and_no_other():
    assert [getattr(hfcvrp, name).__name__ for name in hfcvrp.__all__] == hfcvrp.__all__
    assert not hasattr(hfcvrp, "optimise")


def test_a_problem_from_arrays_is_solved():
    points = [(0, 0), (3, 0), (3, 4), (1, 1)]
    problem = hfcvrp.Problem(demand=[0, 1, 1, 9], coordinates=points, fleet=[VAN])
    plan = hfcvrp.solve(problem, iterations=100)
    assert plan.cost == 12
    assert [sorted(route.stops) for route in plan.routes] == [["1", "2"]]
    assert [(left.stop, left.reason) for left in plan.undelivered] == [("3", "too_heavy")]


def test_read_takes_the_command_lines_options_and_warns_of_notices(cli, day):
    stops = cli.write("stops.csv", "lat,lon\n51.51,-0.1\n")
    with pytest.warns(UserWarning, match=r"1\.3"):
        problem = hfcvrp.read(stops, fleet=str(cli.folder / "fleet.csv"), depot=(51.5, -0.1))
    assert problem.vehicles.counts == [0, 3]
    with pytest.raises(hfcvrp.InputError, match=r"absent\.vrp"):
        hfcvrp.read(cli.folder / "absent.vrp")


def test_a_start_is_matched_by_ids_when_the_nodes_are_renumbered(vrp):
    problem = hfcvrp.read(vrp("a.vrp", stops=60))
    good = hfcvrp.solve(problem, iterations=2000, threads=1)
    order = [0, *range(60, 0, -1)]
    ids = [problem.ids[node] for node in order]
    turned = problem.replace(coordinates=problem.coordinates[order], ids=ids)
    assert hfcvrp.solve(turned, iterations=1, start=good).cost <= good.cost


def test_a_start_keeps_its_reloads(monkeypatch):
    van = hfcvrp.VehicleType(name="van", count=1, capacity=1, max_trips=3)
    points = [(0, 0), (1, 0), (2, 0), (3, 0)]
    before = hfcvrp.Problem(demand=[0, 1, 1, 1], coordinates=points, ids=[*"Dabc"], fleet=[van])
    after = hfcvrp.Problem(demand=[0, 1, 1], coordinates=points[:3], ids=[*"Dca"], fleet=[van])
    monkeypatch.setattr(
        "hfcvrp.dispatch.searches.run", lambda problem, _, start, **__: score(problem, start)
    )
    plan = hfcvrp.solve(after, start=score(before, {0: [1, 0, 2, 0, 3]}))
    assert [trip.stops for trip in plan.routes[0].trips] == [("a",), ("c",)]


@pytest.mark.skipif(WINDOWS, reason="Windows has no fork")
def test_a_forked_child_solves_after_its_parent_has(cli, vrp):
    code = """
        import multiprocessing, sys, hfcvrp
        def cost(_):
            return hfcvrp.solve(hfcvrp.read(sys.argv[1]), iterations=200, threads=2).cost
        parents = cost(0)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.map(cost, [0]) == [parents]
    """
    cli.finish(cli.script(code, vrp("a.vrp", stops=100)))


@pytest.mark.skipif(WINDOWS, reason="Ctrl-C cannot be aimed at one process")
def test_ctrl_c_raises_keyboard_interrupt(vrp, searching):
    code = "import hfcvrp, sys; hfcvrp.solve(hfcvrp.read(sys.argv[1]), time_limit=1000)"
    with subprocess.Popen(
        [sys.executable, "-c", code, vrp("a.vrp", stops=300)],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's & ignores it
    ) as process:
        try:
            searching(lambda: [psutil.Process(process.pid)])
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert "in solve" in errors
    assert errors.endswith("KeyboardInterrupt\n")
