"""Trials as Markdown."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import expm1, inf
from statistics import fmean, geometric_mean

from tables import table

from evidence.sequential import Interval, interval, log_percent
from evidence.trials import Comparison, Trial
from evidence.workers import Record, Side

Rows = list[tuple[Trial, Comparison]]


def comparisons(trials: Sequence[Trial]) -> Iterator[str]:
    """A table for each changed side, without the columns that have nothing to say."""
    for side, rows in _by_side(trials).items():
        lines = [cells(trial, comparison) for trial, comparison in rows]
        header = [name for name in lines[0] if any(line[name] for line in lines)]
        yield f"### {side.name}, against {rows[0][0].baseline.name}"
        yield table(header, ([line[name] for name in header] for line in lines))


def cells(trial: Trial, comparison: Comparison) -> dict[str, str]:
    finding, pairs = comparison.finding, comparison.judged()
    cost = left = priority = ""
    if finding:
        cost = _percent(finding.cost)
        if finding.cost.pairs < finding.pairs:
            cost += f", on {finding.cost.pairs} of the pairs"
        left, priority = _amount(finding.left), _amount(finding.priority)
    mean_left = [fmean(record["left"] for record in side) for side in zip(*pairs, strict=True)]
    return {
        "Days": trial.name,
        "Pairs": str(len(pairs)),
        "Cost": cost,
        "Parcels left": " → ".join(f"{mean:.2f}" for mean in mean_left) * any(mean_left),
        "Change in parcels": left,
        "Change in priority": priority,
        "Steps a second": _paces(pairs),
        "Verdict": _verdict(trial, comparison),
    }


def moves(trials: Sequence[Trial]) -> Iterator[str]:
    """A table for each side, with whatever the search counts of each move."""
    for side, rows in _by_side(trials).items():
        totals: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for trial, comparison in rows:
            for _, record in comparison.judged():
                for move in record["moves"]:
                    counts = {name: count for name, count in move.items() if name != "name"}
                    totals[trial.name, move["name"]].update(counts)
        yield f"### Moves of {side.name}"
        if not totals:
            yield "The search counted no moves."
            continue
        names = list(next(iter(totals.values())))
        header = ["Days", "Move", *map(str.capitalize, names), "Gains in 1,000 tries"]
        lines = (
            [*key, *(f"{n[name]:,}" for name in names), f"{1000 * n['gains'] / n['tried']:.2f}"]
            for key, n in totals.items()
            if n["tried"]
        )
        yield table(header, lines)


def _by_side(trials: Sequence[Trial]) -> dict[Side, Rows]:
    rows: dict[Side, Rows] = defaultdict(list)
    for trial in trials:
        for comparison in trial.comparisons:
            rows[comparison.side].append((trial, comparison))
    return rows


def _verdict(trial: Trial, comparison: Comparison) -> str:
    if comparison.error:
        return "failed"
    if not (comparison.ended and comparison.finding):
        return "unfinished"
    verdict = comparison.finding.verdict
    return f"same within {trial.design.tolerance:g}%" if verdict == "same" else verdict


def _percent(logs: Interval, digits: int = 2) -> str:
    if not logs.pairs:
        return "none"
    ends = logs.mean, logs.mean - logs.margin, logs.mean + logs.margin
    mean, low, high = (f"{100 * expm1(end / 100):+.{digits}f}" for end in ends)
    return f"{mean}%" + f" ({low} to {high})" * (logs.margin < inf)


def _amount(each: Interval | None) -> str:
    if each is None:
        return ""
    return f"{each.mean:+.2f} ({each.mean - each.margin:+.2f} to {each.mean + each.margin:+.2f})"


def _paces(pairs: list[tuple[Record, Record]]) -> str:
    stepped = [pair for pair in pairs if all(r["steps"] and r["refining_seconds"] for r in pair)]
    paces = [[record["steps"] / record["refining_seconds"] for record in pair] for pair in stepped]
    if not paces:
        return ""
    before, after = map(geometric_mean, zip(*paces, strict=True))
    change = interval([log_percent(*pair) for pair in paces])
    return f"{before:,.0f} → {after:,.0f}: {_percent(change, 0)}"
