"""`--address-book`, and the street that each stop is to be served from."""

import pytest
from address_sketch import DEGREE, Sketch
from table_days import workbook

import hfcvrp
from hfcvrp.formats.tables import travel
from hfcvrp.formats.tables.writer import render_stops
from hfcvrp.roads.addresses import matching
from hfcvrp.roads.addresses.spelling import street_keys

YARD = (0.0, 0.0)
BOOK = 'address,lat,lon\n"Hauptstraße 12a, 95463 Bindlach",0.01,0.02\n'


@pytest.fixture
def book(tmp_path):
    def written(content=BOOK, name="book.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return written


@pytest.fixture
def roads(tmp_path, monkeypatch):
    """A map for its addresses alone: no distances are taken from it."""
    pytest.importorskip("osmium")
    monkeypatch.setattr(travel, "on_roads", lambda problem, *_: problem)
    town = Sketch(tmp_path)
    town.houses("Mill Lane", {1: 100, 3: 300}, postcode="11111")
    town.houses("Church Street", {2: 200}, y=500, postcode="22222")
    town.node(900, place="Farthing", housenumber=5, city="Ashby")
    for name, y in (("Mill Lane", 10), ("Church Street", 510), ("Farthing", 30)):
        town.road(name, y)
    return town.saved()


def stops(*addresses):
    return "id,address\n" + "".join(f'{chr(65 + n)},"{a}"\n' for n, a in enumerate(addresses))


@pytest.mark.parametrize(
    "table",
    [
        stops("HAUPTSTR. 12 A, D-95463 Bindlach, Deutschland"),
        stops("12a Hauptstrasse 95463 Bindlach"),
        stops("Hauptstraße Nr. 12a, Whg. 4, Bindlach"),
        stops("Hauptstraße 12a, 95463"),
        "id,street,house number,postcode,city\nA,Hauptstr,12a,95463,Bindlach",
    ],
)
def test_the_book_is_asked_by_address_however_it_is_written(desk, book, table):
    problem = desk.read(table, address_book=book(), depot=YARD)
    assert problem.coordinates[0].tolist() == [0.02, 0.01]
    assert problem.columns["matched"][0] == "given in the address book"


@pytest.mark.parametrize(
    "address",
    [
        "Hauptstraße 12, 95463 Bindlach",
        "Hauptstraße 12a, 95464 Bindlach",
        "Hauptstraße 12a, 95463 Benk",
        "Hauptstraße 12a",
        "Obere Hauptstraße 12a, 95463 Bindlach",
        "",
    ],
)
def test_another_house_is_not_taken_from_the_book(desk, book, address):
    problem = desk.read(stops(address), address_book=book(), depot=YARD)
    assert "not in the address book" in problem.not_found[0]
    assert "book.csv has no effect" in desk.said


def test_a_saved_and_corrected_table_is_a_book_that_comes_before_the_map(desk, book, roads):
    first = desk.read(
        stops("1 Mill Lane, Ashby", "9 Moon Way", "8 Sun Way"), roads=roads, depot=YARD
    )
    saved = render_stops(first).decode().replace(f"{100 / DEGREE:.7f}", "0.005")
    corrected = book(saved.replace("9 Moon Way,,", "9 Moon Way,0.001,0.006"))
    day = stops("9 moon way", "Mill Ln 1", "3 Mill Lane", "8 Sun Way")
    problem = desk.read(day, roads=roads, address_book=corrected, depot="1 Mill Lane, Ashby")
    assert problem.coordinates[[0, 1, 4], 0].tolist() == [0.006, 0.005, 0.005]
    assert problem.columns["matched"][2:4] == ["exact", "not found"]
    assert "book.csv: no position is filled in, so this row is not used: 4" in desk.said
    assert "Mill Lane" in problem.street_names[4]
    again = desk.read(render_stops(problem), roads=roads, depot=YARD)
    assert again.coordinates[:3] == pytest.approx(problem.coordinates[:3], abs=1e-7)


def test_rows_that_disagree_are_named_and_neither_is_taken(desk, book, roads):
    rows = ["1 Mill Lane,0,0.005", "1 Mill Ln,0,0.006", "3 Mill Lane,0,0.007", "3 Mill Ln,0,0.0071"]
    path = book("\n".join(["address,lat,lon", *rows]))
    problem = desk.read(
        stops("1 Mill Lane", "3 Mill Lane"), roads=roads, address_book=path, depot=YARD
    )
    assert list(problem.not_found) == [0]
    assert "book.csv has it in rows 2 and 3, 111 m apart" in problem.not_found[0]


def test_two_flats_may_have_their_own_doors(desk, book):
    path = book('address,lat,lon\n"Flat 1, 3 Top Road",0,0.005\n"Flat 2, 3 Top Road",0,0.006')
    problem = desk.read(stops("3 Top Rd Apt 2", "3 Top Road"), address_book=path, depot=YARD)
    assert (problem.coordinates[0, 0], list(problem.not_found)) == (0.006, [1])


def test_a_rows_own_position_comes_first_with_a_notice(desk, book):
    table = BOOK.replace("0.01", "0.05")
    assert desk.read(table, address_book=book(), depot=YARD).coordinates[0, 1] == 0.05
    assert "book.csv has another position for 2" in desk.said
    assert "--strict" in desk.refusal(table, address_book=book(), depot=YARD, strict=True)


def test_a_book_that_cannot_act_gets_a_notice(desk, book):
    desk.read(address_book=book())
    assert "no effect, since the stops are not placed by lat and lon" in desk.said
    desk.read("id,lat,lon\nA,1,1", address_book=book(), depot=YARD)
    assert "no effect, since the stops have no column of addresses" in desk.said


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("", "book.csv: the file is empty"),
        ("id,lat,lon\nA,1,1", "book.csv, row 1: an address book needs the column address"),
        ("address,x,y\n1 Mill Lane,1,1", "book.csv, row 1: an address book needs the columns lat"),
        ("address,lat,lon\n1 Mill Lane,512,1", "book.csv, row 2: lat '512' is outside -90..90"),
        ("address,lat,lon\n1 Mill Lane,north,1", "book.csv, row 2: lat 'north'"),
        ("address,lat,lon\n1 Mill Lane,1,", "book.csv, row 2: lon is empty"),
    ],
)
def test_a_bad_book_is_refused_with_its_row(desk, book, content, said):
    assert said in desk.refusal(stops("1 Mill Lane"), address_book=book(content), depot=YARD)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_workbook_serves_python_and_is_never_overwritten(book, tmp_path):
    rows = [
        ["PLZ", "Hausnummer", "GPS"],
        ["1234 AB", 50, "0.01, 0.02"],
        ["1234AB", 2, "0.03, 0.04"],
    ]
    path, day = (
        book(workbook(Book=rows), "book.xlsx"),
        book("id,postcode,number\nA,1234ab,50", "day.csv"),
    )
    options = {"address_book": path, "depot": "1234 AB 2", "capacity": 1, "vehicles": 1}
    problem = hfcvrp.read(day, save_stops=tmp_path / "saved.csv", **options)
    assert problem.coordinates.tolist() == [[0.02, 0.01], [0.04, 0.03]]
    assert "0.0100000,0.0200000,given in" in (tmp_path / "saved.csv").read_text("utf-8")
    with pytest.raises(hfcvrp.InputError, match="would overwrite the input"):
        hfcvrp.read(day, save_stops=path, **options)
    with pytest.raises(hfcvrp.InputError, match=r"none\.csv: no such file"):
        hfcvrp.read(day, **options | {"address_book": tmp_path / "none.csv"})


def test_a_mended_street_is_named_in_a_notice(desk, roads):
    desk.read(stops("2 Chruch St", "Chruch St 2, Ashby"), roads=roads, depot=YARD)
    assert "1 misspelt street: 'Chruch St' is taken for Church Street (A" in desk.said


def test_a_day_with_no_address_on_the_map_says_so(desk, roads):
    desk.read(stops("1 Moon Way", "2 Sun Way"), roads=roads, depot=YARD)
    assert "No address is found at all" in desk.said


def test_numbers_that_count_the_rows_are_no_house_numbers(desk, roads):
    table = "name,postcode,No\nA,11111,1\nB,22222,2\nC,11111,3"
    assert "need the columns lat and lon" in desk.refusal(table, roads=roads, depot=YARD)


def test_a_saved_table_names_the_same_streets_with_no_index(desk, roads, monkeypatch):
    def served_from(problem):
        return [
            [
                road
                for road in ("Mill Lane", "Church Street", "Farthing")
                for name in problem.street_names.get(node, ())
                if street_keys(name, True) & street_keys(road, False)
            ]
            for node in range(5)
        ]

    day = stops("Flat 2, 3 Mill Ln", "2 Chruch St", "11111 3", "Farthing 5", "Ashby Mill Lane 1")
    first = desk.read(day, roads=roads, depot="2 Church St")
    expected = [["Mill Lane"], ["Church Street"], ["Mill Lane"], [], ["Mill Lane"]]
    assert (served_from(first), first.street_names[5]) == (expected, ("Church Street",))
    monkeypatch.delattr(matching, "indexed")
    assert served_from(desk.read(render_stops(first), roads=roads, depot=YARD)) == expected
