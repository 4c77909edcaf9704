"""Dates with no year, times as bare numbers, and positions that lost their decimal point."""

import time
from math import inf

import pytest
from table_days import with_columns


@pytest.mark.parametrize(
    "day", ["12-24", "24-12", "12/24", "24.12.", "24 Dec", "Dec 24", "24-Dec", "3/4", "4. März"]
)
def test_a_date_may_lack_its_year(desk, day):
    ends = desk.read(with_columns("open,close", f"{day} 09:00,{day} 1:30 PM"), strict=True)
    whole = desk.read(with_columns("Time window", f"{day} 09:00-13:30"), strict=True)
    for problem in (ends, whole):
        assert (problem.opens[1], problem.closes[1], problem.date) == (540, 810, day)


@pytest.mark.parametrize("days", [("06-04", "06-05"), ("12-31", "01-01"), ("02-28", "03-01")])
def test_such_a_window_may_close_on_the_next_day(desk, days):
    problem = desk.read(with_columns("open,close", "{} 09:00,{} 10:00".format(*days)))
    assert problem.closes[1] == 1440 + 600


def test_several_such_dates_get_a_notice_and_where_chooses_one(desk):
    stops = with_columns("open", "12-24 09:00", "12-25 09:00")
    assert "has 2 dates" in desk.refusal(stops, strict=True)
    assert desk.read(stops, where={"open": ["12-25"]}, strict=True).ids == ("Yard", "B")


def test_a_window_of_whole_hours_is_no_date(desk):
    problem = desk.read(with_columns("window", "10-12; 14:00-16:00"))
    assert problem.windows[1].tolist() == [[600, 720], [840, 960]]


@pytest.mark.parametrize(
    ("header", "cells", "window"),
    [
        ("open,close", "480,720", [480, 720]),
        ("open,close", "28800,30477", [480, 507.95]),
        ("open,close,Alias", "600,900", [600, 900]),
        ("open,close", "0600,0900", [360, 540]),
        ("open,close", "6,9", [360, 540]),
    ],
)
def test_bare_numbers_are_minutes_or_seconds_only_where_that_is_plain(desk, header, cells, window):
    assert desk.read(with_columns(header, cells)).windows[1, 0] == pytest.approx(window)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("open,close", "600,900"), ("open,close,Alias", "900,1700"), ("open,close", "83000,120000")],
)
def test_numbers_that_may_be_clock_times_are_refused(desk, header, cells):
    assert "ambiguous" in desk.refusal(with_columns(header, cells))


def test_a_shift_may_be_in_minutes(desk):
    (van,) = desk.read(fleet="name,capacity,shift_start,shift_end\nvan,9,480,1020").fleet
    assert (van.shift_start, van.shift_end) == (480, 1020)


@pytest.mark.parametrize(
    ("header", "cells", "minutes"),
    [
        ("Minutes", "12", 12),
        ("Time,Alias", "12", 12),
        ("time,is_depot", "300", 5),
        ("Time,open,close", "12,9:00,10:00", 12),
        ("time,open,close", "60,28800,30477", 1),
        ("Time", "12", 0),
    ],
)
def test_time_is_the_stay_where_it_is_no_time_of_day(desk, header, cells, minutes):
    assert desk.read(with_columns(header, cells)).service[1] == minutes
    assert repr(header.split(",")[0]) in desk.said


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="Windows cannot change its time zone")
@pytest.mark.parametrize("stamp", ["1798102800", "1798102800000"])  # 2026-12-24, 09:00 UTC
def test_times_since_1970_are_in_the_computers_zone(desk, stamp):
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("TZ", "EET-2")
            time.tzset()
            problem = desk.read(with_columns("completeBefore", stamp, ""))
    finally:
        time.tzset()
    assert (problem.closes[1:].tolist(), problem.date) == ([660, inf], "2026-12-24")
    assert "UTC+0200" in desk.said


@pytest.mark.parametrize(
    "headers",
    ["point.lat,point.lon", "dst_lat,dst_lng", "shipping_address.latitude,Address Longitude"],
)
def test_a_position_may_be_under_a_longer_name(desk, headers):
    problem = desk.read(f"id,{headers}\nA,52.1,5.2", depot=(52, 5))
    assert problem.coordinates[0].tolist() == [5.2, 52.1]


@pytest.mark.parametrize(
    ("first", "cells", "position"),
    [
        ("52,1;5,1", "52.123.456;5.123.456", [5.123456, 52.123456]),
        ("52,1;5,1", "5.212.345;51.234.567", [5.1234567, 52.12345]),
        ("52,1;5,1", "52123456;5,123,456", [5.123456, 52.123456]),
        ("-33,9;151,2", "-33.912.345;151.212.345", [151.212345, -33.912345]),
        ("52.100.000;5.100.000", "5.212.345;5.123.456", [5.123456, 52.12345]),
    ],
)
def test_a_position_with_dots_for_thousands_is_mended(desk, first, cells, position):
    problem = desk.read(f"id;lat;lon\ndepot;{first}\nC;{first}\nA;{cells}")
    assert problem.coordinates[2].tolist() == position
    assert "has lost its decimal point in row" in desk.said


def test_the_depot_tells_where_the_point_goes(desk):
    stops = "id;lat;lon\nA;5.212.345;5.123.456"
    assert desk.read(stops, depot=(52, 5)).coordinates[0].tolist() == [5.123456, 52.12345]
    assert desk.read(stops, depot=(5, 51)).coordinates[0].tolist() == [51.23456, 5.212345]


@pytest.mark.parametrize("first", ["5.200.000;5.100.000", "40,0;5,1"])
def test_one_that_nothing_places_is_refused_with_its_cause(desk, first):
    refusal = desk.refusal(f"id;lat;lon\ndepot;{first}\nA;5.212.345;5.123.456")
    assert "row 3: lat '5.212.345' has dots for thousands" in refusal


@pytest.mark.parametrize("lon", ["-127.758", "-1.127.758"])
def test_near_greenwich_the_place_of_the_point_cannot_be_told(desk, lon):
    refusal = desk.refusal(f"id;lat;lon\nA;51.512.345;{lon}", depot=(51.5, -0.1))
    assert f"row 2: lon '{lon}' has dots for thousands" in refusal


@pytest.mark.parametrize("cell", ["Thu, Dec 24, 2026 5:00 PM", "12/24/2026 5:00:00 PM PST"])
def test_a_weekday_or_the_name_of_a_zone_may_stand_beside_a_date(desk, cell):
    assert desk.read(with_columns("completeBefore", f'"{cell}"'), strict=True).closes[1] == 1020
