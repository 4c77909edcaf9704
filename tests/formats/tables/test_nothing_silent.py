"""What is read, or else said: cancellations, types, ranks, rules that we lack, idle columns."""

import re
import shlex
from math import inf

import pytest
from table_days import STOPS, one_cell, with_columns, workbook

from hfcvrp import arguments
from hfcvrp.formats.text.hints import pasted

TWO = "name,fuel,capacity,{}\nvan,diesel,10,{}\n"


@pytest.mark.parametrize(
    "header", ["Cancelled at", "canceled_at", "Date cancelled", "Storniert am", "Annulé le"]
)
@pytest.mark.parametrize(
    "cell",
    [
        "2027-03-01 12:00:00 +0000",
        "1.3.2027",
        "12:30",
        "1 Mar 2027",
        "1803902400",
        "46380.5",
        "Mon 1 Mar",
        "yes",
    ],
)
def test_a_date_or_time_of_cancellation_cancels(desk, header, cell):
    assert desk.read(with_columns(header, "", cell), strict=True).left_out == {"B": "cancelled"}


@pytest.mark.parametrize("cell", ["-", "NULL", "no", "0", "0000-00-00 00:00:00", "1970-01-01"])
def test_a_databases_never_does_not_cancel(desk, cell):
    assert list(desk.read(with_columns("Cancelled at", cell, "2027-03-01")).left_out) == ["B"]


def test_any_column_of_status_may_raise_a_doubt(desk):
    desk.read(with_columns("Status,Financial Status", "open,paid", "open,refunded"))
    assert "planned despite its status: B (refunded)" in desk.said


@pytest.mark.parametrize("header", ["type", "Order type", "Stop Type", "Activity", "Auftragsart"])
def test_p_is_a_pickup_beside_d(desk, header):
    stops = f"id,{header},x,y\nA,P,1,0\nB,d,2,0"
    assert desk.read(stops, depot=(0, 0), strict=True).pickup.tolist() == [1, 0, 0]


@pytest.mark.parametrize("word", ["refrigerated", "B", "charger", "2"])
def test_an_unknown_type_is_quoted_and_fails_strict(desk, word):
    assert f"'{word}' means nothing" in desk.refusal(f"{STOPS}C,{word},1,1", strict=True)


@pytest.mark.parametrize("word", ["Delivery", "stop", "customer", "Dropoff", "Lieferung", "D"])
def test_a_plain_type_gets_no_notice(desk, word):
    desk.read(f"{STOPS}C,{word},1,1")
    assert desk.notices == []


@pytest.mark.parametrize("header", ["skills", "Types", "Type", "Vehicle type"])
def test_a_type_that_the_fleet_has_is_a_skill(desk, header):
    fleet = TWO.format(header, "") + "fridge,diesel,10,Cold;lift"
    problem = desk.read(f"{STOPS}C,cold,1,1", fleet, strict=True)
    assert [problem.skills[3] <= kind.skills for kind in problem.fleet] == [False, True]


@pytest.mark.parametrize(
    ("header", "column", "priorities"),
    [
        ("Priority", {}, [1, 2, 7, 0]),
        ("Priority (1 = highest)", {}, [100, 10, 1, 0]),
        ("priority_rank", {}, [100, 10, 1, 0]),
        ("Priority", {"priority_rank": "Priority"}, [100, 10, 1, 0]),
        ("Priority,Alias", {}, [100, 10, 1, 0]),
        ("Priority,Alias", {"priority": "Priority"}, [1, 2, 7, 0]),
    ],
)
def test_which_way_priorities_run(desk, header, column, priorities):
    problem = desk.read(with_columns(header, 1, 2, 7, ""), column=column)
    assert problem.priority[1:].tolist() == priorities


def test_hundreds_of_ranks_keep_their_order(desk):
    stops = "x,y,priority_rank\n" + "".join(f"{rank},0,{rank}\n" for rank in range(1, 400))
    priority = desk.read(stops, depot=(0, 0)).priority.tolist()
    assert priority == sorted(set(priority), reverse=True)
    assert priority[0] == 1e6


@pytest.mark.parametrize(
    "header",
    [
        *("Max driving time", "Max stop time", "Max parcel weight", "Max customer distance"),
        *("Min charge (%)", "Driver max driving (h)"),
    ],
)
def test_a_rule_that_the_fleet_lacks_is_named_and_taken_for_no_other(desk, header):
    plain = desk.read(fleet=TWO.format("break_min", 0)).fleet
    assert desk.read(fleet=TWO.format(f"break_min,{header}", "0,4.5")).fleet == plain
    assert f"'{header}' is not used: hfcvrp has no rule for" in desk.said
    assert "--strict" in desk.refusal(STOPS, TWO.format(header, 4.5), strict=True)


def test_break_after_a_time_of_day_still_opens_its_window(desk):
    fleet = TWO.format("Break (min),Break after,Break before", "30,11:30,13:00")
    assert desk.read(fleet=fleet, strict=True).fleet[0].break_open == 690


@pytest.mark.parametrize(
    "header",
    [
        *("Prep time", "Lateness", "Pickup number", "Pickup order", "pickup_address", "shipment"),
        *("Same route as", "Territory", "Frequency", "Driver name", "Required vehicle name"),
        "Cancel reason",
    ],
)
def test_a_rule_that_the_stops_lack_fails_strict(desk, header):
    assert not desk.read(one_cell(header, 4)).pickup.any()
    assert f"'{header}' is only carried along" in desk.refusal(one_cell(header, 4), strict=True)


TIMES = ",D,A,B\nD,0,1,1\nA,1,0,1\nB,1,1,0"


@pytest.mark.parametrize(
    ("header", "cells", "options"),
    [
        ("speed_kmh", "40", {"time_matrix": TIMES}),
        ("kwh_per_km", "0.2", {}),
        ("reload_min", "20", {}),
        ("Cost per trip,max_trips", "20,2", {}),
    ],
)
def test_a_column_with_no_effect_fails_strict(desk, header, cells, options):
    refusal = desk.refusal(STOPS, TWO.format(header, cells), strict=True, **options)
    assert re.search(f"'{header.split(',')[0]}' (has no effect|is paid once)", refusal)


def test_speed_has_an_effect_beside_a_matrix_of_distances(desk):
    assert desk.read(STOPS, TWO.format("speed_kmh", 60), matrix=TIMES, strict=True).fleet[0].speed


@pytest.mark.parametrize(
    "units",
    ["-,-,-,kg,miles,€/day", "text,pcs,n/a,kg,miles,-", "–,#,,[kg],(miles),EUR", "-,-,-,-,mi,-"],
)
def test_a_row_of_units_may_have_dashes_and_words_for_no_unit(desk, units):
    fleet = f"name,count,fuel,capacity,range,fixed_cost\n{units}\nvan,2,ev,10,100,5"
    (van,) = desk.read(fleet=fleet).fleet
    assert (van.count, van.range, van.fixed_cost) == (2, pytest.approx(160.9344), 5)


def test_a_row_of_units_may_have_none(desk):
    assert len(desk.read(fleet="name,capacity,fixed_cost\n-,-,€\nvan,10,5").fleet) == 1


def test_ticks_in_a_row_do_not_make_it_the_header(desk):
    stops = "Ref,Coordinates,Paid,Gift,Parcels\nA,52.1 5.1,X,Y,2\nB,52.2 5.1,X,,1"
    assert desk.read(stops, depot=(52, 5)).ids == ("A", "B", "depot")


def hints(text):
    """Each run of options in a message, as a shell would split it."""
    option = r"""--(?:column|where) (?:'(?:[^']|'"'"')*'|\S*[^\s.,])"""
    return [shlex.split(run) for run in re.findall(rf"{option}(?: {option})*", text)]


def options_of(words):
    given = {"column": [], "where": []}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        given[flag[2:]].append(value)
    options = arguments.read_options(given)
    return {"column": options.column, "where": options.where}


@pytest.fixture
def posix(monkeypatch):
    monkeypatch.setattr("hfcvrp.model.system.WINDOWS", False)


@pytest.mark.parametrize(
    "stops",
    [
        one_cell("Tail lift", "yes"),
        one_cell("Driver's ETA = gate", "9:30"),
        one_cell("Gate\nhours", "9:00-12:00"),
        one_cell("", "15 min"),
        one_cell("Lot", "12 kg"),
        one_cell("Prioritty", "2"),
        one_cell("Max late", "4"),
        one_cell("skills", "cold"),
        one_cell("Priority", "2"),
        with_columns("Lift,Lift", "yes,no"),
        with_columns("Duration,Time at stop", "5,10"),
        with_columns("Status", "open", "on hold", ""),
        with_columns("open", "12-24 09:00", "12-25 09:00"),
        with_columns("Date", "2 March 2027", "3 March 2027"),
    ],
)
def test_each_hint_works_when_pasted_and_ends_its_notice(desk, posix, stops):
    desk.read(stops)
    assert hints(desk.said)
    for notice in list(desk.notices):
        for words in hints(notice):
            desk.read(stops, **options_of(words))
            assert notice not in desk.notices, words


@pytest.mark.parametrize(
    "stops", ["id,north,east\nA,52.1234,5.1234", "id,x,y,open,opens\nA,1,1,8:00,9:00"]
)
def test_the_hint_of_an_error_works_when_pasted(desk, posix, stops):
    first, *_ = hints(desk.refusal(stops, depot=(52, 5)))
    assert desk.read(stops, depot=(52, 5), **options_of(first)).ids[0] == "A"


def test_all_waivers_pasted_together_pass_strict(desk, posix):
    files = with_columns("Tail lift,Crew", "yes,2"), TWO.format("Overtime", 4)
    desk.read(*files)
    words = [word for run in hints(desk.said) for word in run]
    desk.read(*files, strict=True, **options_of(words))
    assert (len(words), desk.notices) == (6, [])


def test_a_hint_on_windows_has_double_quotes(monkeypatch):
    monkeypatch.setattr("hfcvrp.model.system.WINDOWS", True)
    assert pasted("--column", "note", "Driver's lift") == '--column "note=Driver\'s lift"'


@pytest.mark.parametrize(
    ("stops", "fleet", "unit"),
    [
        ("Weight (lbs)", "Payload (kg)", "lb"),
        ("demand", "Payload (kg)", "kg"),
        ("Cube (cbm)", "capacity", "m3"),
        ("Pallets", "capacity", "pallets"),
        ("Packages", "capacity", "parcels"),
        ("Quantity", "capacity", "items"),
        ("Quantity （- Refund）", "capacity", "items"),
        ("Floor", "capacity", "parcels"),
        ("demand", "capacity", ""),
        ("Weight", "capacity", ""),
    ],
)
def test_a_load_keeps_the_unit_that_the_tables_give(desk, stops, fleet, unit):
    assert desk.read(one_cell(stops, 2), f"name,{fleet}\nvan,9").measures[0].unit == unit


@pytest.mark.parametrize("foot", ["Total,,9,12,5", "Summe:,,3,4,5", "Total,,9,12,"])
def test_a_total_with_a_position_stays_a_stop_and_fails_strict(desk, foot):
    stops = f"id,type,x,y,demand\nD,depot,0,0,\nA,,3,4,2\nB,,6,8,3\n{foot}\n"
    assert desk.read(stops).ids == ("D", "A", "B", foot.split(",")[0])
    assert "row 5 looks like a total of the rows above" in desk.said
    assert "row 5 looks like a total" in desk.refusal(stops, strict=True)


def test_a_total_of_a_fleet_with_no_fuel_fails_strict(desk):
    fleet = "name,count,capacity\nsmall,2,5\nlarge,1,8\nTotal,3,18\n"
    assert "row 4 looks like a total" in desk.refusal(fleet=fleet, strict=True)


def test_a_stop_called_total_that_sums_nothing_is_not_doubted(desk):
    assert desk.read(STOPS + "Total,,2,7\n", strict=True).ids == ("D", "A", "B", "Total")


def test_a_formulas_error_counts_as_empty_and_fails_strict(desk):
    rows = [["id", "type", "x", "y", "close"], ["D", "depot", 0, 0]]
    rows += [["A", "", 3, 4, "#N/A"], ["B", "", 6, 8, "9:00"], ["C", "", 1, 1, "#REF!"]]
    assert desk.read(workbook(Stops=rows)).closes.tolist() == [inf, inf, 540, inf]
    assert "'close' holds an error like #N/A in row 3, 5, which counts as empty" in desk.said
    assert "'close' holds an error" in desk.refusal(workbook(Stops=rows), strict=True)


def test_a_formulas_error_in_the_fleet_fails_strict(desk):
    fleet = workbook(Vans=[["name", "capacity", "max_stops"], ["van", 10, "#DIV/0!"]])
    assert "'max_stops' holds an error like #DIV/0! in row 2" in desk.refusal(
        STOPS, fleet, strict=True
    )


def test_a_formulas_error_in_a_note_or_a_cancelled_row_is_harmless(desk):
    rows = [["id", "type", "x", "y", "close", "note"], ["D", "depot", 0, 0]]
    rows += [["A", "cancelled", 3, 4, "#N/A"], ["B", "", 6, 8, "9:00", "#N/A"]]
    assert desk.read(workbook(Stops=rows), strict=True).ids == ("D", "B")
