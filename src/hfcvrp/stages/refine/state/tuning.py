"""How a step is shaped, and how hot an anneal begins, by the kind of day and plan."""

from dataclasses import replace

from hfcvrp.engine.instance import Instance
from hfcvrp.model.parameters import Parameters
from hfcvrp.rules.hours.needs import is_forecast


def tuned(usual: Parameters, instance: Instance, stops: int, routes: int) -> Parameters:
    """The parameters, with the variants that suit this plan in the place of the usual ones."""
    problem, length, own = instance.problem, stops / max(routes, 1), usual
    if not instance.reloading:
        own = replace(own, trip_exchange=0, reload_shift=0)
    if all(network.distances is None for network in instance.networks):
        own = replace(own, run=1)
    if length >= usual.long_route:
        own = replace(own, end_strings=usual.end_strings_long, hot=usual.hot_long)
        own = replace(own, near=usual.near_long, group_stops=min(round(60 * length), 4000))
    elif stops <= usual.small_plan and not (problem.timed or instance.reloading):
        own = replace(own, end_strings=usual.end_strings_small, crossing=usual.crossing_small)
    # Capacity rules out most short routes at a glance. Long or timed ones must be looked into.
    if problem.timed:
        own = replace(own, near=usual.near_timed)
    elif problem.pickup.any():  # a route's sum of demands then rules it out less often
        own = replace(own, near=usual.near_pickups)
    if problem.chargers and length > usual.walking_stops:
        own = replace(own, walking=usual.walking * (usual.walking_stops / length) ** 2)
    if is_forecast(problem) and not instance.details_energy:
        own = replace(own, walking=usual.walking_forecast)
    if instance.details_energy or any(kind.charge_kw for kind in instance.kinds):
        own = replace(own, doubting=1)  # a forecast knows nothing of the battery
    if problem.shipments:
        own = replace(own, strict_fleet=usual.strict_fleet_shipments)
    if not problem.reversible:
        own = replace(own, removed=usual.removed_in_windows, hot=usual.hot_in_windows)
    packed = usual.packed_route if instance.surcharge else usual.long_route
    if problem.shipments and length >= packed:
        own = replace(own, removed=usual.removed_packed, hot=usual.hot_packed)
        own = replace(own, reheat=usual.reheat_packed, cold=usual.cold_packed)
        own = replace(own, contest_quiet=usual.contest_quiet_packed)
    return own
