"""Finding a row in the report, and the ring that marks it on the map."""

from unicodedata import normalize

import pytest
from report_days import day_of_large_figures, whole_day
from selenium.webdriver import ActionChains, Keys
from table_days import Desk
from writer_days import MARKUP, day_without_coordinates

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.reports.rendering import render
from hfcvrp.rules.scoring import score

LINE = "a line of order #1001, planned with A"
EMPTY_MAP = (150, 90)  # pixels from its top left


def report(plan):
    return render(".html", plan, tiles="none")


def found(page, wanted):
    """The first cell of each row that is listed once `wanted` is pasted into the search."""
    page.run(
        "$('#find').value = arguments[0]; $('#find').dispatchEvent(new Event('input'))", wanted
    )
    return [row[0] for row in page.rows("#itinerary")]


def rings(page):
    return page.run("return map.layers.ring.get_length()")


def test_a_search_covers_vehicles_zones_and_every_kind_of_row(show):
    page = show(report(day_of_large_figures(left_out={"E7": "cancelled", "551002": LINE})))
    expected = {
        "diesel": ["D"],
        "lukasiewicz": ["A (SO-1)", "B (SO-2)", "C"],
        "umweltzone": ["D"],
        " mill   LANE ": ["A (SO-1)"],
        "hihg": ["lost"],
        "not found": ["lost"],
        "9 moor": ["far"],
        "courier": ["far"],
        "e7": ["E7"],
        "cancelled": ["E7"],
        "#1001": ["551002"],
        "lane +44": [],  # the end of one cell and the start of the next
        ".*": [],
        "undefined": [],
    }
    assert {wanted: found(page, wanted) for wanted in expected} == expected
    assert page.errors() == []


def test_accents_and_their_spellings_match_in_both_directions(show):
    alike = [
        ("José", "jose"),
        ("José", normalize("NFD", "JOSÉ")),
        ("Straße", "STRASSE"),
        ("Søren", "soren"),
        ("Søren", "Soeren"),
        ("Łódź", "lodz"),
        (normalize("NFD", "Müller"), "mueller"),
        ("Müller", "muller"),
        ("Æbeltoft", "aebeltoft"),
        ("İpek Işık", "ipek isik"),
        ("Đặng", "dang"),
        ("ΟΔΟΣΤΡΩΜΑ", "οδόστρωμα"),
        ("O\N{RIGHT SINGLE QUOTATION MARK}Brien", "o'brien"),
        ("Rue\N{NO-BREAK SPACE}Neuve", "rue neuve"),
    ]
    columns = {f"Name{k}": ["", one, other, *[""] * 5] for k, (one, other) in enumerate(alike)}
    page = show(report(whole_day(columns=columns)))
    names = [name for pair in alike for name in pair]
    assert [name for name in names if found(page, name) != ["A (SO-1)", "B (SO-2)"]] == []


def test_a_row_with_no_stop_is_listed_with_its_why_and_as_text(show):
    page = show(report(whole_day(left_out={MARKUP: LINE})))
    assert page.one("#left-out h2").text == "Rows with no stop of their own (1)"
    found(page, "1001")
    assert page.rows("#itinerary") == page.rows("#left-out") == [[MARKUP, LINE]]
    assert page.one("#itinerary h2").text == "Stops found: 0 · Rows with no stop of their own: 1"
    page.one("#itinerary td").click()
    assert (rings(page), page.run("return window.ran"), page.errors()) == (0, None, [])


def test_a_hundred_thousand_stops_are_prepared_for_searching_only_once(show):
    size = 100_001
    problem = Problem(
        coordinates=[divmod(node, 300) for node in range(size)],
        demand=[0] + [1] * (size - 1),
        columns={"Name": [f"Jürgen {node}x" for node in range(size)]},
        fleet=[VehicleType(count=100)],
    )
    page = show(report(score(problem, {k: range(1 + k, size, 100) for k in range(100)})))
    assert len(found(page, "jurgen")) == 500
    assert page.one("#itinerary h2").text == "Stops found: 100,000"
    page.run("searchText = null")  # to call it again would be an error
    assert found(page, "juergen 98765x") == ["98765"]
    assert page.errors() == []


def click_the_empty_map(page):
    page.run("scrollTo({top: 0, behavior: 'instant'})")
    click = page.pointer_at(*EMPTY_MAP)
    click.pointer_action.click()
    click.perform()


CLEARINGS = {
    "emptied": lambda page: page.one("#find").send_keys(Keys.BACKSPACE * 4),
    "changed": lambda page: page.one("#find").send_keys("x"),
    "escape": lambda page: ActionChains(page.browser).send_keys(Keys.ESCAPE).perform(),
    "empty map": click_the_empty_map,
    "a vehicle": lambda page: page.one("button.name").click(),
    "a stop with no position": lambda page: page.one("#undelivered td").click(),
}


@pytest.mark.parametrize("way", CLEARINGS)
def test_the_ring_around_a_found_stop_can_be_cleared(show, way):
    page = show(report(whole_day()))
    page.run("$('#atlas').scrollIntoView = () => {}")  # a gliding page would dodge the next click
    page.one("#find").send_keys("quay")
    page.one("#itinerary td").click()
    assert rings(page) == 1
    CLEARINGS[way](page)
    assert rings(page) == 0


def test_a_tap_on_the_empty_map_clears_the_ring(tap, show):
    page = show(report(whole_day()))
    page.run("$('#atlas').scrollIntoView = () => {}")
    tap(page.one("#itinerary td"))
    assert rings(page) == 1
    tap(page.one("#map"), EMPTY_MAP)
    assert rings(page) == 0


def test_search_and_escape_need_no_map(show):
    page = show(report(day_without_coordinates()))
    assert found(page, "centre") == ["c"]
    page.one("#itinerary td").click()
    CLEARINGS["escape"](page)
    assert page.errors() == []


def test_a_cancelled_row_is_found_by_its_order_number(show, tmp_path):
    stops = "Auftrag,x,y,Status\nN-1,1,1,\nN-2,2,2,cancelled"
    page = show(report(score(Desk(tmp_path).read(stops, depot=(0, 0)), {0: [0]})))
    assert found(page, "n-2") == ["3 (N-2)"]
