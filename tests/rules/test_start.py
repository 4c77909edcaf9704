"""A vehicle that is already out: what its start state uses up, and what it spares."""

import pytest

import hfcvrp
from hfcvrp import InputError, Problem, VehicleType
from hfcvrp.engine.simplified import simplified
from hfcvrp.model.fleet import Start
from hfcvrp.model.problem import Zone
from hfcvrp.rules.scoring import score

DEPOT, STOP, KERB = 0, 1, 2


def day(start, **van):
    """The stop is 10 from the depot, and the kerb 4 beyond it. The parcel weighs 3."""
    return Problem(
        coordinates=[(0, 0), (10, 0), (14, 0)],
        demand=[0, 3, 0],
        parking=[KERB],
        zones=[Zone(name="centre", inside=[False, True, False], charge=5)],
        fleet=[VehicleType(count=1, start=start, **van)],
    )


def test_the_route_begins_where_and_when_the_vehicle_stands_and_pays_no_zone_twice():
    start = Start(place=KERB, time=600, load=[2], driven=30, energy=8, zones=[0])
    problem = day(start, shift_end=700, range=100, battery=50, use_empty=1)
    [route] = hfcvrp.solve(problem, iterations=10).routes
    assert route.cost == 14
    assert [(s.node, s.start, s.load_out, s.range_left, s.charge_left) for s in route.steps] == [
        (KERB, 600, (5,), 70, 42),
        (STOP, 604, (2,), 66, 38),
        (DEPOT, 614, (2,), 56, 28),
    ]


@pytest.mark.parametrize(
    ("start", "van", "limit", "just_enough", "rule"),
    [
        (Start(load=[2]), {}, "capacity", 5, "load"),
        (Start(driven=30), {}, "range", 50, "range"),
        (Start(energy=8), {"use_empty": 1}, "battery", 28, "energy"),
        (Start(time=600), {}, "shift_end", 620, "time"),
        (Start(driven=30), {}, "max_duration", 20, "time"),
    ],
)
def test_what_is_already_used_counts_against_each_limit(start, van, limit, just_enough, rule):
    enough, short = (day(start, **van, **{limit: just_enough - less}) for less in (0, 1))
    assert hfcvrp.solve(enough, iterations=10).delivered == 1
    assert hfcvrp.solve(short, iterations=10).delivered == 0
    assert [(fault.rule, fault.by) for fault in score(short, {0: [STOP]}).violations] == [(rule, 1)]


def test_a_break_that_is_behind_it_is_not_owed_again():
    van = {"break_min": 30, "break_open": 5, "break_close": 6, "shift_end": 20}
    delivered = [hfcvrp.solve(day(Start(rested=r), **van), iterations=10).delivered for r in (0, 1)]
    assert delivered == [0, 1]


def test_a_longest_day_that_is_searched_as_a_range_starts_from_the_range_used():
    assert simplified(day(Start(driven=30), max_duration=20)).fleet[0].range == 50


@pytest.mark.parametrize(
    "start", [Start(place=STOP), Start(load=[1, 1]), Start(zones=[1]), Start(trips=1), "yard"]
)
def test_a_start_that_does_not_fit_the_day_is_refused(start):
    with pytest.raises(InputError, match="start"):
        day(start)
