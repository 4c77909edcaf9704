"""How the report links the two ends of a shipment, and shows a request, in a real Chromium."""

from math import inf

import pytest
from writer_days import MARKUP
from written_days import courier_day, day_of_times_alone, request_day

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.reports.rendering import render
from hfcvrp.rules.scoring import score


@pytest.fixture
def report(show):
    pages = []

    def report(plan):
        pages.append(show(render(".html", plan, tiles="none")))
        return pages[-1]

    yield report
    assert pages[-1].errors() == []


def arrows(page):
    """The ids at the two ends of each arrow on the map."""
    return page.run("""return map.layers.shafts.data.xs.map(
        ends => ends.map(x => day.ids[day.x.indexOf(x)]))""")


def follow_link(page, table, text):
    link = next(link for link in page.all(f"{table} .jump") if link.text == text)
    page.run("arguments[0].scrollIntoView({block: 'center'})", link)
    link.click()
    return page.one("tr.reached td").text


def test_each_end_leads_to_the_row_of_the_other(report):
    page = report(courier_day())
    links = ["", "goes to D1", "goes to D2", "collected at P1", "collected at P2"]
    assert [row[1] for row in page.rows("#itinerary")] == links
    assert follow_link(page, "#itinerary", "goes to D2") == "D2"
    assert arrows(page) == [["P2", "D2"]]
    assert follow_link(page, "#undelivered", "collected at P3") == "P3"
    assert arrows(page) == [["P3", "D3"]]
    assert "2 of 3 shipments delivered" in page.one(".totals").text
    assert page.rows("#vehicles")[0][3] == "9 / 10 kg"


def test_a_link_leaves_a_search_that_hides_the_other_end(report):
    page = report(courier_day(outsource_cost=[inf] * 7 + [8]))
    page.one("#find").send_keys("Forge")
    assert follow_link(page, "#itinerary", "goes to D3") == "D3"
    assert page.all("#outsourced tr.reached")
    page.one("#find").clear()
    page.one("#find").send_keys("Bakery")
    assert follow_link(page, "#itinerary", "goes to D1") == "D1"
    assert page.one("#itinerary h2").text == "Stops of vehicle van-1"


def test_a_link_reaches_past_the_rows_that_are_shown(report):
    size = 602
    problem = Problem(
        coordinates=[(node, node % 7) for node in range(size)],
        ids=[f"n{node}" for node in range(size)],
        demand=[0] * size,
        shipments=[(1, size - 1)],
        fleet=[VehicleType(count=1)],
    )
    page = report(score(problem, {0: range(1, size)}))
    assert follow_link(page, "#itinerary", "goes to n601") == "n601"


def test_a_click_on_the_map_shows_the_pair_and_keeps_the_link_within_reach(report):
    page = report(courier_day())
    for node, link, other, pair in (
        (2, "goes to D1", 1, "P1 D1"),
        (7, "collected at P3", 0, "P3 D3"),
    ):
        page.run("map.box.scrollIntoView()")
        click = page.pointer_at(*page.place_of(node))
        click.pointer_action.click().move_by(30, -30)
        click.perform()
        assert arrows(page) == [pair.split()]
        assert page.one("#tip .jump").text == link
        page.one("#tip .jump").click()
        assert page.one("#tip h3").text == pair.split()[other]
        page.one("#zoom-all").click()
    page.one("body").send_keys("\ue00c")  # Escape
    assert (arrows(page), page.one("#tip").is_displayed()) == ([], False)


def test_links_work_with_no_map_and_on_a_phone_and_stay_text(report):
    ids = ["Yard", "S", "P1", "P2", MARKUP, "D2", "P3", "D3"]
    page = report(courier_day(ids=ids, coordinates=None, distances=[[1] * 8] * 8))
    with page.narrowed(360):
        assert follow_link(page, "#itinerary", f"goes to {MARKUP}") == MARKUP
        assert page.overflow() <= 0
    assert "collected at P1" in page.printed()


def test_a_day_without_shipments_has_no_link_or_legend_for_them(report):
    text = report(courier_day(shipments=())).one("body").text
    assert not any(words in text for words in ("Other end", "shipment", "From pickup"))


def test_a_request_shows_its_prices_limits_and_breaks_and_no_line_from_nowhere(report):
    page = report(request_day())
    assert [" ".join(part.text.split()) for part in page.all("#costs dl > div")] == [
        "Priced legs 5 from the matrix of costs",
        "Driving time 20 40 min",
        "Time at stops 16 16 min",
        "Fixed costs 7 2 vehicles",
    ]
    facts = "drives 40 min of at most 1 h 30 · break 23:20–23:30 · break 24:00–24:45 · starts at A"
    assert facts in page.one("#vehicles small").text
    assert page.run("return strokes(day.routes[0])[0].xs[0] === day.x[1]")
    assert page.run("return map.layers.depots.get_length()") == 1


def test_a_distance_that_is_not_known_is_not_shown_as_none_driven(report):
    text = report(day_of_times_alone()).one("body").text
    assert "not known for 1 vehicle" in text
    assert " km" not in text
