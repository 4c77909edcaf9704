from math import inf

import pytest
from table_days import workbook

from hfcvrp.formats.tables.fleet.reader import MINIMAL_FLEET
from hfcvrp.model.fleet import VehicleType

MILE = 1.609344
TWO_DEPOTS = "id,type,x,y\nA,,1,1\nwest,depot,0,0\neast,depot,9,0\n"


def test_each_column_reaches_the_vehicle(desk):
    fleet = (
        "name,count,fuel,capacity,range_km,cost_per_km,fixed_cost,co2_g_per_km,zone_exempt,depot,"
        "shift_start,shift_end,max_hours,speed_kmh,battery_kwh,kwh_per_km,kwh_per_km_full\n"
        "e,3,BEV,900,150,0.1,£20,40,no,East,8:00,5:00 PM,7:30,45,60,0.2,0.3"
    )
    assert desk.read(TWO_DEPOTS, fleet).fleet == (
        VehicleType(
            name="e", count=3, electric=True, capacity=900, range=150, rate=0.1, fixed_cost=20,
            co2_g_per_km=40, zone_exempt=False, depot=2, shift_start=480, shift_end=1020,
            max_duration=450, speed=0.75, battery=60, use_empty=0.2, use_full=0.3,
        ),
    )  # fmt: skip
    assert not desk.notices


def test_the_default_is_one_van_at_30_kmh_with_no_limits(desk):
    assert desk.read().fleet == (VehicleType(name="van", count=1, capacity=10, speed=0.5),)


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("range_miles", "100", "range", 100 * MILE),
        ("Range (mi)", "100", "range", 100 * MILE),
        ("range_km", "100 miles", "range", 100 * MILE),
        ("Cost (£/mile)", "1", "rate", 1 / MILE),
        ("Cost (p/km)", "30", "rate", 0.3),
        ("cost_per_km", "€0.30", "rate", 0.3),
        ("Speed (mph)", "60", "speed", MILE),
        ("CO₂ (kg/km)", "0.25", "co2_g_per_km", 250),
        ("Max duration (min)", "90", "max_duration", 90),
        ("kWh/100km", "25", "use_empty", 0.25),
        ("Efficiency (miles/kWh)", "2", "use_empty", 0.5 / MILE),
        ("Wh/km full", "400", "use_full", 0.4),
    ],
)
def test_units_are_converted(desk, header, cell, field, value):
    fleet = f"fuel,capacity,battery_kwh,{header}\nev,5,50,{cell}"
    problem = desk.read(fleet=fleet, energy_matrix=",D,A,B\nD,,1,1\nA,1,,1\nB,1,1,")
    assert getattr(problem.fleet[0], field) == pytest.approx(value)


def test_capacity_is_put_in_the_unit_of_demand(desk):
    stops = "type,x,y,Weight (lb)\ndepot,0,0,0\n,1,1,100\n,1,1,0.45359237 kg"
    problem = desk.read(stops, "fuel,Payload (t)\ndiesel,0.45359237")
    assert problem.demand.tolist() == pytest.approx([0, 100, 1])
    assert problem.fleet[0].capacity == pytest.approx(1000)
    assert "is in m3, but the demand" in desk.refusal(stops, "fuel,Capacity (m³)\ndiesel,9")


def test_a_missing_fleet_shows_a_file_that_works(desk):
    assert desk.refusal(fleet=None).endswith(
        f"--fleet FILE. A minimal fleet file:\n{MINIMAL_FLEET}"
    )
    assert [kind.range for kind in desk.read(fleet=MINIMAL_FLEET).fleet] == [150, inf]


def test_unknown_and_misspelt_columns_get_a_notice(desk):
    desk.read(fleet="fuel,capacity,rnage_km,make,Notes\ndiesel,5,100,Ford,dented")
    assert "'rnage_km' is unknown and is not used. Is it meant as range_km?" in desk.said
    assert desk.said.endswith("'make' is unknown and is not used")


def test_all_bad_vehicles_are_listed_at_once(desk):
    message = desk.refusal(
        TWO_DEPOTS,
        "fuel,capacity,cost_per_km,battery_kwh,count,depot,shift_start,shift_end\n"
        "ev,5,1\nev,5,1,50\ndiesel,5,\ncoal,5,1\nice,5,1,,1.5\nice,5,1,,,north\n"
        "ice,5,1,,,,9:00,late\nice,,1\nice,5,1,50",
    )
    for expected in (
        "row 2: an EV needs range_km",
        "row 3: a battery needs kwh_per_km, or --energy-matrix",
        "row 4: cost_per_km is missing. Give it on every row or on none.",
        "row 5: fuel 'coal' is unknown",
        "row 6: count '1.5' is not a whole number",
        "row 7: depot 'north' is unknown",
        "row 8: shift_end 'late' is not a time of day",
        "row 9: capacity is empty",
        "row 10: battery_kwh '50' is given for a vehicle that is not electric",
    ):
        assert expected in message


def test_no_two_vehicles_share_a_name(desk):
    fleet = "name,count,fuel,capacity\nvan,2,ice,5\nvan-2,1,ice,5"
    assert "row 3: the name 'van-2' is already used in row 2" in desk.refusal(fleet=fleet)


def test_a_total_is_no_vehicle(desk):
    assert len(desk.read(fleet="name,count,fuel,capacity\nvan,2,ice,5\nTotal,2,,5").fleet) == 1


def test_a_type_column_is_the_fuel_if_it_holds_fuels(desk):
    (kind,) = desk.read(fleet="Vehicle,Type,Capacity,Range km\nv,Electric,5,90").fleet
    assert (kind.name, kind.electric) == ("v", True)
    (kind,) = desk.read(fleet="Type,Capacity\nTransit,5").fleet
    assert (kind.name, kind.electric) == ("Transit", False)
    assert "no vehicle counts as electric" in desk.said


def test_a_stop_may_name_the_vehicles_that_serve_it(desk):
    stops = "id,type,x,y,vehicles\nD,depot,0,0,\nA,,1,1,small\nB,,2,2,Small; cold\nC,,3,3,"
    fleet = "name,fuel,capacity\nsmall,ice,5\ncold,ice,5\nbig,ice,5"
    assert [kind.allowed for kind in desk.read(stops, fleet).fleet] == [None, {0, 2, 3}, {0, 3}]
    assert "row 5: vehicles 'bike' names no fleet row" in desk.refusal(stops + "bike", fleet)


def test_one_workbook_may_hold_both_tables(desk):
    book = workbook(
        Vans=[["name", "fuel", "capacity"], [1, "diesel", 10]],
        Stops=[["id", "type", "x", "y"], [10, "depot", 0, 0], [11, None, 1, 1]],
    )
    problem = desk.read(book, book)
    assert (problem.ids, problem.fleet[0].name) == (("10", "11"), "1")


def test_vehicles_that_each_have_a_few_stops_share_the_set_of_all_others(desk):
    stops = "id,x,y,vehicles\nA,1,1,a\nB,2,2,b; c\nC,3,3,"
    fleet = desk.read(stops, "name,capacity\na,9\nb,9\nc,9", depot=(0, 0)).fleet
    assert [kind.allowed for kind in fleet] == [{0, 2, 3}, {1, 2, 3}, {1, 2, 3}]
    assert len({id(kind.allowed.common) for kind in fleet}) == 1
