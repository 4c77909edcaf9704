import pytest
from table_days import with_columns

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.reader import distinct_values
from hfcvrp.model.feedback import Feedback


def test_cancelled_rows_are_named_and_the_rest_keep_their_numbers(desk):
    stops = "Auftrag,x,y,Status\nN1,,,Storniert\nN2,1,1,offen\nN3,2,2,Cancelled by customer\nN4,3,3"
    problem = desk.read(stops, depot=(0, 0), strict=True)
    assert problem.ids == ("3", "5", "depot")
    assert problem.left_out == {"2": "cancelled", "4": "cancelled"}
    assert "cancelled, and left out: 2 (N1), 4 (N3)" in desk.said


@pytest.mark.parametrize("status", ["Not cancelled", "Cancellation requested", "Delivered"])
def test_a_status_in_doubt_is_planned_and_named(desk, status):
    assert desk.read(with_columns("Status", status)).ids == ("Yard", "A")
    assert f"planned despite its status: A ({status})" in desk.said


def test_flags_mark_depots_and_cancelled_rows(desk):
    problem = desk.read("id,x,y,Is depot,Cancelled\nA,1,1,0,no\nH,0,0,1,\nB,2,2,0,yes")
    assert (problem.ids, problem.depots) == (("A", "H"), (1,))


def test_a_warehouse_is_a_depot_only_if_nothing_else_is(desk):
    stops = "id,type,x,y\nW,Warehouse,0,0\nA,,1,1"
    assert desk.read(stops).depots == (0,)
    assert desk.read(stops, depot=(5, 5)).depots == (2,)
    assert "W may be meant as a depot" in desk.said


def test_values_of_one_header_are_alternatives_and_headers_must_all_match(desk):
    stops = with_columns("Area,Day", "north,Mon", "South,Mon", "east,Mon", "north,Tue")
    problem = desk.read(stops, where={"area": ["North", "south"], "Day": ["Mon"]}, strict=True)
    assert problem.ids == ("Yard", "A", "B")
    assert set(problem.left_out) == {"C", "D"}
    assert "The column has north, South, east" in desk.refusal(stops, where={"Area": ["west"]})
    assert "there is no column 'Zone'" in desk.refusal(stops, where={"Zone": ["west"]})


def test_a_depot_that_each_day_repeats_is_that_days(desk):
    stops = "id,type,x,y,open,Day\nD,depot,0,0,8,Mon\nA,,1,1,,Mon\nD,depot,0,0,9,Tue\nB,,2,2,,Tue"
    problem = desk.read(stops, where={"Day": ["Tue"]})
    assert (problem.ids, problem.opens[0], list(problem.left_out)) == (("D", "B"), 540, ["A"])
    assert desk.read(stops, where={"Day": ["Mon", "Tue"]}).ids == ("D", "A", "B")


def test_an_id_may_come_again_on_another_day(desk):
    stops = "id,x,y,Day\nA,1,1,Mon\nA,2,2,Tue"
    problem = desk.read(stops, depot=(0, 0), where={"Day": ["Tue"]})
    assert (problem.coordinates[0, 0], problem.left_out) == (2, {})


@pytest.mark.parametrize(
    ("cells", "typed"),
    [
        (("2027-03-02", "2027-03-03"), "2 March 2027"),
        (("02.03.2027", "03.03.2027"), "2027-03-02"),
        (("02/03/2027", "25/03/2027"), "2027-03-02"),
        (("3/2/27 9:00 AM", "3/25/27 9:00 AM"), "2027-03-02"),
        (("02/03/2027", "03/03/2027"), "2/3/2027"),
        (("2027-03-02T09:00:00Z", "2027-03-03T09:00:00Z"), "02/03/2027"),
        (("mar. 2 mars 2027", "mer. 3 mars 2027"), "20270302"),
    ],
)
def test_dates_match_in_any_spelling(desk, cells, typed):
    stops = with_columns("Date", *cells)
    assert desk.read(stops, where={"Date": [typed]}).ids == ("Yard", "A")
    assert "--where" in desk.refusal(stops, strict=True)
    days = distinct_values(desk.folder / "stops.csv", "Date", ReadOptions(), Feedback())
    assert [desk.read(stops, where={"Date": [day]}).ids[1:] for day in days] == [("A",), ("B",)]


@pytest.mark.parametrize(
    ("cells", "typed"),
    [(("02/03/2027", "03/02/2027"), "2027-03-02"), (("2027-03-02", "2027-02-03"), "02/03/2027")],
)
def test_a_date_that_reads_two_ways_is_refused(desk, cells, typed):
    assert "is ambiguous" in desk.refusal(with_columns("Date", *cells), where={"Date": [typed]})


def test_windows_on_several_dates_get_a_notice(desk):
    stops = with_columns("open", "2027-03-02 09:00", "2027-03-03 10:00")
    assert desk.read(stops).opens.tolist() == [0, 540, 600]
    assert "Choose one with --where open=2027-03-02" in desk.said


def test_a_row_of_no_day_is_named_when_days_are_listed(desk):
    desk.read(with_columns("Day,Status", "Tue", "Mon", "", "tue", "Wed,cancelled"))
    feedback = Feedback(desk.notices.append)
    assert distinct_values(desk.folder / "stops.csv", "day", ReadOptions(), feedback) == [
        "Tue",
        "Mon",
    ]
    assert "'day' is empty in row 5" in desk.said
