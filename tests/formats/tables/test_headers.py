import pytest
from table_days import one_cell, with_columns

from hfcvrp.formats.tables import vocabulary
from hfcvrp.formats.tables.fleet.columns import HEADERS as FLEET
from hfcvrp.formats.tables.stops.columns import HEADERS as STOPS
from hfcvrp.formats.tables.traffic.columns import HEADERS as TRAFFIC

# One stop in each program's layout, and each language's: 3 of load, 9:00 to 11:00, 7 minutes.
EXPORTS = {
    "onfleet": "Recipient_Name,Recipient_Phone,Address_Line1,Address_Line2,City/Town,Postal_Code,"
    "Task_Details,Latitude,Longitude,Quantity,completeAfter,completeBefore,ServiceTime,Pickup\n"
    "Ann,+441234,1 High St,Flat 2,Ash,GU1,ring,52,5,3,3/2/2027 9:00,3/2/2027 11:00,7,FALSE",
    "circuit": "Address Line 1,Zip,Recipient name,Notes,Latitude,Longitude,Package count,"
    "Earliest Time,Latest Time,Time at stop\n1 High St,1,Ann,at 14:00,52,5,3,9:00,11:00,7",
    "optimoroute": "Order ID,Order type,Date,Latitude,Longitude,Load #1,Time window from,"
    "Time window to,Duration,Priority\nN1,D,20/12/2027,52,5,3,09:00,11:00,7,M",
    "route4me": "Alias,Lat,Lng,Pieces,Time Window Start,Time Window End,Time Window Start 2,"
    "Time Window End 2,Service Time\nShop,52,5,3,09:00,11:00,,,7",
    "routific": "Name,Latitude,Longitude,Load,From,To,Duration,Phone\nAnn,52,5,3,9:00,11:00,7,012",
    "api": "dropoff_lat,dropoff_lng,total_weight_kg,delivery_window_start,delivery_window_end,"
    "stop_duration_seconds,created_at\n52,5,3,2027-03-02T09:00:00-05:00,"
    "2027-03-02T11:00:00-05:00,420,2027-02-27 13:12",
    "de": "Kunde;Breite;Länge;Anzahl Pakete;Lieferzeit von;Lieferzeit bis;Entladezeit (Minuten)\n"
    "Ann;52,0000;5,0000;3;9 Uhr;11 Uhr;7",
    "fr": "Client;Coordonnées GPS;Nombre de colis;Heure de début;Heure de fin;Durée d'arrêt\n"
    "Ann;52,0001 5,0001;3;9h;11h00;7",
    "es": "Pedido;Latitud;Longitud;Bultos;Franja horaria;Tiempo de servicio (minutos)\n"
    "P1;52;5;3;de 9:00 a 11:00;7",
    "it": "Ordine;Latitudine;Longitudine;Colli;Orario dalle;Orario alle;Tempo di sosta\n"
    "O1;52;5;3;9:00;11:00;7 minuti",
    "nl": "Klant;Breedtegraad;Lengtegraad;Aantal colli;Tijdvenster van;Tijdvenster tot;Stoptijd\n"
    "Ann;52;5;3;9u00;11 uur;7",
}
FLEETS = {
    "de": "Bezeichnung;Anzahl;Antriebsart;Nutzlast (kg);Reichweite (km);Schichtbeginn;Schichtende;"
    "Kosten pro Stunde;Kaufpreis",
    "fr": "Véhicule;Nombre;Énergie;Charge utile (kg);Autonomie (km);Début de service;"
    "Fin de service;Coût horaire;Prix d'achat",
    "es": "Nombre;Cantidad;Combustible;Capacidad (kg);Autonomía (km);Inicio del turno;"
    "Fin del turno;Coste por hora;Precio",
    "it": "Veicolo;Quantità;Alimentazione;Portata (kg);Autonomia (km);Inizio turno;Fine turno;"
    "Costo orario;Prezzo",
    "nl": "Voertuig;Aantal;Brandstof;Laadvermogen (kg);Actieradius (km);Van;Tot;Uurloon;Prijs",
}


@pytest.mark.parametrize("export", EXPORTS)
def test_an_export_loses_no_rule(desk, export):
    problem = desk.read(EXPORTS[export], depot=(52.0, 5.1), strict=True)
    assert problem.coordinates[0].tolist() == pytest.approx([5, 52], abs=1e-3)
    assert problem.windows[0].tolist() == [[540, 660]]
    assert (problem.demand[0], problem.pickup[0], problem.service[0]) == (3, 0, 7)


@pytest.mark.parametrize("language", FLEETS)
def test_a_fleet_is_read_in_each_language(desk, language):
    fleet = f"{FLEETS[language]}\nv;2;elektrisch;900;150;8:00;17:00;18;30000"
    (van,) = desk.read(fleet=fleet, strict=True).fleet
    assert (van.name, van.count, van.electric, van.capacity, van.range) == ("v", 2, True, 900, 150)
    assert (van.shift_start, van.shift_end, van.cost_per_hour, van.price) == (480, 1020, 18, 30000)


@pytest.mark.parametrize("headers", [STOPS, FLEET, TRAFFIC], ids=["stops", "fleet", "traffic"])
def test_every_name_in_the_vocabulary_finds_its_column(headers):
    keys = {column.key for column in headers.columns}
    assert vocabulary.section(headers.table).keys() <= keys
    for key in keys:
        for entry in vocabulary.entries(headers.table, key):
            parts = entry.rstrip("?").split()
            if "+" not in entry:
                words = [vocabulary.entries("parts", p[1:-1])[-1] if "{" in p else p for p in parts]
                assert key in {h.key for h in headers.headings([" ".join(words)])}, entry


@pytest.mark.parametrize("group", ["parts", "cells", "units", "named_windows"])
def test_no_word_of_the_vocabulary_is_empty_once_squashed(group):
    assert all("" not in vocabulary.spellings(group, key) for key in vocabulary.section(group))


def test_each_header_is_accounted_for(desk):
    stops = "Auftrag,lat,lon,Weight (lb),Time at stop,Phone\nA7,52,5,3,5,012"
    problem = desk.read(stops, "fuel,Payload (kg),make\nice,5,Ford", depot=(52, 5))
    assert problem.understood == {
        "stops": [
            ("Auftrag", "label"), ("lat", "lat"), ("lon", "lon"), ("Weight (lb)", "demand, lb"),
            ("Time at stop", "service, minutes"), ("Phone", "carried along"),
        ],
        "fleet": [("fuel", "fuel"), ("Payload (kg)", "capacity, kg"), ("make", "not used")],
    }  # fmt: skip
    assert (problem.ids, problem.labels) == (("2", "depot"), ("A7", ""))
    assert list(problem.columns) == ["Auftrag", "Time at stop", "Phone"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Gate", "9:30"), ("When", "9 to 12:30"), ("Extra", "12 kg"), ("Stage", "Cancelled"),
        ("Needs tail lift", "yes"), ("Load time", "5"), ("pickup_address", "1 High St"),
        ("priority", "gold"), ("release", "v2.1"), ("open5", "9:00"), ("skills", "lift"),
        ("demand_crates", "2"), ("Driver", "Ann"), ("Standzeit (Tage)", "1"), ("Time slot", "soon"),
    ],
)  # fmt: skip
def test_an_unused_column_that_looks_like_a_rule_is_named(desk, header, cell):
    stops = one_cell(header, cell)
    problem = desk.read(stops)
    assert (problem.columns[header][1], problem.demand[1], problem.service[1]) == (cell, 1, 0)
    assert f"'{header}' is only carried along" in desk.said
    assert "--column" in desk.said
    assert header in desk.refusal(stops, strict=True)
    assert desk.read(stops, strict=True, column={"note": header}).columns[header][1] == cell


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Driver notes", "at 9:30"), ("Phone", "0830"), ("Contact name", "Ann"), ("Floor", "3"),
        ("Created at", "2027-03-02 09:30"), ("Bemerkung", "12 kg"), ("Address Line 2", "Flat 2"),
        ("Order number", "77"), ("Country", "DE"), ("Customer type", "B"), ("Gate", ""),
    ],
)  # fmt: skip
def test_names_and_notes_get_no_notice(desk, header, cell):
    desk.read(one_cell(header, cell), strict=True)
    assert not desk.notices


def test_one_bad_cell_under_a_further_name_costs_only_that_cell(desk):
    stops = with_columns("Time at stop", "5", "long", "7")
    assert desk.read(stops).service.tolist() == [0, 5, 0, 7]
    assert "row 4: Time at stop 'long' is not a number. The cell is not used." in desk.said
    assert "row 4" in desk.refusal(stops, column={"service_min": "Time at stop"})


def test_the_column_option_names_a_header_of_either_table(desk):
    stops = "Job,N,E,Kisten,Weight,Wait (s),close\nJ1,52,5,3,80,120,9:00"
    column = {"id": "job", "lat": "N", "lon": "E", "demand": "Kisten", "service_min": "Wait (s)"}
    column |= {"capacity": "Room", "range_miles": "Far", "close": ""}
    problem = desk.read(stops, "fuel,Room,Far\nev,9,100", depot=(52, 5), column=column)
    assert (problem.ids[0], problem.demand[0], problem.service[0]) == ("J1", 3, 2)
    assert (problem.fleet[0].capacity, round(problem.fleet[0].range)) == (9, 161)
    assert not problem.timed
    assert "'close'" not in desk.said


def test_a_further_load_that_the_option_names_leaves_the_first_in_place(desk):
    fleet = "fuel,capacity,Room\nice,9,4"
    column = {"demand_crates": "Big", "capacity_crates": "Room"}
    problem = desk.read(with_columns("Big,Weight", "2,7"), fleet, column=column, strict=True)
    assert (problem.demand[1], problem.demands["crates"][1]) == (7, 2)
    assert (problem.fleet[0].capacity, problem.fleet[0].capacities) == (9, {"crates": 4})


@pytest.mark.parametrize(
    ("column", "cause"),
    [({"open": "Gate"}, "finds no 'Gate'. The header has 'id'"), ({"colour": "x"}, "is no column")],
)
def test_a_column_option_that_fits_nothing_is_refused(desk, column, cause):
    assert cause in desk.refusal(column=column)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Coordinates", "52.5, -5.25"), ("GPS", "(52,5; -5,25)"), ("WKT", "POINT (-5.25 52.5)"),
        ("lon/lat", "-5.25 52.5"), ("Location", "52°30' N 5°15' W"), ("Pin", "geo:52.5,-5.25"),
        ("Map", "https://maps.example/@52.5,-5.25,17z"),
        ("geometry", '{""type"": ""Point"", ""coordinates"": [-5.25, 52.5]}'),
    ],
)  # fmt: skip
def test_one_column_may_hold_the_position(desk, header, cell):
    problem = desk.read(f'{header},demand\n"{cell}",1', depot=(52, -5))
    assert problem.coordinates[0].tolist() == [-5.25, 52.5]
