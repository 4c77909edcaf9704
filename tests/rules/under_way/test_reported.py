"""A vehicle that has reported has done just what its rows say."""

from days_under_way import Line, day_of, done, reasons, route, stop

ABC = [stop("A", 10), stop("B", 20), stop("C", 30)]
EV = {"fuel": "electric", "battery_kwh": 100, "kwh_per_km": 1}


def test_ticks_that_are_on_time_change_nothing(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    result = day.replan("8:35", *day.progress(done("A", "8:20")))
    assert (day_of(result), result["changes"]) == ("Yard@480 A@490 B@510 C@530 Yard@570", [])


def test_a_stop_that_is_overdue_starts_no_sooner_than_now(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    result = day.replan("9:30", *day.progress(done("A", "8:20")))
    assert day_of(result) == "Yard@480 A@490 B@570 C@590 Yard@630"
    assert [(c["stop"], c["change"], c["old_time"]) for c in result["changes"]] == [
        ("B", "retimed", 510),
        ("C", "retimed", 530),
    ]


def test_an_overdue_stop_with_no_service_time_is_not_taken_for_done(tmp_path):
    day = Line(tmp_path, [stop("A", 10), stop("B", 20, service_min=0)], {"van": "A B"})
    steps = route(day.replan("9:30", *day.progress(done("A", "8:20"))))["steps"]
    assert [step.get("state") for step in steps] == ["done", "done", "next", None]


def test_stops_are_in_the_order_driven_and_one_that_was_passed_is_still_served(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    result = day.replan("9:00", *day.progress(done("C", "9:00"), done("A", "8:20")))
    assert day_of(result) == "Yard@480 A@490 C@530 B@550 Yard@580"


def test_a_tick_on_a_later_trip_implies_the_reload(tmp_path):
    day = Line(
        tmp_path, [stop("A", 10), stop("W", -10)], {"van": "A W"}, {"max_trips": 2, "capacity": 1}
    )
    day.plan = day.write(
        "am.json", '{"routes": [{"vehicle": "van", "trips": [{"stops": ["A"]}, {"stops": ["W"]}]}]}'
    )
    result = day.replan("9:05", *day.progress(done("A", "8:30"), done("W", "9:00")))
    assert day_of(result) == "Yard@480 A@500 reload:Yard@520 Yard@520 W@530 Yard@550"


def test_the_past_of_one_replan_stands_in_the_next_without_its_rows(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    day.replan("8:30", *day.progress(done("A", "8:30", "failed")))
    result = day.replan("9:00", *day.progress(done("B", "8:55")))
    assert day_of(result) == "Yard@480 failed:A@500 B@525 C@545 Yard@585"
    assert reasons(result) == {"A": "failed"}


def test_a_tick_corrects_what_an_earlier_replan_took_on_trust(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    day.replan("8:45")
    result = day.replan("8:50", *day.progress(done("A", "8:48")))
    assert day_of(result) == "Yard@480 A@518 B@538 C@558 Yard@598"


def test_a_second_visit_makes_up_for_one_that_failed(tmp_path):
    day = Line(tmp_path, ABC[:2], {"van": "A B"})
    rows = done("A", "8:20", "failed"), done("B", "8:40"), done("A", "9:00")
    result = day.replan("9:00", *day.progress(*rows))
    assert (day_of(result), reasons(result)) == ("Yard@480 failed:A@490 B@510 A@530 Yard@550", {})


def test_a_position_gives_the_time_of_the_next_stop(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"})
    seen = {"vehicle": "van", "time": "8:40", "x": 14, "y": 0}
    assert "B@526" in day_of(day.replan("8:40", *day.progress(done("A", "8:20"), seen)))


def test_a_van_that_is_seen_at_its_depot_has_not_left(tmp_path):
    day = Line(tmp_path, ABC[:1], {"van": "A"})
    result = day.replan("8:30", *day.progress({"vehicle": "van", "time": "8:29", "x": 0, "y": 0}))
    assert day_of(result) == "Yard@510 A@520 Yard@540"


def test_a_reported_charge_replaces_the_planned_one_and_later_plans_remember_it(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B C"}, EV)
    result = day.replan("8:20", *day.progress(done("A", "8:20") | {"vehicle": "van", "charge": 45}))
    assert (route(result)["stops"], reasons(result)) == (["A", "B"], {"C": "out_of_range"})
    assert "on board van" in result["undelivered"][0]["detail"]
    assert reasons(day.replan("8:30")) == {"C": "out_of_range"}


def test_a_tick_for_a_stop_on_no_route_must_name_its_vehicle(tmp_path):
    day = Line(tmp_path, ABC, {"van": "A B"})
    said = day.refusal("--now", "9:00", *day.progress(done("C", "8:50")))
    assert "ticks.csv, row 2: stop C is on no route of the plan" in said
