"""What the pages of a day under way say. Vans drive a km a minute, and stay 10 at each stop."""

import re
from datetime import date
from html import unescape

import pytest

import hfcvrp
from hfcvrp.reports.drivers.pages import driver_pages

STOPS = """id,type,x,y,demand (kg),service_min,status
Yard,depot,0,0,,,
A,,10,0,1,10,open
B,,20,0,2,10,open
C,,30,0,4,10,open
W,,-10,0,8,10,open
"""
FLEET = """name,driver,fuel,capacity (kg),speed_kmh,shift_start,max_trips
east,Ann,diesel,20,60,START,2
west,Bob,diesel,20,60,START,1
"""
TUESDAY = date(2027, 3, 2)
SHEET = "vehicle,stop\neast,A\neast,B\neast,C\nwest,W"

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def pages(cli):
    def pages(now, stops=STOPS, ticks="", start="8:00", **options):
        fleet = cli.write("fleet.csv", FLEET.replace("START", start))
        morning = hfcvrp.read(cli.write("day.csv", STOPS), fleet=fleet)
        search = {"iterations": 200, "threads": 1}
        sheet = cli.write("sheet.csv", SHEET)
        plan = hfcvrp.solve(morning, start=sheet, lock=["east", "west"], promise=60, **search)
        if ticks:
            options["progress"] = cli.write("ticks.csv", f"id,status,time,vehicle,x,y\n{ticks}")
        problem = hfcvrp.read(cli.write("day.csv", stops), fleet=fleet)
        plan = hfcvrp.solve(problem, start=plan, now=now, **search, **options)
        return {name[:-5]: text(page) for name, page in driver_pages(plan, TUESDAY).items()}

    return pages


def text(page):
    body = page.decode().partition("<main>")[2].partition("<script>")[0]
    body = re.sub(r'<label class="fail">.*?</label>|</?(?:bdi|b)>', "", body)
    return " ".join(unescape(re.sub("<[^>]*>", " ", body)).split())


def test_a_page_with_nothing_new_says_so_and_shows_each_promise(pages):
    east = pages("8:25")["east"]
    assert "planned again at 08:25" in east
    assert "Your stops are as they were." in east
    assert "08:30 B Deliver 2 kg Promised 08:00–09:00" in east
    assert "Loading list" not in east


def test_a_delay_marks_the_stops_ahead_with_their_old_time(pages):
    east = pages("8:40", ticks="A,done,8:40")["east"]
    assert "2 stops at another time." in east
    assert re.findall(r"(\S+) (\w) Was (\S+)", east) == [
        ("08:50", "B", "08:30"),
        ("09:10", "C", "08:50"),
    ]


def test_a_later_trip_loads_only_its_own_parcels(pages):
    east = pages("8:25", STOPS + "N,,5,5,3,10,open")["east"]
    assert "1 new stop." in east
    assert re.findall(r"Loading list, trip (\d).*Parcel Load (.*) Back", east) == [
        ("2", "4 N New 3 kg")
    ]


def test_a_cancelled_parcel_and_a_failed_one_are_brought_back(pages):
    stops = STOPS.replace("4,10,open", "4,10,cancelled")
    east = pages("8:25", stops, "A,failed,8:20")["east"]
    assert "Taken off this vehicle C: cancelled On board: bring it back" in east
    assert "A Failed 08:20 Bring it back" in east
    assert "Finish at Yard Unload 5 kg" in east


def test_both_drivers_of_a_handover_know_who_comes_when_for_what(pages):
    both = pages("8:19", ticks="A,done,8:14\n,,8:19,east,15,0", out_of_service=["east"])
    assert "out of service. Stay where you are. west (Bob) comes at 08:45 for 2" in both["east"]
    assert "B: goes to west (Bob) On board: hand it over" in both["east"]
    assert "08:19 Last reported position x 15, y 0" in both["east"]
    handover = "08:45 Take over from east (Ann) x 15, y 0 Take on 6 kg B · stop 2 C · stop 3"
    assert handover in both["west"]
    assert "Loading list" not in both["west"]


def test_a_vehicle_that_has_lost_its_route_gets_a_page_that_says_so(pages):
    west = pages("7:30", STOPS.replace("8,10,open", "8,10,cancelled"), lock=["east"])["west"]
    assert "This vehicle has no stops now. Do not go by an earlier page." in west
    assert "Taken off this vehicle W: cancelled" in west
    assert "On board" not in west


def test_after_midnight_a_page_is_still_of_the_day_on_which_its_shift_began(pages):
    east = pages("24:10", start="23:45")["east"]
    assert "planned 2027-03-01 · planned again at 00:10 next day" in east


def test_a_parcel_that_stays_on_board_through_a_reload_is_not_loaded_again(cli):
    fleet = cli.write("fleet.csv", FLEET.replace("START", "8:00"))
    problem = hfcvrp.read(cli.write("day.csv", STOPS), fleet=fleet)
    sheet = "vehicle,sequence,stop\neast,1,A\neast,2,B\neast,reload,\neast,3,C\nwest,1,W"
    ticks = cli.write("ticks.csv", "id,status,time\nA,done,8:20\nC,done,9:40")
    start = cli.write("sheet.csv", sheet)
    plan = hfcvrp.solve(problem, start=start, now="9:40", progress=ticks, iterations=200)
    east = text(driver_pages(plan)["east.html"])
    assert "B" in plan.routes[0].stops
    assert "Loading list" not in east
    assert "Taken off" not in east
