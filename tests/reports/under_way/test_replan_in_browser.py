"""The report of a day under way, in a real Chromium."""

from dataclasses import replace

import pytest
from replanned_days import PROGRESS, STOPS, Z_CANCELLED, bad_morning, files, replan
from report_days import whole_day
from writer_days import MARKUP

from hfcvrp.reports import style
from hfcvrp.reports.rendering import render


def report(plan):
    return render(".html", plan, tiles="none")


def column(page, table, header):
    headers = [cell.get_attribute("textContent") for cell in page.all(f"{table} th")]
    return [row[headers.index(header)] for row in page.rows(table)]


def test_the_report_leads_with_the_changes_and_numbers_that_dial(show, tmp_path):
    page = show(report(bad_morning(tmp_path)))
    assert page.one("header + .news h2").text.startswith("Planned again at 09:10: 5 stops changed")
    assert column(page, "#ring-drivers", "Driver") == ["Ann", "Bo"]
    assert column(page, "#changes", "Change") == ["gone", "gone", "moved", "moved", "retimed"]
    links = [link.get_attribute("href") for link in page.all("#ring-customers a")]
    assert links == ["tel:+442079460002", "tel:+442079460003"]
    assert "Hand 2 parcels to west at 10:10." in page.printed()
    with page.narrowed(360):
        assert page.overflow() <= 0
    assert page.errors() == []


def test_a_customers_words_stay_text(show, tmp_path):
    cell = '"' + MARKUP.replace('"', '""') + '"'
    stops = Z_CANCELLED.replace("Wim", cell).replace("ask at the desk", cell)
    page = show(report(bad_morning(tmp_path, stops)))
    assert column(page, "#ring-customers", "Phone")[0] == MARKUP
    assert page.run("return window.ran") is None


def test_the_map_is_grey_only_where_the_day_is_over(show, tmp_path):
    page = show(report(replan(tmp_path, "8:45")))
    grey = page.pixels(style.PAST)[:, 0]
    b, x = (page.place_of(node)[0] for node in (2, 5))
    assert (grey.min(), grey.max()) == pytest.approx((x, b), abs=6)
    assert not show(report(replan(tmp_path, "7:00"))).shows(style.PAST)


def test_the_timeline_is_grey_up_to_a_line_for_now(show, tmp_path):
    page = show(report(bad_morning(tmp_path)))
    track = page.all(".track")[1]
    veil = page.run("return getComputedStyle(arguments[0], '::after').width", track)
    assert float(veil[:-2]) / track.rect["width"] == pytest.approx(70 / 210, abs=0.01)
    serving = page.pixels("#27458f", ".day:last-child .track")[:, 0]
    assert serving.min() / track.rect["width"] == pytest.approx(80 / 210, abs=0.01)
    assert page.all("#timeline .keys > span")[-1].text == "Now, 09:10"
    stays = page.all(".day:last-child :is(.s, .f, .h)")
    assert [stay.get_attribute("title") for stay in stays[:4]] == [
        "Failed visit at W (Wim), 08:10–08:20",
        "Service at X, 09:00–09:10",
        "Service at Y (Yan), 09:20–09:30, 20 min late",
        "Handover from east, 10:10–10:20",
    ]


def test_a_failed_visit_and_a_handover_are_listed_but_are_no_stops(show, tmp_path):
    page = show(report(bad_morning(tmp_path)))
    assert page.one("#vehicles .late").text == "out of service"
    page.all("#vehicles .name")[1].click()
    order = ["failed", "1 of 4", "2 of 4", "handover", "3 of 4", "4 of 4", "return"]
    assert column(page, "#itinerary", "Order") == order
    assert column(page, "#itinerary", "State") == ["done", "done", "next", "", "", "", ""]
    assert column(page, "#itinerary", "Leg")[2:5] == ["10 km", "40 km", "10 km"]
    assert column(page, "#itinerary", "Collects")[3] == "B, C from east"


def test_a_morning_plan_shows_its_promises_locks_and_usual_vehicles(show):
    plan = whole_day()
    assert show(report(plan)).all(".news, .listings, .under-way") == []
    kept = {"promises": {"B": (510, 540)}, "locked": frozenset("C"), "familiar_ratio": 0.999}
    page = show(report(replace(plan, **kept)))
    assert column(page, "#itinerary", "Promised") == ["", "08:30–09:00", "", ""]
    assert column(page, "#itinerary", "Locked") == ["", "", "yes", ""]
    assert "With the usual vehicle\n99%" in page.one(".totals").text


def test_check_sets_each_stop_beside_its_plan(cli, show):
    stops, fleet, plan, rows = files(cli.folder, STOPS, progress=PROGRESS)
    options = ("--progress", rows, "-o", "day.html", "--tiles", "none")
    cli.here("check", stops, plan, "--fleet", fleet, *options)
    page = show((cli.folder / "day.html").read_bytes())
    assert column(page, "#driven", "Time") == ["on time", "30 min behind"]
    assert page.rows("#driven-stops")[3:6] == [
        ["W (Wim)", "west", "failed", "08:20", "08:20", "on time"],
        ["X", "west", "done", "08:40", "09:10", "30 min behind"],
        ["Y (Yan)", "west", "open", "09:00", "", ""],
    ]
