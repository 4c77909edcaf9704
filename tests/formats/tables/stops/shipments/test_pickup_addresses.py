"""Pickups that are looked up on a map or in an address book, and saved."""

import pytest
import town

from hfcvrp.formats.tables.writer import render_stops

DEPOT = "1 Station Road, Riverton"


@pytest.fixture(scope="module")
def roads(tmp_path_factory):
    town.draw(path := tmp_path_factory.mktemp("map") / "town.osm.pbf")
    return path


def orders(first, second, header="Pickup address"):
    return (
        f"id;Address;Phone;Pickup phone;{header}\n"
        f"A;3 Mill Lane, Riverton;111;222;{first}\nB;9 Hill Road, Riverton;333;;{second}"
    )


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Abholadresse", "5 High Street, Riverton"),
        ("Adresse d'enlèvement", "5 High Street, Riverton"),
        ("Pickup street;Pickup house number;Pickup city", "High Street;5;Riverton"),
    ],
)
def test_a_pickup_is_found_on_the_map(desk, roads, header, cells):
    problem = desk.read(orders(cells, "", header), roads=roads, depot=DEPOT, strict=True)
    where = town.lon_lat(*town.house("High Street", 5))
    assert problem.ids == ("A", "B", "depot", "A pickup")
    assert problem.coordinates[3].tolist() == pytest.approx(where, abs=1e-4)


def test_each_end_shows_its_own_address_and_phone(desk, roads):
    columns = desk.read(orders("5 High Street, Riverton", ""), roads=roads, depot=DEPOT).columns
    assert columns["Address"][::3] == ["3 Mill Lane, Riverton", "5 High Street, Riverton"]
    assert (columns["Phone"][::3], columns["Pickup phone"][::3]) == (["111", ""], ["", "222"])


@pytest.mark.parametrize("depot", [DEPOT, town.lon_lat(*town.house("Station Road", 1))[::-1]])
def test_the_depots_address_on_every_row_makes_no_shipments(desk, roads, depot):
    problem = desk.read(orders(DEPOT, "1 station rd, Riverton"), roads=roads, depot=depot)
    assert problem.ids == ("A", "B", "depot")
    assert "every pickup is at the depot" in desk.said


@pytest.mark.parametrize("cells", [("yes", "no"), ("Unit 4, Moon Park", "Unit 4, Moon Park")])
def test_cells_that_are_no_addresses_are_carried_along(desk, roads, cells):
    assert desk.read(orders(*cells), roads=roads, depot=DEPOT).ids == ("A", "B", "depot")
    assert "no place like" in desk.said


def test_pickups_are_saved_and_open_again_without_the_map(desk, roads, tmp_path):
    stops = orders("5 High Street, Riverton", "3 Moon Way, Riverton")
    first = desk.read(stops, roads=roads, depot=DEPOT)
    assert list(first.not_found) == [4]
    assert "no position was found for B pickup" in desk.said

    saved, depot = render_stops(first), tuple(first.coordinates[2, ::-1])
    again = desk.read(saved, depot=depot)
    assert (again.ids, list(again.not_found)) == (first.ids, [4])
    assert again.coordinates == pytest.approx(first.coordinates, abs=1e-7)
    assert again.columns["matched"][3] == "exact"
    assert render_stops(again).splitlines()[:2] == saved.splitlines()[:2]


def test_an_address_book_places_a_pickup(desk, tmp_path):
    book = tmp_path / "book.csv"
    book.write_text("address;lat;lon\n5 High Street, Riverton;50.1;10.2\n")
    stops = "id;lat;lon;pickup_address\nA;50;10.1;5 High St, Riverton"
    problem = desk.read(stops, address_book=book, depot=(50, 10), strict=True)
    assert problem.coordinates[2].tolist() == [10.2, 50.1]
