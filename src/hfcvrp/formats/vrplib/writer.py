"""A problem as a VRPLIB file that reads back the same."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf

import numpy as np

from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import NO_RANGE
from hfcvrp.model.problem import Problem

# Field of VehicleType -> its key, and the value that needs no mention.
_KEYS = {
    "capacity": ("CAPACITY", None),
    "range": ("VEHICLES_MAX_DISTANCE", inf),
    "max_duration": ("VEHICLES_MAX_DURATION", inf),
    "fixed_cost": ("VEHICLES_FIXED_COST", 0),
    "electric": ("VEHICLES_ELECTRIC", False),
}
# The rules that a file states, named as in `Problem.rules_in_use`. Any other is refused.
_WRITTEN = {
    *("coordinates", "distances", "rounding", "depots", "demand", "pickup", "deliveries_first"),
    *("opens", "closes", "service", "release", "outsource_cost", "fleet"),
    *(f"vehicle.{field}" for field in (*_KEYS, "count", "rate", "depot", "allowed", "max_trips")),
}
# These change no plan, unless a rule that is refused is in use too.
_IDLE = {
    *("detour", "real_units", "zones_by_line", "vehicle.zone_exempt", "vehicle.profile"),
    *("vehicle.skills", "vehicle.capacities", "vehicle.break_open", "vehicle.break_close"),
    *("elevation", "load_kg", "charge_kw", "price_per_kwh", "vehicle.mass_kg", "vehicle.regen"),
    *("vehicle.use_fast", "vehicle.aux_kw", "vehicle.heater_kw"),
    *("vehicle.fast_charge_kw", "vehicle.charge_to", "unbroken_min"),
}


def instance_text(problem: Problem, comment: str = "") -> str:
    """Nodes are numbered from 1. A rule that the format cannot state is refused."""
    _refuse_the_unwritable(problem)
    # Other programs want every `KEY: value` line above the first section.
    shared, each = _fleet(problem)
    windows = bool(problem.opens.any() or np.isfinite(problem.closes).any())
    family = "MDVRP" if len(problem.depots) > 1 else "HFVRP" if each else "CVRP"
    if any(kind.max_trips > 1 for kind in problem.fleet):
        family = "MTVRP"
    family = "VRPB" if problem.deliveries_first else family + "TW" * windows
    lines = [f"NAME: {problem.name}", *([f"COMMENT: {comment}"] if comment else [])]
    lines += [f"TYPE: {family}", f"DIMENSION: {problem.size}", *shared]
    lines += _distances(problem)
    lines += _section("DEMAND", problem.demand[:, None].tolist())
    further = {
        "BACKHAUL": problem.pickup,
        "PRIZE": np.where(problem.outsource_cost < inf, problem.outsource_cost, 0.0),
        "RELEASE_TIME": problem.release,
        "SERVICE_TIME": problem.service,
    }
    for key, amounts in further.items():
        if amounts.any() or (key == "BACKHAUL" and problem.deliveries_first):
            lines += _section(key, amounts[:, None].tolist())
    if windows:
        lines += _section("TIME_WINDOW", np.column_stack([problem.opens, problem.closes]).tolist())
    lines += [*each, "DEPOT_SECTION", *(str(depot + 1) for depot in problem.depots), "-1", "EOF"]
    return "\n".join(lines) + "\n"


def _refuse_the_unwritable(problem: Problem) -> None:
    idle_here = {
        "geographic": problem.distances is not None,
        "ice_weight": not problem.weighted,
        "reserve": not any(kind.electric and kind.range < inf for kind in problem.fleet),
        "temperature": all(problem.range_today(kind) == kind.range for kind in problem.fleet),
        "vehicle.start_charge": all(k.start_charge == 100 or k.range == inf for k in problem.fleet),
        "vehicle.end_at": all(problem.end(kind) == problem.depot(kind) for kind in problem.fleet),
    }
    for field, words in problem.rules_in_use().items():
        if field not in _WRITTEN | _IDLE and not idle_here.get(field):
            raise InputError(f"{problem.name}: a VRPLIB file cannot state {words}")
    if (problem.outsource_cost[problem.stops] == 0).any():
        raise InputError(f"{problem.name}: a VRPLIB file cannot state a courier that costs nothing")


def _distances(problem: Problem) -> Iterator[str]:
    points = problem.coordinates
    if problem.distances is None:
        assert points is not None
        whole = bool((points == np.floor(points)).all())
        if problem.rounding != "exact" and (problem.rounding != "round" or not whole):
            raise InputError(f"{problem.name}: a VRPLIB file cannot state this rounding")
        exact = whole and problem.rounding == "exact"
        yield f"EDGE_WEIGHT_TYPE: {'EXACT_2D' if exact else 'EUC_2D'}"
    else:
        yield "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION"
        yield from (_spelled(row.tolist()) for row in problem.distances)
    if points is not None:
        yield from _section("NODE_COORD", points.tolist())


def _fleet(problem: Problem) -> tuple[list[str], list[str]]:
    """The lines that hold for every vehicle, and the per-vehicle sections."""
    fleet, counts = problem.fleet, problem.vehicles.counts
    columns: dict[str, list[Sequence[float]]] = {}  # key -> the values of each type
    for field, (key, usual) in _KEYS.items():
        if any(getattr(kind, field) != usual for kind in fleet):
            columns[key] = [[getattr(kind, field)] for kind in fleet]
    if any(kind.rate is not None for kind in fleet):
        columns["VEHICLES_UNIT_DISTANCE_COST"] = [[problem.rate(kind)] for kind in fleet]
    if "VEHICLES_MAX_DISTANCE" in columns:
        ranges = (NO_RANGE if k.range == inf and not k.electric else k.range for k in fleet)
        columns["VEHICLES_MAX_DISTANCE"] = [[reach] for reach in ranges]
    if len(problem.depots) > 1:
        columns["VEHICLES_DEPOT"] = [[problem.depot(kind) + 1] for kind in fleet]
    if any(kind.allowed is not None for kind in fleet):
        allowed = (problem.stops.tolist() if k.allowed is None else k.allowed for k in fleet)
        columns["VEHICLES_ALLOWED_CLIENTS"] = [sorted(n + 1 for n in nodes) for nodes in allowed]
    if any(kind.max_trips > 1 for kind in fleet):
        columns["VEHICLES_RELOAD_DEPOT"] = [[problem.depot(kind) + 1] for kind in fleet]
        if any(kind.max_trips < len(problem.stops) for kind in fleet):
            columns["VEHICLES_MAX_RELOADS"] = [[kind.max_trips - 1] for kind in fleet]

    unlimited = len(fleet) == 1 and fleet[0].count is None
    shared = [] if unlimited else [f"VEHICLES: {sum(counts)}"]
    each: list[str] = []
    for key, values in columns.items():
        listed = key.endswith(("_ELECTRIC", "_DEPOT", "_ALLOWED_CLIENTS"))
        if unlimited or (not listed and values.count(values[0]) == len(values)):
            shared.append(f"{key}: {_spelled(values[0])}")
        else:
            rows = (row for row, count in zip(values, counts, strict=True) for _ in range(count))
            each += _section(key, rows)
    return shared, each


def _section(key: str, rows: Iterable[Sequence[float]]) -> Iterator[str]:
    yield f"{key}_SECTION"
    yield from (f"{number} {_spelled(row)}" for number, row in enumerate(rows, 1))


def _spelled(values: Sequence[float]) -> str:
    """The shortest text that reads back as the same numbers."""
    return " ".join([repr(float(value)).removesuffix(".0") for value in values])
