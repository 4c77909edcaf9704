"""A row with `pickup_x` or the like."""

from math import inf

import pytest
from table_days import with_columns

from hfcvrp.rules.scoring import score

GLOBE = "id,type,lat,lon,{}\nYard,depot,52,5\nA,,52.1,5.1,{}\nB,,52.2,5.2,{}"


def test_the_pickup_is_a_stop_after_the_rows_and_the_depot(desk):
    stops = (
        "id,x,y,demand,close,service_min,pickup_x,pickup_y,pickup_open,pickup_close,"
        "pickup_service_min\nA,4,3,6,12:00,2,0,3,9:00,10:00,5\nB,1,0,1"
    )
    problem = desk.read(stops, depot=(0, 0), strict=True)
    assert (problem.ids, problem.shipments) == (("A", "B", "depot", "A pickup"), ((3, 0),))
    assert (problem.opens[3], problem.closes.tolist()) == (540, [720, inf, inf, 600])
    assert (problem.service.tolist(), problem.pickup.tolist()) == ([2, 0, 0, 5], [0, 0, 0, 6])
    plan = score(problem, {0: [3, 0]})
    assert (plan.distance, list(plan.faults)) == (12, [])


@pytest.mark.parametrize(
    "headers",
    [
        "Pick-up Latitude,Pick-up Longitude,Pickup window start,Pickup service time (s)",
        "pickupLat,pickupLng,Collect from,pickup_service_s",
        "Breitengrad Abholung,Längengrad Abholung,Abholzeit von,Abholdauer (Sekunden)",
        "Latitude enlèvement,Longitude enlèvement,Début d'enlèvement,Durée d'enlèvement (s)",
        "Latitud de recogida,Longitud de recogida,Recogida desde,Duración de recogida (seg)",
        "Latitudine ritiro,Longitudine ritiro,Ritiro dalle,Durata ritiro (secondi)",
        "Breedtegraad ophalen,Lengtegraad ophalen,Ophalen vanaf,Ophaalduur (seconden)",
    ],
)
def test_headers_are_known_in_six_languages_with_units(desk, headers):
    problem = desk.read(GLOBE.format(headers, "52.3,5.4,9:00,120", ""), strict=True)
    assert (problem.coordinates[3].tolist(), problem.ids[3]) == ([5.4, 52.3], "A pickup")
    assert (problem.opens[3], problem.service[3]) == (540, 2)


def test_one_cell_may_hold_the_position_and_one_several_windows(desk):
    stops = GLOBE.format("Pickup coordinates,Pickup window", '"52.3, 5.4",9-10; 14-15', "")
    problem = desk.read(stops, strict=True)
    assert problem.windows[3].tolist() == [[540, 600], [840, 900]]


@pytest.mark.parametrize(
    ("header", "unit", "cell"), [("pickup_service_min", "min", 2), ("Pickup duration", "s", 120)]
)
def test_a_row_of_units_serves_the_pickup_too(desk, header, unit, cell):
    stops = f"id,x,y,pickup_x,pickup_y,{header}\n,-,-,-,-,{unit}\nA,1,1,2,2,{cell}"
    assert desk.read(stops, depot=(0, 0), strict=True).service.tolist() == [0, 0, 2]


def test_any_header_can_be_named_or_turned_off(desk):
    stops = GLOBE.format("From A,From B", "52.3,5.4", "")
    assert desk.read(stops, column={"pickup_lat": "From A", "pickup_lon": "From B"}).shipments
    stops = GLOBE.format("Pickup latitude,Pickup lng", "52.3,5.4", "")
    assert not desk.read(stops, column={"pickup_lat": "", "pickup_lon": ""}, strict=True).shipments


def test_the_pickup_has_the_unit_of_the_rows(desk):
    stops = (
        "id,type,x (m),y (m),open,pickup_x,pickup_y,pickup_open\n"
        "Y,depot,0,0\nA,,1000,0,690,2000,0,600"
    )
    problem = desk.read(stops)
    assert (problem.coordinates[2, 0], problem.opens.tolist()) == (2, [0, 690, 600])


def test_the_rows_terms_stay_at_the_delivery_and_options_reach_the_pickup(desk):
    stops = with_columns(
        "pickup_x,pickup_y,pickup_close,priority,outsource_cost,skills,vehicles,release,setup_min",
        "5,5,10:00,high,30,lift,van,8:00,1",
    )
    fleet = "name,capacity,skills\nvan,10,lift\nbike,10,"
    problem = desk.read(stops, fleet, setup=4, late_cost=2, strict=True)
    assert (problem.priority.tolist(), problem.outsource_cost[1:].sum()) == ([0, 10, 1], 30)
    assert (problem.setup.tolist(), problem.late_cost[2]) == ([0, 1, 4], 2)
    assert (problem.release.tolist(), problem.skills[2]) == ([0, 480, 0], frozenset())
    assert not score(problem, {0: [2, 1]}).faults
    assert score(problem, {1: [2, 1]}).faults


def test_chargers_follow_the_pickups_which_take_the_depots_height(desk):
    stops = "id,type,x,y,elevation,pickup_x,pickup_y\nY,depot,0,0,50\nA,,9,0,80,5,5"
    fleet = "fuel,capacity,battery_kwh,kwh_per_km,mass_kg,fast_charge_kw\nev,9,50,0.2,2000,50"
    problem = desk.read(stops, fleet, chargers="id,x,y,charge_kw\nC,3,3,50")
    assert (problem.ids, problem.chargers) == (("Y", "A", "A pickup", "C"), (3,))
    assert (problem.elevation[2], problem.shipments) == (50, ((2, 1),))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [("52.3,", "no whole position"), ("north,5", "'north'"), ("523,5", "outside -90..90")],
)
def test_a_pickup_that_cannot_be_read_is_named_and_fails_strict(desk, cells, cause):
    stops = GLOBE.format("pickup_lat,pickup_lon", "52.3,5.4", cells)
    assert desk.read(stops).ids == ("Yard", "A", "B", "A pickup")
    assert cause in desk.said
    assert "B (row 4), which is planned as a delivery from the depot" in desk.said
    assert "row 4" in desk.refusal(stops, strict=True)


@pytest.mark.parametrize(
    ("headers", "cells", "cause"),
    [
        ("pickup_lat,pickup_lon", "52.0002,5", "every pickup is at the depot"),
        ("pickup_lat,pickup_lon", "yes,no", "in row 3"),
        ("pickup_x,pickup_y", "1,2", "the stops are placed by lat and lon"),
        ("pickup_lat", "52.5", "there is no pickup_lon"),
        ("Pickup address", "1 High St", "needs --roads or --address-book"),
        ("pickup_open", "9:00", "no column gives a pickup's position"),
    ],
)
def test_columns_that_make_no_shipment_are_carried_along(desk, headers, cells, cause):
    stops = GLOBE.format(headers, cells, cells)
    problem = desk.read(stops)
    assert (problem.ids, headers.split(",")[0] in problem.columns) == (("Yard", "A", "B"), True)
    assert cause in desk.said
    assert "--strict" in desk.refusal(stops, strict=True)


@pytest.mark.parametrize("cells", ["0,0", "depot,", "-,-"])
def test_a_row_may_say_that_it_has_no_pickup(desk, cells):
    stops = GLOBE.format("pickup_lat,pickup_lon", "52.3,5.4", cells)
    assert desk.read(stops, strict=True).shipments == ((3, 1),)


def test_only_a_delivery_can_have_a_pickup(desk):
    stops = "id,type,x,y,pickup_x,pickup_y\nY,depot,0,0,1,1\nR,pickup,1,0,2,2\nA,,2,0,3,3"
    assert desk.read(stops).shipments == ((3, 2),)
    assert "not used for Y (row 2), R (row 3)" in desk.said


def test_a_pickups_time_needs_its_place(desk):
    stops = with_columns("pickup_x,pickup_y,pickup_open", "5,5,9:00", ",,9:00")
    assert "'pickup_open' has no effect in row 4" in desk.refusal(stops, strict=True)


def test_a_pickup_on_another_date_gets_a_notice(desk):
    stops = with_columns(
        "close,pickup_x,pickup_y,pickup_open", "2027-03-02 12:00,5,5,2027-03-01 9:00"
    )
    assert "pickups on 2027-03-01" in desk.refusal(stops, strict=True)


def test_a_pickup_weight_with_no_demand_is_doubted(desk):
    stops = with_columns("pickup_x,pickup_y,Pickup weight", "5,5,4")
    assert "is a return, collected at A" in desk.refusal(stops, strict=True)


def test_a_row_keeps_an_id_that_a_pickup_would_have(desk):
    stops = "id,type,x,y,pickup_x,pickup_y\nY,depot,0,0\nA,,1,0,2,2\nA pickup,,2,0"
    assert desk.read(stops).ids == ("Y", "A", "A pickup", "A pickup (2)")


def test_a_cancelled_row_takes_its_pickup_with_it(desk):
    problem = desk.read(with_columns("pickup_x,pickup_y,status", "5,5,cancelled", ",,"))
    assert problem.left_out == {"A": "cancelled", "A pickup": "cancelled"}
    assert problem.ids == ("Yard", "B")


def test_lines_of_an_order_from_two_shops_are_two_shipments(desk):
    stops = (
        "id,type,x,y,order,item,demand,pickup_x,pickup_y\nY,depot,0,0\n"
        "A,,1,0,7,Box,2,5,5\nB,,1,0,7,Jar,3,5,5\nC,,1,0,7,Tin,4,6,6"
    )
    problem = desk.read(stops)
    assert problem.ids == ("Y", "A", "C", "A pickup", "C pickup")
    assert (problem.pickup[3:].tolist(), problem.columns["item"][3]) == ([5, 4], "Box; Jar")


def test_a_matrix_must_have_the_pickup(desk):
    stops = with_columns("pickup_x,pickup_y", "5,5")
    message = desk.refusal(stops, matrix=",Yard,A\nYard,0,1\nA,1,0")
    assert "the matrix has no column for A pickup" in message
    assert "--column note=pickup_x --column note=pickup_y" in message


def test_with_a_matrix_an_address_is_a_pickup_if_the_matrix_has_it(desk):
    stops = "id,type,pickup_address\nY,depot,\nA,,1 High St"
    matrix = ",Y,A,A pickup\nY,0,1,2\nA,1,0,3\nA pickup,2,3,0"
    assert score(desk.read(stops, matrix=matrix, strict=True), {0: [2, 1]}).distance == 6
    assert not desk.read(stops, matrix=",Y,A\nY,0,1\nA,1,0").shipments
    assert "the matrix has no stop 'A pickup'" in desk.said
