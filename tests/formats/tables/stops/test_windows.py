from math import inf

import pytest
from table_days import one_cell, with_columns

NIGHT = "name,fuel,capacity,shift_start,shift_end\nnight,ice,5,21:00,06:00"


def hours(problem, node=1):
    return sorted({tuple(window) for window in (problem.windows[node] / 60).tolist()})


@pytest.mark.parametrize(
    ("cell", "windows"),
    [
        ("before 10:00", [(0, 10)]), ("after 2pm", [(14, inf)]), ("bis 10 Uhr", [(0, 10)]),
        ("à partir de 14h", [(14, inf)]), ("14:00-", [(14, inf)]), ("<10:00", [(0, 10)]),
        ("not before 9:00", [(9, inf)]), ("1-3pm", [(13, 15)]), ("10-2pm", [(10, 14)]),
        ("8.30-12.00", [(8.5, 12)]), ("zwischen 9 und 12 Uhr", [(9, 12)]), ("9-noon", [(9, 12)]),
        ("dalle 9 alle 12", [(9, 12)]), ("14-16; 9-12", [(9, 12), (14, 16)]),
        ("9-12 or 14-16", [(9, 12), (14, 16)]), ("9h-12h / 14h-16h", [(9, 12), (14, 16)]),
        ("Morning (7-11)", [(7, 11)]), ("Any time", [(0, inf)]), ("22:00-02:00", [(22, 26)]),
        ("09:00:00-12:00", [(9, 12)]), ("2027-03-02T09:00+01:00/2027-03-02T12:00+01:00", [(9, 12)]),
        ("2 Mar 2027 22:00 - 3 Mar 2027 23:00", [(22, 47)]), ("22:00 - 01:00 (+1)", [(22, 25)]),
    ],
)  # fmt: skip
def test_a_cell_may_hold_half_a_window_or_several(desk, cell, windows):
    assert hours(desk.read(one_cell("Time window", cell), strict=True)) == windows


def test_a_named_window_says_which_hours_it_took(desk):
    problem = desk.read(with_columns("Slot", "AM", "nachmittags"))
    assert (hours(problem, 1), hours(problem, 2)) == ([(8, 12)], [(12, 18)])
    assert "'AM' is taken as 08:00-12:00, 'nachmittags' is taken as 12:00-18:00" in desk.said


def test_opening_hours_are_a_window_or_an_opening_by_their_cells(desk):
    assert hours(desk.read(one_cell("Opening hours", "9-17"))) == [(9, 17)]
    assert hours(desk.read(one_cell("Opening hours", "9"))) == [(9, inf)]


def test_an_empty_pair_is_no_window(desk):
    stops = with_columns("open,close,open2,close2,open4,close4", ",,14:00,15:00", "8,9,,,17,", ",")
    problem = desk.read(stops)
    assert [hours(problem, node) for node in (1, 2, 3)] == [
        [(14, 15)], [(8, 9), (17, inf)], [(0, inf)],
    ]  # fmt: skip


def test_a_fifth_window_is_not_dropped_in_silence(desk):
    stops = one_cell("window", "1-2; 3-4; 5-6; 7-8; 9-10")
    assert len(hours(desk.read(stops))) == 4
    assert "4 windows at most" in desk.refusal(stops, strict=True)


@pytest.mark.parametrize(
    ("offsets", "named"),
    [(("+01:00", "+0100"), ""), (("Z", "Z"), "Z"), (("-05", "+01:00"), "-05:00")],
)
def test_a_time_with_an_offset_is_the_time_that_it_spells(desk, offsets, named):
    cells = ",".join(
        f"2027-03-02T{h}:00:00.000{o}" for h, o in zip(("09", 11), offsets, strict=True)
    )
    assert hours(desk.read(with_columns("open,close", cells))) == [(9, 11)]
    assert named in desk.said
    assert bool(named) == bool(desk.notices)


def test_the_small_hours_belong_to_a_night_shift(desk):
    stops = with_columns(
        "open,close,release", "0:30,1:30,0:10", "22:00,2:00", ",3:00", "9:00,10:00"
    )
    problem = desk.read(stops, NIGHT)
    assert problem.fleet[0].shift_end == 30 * 60
    assert [hours(problem, node) for node in (1, 2, 3, 4)] == [
        [(24.5, 25.5)], [(22, 26)], [(0, 27)], [(9, 10)],
    ]  # fmt: skip
    assert problem.release[1] == 24 * 60 + 10


def test_a_window_that_an_early_shift_can_meet_counts_on_both_days(desk):
    problem = desk.read(with_columns("open,close", "5:00,5:30"), NIGHT + "\nearly,ice,5,4:00,12:00")
    assert hours(problem) == [(5, 5.5), (29, 29.5)]


def test_a_window_before_a_day_shift_stays(desk):
    fleet = NIGHT.replace("21:00,06:00", "8:00,17:00")
    assert hours(desk.read(with_columns("open,close", "5:00,5:30"), fleet)) == [(5, 5.5)]
