"""A vehicle type and its roads, laid out for compiled code."""

from hfcvrp.rules.catalogue cimport describe_rules
from hfcvrp.rules.legs cimport EXACT, HALF_UP, MATRIX, ONE_DECIMAL, PLANE, SPHERE
from hfcvrp.rules.limits cimport ORDERED, doubles, lenient

from math import inf

from hfcvrp.model.geometry import EARTH_RADIUS_KM


cdef Roads roads_of(problem, distances, times, double speed, double speed_factor) except *:
    """A matrix is not taken to be symmetric."""
    return Roads(
        metric=MATRIX if distances is not None else SPHERE if problem.geographic else PLANE,
        rounding={"exact": EXACT, "round": HALF_UP, "dimacs": ONE_DECIMAL}[problem.rounding],
        size=problem.size,
        symmetric=distances is None,
        points=doubles(problem.points if distances is None else None),
        distances=doubles(distances),
        times=doubles(times),
        ferried=NULL,
        lengths=NULL,
        sphere_diameter=2 * EARTH_RADIUS_KM * problem.detour,
        speed=speed * speed_factor,
        slowness=1 / speed_factor,
    )


cdef int describe_kind(Kind* kind, problem, vehicle, network, list quotas, dict shared) except -1:
    """The kind must be zeroed. `shared` keeps alive what it points to, and all kinds may use it."""
    problem = problem.seen_by(vehicle)
    kind.depot, end = problem.depot(vehicle), problem.end(vehicle)
    kind.end = -1 if end is None else end
    kind.electric, kind.demand = vehicle.electric, doubles(problem.loaded)
    kind.rate, kind.fixed_cost = problem.rate(vehicle), vehicle.fixed_cost
    kind.roads = roads_of(
        problem, network.distances, network.times, vehicle.speed, vehicle.speed_factor
    )
    if min(vehicle.range, vehicle.battery) < inf:  # to any other, a ferry is a road
        kind.roads.ferried = doubles(network.ferried)
    describe_rules(kind, problem, vehicle, network, quotas, shared)
    kind.capacity = lenient(vehicle.capacity * kind.trips.most)
    reach = problem.usable(vehicle, problem.range_today(vehicle))
    kind.range = lenient(reach * (kind.trips.most if vehicle.charge_kw else 1) - kind.start.driven)
    return 0


cdef int price_legs(Kind* kind, vehicle, prices) except -1:
    """A leg of a kind that has been described now costs its rate for these, and not its length."""
    if min(vehicle.range, vehicle.battery) < inf:
        kind.roads.lengths, kind.ruled = kind.roads.distances, True
        kind.traits |= ORDERED  # a cheaper order may use more range
    kind.roads.distances = doubles(prices)
    return 0
