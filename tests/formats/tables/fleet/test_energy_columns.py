"""The fleet's columns for hills, speed, heating and charging."""

import pytest
from table_days import STOPS, workbook

HILLS = "id,type,x,y,elevation,demand\nD,depot,0,0,100,\nA,,30,40,600,5\n"
EVERYTHING = "id,type,x,y,elevation,charge_kw,price_per_kwh\nD,depot,0,0,9\nA,,3,4,9\n"
EVERYTHING += "C,charger,1,1,9,50,0.5\n"
FIELDS = ["mass_kg", "regen", "use_fast", "aux_kw", "heater_kw"]
FIELDS += ["start_charge", "fast_charge_kw", "charge_to"]


def ev(headers, cells):
    plain = "name,fuel,capacity,speed_kmh,battery_kwh,kwh_per_km"
    return f"{plain},{headers}\nev,electric,100,70,40,0.2,{cells}\n"


@pytest.mark.parametrize(
    "headers",
    [
        "mass_kg,regen,kwh_per_km_fast,aux_kw,heater_kw,start_charge,fast_charge_kw,charge_to",
        "Kerb weight (kg),Regen (%),Motorway consumption (kWh/km),Fridge (kW),Heater (kW),"
        "Battery (%),DC charging (kW),Charge limit %",
        "Leergewicht (kg),Rekuperation (%),Verbrauch Autobahn (kWh/km),Nebenverbraucher (kW),"
        "Heizleistung (kW),Ladestand (%),Schnellladeleistung (kW),Laden bis (%)",
        "Poids à vide (kg),Récupération,Consommation autoroute (kWh/km),Puissance auxiliaire (kW),"
        "Chauffage (kW),Charge initiale (%),Recharge rapide (kW),Charger jusqu'à (%)",
        "Tara (kg),Regeneración,Consumo autopista (kWh/km),Potencia auxiliar (kW),"
        "Calefacción (kW),Carga inicial (%),Carga rápida (kW),Cargar hasta (%)",
        "Massa a vuoto (kg),Recupero,Consumo autostrada (kWh/km),Ausiliari (kW),"
        "Riscaldamento (kW),Carica iniziale (%),Ricarica rapida (kW),Carica fino a (%)",
        "Leeggewicht (kg),Terugwinning,Verbruik snelweg (kWh/km),Koeling (kW),"
        "Verwarming (kW),Accu (procent),Snelladen (kW),Laden tot (%)",
    ],
    ids=["own", "en", "de", "fr", "es", "it", "nl"],
)
def test_each_column_is_known_in_six_languages(desk, headers):
    fleet = ev(headers, "2300,55,0.3,1.5,3,70,80,90")
    (kind,) = desk.read(EVERYTHING, fleet, temperature=0.0).fleet
    assert [getattr(kind, field) for field in FIELDS] == [2300, 55, 0.3, 1.5, 3, 70, 80, 90]
    assert desk.notices == []


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Mass (t)", "2.3", "mass_kg", 2300),
        ("mass_kg", '"2,300"', "mass_kg", 2300),
        ("mass_kg", "2.3 t", "mass_kg", 2300),
        ("Curb weight (lb)", "5000", "mass_kg", 2267.96),
        ("aux (W)", "800", "aux_kw", 0.8),
        ("aux_kw", "800 W", "aux_kw", 0.8),
        ("Motorway (kWh/100km)", "31", "use_fast", 0.31),
        ("Highway consumption (mi/kWh)", "2", "use_fast", 0.3107),
        ("start_charge", "60%", "start_charge", 60),
        ("start_charge", '"62,5 %"', "start_charge", 62.5),
        ("start_charge", "0.5%", "start_charge", 0.5),
    ],
)
def test_units_are_converted(desk, header, cell, field, value):
    stops = HILLS if field == "mass_kg" else STOPS
    kind = desk.read(stops, ev(header, cell), strict=True).fleet[0]
    assert getattr(kind, field) == pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize("use", ["kWh/km", "km"])
def test_a_row_of_units_may_follow_the_header(desk, use):
    fleet = ev("Fridge (W),start_charge", "800,70").replace("\n", f"\n,,-,-,kWh,{use},W,%\n", 1)
    (kind,) = desk.read(fleet=fleet, strict=True).fleet
    assert (kind.aux_kw, kind.start_charge) == (0.8, 70)


def test_a_bare_share_is_read_as_its_percentage_with_a_notice(desk):
    assert desk.read(HILLS, ev("mass_kg,regen", "2000,0.6")).fleet[0].regen == 60
    assert "0.6 as 60%" in desk.said


@pytest.mark.parametrize(("stored", "percent"), [(0.55, 55), (1, 100), (55, 55)])
def test_a_workbook_stores_a_percentage_as_a_share(desk, stored, percent):
    rows = [["fuel", "capacity", "range_km", "start_charge"], ["ev", 9, 100, stored]]
    assert desk.read(fleet=workbook(vans=rows), strict=True).fleet[0].start_charge == percent


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("mass_kg", "2.3", "in tonnes"),
        ("aux_kw", "800", "in watts"),
        ("heater_kw", "2000", "in watts"),
        ("fast_charge_kw", "50000", "in watts"),
        ("fast_charge_kw", "yes", "is not a number"),
        ("kwh_per_km_fast", "310", "Wh/km"),
        ("kwh_per_km_fast", "0.1", "is less than kwh_per_km"),
        ("regen", "140", "outside 0..100"),
        ("start_charge", "30 kWh", "is not a percentage"),
        ("Start charge (kWh)", "30", "its unit"),
    ],
)
def test_a_cell_that_makes_no_sense_is_not_used_and_gets_its_cause(desk, header, cell, cause):
    plain = desk.read(fleet=ev("notes", "")).fleet
    assert desk.read(fleet=ev(header, cell)).fleet == plain
    assert cause in desk.said
    assert "--strict" in desk.refusal(STOPS, ev(header, cell), strict=True)


def test_a_start_within_the_reserve_gets_a_notice(desk):
    desk.read(fleet=ev("start_charge", "15"), reserve=20)
    assert "not above the --reserve of 20%" in desk.said


ENERGY = ",D,A,B\nD,0,1,1\nA,1,0,1\nB,1,1,0\n"


@pytest.mark.parametrize(
    ("fleet", "options", "cause"),
    [
        (ev("mass_kg", 2000), {}, "there are no heights"),
        (ev("regen", 50), {}, "it needs mass_kg"),
        (ev("heater_kw", 3), {}, "it needs --temperature"),
        (ev("fast_charge_kw", 50), {}, "there is no charger"),
        (ev("charge_to", 90), {}, "it needs fast_charge_kw"),
        (ev("kwh_per_km_fast", 0.3), {"energy_matrix": ENERGY}, "--energy-matrix"),
        (ev("kwh_per_km_fast", 0.3).replace("70", "50"), {}, "speed_kmh is 50 or less"),
        ("fuel,capacity,range_km,aux_kw\nev,9,99,1", {}, "an EV with battery_kwh"),
        ("fuel,capacity,range_km,fast_charge_kw\nev,9,99,50", {}, "an EV with battery_kwh"),
        ("fuel,capacity,mass_kg\ndiesel,9,2000", {}, "an EV with battery_kwh"),
        ("fuel,capacity,start_charge\ndiesel,9,50", {}, "a range or a battery"),
    ],
)
def test_a_column_with_no_effect_says_why_once_and_fails_strict(desk, fleet, options, cause):
    desk.read(STOPS, fleet, **options)
    (notice,) = desk.notices
    assert "has no effect" in notice
    assert cause in notice
    assert cause in desk.refusal(STOPS, fleet, strict=True, **options)


def test_a_diesels_mass_beside_an_evs_is_only_a_fact(desk):
    desk.read(HILLS, ev("mass_kg", 2300) + "old,diesel,100,70,,,2000\n")
    assert desk.notices == []


def test_mass_kg_stays_the_capacity_of_a_fleet_with_no_other(desk):
    fleet = "fuel,battery_kwh,kwh_per_km,mass_kg\nev,40,0.2,800\n"
    (kind,) = desk.read(fleet=fleet).fleet
    assert (kind.capacity, kind.mass_kg) == (800, 0)


def test_mass_kg_that_limits_a_weight_stays_a_capacity_until_it_is_named(desk):
    stops = "id,type,x,y,elevation,demand,Weight (kg)\nD,depot,0,0,9\nA,,3,4,9,1,20\n"
    assert desk.read(stops, ev("mass_kg", 800)).fleet[0].capacities == {"kg": 800}
    assert "--column mass_kg=mass_kg" in desk.said
    assert desk.read(stops, ev("mass_kg", 800), column={"mass_kg": "mass_kg"}).fleet[0].mass_kg


@pytest.mark.parametrize(
    ("demand", "capacity", "kg"),
    [
        ("demand", "capacity", 1),
        ("Weight (lb)", "capacity", 0.45359237),
        ("Weight (g)", "Payload (kg)", 0.001),
        ("demand", "Payload (t)", 1000),
        ("Parcels", "capacity", 0),
        ("Volume (m3)", "capacity", 0),
        ("demand", "Max pallets", 0),
    ],
)
def test_a_load_weighs_what_its_unit_says(desk, demand, capacity, kg):
    fleet = ev("mass_kg", 2000).replace("capacity", capacity)
    assert desk.read(HILLS.replace("demand", demand), fleet).load_kg == kg
    assert ("is no weight" in desk.said) == (kg == 0)
