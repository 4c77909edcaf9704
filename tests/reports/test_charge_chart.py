"""The report's charts of charge, and its chargers."""

import numpy as np
from charging_days import BREAK, charging_day, day_over_a_pass
from report_days import whole_day
from writer_days import MARKUP

from hfcvrp.reports import style
from hfcvrp.reports.charge_chart import charge_charts, thinned
from hfcvrp.reports.rendering import render
from hfcvrp.rules.energy.trace import Trace


def test_a_chart_rises_where_the_van_charges():
    (chart,) = charge_charts(charging_day())
    ((at, words),) = chart["gains"]
    assert words == "10:20 C: +10 kWh to 40%, for 5"
    assert (chart["x"][at : at + 2], chart["charge"][at : at + 2]) == ([700, 700], [67, 400])
    assert chart["words"] == "Leaves with 100% of 30 kWh · lowest 0% (0 kWh) at the end"
    assert (chart["height"], chart["short"]) == (None, False)


def test_the_lowest_point_is_the_top_of_the_pass():
    (chart,) = charge_charts(day_over_a_pass(reserve=10))
    assert (chart["x"][chart["lowest"]], chart["height"][chart["lowest"]]) == (750, 900)
    assert "lowest 61% (24.2 kWh) after 30 km, between A and Yard · ends with 67%" in chart["words"]
    assert chart["words"].endswith("climbs 1,800 m")
    assert chart["reserve"] == 100


def test_a_battery_that_does_not_last_is_marked():
    (chart,) = charge_charts(day_over_a_pass(battery=14))
    assert chart["short"]
    assert chart["charge"][chart["lowest"]] < 0


def test_only_a_battery_has_a_chart_and_the_depot_charges_too():
    (chart,) = charge_charts(whole_day())
    assert [words for _, words in chart["gains"]] == ["09:05 depot: +2 kWh to 40%"]


def test_a_route_with_no_road_has_no_chart():
    plan = charging_day(distances=np.where(np.eye(5), 0, np.inf))
    assert charge_charts(plan) == []
    assert render(".html", plan)


def test_thinning_keeps_the_ends_and_the_extremes():
    charge, height = np.random.default_rng(1).normal(size=(2, 50_000)).cumsum(axis=1)
    shown = thinned(Trace(np.arange(50_000.0), charge, height, []), 50, kept=[1234])
    extremes = {find(curve) for curve in (charge, height) for find in (np.argmin, np.argmax)}
    assert {0, 1234, 49_999, *extremes} <= set(shown)
    assert len(shown) <= 4 * 50 + 3


def test_the_page_draws_the_heights_the_reserve_and_the_true_gauge(show):
    page = show(render(".html", day_over_a_pass(reserve=10)))
    assert page.rows("#vehicles")[0][-1] == "15.8 / 40 kWh"
    assert page.one(".plot").accessible_name == "Charge of ev along its day: lowest 61%"
    assert page.one(".plot .remark").text == "lowest 61%"
    assert len(page.all(".plot :is(polygon, .reserve)")) == 2
    assert page.shows(style.ELECTRIC[0], ".plot")
    assert "between A and Yard" in page.printed()
    assert page.errors() == []


def test_the_range_gauge_is_of_what_the_cold_leaves(show):
    plan = charging_day({"battery": np.inf, "range": 500}, temperature=-15)
    page = show(render(".html", plan, tiles="none"))
    assert page.rows("#vehicles")[0][-1] == "200 / 270 km"
    assert "-15 °C" in page.one("header").text
    assert page.all("#charge") == []


def test_a_charger_is_on_the_map_and_in_the_day_but_is_no_stop(show):
    page = show(render(".html", charging_day(BREAK), tiles="none"))
    page.wait(lambda: page.shows(style.CHARGER))
    assert page.all(".totals small")[1].text == "5 for charging 10 kWh"
    assert page.one(".pauses").text == "Break while charging at C, 10:25–10:55"
    assert page.one(".track .p").get_attribute("title") == "Plugging in at C, 10:20–10:25"
    assert [row[0] for row in page.rows("#itinerary")] == ["A", "B"]
    name, *facts = page.tip_at(*page.place_of(3))
    assert name == "Charger C"
    assert dict(zip(facts[::2], facts[1::2], strict=True))["Charged"] == "10 kWh"
    assert page.place_of(4)[0] < 0  # the unused one does not widen the view

    page.one("#charge .name").send_keys(" ")
    assert [row[2] for row in page.rows("#itinerary")] == ["1 of 2", "2 of 2", "charge", "return"]
    assert page.errors() == []


def test_a_chargers_name_stays_text_and_fits_a_phone(show):
    plan = charging_day(ids=["Yard", "A", "B", MARKUP, "far"])
    page = show(render(".html", plan, tiles="none"))
    assert MARKUP in page.one("#charge li").get_attribute("textContent")
    with page.narrowed(360):
        assert page.overflow() <= 0
    assert page.errors() == []
