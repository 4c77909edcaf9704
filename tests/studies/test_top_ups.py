from dataclasses import replace
from math import inf

import pytest
from purchase_days import DIESEL, SMALL, long_day

from hfcvrp.rules.scoring import score
from hfcvrp.studies.handover import handed_over, runs_of, with_range
from hfcvrp.studies.top_ups import TopUps, may_top_up, range_doubts


def test_a_route_is_handed_over_without_its_chargers():
    plan = score(long_day(0.3, [replace(SMALL, count=1)]), {0: [1]})
    assert TopUps.of(plan) == pytest.approx(TopUps(stays=1, kwh=5, cost=1.5, minutes=10), abs=1e-3)
    assert handed_over(runs_of(plan), long_day(0.3, [DIESEL])) == {0: (1,)}


def test_a_charger_that_no_type_can_use_is_none():
    assert may_top_up([long_day(0.3)])
    assert not may_top_up([long_day(0.3, [DIESEL, replace(SMALL, fast_charge_kw=0)])])


@pytest.mark.parametrize(("reach", "doubts"), [(100, 1), (125, 1), (200, 0), (inf, 0)])
def test_a_range_that_ends_with_the_battery_is_doubted(reach, doubts):
    assert len(list(range_doubts([long_day(0.3, [replace(SMALL, range=reach)])] * 2))) == doubts


@pytest.mark.parametrize(("stated", "resized"), [(inf, inf), (250, 200), (60, 100)])
def test_a_resized_battery_leaves_room_for_top_ups(stated, resized):
    kind = with_range(replace(SMALL, range=stated), 100)
    assert (kind.battery, kind.range) == (20, resized)


def test_a_resized_battery_on_a_plain_day_has_the_range_given():
    assert with_range(replace(SMALL, fast_charge_kw=0), 100).range == 100
