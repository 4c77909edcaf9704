"""The stopping rule, on simulated pairs whose true difference is known."""

from collections import Counter

import numpy as np
import pytest
from evidence.sequential import Design, Result, interval, log_percent, planned_looks

DESIGN = Design(planned_looks(10, 60), tolerance=1e-6, parcel_tolerance=1e-6)
COMPARISONS = 1000
MOST_ALARMS = 64  # 5% of them, and two standard errors of this simulation


def normal_costs(rng, count):
    return [Result(0, 0, cost) for cost in 100 + rng.standard_normal(count)]


def a_van_more_at_times(rng, count):
    costs = 100 + 0.1 * rng.standard_normal(count) + 7 * (rng.random(count) < 0.15)
    return [Result(0, 0, cost) for cost in costs]


def parcels_left_at_times(rng, count):
    columns = rng.poisson(0.2, count), rng.poisson(0.3, count), 100 + rng.standard_normal(count)
    return list(map(Result, *(column.tolist() for column in columns)))


def stopped(design, pairs):
    findings = (design.judge(pairs[:look]) for look in design.looks)
    return next((f for f in findings if f.verdict != "undecided"), None) or design.judge(pairs)


def verdict(pairs, **tolerances):
    return Design((len(pairs),), **tolerances).judge(pairs).verdict


@pytest.mark.parametrize("runs", [normal_costs, a_van_more_at_times, parcels_left_at_times])
def test_equal_sides_are_told_apart_one_time_in_twenty_at_most(runs):
    rng, verdicts = np.random.default_rng(1), Counter()
    for _ in range(COMPARISONS):
        pairs = list(zip(runs(rng, 60), runs(rng, 60), strict=True))
        verdicts[stopped(DESIGN, pairs).verdict] += 1
    assert 0 < verdicts["better"] + verdicts["worse"] <= MOST_ALARMS


def test_plain_intervals_at_the_same_looks_would_cry_wolf_too_often():
    walks = np.random.default_rng(1).standard_normal((COMPARISONS, 60))
    alarms = sum(any(interval(walk[:look]).sign for look in DESIGN.looks) for walk in walks)
    assert alarms > 1.5 * MOST_ALARMS


def test_a_true_gain_is_found_early_and_its_interval_holds_it():
    rng, findings = np.random.default_rng(2), []
    for _ in range(200):
        gained = [run._replace(cost=0.99 * run.cost) for run in normal_costs(rng, 60)]
        findings.append(stopped(DESIGN, list(zip(normal_costs(rng, 60), gained, strict=True))))
    assert sum(finding.verdict == "better" for finding in findings) >= 195
    assert np.mean([finding.pairs for finding in findings]) < 25
    assert sum(abs(f.cost.mean - log_percent(100, 99)) <= f.cost.margin for f in findings) >= 185


def test_identical_results_end_at_the_first_look():
    runs = normal_costs(np.random.default_rng(3), 60)
    finding = stopped(DESIGN, list(zip(runs, runs, strict=True)))
    assert (finding.verdict, finding.pairs) == ("no effect", 10)


def test_the_same_means_that_the_whole_interval_is_within_the_tolerance():
    pairs = [(Result(0, 0, 100), Result(0, 0, cost)) for cost in [99.9, 100.1] * 5]
    assert verdict(pairs, tolerance=0.1) == "same"
    assert verdict(pairs, tolerance=0.05) == "undecided"


def test_a_parcel_outweighs_cost_and_priority_outweighs_parcels():
    assert verdict([(Result(0, 0, 100), Result(0, 1, 50))] * 10) == "worse"
    assert verdict([(Result(5, 1, 100), Result(0, 3, 150))] * 10) == "better"


def test_cost_is_paired_only_where_both_sides_leave_the_same():
    pairs = [(Result(0, 1, 100), Result(0, 1, 101))] * 8 + [(Result(0, 0, 100), Result(0, 9, 1))]
    cost = Design((9,)).judge(pairs).cost
    assert (cost.pairs, cost.mean) == (8, pytest.approx(log_percent(100, 101)))


def test_a_cheaper_side_is_not_better_while_it_may_leave_more_parcels():
    cheaper = [(Result(0, 0, 100), Result(0, 0, 90))] * 9
    assert verdict([*cheaper, (Result(0, 0, 100), Result(0, 1, 90))]) == "undecided"
    assert verdict([*cheaper, (Result(0, 1, 100), Result(0, 0, 90))]) == "better"


def test_swapping_the_sides_changes_only_the_sign():
    assert log_percent(100, 125) == -log_percent(125, 100)
    assert log_percent(0, 0) == 0


def test_looks_run_from_the_least_to_the_most_in_whole_cycles():
    assert planned_looks(10, 60) == (10, 15, 23, 35, 60)
    assert planned_looks(10, 10) == (10,)
    assert planned_looks(10, 60, cycle=12) == (12, 24, 36, 60)
