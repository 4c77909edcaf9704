"""Days along one street, whose times are worked out on paper. A kilometre takes a minute."""

from math import inf

import pytest
from trials import street

from hfcvrp import VehicleType
from hfcvrp.rules.scoring import score

LUNCH = {"break_min": 30, "break_open": 720, "break_close": 780}


def driven(*places, van=None, **more):
    """The plan that serves them in this order."""
    day = street(*places, fleet=[VehicleType(count=1, rate=1, **van or {})], **more)
    return score(day, {0: range(1, len(places) + 1)})


def left(*places, van=None, **more):
    day = street(*places, fleet=[VehicleType(name="van", **van or {})], real_units=True, **more)
    [parcel] = score(day, {}).undelivered
    return parcel.reason, parcel.detail


@pytest.mark.parametrize(("km", "breaks"), [(180, 0), (181, 1)])
@pytest.mark.parametrize("shift_start", [480, 720])
def test_a_day_of_over_six_hours_owes_its_break_however_late_it_leaves(km, breaks, shift_start):
    plan = driven(km, van=LUNCH | {"shift_start": shift_start, "cost_per_hour": 60})
    day = plan.routes[0].schedule
    assert (plan.faults, len(day.breaks), day.duration) == ((), breaks, 2 * km + 30 * breaks)
    assert all(720 <= start <= 780 for start in day.breaks)


def test_a_long_day_cannot_begin_after_its_breaks_window():
    plan = driven(200, van=LUNCH | {"shift_start": 480}, release=[0, 790])
    assert "no room for" in plan.faults[0]


def test_ten_hours_at_the_wheel_need_two_breaks():
    plan = driven(300, van={"break_min": 45, "break_after_driving_hours": 4.5})
    day = plan.routes[0].schedule
    assert (plan.faults, len(day.breaks), day.duration) == ((), 2, 690)


def test_waiting_is_work_but_not_driving():
    def breaks(limit):
        van = {"break_min": 10, limit: 2}
        plan = driven(10, 20, van=van, closes=[inf, 10, inf], opens=[0, 0, 200])
        return len(plan.routes[0].schedule.breaks)

    assert (breaks("break_after_hours"), breaks("break_after_driving_hours")) == (1, 0)


@pytest.mark.parametrize(("places", "minutes"), [((5, 5, 5), 10 + 4 + 3), ((5, 6, 5), 12 + 12 + 3)])
def test_set_up_is_spent_once_for_each_call(places, minutes):
    plan = driven(*places, setup=[0, 4, 4, 4], service=[0, 1, 1, 1], van={"shift_end": 99})
    assert plan.routes[0].schedule.duration == minutes


def test_only_the_last_window_stretches():
    plan = driven(65, closes=[inf, 60], more_windows=[[(0, inf)], [(300, 360)]], late_cost=[0, 0])
    assert (plan.routes[0].schedule.starts, plan.late_stops) == ((300,), 0)


@pytest.mark.parametrize(("margin", "valid"), [(10, True), (11, False)])
def test_lateness_counts_from_the_true_close_and_a_margin_comes_off_the_cap(margin, valid):
    plan = driven(80, closes=[inf, 60], late_cost=[0, 0.5], max_late=[0, 30], margin=margin)
    assert (not plan.faults, plan.costs.lateness) == (valid, 10)


@pytest.mark.parametrize(("price", "departure"), [(0.4, 60), (0.6, 0)])
def test_a_van_is_late_on_purpose_where_waiting_would_cost_more(price, departure):
    windows = {"closes": [inf, 10, inf], "opens": [0, 0, 80], "late_cost": [0, price, 0]}
    plan = driven(10, 20, van={"cost_per_hour": 30}, **windows)
    assert plan.routes[0].schedule.departure == pytest.approx(departure)


def test_overtime_takes_the_place_of_the_wage():
    van = {"cost_per_hour": 20, "overtime_after_hours": 8, "overtime_per_hour": 30}
    costs = driven(285, van=van).costs
    assert (costs.hours, costs.overtime) == (160, 45)


def test_a_paid_van_sits_out_the_rush_hour_at_its_depot():
    van = {"shift_start": 480, "cost_per_hour": 20}
    day = driven(20, van=van, traffic=[(0, 1), (480, 2), (540, 1)]).routes[0].schedule
    assert (day.departure, day.duration) == pytest.approx((540, 40))


def test_a_parcel_that_no_van_reaches_in_time_says_by_how_much():
    reason, detail = left(62, closes=[inf, 60])
    assert (reason, "so 2 min late" in detail, "--late-cost" in detail) == ("time_window", 1, 1)
    assert left(62, closes=[inf, 60], late_cost=[0, 1])[0] == "fleet_full"
    _, detail = left(62, closes=[inf, 60], late_cost=[0, 1], max_late=[0, 1])
    assert "2 min late" in detail
    assert "a higher --max-late" in detail


def test_traffic_and_breaks_on_the_way_count_in_those_minutes():
    assert "20 min late" in left(40, closes=[inf, 60], traffic=[(0, 2)])[1]
    van = {"break_min": 15, "break_after_driving_hours": 1}
    assert "5 min late" in left(70, closes=[inf, 80], van=van)[1]


def test_a_stop_that_outlasts_a_spell_of_work_cannot_be_served():
    reason, detail = left(5, service=[0, 61], van={"break_min": 15, "break_after_hours": 1})
    assert (reason, "a break is due after 60" in detail) == ("time_window", True)
