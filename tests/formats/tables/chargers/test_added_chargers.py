"""`--chargers FILE`, and what `--chargers map` makes of a map."""

from math import inf

import numpy as np
import pytest
from table_days import FLEET, STOPS

from hfcvrp.formats.tables.chargers.of_map import chargers_of
from hfcvrp.formats.tables.writer import render_stops
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback

EV = "name,fuel,capacity,battery_kwh,kwh_per_km,fast_charge_kw\nev,ev,100,40,0.2,50\n"
TWO = "id,x,y,charge_kw,price_per_kwh,service_min,open,close\nP,1,1,22,0.4,3,7:00,9:00\n"
TWO += "Q,2,2,150,0.7\n"


def test_added_chargers_come_after_every_other_node(desk):
    problem = desk.read("id,x,y,note\nA,3,4,hi\n", EV, depot=(0, 0), chargers=TWO)
    assert (list(problem.ids), problem.chargers) == (["A", "depot", "P", "Q"], (2, 3))
    assert problem.coordinates[2:].tolist() == [[1, 1], [2, 2]]
    assert problem.charge_kw.tolist() == [0, 0, 22, 150]
    assert problem.price_per_kwh.tolist() == [0, 0, 0.4, 0.7]
    assert (problem.service[2], problem.opens[2], problem.closes[2:].tolist()) == (
        3,
        420,
        [540, inf],
    )
    assert list(problem.columns["note"]) == ["hi", "", "", ""]
    assert desk.notices == []


def test_they_join_a_day_with_every_kind_of_column(desk):
    stops = "id,type,x,y,demand,demand_m3,skills,vehicles,window,charge_kw,label\nD,depot,0,0\n"
    stops += "A,,3,4,1,2,lift,other,8-9; 11-12,,Ann\nC,charger,1,0,,,,,,11\n"
    fleet = EV.replace("kw\n", "kw,capacity_m3,skills\n") + "other,diesel,9,,,,9,lift\n"
    problem = desk.read(stops, fleet, chargers=TWO, strict=True)
    assert (problem.chargers, problem.stops.tolist()) == ((2, 3, 4), [1])
    assert set(problem.fleet[0].allowed) == {0, 2, 3, 4}


def test_an_id_that_is_taken_gets_a_number(desk):
    chargers = "id,x,y,charge_kw\nA,1,1,22\nA,2,2,22\n,3,3,22\n"
    problem = desk.read(STOPS, EV, chargers=chargers)
    assert list(problem.ids) == ["D", "A", "B", "A (2)", "A (3)", "charger 4"]
    assert "already used" in desk.said


def test_one_that_states_no_power_is_counted(desk):
    assert desk.read(STOPS, EV, chargers=TWO + "R,3,3,\n").size == 5
    assert "1 charger of 3: R" in desk.said


def test_they_have_their_own_heights_or_the_depots(desk):
    stops = "id,type,x,y,elevation\nD,depot,0,0,100\nA,,30,0,200\n"
    fleet = EV.replace("kw\n", "kw,mass_kg\n").replace(",50", ",50,2000")
    chargers = "id,x,y,charge_kw,elevation\nP,9,0,22,150\nQ,9,9,22\n"
    assert desk.read(stops, fleet, chargers=chargers).elevation.tolist() == [100, 200, 150, 100]


def test_bare_coordinates_are_in_the_unit_of_the_stops(desk):
    stops = "id,type,x (m),y (m)\nD,depot,0,0\nA,,3000,0\n"
    problem = desk.read(stops, EV, chargers="x,y,kW\n1500,0,22\n")
    assert problem.coordinates[2].tolist() == [1.5, 0]


def test_a_matrix_must_have_them(desk):
    stops, chargers = "id,type\nD,depot\nA,\n", "id,charge_kw\nP,22\n"
    refusal = desk.refusal(stops, EV, chargers=chargers, matrix=",D,A\nD,0,9\nA,9,0\n")
    assert "no column for P" in refusal
    assert "Each charger of --chargers needs a row and a column" in refusal
    matrix = ",D,P,A\nD,0,4,9\nP,4,0,5\nA,9,5,0\n"
    assert desk.read(stops, EV, chargers=chargers, matrix=matrix).distances[1, 2] == 5


@pytest.mark.parametrize(
    ("chargers", "cause"),
    [
        ("id,x,y\nP,1,1\n", "needs a column charge_kw"),
        ("id,lat,lon,charge_kw\nP,52,5,22\n", "Give both the same way"),
        ("id,x,y,charge_kw\nP,1,,22\n", "chargers.csv, row 2"),
        ("id,x,y,charge_kw\n", "no rows"),
    ],
)
def test_a_bad_table_gets_its_cause(desk, chargers, cause):
    assert cause in desk.refusal(STOPS, EV, chargers=chargers)


def test_column_names_a_header_of_the_chargers(desk):
    options = {"chargers": "x,y,Rating\n1,1,22\n", "column": {"charge_kw": "Rating"}}
    assert desk.read(STOPS, EV, **options).charge_kw[3] == 22


def test_a_fleet_that_cannot_charge_gets_none(desk):
    assert desk.read(STOPS, FLEET, chargers=TWO).size == 3
    assert "--chargers has no effect" in desk.refusal(STOPS, FLEET, chargers=TWO, strict=True)


def test_saved_stops_do_not_gain_them(desk):
    stops = "id,type,lat,lon\nD,depot,52,5\nA,,52.1,5\n"
    problem = desk.read(stops, EV, chargers="id,lat,lon,kW\nP,52.05,5,22\n")
    assert len(render_stops(problem).splitlines()) == 3


def from_a_map(tmp_path, monkeypatch, body, strict=False):
    pytest.importorskip("osmium")
    monkeypatch.setenv("HFCVRP_CACHE", str(tmp_path / "cache"))
    (extract := tmp_path / "map.osm").write_text(f'<osm version="0.6">{body}</osm>')
    said, places = [], np.array([[5.0, 52.0], [5.0, 52.5]])
    return chargers_of(extract, places, [0], Feedback(said.append, strict=strict)), "\n".join(said)


def tags(**given):
    given = {"amenity": "charging_station"} | given
    return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in given.items())


def node(number, lat=52.2, **given):
    return f'<node id="{number}" lat="{lat}" lon="5">{tags(**given)}</node>'


def test_a_map_gives_its_public_chargers_and_accounts_for_the_rest(tmp_path, monkeypatch):
    body = (
        node(1, maxpower="50 kW", charge="0.40 EUR/kWh", opening_hours="07:00-22:00", name="Inn")
        + node(2, maxpower="50 kW", access="private")
        + node(3)
        + node(4, lat=54, maxpower="50 kW")
        + '<node id="5" lat="52.3" lon="5"/>'
        + f'<way id="9"><nd ref="5"/>{tags(maxpower="22")}</way>'
    )
    (inn, area), said = from_a_map(tmp_path, monkeypatch, body)
    assert (inn.id, inn.label, inn.kw, inn.opens, inn.closes) == (
        "charger n1",
        "Inn",
        50,
        420,
        1320,
    )
    assert (area.id, area.position, area.price) == ("charger w9", (5, 52.3), 0.4)
    assert "1 far from the day's work; 1 not open to every van; 1 stating no power" in said
    assert "plugging in takes 5 minutes; 1 with no plain price cost 0.4 a kWh" in said


def test_a_map_with_no_charger_fails_strict(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="finds no charger"):
        from_a_map(tmp_path, monkeypatch, '<node id="5" lat="52.3" lon="5"/>', strict=True)
