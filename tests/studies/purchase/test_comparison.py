"""Over five years the diesel costs 47,500 and the EV 33,625. Idle, they cost 15,000 and 25,500."""

from dataclasses import replace

import numpy as np
import pytest
from purchase_days import (
    DIESEL,
    EV,
    Searcher,
    by_fleet,
    case_of,
    day,
    ev_today,
    two_days,
    with_noise,
)


def changes(case):
    return {each["vehicle"]: each["change"] for each in case["against_today"]["changes"]}


def test_the_saving_is_todays_total_less_the_answers():
    case = case_of(two_days())
    best, today = case["recommended"], case["today"]
    assert (best["saving"], best["saving_per_year"]) == (47500 - 33625, 2775)
    assert (today["saving"], today["today"], best["today"]) == (0, True, False)
    assert (case["against_today"]["verdict"], changes(case)) == ("saves", {"diesel": -1, "ev": 1})


def test_the_saving_a_year_is_worth_the_whole_when_discounted():
    ev = by_fleet(case_of(two_days(), years=2, discount=10))["1 ev"]
    assert ev["saving_per_year"] * (1 / 1.1 + 1 / 1.21) == pytest.approx(ev["saving"])


@pytest.mark.parametrize(
    ("days", "more", "verdict", "saving"),
    [
        (ev_today(), {}, "same", 0),
        (ev_today(), {"winter": 20}, "falls_short", 33625 - 47500),
        (two_days(diesel={"count": 0}), {}, "no_fleet", None),
        (two_days(), {"searcher": Searcher(most=3)}, "not_planned", None),
    ],
)
def test_the_verdict_says_why_there_is_no_saving(days, more, verdict, saving):
    case = case_of(days, **more)
    assert (case["against_today"]["verdict"], case["recommended"]["saving"]) == (verdict, saving)


def test_resale_moves_the_total_and_not_the_payback():
    rows = [by_fleet(case_of(two_days(ev={"resale": back})))["1 ev"] for back in (0, 10000)]
    assert [row["total_cost"] for row in rows] == [43625, 33625]
    assert [row["payback_years"] for row in rows] == pytest.approx([21000 / 5375] * 2)
    assert rows[0]["payback_counts_resale"] is False


@pytest.mark.parametrize(("noise", "ties"), [(13800, []), (13900, ["1 diesel"])])
def test_todays_fleet_ties_only_within_the_noise(monkeypatch, noise, ties):
    with_noise(monkeypatch, noise)
    case = case_of(two_days())
    assert (case["ties"], case["today"]["tie"]) == (ties, bool(ties))
    assert case["against_today"]["verdict"] == ("tie" if ties else "saves")


def test_a_mix_that_only_adds_an_idle_van_does_not_tie(monkeypatch):
    with_noise(monkeypatch, 20000)
    case = case_of(two_days(ev={"count": 1}))
    assert (case["today"]["fleet"], case["recommended"]["saving"]) == ("1 ev + 1 diesel", 15000)
    assert case["ties"] == ["1 diesel"]


def test_todays_fleet_ties_though_a_leaner_one_drives_its_routes(monkeypatch):
    with_noise(monkeypatch, 30000)
    assert case_of(two_days(diesel={"count": 2}))["ties"] == ["2 diesel", "1 diesel"]


def test_a_mix_that_falls_short_does_not_tie(monkeypatch):
    with_noise(monkeypatch, 14000)
    case = case_of(two_days(), winter=20)
    assert (case["recommended"]["fleet"], case["ties"]) == ("1 diesel", ["1 ev + 1 diesel"])


def test_todays_evs_keep_their_own_range_whichever_are_tried():
    case = case_of(ev_today(range=60), mixes={"ranges": [50, 150]})
    today = case["today"]
    assert (today["fleet"], today["range"], today["days_short"]) == ("1 ev (today's range)", 60, 1)
    assert changes(case) == {"ev (today's range)": -1, "ev (range 150)": 1}


@pytest.mark.parametrize("ev", [{}, {"range": np.inf, "battery": 20, "use_empty": 0.2}])
@pytest.mark.parametrize(
    ("ranges", "fleet"), [([95, 100], "1 ev (range 100)"), ([50, 95], "1 ev (today's range)")]
)
def test_an_ev_that_serves_is_not_exchanged_for_another_range_at_no_gain(ev, ranges, fleet):
    case = case_of(ev_today(**ev), mixes={"ranges": ranges})
    assert (case["today"]["fleet"], case["recommended"]["fleet"]) == (fleet, fleet)
    assert (changes(case), case["ties"]) == ({}, ["1 ev (range 95)"])


def test_types_of_one_name_are_told_apart():
    case = case_of([day("mon", [45], [replace(DIESEL, name="van"), replace(EV, name="van")])])
    assert changes(case) == {"van type 1": -1, "van type 2": 1}
