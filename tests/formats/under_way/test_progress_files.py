"""Progress files, on a day with the stops A, B and C, and the cancelled X."""

from datetime import datetime, time

import openpyxl
import pytest

from hfcvrp.formats.under_way.moments import read_now
from hfcvrp.formats.under_way.progress import read_progress
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback

STOPS = """id,type,lat,lon,status,date
Yard,depot,51.50,0.10,,
A,,51.52,0.12,open,DATE
B,,51.53,0.11,open,DATE
C,,51.51,0.14,open,DATE
X,,51.51,0.15,cancelled,DATE"""
DAYS = "name,count,capacity,shift_start,shift_end\nvan,2,9,8:00,17:00"
NIGHTS = DAYS.replace("8:00,17:00", "22:00,6:00")
TICKS, SIGHTINGS = "id,status,time,vehicle\n", "vehicle,time,lat,lon,charge\n"


@pytest.fixture
def day(desk):
    return lambda date="2027-03-02", fleet=DAYS: desk.read(STOPS.replace("DATE", date), fleet)


@pytest.fixture
def read(desk, day):
    def read(*contents, problem=None, now=660):
        problem, paths = problem or day(), []
        for number, content in enumerate(contents, 1):
            paths.append(desk.folder / f"p{number}.csv")
            paths[-1].write_bytes(content.encode() if isinstance(content, str) else content)
        return read_progress(paths, problem, now, Feedback(desk.notices.append))

    return read


def ticks(reports):
    return [(t.stop, "failed" if t.failed else "done", t.time) for t in reports.ticks]


def sightings(reports):
    return [(s.vehicle, s.time, s.position, s.charge) for s in reports.sightings]


def test_ticks_come_in_order_of_time_with_their_vehicle_and_row(read):
    reports = read(TICKS + "b,Not home,9:30,VAN-2\nX,delivered,10:00\nA,done,8:20:30\nC,pending")
    assert ticks(reports) == [("A", "done", 500.5), ("B", "failed", 570), ("X", "done", 600)]
    assert [tick.vehicle for tick in reports.ticks] == [None, 1, None]
    assert reports.ticks[0].where.endswith("p1.csv, row 4")


@pytest.mark.parametrize(
    ("rows", "counted"),
    [
        (["done,9:00", "done,9:00", "done,9:30"], [("done", 540)]),
        (["done,9:00", "failed,9:30", "failed,9:40"], [("failed", 570)]),
        (["failed,9:00", "failed,9:10", "done,9:30"], [("failed", 540), ("done", 570)]),
        (["failed,9:00", "done,9:00"], [("done", 540)]),
        (["done,9:00", "failed,9:10", "done,9:30"], [("done", 540)]),
    ],
)
def test_the_latest_status_counts_from_its_first_row_in_any_order(read, rows, counted):
    for order in rows, rows[::-1]:
        reports = read(*(f"{TICKS}A,{row}" for row in order))
        assert ticks(reports) == [("A", *tick) for tick in counted]


def test_one_file_may_mix_ticks_positions_and_charges(read):
    text = """id,status,time,vehicle,lat,lon,charge (%)
        A,done,8:20,van-1,51.5201,0.1199,80
        ,driving,8:30,van-2,51.515,0.125,
        ,,8:40,van-2,,,55 %"""
    reports = read(text, text)
    assert ticks(reports) == [("A", "done", 500)]
    expected = [(0, 500, None, 80), (1, 510, (0.125, 51.515), None), (1, 520, None, 55)]
    assert sightings(reports) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Tour vom Dienstag\n\nAuftrag;Ergebnis;Datum;Uhrzeit\nA;zugestellt;02.03.2027;8:20 Uhr",
        "Arrêt;Statut;Heure\nA;livré;8h20",
        "Parada\tEstado\tHora\nA\tentregado\t08:20",
        "Ordine|Esito|Orario\nA|consegnato|08:20",
        "Ordernummer,Status,Tijd\nA,bezorgd,8u20",
        "Stop ID,Outcome,Completed at\nA,Completed,3/2/2027 8:20 AM",
        "id,status,date\nA,done,2027-03-02T08:20:00+01:00",
        "id,status,time\nA,done,46448.3472222222",
        "id,status,time\nid,status,time\nA,done,0.347222\nTotal,1,",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_it_is_read_as_people_and_programs_write_it(read, text, encoding):
    assert ticks(read(text.encode(encoding))) == [("A", "done", 500)]


def test_a_folder_gives_its_tables_and_a_workbook_all_its_sheets(desk, day):
    (folder := desk.folder / "in").mkdir()
    book = openpyxl.Workbook()
    for row in ["id", "status", "time"], ["A", "done", datetime(2027, 3, 2, 8, 20)]:
        book.active.append(row)
    vans = book.create_sheet()
    for row in ["vehicle", "time", "soc"], ["van-1", time(8), 1], ["van-1", time(9), 0.45]:
        vans.append(row)
    book.save(folder / "office.xlsx")
    for name in "van.csv", "photo.jpg", "~$office.xlsx", ".DS_Store":
        (folder / name).write_text(TICKS + "B,failed,9:00" if name == "van.csv" else "?")
    said = []
    reports = read_progress([folder], day(), 660, Feedback(said.append))
    assert ticks(reports) == [("A", "done", 500), ("B", "failed", 540)]
    assert sightings(reports) == [(0, 480, None, 100), (0, 540, None, 45)]
    assert said == [f"{folder}: only tables are read, and not photo.jpg"]


def test_a_header_alone_reports_nothing(read):
    assert read(TICKS, SIGHTINGS) == ((), ())


def test_the_rest_of_the_minute_counts_as_now_and_keeps_its_order(read):
    reports = read(TICKS + "A,done,11:00:59\nB,done,11:00:10")
    assert ticks(reports) == [("B", "done", 660), ("A", "done", 660)]


@pytest.mark.parametrize("date", ["2027-03-02", ""])
@pytest.mark.parametrize("now", [26 * 60, None])
@pytest.mark.parametrize("late", ["2027-03-03 01:30", "25:30", "1:30"])
def test_a_night_shift_runs_past_midnight(read, day, date, now, late):
    night = {"problem": day(date, NIGHTS), "now": now}
    reports = read(f"{TICKS}B,done,{late}", TICKS + "A,done,2027-03-02 23:00", **night)
    assert ticks(reports) == [("A", "done", 1380), ("B", "done", 1530)]
    assert ticks(read(f"{TICKS}B,done,{late}", **night)) == [("B", "done", 1530)]


def test_yesterdays_file_is_refused_though_the_table_has_no_date(read, day):
    files = TICKS + "A,done,2027-03-01 09:00", TICKS + "B,done,2027-03-02 09:00"
    with pytest.raises(InputError, match=r"p1\.csv, row 2: .* the latest row is of 2027-03-02"):
        read(*files, problem=day(""))


def test_times_in_utc_get_a_notice(read, desk):
    assert ticks(read(TICKS + "A,done,2027-03-02T08:20:00Z")) == [("A", "done", 500)]
    assert "without their offsets (Z)" in desk.said


def test_row_numbers_go_by_label_and_position_in_each_file(read, desk):
    table = "order no,type,x,y\nYard,depot,0,0\nNew,,1,1\nLee,,2,2\nLee,,3,3"
    problem = desk.read(table.replace("order no", "company"), DAYS)
    first, second = problem.ids[2:]
    old = f"id,status,time,label,x,y\n{first},done,9:00,Lee,3,3"
    new = f"id,status,time,label,x,y\n{second},done,9:00,Lee,3,3\n{first},failed,9:10,Lee,2,2"
    assert ticks(read(old, new, problem=problem)) == [(second, "done", 540), (first, "failed", 550)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TICKS + "Q,done,9:00", "'Q' is none of the day's stops"),
        (TICKS + "Yard,done,9:00", "'Yard' is none of the day's stops"),
        (TICKS + "A,maybe,9:00", "status 'maybe' is neither done nor failed"),
        (TICKS + "A,,9:00", "the status is empty"),
        (TICKS + "A,done,", "the time is empty"),
        (TICKS + ",done,9:00", "the id is empty"),
        (TICKS + "A,done,soon", "time 'soon' is not a time of day"),
        (TICKS + "A,done,11:01", "time '11:01' is after --now, 11:00"),
        (TICKS + "A,done,2027-03-01 9:00", "another day: the stops are for 2027-03-02"),
        (TICKS + "A,done,2027-03-03 9:00", "another day: the stops are for 2027-03-02"),
        (TICKS + "A,done,2027-02-31 9:00", "has a date that no calendar has"),
        (TICKS + "A,done,9:00,bus", "vehicle 'bus' is not in the fleet, which has van-1, van-2"),
        (SIGHTINGS + "van-1,9:00,,,101", "charge '101' is outside 0..100 percent"),
        (SIGHTINGS + "van-1,9:00,,,30 kWh", "charge '30 kWh' is not in percent"),
        (SIGHTINGS + "van-1,9:00,,,1", "charge '1' is ambiguous"),
        (SIGHTINGS + "van-1,9:00,0.1,51.5", "far from every stop. Are the two swapped?"),
        (SIGHTINGS + "van-1,9:00,51.5", "needs both lat and lon"),
        (SIGHTINGS + ",9:00,,,50", "a position or a charge needs its vehicle"),
    ],
)
def test_a_bad_row_gets_its_file_number_and_cause(read, text, cause):
    with pytest.raises(InputError, match=r"p1\.csv, row 2: ") as error:
        read(text)
    assert cause in str(error.value)


def test_a_position_needs_a_day_with_coordinates(read, desk):
    problem = desk.read("id,type\nYard,depot\nA,", DAYS, matrix=",Yard,A\nYard,0,1\nA,1,0")
    with pytest.raises(InputError, match=r"row 2: position .* the stops have no coordinates"):
        read(SIGHTINGS + "van-1,9:00,51.5,0.1", problem=problem)


def test_another_table_is_refused_with_the_columns_that_are_needed(read):
    with pytest.raises(InputError, match=r"no progress file\. It needs the columns id, status"):
        read(DAYS)


def test_now_is_a_clock_time_or_minutes(day):
    values = "11:00", "8:05", "2pm", "25:30", "11", time(9, 30), datetime(2027, 3, 2, 9), 90
    assert [read_now(v, day()) for v in values] == [660, 485, 840, 1530, 660, 570, 540, 90]
    assert read_now("1:30", day(fleet=NIGHTS)) == 1530


@pytest.mark.parametrize("value", ["", "660", "soon", "11:75", -1, float("nan"), True, None])
def test_any_other_now_is_refused(day, value):
    with pytest.raises(InputError, match="--now"):
        read_now(value, day())


def test_an_instance_with_its_own_units_takes_bare_numbers(read, day):
    problem = day().replace(real_units=False)
    assert read_now("11", problem) == 11
    assert ticks(read(TICKS + "A,done,0.125", problem=problem)) == [("A", "done", 0.125)]
    with pytest.raises(InputError, match="units of its own"):
        read_now("11:00", problem)
