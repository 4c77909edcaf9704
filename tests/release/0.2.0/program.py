"""A user's program, written against release 0.2.0. Its arguments are the command `hfcvrp`.

It uses each import and argument of that release's docs. Its days are so small that one plan is
best, or it scores a given plan, so what it prints does not depend on the search.
"""

import json
import math
import subprocess
import sys
import warnings
from pathlib import Path

import hfcvrp
from hfcvrp import InputError, Plan, Problem, VehicleType, read, solve
from hfcvrp.rules.scoring import score

DAY = ["day/stops.csv", "--fleet", "day/fleet.csv", "--zones", "day/zone.geojson"]
BRIEFLY = ["--iterations", "200", "--threads", "1"]


def figures(plan):
    totals = ("cost", "distance", "ice_distance", "delivered", "zone_charges", "outsourcing")
    return {name: getattr(plan, name) for name in totals} | {
        "is a plan": isinstance(plan, Plan),
        "rank": list(plan.rank),
        "routes": sorted([sorted(r.stops), r.distance, r.load, len(r.trips)] for r in plan.routes),
        "undelivered": [[left.stop, left.reason, bool(left.detail)] for left in plan.undelivered],
        "missed": [left.stop for left in plan.missed],
    }


def solved(problem, **options):
    return figures(solve(problem, iterations=200, threads=1, **options))


def scored(problem, routes):
    plan = score(problem, routes)
    times = ("departure", "arrivals", "starts", "break_start", "end")
    days = [
        {name: getattr(route, name) for name in ("vehicle", "stops", "path", "legs", "zones")}
        | {"trips": [[t.stops, t.departure, t.end, t.charged] for t in route.trips]}
        | {"schedule": route.schedule and {name: getattr(route.schedule, name) for name in times}}
        for route in plan.routes
    ]
    return figures(plan) | {"faults": len(plan.faults), "longest": plan.longest_day, "days": days}


def refuses(path, **options):
    try:
        read(path, **options)
    except InputError:
        return True
    return False


def command(*arguments):
    run = subprocess.run([*sys.argv[1:], *arguments], capture_output=True, encoding="utf-8")
    return run.returncode, run.stdout


warnings.simplefilter("ignore")
names = ("InputError", "Plan", "Problem", "VehicleType", "read", "solve")
seen = {"public": [name for name in names if name in hfcvrp.__all__]}

day = read("day/stops.csv", fleet="day/fleet.csv", zones=Path("day/zone.geojson"), margin=5)
seen["a day"] = solved(day, seed=2, driver_pages="pages")
seen["a page for a driver"] = Path("pages/e-van.html").exists()
seen["from a file"] = solved(day, start=Path("plans/day.json"))
for name, terms in {"charge": {"zone_charge": 3}, "ban": {"zone_ban": True}}.items():
    zoned = read("day/stops.csv", fleet="day/fleet.csv", zones="day/area.geojson", **terms)
    seen[f"a zone's {name}"] = scored(zoned, {1: [3]})

options = {"depot": (52, 5), "vehicles": 2, "capacity": 15, "range": 200, "reserve": 10}
export = read(
    "export/orders.csv",
    column={"open": "Tor 1", "close": "Tor 2"},
    where={"Datum": ["2027-03-02"]},
    detour=1.2,
    encoding="utf-8",
    strict=True,
    save_stops="saved.csv",
    **options,
)
seen["an export"] = [export.ids, export.labels, solved(export)]
seen["saved stops"] = read("saved.csv", where="Datum=3.3.2027", column="id=Auftrag", **options).ids

for form, matrix in {
    "list": ["bikes/car.csv", "bicycle=bikes/bicycle.csv"],
    "mapping": {"": "bikes/car.csv", "bicycle": "bikes/bicycle.csv"},
}.items():
    others = {"time_matrix": "bikes/times.csv", "energy_matrix": "bikes/energy.csv"}
    bikes = read("bikes/stops.csv", fleet="bikes/fleet.csv", matrix=matrix, **others)
    seen[f"matrices as a {form}"] = solved(bikes)

town = read(
    "town/orders.csv",
    fleet="town/vans.csv",
    roads="town/map.osm.pbf",
    depot="2 Station Road, Riverton",
    zones="town/zone.geojson",
)
seen["a town"] = [town.ids, solve(town, iterations=200, threads=1).delivered]
roads = {name: getattr(town, name) for name in ("networks", "streets", "zones", "zones_by_line")}
again = Problem(
    demand=town.demand,
    depots=town.depots,
    coordinates=town.coordinates,
    geographic=True,
    distances=town.distances,
    times=town.times,
    fleet=town.fleet,
    **roads,
)
seen["its roads in another problem"] = solve(again, iterations=200, threads=1).delivered

plain = read("benchmark/plain.vrp", rounding="exact", vehicles=2)
seen["a benchmark"] = scored(plain, {0: [1, 2], 1: [3]})
mixed = read("benchmark/plain.vrp", hybrid=True, reference="benchmark/best.sol", ice_weight=3)
seen["its mixed fleet"] = [[kind.count, kind.electric] for kind in mixed.fleet], solved(mixed)
seen["a server needs a table"] = refuses("benchmark/plain.vrp", osrm="none")

van = VehicleType(
    name="van",
    count=2,
    capacity=6,
    capacities={"crates": 3},
    electric=True,
    range=90,
    battery=50,
    use_empty=1,
    use_full=1.2,
    charge_kw=30,
    max_trips=2,
    reload_min=5,
    max_stops=3,
    rate=0.5,
    fixed_cost=4,
    cost_per_hour=6,
    speed=2,
    shift_start=10,
    shift_end=400,
    max_duration=350,
    break_min=15,
    break_open=60,
    break_close=90,
    end_at=5,
    allowed=[1, 2],
    tied=[(3, 0)],
    skills="chilled; lift",
    zone_exempt=False,
    profile="car",
)
never = (math.nan, math.nan)
rich = Problem(
    coordinates=[(0, 0), (10, 0), (20, 0), (20, 5), (0, 30), (5, 5)],
    ids=["yard", "a", "b", "c", "d", "home"],
    demand=[0, 4, 4, 0, 1, 0],
    pickup=[0, 0, 0, 2, 0, 0],
    demands={"crates": [0, 2, 2, 0, 0, 0]},
    pickups={"crates": [0, 0, 0, 1, 0, 0]},
    deliveries_first=True,
    opens=[0, 20, 0, 0, 0, 0],
    closes=[500, 30, 5, 500, 500, 500],
    more_windows=[[never], [never], [(120, 150)], [never], [never], [never]],
    service=[0, 2, 2, 2, 2, 0],
    release=[0, 0, 40, 0, 0, 0],
    margin=1,
    reserve=5,
    priority=[0, 10, 1, 0, 0, 0],
    outsource_cost=[None, None, None, None, 7, None],
    skills=[[], ["chilled"], [], [], [], []],
    parking=[5],
    fleet=[van],
)
seen["every rule"] = [scored(rich, {0: [1, 0, 2, 3]}), solved(rich)]
seen["a broken rule"] = bool(score(rich, {1: [3, 1]}).faults)

legs = [[0, 4, 6], [5, 0, 3], [6, math.inf, 0]]
cells = VehicleType(count=2.0, capacity="5", electric="yes", battery=9, range=None, end_at="")
owner = VehicleType(count=1, capacity=1, end_at="last stop")
given = Problem(distances=legs, times=legs, energy=legs, demand=[0, 2, 1], fleet=[cells, owner])
seen["matrices and cells"] = scored(given, {0: [1], 2: [2]})

fork = Problem(
    coordinates=[(0, 0), (10, 0), (0, 10)],
    demand=[0, 1, 1],
    service=[0, 5, 5],
    closes=[500, 400, 400],
    fleet=[VehicleType(count=2, capacity=5)],
)
seen["balance"] = [solve(fork, iterations=200, balance=each).longest_day for each in (0, 50)]
paper = {"cluster_capacity": 0.9, "exploration": 1.0, "theta": 0.5, "trees": 2, "rollout": "paper"}
seen["paper"] = solve(fork, iterations=50, method="paper", **paper).method
seen["by the clock"] = solve(fork, time_limit=0.5).delivered

seen["an unused column"] = command(
    "export/orders.csv", "--depot", "52,5", "--vehicles", "2", "--strict"
)
code, printed = command(*DAY, *BRIEFLY, "--runs", "2", "--json", "--require-all")
result = json.loads(printed)
seen["a parcel is left"] = [code, result["cost"], result["mean_cost"]]
seen["result"] = dict.fromkeys(result, "a key")
seen["run"] = dict.fromkeys(result["runs"][0], "a key")
seen["route"] = dict.fromkeys(result["routes"][0], "a key")
seen["columns"] = dict(enumerate(command(*DAY, *BRIEFLY, "--csv")[1].splitlines()[0].split(",")))
study = ["--years", "4", "--days-per-year", "200", "--discount", "3", "--winter", "20"]
code, printed = command(
    "transition",
    "purchase/days.csv",
    "--days",
    "day",
    "--fleet",
    "purchase/fleet.csv",
    *study,
    *BRIEFLY,
    "--json",
)
seen["purchase case"] = [code, json.loads(printed) | {"searches": "searches" in printed}]

print(json.dumps(seen))
