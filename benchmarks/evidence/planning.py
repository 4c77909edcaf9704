"""From the command's options to trials: which sides meet on which days."""

import sys
from argparse import Namespace
from collections import defaultdict

from evidence.checkouts import Refusal, checkout
from evidence.days.day import Source
from evidence.days.files import from_file
from evidence.days.kinds import KINDS, generated
from evidence.parts import PARTS
from evidence.sequential import Design, planned_looks
from evidence.trials import Comparison, Trial
from evidence.workers import Side


def planned_trials(args: Namespace) -> list[Trial]:
    """Sides that meet the same days share a trial, and so the baseline's runs."""
    baseline, changed = _sides(args)
    kinds = {name: generated(name, args.seed, args.held_out) for name in KINDS}
    files = [from_file(path, dict(args.read)) for path in args.files]
    asked = [kinds[name] for name in args.kinds] + files
    meetings: dict[tuple[Source, ...], list[Comparison]] = defaultdict(list)
    for side, own_kinds in changed.items():
        sources = asked or [kinds[name] for name in own_kinds]
        if args.iterations:
            for name in (source.name for source in sources if source.needs_clock):
                print(f"Left out for {side.name}: {name}, which needs --seconds.", file=sys.stderr)
            sources = [source for source in sources if not source.needs_clock]
        for group in [sources] if args.pool and sources else [[source] for source in sources]:
            meetings[tuple(group)].append(Comparison(side))
    if not meetings:
        raise Refusal("no kind of day is left to run")
    return [
        Trial(_name(sources), sources, baseline, comparisons, _design(args, len(sources)))
        for sources, comparisons in meetings.items()
    ]


def _sides(args: Namespace) -> tuple[Side | None, dict[Side, list[str]]]:
    """The baseline, and each changed side with the kinds of day that it meets by default."""
    cache = args.out / "checkouts"
    ours = checkout(args.checkout, cache)
    common = dict(args.both) | ({"counting": True} if args.moves else {})
    changed = {}
    for settings in map(dict, args.set):
        name = " ".join(f"{name}={value}" for name, value in settings.items())
        changed[Side(name, ours, common | settings)] = list(KINDS)
    for name in args.without:
        changed[Side(f"without {name}", ours, common | PARTS[name].off)] = PARTS[name].kinds.split()
    changed = changed or {Side(args.checkout, ours, common): list(KINDS)}
    if args.moves:
        return None, changed
    theirs = checkout(args.against, cache) if args.against else ours
    return Side(f"baseline {args.against or ''}".strip(), theirs, common), changed


def _design(args: Namespace, cycle: int) -> Design:
    most = args.min_pairs if args.moves else args.max_pairs
    return Design(planned_looks(args.min_pairs, most, cycle), args.tolerance, args.parcel_tolerance)


def _name(sources: tuple[Source, ...]) -> str:
    names = [source.name for source in sources]
    return ", ".join(names) if len(names) <= 4 else f"{names[0]} and {len(names) - 1} more"
