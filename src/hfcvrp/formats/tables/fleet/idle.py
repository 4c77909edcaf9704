"""Columns of the fleet that were understood, and that change nothing on this day."""

from math import inf

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.problem import Problem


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
    heading = vans.known.get("fixed_cost")
    again = [
        row for row, k in zip(vans.rows, fleet, strict=True) if k.max_trips > 1 and k.fixed_cost
    ]
    if heading and heading.unit == "pertrip" and again:
        vans.may_be_lost(
            f"{quoted(heading.text)} is paid once a day, also by row {listed(again)}, "
            "which may make several trips"
        )
