"""A parcel on board is delivered late, and beyond the shift, before it is dropped."""

from days_under_way import Line, day_of, done, reasons, route, stop

EV = {"fuel": "electric", "battery_kwh": 100, "kwh_per_km": 1}


def test_the_stops_are_put_in_the_order_with_the_fewest_minutes_late(tmp_path):
    """As planned, C is 25 minutes late and D 40."""
    stops = [stop("A", 10), stop("B", 20), stop("C", 30, close="9:05"), stop("D", 25, close="9:05")]
    day = Line(tmp_path, stops, {"van": "A B C D"})
    result = day.replan("9:00", *day.progress(done("A", "9:00")))
    lateness = [step.get("late", 0) for step in route(result)["steps"]]
    assert (route(result)["stops"], lateness) == (list("ABDC"), [0, 0, 0, 20, 35, 0])
    assert result["late_stops"] == 2
    assert "van will be 20 min late for the window of stop D, at 09:25" in day.said


def test_a_pickup_makes_way_before_a_parcel_on_board_is_late(tmp_path):
    stops = [
        stop("A", 10),
        stop("B", 20),
        stop("P", 20, 10, type="pickup"),
        stop("C", 30, close="9:35"),
    ]
    day = Line(tmp_path, stops, {"van": "A B P C"})
    result = day.replan("9:00", *day.progress(done("A", "9:00")))
    assert (route(result)["stops"], result["late_stops"]) == (list("ABCP"), 0)


def test_the_shift_overruns_for_parcels_on_board_and_for_nothing_else(tmp_path):
    stops = [stop("A", 10), stop("B", 20), stop("C", 30), stop("P", 5, type="pickup")]
    day = Line(tmp_path, stops, {"van": "A B C P"}, {"shift_end": "9:45"})
    result = day.replan("9:00", *day.progress(done("A", "9:00")))
    assert day_of(result) == "Yard@480 A@530 B@550 C@570 Yard@610"
    assert (result["overruns"], list(reasons(result))) == ({"van": 25}, ["P"])
    assert "van ends at 10:10, 25 min beyond its working day" in day.said


def test_a_late_van_still_makes_its_later_trip(tmp_path):
    stops = [stop("A", 10), stop("B", 20), stop("C", 30, close="9:00"), stop("N", -10)]
    day = Line(tmp_path, stops, {"van": "A B C"}, {"max_trips": 2})
    result = day.replan("9:00", *day.progress(done("A", "9:00")))
    assert (route(result)["stops"], result["late_stops"]) == (list("ABCN"), 1)


def test_the_reserve_is_spent_before_a_parcel_is_dropped(tmp_path):
    day = Line(tmp_path, [stop("A", 10), stop("B", 20), stop("C", 30)], {"van": "A B C"}, EV)
    rows = day.progress(done("A", "8:20") | {"vehicle": "van", "charge": 55})
    _, result = day.run("--start", day.plan, "--now", "8:20", "--reserve", 10, *rows)
    assert route(result)["stops"] == list("ABC")
    assert "van needs its reserve" in day.said


def test_a_van_charges_on_the_road_if_it_has_less_than_was_planned(tmp_path):
    charger = {
        "id": "Plug",
        "type": "charger",
        "x": 25,
        "y": 0,
        "charge_kw": 60,
        "price_per_kwh": 1,
    }
    stops = [stop("A", 10), stop("B", 20), stop("C", 30), charger]
    day = Line(tmp_path, stops, {"van": "A B C"}, EV | {"fast_charge_kw": 60})
    result = day.replan("8:20", *day.progress(done("A", "8:20") | {"vehicle": "van", "charge": 30}))
    assert (result["delivered"], round(result["charged"], 6)) == (3, 20)


def test_a_van_that_cannot_get_home_is_taken_out_of_service(tmp_path):
    day = Line(
        tmp_path,
        [stop("A", 10), stop("B", 20)],
        {"van": "A B"},
        EV,
        {"name": "spare", "fuel": "diesel"},
    )
    result = day.replan("8:20", *day.progress(done("A", "8:20") | {"vehicle": "van", "charge": 5}))
    assert (result["out_of_service"], route(result, "spare")["stops"]) == (["van"], ["B"])
    assert "van cannot get home" in day.said
