"""The transition chart as a PNG or SVG picture."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from hfcvrp.formats.text.words import amount
from hfcvrp.reports import style
from hfcvrp.reports.canvas import painted
from hfcvrp.reports.transition import series as content
from hfcvrp.reports.transition.series import Measure, Row

_RING: dict[str, Any] = {"ls": "", "mfc": "none", "mec": style.INK, "mew": 1.3, "clip_on": False}
_PICKS: dict[str, dict[str, Any]] = {
    "cheapest": _RING | {"marker": "o", "ms": 13},
    "most_electric": _RING | {"marker": "s", "ms": 15},
}


def render(kind: str, rows: Sequence[Row], temperature: float | None) -> bytes:
    return painted(kind, (11.0, 7.6), partial(_draw, content.title(temperature), rows))


def _draw(title: str, rows: Sequence[Row], figure: Figure) -> None:
    figure.text(0.03, 0.945, title, size=17, weight="bold")
    for left, (key, pick) in zip((0.065, 0.53), content.picks(rows).items(), strict=True):
        figure.add_artist(Line2D([left - 0.022], [0.868], **_PICKS[key]))
        figure.text(left, 0.892, pick.label, size=9.5, color=style.MUTED)
        figure.text(left, 0.86, pick.value, size=13, weight="bold")
        figure.text(left, 0.834, pick.note, size=9.5, color=style.MUTED)

    measures = content.measures(rows)
    columns = 3 if len(measures) > 4 else 2
    grid = figure.add_gridspec(
        2, columns, left=0.075, right=0.975, top=0.755, bottom=0.135, hspace=0.45, wspace=0.27
    )
    for index, measure in enumerate(measures):
        _panel(figure.add_subplot(grid[index]), measure, rows)

    lines = content.series(rows)
    dot = partial(Line2D, [], [], marker="o", ms=5)
    keys = [dot(color=line.colour, label=line.label) for line in lines] if len(lines) > 1 else []
    if any(row["undelivered"] for row in rows):
        keys.append(dot(color=style.MUTED, mfc="white", ls="", label=content.SHORT))
    if keys:
        figure.legend(handles=keys, loc="lower center", ncols=5, frameon=False, fontsize=9)


def _panel(axes: Axes, measure: Measure, rows: Sequence[Row]) -> None:
    def plot(some: Sequence[Row], **look: Any) -> None:
        values = np.array([measure.of(row) for row in some], dtype=float)  # None leaves a gap
        axes.plot([row["evs"] for row in some], values, zorder=3, **look)

    for line in content.series(rows):
        plot(line.rows, color=line.colour, marker="o", ms=5)
        short = [row for row in line.rows if row["undelivered"]]
        plot(short, color=line.colour, marker="o", ms=5, mfc="white", ls="")
    for key, look in _PICKS.items():
        plot([row for row in rows if row[key]], **look)

    counts = [row["evs"] for row in rows]
    axes.set_xlim(min(counts) - 0.5, max(counts) + 0.5)
    axes.set_ylim(*content.limits(measure, rows))
    axes.set_title(measure.label, loc="left", size=11, weight="bold")
    axes.set_xlabel(content.X_LABEL, size=9, color=style.MUTED)
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, min_n_ticks=1))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(lambda value, _: amount(value))
    axes.tick_params(length=0, pad=4, labelsize=9, colors=style.MUTED)
    axes.grid(axis="y", color=style.GRID)
    axes.spines[:].set_visible(False)
