"""Charging on a straight road. The van uses 0.2 kWh a km of its 30, and takes a kWh a minute."""

from math import inf

import pytest
from battery_days import driven, road, with_charger

import hfcvrp
from hfcvrp.model.problem import Zone
from hfcvrp.rules.scoring import score


def stays(route):
    return [(charge.node, pytest.approx(charge.kwh)) for charge in route.charges]


def test_a_battery_that_lasts_is_not_charged():
    assert driven(with_charger(75, 60), 1).path == (0, 1, 0)


def test_it_buys_what_it_lacks_in_one_stay():
    route = driven(with_charger(100, 60), 1)
    assert (route.path, route.visits, route.stops) == ((0, 1, 2, 0), (1,), ("1",))
    assert stays(route) == [(2, 10)]
    assert (route.cost, route.schedule.end) == pytest.approx((205, 215))
    assert route.schedule.arrivals == (100,)


def test_the_lower_of_the_two_powers_counts():
    assert driven(with_charger(100, 60, van={"fast_charge_kw": 20}), 1).schedule.end == 235


def test_it_waits_for_a_charger_to_open():
    route = driven(with_charger(100, 60, opens=[0, 0, 200], closes=[inf, 110, inf]), 1)
    assert (route.schedule.departure, route.charges[0].start) == pytest.approx((10, 200))


def test_it_charges_on_the_way_out_if_the_charger_has_closed_on_the_way_back():
    route = driven(with_charger(100, 60, closes=[inf, inf, 90], van={"charge_to": 100}), 1)
    assert route.path == (0, 2, 1, 0)


def test_the_reserve_is_kept_up_to_the_charger_and_after_it():
    route = driven(with_charger(100, 70, reserve=10), 1)
    assert stays(route) == [(2, 13)]
    assert min(level.lowest for level in route.levels) == pytest.approx(3)


def test_a_break_is_taken_while_it_charges():
    rest = {"break_min": 30, "break_open": 100, "break_close": 160, "cost_per_hour": 60}
    route = driven(with_charger(100, 60, closes=[inf, 150, inf], van=rest), 1)
    assert route.schedule.duration == pytest.approx(200 + 5 + 30)
    charge, rest = route.steps[2:4]
    assert (charge.type, rest.type) == ("charge", "break")
    assert (charge.start, rest.start, charge.end) == pytest.approx((140, 145, 155))
    assert [activity for activity, _ in rest.spans + route.steps[4].spans] == [
        *("plug", "break", "drive")
    ]


def test_a_cheap_slow_charger_gives_as_much_as_the_shift_has_time_for():
    """20 kWh in 50 minutes: 6 at six minutes each, and 14 at one."""
    day = road(
        *(125, 75, 120),
        van={"fast_charge_kw": 100, "shift_end": 300, "charge_to": 100},
        chargers=[2, 3],
        charge_kw=[0, 0, 10, 60],
        price_per_kwh=[0, 0, 0.1, 1],
    )
    assert driven(day, 1).charging_cost == pytest.approx(6 * 0.1 + 14)


def test_of_two_chargers_at_one_price_the_faster_is_taken():
    day = road(100, 60, 70, van={"fast_charge_kw": 100}, chargers=[2, 3], charge_kw=[0, 0, 100, 11])
    assert stays(driven(day, 1)) == [(2, 10)]


def test_a_charger_restores_no_range():
    [left] = hfcvrp.solve(with_charger(100, 60, van={"range": 190}), iterations=1).undelivered
    assert "range 190" in left.detail


def test_a_paid_driver_tops_up_on_the_road_rather_than_wait_at_a_slow_depot():
    van = {"max_trips": 2, "charge_kw": 3}
    assert not driven(with_charger(50, 50, 20, van=van), 1, 0, 2).charges
    paid = driven(with_charger(50, 50, 20, van=van | {"cost_per_hour": 30}), 1, 0, 2)
    assert paid.schedule.duration == pytest.approx(200 + 5 + 10)


@pytest.mark.parametrize(("zone", "cost"), [({"charge": 7}, 212), ({"ban": True}, 0)])
def test_a_zone_holds_for_a_charger_in_it(zone, cost):
    zones = [Zone(name="centre", inside=[False, False, True], **zone)]
    day = with_charger(100, 60, zones=zones, van={"zone_exempt": False})
    assert hfcvrp.solve(day, iterations=1).cost == pytest.approx(cost)


def test_it_hops_from_charger_to_charger_along_a_long_road():
    places = range(20, 600, 20)
    day = road(
        *(600, *places),
        van={"fast_charge_kw": 60},
        chargers=range(2, len(places) + 2),
        charge_kw=[60] * (len(places) + 2),
    )
    route = driven(day, 1)
    assert route.distance == 1200
    assert sum(charge.kwh for charge in route.charges) == pytest.approx(240 - 30)


def test_a_charger_that_a_plan_lists_is_placed_anew():
    assert driven(with_charger(100, 60), 2, 1).path == (0, 1, 2, 0)


def test_a_route_that_charging_makes_late_is_shown_with_its_charging():
    plan = score(with_charger(100, 60, van={"shift_end": 210}), {0: [1]})
    assert [(fault.rule, fault.by) for fault in plan.violations] == [("time", pytest.approx(5))]


@pytest.mark.parametrize(
    ("day", "reason", "words"),
    [
        (with_charger(165, 100), "out_of_range", "2 kWh short, even with chargers."),
        (with_charger(100, 60, van={"shift_end": 210}), "time_window", "lacks 10 kWh, and no way"),
        (with_charger(100, 60, van={"shift_end": 190}), "time_window", "shift ends at 03:10"),
        (with_charger(155, 100, temperature=0), "out_of_range", "the cold is the cause"),
    ],
)
def test_a_parcel_that_chargers_do_not_save_says_why(day, reason, words):
    [left] = hfcvrp.solve(day, iterations=1).undelivered
    assert left.reason == reason
    assert words in left.detail


@pytest.mark.parametrize(
    ("day", "words"),
    [
        ({"chargers": [0]}, "neither depots nor parking"),
        ({"charge_kw": None}, "charger 2 has no charge_kw"),
        ({"demand": [0, 1, 1]}, "a charger has no load"),
    ],
)
def test_a_charger_that_makes_no_sense_is_refused(day, words):
    with pytest.raises(hfcvrp.InputError, match=words):
        with_charger(100, 60, **day)
