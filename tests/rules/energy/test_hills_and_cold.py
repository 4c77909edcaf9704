"""A van of 2,500 kg takes 6.8125 kWh at the wheels to climb 1,000 m, and 1.7 for 10 km."""

import numpy as np
import pytest
from battery_days import driven, road

import hfcvrp
from hfcvrp.model.energy import Drain, Stretches
from hfcvrp.model.network import Network
from hfcvrp.rules.energy.trace import trace
from hfcvrp.rules.scoring import score

HEAVY = {"mass_kg": 2500}
UP, DOWN = 2 + 6.8125 / 0.85, 0.6 * (1.7 - 6.8125)


def detail(day):
    [left] = hfcvrp.solve(day, iterations=1).undelivered
    assert left.reason == "out_of_range"
    return left.detail


def test_a_descent_gives_some_of_the_climb_back():
    route = driven(road(10, van=HEAVY, elevation=[0, 1000]), 1)
    assert route.energy == pytest.approx((UP, DOWN))
    assert route.range_used == pytest.approx(UP / 30)
    assert [step.charge_left for step in route.steps] == pytest.approx(
        [30, 30 - UP, 30 - UP - DOWN]
    )


@pytest.mark.parametrize(("load_kg", "more"), [(1, 0.2 * 6.8125 / 0.85), (0, 0)])
def test_a_load_climbs_too_if_it_is_a_weight(load_kg, more):
    day = road(10, van=HEAVY, elevation=[0, 1000], demand=[0, 500], load_kg=load_kg)
    assert driven(day, 1).energy == pytest.approx((UP + more, DOWN))


def test_hills_do_not_count_without_a_mass():
    assert driven(road(10, elevation=[0, 1000]), 1).energy == (2, 2)


@pytest.mark.parametrize(("percent", "gained"), [(100, 0), (95, -1.5), (50, DOWN)])
def test_a_full_battery_takes_no_more(percent, gained):
    day = road(10, van=HEAVY | {"start_charge": percent}, elevation=[1000, 0])
    assert driven(day, 1).energy == pytest.approx((gained, UP))


def test_the_charge_must_last_at_the_top():
    day = road(10, van=HEAVY | {"battery": 9}, elevation=[0, 1000])
    [fault] = score(day, {0: [1]}).violations
    assert (fault.rule, fault.stop, fault.by) == ("energy", "1", pytest.approx(UP - 9))
    assert "battery 9. That is 1.1 kWh short; the hills are the cause." in detail(day)


def test_a_trip_waits_at_the_depot_for_its_deepest_draw_and_not_its_sum():
    van = HEAVY | {"battery": 11, "max_trips": 2, "charge_kw": 6}
    route = driven(road(10, 10, van=van, elevation=[0, 1000, 1000]), 1, 0, 2)
    assert route.trips[1].charged == pytest.approx(UP - (11 - UP - DOWN))


def test_the_heater_runs_while_it_drives_and_serves_but_not_while_it_waits():
    day = road(30, 30, service=[0, 60, 0], opens=[0, 0, 300], closes=[999, 30, 999], temperature=9)
    assert sum(driven(day, 1, 2).energy) == pytest.approx(12 + 1 * 2)


def test_an_energy_matrix_replaces_all_but_the_fridge_and_the_heater():
    van = HEAVY | {"aux_kw": 3, "use_fast": 1}
    day = road(10, van=van, elevation=[0, 1000], energy=[[0, 4], [5, 0]])
    assert driven(day, 1).energy == pytest.approx((4.5, 5.5))


@pytest.mark.parametrize(("kmh", "use"), [(30, 0.2), (50, 0.2), (100, 0.35), (120, 0.438)])
def test_use_rises_with_the_square_of_the_speed_above_that_of_town(kmh, use):
    route = driven(road(10, van={"speed": kmh / 60, "use_fast": 0.35}), 1)
    assert route.energy[0] == pytest.approx(10 * use)


@pytest.mark.parametrize(
    ("celsius", "km"), [(25, 100), (10, 100), (-5, 72.4), (-15, 54), (-30, 54)]
)
def test_the_cold_takes_from_an_evs_range(celsius, km):
    van = {"range": 100, "battery": np.inf}
    assert driven(road(km / 2, van=van, temperature=celsius), 1).range_used == pytest.approx(1)
    told = detail(road(km / 2 + 1, van=van, temperature=celsius))
    assert ("the cold is the cause" in told) == (km < 100)
    assert driven(road(50, van=van | {"electric": False}, temperature=celsius), 1).distance == 100


@pytest.mark.parametrize(
    ("limit", "words"),
    [({}, "battery 15 at the start"), ({"battery": np.inf, "range": 150}, "range 75 at the start")],
)
def test_a_van_that_starts_half_charged_goes_half_as_far(limit, words):
    van = limit | {"start_charge": 50}
    assert driven(road(37.5, van=van), 1).range_used == pytest.approx(1)
    assert words in detail(road(38, van=van))


def test_a_longest_day_is_not_shortened_by_the_cold():
    day = road(50, van={"battery": np.inf, "max_duration": 100}, temperature=-15)
    assert hfcvrp.solve(day, iterations=1).delivered == 1


@pytest.mark.parametrize(
    ("battery", "cause"),
    [(10.1, "; the hills are the cause."), (4.2, "; the hills and the cold are"), (3, " short. ")],
)
def test_a_parcel_out_of_range_names_what_would_have_to_go(battery, cause):
    van = HEAVY | {"battery": battery}
    assert cause in detail(road(10, van=van, elevation=[0, 1000], temperature=0))


class Ridge:
    """Between any two nodes: 10 km up to 1,000 m, and 10 km down."""

    leg = Stretches(*np.full((3, 2), 10.0), np.array([0.0, 1000, 0]))

    def stretches(self, path):
        return [self.leg] * (len(path) - 1)

    def drains(self, consumption):
        drawn = consumption.drawn(self.leg.driven, self.leg.minutes, np.diff(self.leg.heights), 0)
        return np.tile(np.array(Drain.of(drawn), np.float32) + 1e-5, (2, 2, 2, 1))


def over_the_ridge(battery):
    van = HEAVY | {"battery": battery}
    return road(20, van=van, elevation=[0, 0], networks=[Network(relief=Ridge())])


def test_the_charge_must_last_on_a_pass_between_two_stops():
    lowest = 2 * UP + DOWN
    assert hfcvrp.solve(over_the_ridge(lowest + 0.01), iterations=1).delivered == 1
    assert "the hills are the cause" in detail(over_the_ridge(lowest - 0.01))
    assert score(over_the_ridge(lowest - 0.01), {0: [1]}).violations[0].by == pytest.approx(0.01)


def test_a_trace_follows_the_charge_over_each_pass():
    day = over_the_ridge(30)
    points = trace(day, driven(day, 1))
    assert points.distance.tolist() == [0, 10, 20, 20, 30, 40]
    assert points.height.tolist() == [0, 1000, 0, 0, 1000, 0]
    assert points.charge == pytest.approx(30 - np.cumsum([0, UP, DOWN, 0, UP, DOWN]))
    assert points.arrivals == [2, 5]
