"""The small van buys 5 kWh a day, or 6,250 in all. The large one costs 3,000 more."""

from dataclasses import replace

import pytest
from purchase_days import DIESEL, LARGE, SMALL, Searcher, by_fleet, case_of, day, long_day, two_days

from hfcvrp.studies.purchase.mixes import Mix, Mixes
from hfcvrp.studies.purchase.planner import Planner


@pytest.mark.parametrize(
    ("price", "answer", "yearly"), [(0.3, "1 small", 225), (0.7, "1 large", -275)]
)
def test_the_answer_turns_on_the_chargers_price(price, answer, yearly):
    case = case_of([long_day(price)])
    pair = case["top_up_against_battery"]
    assert case["recommended"]["fleet"] == answer
    assert (pair["smaller"], pair["larger"]) == ("1 small", "1 large")
    assert pair["saving_per_year"] == pytest.approx(yearly, abs=0.01)
    assert pair["break_even_per_kwh"] == 0.48


def test_top_ups_are_a_kind_of_cost_apart_from_paid_hours():
    fleet = [DIESEL, replace(SMALL, cost_per_hour=6)]
    row = by_fleet(case_of([long_day(0.3, fleet)]))["1 small"]
    assert row["costs"]["charging"] == pytest.approx(1875, abs=0.1)
    assert row["costs"]["hours"] == pytest.approx(19 * 1250, abs=0.1)  # 190 minutes a day
    assert sum(row["costs"].values()) == pytest.approx(row["total_cost"])


def test_top_ups_are_means_over_days_of_which_some_have_no_charger():
    days = [day("mon", [10], [DIESEL, SMALL, LARGE]), long_day(0.3, name="tue")]
    case = case_of(days)
    assert case["doubts"] == ["no EV has a charger on mon. Those of --chargers serve every day."]
    row = by_fleet(case)["1 small"]
    figures = [row[key] for key in ("top_ups", "charged_kwh", "charging_cost", "charging_min")]
    assert figures == pytest.approx([0.5, 2.5, 0.75, 5], abs=1e-3)


def test_a_swept_range_may_be_topped_up():
    case = case_of([long_day(0.3, [DIESEL, SMALL])], mixes={"ranges": [125, 200]})
    pair = case["top_up_against_battery"]
    assert (pair["smaller"], pair["larger"]) == ("1 small (range 125)", "1 small (range 200)")
    assert (pair["saving"], pair["break_even_per_kwh"]) == (pytest.approx(-1875, abs=0.1), None)


def test_a_plan_handed_to_a_larger_battery_buys_less():
    days = [long_day(0.3, [DIESEL, SMALL])]
    planner = Planner(days, Mixes.of(days, ranges=[125, 140]), None, Searcher())
    planner.plan([Mix((0, 1), 125)])
    [plan] = planner.best(Mix((0, 1), 140))
    assert plan.top_ups.kwh == pytest.approx(2, abs=1e-3)


def test_the_winters_top_ups_are_counted_and_not_costed():
    row = by_fleet(case_of([long_day(0.3)], winter_temperature=-10))["1 small"]
    assert (row["top_ups"], row["winter_top_ups"], row["winter_days_short"]) == (1, 2, 0)
    assert row["total_cost"] == pytest.approx(50625, abs=0.1)


def test_with_one_size_of_battery_there_is_no_pair():
    assert case_of([long_day(0.3, [DIESEL, SMALL])])["top_up_against_battery"] is None


def test_a_case_with_no_charger_and_no_temperature_speaks_of_neither():
    case = case_of(two_days(), winter=20)
    row = case["recommended"]
    assert not {"top_up_against_battery", "temperature", "winter_temperature"} & case.keys()
    assert not {"top_ups", "winter_top_ups", "charging"} & {*row, *row["costs"]}
