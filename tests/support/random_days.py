"""Seeded random problems that mix the rules, and the best of all their plans."""

from dataclasses import replace
from math import inf, isclose

import numpy as np
from all_plans import best_rank

from hfcvrp import Problem, VehicleType
from hfcvrp.model.fleet import Start
from hfcvrp.model.network import Network
from hfcvrp.model.problem import Zone
from hfcvrp.model.records.breaks import Break

RULES = ("one-way", "no-road", "time", "time-matrix", "depots", "battery", "zones", "allowed")
DAY_RULES = (
    *("pickups", "measures", "backhaul", "windows", "release", "margin", "trips", "charging"),
    *("break", "paid", "ends", "skills", "tied", "profiles", "closures", "priority", "outsource"),
    *("max_stops", "ferries", "start"),
)
ENERGY_RULES = ("hills", "speed", "heater", "part-charged", "chargers")
HOURS_RULES = ("setup", "lateness", "traffic", "work spells", "driving spells", "overtime", "pace")
REQUEST_RULES = ("listed breaks", "break loads", "sites", "categories", "driving limit", "prices")
# A day with the first four of those can have none of these.
ELASTIC = {"trips", "charging", "break", "paid", "release", "chargers", *HOURS_RULES} - {"pace"}
# On these a charger may be a shortcut, which the search does not look for.
SHORTCUTS = {"one-way", "time-matrix", "profiles", "closures", "ferries"}


def random_day(seed, stops, rules, vehicles=None):
    """A short mixed fleet on a 100 by 100 square, with whole numbers so that ties are common."""
    rng = np.random.default_rng(seed)
    rules = set(rules) - {"backhaul"} if "shipments" in rules else rules
    depots = range(2 if "depots" in rules else 1)
    size = stops + len(depots)

    def whole(low, high, shape=None):
        return rng.integers(low, high + 1, shape) * 1.0

    given = {"coordinates": whole(0, 100, (size, 2)), "rounding": "round"}
    if "one-way" in rules:
        given["distances"] = whole(1, 90, (size, size))
        if "no-road" in rules:
            given["distances"][rng.random((size, size)) < 0.15] = inf
    if "time" in rules:
        opens = whole(0, 200, size)
        closes = opens + whole(20, 250, size)
        opens[depots], closes[depots] = 0, 600
        given |= {"opens": opens, "closes": closes, "service": whole(0, 15, size)}
        if "time-matrix" in rules:
            given["times"] = whole(1, 70, (size, size))
    if "battery" in rules and rng.random() < 0.3:
        given["energy"] = whole(0, 25, (size, size))
    if "zones" in rules:
        given["zones"] = [
            Zone(name="toll", inside=rng.random(size) < 0.4, charge=whole(1, 80)),
            Zone(name="ban", inside=rng.random(size) < 0.15, ban=True),
        ]

    def vehicle_type(electric):
        kind = {
            "electric": electric,
            "count": vehicles or int(rng.integers(1, 3)),
            "capacity": whole(8, 25),
            "range": whole(100, 300) if electric else inf,
            "rate": whole(1, 2),
            "fixed_cost": rng.choice([0, 0, 40]),
            "depot": int(rng.choice(depots)),
        }
        if "time" in rules:
            kind |= {"shift_start": whole(0, 60), "shift_end": whole(300, 700)}
            kind |= {"max_duration": whole(150, 400), "speed": whole(1, 2)}
        if "battery" in rules and electric:
            kind |= {"battery": whole(30, 80), "use_empty": 0.2, "use_full": 0.45}
        if "allowed" in rules:
            kind["allowed"] = frozenset(np.flatnonzero(rng.random(size) < 0.8).tolist())
        return VehicleType(**kind)

    fleet = [vehicle_type(False), vehicle_type(True)]
    problem = Problem(demand=whole(1, 9, size), fleet=fleet, depots=depots, **given)
    problem = _with_day_rules(problem, rules, rng) if set(rules) & set(DAY_RULES) else problem
    problem = _with_energy(problem, rules, rng) if set(rules) & set(ENERGY_RULES) else problem
    problem = _with_hours(problem, rules, rng) if set(rules) & set(HOURS_RULES) else problem
    problem = _as_requested(problem, rules, rng) if set(rules) & set(REQUEST_RULES) else problem
    return _with_shipments(problem, rng) if "shipments" in rules else problem


def _with_shipments(problem, rng):
    """Up to three stops in four are paired. An end may also have its own parcel for the depot."""
    stops, count = rng.permutation(problem.stops), len(problem.stops)
    pairs = stops[: 2 * max(round(count * rng.uniform(0.25, 0.375)), count // 2 > 0)].reshape(-1, 2)
    pickups, deliveries = np.take_along_axis(pairs, problem.opens[pairs].argsort(axis=1), 1).T
    demands, collected = {}, {}
    for measure in problem.measures:
        demand, pickup = measure.demand.copy(), measure.pickup.copy()
        demand[pickups] *= rng.random(len(pickups)) < 0.2
        pickup[pickups] = demand[deliveries]
        demands[measure.name], collected[measure.name] = demand, pickup
    return problem.replace(
        shipments=list(zip(pickups, deliveries, strict=True)),
        demand=demands.pop(""),
        pickup=collected.pop(""),
        demands=demands,
        pickups=collected,
    )


def _as_requested(problem, rules, rng):
    """The rules that only VROOM's requests have."""
    size, day, fleet = problem.size, {}, []
    if "sites" in rules:
        day |= {"sites": rng.integers(size // 2 + 1, size=size), "setup": rng.integers(0, 20, size)}
    if "categories" in rules:
        day["service_by_category"] = {"quick": rng.integers(0, 8, size)}
        day["setup_by_category"] = {"slow": rng.integers(0, 30, size)} if "sites" in rules else {}
    if "prices" in rules and rng.random() < 0.4:
        roads = problem.networks or [Network()]
        day["networks"] = [replace(n, costs=rng.integers(0, 60, (size, size))) for n in roads]

    def listed_break(number):
        opens = np.sort(rng.integers(60, 160, rng.integers(1, 3)) + 90 * number)
        loads = rng.integers(0, 14, 2) if "break loads" in rules and rng.random() < 0.6 else ()
        windows = [(start, start + rng.integers(0, 90)) for start in opens]
        return Break(minutes=rng.integers(0, 30), windows=windows, max_load=loads)

    for kind, category in zip(problem.fleet, ("slow", "quick"), strict=True):
        new = {"max_duration": inf, "category": category * ("categories" in rules)}
        if {"listed breaks", "break loads"} & set(rules):
            new["breaks"] = [listed_break(number) for number in range(rng.integers(0, 4))]
        if "driving limit" in rules:
            new["max_driving"] = rng.integers(80, 260)
        if "prices" in rules:
            new |= {"rate": rng.choice([0, 1, 2]), "cost_per_driving_hour": rng.choice([0, 45, 60])}
            new["cost_per_task_hour"] = rng.choice([0, 30])
        fleet.append(replace(kind, **new))
    return problem.replace(fleet=fleet, **day)


def _with_hours(problem, rules, rng):
    """Days here last two to six hours, so breaks fall due sooner than any law has it."""
    size, day, fleet = problem.size, {"unbroken_min": rng.choice([120, 200, 360])}, []
    if "setup" in rules:
        day["setup"] = rng.integers(0, 15, size)
        door = np.where(rng.random(size) < 0.4, np.maximum(np.arange(size) - 1, 0), range(size))
        day["coordinates"] = problem.coordinates[door]
        if problem.distances is not None:
            day["distances"] = np.where(door[:, None] == door, 0, problem.distances)
            day["networks"] = [replace(each, ferried=None) for each in problem.networks]
    if "lateness" in rules:
        day["late_cost"] = rng.choice([inf, 0, 0.2, 1, 5], size)
        day["max_late"] = rng.choice([inf, 0, 10, 45], size)
        sooner = np.maximum(problem.closes - rng.integers(0, 100, size), problem.opens)
        day["closes"] = np.where(problem.is_stop, sooner, problem.closes)
    if "traffic" in rules:
        starts = rng.choice(500, rng.integers(1, 7), replace=False)
        day["traffic"] = [(start, rng.choice([0.7, 1, 1, 1.3, 2])) for start in starts]
    for kind in problem.fleet:
        new = {}
        for rule, field in (
            ("work", "break_after_hours"),
            ("driving", "break_after_driving_hours"),
        ):
            if f"{rule} spells" in rules:
                new |= {field: rng.choice([1, 1.5, 2.25]), "break_min": kind.break_min or 15}
        if "overtime" in rules:
            new |= {"overtime_after_hours": rng.choice([1, 2, 3]), "cost_per_hour": 30}
            new["overtime_per_hour"] = rng.choice([15, 45, 200])
        if "pace" in rules:
            new["speed_factor"] = rng.choice([0.8, 1.25, 2])
        fleet.append(replace(kind, **new))
    return problem.replace(fleet=fleet, **day)


def _with_energy(problem, rules, rng):
    """The EV gets a small battery and mostly no range. Up to three stops become chargers."""
    size, (other, kind), day = problem.size, problem.fleet, {}
    new = {"battery": rng.uniform(20, 50), "use_empty": 0.2, "use_full": 0.3, "rate": 0.5}
    new |= {"range": rng.choice([inf, inf, 2 * kind.range])}
    new["start"] = replace(kind.start, energy=kind.start.energy / 10)
    if "hills" in rules:
        day |= {"elevation": rng.uniform(0, 1500, size), "load_kg": 60}
        new |= {"mass_kg": 2500, "regen": rng.choice([0, 60, 100])}
    if "speed" in rules:
        new["use_fast"] = 0.25
    if "heater" in rules:
        day["temperature"], new["aux_kw"] = rng.uniform(-20, 20), rng.choice([0, 1])
    if "part-charged" in rules:
        new["start_charge"] = rng.uniform(50, 100)
    if "chargers" in rules:
        chargers = problem.stops[: min(len(problem.stops) // 3, 3)]
        is_stop = ~np.isin(np.arange(size), chargers)
        day |= {"chargers": chargers, "charge_kw": rng.choice([22, 50, 150], size)}
        day |= {
            "price_per_kwh": rng.choice([0, 0.3, 1], size),
            "closes": problem.closes + 150 * ~is_stop,
        }
        day |= {key: getattr(problem, key) * is_stop for key in ("demand", "pickup", "release")}
        for key in ("demands", "pickups"):
            day[key] = {name: each * is_stop for name, each in getattr(problem, key).items()}
        new |= {"fast_charge_kw": 100, "charge_to": rng.choice([80, 100])}
        new["battery"] *= 0.7
    return problem.replace(fleet=[other, replace(kind, **new)], **day)


def _with_day_rules(problem, rules, rng):
    """Every time, a stay to charge included, is a whole number, so trying each minute is exact."""
    size, depots = problem.size, list(problem.depots)
    fleet, day = [{"speed": 1}, {"speed": 1}], {}

    def whole(low, high, shape=None):
        return rng.integers(low, high + 1, shape) * 1.0

    def some(values, share=0.4, otherwise=0.0):
        """A value for a share of the stops."""
        chosen = (rng.random(size) < share) & (np.arange(size) >= len(depots))
        return np.where(chosen, values, otherwise)

    if "pickups" in rules or "backhaul" in rules:
        day["pickup"] = some(whole(1, 12, size))
    if "backhaul" in rules:
        day |= {"deliveries_first": True, "demand": problem.demand * (day["pickup"] == 0)}
    if "measures" in rules:
        day["demands"] = {"volume": some(whole(1, 6, size), 0.8)}
        day["pickups"] = {"volume": some(whole(1, 6, size), 0.5) * (day.get("pickup", 0) > 0)}
    if "windows" in rules:
        opens = np.stack([some(whole(0, 400, size), 0.6, np.nan) for _ in range(2)], axis=1)
        day["more_windows"] = np.stack([opens, opens + whole(0, 50, (size, 2))], axis=2)
        day["closes"] = some(problem.opens + whole(0, 80, size), 0.8, problem.closes)
    if "release" in rules:
        day["release"] = some(whole(0, 200, size))
    if "margin" in rules:
        day["margin"] = whole(1, 30)
    if "skills" in rules:
        day["skills"] = [
            ["", "cold", "lift", "cold; lift"][int(k)] for k in some(whole(1, 3, size))
        ]
    if "priority" in rules:
        day["priority"] = some(rng.choice([1, 2, 10], size), 0.6)
    if "outsource" in rules:
        day["outsource_cost"] = some(whole(0, 150, size), otherwise=inf)
    if "ends" in rules and len(problem.stops) > 2 and rng.random() < 0.5:
        day["parking"] = [size - 1]

    for kind, new in zip(problem.fleet, fleet, strict=True):
        if "measures" in rules and rng.random() < 0.8:
            new["capacities"] = {"volume": whole(5, 12)}
        if "trips" in rules or "charging" in rules:
            new |= {"max_trips": rng.integers(2, 4), "reload_min": whole(0, 20), "count": 1}
            new |= {"capacity": whole(7, 14), "max_duration": kind.max_duration + 150}
        if "charging" in rules and kind.electric:
            new |= {"charge_kw": rng.choice([30, 60]), "use_empty": 1, "use_full": None}
            new["battery"] = whole(100, 220) if problem.energy is None else whole(25, 50)
        if "break" in rules:
            opens = whole(40, 220)
            new |= {"break_min": whole(5, 45), "break_open": opens}
            new["break_close"] = opens + whole(0, 70)
        if "paid" in rules:
            new["cost_per_hour"] = rng.choice([0, 30, 120])
        if "ends" in rules:
            places = [None, "last stop", depots[-1], *day.get("parking", []) * 2]
            new["end_at"] = places[rng.integers(len(places))]
        if "skills" in rules:
            new["skills"] = rng.choice(["cold", "lift", "cold; lift"])
        if "max_stops" in rules:
            new["max_stops"] = rng.integers(1, max(size // 2, 2) + 1)
        if "tied" in rules:
            tied = np.flatnonzero(some(1, 0.5)).tolist()
            new |= {"count": 2, "allowed": set(kind.allowed or range(size)) - set(tied)}
            new["tied"] = {(node, rng.integers(2)) for node in tied if rng.random() < 0.8}

    nodes = np.arange(size)
    roads = [Network(distances=problem.distance(nodes[:, None], nodes))]
    if "profiles" in rules:
        fleet[1]["profile"] = "bicycle"
        times = whole(1, 80, (size, size)) if rng.random() < 0.5 else None
        roads += [Network(profile="bicycle", distances=whole(1, 90, (size, size)), times=times)]
        day["networks"] = roads[1:]
    if "closures" in rules:
        toll = Zone(name="toll", inside=some(1, 0.25) > 0, charge=whole(1, 80))
        ban = Zone(name="ban", inside=some(1, 0.15) > 0, ban=True)
        for zone, closed in ((ban, {1}), (toll, {0, 1})):
            longer = roads[0 if zone is ban else -1].distances + whole(0, 15, (size, size))
            longer[zone.inside, :] = longer[:, zone.inside] = inf
            roads.append(Network(distances=longer, closed=frozenset(closed)))
        day |= {"zones": [toll, ban], "networks": roads, "zones_by_line": True}
    kinds = [replace(kind, **new) for kind, new in zip(problem.fleet, fleet, strict=True)]
    problem = problem.replace(fleet=kinds, **day)
    problem = _with_ferries(problem, roads, rng) if "ferries" in rules else problem
    return _already_out(problem, rng) if "start" in rules else problem


def _already_out(problem, rng):
    """Each vehicle has some of its day behind it. The last node may be where it stands."""
    parking = problem.parking or [problem.size - 1] * (len(problem.stops) > 2)

    def some(most):
        return rng.integers(most + 1) * (rng.random() < 0.6)

    def start(kind):
        return Start(
            place=rng.choice([None, *parking, *parking]),
            time=some(150),
            load=[some(5) for _ in problem.measures],
            driven=some(60),
            energy=some(int(min(kind.battery / 2, 90))),
            rested=rng.random() < 0.5,
            trips=rng.integers(kind.max_trips),
            zones=[at for at, zone in enumerate(problem.zones) if not zone.ban and some(1)],
        )

    fleet = [replace(kind, start=start(kind)) for kind in problem.fleet]
    return problem.replace(parking=parking, fleet=fleet)


def _with_ferries(problem, roads, rng):
    """Some legs of each network are in part or wholly aboard, and the ranges are shorter for it."""

    def aboard(distances):
        share = rng.choice([0, 0, 0.5, 0.9, 1], distances.shape)
        return np.floor(np.where(distances < inf, distances, 0) * share)

    return problem.replace(
        networks=[replace(each, ferried=aboard(each.distances)) for each in roads],
        fleet=[replace(kind, range=np.floor(kind.range * 0.6)) for kind in problem.fleet],
    )


def some_rules(seed):
    rng = np.random.default_rng([seed, 1])
    return {rule for rule in RULES if rng.random() < 0.5}


def some_day_rules(seed, share=0.35):
    """Some of `RULES`, and about this share of `DAY_RULES`."""
    rng = np.random.default_rng([seed, 2])
    return some_rules(seed) | {rule for rule in DAY_RULES if rng.random() < share}


def some_energy_rules(seed, share=0.25):
    """Most of `ENERGY_RULES`, with some of all the others."""
    rng = np.random.default_rng([seed, 3])
    return some_day_rules(seed, share) | {rule for rule in ENERGY_RULES if rng.random() < 0.7}


def some_hours_rules(seed, share=0.25):
    """Half of `HOURS_RULES`, with some of all the others."""
    rng = np.random.default_rng([seed, 4])
    others = some_energy_rules if rng.random() < 0.3 else some_day_rules
    clock = {"time"} if rng.random() < 0.8 else set()
    return others(seed, share) | clock | {rule for rule in HOURS_RULES if rng.random() < 0.5}


def some_shipment_rules(seed):
    """Shipments, with some of all the others."""
    return (some_day_rules, some_energy_rules, some_hours_rules)[seed % 3](seed) | {"shipments"}


def some_request_rules(seed):
    """Most of `REQUEST_RULES`, with shipments or without, and some others that go with them."""
    rng = np.random.default_rng([seed, 5])
    others = (some_energy_rules if seed % 4 == 3 else some_day_rules)(seed) - ELASTIC
    own = {rule for rule in (*REQUEST_RULES, "time", "shipments", "pace") if rng.random() < 0.6}
    return others | own | {str(rng.choice(REQUEST_RULES))}


def some_visits(day, rng):
    """Up to four stops for the EV, perhaps with a reload."""
    visits, ev = rng.permutation(day.stops)[: rng.integers(1, 5)].tolist(), day.fleet[1]
    if len(visits) > 1 and ev.max_trips > 1 and rng.random() < 0.6:
        visits.insert(rng.integers(1, len(visits)), day.depot(ev))
    return visits


def enumerated_best(problem):
    """The `Plan.rank` of the best of all plans."""
    return best_rank(problem)


def same_rank(plan, best):
    return all(isclose(a, b, abs_tol=1e-9) for a, b in zip(plan.rank, best, strict=True))
