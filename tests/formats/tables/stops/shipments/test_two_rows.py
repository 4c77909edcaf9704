"""A pickup row and a delivery row with one `shipment`."""

import pytest

from hfcvrp.rules.scoring import score


def table(*rows, more="demand", header="shipment"):
    """Each row is an id, a type, a shipment and the further cells. They lie 1 km apart."""
    lines = (f"{x},0,{row}" for x, row in enumerate(rows, 1))
    return "\n".join([f"x,y,id,type,{header},{more}", "0,0,Yard,depot", *lines])


def pairs(problem):
    return [(problem.ids[start], problem.ids[end]) for start, end in problem.shipments]


@pytest.mark.parametrize(
    "header",
    ["shipment", "Shipment ID", "Sendungsnummer", "Expédition", "Envío", "Spedizione", "Zending"],
)
def test_two_rows_with_one_name_are_a_shipment(desk, header):
    stops = table("D,,j1,4", "S,,,2", "P,pickup,J1,4", header=header)
    problem = desk.read(stops, strict=True)
    assert (pairs(problem), desk.notices) == ([("P", "D")], [])
    assert not score(problem, {0: [3, 2, 1]}).faults
    assert "before it collects" in str(score(problem, {0: [1, 2, 3]}).faults)


@pytest.mark.parametrize(
    ("start", "end", "load"),
    [("pickup,J,4,", ",", 4), ("pickup,J,,", "4,", 4), ("pickup,J,,4", "4,", 4),
     ("pickup,J,4,4", "0,", 4), (",J,0,4", ",", 4), ("pickup,J,,", ",", 1),
     ("pickup,J,0,", ",", 0)],
)  # fmt: skip
def test_either_row_may_state_the_load(desk, start, end, load):
    problem = desk.read(table(f"P,{start}", f"D,,J,{end}", more="demand,pickup"))
    assert (problem.pickup.tolist(), problem.demand.tolist()) == ([0, load, 0], [0, 0, load])
    assert ("an empty demand counts as 1" in desk.said) == (load == 1)


def test_each_measure_may_be_on_its_own_row_and_a_delivery_may_have_a_return(desk):
    stops = table("P,pickup,J,4,,", "D,,J,,2,3", more="demand,demand_crates,pickup")
    weight, crates = desk.read(stops, "capacity,capacity_crates\n10,5").measures
    assert (weight.shipped.tolist(), weight.returned.tolist()) == ([0, 4, -4], [0, 0, 3])
    assert crates.shipped.tolist() == [0, 2, -2]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["Q,pickup,K,1"], "row 5: shipment 'K' has a pickup and no delivery"),
        (["E,,K,1"], "row 5: shipment 'K' has a delivery and no pickup"),
        (["E,,J,1"], "row 5: shipment 'J' has 3 rows (3, 4, 5)"),
        (["Q,pickup,K,1", "R,pickup,K,1"], "row 6: shipment 'K' has two pickups (rows 5, 6)"),
        (["E,,K,1", "F,,K,1"], "row 6: shipment 'K' has two deliveries"),
        (
            ["Q,pickup,K,2", "E,,K,3"],
            "row 6: a shipment has one load, but its demand is 2 in row 5",
        ),
        (["Hub,depot,K,", "Q,pickup,K,1"], "row 5: Hub is no stop"),
    ],
)
def test_a_shipment_that_is_not_one_pair_is_refused_with_its_row(desk, rows, message):
    assert f"stops.csv, {message}" in desk.refusal(table("P,pickup,J,1", "D,,J,1", *rows))


def test_a_pickup_is_half_a_pair_where_no_delivery_has_a_name(desk):
    stops = table("A,,,1", "P,pickup,J,1")
    assert "row 4: shipment 'J' has a pickup and no delivery" in desk.refusal(stops)
    assert not desk.read(stops.replace("shipment", "Shipment ID")).shipments


def test_a_column_that_joins_nothing_is_carried_along(desk):
    stops = table("A,,T1,1", "P,pickup,T2,1")
    problem = desk.read(stops)
    assert (problem.shipments, problem.columns["shipment"]) == ((), ("", "T1", "T2"))
    assert "In row 4, shipment 'T2' has a pickup and no delivery" in desk.said
    assert "--strict" in desk.refusal(stops, strict=True)
    assert not desk.read(stops.replace("shipment", "Shipment ID"), strict=True).shipments


def test_among_tracking_numbers_a_row_needs_no_other_end(desk):
    stops = table("A,,T1,1", "B,,T2,1", "P,pickup,T3,1", "D,,T3,1", header="Shipment ID")
    assert pairs(desk.read(stops)) == [("P", "D")]
    assert "no other end for A (row 3), B (row 4)" in desk.said
    exchange = stops.replace("4,0,D", "3,0,D")
    assert not desk.read(exchange, strict=True).shipments


@pytest.mark.parametrize(
    ("start", "end", "other"), [("cancelled", "", "D"), ("", "cancelled", "P")]
)
def test_a_cancelled_end_takes_the_other_with_it(desk, start, end, other):
    stops = table(f"P,pickup,J,{start}", f"D,,J,{end}", "S,,,", more="status")
    problem = desk.read(stops)
    assert (problem.ids, problem.shipments) == (("Yard", "S"), ())
    assert "the other end of its shipment" in problem.left_out[other]
    assert f"{other} (row" in desk.refusal(stops, strict=True)


def test_a_cancelled_pickup_may_be_replaced(desk):
    stops = table("P,pickup,J,cancelled", "D,,J,", "Q,pickup,J,", more="status")
    assert pairs(desk.read(stops, strict=True)) == [("Q", "D")]


def test_a_name_may_come_again_on_another_day(desk):
    stops = table("P,pickup,J,Mon", "D,,J,Mon", "Q,pickup,J,Tue", "E,,J,Tue", more="Day")
    assert pairs(desk.read(stops, where={"Day": ["Tue"]}, strict=True)) == [("Q", "E")]


def test_a_shipment_over_two_days_goes_by_way_of_the_depot(desk):
    stops = table("P,pickup,J,Mon,7", "D,,J,Tue,", more="Day,demand")
    monday, tuesday = (desk.read(stops, where={"Day": [day]}) for day in ("Mon", "Tue"))
    assert (monday.pickup.tolist(), tuesday.demand.tolist()) == ([0, 7], [0, 7])
    assert "--where leaves out the other end of the shipment of D (row 4)" in desk.said


def test_the_lines_of_an_order_join_only_their_own_end(desk):
    stops = (
        "id,type,x,y,order,item,demand,shipment\nYard,depot,0,0\n"
        "P,pickup,1,0,7,Box,2,J\nD,,1,0,7,Box,2,J\nP2,pickup,1,0,7,Jar,3,J\nD2,,1,0,7,Jar,3,J"
    )
    problem = desk.read(stops)
    assert (pairs(problem), problem.demand.tolist()) == ([("P", "D")], [0, 0, 5])
    assert sorted(problem.left_out) == ["D2", "P2"]


def test_a_shared_order_number_gets_a_notice_whose_option_pairs_the_rows(desk):
    stops = table("P,pickup,1001,1", "D,,1001,1", "S,,1002,1", header="Order")
    assert not desk.read(stops).shipments
    assert "share the order number 1001" in desk.said
    assert "--column shipment=Order" in desk.refusal(stops, strict=True)
    problem = desk.read(stops, column={"shipment": "Order"}, strict=True)
    assert (pairs(problem), problem.labels[1]) == ([("P", "D")], "1001")


def route4me(*rows):
    lines = (f"{row},52.{n},5.1" for n, row in enumerate(rows, 1))
    return "\n".join(["Alias,Depot,Pickup,Dropoff,Pieces,Lat,Lng", "Yard,1,,,,52,5", *lines])


@pytest.mark.parametrize("name", ["Stop_1", "PD0001", "7"])
def test_route4mes_pickup_and_dropoff_are_a_shipment(desk, name):
    problem = desk.read(route4me(f"B,0,,{name},", f"A,0,{name},,2", "S,0,,,1"), strict=True)
    assert (problem.shipments, problem.pickup.tolist()) == (((2, 1),), [0, 0, 2, 0])


def test_route4mes_half_pair_is_refused(desk):
    stops = route4me("A,0,S1,,2", "B,0,,S1,", "C,0,,S2,1")
    assert "row 5: shipment 'S2' has a delivery and no pickup" in desk.refusal(stops)


@pytest.mark.parametrize(
    "cells", [("2,3", "3,2"), ("yes,", ",yes"), ("2,", "2,", ",2"), ("Shop,Home", "Home,Shop")]
)
def test_amounts_flags_and_places_under_pickup_and_dropoff_are_no_names(desk, cells):
    assert not desk.read(route4me(*(f"A,0,{pair},1" for pair in cells))).shipments
