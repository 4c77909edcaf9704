import re
from html import unescape

from report_days import day_on_streets, whole_day
from writer_days import MARKUP, small_day

from hfcvrp.model.problem import Zone
from hfcvrp.reports.drivers.contacts import Contacts
from hfcvrp.reports.drivers.navigation import navigation
from hfcvrp.reports.drivers.pages import driver_pages, file_names
from hfcvrp.reports.drivers.steps import cards


def text(page):
    body = page.decode().partition("</head>")[2].partition("<script>")[0]
    return " ".join(unescape(re.sub("<[^>]*>", " ", body)).split())


def test_the_steps_tell_the_day_in_order():
    plan = whole_day(units={"volume": "m3"})
    day = cards(plan.problem, plan.routes[0], Contacts(plan.problem))
    assert [(str(step.time), step.title, *step.tasks) for step in day] == [
        ("08:00", "Leave depot", "Take on a load of 9, 0.75 m³"),
        ("08:10", "A (SO-1)", "Deliver a load of 6, 0.5 m³"),
        ("08:40", "B (SO-2)", "Deliver a load of 3, 0.25 m³", "Collect a load of 4"),
        ("09:05", "Reload at depot", "Unload a load of 4", "Charge 2 kWh"),
        ("09:25", "Leave depot", "Take on a load of 8, 1 m³"),
        ("09:35", "C", "Deliver a load of 8, 1 m³"),
        ("09:40", "Break, 30 min"),
        ("10:20", "Finish at depot"),
    ]
    assert day[2].window == "08:40–09:00 or 15:00–16:00"
    facts = "drive 10 km", "wait 15 min", "5 min here", "range left 30 km", "battery 6 kWh"
    assert tuple(day[2].facts) == facts


def test_each_trip_is_loaded_last_stop_first():
    pages = driver_pages(day_on_streets())
    assert list(pages) == ["ev.html", "diesel.html"]
    lists = text(pages["ev.html"]).split("Loading list, trip")[1:]
    assert [re.findall(r"\d [ABC]\b", each) for each in lists] == [["2 B", "1 A"], ["3 C"]]
    assert text(pages["diesel.html"]).endswith("Map data © OpenStreetMap contributors")


def test_a_driver_is_told_of_a_zone_that_the_plan_does_not_pay_for():
    (paid,) = small_day().problem.zones
    banned = Zone(name="Old town", inside=paid.inside & False, ban=True)
    pages = driver_pages(small_day(zones=[paid, banned]))
    assert "Keep out of Old town." in text(pages["diesel-1.html"])
    assert "Keep out" not in text(pages["ev-1.html"])


def test_users_text_is_no_markup_and_no_link():
    cells = [f'javascript:x" {MARKUP}&travelmode=x#'] * 5
    plan = small_day(name=MARKUP, columns={"Address": cells, "Phone": cells, MARKUP: cells})
    page = driver_pages(plan)["ev-1.html"].decode()
    assert re.findall("<script|<img", page) == ["<script"]  # our own
    links = [unescape(link) for link in re.findall('href="([^"]*)"', page)]
    coded = r"[\w%.~-]+"
    apple = rf"https://maps\.apple\.com/\?daddr={coded}&dirflg=d"
    known = rf"data:,|#\w+-1|{apple}|https://www\.google\.com/maps/dir/\?api=1&"
    assert all(re.fullmatch(rf"{known}destination={coded}&travelmode=driving", k) for k in links)
    assert sum("apple" in link for link in links) == 3


def test_navigation_goes_by_position_and_never_to_a_stop_that_was_not_found():
    problem = whole_day().problem
    (_, google), (_, apple) = navigation(problem, 1, "1 Mill Lane", "bicycle")
    assert google.endswith("destination=51.520000,0.100000&travelmode=bicycling")
    assert apple == "https://maps.apple.com/?daddr=51.520000,0.100000"
    assert navigation(problem, 7, "Hihg Road", "car") == []


def test_a_tables_address_makes_one_line_and_its_name_a_label(cli, tmp_path):
    stops = tmp_path / "stops.csv"
    rows = [
        "id,type,lat,lon,Kunde,Straße,Hausnummer,Address line 2,PLZ,Ort,Email address",
        "D,depot,50,11,,,,,,,",
        "A,stop,50.001,11,Zoë,Am Markt,3,Hof,,Au,a@b.example",
    ]
    stops.write_text("\n".join(rows), "utf-8")
    cli.here(stops, "--vehicles", "1", "--iterations", "1", "--driver-pages", tmp_path / "out")
    (page,) = (tmp_path / "out").iterdir()
    assert "A (Zoë) Am Markt, 3, Hof, Au Deliver" in text(page.read_bytes())


def test_file_names_are_safe_and_distinct_on_any_system():
    vehicles = ["van", "VAN", "van_2", "../van", 'a<b>:"|?*\\.', "NUL", "com1", "", "é", "e\u0301"]
    stems = ["van", "VAN_2", "van_2_2", "van_3", "a-b", "vehicle-NUL", "vehicle-com1", "vehicle"]
    assert list(file_names(vehicles)) == [f"{stem}.html" for stem in (*stems, "é", "é_2")]
    assert max(len(name.encode()) for name in file_names(["𠮷" * 300] * 2)) < 255
