"""A cause is named only where the plans bear it out."""

from dataclasses import replace

from purchase_days import DIESEL, EV, Searcher, by_fleet, case_of, day, two_days

from hfcvrp.studies.purchase.evidence import ruled_out
from hfcvrp.studies.purchase.mixes import Mix, Mixes
from hfcvrp.studies.purchase.planner import Planner
from hfcvrp.studies.purchase.rows import Rows
from hfcvrp.studies.purchase.search import MixSearch
from hfcvrp.studies.purchase.terms import Terms


def test_winter_is_not_blamed_for_a_day_that_is_short_without_it():
    fleet = [replace(DIESEL, capacity=1), replace(EV, capacity=1)]
    rows = by_fleet(case_of([day("mon", [10, -10], fleet)], winter=20))
    for row in rows["1 diesel"], rows["1 ev"]:
        assert (row["days_short"], row["winter_days_short"]) == (1, 1)
        assert row["days_short_from_winter"] == 0
        assert [short["winter"] for short in row["shortfalls"]] == [False]


def test_winter_is_blamed_for_the_further_days_alone():
    days = [*two_days(), day("wed", [60], [DIESEL, EV])]
    ev = by_fleet(case_of(days, winter=20))["1 ev"]
    assert (ev["days_short"], ev["winter_days_short"], ev["days_short_from_winter"]) == (1, 2, 1)
    assert {s["winter"]: s["days"] for s in ev["shortfalls"]} == {False: ["wed"], True: ["tue"]}


def test_a_mix_ruled_out_by_a_larger_ones_winter_is_not_itself_short_from_winter():
    """Two trips of 90 km. A diesel and an EV fail only in winter; a lone diesel fails always."""
    days = [day("mon", [45, -45], [replace(DIESEL, capacity=1), replace(EV, capacity=1)])]
    planner = Planner(days, Mixes.of(days), Terms(winter=20).season, Searcher())
    search = MixSearch(planner, Terms(winter=20), allowance=9)
    planner.plan([Mix((2, 2))])
    planner.plan([Mix((1, 1))])
    search.rows, search.screened = [Mix((2, 2))], [Mix((1, 0)), Mix((1, 1))]
    found = {mix["fleet"]: (mix["winter"], mix["from_winter"]) for mix in ruled_out(Rows(search))}
    assert found == {"1 diesel": (True, False), "1 ev + 1 diesel": (True, True)}


def test_a_parcel_beyond_every_mix_has_the_reason_of_the_type_that_comes_closest():
    """The best mix is one EV, for which the parcel is too heavy. The diesel lacks only range."""
    fleet = [replace(DIESEL, capacity=9, range=200), replace(EV, capacity=1)]
    far = day("mon", [45, 500], fleet).replace(demand=[0, 1, 5])
    [cause] = case_of([far])["beyond_every_mix"]["reasons"]
    assert (cause["stop"], cause["reason"]) == ("2", "out_of_range")


def test_a_parcel_beyond_every_mix_is_held_against_the_longest_range():
    fleet = [replace(DIESEL, range=100), EV]
    case = case_of([day("mon", [20, 500], fleet)], mixes={"ranges": [50, 300]})
    assert "range 300" in case["beyond_every_mix"]["reasons"][0]["detail"]


def test_a_winter_that_can_change_nothing_is_doubted():
    case = case_of(two_days(ev={"range": None}), winter=20)
    assert case["doubts"] == ["--winter changes nothing, as no EV has a range or a battery"]
