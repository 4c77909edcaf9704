"""Driving times under a traffic table, and the hours that a vehicle type refuses."""

import numpy as np
import pytest

from hfcvrp import InputError, Problem, VehicleType
from hfcvrp.model.records.traffic import EMPTY_ROADS, periods, traffic_of

RUSH = traffic_of("car", periods([(0, 1), (480, 2), (540, 1)]))


@pytest.mark.parametrize(
    ("leaves", "free", "arrives"),
    [(400, 40, 440), (460, 40, 520), (520, 40, 570), (470, 60, 560), (1440 + 520, 40, 1440 + 570)],
)
def test_a_leg_is_driven_at_each_pace_in_turn(leaves, free, arrives):
    assert RUSH.drive(leaves, free) == (arrives, 0)


def test_a_halt_leaves_the_rest_of_the_leg():
    assert RUSH.drive(470, 40, halt=500) == (500, 20)


def test_the_last_row_lasts_until_the_first_of_the_next_day():
    assert traffic_of("car", periods([(360, 1), (1320, 3)])).drive(0, 10)[0] == 30


@pytest.mark.parametrize("seed", range(10))
def test_leaving_later_never_arrives_sooner(seed):
    rng = np.random.default_rng(seed)
    rows = zip(rng.choice(1440, 6, replace=False), rng.uniform(0.5, 5, 6), strict=True)
    traffic, free = traffic_of("car", periods(list(rows))), rng.uniform(0, 900)
    clocks = np.linspace(0, 3000, 200)
    arrivals = [traffic.drive(clock, free)[0] for clock in clocks]
    assert arrivals == sorted(arrivals)
    assert traffic.arrivals(clocks, np.full(200, free)) == pytest.approx(arrivals)


@pytest.mark.parametrize(
    ("named", "profile", "factor"),
    [("", "van", 2), ("car", "van", 2), ("van", "car", 1), ("", "bicycle", 1)],
)
def test_which_rows_a_profile_takes(named, profile, factor):
    traffic = traffic_of(profile, periods([(0, 2, named)]))
    assert (traffic.factors, traffic == EMPTY_ROADS) == ((factor,), factor == 1)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([(0, 0)], "factor 0 is outside"),
        ([(1440, 1)], "outside one day"),
        ([(0, 1), (0, 2)], "two factors"),
        ([(0,)], "a minute, a factor"),
    ],
)
def test_a_bad_table_is_refused(rows, cause):
    with pytest.raises(InputError, match=f"traffic.*{cause}"):
        Problem(coordinates=[(0, 0), (1, 1)], demand=[0, 1], fleet=[VehicleType()], traffic=rows)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"speed_factor": 0}, "speed_factor is 0"),
        ({"break_after_hours": 4}, "needs break_min"),
        ({"break_after_driving_hours": 0, "break_min": 5}, "after under 0.1 hours"),
        ({"overtime_after_hours": 8}, "overtime needs both"),
        ({"overtime_per_hour": 30}, "overtime needs both"),
    ],
)
def test_half_a_rule_of_hours_is_refused(fields, cause):
    with pytest.raises(InputError, match=cause):
        VehicleType(**fields)
