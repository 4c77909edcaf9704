"""To own for five years, a diesel costs 15,000 and an EV 25,500."""

from dataclasses import replace

import pytest
from purchase_days import DIESEL, EV, by_fleet, case_of, day, two_days

from hfcvrp.studies.purchase.spares import spares_for
from hfcvrp.studies.purchase.terms import Terms


@pytest.mark.parametrize(
    ("counts", "spare", "spares"),
    [
        ((3, 1), 0, (0, 0)),
        ((3, 1), 1, (1, 0)),
        ((3, 1), 4, (3, 1)),
        ((6, 4), 2, (1, 1)),
        ((2, 2), 1, (0, 1)),  # the dearer of two with an equal claim
        ((0, 1), 3, (0, 3)),
        ((0, 0), 2, (0, 0)),
    ],
)
def test_spares_mirror_the_vehicles_that_drive(counts, spare, spares):
    assert spares_for([DIESEL, EV], counts, Terms(spare=spare)) == spares


def test_a_spare_is_paid_for_in_every_fleet_and_in_todays():
    case = case_of(two_days(), spare=1)
    best, today = case["recommended"], case["today"]
    assert (best["total_cost"], today["total_cost"]) == (33625 + 25500, 47500 + 15000)
    assert (best["evs"], best["spares"], best["spare_counts"]) == (1, 1, {"diesel": 0, "ev": 1})
    assert (best["price"], best["spare_cost"], best["costs"]["vehicles"]) == (66000, 25500, 23000)
    assert sum(best["costs"].values()) == best["total_cost"]
    assert best["payback_years"] == pytest.approx(2 * 21000 / (4875 + 2 * 500))
    assert {"vehicle": "ev", "spare": True, "change": 1} in case["against_today"]["changes"]


def test_dear_spares_can_change_the_answer():
    best = case_of(two_days(), spare=2)["recommended"]
    assert (best["fleet"], best["spare_fleet"]) == ("1 diesel", "2 diesel")
    assert best["total_cost"] == 47500 + 2 * 15000


def test_a_spare_drives_no_route():
    fleet = [replace(DIESEL, capacity=1), replace(EV, capacity=1)]
    one = by_fleet(case_of([day("mon", [10, -10], fleet)], spare=5))["1 diesel"]
    assert (one["days_short"], one["undelivered"], one["cost"]) == (1, 1, 8)


def test_a_spares_resale_and_yearly_cost_are_discounted():
    diesel = case_of(two_days(), spare=1, years=1, discount=25)["today"]
    assert diesel["spare_cost"] == 12000 + (1000 - 2000) / 1.25
