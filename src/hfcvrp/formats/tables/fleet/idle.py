"""Columns of the fleet that were understood, and that change nothing on this day."""

from collections.abc import Callable
from math import inf

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.model.energy import TOWN_KMH
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.problem import Problem

Need = tuple[Callable[[VehicleType], object], str]  # whether it is met, and the cause if it is not


def report_idle(vans: Sheet, problem: Problem, options: ReadOptions) -> None:
    def idle(key: str, rows: list[bool], cause: str) -> None:
        cells = zip(vans.rows, vans.text(key), rows, strict=True)
        stated = [(row, moot) for row, cell, moot in cells if cell.lower() not in (*BLANKS, "0")]
        if found := [row for row, moot in stated if moot]:
            which = f" in row {listed(found)}" * (len(found) < len(stated))
            vans.may_be_lost(f"{quoted(vans.known[key].text)} has no effect{which}, since {cause}")

    fleet = problem.fleet
    if "speed_kmh" in vans:
        timed = [all(net.times is not None for net in problem.networks_for(k)) for k in fleet]
        source = "--roads" if options.roads else "--osrm" if options.osrm else "--time-matrix"
        source = "--time-matrix" if options.time_matrix else source
        idle("speed_kmh", timed, f"{source} gives the travel times")
    for key in ("kwh_per_km", "kwh_per_km_full"):
        idle(key, [kind.battery == inf for kind in fleet], "it needs an EV with battery_kwh")
    for key in ("reload_min", "charge_kw"):
        idle(key, [kind.max_trips == 1 for kind in fleet], "it needs max_trips above 1")
    for key, needs in _needs(problem, options).items():
        # Beside a vehicle that it acts on, a diesel's mass or heater is only a fact about it.
        acts = any(all(met(kind) for met, _ in needs) for kind in fleet)
        left = [kind.electric or not acts for kind in fleet]
        for met, cause in needs if key in vans else ():
            moot = [still and not met(kind) for still, kind in zip(left, fleet, strict=True)]
            idle(key, moot, cause)
            left = [still and not now for still, now in zip(left, moot, strict=True)]
    heading = vans.known.get("fixed_cost")
    again = [
        row for row, k in zip(vans.rows, fleet, strict=True) if k.max_trips > 1 and k.fixed_cost
    ]
    if heading and heading.unit == "pertrip" and again:
        vans.may_be_lost(
            f"{quoted(heading.text)} is paid once a day, also by row {listed(again)}, "
            "which may make several trips"
        )


def _needs(problem: Problem, options: ReadOptions) -> dict[str, list[Need]]:
    """What each column of energy needs in order to act."""

    def may_be_fast(kind: VehicleType) -> bool:
        timed = any(net.times is not None for net in problem.networks_for(kind))
        return timed or kind.speed * kind.speed_factor > TOWN_KMH / HOUR

    def has_limit(kind: VehicleType) -> bool:
        return min(kind.range, kind.battery) < inf or (kind.electric and bool(options.ranges))

    heated = options.temperature is not None or options.winter_temperature is not None
    battery: Need = (lambda kind: kind.battery < inf, "it needs an EV with battery_kwh")
    formula: Need = (lambda _: not options.energy_matrix, "--energy-matrix gives each leg's use")
    heights: Need = (
        lambda _: problem.elevation is not None or options.elevation,
        "there are no heights. Give the stops a column elevation, or give --elevation.",
    )
    chargers: Need = (
        lambda _: problem.chargers,
        "there is no charger. Add a row of the type charger, or give --chargers.",
    )
    return {
        "mass_kg": [battery, formula, heights],
        "regen": [battery, formula, (lambda kind: kind.mass_kg, "it needs mass_kg"), heights],
        "kwh_per_km_fast": [battery, formula, (may_be_fast, f"speed_kmh is {TOWN_KMH:g} or less")],
        "aux_kw": [battery],
        "heater_kw": [battery, (lambda _: heated, "it needs --temperature")],
        "start_charge": [(has_limit, "it needs a range or a battery")],
        "fast_charge_kw": [battery, chargers],
        "charge_to": [battery, (lambda k: k.fast_charge_kw, "it needs fast_charge_kw"), chargers],
    }
