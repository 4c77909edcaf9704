"""What a driver reads of the battery and at a charger."""

import re
from dataclasses import replace
from math import inf

from charging_days import BREAK, charging_day, day_over_a_pass

from hfcvrp.reports.drivers.contacts import Contacts
from hfcvrp.reports.drivers.pages import driver_pages
from hfcvrp.reports.drivers.steps import cards


def cards_of(plan):
    return cards(plan.problem, plan.routes[0], Contacts(plan.problem))


def test_a_charge_says_where_for_how_long_and_to_what_percent():
    card = cards_of(charging_day())[3]
    assert (card.title, card.order, card.position) == ("Charge at C", None, "51.65000, 0.60000")
    assert card.tasks == ["Plug in for 12 min", "Charge to 40%"]
    assert card.facts == [
        *("drive 40 km", "range left 10 km", "battery 2 kWh (7%)", "take 10 kWh at 50 kW"),
        *("costs 5 at 0.50 per kWh", "5 min more to plug in", "stay until 10:37"),
    ]
    assert "destination=51.650000,0.600000" in card.links[0][1]


def test_a_charger_that_gives_nothing_is_only_passed():
    plan = charging_day()
    (route,) = plan.routes
    nothing = replace(route.charges[0], kwh=0, cost=0, end=625)
    card = cards_of(replace(plan, routes=(replace(route, charges=(nothing,)),)))[3]
    assert (card.title, card.tasks) == ("Go by way of C", ["No need to charge"])


def test_the_percentage_is_rounded_up():
    assert cards_of(charging_day({"battery": 29.8}))[3].tasks[1] == "Charge to 41%"  # 40.3


def test_a_break_during_a_charge_is_told_on_both_cards():
    charge, rest = cards_of(charging_day(BREAK))[3:5]
    assert charge.tasks[-1] == "Break meanwhile, 10:25–10:55"
    assert charge.facts[-1] == "stay until 10:55"
    assert rest.facts[0] == "while charging at C"


def test_every_break_during_a_charge_is_told():
    day = cards_of(charging_day({"break_min": 2, "break_after_hours": 0.1}, service=[0] * 5))
    (charge,) = (card for card in day if card.kind == "charge")
    meanwhile = [card for card in day if card.facts[0] == "while charging at C"]
    assert sum("Break meanwhile" in task for task in charge.tasks) == len(meanwhile) > 1


def test_in_hills_no_range_is_promised_and_the_pass_is_told():
    end = cards_of(day_over_a_pass())[-1]
    assert end.facts == ["drive 20 km", "down to 61% on the way", "battery 26.9 kWh (67%)"]


def test_with_a_heater_no_range_is_promised():
    assert cards_of(charging_day({"range": 900}, temperature=0))[0].facts == [
        "battery 30 kWh (100%)"
    ]


def test_a_stated_range_allows_for_the_cold_and_a_part_charge():
    plan = charging_day({"battery": inf, "range": 1000, "start_charge": 50}, temperature=-15)
    assert cards_of(plan)[0].facts == ["range left 270 km"]


def test_a_charger_is_not_loaded_or_ticked_and_its_words_stay_text():
    columns = {"Notes": ["", "", "", "<b>Bay 2</b>", ""]}
    plan = charging_day(labels=["", "", "", "<i>Mill</i>", ""], columns=columns)
    html = driver_pages(plan)["ev.html"].decode()
    assert "2 stops · 200 km · 1 charge" in re.sub("</?span>", "", html)
    assert "Charge at C (&lt;i&gt;Mill&lt;/i&gt;)" in html
    assert "&lt;b&gt;Bay 2" in html
    assert ':C"' not in html
