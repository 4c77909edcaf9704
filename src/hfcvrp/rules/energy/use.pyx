"""What one leg takes from a battery, as `model.energy.Consumption` has it."""

from hfcvrp.rules.limits cimport (
    NO_LIMIT, ORDERED, REPRICED, UNSURE, address, doubles, lenient, stays_of,
)

from hfcvrp.model.energy import DRIVETRAIN, TOWN_KMH
from hfcvrp.model.fleet import HOUR
from hfcvrp.rules.energy.drains import is_detailed


cdef int describe_energy(EnergyLimits* limits, problem, vehicle, network, dict shared) except -1:
    limits.battery = lenient(problem.usable(vehicle, vehicle.battery))
    limits.has_battery = limits.battery < NO_LIMIT
    limits.charges = limits.has_battery and vehicle.charge_kw > 0 and vehicle.max_trips > 1
    limits.use_empty, limits.use_per_load = vehicle.use_empty, vehicle.use_per_load
    limits.size, limits.matrix = problem.size, doubles(problem.energy)
    limits.demand = doubles(problem.loaded)
    limits.pickup = doubles(problem.measures[0].gained)
    limits.detailed = limits.has_battery and is_detailed(problem, vehicle, network)
    if not limits.detailed:
        return ORDERED * limits.has_battery | UNSURE * limits.charges
    use = problem.consumption(vehicle)
    limits.per_speed, limits.town_speed = use.per_speed * HOUR**2, (TOWN_KMH / HOUR) ** 2
    limits.lift, limits.lift_per_load = use.lift / DRIVETRAIN, use.lift_per_load / DRIVETRAIN
    limits.regen, limits.standing = use.regen * DRIVETRAIN, use.standing
    limits.full_load, limits.stays = use.full_load, stays_of(problem)
    limits.heights = doubles(problem.elevation if use.lift else None)
    if network.relief is not None and problem.energy is None:
        drains = shared[id(network.relief), use] = network.relief.drains(use)
        limits.drains = <float*>address(drains)
    return ORDERED | UNSURE | REPRICED
