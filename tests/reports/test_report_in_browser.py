"""The HTML pages in a real Chromium that can resolve no outside host."""

import base64
import io
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from math import asinh, pi, radians, tan

import numpy as np
import pytest
from PIL import Image
from report_days import day_on_streets, whole_day
from writer_days import MARKUP, day_without_coordinates, large_day, london_day, mixes, small_day

from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Zone
from hfcvrp.reports import style
from hfcvrp.reports.drivers.pages import driver_pages
from hfcvrp.reports.maps import tiles
from hfcvrp.reports.rendering import render
from hfcvrp.reports.transition.chart import render_transition

EV, DIESEL = style.ELECTRIC[0], style.COMBUSTION[0]
PHONE, A4 = 360, 703  # pixels across; the paper's less its margins
# From the mapbox-vector-tile package: water in the south half, a main road and a place's name.
VECTOR_TILE = base64.b64decode(
    "GiEKBXdhdGVyEhMYAyIPCQCAQBoA/x+AQAAAgCAPKIAgeAIaRwoOdHJhbnNwb3J0YXRpb24SEhIEAAABARgCIggJAJAR"
    "CoBAABoGb25ld2F5GgVjbGFzcyICIAEiCQoHcHJpbWFyeSiAIHgCGjwKBXBsYWNlEg8SBAAAAQEYASIFCaAfqAkaBHJh"
    "bmsaBG5hbWUiCRkAAAAAAAD4PyIGCgRab8OrKIAgeAI="
)


def test_the_report_draws_the_day_with_no_network(show):
    page = show(render(".html", small_day()))
    for colour in (EV, DIESEL, style.UNDELIVERED):
        page.wait(lambda colour=colour: page.shows(colour))
    assert page.run("return map.layers.zones.get_length()") == 1
    totals = [total.text for total in page.all(".totals b")]
    assert totals == ["3 of 4", "30.50", "24 km", "2", "3 kg", "30%", "41 min"]
    assert [row[2:] for row in page.rows("#vehicles")] == [
        ["6", "5 / 10", "12 / 20 km"],
        ["24.50", "4 / 10", "12 km"],
    ]
    piano = ["piano", "too heavy for any vehicle", small_day().undelivered[0].detail, "99", "Hall"]
    assert page.rows("#undelivered") == [piano]
    assert page.run("return performance.getEntriesByType('resource')") == []
    assert page.errors() == []


def test_pointing_at_a_stop_gives_its_details(show):
    page = show(render(".html", small_day()))
    name, *facts = page.tip_at(*page.place_of(2))
    assert name == "<script>"
    assert dict(zip(facts[::2], facts[1::2], strict=True)).items() >= {
        ("Vehicle", "ev-1"),
        ("Arrival", "08:23"),
        ("Window", "from 08:30"),
        ("Range left", "13 km"),
        ("Charge left", "8.25 kWh"),
    }


def test_the_pointer_finds_a_stop_where_it_is_drawn_after_a_drag_and_a_zoom(show):
    page = show(render(".html", small_day()))
    before = page.place_of(4)
    drag = page.pointer_at(200, 200)
    drag.pointer_action.pointer_down().move_by(20, -20).move_by(20, -20).pointer_up()
    drag.perform()
    page.wait(lambda: page.place_of(4)[1] < before[1] - 10)
    page.one("#zoom-out").click()
    page.wait(lambda: page.shows(style.UNDELIVERED))
    page.wait(lambda: page.tip_at(*page.pixels(style.UNDELIVERED).mean(axis=0))[:1] == ["piano"])


def test_a_hidden_route_leaves_the_map_and_the_pointer(show):
    page = show(render(".html", small_day()))
    page.wait(lambda: page.shows(EV))
    page.one("#vehicles input").click()
    page.wait(lambda: not page.shows(EV))
    assert page.shows(DIESEL)
    assert page.tip_at(*page.place_of(2)) == []
    page.one("[data-show=electric]").click()
    page.wait(lambda: page.shows(EV) and not page.shows(DIESEL))


def test_users_text_is_never_markup(show):
    zone = Zone(name=MARKUP, inside=np.ones(5, dtype=bool), ban=True)
    fleet = [VehicleType(name=f'">{MARKUP}', count=3)]
    ids = ["depot", MARKUP, "<script>", "<!--", "$$x$$"]
    columns = {MARKUP: [MARKUP] * 5}
    plan = small_day(name=MARKUP, ids=ids, fleet=fleet, zones=[zone], columns=columns)
    page = show(render(".html", plan))
    assert page.tip_at(*page.place_of(1))[0] == MARKUP
    assert page.browser.title == page.one("h1").text == f"Delivery plan: {MARKUP}"
    assert [row[0] for row in page.rows("#itinerary")] == ids[1:4]
    assert page.one("#faults li").text == plan.faults[0]
    assert page.run("return [window.ran, document.images.length]") == [None, 0]
    assert page.errors() == []


def test_with_no_coordinates_a_vehicle_still_lists_its_stops(show):
    page = show(render(".html", day_without_coordinates()))
    page.all("button.name")[1].click()
    assert [row[:4] for row in page.rows("#itinerary")] == [
        ["c", "diesel-1", "1 of 1", "08:12"],
        ["depot", "diesel-1", "return", "08:29"],
    ]
    assert page.errors() == []


def test_among_ten_thousand_stops_one_can_be_found_and_its_route_followed(show):
    page = show(render(".html", large_day()))
    page.wait(lambda: page.shows(EV) and page.shows(DIESEL))
    page.one("#find").send_keys("9876")
    assert [row[:3] for row in page.rows("#itinerary")] == [["9876", "396", "1 of 25"]]
    page.run("scrollTo(0, 0)")
    click = page.pointer_at(*page.place_of(9876))
    click.pointer_action.click()
    click.perform()
    assert page.one("#itinerary h2").text == "Stops of vehicle 396"
    assert len(page.rows("#itinerary")) == 26
    assert page.errors() == []


def test_the_report_tells_the_whole_day(show):
    page = show(render(".html", day_on_streets(), tiles="none"))
    assert [span.get_attribute("title") for span in page.all(".day:nth-child(2) i")] == [
        "Driving, 08:00–08:10",
        "Service at A (SO-1), 08:10–08:15",
        "Driving, 08:15–08:25",
        "Waiting, 08:25–08:40",
        "Service at B (SO-2), 08:40–08:45",
        "Driving, 08:45–09:05",
        "Reload, 09:05–09:15",
        "Charging, 09:15–09:25",
        "Driving, 09:25–09:35",
        "Service at C, 09:35–09:40",
        "Break, 09:40–10:10",
        "Driving, 10:10–10:20",
    ]
    assert page.rows("#undelivered")[0][2].endswith("Did you mean High Road?")
    assert page.one("#outsourced h2").text == "By courier (1), for 7.50"
    assert page.rows("#left-out") == [["E", "cancelled"]]
    assert page.one("#understood li").text == "Time at stop → service, minutes"
    assert page.one("#credit").text == "Map data © OpenStreetMap contributors"
    assert page.run("return map.layers.undelivered.get_length()") == 0  # it has no position
    assert page.run("return map.layers.solid.data.xs[0].length") == 3  # round the corner
    page.all(".day")[0].click()
    assert [row[3] for row in page.rows("#itinerary")] == [
        *("1 of 3", "2 of 3", "reload", "3 of 3", "return")
    ]
    assert page.run("return performance.getEntriesByType('resource')") == page.errors() == []


@pytest.mark.parametrize("kind", ["report", "driver"])
def test_a_wide_table_fits_a_phone_and_loses_no_cell_on_paper(show, kind):
    columns = {f"Header{k}": [f"cell{k}at{node}" for node in range(8)] for k in range(25)}
    plan = whole_day(columns=columns | {"Notes": ["W" * 150] * 8}, labels=["M" * 60] * 8)
    html = render(".html", plan, tiles="none") if kind == "report" else None
    page = show(html or driver_pages(plan)["ev.html"])
    with page.narrowed(PHONE):
        page.wait(lambda: page.overflow() <= 0)
    paper = page.printed()
    assert [cell for column in columns.values() for cell in column[1:4] if cell not in paper] == []
    page.wait(lambda: kind == "driver" or page.shows(EV))
    page.run("dispatchEvent(new Event('beforeprint'))")
    with page.narrowed(A4, "print"):  # a wider page would be shrunk, or cut
        assert page.overflow() <= 0
        assert kind == "driver" or page.shows(style.INK, "#printed-map")
    assert page.errors() == []


@pytest.fixture
def tile_server():
    """Serves an index, vector tiles and black image tiles, and keeps the paths."""
    paths, image = [], io.BytesIO()
    Image.new("RGB", (256, 256)).save(image, "png")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            paths.append(self.path)
            index = json.dumps({"tiles": [address + "/{z}/{x}/{y}.pbf"], "maxzoom": 14}).encode()
            self.send_response(200)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.end_headers()
            bodies = {"png": image.getvalue(), "pbf": VECTOR_TILE}
            self.wfile.write(bodies.get(self.path[-3:], index))

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield address, paths
        server.shutdown()


def asked_for_london(paths):
    x, y = (180 - 0.12) / 360, (1 - asinh(tan(radians(51.5))) / pi) / 2
    at_depot = {f"/{z}/{int(x * 2**z)}/{int(y * 2**z)}" for z in range(9, 16)}
    return at_depot & {path[:-4] for path in paths}


def test_image_tiles_appear_with_their_credit_and_can_be_turned_off(show, tile_server):
    address, paths = tile_server
    page = show(render(".html", london_day(), tiles=address + "/{z}/{x}/{y}.png#<b>Acme"))
    page.wait(lambda: asked_for_london(paths) and len(page.pixels(style.GROUND)) < 1000)
    assert page.one("#streets").text == "Streets: <b>Acme © OpenStreetMap contributors"
    page.one("#streets input").click()
    page.wait(lambda: len(page.pixels(style.GROUND)) > 100_000)


def test_the_default_streets_are_drawn_from_vector_tiles(show, tile_server, monkeypatch):
    address, paths = tile_server
    monkeypatch.setattr(tiles, "DEFAULT_INDEX", address + "/planet")
    page = show(render(".html", london_day()))
    page.wait(lambda: asked_for_london(paths) and page.shows("#d5e5f0") and page.shows("#cdd3db"))
    names = page.run("return [...map.streets.tiles.values()].find(Boolean).names")
    assert names == [{"text": "Zoë", "line": [[2000, 596]]}]
    assert "OpenFreeMap © OpenMapTiles Data © OpenStreetMap" in page.one("#streets").text


def test_the_map_is_drawn_when_tiles_fail(show, monkeypatch, tmp_path):
    monkeypatch.setattr(tiles, "DEFAULT_INDEX", (tmp_path / "missing").as_uri())
    page = show(render(".html", london_day()))
    page.wait(lambda: page.shows(EV) and page.shows(DIESEL))
    assert not page.one("#streets").is_displayed()


def test_the_transition_page_draws_each_range_and_marks_both_mixes(show):
    page = show(render_transition(".html", mixes((80.0, 120.0))))
    page.wait(lambda: all(page.shows(colour, "#chart") for colour in style.SERIES[:2]))
    marked = [(row[0], row[-1].strip()) for row in page.rows("#mixes") if row[-1].strip()]
    assert marked == [("1", "Cheapest"), ("2", "Most electric that delivers everything")]
    assert page.errors() == []
