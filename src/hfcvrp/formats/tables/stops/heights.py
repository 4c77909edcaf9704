"""How high each place lies, where the fleet is such that hills count."""

from collections.abc import Sequence
from math import inf, nan

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.stops.places.positions import Positions
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text import units
from hfcvrp.model import geometry
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats

LOWEST, HIGHEST = -450.0, 5900.0  # metres: the roads by the Dead Sea, and over the Umling La
_FEW_LIVE_ABOVE = 3000.0  # metres; in feet it is any upland town
_STEEPEST, _LEAST_RISE = 0.35, 100.0  # no street is steeper; a smaller rise may be a map's error
_IN_FEET = "If it is in feet, name that, as in 'elevation (ft)'"
_IMPERIAL = frozenset(["mi", "mile", "miles", "mph", "lb", "lbs", "ft"])


def why_hills_are_idle(
    vans: Sheet | None, fleet: Sequence[VehicleType], options: ReadOptions
) -> str:
    """Empty if heights would count."""
    if not any(kind.mass_kg for kind in fleet):
        taken = (h for h in vans.named if h.key == "mass_kg") if vans else ()
        loads = {h.position for h in vans.known.values() if h.column.is_load} if vans else ()
        if vans and (mass := next((h for h in taken if h.position in loads), None)):
            return (
                f"hills need the vehicle's own mass, and {quoted(mass.text)} is read as a "
                f"capacity. If it is none, give {vans.hint('mass_kg', mass.position)}"
            )
        return "hills count only for a fleet that has mass_kg"
    if not any(kind.mass_kg and kind.battery < inf for kind in fleet):
        return "hills count only for an EV that has both mass_kg and battery_kwh"
    return "--energy-matrix gives the use on each leg" if options.energy_matrix else ""


def read_heights(sheet: Sheet, idle: str) -> Floats:
    """Metres for each row, or nan. `idle` is why they would not count."""
    sheet.take_late(["elevation"], vague=not idle)
    if idle:
        sheet.give_up("elevation", idle)
    heights = sheet.amounts("elevation", signed=True)
    if "elevation" not in sheet:
        return heights
    heading = sheet.known["elevation"]
    if heading.vague:
        sheet.notice(f"the column {quoted(heading.text)} is read as the height above sea level")
    for index in np.flatnonzero((heights < LOWEST) | (heights > HIGHEST)).tolist():
        cause = f"is outside {LOWEST:g}..{HIGHEST:,g} m, where roads lie. {_IN_FEET}"
        sheet.fault(index, "elevation", cause, firm=False)
        heights[index] = nan
    return heights


def doubt_heights(
    sheet: Sheet, vans: Sheet | None, heights: Floats, ids: Sequence[str], positions: Positions
) -> None:
    """A notice if the table's own heights look like feet, or make slopes that no road has."""
    stated = np.flatnonzero(~np.isnan(heights))
    if not len(stated):
        return
    header, bare = quoted(sheet.known["elevation"].text), not sheet.unit("elevation")
    advice = f" {_IN_FEET}." * bare
    others = [*sheet.known.values(), *(vans.known.values() if vans else ())]
    if steep := _too_steep(heights, stated, ids, positions):
        sheet.notice(f"{header} makes slopes steeper than any road: {listed(steep)}.{advice}")
    elif bare and heights[stated].max() > _FEW_LIVE_ABOVE:
        sheet.notice(f"{header} is read in metres, and reaches {np.nanmax(heights):,.0f}.{advice}")
    elif bare and any(_IMPERIAL.intersection(units.words(h.text)) for h in others):
        sheet.notice(f"{header} names no unit, and is read in metres.{advice}")


def doubt_load(sheet: Sheet, load_kg: float) -> None:
    if not load_kg:
        sheet.notice(
            "the first measure of load is no weight, so hills count the empty vehicle alone. "
            "Give weights as the first demand and capacity, or add a usual load to mass_kg."
        )


def filled(
    sheet: Sheet, heights: Floats, ids: Sequence[str], depot: int, positions: Positions, quiet: bool
) -> Floats | None:
    """A node with no height takes the depot's. None if no node has one.

    It is `quiet` where `--elevation` will replace them.
    """
    if np.isnan(heights).all():
        return None
    heights = heights.copy()
    if np.isnan(heights[depot]):
        nearest = nearest_stated(heights, [depot], positions)[0]
        heights[depot] = heights[nearest]
        if not quiet:
            sheet.may_be_lost(
                f"the depot {ids[depot]} has no elevation, so it takes the {heights[depot]:,g} m "
                f"of {ids[nearest]}. Give it a row with its own."
            )
    empty = np.flatnonzero(np.isnan(heights))
    heights[empty] = heights[depot]
    if len(empty) and not quiet:
        names = listed(ids[node] for node in empty.tolist())
        sheet.notice(f"an empty elevation takes the depot's, {heights[depot]:,g} m: {names}")
    return heights


def nearest_stated(heights: Floats, nodes: Sequence[int], positions: Positions) -> list[int]:
    """For each of these nodes the nearest that has a height; with no positions, the first."""
    stated, points = np.flatnonzero(~np.isnan(heights)), _in_km(positions)
    if points is None:
        return [int(stated[0])] * len(nodes)
    return [int(stated[geometry.straight(points[stated], points[n]).argmin()]) for n in nodes]


def _too_steep(
    heights: Floats, stated: geometry.Nodes, ids: Sequence[str], positions: Positions
) -> list[str]:
    """Between each place and its nearest neighbour, the steepest first."""
    points, nodes = _in_km(positions), np.setdiff1d(stated, list(positions.not_found))
    if points is None or len(nodes) < 2:
        return []
    from scipy.spatial import KDTree

    km, found = KDTree(points[nodes]).query(points[nodes], k=2)
    others = nodes[np.where(found[:, 1] == np.arange(len(nodes)), found[:, 0], found[:, 1])]
    rise = np.abs(heights[nodes] - heights[others])
    excess = np.where(rise > _LEAST_RISE, rise - _STEEPEST * 1000 * km[:, 1], 0.0)
    return list(dict.fromkeys(
        f"{rise[at]:,.0f} m in {km[at, 1]:,.1f} km between "
        + " and ".join(ids[node] for node in sorted((nodes[at], others[at])))
        for at in np.argsort(-excess)[: (excess > 0).sum()]
    ))  # fmt: skip


def _in_km(positions: Positions) -> Floats | None:
    points = positions.coordinates
    if points is None or not positions.geographic:
        return points
    return geometry.on_unit_sphere(points) * geometry.EARTH_RADIUS_KM
