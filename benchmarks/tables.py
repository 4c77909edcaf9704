"""Outcomes as Markdown."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from statistics import mean, median, variance

from harness import Outcome

NAMES = {
    "hfcvrp": "hfcvrp",
    "pyvrp": "PyVRP",
    "hgs": "HGS",
    "vroom": "VROOM",
    "routingblocks": "routingblocks",
    "ortools": "OR-Tools",
}


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def by_name(outcomes: Iterable[Outcome]) -> dict[str, list[Outcome]]:
    return {name: list(seeds) for name, seeds in groupby(outcomes, _name)}


def seeds_gaps(outcomes: Iterable[Outcome]) -> list[list[float]]:
    """For each instance, those of its valid plans that deliver everything."""
    complete = (each for each in outcomes if each.complete and each.gap is not None)
    found = [[each.gap for each in seeds] for seeds in by_name(complete).values()]
    return found or [[float("nan")]]


def gaps(outcomes: Iterable[Outcome]) -> list[float]:
    return list(map(mean, seeds_gaps(outcomes)))


def mean_gap(outcomes: Iterable[Outcome]) -> float:
    return mean(gaps(outcomes))


def margin(groups: Iterable[Sequence[float]]) -> float:
    """Half the 95% interval of the mean of these groups' means, from the spread within each.

    It says how far other seeds would move the figure, not other instances. The degrees of freedom
    are Welch and Satterthwaite's.
    """
    from scipy.stats import t

    groups = list(groups)
    parts = [variance(group) / len(group) for group in groups]
    if not any(parts):
        return 0.0
    pairs = zip(parts, groups, strict=True)
    freedom = sum(parts) ** 2 / sum(part**2 / (len(group) - 1) for part, group in pairs)
    return float(t.ppf(0.975, freedom) * sum(parts) ** 0.5 / len(groups))


def with_margin(groups: Sequence[Sequence[float]], sign: str = "") -> str:
    """A mean percentage, and its interval if every group has several seeds."""
    shown = f"{mean(map(mean, groups)):{sign}.2f}%"
    return shown + f" ±{margin(groups):.2f}" if min(map(len, groups)) > 1 else shown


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
    columns = list(map(by_name, series))
    rows = [[name, *(cell(column[name]) for column in columns)] for name in columns[0]]
    if all(outcome.gap is not None for outcome in series[0]):
        rows.append(["**Mean**", *(f"**{with_margin(seeds_gaps(each))}**" for each in series)])
        rows.append(["**Median**", *(f"**{median(gaps(each)):.2f}%**" for each in series)])
    return table(["Instance", *header], rows)


def _name(outcome: Outcome) -> str:
    return outcome.run.instance.stem
