"""The chargers that a kind of vehicle may use, and each thread's memory for placing them."""

from cython.parallel cimport threadid

from hfcvrp.rules.limits cimport address, lenient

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
    cdef Charger* chargers = <Charger*>_zeros(shared, len(nodes) * sizeof(Charger))
    for i, node in enumerate(nodes):
        closes = lenient(problem.closes[node])
        chargers[<int>i] = Charger(node, pace[i], price[i], plug[i], problem.opens[node], closes)
    limits.count, limits.chargers, limits.serial = len(nodes), chargers, len(shared["charging"])
    limits.battery = problem.usable(vehicle, vehicle.battery)
    limits.ceiling = vehicle.uncharged
    limits.least_pace, limits.least_price, limits.least_plug = pace.min(), price.min(), plug.min()

    wage = vehicle.cost_per_hour / HOUR
    stops = problem.stops[:: len(problem.stops) // SAMPLE + 1]
    away = problem.distance(stops[:, None], nodes, network).min(axis=1)
    away = np.quantile(away[away < np.inf], 0.25) if (away < np.inf).any() else 0
    limits.least_paid = min(price + wage * pace)
    limits.usual_price = np.quantile(price + wage * pace, 0.25)
    limits.usual_visit = away * (problem.rate(vehicle) + wage / vehicle.speed) + wage * plug.min()

    if "memories" not in shared:
        shared["memories"] = <size_t>_zeros(shared, sizeof(Memories))
    limits.memories = <Memories*><size_t>shared["memories"]
    cdef list owner = shared["charging"]
    limits.memories.owner = <void*>owner
    return 0


cdef void* _zeros(dict shared, size_t size) except NULL:
    block = np.zeros(size, np.uint8)
    shared.setdefault("charging", []).append(block)
    return address(block)


cdef void* memory_of(Memories* memories, size_t size) noexcept nogil:
    """This thread's, zeroed at first. The size must be the same each time."""
    cdef int thread = threadid()
    if not memories.each[thread]:
        with gil:
            block = np.zeros(size, np.uint8)
            (<list>memories.owner).append(block)
            memories.each[thread] = address(block)
    return memories.each[thread]
