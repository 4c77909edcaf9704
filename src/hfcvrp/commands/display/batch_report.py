"""The paper's tables: a row for each instance, with mean and standard deviation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import isfinite
from statistics import fmean, stdev
from typing import Any, NamedTuple

from rich.console import RenderableType
from rich.table import Table

from hfcvrp.commands.display.layout import above_full_usage, counted, figure, ratio, table, text

Row = Mapping[str, Any]


class _Column(NamedTuple):
    header: str
    key: str
    form: Callable[[float | None], str] = figure
    averaged: bool = False


_ROUTING = (
    _Column("Stops", "stops"),
    _Column("Routes", "vehicles_used"),
    _Column("Cost", "cost"),
    _Column("RoutedRatio", "routed_ratio", ratio, averaged=True),
    _Column("DistanceRatio", "distance_ratio", ratio, averaged=True),
)
_RUNS = (_Column("Runs", "runs"), _Column("Best cost", "cost"), _Column("Mean cost", "mean_cost"))
_FLEET = (
    _Column("R", "range"),
    _Column("EVs", "evs"),
    _Column("ICEs", "ices"),
    _Column("NotUsedCars", "not_used_cars", averaged=True),
    _Column("EV Usage", "ev_usage", ratio, averaged=True),
)


def parts(rows: Sequence[Row]) -> Iterator[RenderableType]:
    yield from paper_tables(rows)
    whole = [row for row in rows if row["undelivered"] == row.get("outsourced", 0)]
    line = f"Fully routed: {len(whole):,} of {counted(len(rows), 'instance')}."
    ratios = _values(whole, "distance_ratio")
    if ratios and len(whole) < len(rows):
        line += f" Mean DistanceRatio of those: {ratio(fmean(ratios))}."
    yield line
    yield from above_full_usage(rows)


def paper_tables(rows: Sequence[Row]) -> Iterator[Table]:
    yield _table(_ROUTING, rows)
    if mixed := [row for row in rows if "evs" in row or row["ev_usage"] is not None]:
        yield _table(_FLEET, mixed)
    if "runs" in rows[0]:
        yield _table(_RUNS, rows)


def _table(columns: Sequence[_Column], rows: Sequence[Row]) -> Table:
    made = table(["Instance", *(column.header for column in columns)], words=["Instance"])
    for row in rows:
        made.add_row(text(row["name"]), *(column.form(row.get(column.key)) for column in columns))
    if len(rows) > 1 and any(column.averaged for column in columns):
        for name, statistic, least in (("Mean", fmean, 1), ("Std. dev.", stdev, 2)):
            cells = []
            for column in columns:
                values = _values(rows, column.key) if column.averaged else []
                cells.append(column.form(statistic(values)) if len(values) >= least else "")
            made.add_row(name, *cells, style="bold")
    return made


def _values(rows: Sequence[Row], key: str) -> list[float]:
    return [row[key] for row in rows if row.get(key) is not None and isfinite(row[key])]
