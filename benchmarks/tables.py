"""Outcomes as Markdown."""

from collections.abc import Iterable, Sequence
from statistics import mean

from harness import Outcome

NAMES = {
    "hfcvrp": "hfcvrp",
    "pyvrp": "PyVRP",
    "hgs": "HGS",
    "vroom": "VROOM",
    "ortools": "OR-Tools",
}


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def mean_gap(outcomes: Iterable[Outcome]) -> float:
    """Over the valid plans that deliver everything."""
    gaps = [each.gap for each in outcomes if each.complete and each.gap is not None]
    return mean(gaps) if gaps else float("nan")


def cell(outcome: Outcome) -> str:
    """The gap, or the cost where no best plan is known, or what is wrong with the plan."""
    if outcome.verdict["faults"]:
        return "invalid"
    if outcome.verdict["undelivered"]:
        return f"{outcome.verdict['undelivered']} left" if outcome.verdict["routes"] else "no plan"
    return f"{outcome.cost:,.0f}" if outcome.gap is None else f"{outcome.gap:.2f}%"


def by_instance(series: Sequence[Sequence[Outcome]], header: Sequence[str] = ()) -> str:
    """A row for each instance and a column for each series, then the mean gaps."""
    header = header or [NAMES[outcomes[0].run.solver] for outcomes in series]
    rows = [[row[0].run.instance.stem, *map(cell, row)] for row in zip(*series, strict=True)]
    if all(outcome.gap is not None for outcome in series[0]):
        rows.append(["**Mean**", *(f"**{mean_gap(outcomes):.2f}%**" for outcomes in series)])
    return table(["Instance", *header], rows)
