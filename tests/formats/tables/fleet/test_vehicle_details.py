import pytest

from hfcvrp.engine.kinds import merged_fleet
from hfcvrp.formats.vrplib.writer import instance_text
from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem

STOPS = "id,type,x,y,demand\nD,depot,0,0,\nA,,1,1,1\n"
IDLE = "no effect without --roads"


def van(desk, header, cell):
    cell = cell.replace('"', '""')
    return desk.read(STOPS, f'name,fuel,capacity,{header}\nv,diesel,9,"{cell}"').fleet[0]


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("height_m", "2.6", "height_m", 2.6),
        ("Fahrzeughöhe (mm)", "2.590", "height_m", 2.59),
        ("Hauteur hors tout", "2m60", "height_m", 2.6),
        ("Altura (metros)", "2,6", "height_m", 2.6),
        ("Height", "7'6\"", "height_m", 2.286),
        ("Height (ft)", "7 ft 6 in", "height_m", 2.286),
        ("Height (ft)", "7.5", "height_m", 2.286),
        ("Height (in)", "90", "height_m", 2.286),
        ("height_in", "90", "height_m", 2.286),
        ("Height in cm", "260", "height_m", 2.6),
        ("height_m", '90"', "height_m", 2.286),
        ("Larghezza veicolo", "210 cm", "width_m", 2.1),
        ("Breedte (m)", "2.1", "width_m", 2.1),
        ("Max length (m)", "6", "length_m", 6),
        ("Gesamtlänge", "5,9 m", "length_m", 5.9),
        ("gross_kg", "3,500", "gross_kg", 3500),
        ("zul. Gesamtgewicht", "3.500", "gross_kg", 3500),
        ("zGG (t)", "3,5", "gross_kg", 3500),
        ("PTAC", "3.5 t", "gross_kg", 3500),
        ("MMA (kg)", "3500", "gross_kg", 3500),
        ("GVWR (lbs)", "10,000", "gross_kg", 4535.9237),
        ("Gross vehicle weight", "3500", "gross_kg", 3500),
        ("driver", "Ann  Lee", "driver", "Ann Lee"),
        ("Driver name", "Ann", "driver", "Ann"),
        ("Fahrer", "Jörg", "driver", "Jörg"),
        ("Nom du chauffeur", "Zoé", "driver", "Zoé"),
        ("profile", "Transporter", "profile", "van"),
        ("profile", "cargo_bike", "profile", "cargo bike"),
        ("Mode", "Bakfiets", "profile", "cargo bike"),
        ("profile", "car", "profile_stated", True),
        ("profile", "", "profile_stated", False),
    ],
)
def test_a_header_gives_its_field(desk, header, cell, field, value):
    kind = van(desk, header, cell)
    assert (kind.name, kind.capacity, getattr(kind, field)) == ("v", 9, value)


@pytest.mark.parametrize(
    "header",
    ["load length", "Ladehöhe", "Cargo height (m)", "Route length", "Length (load)", "weight"],
)
def test_other_measures_are_not_the_size(desk, header):
    assert not van(desk, header, "3").states_size
    assert any(header in notice for notice in desk.notices)


@pytest.mark.parametrize("cell", ["250", "-2", "0", "tall", "2 kg", "7'15\""])
def test_a_senseless_column_is_not_used_and_says_so(desk, cell):
    assert van(desk, "height_m", cell).height_m is None
    assert any("'height_m' is not used: in row 2" in notice for notice in desk.notices)


def test_one_senseless_cell_leaves_the_others(desk):
    fleet = desk.read(STOPS, "capacity,height_m\n9,2\n9,250\n9,3\n9,").fleet
    assert [kind.height_m for kind in fleet] == [2, None, 3, None]
    assert any("row 3: height_m '250' is outside" in notice for notice in desk.notices)


def test_the_driver_is_the_name_of_a_fleet_that_has_no_other(desk):
    (kind,) = desk.read(STOPS, "driver,capacity\nAnn,9").fleet
    assert (kind.name, kind.driver) == ("Ann", "")


def test_gross_weight_is_the_capacity_of_a_fleet_that_has_no_other(desk):
    (kind,) = desk.read(STOPS, "name,Gross weight\nv,900").fleet
    assert (kind.capacity, kind.gross_kg) == (900, None)


def test_gross_weight_is_a_capacity_where_a_load_is_held_against_it(desk):
    stops = "id,type,x,y,parcels,weight\nD,depot,0,0,,\nA,,1,1,1,5\n"
    (kind,) = desk.read(stops, "name,max parcels,Gross weight\nv,9,900").fleet
    assert {kind.capacity, *kind.capacities.values()} == {9, 900}
    assert kind.gross_kg is None


def test_column_names_a_size_and_a_driver(desk):
    column = {"height_m": "H", "driver": "Who"}
    (kind,) = desk.read(STOPS, "name,capacity,H,Who\nv,9,2.6,Ann", column=column).fleet
    assert (kind.height_m, kind.driver) == (2.6, "Ann")


def test_a_size_without_roads_gets_a_notice_and_fails_strict(desk):
    fleet = "name,fuel,capacity,height_m\nv,diesel,9,2.6"
    desk.read(STOPS, fleet)
    assert any(f"height_m has {IDLE}" in notice for notice in desk.notices)
    with pytest.raises(InputError, match=IDLE):
        desk.read(STOPS, fleet, strict=True)


def test_drivers_do_not_part_vehicles_for_the_search_but_sizes_do(desk):
    fleet = "name,capacity,driver,profile,height_m\na,9,Ann,car,\nb,9,Bo,,\nc,9,Cy,,3"
    merged = merged_fleet(desk.read(STOPS, fleet))
    assert list(merged.values()) == [[range(1), range(1, 2)], [range(2, 3)]]


def test_a_fleet_pasted_with_its_code_fence_keeps_its_row_numbers(desk):
    (kind,) = desk.read(STOPS, "```csv\nname,capacity,height_m\nv,9,250\n```\n").fleet
    assert kind.name == "v"
    assert "in row 3, '250'" in desk.said


def test_a_vrplib_file_cannot_state_a_size():
    fleet = [VehicleType(height_m=2.6)]
    with pytest.raises(InputError, match="cannot state a vehicle's size"):
        instance_text(Problem(demand=[0, 1], coordinates=[[0, 0], [1, 1]], fleet=fleet))
