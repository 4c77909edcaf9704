"""Joined segments against the timetable, for routes made of a head, a middle and a tail."""

from math import inf

import numpy as np
import pytest
from random_days import DAY_RULES, RULES
from searches import day_under, rough_plan
from trials import street, trial

from hfcvrp import VehicleType
from hfcvrp.engine.tour import RELOAD, Tour
from hfcvrp.rules.scoring import score
from hfcvrp.stages.refine.moves.trial import Trial


def test_a_head_and_a_tail_join_if_the_leg_between_them_keeps_the_window():
    for closes, joins in ((19.9, False), (20, True)):
        problem = street(5, -10, closes=[99, 99, closes])  # 5 out, then 15 across
        assert trial(problem, [1], [2]).joins(0, 1, [1, 2]) == joins


def test_the_break_may_be_taken_on_the_joining_leg():
    for shift_end, joins in ((39.9, False), (40, True)):
        van = VehicleType(shift_end=shift_end, break_min=10, break_open=12, break_close=13)
        step = trial(street(5, -10, fleet=[van], closes=[99, 5, 99]), [1], [2])
        assert step.joins(0, 1, [1, 2]) == joins


def test_a_head_does_not_wait_for_a_parcel_that_has_left_its_trip():
    problem = street(5, 6, 7, release=[0, 0, 50, 0], closes=[99, 99, 99, 10])
    step = trial(problem, [1, 2], [3])
    assert step.joins(0, 1, [1, 3])
    assert not step.joins(0, 1, [1, 2, 3])


def spliced(rng, first, last, stops):
    head = first.entries[: rng.integers(len(first.entries) + 1)]
    middle = rng.choice([*stops, *[RELOAD] * 5], rng.integers(2)).tolist()
    entries = head + middle + last.entries[rng.integers(len(last.entries) + 1) :]
    trips = " ".join(map(str, entries)).split(str(RELOAD))
    stops = [entry for entry in entries if entry != RELOAD]
    return entries if all(map(str.strip, trips)) and len(set(stops)) == len(stops) else None


def is_followed_exactly(problem, vehicle):
    """Segments leave out charging, and what a choice of window or break does to a duration."""
    chooses = vehicle.break_min or problem.more_windows.size
    return not vehicle.charge_kw and not (chooses and vehicle.max_duration < inf)


@pytest.mark.parametrize("rule", [*RULES, *DAY_RULES])
def test_joined_segments_agree_with_the_timetable(rule):
    verdicts = []
    for seed in range(6):
        lookups, rng = day_under(rule, seed, timed=True), np.random.default_rng(seed)
        instance, plan = lookups.instance, rough_plan(lookups, seed)
        step, tours = Trial(lookups, plan, seed), plan.tours()
        for a, b in rng.integers(len(tours), size=(40, 2)):
            entries = spliced(rng, tours[a], tours[b], instance.stops)
            vehicle = instance.kinds[tours[a].kind]
            if not entries or (RELOAD in entries and vehicle.max_trips == 1):
                continue
            scored = score(instance.problem, instance.assignment([Tour(tours[a].kind, entries)]))
            if scored.distance == inf or instance.pools.count(instance.pools[tours[a].kind]) > 1:
                continue  # there is no timetable, or the scorer may choose other roads
            on_time = all(violation.rule != "time" for violation in scored.violations)
            joins = step.joins(a, b, entries)
            assert joins >= on_time, (seed, entries)
            if is_followed_exactly(instance.problem, vehicle):
                assert joins == on_time, (seed, entries)
            verdicts.append(joins)
    assert 5 <= sum(verdicts) <= len(verdicts) - 5
