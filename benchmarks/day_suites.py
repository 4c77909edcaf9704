"""Benchmarks on a fleet's whole days."""

from collections.abc import Iterator, Sequence
from statistics import mean

from harness import Harness, Outcome, Run
from series import SEEDS, changed, seeded
from tables import NAMES, by_instance, by_name, seeds_gaps, table, with_margin

# Each day's peer is the one that has its rules.
PEERS = {
    **dict.fromkeys(("returns-250", "returns-800", "trips-250", "trips-800"), "pyvrp"),
    **dict.fromkeys(("breaks-250", "breaks-800", "road-800"), "vroom"),
}
SEED_COLUMNS = [f"Seed {seed}" for seed in SEEDS]


def days(harness: Harness) -> Iterator[str]:
    """Whole days, 10 s"""
    theirs = [harness.day(name, peer) for name, peer in PEERS.items()]
    ours, rivals = harness.compare(seeded(_our_days(harness)), theirs)
    rows = []
    for (name, seeds), rival in zip(by_name(ours).items(), rivals, strict=True):
        best = harness.best_known(rival.run.instance, rival.run.rounding)
        figures = _gap(seeds), f"{mean(each.pace for each in seeds):,.0f}"
        peer = f"{NAMES[rival.run.solver]}: {_told(rival)}"
        rows.append([name, f"{best:,.1f}", *map(_told, seeds), *figures, peer])
    rows.append(["**Mean**", "", *[""] * len(SEEDS), f"**{_gap(ours)}**", "", ""])
    yield table(["Day", "Best known", *SEED_COLUMNS, "Gap", "Steps a second", "Peer"], rows)


def long_days(harness: Harness) -> Iterator[str]:
    """Whole days, 100 s"""
    short = seeded(_our_days(harness))
    before, after = harness.compare(short, changed(short, seconds=100))
    rows = [
        [name, *map(_told, seeds), _gap(seeds), _against(seeds, by_name(before)[name])]
        for name, seeds in by_name(after).items()
    ]
    rows.append(["**Mean**", *[""] * len(SEEDS), f"**{_gap(after)}**", ""])
    yield table(["Day", *SEED_COLUMNS, "Gap", "Against 10 s"], rows)


def urgent(harness: Harness) -> Iterator[str]:
    """Too few vans, and one parcel that outranks the rest, 1 s"""
    [seeds] = harness.compare(seeded([harness.day("urgent-400", seconds=1)]))
    yield table(["Day", *SEED_COLUMNS], [["urgent-400", *map(_told, seeds)]])


def balance(harness: Harness) -> Iterator[str]:
    """Whole days with `--balance 3`, 10 s"""
    plain = _our_days(harness)[:2]
    pairs = zip(*harness.compare(plain, changed(plain, options=("--balance", "3"))), strict=True)
    rows = (
        [a.run.instance.stem, f"{b.cost / a.cost - 1:+.1%}", *map(_longest_day, (a, b))]
        for a, b in pairs
    )
    yield table(["Day", "Cost", "Longest day without", "With"], rows)


def day_threads(harness: Harness) -> Iterator[str]:
    """Whole days, two threads against one"""
    every = seeded(_our_days(harness))
    ours = [run for run in every if run.instance.stem != "breaks-250"]  # it leaves parcels
    series = harness.compare(changed(ours, threads=2, seconds=6), ours)
    yield by_instance(series, ["Two threads, 6 s", "One thread, 10 s"])


def _our_days(harness: Harness) -> list[Run]:
    return [harness.day(name) for name in PEERS]


def _told(outcome: Outcome) -> str:
    left, priority = outcome.verdict["undelivered"], outcome.verdict["priority_missed"]
    text = f"{outcome.cost:,.1f}" + f"; {left} left, of priority {priority:g}" * bool(left)
    return "invalid" if outcome.verdict["faults"] else text


def _gap(outcomes: Sequence[Outcome]) -> str:
    """Costs compare only where nothing is left."""
    complete = any(outcome.complete for outcome in outcomes)
    return with_margin(seeds_gaps(outcomes), "+") if complete else ""


def _against(seeds: Sequence[Outcome], others: Sequence[Outcome]) -> str:
    pairs = list(zip(seeds, others, strict=True))
    if all(a.complete and b.complete for a, b in pairs):
        return with_margin([[100 * (a.cost / b.cost - 1) for a, b in pairs]], "+")
    more = mean(a.verdict["undelivered"] - b.verdict["undelivered"] for a, b in pairs)
    return f"{more:+.1f} left"


def _longest_day(outcome: Outcome) -> str:
    trips = (route["trips"] for route in outcome.result["routes"])
    return f"{max(each[-1]['end'] - each[0]['departure'] for each in trips):.0f} min"


SUITES = (days, long_days, urgent, balance, day_threads)
