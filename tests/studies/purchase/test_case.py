from dataclasses import replace

import numpy as np
import pytest
from purchase_days import DIESEL, EV, Searcher, by_fleet, case_of, day, two_days

from hfcvrp import InputError
from hfcvrp.model.problem import Zone
from hfcvrp.studies.purchase.terms import payback_years


def test_the_ev_is_cheaper_and_pays_back_in_under_four_years():
    case = case_of(two_days())
    diesel, ev = by_fleet(case)["1 diesel"], by_fleet(case)["1 ev"]
    assert (diesel["total_cost"], ev["total_cost"]) == (47500, 33625)
    assert (diesel["payback_years"], round(ev["payback_years"], 2)) == (0, 3.91)
    assert (diesel["cost"], diesel["ice_distance"], ev["ev_usage"]) == (26, 65, 0.65)
    assert (diesel["co2_tonnes"], ev["co2_tonnes"]) == (16.25, 0)
    assert (case["recommended"], case["baseline"], case["cause"]) == (ev, diesel, None)
    assert case["hardest_day"]["day"] == "tue"
    assert case["hardest_day"]["vehicles"][0]["range_needed"] == 0.9


def test_winter_decides_the_short_days_and_no_cost():
    case = case_of(two_days(), winter=20)
    ev = by_fleet(case)["1 ev"]
    assert (ev["total_cost"], ev["days_short"], ev["winter_days_short"]) == (33625, 0, 1)
    [short] = ev["shortfalls"]
    assert (short["days"], short["reasons"][0]["reason"]) == (["tue"], "out_of_range")
    assert case["recommended"]["fleet"] == "1 diesel"
    assert by_fleet(case)["1 ev + 1 diesel"]["total_cost"] == 48625


def test_winter_shrinks_a_battery_too():
    case = case_of(two_days(ev={"range": np.inf, "battery": 20, "use_empty": 0.2}), winter=20)
    assert by_fleet(case)["1 ev"]["winter_days_short"] == 1


def test_yearly_sums_and_resale_are_discounted_but_not_price_or_payback():
    ev = by_fleet(case_of(two_days(), years=2, days_per_year=100, discount=10))["1 ev"]
    assert ev["total_cost"] == pytest.approx(33000 + 1150 / 1.1 + (1150 - 10000) / 1.21)
    assert sum(ev["costs"].values()) == pytest.approx(ev["total_cost"])
    assert ev["payback_years"] == pytest.approx(21000 / (3600 - 1150))


def test_overtime_and_lateness_each_count_under_their_own_kind():
    paid = {"overtime_after_hours": 0.5, "overtime_per_hour": 60}
    fleet = [replace(DIESEL, **paid), replace(EV, **paid)]
    late = day("mon", [20], fleet, closes=[np.inf, 15], late_cost=[np.inf, 2])
    case = case_of([late], years=1, days_per_year=1)
    diesel = by_fleet(case)["1 diesel"]
    assert (diesel["costs"]["hours"], diesel["costs"]["lateness"]) == (10, 10)
    assert sum(diesel["costs"].values()) == pytest.approx(diesel["total_cost"])
    assert case["types"][0].items() >= paid.items()


def test_payback_is_nil_with_no_extra_price_and_unknown_with_no_saving():
    assert [payback_years(*pair) for pair in [(0, -1), (-5, 1), (5, 0), (6, 3)]] == [0, 0, None, 2]


def test_three_evs_may_be_needed_for_two_diesels():
    fleet = [replace(DIESEL, count=2, capacity=2), replace(EV, price=14000)]
    case = case_of([day("mon", [45, -45, (0, 45)], fleet)])
    assert (case["recommended"]["fleet"], case["baseline"]["fleet"]) == ("3 ev", "2 diesel")


def test_a_second_trip_spares_a_van():
    fleet = [replace(DIESEL, count=2, capacity=1, max_trips=2), replace(EV, range=1)]
    assert case_of([day("mon", [10, -10], fleet)])["recommended"]["fleet"] == "1 diesel"


def test_a_fleet_that_is_far_too_small_grows():
    fleet = [replace(DIESEL, capacity=1), replace(EV, capacity=1, price=90000)]
    assert case_of([day("mon", [5] * 6, fleet)])["recommended"]["fleet"] == "6 diesel"


def test_ev_types_compete_unless_one_is_chosen():
    small = replace(EV, name="small", range=30, price=12000, capacity=1)
    fleet = [replace(DIESEL, count=2, capacity=1), replace(EV, capacity=1), small]
    days = [day("mon", [10, -45], fleet)]
    assert case_of(days)["recommended"]["counts"] == {"diesel": 0, "ev": 1, "small": 1}
    chosen = case_of(days, mixes={"evs": ["ev"]})
    assert {row["counts"]["small"] for row in chosen["mixes"]} == {0}


def test_of_several_ranges_the_shortest_that_serves_is_recommended():
    case = case_of(two_days(), mixes={"ranges": [50, 95, 120]}, winter=0)
    assert case["recommended"]["fleet"] == "1 ev (range 95)"
    assert by_fleet(case)["1 ev (range 50)"]["days_short"] == 1


def test_a_stop_tied_to_the_second_diesel_keeps_two():
    diesel = replace(DIESEL, count=2, allowed={1}, tied={(2, 1)})
    case = case_of([day("mon", [10, 20], [diesel, replace(EV, allowed={1})])])
    assert case["recommended"]["fleet"] == "2 diesel"
    assert by_fleet(case)["1 diesel"]["shortfalls"][0]["reasons"][0]["reason"] == "unreachable"


def test_a_skill_keeps_the_van_that_has_it():
    fleet = [replace(DIESEL, skills="lift"), EV]
    case = case_of([day("mon", [45, 44], fleet, skills=["", "lift", ""])])
    assert by_fleet(case)["1 ev"]["days_short"] == 1
    assert case["recommended"]["counts"]["diesel"] == 1


def test_a_courier_is_a_cost_and_no_shortfall():
    case = case_of([day("mon", [45, -80], [DIESEL, EV], outsource_cost=[None, None, 2])])
    row = case["recommended"]
    assert (row["fleet"], row["undelivered"], row["outsourced"]) == ("1 ev", 0, 1)
    assert row["costs"]["couriers"] == 2 * 250 * 5


def test_couriers_may_replace_the_whole_fleet():
    case = case_of([day("mon", [45], [DIESEL, EV], outsource_cost=[None, 2])])
    assert (case["recommended"]["fleet"], case["recommended"]["total_cost"]) == ("no vehicle", 2500)


def test_a_parcel_that_no_mix_delivers_makes_none_short():
    fleet = [replace(DIESEL, range=200), EV]
    case = case_of([day("mon", [45, 500], fleet)])
    assert (case["recommended"]["fleet"], case["most_electric"]) == ("1 ev", None)
    assert case["beyond_every_mix"]["reasons"][0]["stop"] == "2"


def test_nothing_is_recommended_if_only_an_ev_may_go_and_in_winter_it_cannot():
    ban = Zone(name="centre", inside=np.array([False, True]), ban=True)
    case = case_of([day("mon", [45], [DIESEL, EV], zones=[ban])], winter=20)
    assert (case["recommended"], case["nearest"]["fleet"]) == (None, "1 ev")
    assert "1 day with 20% less range in winter; on mon, stop 1" in case["cause"]


def test_days_with_different_fleets_are_refused():
    with pytest.raises(InputError, match="tue has other vehicles than mon"):
        case_of([two_days()[0], two_days(ev={"range": 7})[1]])


def test_a_vehicle_that_gains_by_standing_is_doubted_and_the_search_still_ends():
    case = case_of(two_days(diesel={"price": 0, "cost_per_year": 0}))
    assert "diesel resells for more than it costs" in case["doubts"][0]


def test_a_stopped_study_reports_the_mixes_that_were_planned_on_every_day():
    assert case_of(two_days(), Searcher(most=1)) is None
    case = case_of(two_days(), Searcher(most=3))
    assert (case["interrupted"], case["complete"], list(by_fleet(case))) == (True, False, ["1 ev"])
