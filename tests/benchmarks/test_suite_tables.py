"""What benchmarks/run.py makes of its runs."""

from pathlib import Path

from harness import Harness, Outcome, Run, Tools
from tables import by_instance


def test_the_best_known_cost_is_the_last_column(tmp_path):
    (tmp_path / "best.txt").write_text("large 1200\nbreaks-250 3 315.5\n\n")
    harness = Harness(tmp_path, Tools([], [], [], []), 1, tmp_path)
    names = "large.vrp", "breaks-250.csv", "unlisted.csv"
    assert [harness.best_known(tmp_path / name, "round") for name in names] == [1200, 315.5, None]


def test_the_median_is_of_each_instances_mean_over_its_seeds():
    verdict = {"faults": [], "undelivered": 0}
    gaps = [("a", 0), ("a", 0), ("b", 0), ("b", 2), ("c", 20), ("c", 20)]
    outcomes = [Outcome(Run("hfcvrp", Path(name), 1), verdict, gap, 1, 1, {}) for name, gap in gaps]
    assert by_instance([outcomes]).endswith("| **Mean** | **7.00%** |\n| **Median** | **1.00%** |")
