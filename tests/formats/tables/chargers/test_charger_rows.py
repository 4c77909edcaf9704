"""Rows of the stops whose type is `charger`."""

import pytest
from table_days import FLEET

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.plans.finding import counted_ids
from hfcvrp.formats.tables.reader import distinct_values
from hfcvrp.formats.tables.writer import render_stops
from hfcvrp.model.feedback import Feedback

EV = "name,fuel,capacity,battery_kwh,kwh_per_km,fast_charge_kw\nev,ev,100,40,0.2,50\n"


def day(headers="charge_kw,price_per_kwh", cells="22,0.5", word="charger"):
    return f"id,type,x,y,{headers}\nD,depot,0,0\nC,{word},5,0,{cells}\nA,,9,0\n"


def test_a_charger_is_no_stop_and_has_its_terms(desk):
    stops = day("charge_kw,price_per_kwh,service_min,open,close", "22,0.5,4,7:00,20:00")
    problem = desk.read(stops, EV)
    assert (problem.chargers, problem.stops.tolist(), problem.demand[1]) == ((1,), [2], 0)
    assert (problem.charge_kw[1], problem.price_per_kwh[1], problem.service[1]) == (22, 0.5, 4)
    assert (problem.opens[1], problem.closes[1]) == (420, 1200)
    assert desk.notices == []


@pytest.mark.parametrize(
    ("word", "headers", "cells"),
    [
        ("Charging station", "Power (W),Price (p/kWh)", "22000,50"),
        ("Ladesäule", "Leistung,Preis (€/kWh)", "22 kW,0.50"),
        ("Borne de recharge", "Puissance (kW),Prix par kWh", "22,0.5"),
        ("Cargador", "Potencia (kW),Precio por kWh", "22,0.5"),
        ("Colonnina", "Potenza,Prezzo al kWh", "22,0.5"),
        ("Laadpaal", "Vermogen (kW),Laadtarief", "22,€0.50"),
    ],
)
def test_it_is_known_in_six_languages(desk, word, headers, cells):
    problem = desk.read(day(headers, cells, word), EV)
    assert (problem.charge_kw[1], problem.price_per_kwh[1], desk.notices) == (22, 0.5, [])


def test_without_fast_charge_kw_it_is_a_stop_as_before(desk):
    problem = desk.read(day(), FLEET)
    assert (problem.chargers, problem.stops.tolist()) == ((), [1, 2])
    assert "charge_kw" in problem.columns
    assert "planned as a stop: C" in desk.refusal(day(), FLEET, strict=True)


def test_a_fleet_that_takes_0_kw_still_does_not_deliver_to_it(desk):
    assert desk.read(day(), EV.replace(",50", ",0")).stops.tolist() == [2]


@pytest.mark.parametrize("power", ["", "0", "22000", "fast"])
def test_one_with_no_power_is_passed_over_and_later_rows_keep_their_numbers(desk, power):
    problem = desk.read(day(cells=f"{power},0.5"), EV)
    assert (list(problem.ids), list(counted_ids(problem))) == (["D", "A"], ["D", "C", "A"])
    assert "1 charger of 1: C" in desk.said


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("demand", "5", "its demand of 5 is not planned"),
        ("window", "8-10; 12-14", "a depot or a charger one"),
        ("vehicles", "ev", "a charger is no stop"),
        ("outsource_cost", "9", "a charger is no stop"),
    ],
)
def test_what_only_a_stop_can_have_is_not_dropped_in_silence(desk, header, cell, cause):
    assert cause in desk.refusal(day(f"charge_kw,{header}", f"22,{cell}"), EV, strict=True)


def test_power_on_another_row_is_not_dropped_in_silence(desk):
    assert "no effect for B" in desk.refusal(day() + "B,,1,1,50", EV, strict=True)


def test_the_price_of_each_order_is_not_taken_for_that_of_a_kwh(desk):
    problem = desk.read(day("charge_kw,Price", "22,3") + "B,,1,1,,19.99", EV, strict=True)
    assert not problem.price_per_kwh.any()


@pytest.mark.parametrize(("price", "notice"), [("", "taken to be free"), ("59", "in cents")])
def test_a_doubtful_price_gets_a_notice(desk, price, notice):
    desk.read(day(cells=f"22,{price}"), EV, strict=True)
    assert notice in desk.said


def test_it_serves_every_day_and_is_saved_with_its_columns(desk):
    stops = "id,type,lat,lon,day,charge_kw\nD,depot,52,5\nC,charger,52.1,5,,22\n"
    stops += "A,,52.2,5,Mon\nB,,52.3,5,Tue\n"
    problem = desk.read(stops, EV, where={"day": ["Tue"]})
    assert (list(problem.ids), problem.chargers) == (["D", "C", "B"], (1,))
    feedback, options = Feedback(strict=True), ReadOptions(fleet=desk.folder / "fleet.csv")
    assert distinct_values(desk.folder / "stops.csv", "day", options, feedback) == ["Mon", "Tue"]
    assert desk.read(render_stops(problem), EV).charge_kw.tolist() == [0, 22, 0, 0]
