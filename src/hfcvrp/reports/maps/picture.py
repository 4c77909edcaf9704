"""The plan's map as a PNG or SVG picture."""

from collections import defaultdict
from functools import partial
from math import cos, floor, log10, radians
from textwrap import fill, wrap
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from hfcvrp.formats.plans.charging import used_chargers
from hfcvrp.formats.plans.positions import is_anywhere, unplaced
from hfcvrp.formats.text.words import amount, moment, shortened
from hfcvrp.model.geometry import Floats
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.steps import Step
from hfcvrp.reports import style
from hfcvrp.reports.canvas import painted
from hfcvrp.reports.maps.landmarks import parking_places, stranded
from hfcvrp.reports.maps.lines import legs_done, strokes
from hfcvrp.reports.maps.shapes import least_span, polygons, projected
from hfcvrp.reports.maps.tiles import CREDIT, CREDIT_LINK, from_openstreetmap
from hfcvrp.reports.totals import title, totals, zone_rule

INCHES = (11.0, 8.0)
_MAP = (0.02, 0.027, 0.755, 0.886)  # left, bottom, width, height, as shares of the figure
_SIDE = 0.795  # where the totals and the legend begin
_MOST_DOTS = 30_000  # beyond this many, dots only hide the routes and slow the drawing
_MOST_DASHED = 3_000  # stops; beyond this, a leg is shorter than a dash
_MOST_TOTALS = 6  # the legend needs the room below them
_MOST_NAMED = 12  # zones or depots; more names would cover the map

_DASHES = (0, (3.5, 1.6))
_DEPOT: dict[str, Any] = {"marker": "D", "color": style.INK, "mec": "white", "ms": 9, "ls": ""}
_LEFT: dict[str, Any] = {"marker": "X", "color": style.UNDELIVERED, "mec": "white", "ls": ""}
_PARKING: dict[str, Any] = _DEPOT | {"marker": "s", "ms": 8}
_CHARGER: dict[str, Any] = _DEPOT | {"marker": "P", "color": style.CHARGER, "mec": style.INK}
_COURIER: dict[str, Any] = {"marker": "^", "color": "white", "mec": style.MUTED, "ls": ""}
_STRANDED: dict[str, Any] = _DEPOT | {"marker": "o", "color": "none", "mec": style.LATE, "mew": 2}
_ZONE: dict[str, Any] = {"facecolor": style.ZONE + "1c", "edgecolor": style.ZONE, "lw": 1}


def render_png(plan: Plan, reference: Plan | None = None) -> bytes:
    return painted("png", INCHES, partial(draw, plan, reference))


def render_svg(plan: Plan, reference: Plan | None = None) -> bytes:
    return painted("svg", INCHES, partial(draw, plan, reference))


def draw(plan: Plan, reference: Plan | None, figure: Figure) -> None:
    problem, points = plan.problem, projected(plan.problem)
    axes = figure.add_axes(_MAP, facecolor=style.GROUND, xticks=[], yticks=[])
    axes.spines[:].set_color(style.GRID)
    _zones(axes, problem)
    _routes(axes, plan, points)
    driven = axes.dataLim.get_points() if problem.streets and plan.routes else points[:0]
    unused = sorted(set(problem.chargers).difference(used_chargers(plan)))
    shown = np.concatenate([np.delete(points, unused, axis=0), driven])
    shown = shown[np.isfinite(shown).all(axis=1)]
    _frame(axes, shown, least_span(problem, shown))
    _landmarks(axes, plan, points)
    _scale(axes, problem)
    figure.text(_MAP[0], 0.942, shortened(title(problem), 64), size=17, weight="bold")
    _totals(figure, plan, reference)
    _legend(figure, plan)


def _frame(axes: Axes, points: Floats, least: float) -> None:
    """Show every point, at one scale in both directions."""
    inches = np.multiply(INCHES, _MAP[2:])
    low, high = points.min(axis=0), points.max(axis=0)
    half = inches * (np.maximum(high - low, least) / inches).max() * 0.55
    middle = (low + high) / 2
    axes.set_xlim(middle[0] - half[0], middle[0] + half[0])
    axes.set_ylim(middle[1] - half[1], middle[1] + half[1])


def _zones(axes: Axes, problem: Problem) -> None:
    for zone in problem.zones:
        rings = [projected(problem, ring) for polygon in polygons(zone) for ring in polygon]
        if not rings:
            continue
        outline = Path.make_compound_path(*(Path(ring, closed=True) for ring in rings))
        axes.add_artist(PathPatch(outline, **_ZONE))
        if 1 < len(problem.zones) <= _MOST_NAMED:  # a lone zone is named in the legend
            corners = np.concatenate(rings)
            top = np.array([corners[:, 0].mean(), corners[:, 1].max()])
            _name(axes, f"{shortened(zone.name, 30)} ({zone_rule(zone)})", top, style.ZONE)


def _routes(axes: Axes, plan: Plan, points: Floats) -> None:
    problem, stops = plan.problem, len(plan.problem.stops)
    dot = style.dot_size(stops) * 0.68  # in points
    # Straight legs from and to a depot are faint: they all meet, and would hide the rest.
    fade = 0.7 if problem.streets else min(0.5, max(0.06, 12 / max(len(plan.routes), 1)))
    groups = defaultdict(list)  # one artist for each look, not each route, keeps it quick
    for route, colour in zip(plan.routes, style.route_colours(plan), strict=True):
        groups[colour, problem.mixed and not route.electric].append(route)
    steps = {route.number: route.steps if plan.under_way else () for route in plan.routes}
    done = {step.node for day in steps.values() for step in day if _is_served(step)}
    for (colour, burns), routes in groups.items():
        dashes = _DASHES if burns and stops <= _MOST_DASHED else "-"
        pieces = [p for r in routes for p in strokes(problem, r, legs_done(steps[r.number]))]
        for past in (True, False) if plan.under_way else (False,):
            shade, layer = (style.PAST, 1.5) if past else (colour, 2 + burns / 2)
            for inner, width, alpha in ((False, dot / 4.5, fade), (True, dot / 3.2, 1)):
                alike = (p.points for p in pieces if (p.between, p.past) == (inner, past))
                lines = [projected(problem, line) for line in alike]
                look: dict[str, Any] = {"lw": width, "alpha": alpha, "zorder": layer}
                axes.add_collection(
                    LineCollection(lines, colors=shade, linestyles=[dashes], **look)
                )
            if stops <= _MOST_DOTS:
                x, y = points[[n for route in routes for n in route.nodes if (n in done) == past]].T
                look = {"ms": dot, "mec": "white", "mew": dot / 10, "zorder": 3 - past / 5}
                axes.plot(x, y, "s" if burns else "o", color=shade, **look)


def _is_served(step: Step) -> bool:
    return step.type == "stop" and step.state == "done"


def _landmarks(axes: Axes, plan: Plan, points: Floats) -> None:
    problem = plan.problem
    size = style.dot_size(len(plan.undelivered)) * 1.1
    for look, nodes in zip((_LEFT, _COURIER), _unserved(plan), strict=True):
        axes.plot(*points[nodes].T, ms=size, mew=size / 12, zorder=4, **look)
    if chargers := used_chargers(plan):
        axes.plot(*points[chargers].T, zorder=5, **_CHARGER)
    for charger in chargers if len(chargers) <= _MOST_NAMED else ():
        _name(axes, shortened(problem.ids[charger], 30), points[charger], style.INK)
    depots = [node for node in problem.depots if not is_anywhere(problem, node)]
    parking = parking_places(plan)
    places = [*depots, *parking]
    layer = 5 if len(places) <= _MOST_NAMED else 2.9  # many would hide the stops, so lie below them
    axes.plot(*points[parking].T, zorder=layer, **_PARKING)
    axes.plot(*points[depots].T, zorder=layer, **_DEPOT)
    if 1 < len(places) <= _MOST_NAMED:
        for place in places:
            _name(axes, shortened(problem.ids[place], 30), points[place], style.INK)
    for vehicle, node in stranded(plan).items():
        ring: dict[str, Any] = _STRANDED | {"ms": 13}  # round a stop's dot
        axes.plot(*points[node], zorder=5, **ring)
        _name(axes, shortened(vehicle, 30), points[node], style.LATE)
    if from_openstreetmap(problem):
        box = {"facecolor": "#ffffffd8", "edgecolor": "none", "pad": 2}
        corner: dict[str, Any] = {"ha": "right", "transform": axes.transAxes, "zorder": 6}
        credit = f"{CREDIT} · {CREDIT_LINK.removeprefix('https://www.')}"
        axes.text(0.992, 0.012, credit, size=9, bbox=box, **corner)


def _unserved(plan: Plan) -> tuple[list[int], list[int]]:
    """The nodes that are missed, and those that go to a courier, where they have a position."""
    left = [stop for stop in plan.undelivered if stop.node not in plan.problem.not_found]
    missed = [stop.node for stop in left if stop.reason != "outsourced"]
    return missed, [stop.node for stop in left if stop.reason == "outsourced"]


def _name(axes: Axes, text: str, point: Floats, colour: str) -> None:
    box = {"boxstyle": "round,pad=0.25", "facecolor": "#ffffffd8", "edgecolor": "none"}
    look: dict[str, Any] = {"color": colour, "size": 9, "ha": "center", "bbox": box, "zorder": 6}
    axes.annotate(text, tuple(point), (0, 9), textcoords="offset points", **look)


def _scale(axes: Axes, problem: Problem) -> None:
    """A bar of a round length. Beside a matrix, bare coordinates say nothing of distance."""
    left, right = axes.get_xlim()
    width = right - left
    if problem.geographic:
        assert problem.coordinates is not None
        latitude = np.delete(problem.coordinates[:, 1], unplaced(problem)).mean()
        width *= cos(radians(min(abs(latitude), 85))) / 1000
    elif problem.distances is not None:
        return
    power = 10.0 ** floor(log10(width / 6))
    bar = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= width / 6)
    label = amount(bar, 6) + (" km" if problem.real_units or problem.geographic else "")
    on_map: dict[str, Any] = {"transform": axes.transAxes, "color": style.MUTED, "zorder": 6}
    axes.plot([0.02, 0.02 + bar / width], [0.02, 0.02], lw=2, solid_capstyle="butt", **on_map)
    axes.text(0.02, 0.029, label, size=9, **on_map)


def _totals(figure: Figure, plan: Plan, reference: Plan | None) -> None:
    top = _MAP[1] + _MAP[3] - 0.014
    for total in totals(plan, reference)[:_MOST_TOTALS]:
        colour = style.UNDELIVERED if total.alarming else style.INK
        figure.text(_SIDE, top, total.label, size=9.5, color=style.MUTED)
        size = min(16, 240 / len(total.value))
        figure.text(_SIDE, top - 0.036, total.value, size=size, weight="bold", color=colour)
        note = wrap(total.note, 32)
        figure.text(_SIDE, top - 0.048, "\n".join(note), size=8.5, color=style.MUTED, va="top")
        top -= 0.086 + 0.02 * len(note)


def _legend(figure: Figure, plan: Plan) -> None:
    problem = plan.problem
    keys: list[Artist] = []
    if problem.mixed:
        line = partial(Line2D, [], [], ms=5)
        keys.append(line(color=style.ELECTRIC[0], marker="o", label="Electric"))
        keys.append(line(color=style.COMBUSTION[0], marker="s", ls=_DASHES, label="Combustion"))
    if plan.under_way:
        label = f"Done by {moment(plan.under_way.now, problem.real_units)}"
        keys.append(Line2D([], [], color=style.PAST, marker="o", ms=5, label=label))
    if stranded(plan):
        keys.append(Line2D([], [], label="Out of service", **_STRANDED))
    keys.append(Line2D([], [], label="Depot", **_DEPOT))
    if parking_places(plan):
        keys.append(Line2D([], [], label="Parking", **_PARKING))
    if used_chargers(plan):
        keys.append(Line2D([], [], label="Charger", **_CHARGER))
    missed, outsourced = _unserved(plan)
    if missed:
        keys.append(Line2D([], [], label="Undelivered", ms=10, **_LEFT))
    if outsourced:
        keys.append(Line2D([], [], label="By courier", ms=8, **_COURIER))
    if any(zone.outline for zone in problem.zones):
        first, *others = problem.zones
        label = "Zone" if others else f"{fill(shortened(first.name, 32), 18)}\n({zone_rule(first)})"
        keys.append(Patch(label=label, **_ZONE))
    corner = (_SIDE, _MAP[1])
    look: dict[str, Any] = {"frameon": False, "borderpad": 0, "borderaxespad": 0, "handlelength": 3}
    look["labelspacing"] = 0.5 if len(keys) < 6 else 0.15
    figure.legend(handles=keys, loc="lower left", bbox_to_anchor=corner, fontsize=9.5, **look)
