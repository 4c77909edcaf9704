"""What a vehicle has behind it counts against the rest of its day."""

import json

import pytest
from days_under_way import Line, day_of, done, reasons, route, stop

AB = [stop("A", 10), stop("B", 20)]
ABC = [*AB, stop("C", 30)]


def pickup(x, **cells):
    return stop("P", x, type="pickup", **cells)


def test_the_past_is_done_the_stop_ahead_is_next_and_the_rest_is_open(tmp_path):
    result = Line(tmp_path, ABC, {"van": "A B C"}).replan("8:25")
    assert day_of(result) == "Yard@480 A@490 B@510 C@530 Yard@570"
    assert [s.get("state") for s in route(result)["steps"]] == ["done", "done", "next", None, None]
    assert (result["now"], result["changes"], result["cost"]) == (505, [], 60)


def test_a_vehicle_that_has_not_left_leaves_no_sooner_than_now(tmp_path):
    day = Line(tmp_path, [*AB, stop("N", -10)], {"van": "A B"}, {}, {"name": "spare"})
    assert day_of(day.replan("8:25"), "spare") == "Yard@505 N@515 Yard@535"


def test_a_delay_brings_the_break_in_its_window_forward(tmp_path):
    van = {"break_min": 30, "break_open": "9:30", "break_close": "9:45"}
    day = Line(tmp_path, ABC, {"van": "A B C"}, van)
    result = day.replan("9:20", *day.progress(done("A", "9:20")))
    assert day_of(result) == "Yard@480 A@550 B@570 break@580 C@620 Yard@660"


def test_a_break_that_is_over_is_not_taken_again(tmp_path):
    van = {"break_min": 30, "break_open": "8:20", "break_close": "8:25"}
    day = Line(tmp_path, ABC, {"van": "A B C"}, van)
    result = day.replan("9:15", *day.progress(done("A", "8:20"), done("B", "9:15")))
    assert day_of(result).count("break") == 1
    assert day_of(result).endswith("B@545 C@565 Yard@605")


def test_a_break_that_the_ticks_leave_no_time_for_is_still_owed(tmp_path):
    van = {"break_min": 30, "break_open": "8:20", "break_close": "8:25"}
    day = Line(tmp_path, ABC, {"van": "A B C"}, van)
    result = day.replan("8:40", *day.progress(done("A", "8:20"), done("B", "8:40")))
    assert day_of(result) == "Yard@480 A@490 B@510 break@520 C@560 Yard@600"


@pytest.mark.parametrize(
    ("limit", "start"), [("break_after_hours", 540), ("break_after_driving_hours", 560)]
)
def test_the_work_since_the_last_break_counts_towards_the_next(tmp_path, limit, start):
    """By 8:40 it has worked for 40 minutes, and driven for 20."""
    day = Line(tmp_path, [*AB, pickup(70)], {"van": "A B"}, {"break_min": 15, limit: 1})
    assert f"B@510 break@{start} P@585" in day_of(day.replan("8:35"))


def test_hours_are_paid_from_the_first_departure(tmp_path):
    van = {"cost_per_hour": 60, "overtime_after_hours": 1, "overtime_per_hour": 120}
    costs = Line(tmp_path, [*AB, pickup(30)], {"van": "A B"}, van).replan("8:35")["costs"]
    assert (costs["distance"], costs["hours"], costs["overtime"]) == (60, 60, 60)


@pytest.mark.parametrize(
    ("column", "enough", "short"),
    [
        ("max_hours", 1.5, 1.45),
        ("max_stops", 3, 2),
        ("range_km", 60, 59),
        ("shift_end", "9:30", "9:29"),
    ],
)
def test_the_past_uses_up_the_limits_of_the_day(tmp_path, column, enough, short):
    days = (Line(tmp_path, [*AB, pickup(30)], {"van": "A B"}, {column: x}) for x in (enough, short))
    assert [day.replan("8:35")["delivered"] for day in days] == [3, 2]


@pytest.mark.parametrize(("capacity", "delivered"), [(9, True), (8, False)])
@pytest.mark.parametrize("fate", ["cancelled", "failed"])
def test_a_parcel_that_is_not_delivered_takes_room_until_the_depot(
    tmp_path, fate, capacity, delivered
):
    stops = [stop("A", 10), stop("B", 20, demand=5), stop("C", 30)]
    day = Line(tmp_path, stops, {"van": "A B C"}, {"capacity": capacity})
    day.stops.append(pickup(25, demand=4))
    if fate == "cancelled":
        day.stops[1]["status"] = "cancelled"
        day.replan("8:05")
        result = day.replan("8:10")  # the second plan must remember it too
    else:
        result = day.replan("8:40", *day.progress(done("A", "8:20"), done("B", "8:40", "failed")))
        assert (reasons(result)["B"], "failed:B@510" in day_of(result)) == ("failed", True)
    assert ("P" in route(result)["stops"]) == delivered


def test_a_zone_is_paid_once_for_the_past_and_the_rest(tmp_path):
    ring = [[[5, -5], [35, -5], [35, 5], [5, 5], [5, -5]]]
    zone = {
        "type": "Feature",
        "properties": {"charge": 7},
        "geometry": {"type": "Polygon", "coordinates": ring},
    }
    day = Line(tmp_path, ABC, {"van": "A B C"}, {"fuel": "diesel"})
    zones = day.write("zone.geojson", json.dumps(zone))
    _, result = day.run("--start", day.plan, "--now", "8:25", "--zones", zones)
    assert (result["costs"]["zones"], result["cost"]) == (7, 67)


def test_a_van_at_the_depot_loads_no_sooner_than_now_and_its_stay_counts_as_the_reload(tmp_path):
    day = Line(
        tmp_path, [stop("A", 10), stop("N", -10)], {"van": "A"}, {"max_trips": 2, "reload_min": 20}
    )
    assert day_of(day.replan("8:40")) == "Yard@480 A@490 reload:Yard@510 Yard@530 N@540 Yard@560"
    day.plan = tmp_path / "0.json"
    assert day_of(day.replan("9:00")) == "Yard@480 A@490 reload:Yard@510 Yard@540 N@550 Yard@570"


def test_a_trip_after_a_reload_leaves_with_its_load(tmp_path):
    van = {"max_trips": 2, "battery_kwh": 100, "kwh_per_km": 1, "kwh_per_km_full": 2, "capacity": 4}
    day = Line(
        tmp_path,
        [stop("A", 10, demand=0), stop("N", -10, demand=4)],
        {"van": "A"},
        van | {"fuel": "electric"},
    )
    assert route(day.replan("8:05"))["energy"] == 10 + 10 + 20 + 10


def test_a_cancelled_next_stop_leaves_the_van_to_go_on_from_where_it_last_was(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    day.stops[1] = day.stops[1] | {"status": "cancelled"}
    result = day.replan("8:25")
    assert day_of(result) == "Yard@480 A@490 position:A@505 C@525 Yard@565"
    assert [(c["stop"], c["change"], c["why"]) for c in result["changes"]] == [
        ("B", "gone", "cancelled")
    ]


def test_a_stop_that_is_cancelled_after_its_visit_stays_in_the_past(tmp_path):
    day = Line(tmp_path, [stop("A", -10, status="cancelled"), stop("B", 20)], {"van": "A B"})
    result = day.replan("8:25")
    assert (day_of(result), result["distance"]) == ("Yard@480 A@490 B@530 Yard@560", 60)
    assert "cancelled, but visited already, so kept: A" in day.said


def test_a_shipment_that_has_been_collected_stays_on_its_vehicle(tmp_path):
    stops = [pickup(10, shipment="s"), stop("D", -50, shipment="s", demand=""), stop("W", -50)]
    day = Line(tmp_path, stops, {"van": "P D", "west": "W"}, {}, {"name": "west"})
    day.stops.append(stop("N", -49, type="pickup"))
    assert route(day.replan("8:15"))["stops"][:1] == ["P"]
    assert "D" in route(day.replan("8:16"))["stops"]


def test_a_short_day_whose_window_for_the_break_has_closed_stays_short(tmp_path):
    """It left after the window opened, so it owes no break unless it works for six hours."""
    van = {"break_min": 30, "break_open": "7:50", "break_close": "8:10"}
    days = (Line(tmp_path, [*AB, pickup(x)], {"van": "A B"}, van) for x in (165, 166))
    assert [day.replan("8:35")["delivered"] for day in days] == [3, 2]
