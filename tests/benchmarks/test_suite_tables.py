"""What benchmarks/run.py makes of its runs."""

import subprocess
import sys
from pathlib import Path

import pytest
from harness import Harness, Outcome, Run, Tools, measured
from tables import by_instance, margin, with_margin


def test_the_best_known_cost_is_the_last_column(tmp_path):
    (tmp_path / "best.txt").write_text("large 1200\nbreaks-250 3 315.5\n\n")
    harness = Harness(tmp_path, Tools([], [], [], []), 1, tmp_path)
    names = "large.vrp", "breaks-250.csv", "unlisted.csv"
    assert [harness.best_known(tmp_path / name, "round") for name in names] == [1200, 315.5, None]


def test_the_median_is_of_each_instances_mean_over_its_seeds():
    verdict = {"faults": [], "undelivered": 0}
    gaps = [("a", 0), ("a", 0), ("b", 0), ("b", 2), ("c", 20), ("c", 20)]
    outcomes = [Outcome(Run("hfcvrp", Path(name), 1), verdict, gap, 1, 1, {}) for name, gap in gaps]
    last_rows = "| **Mean** | **7.00% ±4.24** |\n| **Median** | **1.00%** |"
    assert by_instance([outcomes]).endswith(last_rows)


def test_the_interval_of_one_instance_is_students():
    assert margin([[1, 2, 3]]) == pytest.approx(4.303 / 3**0.5, rel=1e-3)


def test_only_the_spread_between_seeds_widens_the_interval():
    assert margin([[1, 2, 3], [51, 52, 53]]) == pytest.approx(2.776 / 6**0.5, rel=1e-3)
    assert margin([[1, 1], [50, 50]]) == 0


def test_one_seed_has_no_interval():
    assert with_margin([[1], [2]]) == "1.50%"


def test_a_day_takes_the_matrices_that_begin_as_its_name_does(tmp_path):
    (tmp_path / "days").mkdir()
    matrices = tmp_path / "days/road-km.csv", tmp_path / "days/road-min.csv"
    for matrix in matrices:
        matrix.touch()
    harness = Harness(tmp_path, Tools([], [], [], []), 1, tmp_path)
    assert (harness.day("road-800").matrices, harness.day("trips-800").matrices) == (matrices, ())


@pytest.mark.skipif(sys.platform == "win32", reason="no wait4")
def test_a_runs_peak_memory_is_its_own_however_large_the_harness(tmp_path):
    ballast = b"x" * 200 * 2**20
    command = [sys.executable, "-c", "print(len(b'x' * 50 * 2**20))"]
    _, peak_mb = measured(command, tmp_path / "printed", None)
    assert 50 < peak_mb < len(ballast) / 2**20
    assert int((tmp_path / "printed").read_text()) == 50 * 2**20


@pytest.mark.skipif(sys.platform == "win32", reason="no wait4")
def test_a_run_that_fails_gives_no_figures(tmp_path):
    with pytest.raises(subprocess.CalledProcessError, match="status 3"):
        measured([sys.executable, "-c", "raise SystemExit(3)"], tmp_path / "printed", None)
