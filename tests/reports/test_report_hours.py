"""Breaks, set-up, lateness and overtime in the report, in a real Chromium."""

from math import inf

import pytest
from call_days import late_round, long_haul, round_with_a_door
from writer_days import MARKUP

from hfcvrp.reports.rendering import render


def report(plan):
    return render(".html", plan, tiles="none")


def texts(page, selector):
    return [" ".join(element.text.split()) for element in page.all(selector)]


def titles(page, selector):
    return [element.get_attribute("title") for element in page.all(selector)]


def test_the_timeline_shows_set_up_lateness_and_overtime_in_shapes_and_words(show):
    page = show(report(late_round()))
    assert texts(page, "#timeline .keys span") == [
        *("Driving", "Set-up", "Service", "Late stop", "Overtime")
    ]
    setups = ["Set-up at A, 08:10–08:14", "Set-up at D, 08:40–08:44, 10 min late"]
    assert titles(page, ".track .u") == setups
    words = "Overtime, 09:00–09:16 · Late at D by 10 min"
    assert texts(page, ".pauses") == [words]
    mark, setup = page.one(".track .tardy").rect, page.all(".track .u")[1].rect
    assert mark["x"] + mark["width"] / 2 == pytest.approx(setup["x"], abs=1)
    assert words in page.printed()
    assert page.errors() == []


def test_a_finger_steps_through_the_parts_of_a_day_and_not_its_marks(tap, show):
    page = show(report(late_round()))
    tap(page.one(".track .overtime"))
    assert page.one("#part output").text == "Driving, 08:46–09:16"
    assert not page.all("#part button")[1].is_enabled()
    assert page.run("return document.documentElement.scrollWidth") <= 360


def test_every_break_is_drawn_and_written(show):
    page = show(report(long_haul()))
    assert len(titles(page, ".track .b")) == page.one("#vehicles small").text.count("–") - 1 == 4
    assert texts(page, ".pauses") == [" · ".join(titles(page, ".track .b"))]


def test_the_cost_is_split_for_the_plan_and_for_a_chosen_or_printed_vehicle(show):
    page = show(report(late_round()))
    assert texts(page, "#costs dl > div") == [
        *("Distance 60 60 km", "Hours 30 1 h 00", "Overtime 16 16 min"),
        *("Lateness 5 10 min at 1 stop", "Fixed costs 20 1 vehicle"),
    ]
    parts = "distance 60 + hours 30 + overtime 16 + lateness 5 + fixed costs 20"
    assert (texts(page, "#vehicles .costs"), parts in page.printed()) == ([""], True)
    page.one("#vehicles .name").click()
    assert texts(page, "#vehicles .costs") == [f"Cost: {parts}"]


def test_a_late_stop_is_marked_wherever_it_is_listed_with_its_window_as_given(show):
    page = show(report(late_round(max_late=[60] * 5, labels=[MARKUP] * 5)))
    assert texts(page, "#itinerary td.late") == ["", "", "", "10 min"]
    assert texts(page, "#late td.late, #vehicles .late") == ["1 late", "10 min"]
    assert "1 late" in page.one(".totals").text
    tip = page.tip_at(*page.place_of(4))
    facts = dict(zip(tip[1::2], tip[2::2], strict=True))
    assert (facts["Window"], facts["Late by"]) == ("by 08:30", "10 min")
    assert page.run("return window.ran") is None


def test_of_many_stops_at_one_place_the_tip_tells_first_of_the_late(show):
    page = show(report(late_round(closes=[inf, inf, inf, 495, inf])))
    assert page.tip_at(*page.place_of(1))[0] == "C"


def test_a_day_without_these_rules_shows_none_of_them(show):
    page = show(report(round_with_a_door()))
    assert page.all("#costs, #late, .costs, .late, .marked, .pauses") == []
    assert texts(page, "#timeline .keys span") == ["Driving", "Service"]
