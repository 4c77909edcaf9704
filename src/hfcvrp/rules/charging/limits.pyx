"""The chargers that a kind of vehicle may use."""

from hfcvrp.rules.limits cimport lenient
from hfcvrp.rules.memories cimport kept_zeros, memories_for

import numpy as np

from hfcvrp.model.fleet import HOUR

SAMPLE = 64  # stops, from which the usual way to a charger is judged


cdef int describe_charging(
    ChargingLimits* limits, problem, vehicle, network, dict shared
) except -1:
    nodes = np.array(problem.chargers_for(vehicle), np.intp)
    if not len(nodes):
        return 0
    pace = HOUR / np.minimum(problem.charge_kw[nodes], vehicle.fast_charge_kw)
    price, plug = problem.price_per_kwh[nodes], problem.service[nodes]
    cdef Charger* chargers = <Charger*>kept_zeros(shared, len(nodes) * sizeof(Charger))
    for i, node in enumerate(nodes):
        closes = lenient(problem.closes[node])
        chargers[<int>i] = Charger(node, pace[i], price[i], plug[i], problem.opens[node], closes)
    limits.count, limits.chargers, limits.serial = len(nodes), chargers, len(shared["blocks"])
    limits.battery = problem.usable(vehicle, vehicle.battery)
    limits.ceiling = vehicle.uncharged
    limits.least_pace, limits.least_price, limits.least_plug = pace.min(), price.min(), plug.min()

    wage = vehicle.cheapest_hour / HOUR
    speed = vehicle.speed * vehicle.speed_factor
    stops = problem.stops[:: len(problem.stops) // SAMPLE + 1]
    away = problem.distance(stops[:, None], nodes, network).min(axis=1)
    away = np.quantile(away[away < np.inf], 0.25) if (away < np.inf).any() else 0
    limits.least_paid = min(price + wage * pace)
    limits.usual_price = np.quantile(price + wage * pace, 0.25)
    limits.usual_visit = away * (problem.rate(vehicle) + wage / speed) + wage * plug.min()

    limits.memories = memories_for("labels", shared)
    return 0
