"""`setup_min`, `late_cost` and `max_late_min`, and the options for their empty cells."""

from math import inf

import pytest
from table_days import with_columns

import hfcvrp


@pytest.mark.parametrize(
    "headers",
    [
        "setup_min,late_cost,max_late_min",
        "Parking time (min),Late delivery penalty (£/min),Max delay (minutes)",
        "Rüstzeit (Minuten),Verspätungskosten pro Minute,Max. Verspätung (min)",
        "Temps de stationnement (min),Coût du retard (€/min),Retard maximum (min)",
        "Tiempo de aparcamiento (minutos),Coste de retraso por minuto,Retraso máximo (min)",
        "Tempo di parcheggio (minuti),Costo ritardo al minuto,Ritardo massimo (min)",
        "Parkeertijd (minuten),Vertragingskosten per minuut,Maximale vertraging (min)",
    ],
)
def test_the_terms_are_read_in_each_language(desk, headers):
    problem = desk.read(with_columns(f"close,{headers}", "9:00,4,0.5,30", "9:00,,,"))
    assert problem.setup.tolist() == [0, 4, 0]
    assert (problem.late_cost.tolist(), problem.max_late.tolist()) == (
        [inf, 0.5, inf],
        [inf, 30, inf],
    )
    assert not desk.notices


def test_units_are_converted(desk):
    stops = with_columns("close,Setup (s),Late cost (€/h),Max late (h)", "9:00,300,30,0.5")
    problem = desk.read(stops, strict=True)
    assert (problem.setup[1], problem.late_cost[1], problem.max_late[1]) == (5, 0.5, 30)


def test_a_header_with_no_unit_says_how_it_is_read(desk):
    desk.read(with_columns("close,Setup time,Late penalty", "9:00,4,2"), strict=True)
    assert "'Setup time' names no unit; a bare number is minutes" in desk.said
    assert "'Late penalty' names no unit; a bare number is the price of a minute" in desk.said


def test_options_fill_only_the_empty_cells_of_stops(desk):
    stops = with_columns("close,setup_min,late_cost,max_late_min", "9:00,0,0,0", "9:00,,,")
    problem = desk.read(stops, setup=3, late_cost=2, max_late=20, strict=True)
    assert problem.setup.tolist() == [0, 0, 3]
    assert (problem.late_cost.tolist(), problem.max_late.tolist()) == ([inf, 0, 2], [inf, 0, 20])


def test_a_price_of_nothing_allows_lateness(desk):
    stops = with_columns("close,max_late_min", "9:00,10", "9:00,0")
    assert desk.read(stops, late_cost=0, strict=True).may_be_late.tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("headers", "cells", "cause"),
    [
        ("late_cost", "1", "has a window that closes"),
        ("open,late_cost", "9:00,1", "has a window that closes"),
        ("close,max_late_min", "9:00,30", "may be late only at a price"),
        ("close,late_cost", "9:00,-1", "is negative"),
        ("close,late_cost,max_late_min", "9:00,1,0", "allows 0 minutes"),
        ("setup_min", "ask", "is not a number"),
        ("Setup", "300", "is over 90 minutes"),
        ("Setup time", "08:00:00", "is over 90 minutes"),
        ("Setup", "yes", "sounds like a rule"),
    ],
)
def test_a_column_that_cannot_act_is_carried_along_and_fails_strict(desk, headers, cells, cause):
    problem = desk.read(with_columns(headers, cells))
    assert not problem.setup.any()
    assert not problem.may_be_late.any()
    assert problem.columns[headers.split(",")[-1]][1] == cells.split(",")[-1]
    assert cause in desk.refusal(with_columns(headers, cells), strict=True)


def test_free_lateness_with_no_cap_gets_a_notice(desk):
    desk.read(with_columns("close,late_cost", "9:00,0"), strict=True)
    assert "so the window there never closes" in desk.said


def test_a_cap_with_no_price_names_its_stop(desk):
    stops = with_columns("close,late_cost,max_late_min", "9:00,1,30", "9:00,,30", ",,30")
    assert "'max_late_min' has no effect for B, since" in desk.refusal(stops, strict=True)


def test_only_a_stop_is_set_up(desk):
    stops = "id,type,x,y,setup_min\nYard,depot,0,0,5\nA,,1,0,5"
    assert desk.read(stops).setup.tolist() == [0, 5]
    assert "'setup_min' has no effect for Yard" in desk.refusal(stops, strict=True)


@pytest.mark.parametrize(
    ("headers", "cells", "option", "cause"),
    [
        ("open", "9:00", "late_cost", "--late-cost has no effect, since no stop"),
        ("close", "9:00", "max_late", "--max-late has no effect, since a stop may be late only"),
        ("setup_min", "4", "setup", "--setup has no effect, since every stop has a cell"),
    ],
)
def test_an_option_with_no_effect_fails_strict(desk, headers, cells, option, cause):
    assert cause in desk.refusal(with_columns(headers, cells), strict=True, **{option: 5})


def test_a_margin_beside_lateness_is_explained(desk):
    desk.read(with_columns("close,late_cost", "9:00,1"), margin=5, strict=True)
    assert "priced from its window's true close, and the --margin of 5 comes off" in desk.said


def test_the_lines_of_an_order_stay_one_stop_with_their_strictest_terms(desk):
    stops = (
        "Order,Item,x,y,close,setup_min,late_cost,max_late_min\n"
        "1001,Box,1,1,9:00,2,,30\n1001,Jar,1,1,9:00,5,1,10\n1002,Box,2,2,9:00,,,"
    )
    problem = desk.read(stops, depot=(0, 0))
    assert problem.ids == ("2", "4", "depot")
    assert (problem.setup[0], problem.late_cost[0], problem.max_late[0]) == (5, 1, 10)
    assert "the lines of 2 differ in 'setup_min', and the highest counts" in desk.said


def test_added_depots_and_chargers_take_no_default(desk):
    fleet = "fuel,capacity,battery_kwh,kwh_per_km,fast_charge_kw\nev,9,40,0.2,50"
    chargers = "id,x,y,charge_kw,price_per_kwh,close\nC,1,0,50,0.5,20:00"
    options = {"depot": (0, 0), "chargers": chargers, "setup": 3, "late_cost": 1}
    problem = desk.read("id,x,y,close\nA,2,0,9:00", fleet, **options)
    assert (problem.setup.tolist(), problem.late_cost.tolist()) == ([3, 0, 0], [1, inf, inf])


@pytest.mark.filterwarnings("ignore:.*straight lines")
def test_saved_stops_keep_their_terms(tmp_path):
    stops, saved = tmp_path / "stops.csv", tmp_path / "saved.csv"
    stops.write_text("id,lat,lon,close,setup_min,late_cost,max_late_min\nA,52.1,5,9:00,4,0,30")
    hfcvrp.read(stops, depot=(52, 5), vehicles=1, save_stops=saved)
    problem = hfcvrp.read(saved, depot=(52, 5), vehicles=1, strict=True)
    assert (problem.setup[0], problem.late_cost[0], problem.max_late[0]) == (4, 0, 30)
