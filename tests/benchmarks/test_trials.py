"""Who runs when, and which pairs count."""

from itertools import permutations
from pathlib import Path

import pytest
from evidence import report
from evidence.days.day import Day, Source
from evidence.sequential import Design
from evidence.trials import Comparison, Trial
from evidence.workers import Side

BASELINE, DEARER, EQUAL, NOISY = SIDES = [Side(name, Path()) for name in "abcd"]


def trial(sources=1, baseline=BASELINE):
    days = [Source("day", lambda _: Day(), 1)] * sources
    return Trial("day", days, baseline, list(map(Comparison, SIDES[1:])), Design((6, 12)))


def records(number, **more):
    costs = {BASELINE: 100, DEARER: 102, EQUAL: 100, NOISY: 100 + 5 * (-1) ** number}
    run = {"priority": 0, "left": 0, "steps": 1000, "refining_seconds": 1} | more
    return {side: run | {"cost": cost} for side, cost in costs.items()}


@pytest.mark.parametrize("sources", [1, 2, 3])
def test_on_each_source_each_side_precedes_any_other_half_the_time(sources):
    orders = [trial(sources).order(number) for number in range(0, 8 * sources, sources)]
    for one, other in permutations(SIDES, 2):
        assert sum(order.index(one) < order.index(other) for order in orders) == 4


def test_a_look_waits_for_its_own_days_and_ignores_later_ones():
    days = trial()
    for number in (0, 1, 2, 3, 5, 6):
        assert not days.add(number, records(number))
    assert [each.finding.pairs for each in days.add(4, records(4))] == [6, 6, 6]


def test_a_decided_side_is_run_no_more_and_the_baseline_goes_on():
    days = trial()
    for number in range(6):
        days.add(number, records(number))
    assert [side for side in SIDES if days.needs(side)] == [BASELINE, NOISY]
    for number in range(6, 12):
        days.add(number, records(number))
    assert not days.needs(BASELINE)
    rows = [report.cells(days, each) for each in days.comparisons]
    assert [(row["Pairs"], row["Verdict"]) for row in rows] == [
        ("6", "worse"),
        ("6", "no effect"),
        ("12", "undecided"),
    ]
    assert rows[0]["Cost"] == "+2.00% (+2.00 to +2.00)"


def test_a_failed_run_ends_only_its_own_comparison():
    days = trial()
    [failed] = days.add(0, records(0) | {DEARER: {"error": "it broke"}})
    assert report.cells(days, failed)["Verdict"] == "failed"
    assert [each.side for each in days.open()] == [EQUAL, NOISY]


def test_the_counts_of_a_move_are_summed_over_the_days():
    days, move = trial(baseline=None), {"name": "reversal", "tried": 500, "kept": 0, "gains": 2}
    for number in range(6):
        days.add(number, records(number, moves=[move]))
    assert "| day | reversal | 3,000 | 0 | 12 | 4.00 |" in list(report.moves([days]))[1]
