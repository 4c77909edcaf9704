"""Outcomes as Markdown."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from statistics import mean, median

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


def gaps(outcomes: Iterable[Outcome]) -> list[float]:
    """For each instance, the mean over its valid plans that deliver everything."""
    complete = (each for each in outcomes if each.complete and each.gap is not None)
    found = [mean(each.gap for each in seeds) for _, seeds in groupby(complete, _name)]
    return found or [float("nan")]


def mean_gap(outcomes: Iterable[Outcome]) -> float:
    return mean(gaps(outcomes))


def mean_and_median(values: Iterable[float], shown: Callable[[float], str]) -> str:
    """One instance can drive a mean."""
    values = list(values)
    return f"{shown(mean(values))} (median {shown(median(values))})"


def gap_cell(outcomes: Iterable[Outcome]) -> str:
    return mean_and_median(gaps(outcomes), "{:.2f}%".format)


def cell(seeds: Sequence[Outcome]) -> str:
    """The mean gap, or the cost where no best plan is known, or what is wrong with a plan."""
    for outcome in seeds:
        if outcome.verdict["faults"]:
            return "invalid"
        if left := outcome.verdict["undelivered"]:
            return f"{left} left" if outcome.verdict.get("routes", True) else "no plan"
    if seeds[0].gap is None:
        return f"{mean(outcome.cost for outcome in seeds):,.0f}"
    return f"{mean_gap(seeds):.2f}%"


def by_instance(series: Sequence[Sequence[Outcome]], header: Sequence[str] = ()) -> str:
    """A row for each instance and a column for each series, then the mean and median gaps."""
    header = header or [NAMES[outcomes[0].run.solver] for outcomes in series]
    columns = [
        {name: cell(list(seeds)) for name, seeds in groupby(outcomes, _name)} for outcomes in series
    ]
    rows = [[name, *(column[name] for column in columns)] for name in columns[0]]
    if all(outcome.gap is not None for outcome in series[0]):
        for name, figure in (("Mean", mean), ("Median", median)):
            rows.append([f"**{name}**", *(f"**{figure(gaps(each)):.2f}%**" for each in series)])
    return table(["Instance", *header], rows)


def _name(outcome: Outcome) -> str:
    return outcome.run.instance.stem
