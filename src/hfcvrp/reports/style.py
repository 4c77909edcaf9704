"""The colours that every map and chart shares."""

from itertools import cycle

from hfcvrp.model.plan import Plan

# Cool for EVs and warm for the rest. Line and marker differ too, for those who see no colour.
ELECTRIC = ("#0a8f6a", "#1d6fd1", "#12a5b8", "#4c9f2f", "#27458f", "#0b6364", "#4a9be8")
COMBUSTION = ("#e0680f", "#c2362b", "#c99700", "#8a4b1f", "#ee7f62", "#93203f", "#9a7b1c")
SERIES = ("#0a8f6a", "#1d6fd1", "#e0680f", "#7a4fc4", "#c2362b", "#12a5b8", "#8a4b1f")
ZONE = "#7a4fc4"
UNDELIVERED = "#d4148c"
LATE = "#b3261e"
CHARGER = "#ffd21f"
PAST = "#a9b1bc"
INK = "#1b2430"
MUTED = "#5d6978"
GRID = "#e3e7ec"
GROUND = "#f7f8fa"


def route_colours(plan: Plan) -> list[str]:
    """One for each route. A fleet with no EV has no contrast to keep, and takes them all."""
    if not any(kind.electric for kind in plan.problem.fleet):
        every = cycle(colour for pair in zip(COMBUSTION, ELECTRIC, strict=True) for colour in pair)
        return [next(every) for _ in plan.routes]
    cool, warm = cycle(ELECTRIC), cycle(COMBUSTION)
    return [next(cool if route.electric else warm) for route in plan.routes]


def dot_size(stops: int) -> float:
    """A stop's width in pixels: smaller as the map fills."""
    return float(min(9.0, max(1.5, 36 / max(stops, 1) ** 0.29)))
