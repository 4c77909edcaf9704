"""Made-up days of deliveries in London, as the files that a planner would have."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, cos, radians

import numpy as np

from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_STOPS
from hfcvrp.studies.generator import city_rules, london
from hfcvrp.studies.generator.benchmark import seeded
from hfcvrp.studies.generator.city_rules import Row

STOPS_PER_VAN = 30  # leaves a little of the shift and the payload unused
ELECTRIC_SHARE = 0.3
MAX_DAYS = 1000
DAY_WEIGHTS = (0.8, 1.15)  # a day's parcels weigh this much of the usual

# Where the van is paid for by its price, the day's fixed cost is only the driver.
PRICES: dict[str, Row] = {
    "e-van": {"fixed_cost": 40, "price": 41000, "resale": 10000, "cost_per_year": 1600},
    "diesel": {"fixed_cost": 40, "price": 22000, "resale": 6000, "cost_per_year": 2100},
    "owner-van": {"fixed_cost": 60, "price": 0, "resale": 0, "cost_per_year": 5500},
    "bike": {"fixed_cost": 30, "price": 7000, "resale": 1000, "cost_per_year": 400},
}


@dataclass(frozen=True, kw_only=True)
class CityRecipe:
    stops: int = 300  # on each day
    seed: int = 1
    rules: tuple[str, ...] = ()
    plane: bool = False  # x and y in kilometres, in place of lat and lon
    days: int | None = None  # None: one day, and a fleet without prices

    def __post_init__(self) -> None:
        seeded(self.seed)
        if not 1 <= self.stops <= MAX_STOPS:
            raise InputError(f"--stops {self.stops:,} is outside 1..{MAX_STOPS:,}")
        if self.days is not None and not 1 <= self.days <= MAX_DAYS:
            raise InputError(f"--days {self.days:,} is outside 1..{MAX_DAYS:,}")

    @property
    def day_files(self) -> list[str]:
        if self.days is None:
            return ["stops.csv"]
        digits = max(len(str(self.days)), 2)
        return [f"day-{day:0{digits}}.csv" for day in range(1, self.days + 1)]

    @property
    def files(self) -> list[str]:
        traffic = ["traffic.csv"] * ("traffic" in self.rules)
        return [*self.day_files, "fleet.csv", "zone.geojson", *traffic]


def city_texts(recipe: CityRecipe) -> Iterator[str]:
    """The text of each of the recipe's `files`."""
    for day in [0] if recipe.days is None else range(1, recipe.days + 1):
        yield _table(_places(recipe, day))
    yield _table(_fleet(recipe))
    yield _zone(recipe.plane)
    if "traffic" in recipe.rules:
        yield _table(city_rules.TRAFFIC)


def _places(recipe: CityRecipe, day: int) -> list[Row]:
    def place(name: str, kind: str, lat: float, lon: float) -> Row:
        if recipe.plane:
            x, y = london.on_plane(lat, lon)
            return {"id": name, "type": kind, "x": x, "y": y}
        return {"id": name, "type": kind, "lat": f"{lat:.5f}", "lon": f"{lon:.5f}"}

    def work(kg: int, minutes: int, slot: str, area: str) -> Row:
        opens, closes = slot.split(",")
        return {"demand": kg, "service_min": minutes, "open": opens, "close": closes, "area": area}

    count, rng = recipe.stops, seeded(recipe.seed, day) if day else seeded(recipe.seed)
    heaviness = rng.uniform(*DAY_WEIGHTS) if day else 1.0
    shares = np.array([area[3] for area in london.AREAS])
    areas = rng.choice(len(shares), count, p=shares / shares.sum()).tolist()
    offsets = (np.clip(rng.standard_normal((count, 2)), -2.5, 2.5) / london.KM_PER_DEGREE).tolist()
    weights = np.clip(np.round(heaviness * rng.lognormal(2.6, 0.7, count)), 1, 80).astype(int)
    slots = rng.choice([",", "08:00,12:00", "12:00,17:00"], count, p=[0.88, 0.06, 0.06]).tolist()
    stops = []
    for number, (area, (north, east), kg, slot) in enumerate(
        zip(areas, offsets, weights.tolist(), slots, strict=True), 1
    ):
        name, lat, lon, _, spread = london.AREAS[area]
        position = lat + north * spread, lon + east * spread / cos(radians(lat))
        stop = place(f"P{number:0{len(str(count))}}", "stop", *position)
        stops.append(stop | work(kg, 4 + kg // 15, slot, name))
    city_rules.add_to_stops(stops, recipe.rules, recipe.seed, day)
    bases = {"depot": london.DEPOT} | (
        {"parking": london.PARKING} if "ends" in recipe.rules else {}
    )
    return [place(k, k, *at) | work(0, 0, ",", area) for k, (area, *at) in bases.items()] + stops


def _fleet(recipe: CityRecipe) -> list[Row]:
    """The EV costs more by the day and less by the kilometre, and the zone does not charge it."""
    vans = max(ceil(recipe.stops / STOPS_PER_VAN), 4)  # even a few stops lie in every direction
    evs = round(ELECTRIC_SHARE * vans)
    header = "name,count,fuel,capacity,range_km,cost_per_km,fixed_cost,co2_g_per_km"
    types = [
        ("e-van", evs, "electric", 750, 90, 0.09, 59, 0),
        ("diesel", vans - evs, "diesel", 750, "", 0.24, 48, 230),
    ]
    if "ends" in recipe.rules:
        types.append(("owner-van", ceil(vans / 10), "diesel", 750, "", 0.3, 60, 230))
    if "bikes" in recipe.rules:
        types.append(("bike", ceil(vans / 10), "electric", 120, 50, 0.02, 30, 0))
    shift: Row = {"shift_start": "08:00", "shift_end": "17:00", "speed_kmh": 25}
    fleet = [dict(zip(header.split(","), cells, strict=True)) | shift for cells in types]
    for row in fleet:
        name = str(row["name"])
        row |= city_rules.fleet_cells(name, recipe.rules) | (PRICES[name] if recipe.days else {})
    return fleet


def _table(rows: Sequence[Row]) -> str:
    """No cell holds a comma or a quote."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    lines = [columns, *([str(row.get(column, "")) for column in columns] for row in rows)]
    return "".join(",".join(cells) + "\n" for cells in lines)


def _zone(plane: bool) -> str:
    ring = [london.on_plane(lat, lon) if plane else (lon, lat) for lon, lat in london.ZONE]
    feature = {
        "type": "Feature",
        "properties": {"name": "Central zone", "charge": london.ZONE_CHARGE},
        "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]},
    }
    return json.dumps({"type": "FeatureCollection", "features": [feature]}) + "\n"
