from datetime import datetime, time, timedelta
from math import inf

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from table_days import one_cell, workbook

from hfcvrp.model.errors import InputError

CLEAN = (
    "id,type,lat,lon,demand\nD,depot,51.2,-0.5,0\n007,,51.319,-0.55,12.5\nCafé,,51.25,-0.6,1400\n"
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "stops",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", " | "),
        CLEAN.replace("007", '="007"'),
        CLEAN.replace("1400", '"1,400"'),
        CLEAN.replace("-0.55", "0°33' W").replace("51.25", "51.25 N").replace("-0.6", "\u22120.6"),
        CLEAN.replace("demand\n", "demand\n,,deg,deg,kg\n"),
        CLEAN.replace("id,type,lat,lon,demand", "Stop ID,TYPE, Latitude (°) ,lng,Weight [kg]"),
        CLEAN.replace("\n007", "\n\nid,type,lat,lon,demand\n007") + "Total,,,,1412.5\n",
        f"Monday, north round;;;;\n;;;;\n{EUROPEAN};;;;\n".encode("cp1252"),
        f"sep=;\n{EUROPEAN}".replace("1400", "1.400"),
        EUROPEAN.replace("1400", "1\u202f400,0").replace("demand", "Weight, kg"),
        workbook(
            Notes=[["Remember the gate code"]],
            Monday=[
                [None, "Monday"],
                [],
                [None, "id", "type", "lat", "lon", "demand"],
                [None, "D", "depot", 51.2, -0.5, 0],
                [None, "007", None, 51.319, "-0,55", 12.5],
                [None, "Café", None, 51.25, -0.6, 1400],
            ],
        ),
    ],
    ids=range(15),
)
def test_each_way_of_saving_gives_the_clean_result(desk, stops):
    problem = desk.read(stops)
    assert problem.ids == ("D", "007", "Café")
    assert problem.coordinates.tolist() == [[-0.5, 51.2], [-0.55, 51.319], [-0.6, 51.25]]
    assert problem.demand.tolist() == [0, 12.5, 1400]
    assert (problem.depots, problem.geographic, problem.real_units) == ((0,), True, True)
    assert problem.columns == {}


def test_a_guessed_code_page_is_named(desk):
    desk.read(CLEAN.encode("cp1252"))
    assert "read as cp1252" in desk.said


@pytest.mark.parametrize(("cell", "separator"), [("1,250", ","), ("1,250", ";"), ("1.250", ";")])
def test_a_number_that_reads_two_ways_is_refused(desk, cell, separator):
    assert f"row 3: demand '{cell}' is ambiguous" in desk.refusal(
        one_cell("demand", cell, separator)
    )


def test_a_stored_number_is_never_taken_for_thousands(desk):
    rows = [["type", "x", "y", "demand"], ["depot", 0, 0, 0], ["", 1, 1, 1.234], ["", 1, 1, "2,5"]]
    assert desk.read(workbook(Sheet=rows)).demand.tolist() == [0, 1.234, 2.5]


@pytest.mark.parametrize(
    "cell", ["ten", "1_000", "inf", "1e999", "-1", "1-2", "1.2.3", "1 2", "#N/A", "5%", "1½", "1/2"]
)
def test_what_is_no_demand_is_refused(desk, cell):
    assert f"row 3: demand '{cell}'" in desk.refusal(one_cell("demand", cell))


def test_all_bad_rows_are_listed_at_once(desk):
    message = desk.refusal(
        "Monday\n\nid,type,lat,lon,open,close\nD,depot,51,0\nA,,512.3,0\nB,,,0\nA,,51,0\n"
        "C,,51,0,soon\nE,,51,0,10:00,9:60\nF,,51,5,0,1,8:00,9:00\nG,,-122.4,37.8\n"
    )
    for expected in (
        "row 5: lat '512.3' is outside -90..90. Is a decimal point misplaced?",
        "row 6: lat is empty",
        "row 7: id 'A' is already used in row 5",
        "row 8: open 'soon' is not a time",
        "row 9: close '9:60' is not a time",
        "row 10: 8 cells, but the header has 6",
        "row 11: lat '-122.4' is outside -90..90. Are lat and lon swapped?",
    ):
        assert expected in message


@pytest.mark.parametrize("rest", ["B,,2,2,ok\n", 'B,,2,2,"ok"\n'])
def test_a_stray_quote_cannot_swallow_rows(desk, rest):
    stops = f'id,type,x,y,note\nD,depot,0,0,\nA,,1,1,"fragile\n{rest}'
    assert "row 3: a cell opens a quote" in desk.refusal(stops)


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ("8:30", 510), ("08:30:30", 510.5), ("1:00 PM", 780), ("12:15 a.m.", 15), ("12pm", 720),
        ("8h30", 510), ("8.30 am", 510), ("0830", 510), ("9", 540), ("25:00", 1500), ("noon", 720),
        ("2031-03-04 08:30", 510), ("0.354166667", 510),
    ],
)  # fmt: skip
def test_clock_times_are_minutes_from_midnight(desk, cell, minutes):
    assert desk.read(one_cell("close", cell)).closes.tolist() == [inf, minutes]


@pytest.mark.parametrize("cell", ["8.30", "830", "13:00 PM", "8:75", "2031-03-04"])
def test_a_doubtful_time_is_refused(desk, cell):
    assert f"row 3: open '{cell}'" in desk.refusal(one_cell("open", cell))


def test_spreadsheet_time_cells_are_read(desk):
    rows = [
        ["type", "x", "y", "open", "close", "service_min"],
        ["depot", 0, 0, time(6), timedelta(hours=25)],
        [None, 1, 1, datetime(2031, 3, 4, 8, 30), datetime(1900, 1, 1), time(0, 10)],
    ]
    problem = desk.read(workbook(Sheet=rows))
    assert problem.opens.tolist() == [360, 510]
    assert problem.closes.tolist() == [1500, 1440]
    assert problem.service.tolist() == [0, 10]


def test_a_merged_cell_counts_in_each_of_its_rows(desk):
    rows = [["type", "x", "y", "close"], ["depot", 0, 0], [None, 1, 1, time(9)], [None, 2, 2]]
    assert desk.read(workbook("D3:D4", Sheet=rows)).closes.tolist() == [inf, 540, 540]


def test_a_vague_header_is_read_only_if_its_cells_fit_and_then_with_a_notice(desk):
    assert desk.read(one_cell("From", "12 High St")).columns == {"From": ("", "12 High St")}
    assert desk.read(one_cell("From", "9:00")).opens[1] == 540
    assert "'From' is read as open" in desk.said


def test_a_window_may_close_on_a_later_date_but_not_an_earlier(desk):
    stops = "type,x,y,open,close\ndepot,0,0\n,1,1,2031-03-04 08:00,2031-03-05 09:00"
    assert desk.read(stops).closes[1] == (24 + 9) * 60
    assert "is on a day before the window opens" in desk.refusal(stops.replace("03-05", "03-03"))


def test_one_column_may_hold_the_whole_window(desk):
    problem = desk.read(one_cell("Time window", "8am - 1:30pm"))
    assert (problem.opens[1], problem.closes[1]) == (480, 810)
    assert "is not a time of day" in desk.refusal(one_cell("Time window", "1-soon"))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Service time (s)", "90"), ("service_hours", "0.025"), ("serviceMinutes", "1.5"),
        ("service_min", "0:01:30"), ("service_min", "90 sec"), ("Service (mm:ss)", "1:30"),
    ],
)  # fmt: skip
def test_service_time_is_converted_to_minutes(desk, header, cell):
    assert desk.read(one_cell(header, cell)).service[1] == pytest.approx(1.5)


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("Service time (days)", "1", "the unit of"),
        ("Weight (stone)", "1", "the unit of"),
        ("weight_tons", "1", "the unit of"),
        ("service_min", "1:30", "hours:minutes or minutes:seconds"),
        ("Weight (kg)", "2 pallets", "is not a number of kg"),
    ],
)
def test_a_unit_that_cannot_be_converted_is_refused(desk, header, cell, cause):
    assert cause in desk.refusal(one_cell(header, cell))


def test_x_and_y_in_metres_become_kilometres(desk):
    for header in ("x (m),y (m)", "Easting,Northing"):
        problem = desk.read(f"{header}\n3000,4000", depot=(0, 1000))
        assert problem.coordinates.tolist() == [[3, 4], [0, 1]]


def test_other_columns_are_carried_as_text(desk):
    stops = 'id,Name,type,x,y,Service,Phone,Phone\nD,,depot,0,0\nA,"Ann\nLee",,1,1,Next day,01,02'
    columns = {name: cells[1] for name, cells in desk.read(stops).columns.items()}
    assert columns == {"Name": "Ann\nLee", "Service": "Next day", "Phone": "01", "Phone (8)": "02"}


def test_a_misspelt_column_gets_a_notice(desk):
    assert desk.read(one_cell("demnad", "5")).demand[1] == 1
    assert "'demnad' is only carried along. Is it meant as demand?" in desk.said


def test_two_columns_for_one_value_are_refused(desk):
    assert "both give lat" in desk.refusal("type,lat,lon,Latitude\ndepot,51,0,52")


def test_ids_default_to_row_numbers_and_the_depot_option_is_lat_then_lon(desk):
    problem = desk.read("lat,lon,note\n51.1,-0.1,a\n51.2,-0.2,b", depot=(51.0, -0.3))
    assert (problem.ids, problem.depots) == (("2", "3", "depot"), (2,))
    assert problem.coordinates[2].tolist() == [-0.3, 51.0]
    assert problem.demand.tolist() == [1, 1, 0]
    assert problem.columns == {"note": ["a", "b", ""]}


def test_there_is_one_source_of_depots(desk):
    assert "--depot LAT,LON" in desk.refusal("lat,lon\n51,0")
    assert "row 2: this row is a depot" in desk.refusal(depot=(1, 1))


def test_swapped_and_far_off_stops_are_named(desk):
    desk.read(CLEAN + "E,,51.3,-0.4,1\nF,,51.1,-0.4,1\nC88,,-0.55,51.22,1\nY,,0,0,1\nZ,,0,0,1")
    assert "look swapped for C88\n" in desk.said
    assert "check the position: Y (5,682 km), Z (5,682 km)\n" in desk.said


def test_a_second_town_is_no_mistake(desk):
    desk.read(CLEAN + "Y,depot,55.9,-3.2,0\nZ,,55.95,-3.1,1", detour=1.2)
    assert "position" not in desk.said


def test_degrees_under_x_and_y_get_a_notice(desk):
    desk.read(CLEAN.replace("lat,lon", "y,x"))
    assert "If they are degrees" in desk.said


def test_the_default_detour_is_announced(desk):
    assert desk.read(CLEAN).detour == 1.3
    assert "straight lines times 1.3" in desk.said
    assert desk.read(CLEAN, detour=1.1).detour == 1.1
    assert not desk.notices
    assert "--detour needs the columns lat and lon" in desk.refusal(detour=1.1)


FILES = {
    "stops": "id,type,lat,lon,Weight (kg),open,close,service_min,vehicles\n"
    "D,depot,51.2,-0.5,0,,,,\nA,,51.3,-0.5,1.5,8:00,1:00 PM,5,ev\n",
    "fleet": "name,count,fuel,capacity,battery_kwh,kwh_per_km,depot,max_hours,speed_kmh\n"
    "ev,2,bev,10,50,0.2,D,8,40\n",
    "matrix": ",D,A\nD,0,1.5\nA,,0\n",
    "zones": '{"features": [{"properties": {"charge": 2}, "geometry": {"type": "Polygon", '
    '"coordinates": [[[-1, 51], [0, 51], [0, 52], [-1, 51]]]}}]}',
}
DEBRIS = [*',;"\n-.:0[]{}é²°', "", "1e999", "9" * 400, "nan", "null", " kg", "PK\x03\x04"]


@settings(
    max_examples=300, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(
    st.sampled_from(list(FILES)),
    st.lists(
        st.tuples(st.integers(0, 999), st.integers(0, 5), st.sampled_from(DEBRIS)), max_size=3
    ),
)
def test_mangled_files_give_a_problem_or_name_the_file(desk, name, edits):
    text = FILES[name]
    for place, length, debris in edits:
        place %= len(text) + 1
        text = text[:place] + debris + text[place + length :]
    try:
        outcome = desk.read(**FILES | {name: text}).name
    except InputError as error:
        outcome = str(error)
    assert outcome == "stops" or ".csv" in outcome
