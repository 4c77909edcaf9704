"""Seeded days with two chargers, and their optimum by trying every order and every charger.

It shares nothing with the product but the problem's fields. The amounts and times of each order
come from a linear program.
"""

from functools import cache
from itertools import combinations, pairwise, permutations, product
from math import dist, inf

import numpy as np
from scipy.optimize import linprog

from hfcvrp import Problem, VehicleType

CHARGERS = (1, 2)
MOST_VISITS = 4  # to chargers, on one route
DETOURS = ((), (1,), (2,), (1, 2), (2, 1))


def charging_day(seed, stops, trips=False):
    """An EV that needs a top-up for most rounds, and half the time a dearer diesel."""
    rng = np.random.default_rng(seed)
    size = stops + 3
    is_stop = np.arange(size) > 2

    def maybe(share=0.5):
        return rng.random() < share

    opens = (
        rng.uniform(0, 300, size) * (rng.random(size) < 0.4) * maybe(0.7) * (np.arange(size) > 0)
    )
    closes = np.where(
        (opens > 0) & (rng.random(size) < 0.7), opens + rng.uniform(60, 200, size), inf
    )
    van = {"count": 1, "capacity": 1000, "speed": rng.uniform(0.7, 1.3)}
    van |= {"shift_end": rng.uniform(300, 600), "cost_per_hour": 20 * maybe()}
    van["max_duration"] = rng.uniform(200, 400) if maybe(0.3) else inf
    if maybe(0.3):
        van |= {"break_min": 30, "break_open": 120, "break_close": rng.uniform(130, 220)}
    ev = {"electric": True, "rate": 0.1, "battery": rng.uniform(18, 35), "use_empty": 0.2}
    ev |= {"use_full": 0.26, "use_fast": 0.3, "mass_kg": 2300 * maybe(), "aux_kw": 0.5 * maybe()}
    ev |= {"fast_charge_kw": 80, "charge_to": rng.choice([80, 100])}
    ev["start_charge"] = rng.choice([100, 100, 60])
    if trips:
        ev |= {"max_trips": 2, "reload_min": 10, "charge_kw": rng.choice([0, 11, 22])}
    diesel = [VehicleType(**van, rate=0.6, fixed_cost=20)] * maybe()
    return Problem(
        coordinates=rng.uniform(-30, 30, (size, 2)),
        elevation=rng.uniform(0, 900, size),
        demand=rng.uniform(0, 160, size) * is_stop,
        opens=opens,
        closes=closes,
        service=rng.uniform(2, 10, size),
        chargers=CHARGERS,
        charge_kw=rng.choice([11, 22, 50, 150], size),
        price_per_kwh=rng.choice([0.2, 0.4, 0.8], size),
        temperature=rng.choice([20, -5]),
        reserve=rng.choice([0, 10]),
        fleet=[VehicleType(**van, **ev), *diesel],
        real_units=True,
    )


def optimum(day):
    """The fewest parcels left, and the least cost of that, on one trip for each van."""
    stops, least = day.stops.tolist(), inf

    def best(van, stops, bound):
        for order in sorted(permutations(stops), key=lambda order: _length(day, (0, *order, 0))):
            bound = cheapest(day, van, order, bound) if order else min(bound, 0)
        return bound

    @cache
    def by_diesel(stops):
        return best(day.fleet[-1], stops, inf) if len(day.fleet) > 1 or not stops else inf

    for served in range(len(stops), -1, -1):
        for chosen, count in product(combinations(stops, served), range(served, -1, -1)):
            for own in combinations(chosen, count):
                rest = by_diesel(tuple(stop for stop in chosen if stop not in own))
                if rest < least:
                    least = rest + best(day.fleet[0], own, least - rest)
        if least < inf:
            return len(stops) - served, least


def cheapest(day, van, order, bound=inf):
    """Of these stops and reloads in this order; or the bound, if that is less."""
    ends, wage = [0, *order, 0], van.cost_per_hour / 60
    most = van.battery * (1 - day.reserve / 100)
    ceiling = van.battery * (1 - van.charge_to / 100) if van.electric else 0
    at_first = van.battery * (1 - van.start_charge / 100) if van.electric else 0
    loads = [day.demand[ends[at + 1 : ends.index(0, at + 1)]].sum() for at in range(len(order) + 1)]
    direct = [_drawn(day, van, *leg, load) for leg, load in zip(pairwise(ends), loads, strict=True)]
    serving = sum(_serving(day, van, stop) for stop in order)
    # At best a kWh costs so much and takes so long; and no detour saves any.
    price = 0 if van.charge_kw else min(day.price_per_kwh[list(CHARGERS)])
    pace = 0 if van.charge_kw else 60 / min(max(day.charge_kw[list(CHARGERS)]), 80)
    found = []

    def grow(path, drawn, at, clock, used):
        """`clock` spends no time on charging, and `used` has the battery as full as it can be."""
        whole = (*path, *ends[at + 1 :])
        lacks = max(at_first + sum(drawn) + sum(direct[at:]) + serving - most, 0)
        km = _length(day, whole)
        busy = km / van.speed + sum(day.service[node] for node in whole if node) + lacks * pace
        cost = van.fixed_cost + van.rate * km + wage * busy + price * lacks
        if cost >= bound or busy > min(van.shift_end, van.max_duration):
            return
        if at == len(order) + 1:
            found.append((cost, path, drawn))
            return
        for detour in DETOURS if van.electric else [()]:
            nodes, kwh, time, short = (*detour, ends[at + 1]), [], clock, used
            for tail, head in pairwise((path[-1], *nodes)):
                kwh.append(_drawn(day, van, tail, head, loads[at]))
                time = max(time + _km(day, tail, head) / van.speed, day.opens[head])
                short = max(short + kwh[-1], 0) + _serving(day, van, head)
                if short > most or time > min(day.closes[head], van.shift_end):
                    break
                time += day.service[head] * (head > 0)
                short = min(short, ceiling) if head in CHARGERS else short
                short *= bool(head or not van.charge_kw)
            else:
                if sum(node in CHARGERS for node in (*path, *nodes)) <= visits:
                    grow((*path, *nodes), drawn + kwh, at + 1, time, short)

    for visits in range(MOST_VISITS + 1):  # the few first, since they lower the bound
        found.clear()
        grow((0,), [], 0, 0, at_first)
        for least, path, drawn in sorted(found):
            if least < bound and sum(node in CHARGERS for node in path) == visits:
                driving = van.fixed_cost + van.rate * _length(day, path)
                bound = driving + _with_any_break(day, van, path, drawn, bound - driving)
    return bound


def _with_any_break(day, van, path, drawn, bound):
    if (without := _programmed(day, van, path, drawn, ("none", 0))) >= bound or not van.break_min:
        return min(without, bound)
    rests = [("leaves late", 0), ("ends early", 0)]
    rests += [("on the leg", at) for at in range(len(path) - 1)]
    rests += [("meanwhile", at) for at in range(1, len(path) - 1) if path[at] <= 2]
    return min(bound, *(_programmed(day, van, path, drawn, rest) for rest in rests))


@cache
def _km(day, tail, head):
    return dist(day.coordinates[tail], day.coordinates[head])


def _length(day, path):
    return sum(_km(day, tail, head) for tail, head in pairwise(path))


def _standing(day, van):
    return (van.aux_kw + van.heater_kw * max(18 - day.temperature, 0) / 18) / 60 * van.electric


def _serving(day, van, node):
    return _standing(day, van) * day.service[node] * (node > 2)


def _drawn(day, van, tail, head, load):
    if not van.electric:
        return 0
    km, kmh = _km(day, tail, head), 60 * van.speed
    use = van.use_empty + (van.use_full - van.use_empty) * load / van.capacity
    use += (van.use_fast - van.use_empty) * max(kmh**2 - 2500, 0) / 7500
    lifted = (van.mass_kg + load) * bool(van.mass_kg) * (day.elevation[head] - day.elevation[tail])
    wheels = 0.85 * km * use + 9.81 * lifted / 3.6e6
    return (wheels / 0.85 if wheels > 0 else 0.6 * wheels) + _standing(day, van) * km / van.speed


def _programmed(day, van, path, drawn, rest):
    """Wages and charging. Each call has a start, a leaving, kWh taken and kWh short after."""
    last, rows, limits = len(path) - 1, [], []
    start, leave, taken, short = (np.arange(last + 1) + (last + 1) * part for part in range(4))
    most = van.battery * (1 - day.reserve / 100) if van.electric else 0
    bounds, prices = np.tile([0, inf], (4 * last + 4, 1)), np.zeros(4 * last + 4)

    def at_most(limit, *terms):
        rows.append(np.zeros(len(prices)))
        limits.append(min(limit, 1e6))
        for factor, variable in terms:
            rows[-1][variable] += factor

    bounds[taken, 1], bounds[short, 1] = 0, most
    bounds[short[0], 0] = van.battery * (1 - van.start_charge / 100) if van.electric else 0
    prices[[leave[0], start[last]]] = -van.cost_per_hour / 60, van.cost_per_hour / 60
    at_most(van.max_duration, (1, start[last]), (-1, leave[0]))
    at_most(van.shift_end, (1, start[last]))
    for at, (tail, node) in enumerate(pairwise(path), 1):
        bounds[start[at]] = day.opens[node], day.closes[node]
        minutes = _km(day, tail, node) / van.speed
        minutes += van.break_min * (rest == ("on the leg", at - 1))
        at_most(-minutes, (1, leave[at - 1]), (-1, start[at]))
        serving = _serving(day, van, node)
        at_most(-drawn[at - 1] - serving, (1, short[at - 1]), (-1, short[at]), (-1, taken[at]))
        at_most(-serving, (-1, short[at]), (-1, taken[at]))
        at_most(most, (1, short[at]), (1, taken[at]))
        stay, power = day.service[node] if node else van.reload_min, 0
        if node in CHARGERS:
            power, prices[taken[at]] = min(day.charge_kw[node], 80), day.price_per_kwh[node]
            bounds[short[at], 0] = van.battery * (1 - van.charge_to / 100)
        elif not node and at < last:
            power = van.charge_kw
        if power:
            bounds[taken[at], 1] = inf
            at_most(-stay * (node > 0), (1, start[at]), (60 / power, taken[at]), (-1, leave[at]))
        at_most(
            -stay - van.break_min * (rest == ("meanwhile", at)), (1, start[at]), (-1, leave[at])
        )
    how, at = rest
    if how == "leaves late":
        at_most(-van.break_open, (-1, leave[0]))
    elif how == "ends early":
        at_most(van.break_close, (1, start[last]))
    elif how == "on the leg":
        at_most(van.break_close, (1, leave[at]))
        at_most(-van.break_open - van.break_min, (-1, start[at + 1]))
    elif how == "meanwhile":
        at_most(van.break_close - day.service[path[at]] * (path[at] > 0), (1, start[at]))
        at_most(-van.break_open - van.break_min, (-1, leave[at]))
    result = linprog(prices, np.array(rows), limits, bounds=bounds)
    return result.fun if result.status == 0 else inf
