import random
import subprocess
import sys
import tempfile
from itertools import combinations
from math import inf
from types import SimpleNamespace

import pulp
import pytest

from hfcvrp.stages.clustering import cbc
from hfcvrp.stages.clustering.matching import match

pytestmark = pytest.mark.filterwarnings("error")


def forever():
    return inf


def pick_two(least=2):
    model = pulp.LpProblem("pick", pulp.LpMinimize)
    a, b, c = (cbc.binary(model, name) for name in ("a", "b", "c"))
    model += 3 * a + 5 * b + 4 * c
    model += a + b + c >= least
    return model


def hard_split():
    """A market-split problem, which branch and bound cannot finish."""
    rng, model = random.Random(1), pulp.LpProblem("split", pulp.LpMinimize)
    chosen = [cbc.binary(model, f"x{i}") for i in range(60)]
    model += pulp.lpSum(chosen)
    for _ in range(7):
        weights = [rng.randrange(100) for _ in chosen]
        total = pulp.lpSum(w * x for w, x in zip(weights, chosen, strict=True))
        model += total == sum(weights) // 2
    return model


@pytest.fixture
def started(monkeypatch, tmp_path):
    """The CBC processes started; temporary files go to tmp_path."""
    processes, popen = [], subprocess.Popen

    def recording(*args, **options):
        process = popen(*args, **options)
        if "model.mps" in process.args:
            processes.append(process)
        return process

    monkeypatch.setattr(subprocess, "Popen", recording)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return processes


def test_the_optimum_comes_back_by_name():
    assert cbc.solve(pick_two(), forever) == {"a": 1, "c": 1}


def test_an_infeasible_model_has_no_answer():
    assert cbc.solve(pick_two(least=4), forever) is None


def test_a_relaxation_is_never_taken_for_an_answer():
    assert cbc.solve(hard_split(), forever, max_nodes=1) is None


def test_no_process_starts_without_time(started):
    assert cbc.solve(pick_two(), lambda: 0.0) is None
    assert not started


def test_running_out_of_time_leaves_no_process_and_no_file(started, tmp_path):
    assert cbc.solve(hard_split(), lambda: 0.0 if started else inf) is None
    assert started[0].returncode is not None
    assert not list(tmp_path.iterdir())


def test_an_exception_leaves_no_process_and_no_file(started, tmp_path):
    def seconds_left():
        if started:
            raise KeyboardInterrupt
        return inf

    with pytest.raises(KeyboardInterrupt):
        cbc.solve(hard_split(), seconds_left)
    assert started[0].returncode is not None
    assert not list(tmp_path.iterdir())


def test_cbc_ended_by_a_signal_gives_no_answer(started):
    def seconds_left():
        if started:
            started[0].terminate()
        return inf

    assert cbc.solve(hard_split(), seconds_left) is None


@pytest.fixture(
    params=[b"\xcf\xfa\xed\xfe for another processor", b"#!/bin/sh\nexit 127\n"],
    ids=["foreign", "unloadable"],
)
def unusable(request, tmp_path):
    if sys.platform == "win32" and request.param.startswith(b"#!"):
        pytest.skip("Windows runs no shell script")
    program = tmp_path / "cbc.exe"
    program.write_bytes(request.param)
    program.chmod(0o755)
    return str(program)


def test_a_cbc_that_cannot_start_gives_way_to_the_next(monkeypatch, unusable):
    monkeypatch.setitem(sys.modules, "cbcbox", SimpleNamespace(cbc_bin_path=lambda: unusable))
    assert cbc.executables()[0] == unusable
    assert cbc.solve(pick_two(), forever) == {"a": 1, "c": 1}


@pytest.mark.parametrize("count", [0, 1])
def test_where_no_cbc_runs_nothing_is_matched_and_a_warning_says_so(monkeypatch, unusable, count):
    monkeypatch.setattr(cbc, "executables", lambda: [unusable] * count)
    with pytest.warns(UserWarning, match="no CBC runs.*`cbc` is on the PATH"):
        assert match([{(0, 1): 1}], forever) == [[]]


def test_more_pairs_beat_a_lighter_matching():
    assert match([{(0, 1): 9, (1, 2): 0, (2, 3): 9}, {}], forever) == [[(0, 1), (2, 3)], []]


def best_by_brute_force(weights):
    """The most pairs, negated, and their least weight."""
    best = (0, 0)
    for (a, b), weight in weights.items():
        later = {p: w for p, w in weights.items() if p > (a, b) and a not in p and b not in p}
        pairs, total = best_by_brute_force(later)
        best = min(best, (pairs - 1, total + weight))
    return best


def test_matching_equals_brute_force():
    rng = random.Random(5)
    graphs = [
        {p: rng.randrange(50) for p in combinations(range(size), 2) if rng.random() < density}
        for size in range(2, 9)
        for density in (0.3, 0.6, 1)
    ]
    for weights, pairs in zip(graphs, match(graphs, forever), strict=True):
        assert len({node for pair in pairs for node in pair}) == 2 * len(pairs)
        assert (-len(pairs), sum(weights[p] for p in pairs)) == best_by_brute_force(weights)
