"""The purchase page's words in a real Chromium. The diesel costs 47,500 and the EV 33,625."""

from dataclasses import replace

import pytest
from browser import Page, start_chromium
from purchase_days import DIESEL, EV, case_of, day, ev_today, two_days, with_noise

from hfcvrp.reports.transition.chart import render_purchase


@pytest.fixture(scope="module")
def chromium():
    with start_chromium() as started:
        yield Page(started)


@pytest.fixture
def opened(chromium, tmp_path):
    def opened(days, **more):
        file = tmp_path / "case.html"
        file.write_bytes(render_purchase(".html", case_of(days, **more)))
        chromium.browser.get(file.as_uri())
        return chromium

    return opened


def tiles(page):
    lines = (tile.text.splitlines() for tile in page.all(".totals .card"))
    return {label: rest for label, *rest in lines}


def remarks(page):
    return [item.text for item in page.all("#remarks li")]


def column(page, heading):
    """Of the table of mixes, by the first line of each fleet."""
    at = [" ".join(cell.text.split()) for cell in page.all("#mixes th")].index(heading)
    return {row[0].splitlines()[0].strip(): row[at] for row in page.rows("#mixes")}


def test_the_saving_comes_first_and_payback_says_that_it_leaves_out_resale(opened):
    page = opened(two_days())
    assert page.one("h1").text == (
        "Run 1 ev, for 33,625 over 5 years: 13,875 (2,775 a year) less than today's fleet."
    )
    assert tiles(page)["Saving against today"] == ["2,775 a year", "13,875 over 5 years"]
    assert tiles(page)["Payback"][1].endswith("resale not counted")
    assert column(page, "Payback, no resale")["1 ev recommended"] == "3.9 years"
    assert column(page, "Saving on today")["2 ev"] == "−11,625"
    assert "It does not count resale" in page.printed()


def test_with_no_fleet_today_no_saving_is_claimed(opened):
    page = opened(two_days(diesel={"count": 0}))
    assert tiles(page)["Saving against today"] == ["–", "there is no fleet today"]
    assert remarks(page)[:2] == [
        "There is no fleet today to compare with, as every count is 0. No saving is stated.",
        "1 ev costs 13,875 less than the best fleet without EVs, 1 diesel.",
    ]


def test_an_answer_that_costs_more_says_so_and_why(opened):
    page = opened(ev_today(), winter=20)
    assert page.one("h1").text.endswith(
        "13,875 (2,775 a year) more than today's fleet, which falls short on 1 day in winter."
    )
    assert tiles(page)["Extra cost against today"][0] == "2,775 a year"
    assert remarks(page)[0].startswith("Today's fleet, 1 ev, cannot do all the work")


def test_a_tie_with_todays_fleet_is_the_headline(opened, monkeypatch):
    with_noise(monkeypatch, 14000)
    page = opened(two_days())
    assert page.one("h1").text == (
        "A tie with today's fleet: keep 1 diesel, for 47,500 over 5 years, or run 1 ev, for 33,625."
    )
    assert tiles(page)["Saving against today"][0] == "A tie"


def test_a_tie_of_two_new_fleets_names_both_and_the_saving(opened, monkeypatch):
    with_noise(monkeypatch, 14000)
    assert opened(two_days(diesel={"count": 2})).one("h1").text == (
        "A tie: run 1 ev, for 33,625 over 5 years, or run 1 diesel, for 47,500. "
        "The first costs 28,875 (5,775 a year) less than today's fleet."
    )


def test_an_ev_of_another_range_is_not_called_todays(opened):
    page = opened(ev_today(range=60), mixes={"ranges": [50, 150]})
    change = "Against today's fleet: 1 fewer ev (today's range), 1 more ev (range 150)."
    assert change in remarks(page)
    assert column(page, "Days short")["1 ev (today's range) today"] == "1"
    assert "each range tried: 50, 150" in page.one("#assumed").text


def test_a_fleet_that_is_too_small_is_not_said_to_suffer_from_winter(opened):
    fleet = [replace(DIESEL, capacity=1), replace(EV, capacity=1)]
    page = opened([day("mon", [10, -10], fleet)], winter=20)
    assert column(page, "Days short")["1 diesel today"] == "1"
    assert set(column(page, "More in winter").values()) == {"0"}
    assert "winter" not in " ".join([page.one("h1").text, *remarks(page), page.one("#short").text])


def test_spares_are_shown_apart(opened):
    page = opened(two_days(), spare=1)
    assert page.one("h1").text.startswith("Run 1 ev, with 1 ev spare, for 59,125 over 5 years")
    assert tiles(page)["Total cost"] == ["59,125", "over 5 years, 25,500 of it for spares"]
    assert ["Spares", "25,500", "15,000", "+10,500"] in page.rows("#kinds")
    assert page.one("#mixes .chosen .spares").text == "spare: 1 ev"


def test_the_fullest_page_fits_a_phone_and_its_tables_fit_the_paper(opened):
    page = opened(ev_today(range=60), mixes={"ranges": [50, 150]}, winter=20, spare=1)
    with page.narrowed(360):
        assert page.overflow() <= 0
    with page.narrowed(695, "print"):
        assert page.overflow() <= 0
