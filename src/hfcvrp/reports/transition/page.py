"""The transition chart as one HTML file, with its table."""

from collections.abc import Sequence
from math import nan
from typing import Any

from bokeh.layouts import grid
from bokeh.models import BasicTicker, ColumnDataSource, HoverTool, NumeralTickFormatter, Range1d
from bokeh.plotting import figure

from hfcvrp.formats.text.words import amount, counted
from hfcvrp.reports import style
from hfcvrp.reports.pages import page
from hfcvrp.reports.transition import series as content
from hfcvrp.reports.transition.series import Measure, Row

_PICKS = {"cheapest": ("circle", 18), "most_electric": ("square", 22)}
_KEY = f"◯ cheapest · ▢ most electric that delivers everything · a hollow dot {content.SHORT}"


def render(rows: Sequence[Row], temperature: float | None) -> bytes:
    measures = content.measures(rows)
    fleet = [Measure("evs", "EVs"), Measure("ices", "Combustion"), Measure("range", "EV range")]
    columns = [c for c in fleet if any(c.of(row) is not None for row in rows)] + measures
    columns += [column for column in content.TOP_UPS if column.key in rows[0]]
    panels: list[Any] = [
        _panel(measure, rows, legend=measure is measures[0]) for measure in measures
    ]
    return page(
        "transition.html",
        grid(panels, ncols=3 if len(panels) > 4 else 2, sizing_mode="stretch_width"),
        title=content.title(temperature),
        subtitle=f"{counted(len(rows), 'fleet')} compared",
        totals=content.picks(rows).values(),
        key=_KEY,
        headers=[column.label for column in columns],
        mixes=[
            (
                [amount(column.of(row), 1) for column in columns],
                [label for key, label in content.PICKS.items() if row[key]],
            )
            for row in rows
        ],
    )


def _panel(measure: Measure, rows: Sequence[Row], legend: bool) -> figure:
    def points(some: Sequence[Row], colour: str) -> ColumnDataSource:
        values = [measure.of(row) for row in some]
        return ColumnDataSource(
            {
                "x": [row["evs"] for row in some],
                "y": [nan if value is None else value for value in values],
                "ices": [row["ices"] for row in some],
                "text": [amount(value) for value in values],
                "fill": ["white" if row["undelivered"] else colour for row in some],
            }
        )

    counts = [row["evs"] for row in rows]
    bottom, top = content.limits(measure, rows)
    plot = figure(
        title=measure.label,
        height=260,
        sizing_mode="stretch_width",
        x_range=Range1d(start=min(counts) - 0.5, end=max(counts) + 0.5),
        y_range=Range1d(start=bottom, end=top),
        x_axis_label=content.X_LABEL,
        tools="",
        toolbar_location=None,
        outline_line_color=None,
        min_border_right=24,
        margin=(0, 0, 12, 0),
    )
    lines = content.series(rows)
    for line in lines:
        source = points(line.rows, line.colour)
        label: dict[str, Any] = {"legend_label": line.label} if legend and len(lines) > 1 else {}
        plot.line(source=source, color=line.colour, line_width=2, **label)
        dots = plot.scatter(source=source, size=8, line_color=line.colour, fill_color="fill")
        facts = [("Fleet", "@x electric, @ices combustion"), (measure.label, "@text")]
        plot.add_tools(HoverTool(renderers=[dots], tooltips=facts))
    for key, (marker, size) in _PICKS.items():
        picked = points([row for row in rows if row[key]], style.INK)
        plot.scatter(source=picked, marker=marker, size=size, color=style.INK, fill_color=None)
    _tidy(plot)
    return plot


def _tidy(plot: figure) -> None:
    plot.xgrid.visible = False
    plot.ygrid.grid_line_color = style.GRID
    plot.xaxis.ticker = BasicTicker(min_interval=1)
    plot.yaxis.ticker = BasicTicker(min_interval=1, desired_num_ticks=5)
    plot.yaxis.formatter = NumeralTickFormatter(format="0,0")
    for axis in plot.axis:
        axis.update(axis_line_color=None, major_tick_line_color=None, minor_tick_line_color=None)
        axis.update(axis_label_text_font_style="normal", axis_label_text_color=style.MUTED)
    for legend in plot.legend:
        legend.update(location="bottom_left", label_text_font_size="11px", padding=4, spacing=0)
