"""The purchase case as a PNG or SVG picture."""

from collections.abc import Callable
from functools import partial
from textwrap import wrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, PercentFormatter

from hfcvrp.formats.text.words import amount, shortened
from hfcvrp.reports import style
from hfcvrp.reports.canvas import painted
from hfcvrp.reports.transition import purchase_answer as answer
from hfcvrp.reports.transition import purchase_words as words

_WIDTH, _MARGIN, _ROW = 11.0, 0.35, 0.28  # inches
_MOST_NAMED = 12  # EVs; more have a bar each, but no name
_MOST_SHORTFALLS = 4

Line = tuple[str, float, str]  # text, size in points, and colour


def render(kind: str, case: words.Case) -> bytes:
    head = _lines(answer.headline(case), 16, style.INK)
    head += _lines(words.terms(case), 9.5, style.MUTED)
    head += [line for remark in answer.remarks(case) for line in _lines(remark, 10, style.INK)]
    notes = [words.payback_meaning(case), *_shortfalls(case)]
    foot = [line for text in notes for line in _lines(text, 9, style.MUTED)]
    heights = [
        _height(head) + _MARGIN,
        _ROW * len(words.charted(case)) + 1.25,
        _height(foot) + 0.1,
        2.3 if case["hardest_day"] else 0.1,
    ]
    return painted(kind, (_WIDTH, sum(heights)), partial(_draw, case, head, foot, heights))


def _lines(text: str, size: float, colour: str) -> list[Line]:
    letters = int((_WIDTH - 2 * _MARGIN) * 72 / size / (0.64 if size > 12 else 0.55))
    return [(line, size, colour) for line in wrap(shortened(text, 5 * letters), letters)]


def _height(lines: list[Line]) -> float:
    return sum(size * 1.55 / 72 for _, size, _ in lines)


def _shortfalls(case: words.Case) -> list[str]:
    """Of the short mixes that leave least."""
    rows = sorted(words.charted(case), key=lambda row: row["undelivered"])
    return [
        f"{row['fleet']} falls short{' in winter' * short['winter']} on "
        f"{words.days_named(short['days'])}. {' '.join(words.why(short, detail=False))}"
        for row in rows
        for short in row["shortfalls"]
    ][:_MOST_SHORTFALLS]


def _draw(
    case: words.Case, head: list[Line], foot: list[Line], heights: list[float], figure: Figure
) -> None:
    total = sum(heights)
    tops = total - np.cumsum([0, *heights])

    def axes(left: float, width: float, top: float, bottom: float) -> Axes:
        made = figure.add_axes((left, bottom / total, width, (top - bottom) / total))
        made.tick_params(length=0, pad=4, labelsize=9, colors=style.MUTED)
        made.spines[:].set_visible(False)
        made.set_axisbelow(True)
        return made

    for lines, top in ((head, total - _MARGIN), (foot, tops[2])):
        for at, (text, size, colour) in enumerate(lines):
            place = _MARGIN / _WIDTH, (top - _height(lines[:at])) / total
            weight = "bold" if size > 12 else "normal"
            figure.text(*place, text, size=size, color=colour, weight=weight, va="top")
    _costs(axes(0.27, 0.22, tops[1] - 0.45, tops[2] + 0.8), case)
    keys = [Patch(color=words.COSTS[k][1], label=words.COSTS[k][0]) for k in words.cost_kinds(case)]
    if keys:
        corner = 0.5, (tops[2] + 0.12) / total
        look = {"ncols": len(keys), "frameon": False, "fontsize": 9}
        figure.legend(handles=keys, loc="lower center", bbox_to_anchor=corner, **look)
    if case["hardest_day"]:
        _ranges(axes(0.075, 0.89, tops[3] - 0.6, 0.45), case)


def _costs(axes: Axes, case: words.Case) -> None:
    rows = words.charted(case)
    columns: dict[str, tuple[float, Callable[[words.Row], str]]] = {  # by their right edges
        "Total cost": (1.38, lambda row: words.whole(row["total_cost"])),
        "Saving\non today": (1.76, words.saving),
        "Payback,\nno resale": (2.18, lambda row: words.payback(case, row)),
        "CO₂, t": (2.5, lambda row: amount(row["co2_tonnes"], 1)),
        "Days short": (3.15, _days_short),
    }
    write = partial(
        axes.text, transform=axes.get_yaxis_transform(), size=9, ha="right", va="center"
    )
    for heading, (right, _) in columns.items():
        write(right, -0.8, heading, color=style.MUTED, va="bottom")
    kinds = [kind for kind in words.COSTS if kind in rows[0]["costs"]]
    for at, row in enumerate(rows):
        parts = [max(row["costs"][kind], 0) for kind in kinds]
        colours = [words.COSTS[kind][1] for kind in kinds]
        lefts, alpha = np.cumsum([0, *parts[:-1]]), 0.35 if words.is_short(row) else 1
        axes.barh(at, parts, 0.65, lefts, color=colours, alpha=alpha)
        weight = "bold" if row["recommended"] else "normal"
        name = shortened(row["fleet"], 34) + " (today)" * row["today"]
        write(-0.03, at, name, weight=weight)
        for right, cell in columns.values():
            write(right, at, cell(row), weight=weight)
    axes.text(0, -1.1, "Total cost by mix", size=11, weight="bold", va="center")
    axes.set(ylim=(len(rows) - 0.5, -0.5), yticks=[])
    axes.set_xlim(left=0)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.xaxis.set_major_formatter(lambda value, _: amount(value))
    axes.grid(axis="x", color=style.GRID)


def _days_short(row: words.Row) -> str:
    mild, cold = row["days_short"], row["days_short_from_winter"]
    return " + ".join([f"{mild:,}"] * bool(mild) + [f"{cold} in winter"] * bool(cold)) or "0"


def _ranges(axes: Axes, case: words.Case) -> None:
    hardest = case["hardest_day"]
    vans = hardest["vehicles"]
    axes.bar(range(len(vans)), [v["range_needed"] or 0 for v in vans], 0.6, color=style.ELECTRIC[0])
    names = [shortened(van["vehicle"], 12) for van in vans] if len(vans) <= _MOST_NAMED else []
    axes.set_xticks(range(len(names)), names)
    axes.set(xlim=(-0.5, max(len(vans), 6) - 0.5), ylim=(0, 1.02), yticks=[0, 0.5, 1])
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="y", color=style.GRID)
    title = f"Share of its range that each EV needs on the hardest day, {hardest['day']}"
    note = f"In the fleet of {shortened(hardest['fleet'], 80)}."
    if any(van.get("top_ups") for van in vans):
        note += " For an EV that tops up, it is the most that its battery lacks at any point."
    if case["winter"]:
        axes.axhline(1 - case["winter"] / 100, color=style.INK, ls="--", lw=1)
        note += " The dashed line is the winter's range."
    axes.set_title(shortened(title, 115), loc="left", size=11, weight="bold", pad=22)
    axes.text(0, 1.05, note, transform=axes.transAxes, size=9, color=style.MUTED)
