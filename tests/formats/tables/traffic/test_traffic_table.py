from datetime import time, timedelta

import pytest
from table_days import workbook

from hfcvrp import InputError, VehicleType
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.traffic.reader import read_traffic
from hfcvrp.formats.text.source import Source
from hfcvrp.model.feedback import Feedback

RUSH = [(0, 1, ""), (420, 1.6, ""), (570, 1, "")]


def read(content, *profiles, strict=True, said=None):
    data = content.encode() if isinstance(content, str) else content
    source = Source(label="traffic.csv", name="traffic", suffix=".csv", path=None, data=data)
    fleet = [VehicleType(profile=profile) for profile in profiles or ["car"]]
    feedback = Feedback(([] if said is None else said).append, strict=strict)
    return read_traffic(source, fleet, ReadOptions(), feedback)


def refusal(*arguments):
    with pytest.raises(InputError) as error:
        read(*arguments)
    return str(error.value)


@pytest.mark.parametrize(
    "table",
    [
        "from,factor\n9:30,1\n0:00,1\n7:00,1.6",
        "from,factor\n24:00,1\n7:00,1.6x\n9:30,1",
        "from,factor\n0:00,1\n7:00,1.600\n9:30,1\n24:00,1",
        "from,factor\n0,1\n420,1.6\n570,1",
        "Time of day,Travel time multiplier,Note\n12:00 AM,1,\n7 am,1.6,rush\n9:30 am,1,",
        "from,to,factor\n0:00,6:59,1\n7:00,9:30,1.6\n9:30,24:00,1",
        "Uhrzeit;Faktor\n0:00;1\n7:00;1,6\n9:30;1",
        "von;bis;Verkehrsfaktor;Profil\n0:00;7:00;1;alle\n7:00;;1,6;\n9:30;0:00;1;",
        "De;À;Facteur\n0h00;7h00;1\n7h00;9h30;1,6\n9h30;24h00;1",
        "Desde;Hasta;Factor de tráfico\n0:00;7:00;1\n7:00;9:30;1,6\n9:30;24:00;1",
        "Dalle;Alle;Fattore\n0:00;7:00;1\n7:00;9:30;1,6\n9:30;24:00;1",
        "Van;Tot;Factor\n0:00;7:00;1\n7:00;9:30;1,6\n9:30;24:00;1",
    ],
)
def test_each_way_to_write_a_day_gives_the_same_periods(table):
    assert read(table) == RUSH


def test_a_workbook_may_hold_the_fleet_beside_the_traffic():
    fleet = [["name", "Start", "End", "Profile"], ["van", time(8), time(17), "car"]]
    traffic = [["Ab", "Faktor"], [time(7), 1.6], [time(9, 30), 1], [timedelta(days=1), 1]]
    assert read(workbook(fleet=fleet, traffic=traffic)) == RUSH


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("7:00,", "row 3: factor is empty, which leaves a gap"),
        (",1.6", "row 3: from is empty, which leaves a gap"),
        ("7:00,0", "row 3: factor '0' is not above 0"),
        ("7:00,-1.6", "row 3: factor '-1.6' is not above 0"),
        *((f"7:00,{cell}", "driving takes. Write 1.6") for cell in ("160", "160%", "+60%", "60")),
        ("7:00,slow", "row 3: factor 'slow' is not a number"),
        ("7:00,20 km/h", "row 3: factor '20 km/h' is not a factor"),
        ("noonish,2", "row 3: from 'noonish' is not a time of day"),
        ("25:00,2", "row 3: from '25:00' is after 24:00"),
        ("7:00,2\n07:00,2", "row 4: 07:00 has a factor already in row 3"),
        ("24:00,2", "row 3: 24:00 has a factor already in row 2"),
        ("7:00,2,tram", "row 3: profile 'tram' is unknown"),
    ],
)
def test_a_bad_row_gets_its_line_and_cause(rows, cause):
    assert cause in refusal(f"from,factor,profile\n0:00,1,\n{rows}")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("", "traffic.csv: the file is empty"),
        ("from,factor\n", "row 1: no rows follow the header"),
        ("when,factor\n7:00,2", "row 1: a traffic table needs a column from"),
        ("from,Speed factor\n7:00,0.5", "row 1: no header found"),
        ("from,Factor (%)\n7:00,160", "row 1: 'Factor (%)' is in percent"),
        ("from,to,factor\n0:00,6:00,1\n7:00,24:00,2", "row 2: it ends at 06:00, which leaves"),
        ("from,until,factor\n7:00,9:00,2", "09:00, which leaves a gap until 07:00"),
        ("from,to,factor\n0:00,8:00,1\n7:00,24:00,2", "row 2: it lasts until 08:00, and overlaps"),
    ],
)
def test_a_table_that_does_not_give_each_time_one_factor_is_refused(table, cause):
    assert cause in refusal(table)


def test_each_profile_has_a_day_of_its_own():
    table = "from,factor,profile\n0:00,2,\n0:00,1.2,Lastenrad\n0:00,3,hgv"
    periods = read(table, "car", "cargo bike", "HGV")
    assert periods == [(0, 2, ""), (0, 1.2, "cargo bike"), (0, 3, "HGV")]


@pytest.mark.parametrize(
    ("table", "profile", "cause"),
    [
        ("from,factor,profile\n0:00,2,van", "car", "the rows for van have no effect"),
        ("from,factor\n0:00,2", "bicycle", "the rows with no profile have no effect"),
        ("from,factor\n0:00,1", "car", "the table has no effect"),
        ("from,factor,Weekday\n0:00,2,Mon", "car", "the column 'Weekday' is not used"),
    ],
)
def test_what_has_no_effect_is_a_notice_that_fails_strict(table, profile, cause):
    assert read(table, profile, strict=False)
    assert cause in refusal(table, profile)


def test_a_rush_hour_that_runs_through_the_night_gets_a_notice():
    said = []
    read("from,factor\n7:00,1.6\n9:30,1", said=said)
    assert not said
    read("from,factor\n7:00,1.6\n9:30,1\n16:00,1.5", said=said)
    assert "1.5 holds from 16:00 through the night until 07:00" in said[0]
