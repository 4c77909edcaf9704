"""What a driver reads and taps on a phone, and what reaches the paper, in a real Chromium."""

import re
from dataclasses import replace
from datetime import date

import pytest
from browser import Phone
from report_days import CornerStreets, day_on_streets, whole_day
from writer_days import MARKUP

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.reports.drivers.pages import driver_pages
from hfcvrp.rules.scoring import score


@pytest.fixture
def show(browser, tmp_path):
    phone = Phone(browser, tmp_path)
    with phone.narrowed(360, media=""):
        yield lambda plan: phone.open(next(iter(driver_pages(plan, date(2027, 3, 1)).values())))
    assert phone.errors() == []


def texts(page, selector):
    return [" ".join(element.text.split()) for element in page.all(selector)]


def column(*cells):
    return ["", *cells, *[""] * (7 - len(cells))]


def long_round(stops, **changes):
    """Two trips on a map's streets."""
    points = [(node / 1000, 51.5) for node in range(stops + 1)]
    problem = Problem(
        coordinates=points,
        geographic=True,
        real_units=True,
        demand=[0] + [1] * stops,
        fleet=[VehicleType(name="van-7", count=1, driver="Ann", max_trips=2)],
        columns={"Address": [f"{node} Mill Lane" for node in range(stops + 1)]},
        **changes,
    )
    problem = problem.replace(streets=CornerStreets(problem.coordinates))
    return score(problem, {0: [1, 0, *range(2, stops + 1)]})


def test_every_load_has_its_unit(show):
    page = show(whole_day(units={"": "kg", "volume": "m3"}))
    assert texts(page, ".tasks b:not(.window)") == [
        *("Load 9 kg, 0.75 m³", "Deliver 6 kg, 0.5 m³", "Deliver 3 kg, 0.25 m³", "Collect 4 kg"),
        *("Unload 4 kg", "Charge 2 kWh", "Load 8 kg, 1 m³", "Deliver 8 kg, 1 m³"),
    ]
    assert [row[-1].strip() for row in page.rows("#load-1")] == ["3 kg, 0.25 m³", "6 kg, 0.5 m³"]


def test_a_phone_number_is_the_right_link_or_text(show):
    cells = column("0044 (0)20 7946 0001 x12 / 020 7946 0002", "2079460123.0", "4.47E+11")
    page = show(whole_day(columns={"Phone": cells}))
    assert [(link.text, link.get_attribute("href")) for link in page.all(".call")] == [
        ("Call 0044 (0)20 7946 0001 x12", "tel:+442079460001;ext=12"),
        ("Call 020 7946 0002", "tel:02079460002"),
        ("Call 02079460123", "tel:02079460123"),
    ]
    assert texts(page, ".note") == [f"Phone: {cell}" for cell in cells[1:4]]


def test_every_time_past_midnight_is_marked_as_the_next_day(show):
    day, later = whole_day().problem, 15.5 * 60
    hours = ("shift_start", "break_open", "break_close")
    ev = replace(day.fleet[0], **{name: getattr(day.fleet[0], name) + later for name in hours})
    times = {"opens": day.opens + later * (day.opens > 0), "closes": day.closes + later}
    page = show(whole_day(fleet=[ev, day.fleet[1]], more_windows=day.more_windows + later, **times))
    assert texts(page, ".when > b")[:3] == ["23:30", "23:40", "00:10 next day"]
    text = " ".join(page.one("body").text.split())
    assert "23:30–01:50 next day" in page.one("header").text
    assert "Window 00:10–00:30 next day or 06:30–07:30 next day" in text
    assert "stay until 00:55 next day" in text
    assert "01:10 next day Break, 30 min on the way to depot · until 01:40 next day" in text
    assert set(re.findall(r"\d\d:\d\d(?!–| next day)", text)) == {"23:30", "23:40"}


def test_the_notes_hold_only_what_the_driver_needs(show):
    meanings = {"Goods": "item", "Order": "order", "Slot": "window", "Billing Name": "billing"}
    cells = {"Goods": "2 × Box; 4 × Jar", "Order": "#1001", "Slot": "until 8:10", "Gate code": "47"}
    cells |= {"Billing Name": "Payer", "Financial Status": "paid", "Address": "1 Mill Lane"}
    columns = {header: column(cell) for header, cell in cells.items()}
    page = show(whole_day(columns=columns, understood={"stops": list(meanings.items())}))
    assert texts(page, ".note") == ["Order #1001", "Gate code: 47"]
    assert texts(page, "li .items") == texts(page, "td .items") == ["2 × Box; 4 × Jar"]


@pytest.mark.parametrize("name", ["A", "W" * 90, MARKUP])
def test_every_target_fits_a_thumb_and_nothing_is_wider_than_the_phone(show, name):
    day = day_on_streets().problem
    names = {"name": name, "date": name, "ids": [f"{name}{node}" for node in range(8)]}
    cells = {"Address": column(name), name: column(name), "Phone": column("+442079460001 x123456")}
    fleet = [replace(day.fleet[0], name=name, driver=name * 2), day.fleet[1]]
    page = show(
        whole_day(**names, columns=cells, fleet=fleet, streets=day.streets, units={"": name})
    )
    sizes = page.run("""return [...document.querySelectorAll("a, label, input, button")].map(each =>
        [each.outerHTML, ...[...each.getClientRects()].flatMap(box => [box.width, box.height])])""")
    assert page.all("footer a")
    assert [html for html, *sides in sizes if min(sides) < 44] == []
    assert page.overflow() <= 0
    assert page.run("return window.ran") is None


def test_a_stop_leads_to_googles_and_apples_maps_and_leaves_the_page_open(show):
    links = show(whole_day()).all(".service")[0].find_elements("css selector", "[target=_blank]")
    assert [link.get_attribute("href") for link in links] == [
        "https://www.google.com/maps/dir/?api=1&destination=51.520000,0.100000&travelmode=driving",
        "https://maps.apple.com/?daddr=51.520000,0.100000&dirflg=d",
    ]


@pytest.mark.parametrize(
    ("stated", "shown"),
    [("2027-03-02", "2027-03-02"), ("", "planned 2027-03-01"), ("Tue", "Tue, planned 2027-03-01")],
)
def test_every_sheet_names_its_vehicle_and_date(show, stated, shown):
    sheets = show(long_round(130, date=stated)).sheets()
    assert [sheet for sheet in sheets if "van-7 (Ann)" not in sheet or shown not in sheet] == []
    assert sum("Finish at" not in s and "Loading list" not in s for s in sheets) > 1
    assert sum("Loading list, trip 2" in sheet for sheet in sheets) > 2
    assert "Ticks" not in "".join(sheets)
    assert ["OpenStreetMap" in sheet for sheet in (sheets[0], sheets[-1])] == [True, False]
