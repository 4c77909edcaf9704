"""The command line of paired.py."""

import argparse
from collections.abc import Sequence
from contextlib import suppress
from math import inf
from pathlib import Path
from typing import Any

from evidence.checkouts import ROOT
from evidence.days.kinds import GROUPS, KINDS
from evidence.parts import PARTS
from evidence.sequential import LEAST_PAIRS, Design
from hfcvrp.model.system import available_cores


def parsed(arguments: Sequence[str] | None, description: str) -> argparse.Namespace:
    parser = _parser(description)
    args = parser.parse_args(arguments)
    if not (args.set or args.without or args.against or args.moves):
        parser.error("say what to compare: --set, --without, --against or --moves")
    if args.moves and args.against:
        parser.error("--moves counts in one checkout; name it with --checkout")
    if args.files and args.held_out:
        parser.error("--held-out is for generated days, not for --files")
    if args.read and not args.files:
        parser.error("--read needs --files")
    for missing in (path for path in args.files if not path.is_file()):
        parser.error(f"there is no file {missing}")
    if args.min_pairs is None:
        args.min_pairs = min(10, args.max_pairs)
    if not args.moves and not LEAST_PAIRS <= args.min_pairs <= args.max_pairs:
        parser.error(f"--min-pairs must be from {LEAST_PAIRS} to --max-pairs")
    args.without = list(PARTS if "all" in args.without else dict.fromkeys(args.without))
    args.kinds = list(dict.fromkeys(k for name in args.kinds for k in GROUPS.get(name, [name])))
    return args


def _parser(description: str) -> argparse.ArgumentParser:
    kinds = [*KINDS, *GROUPS]
    lists = f"Parts: {', '.join(PARTS)}, all. Kinds: {', '.join(kinds)}."
    parser = argparse.ArgumentParser(description=description, epilog=lists)
    several: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    values: dict[str, Any] = several | {"type": _assignment, "metavar": "NAME=VALUE"}

    add = parser.add_argument_group("sides").add_argument
    add("--set", **values | {"action": "append"}, help="a side with these parameters; repeatable")
    add("--without", **several, choices=[*PARTS, "all"], metavar="PART", help="a side for each")
    add("--against", metavar="COMMIT|FOLDER", help="the baseline's code; default: --checkout")
    add("--checkout", metavar="COMMIT|FOLDER", default=str(ROOT), help="default: this one")
    add("--both", **values, help="parameters for the baseline and every other side")
    add("--moves", action="store_true", help="count each move on --min-pairs days; no comparison")

    add = parser.add_argument_group("days").add_argument
    add("--kinds", **several, choices=kinds, metavar="KIND", help="default: all, or a part's own")
    add("--held-out", action="store_true", help="days that tuning must never see")
    add("--seed", type=_count, default=1, help="another gives other days and seeds")
    add("--files", **several, type=Path, metavar="FILE", help="instances, or tables of stops")
    add("--read", **values, help="options of hfcvrp.read, for --files")
    add("--pool", action="store_true", help="one verdict over all the kinds or files")

    group = parser.add_argument_group("runs")
    add = group.add_mutually_exclusive_group().add_argument
    add("--seconds", type=_amount, help="for each run; default: by the kind of day")
    add("--iterations", type=_count, help="for each run, which then repeats exactly")
    add = group.add_argument
    add("--threads", type=_count, default=1, help="for each run")
    add("--cores", type=_count, default=available_cores(), help="to keep busy")
    add("--out", type=Path, default=ROOT / "out/paired", help="for logs and built commits")

    add = parser.add_argument_group("stopping").add_argument
    add("--min-pairs", type=_count, help="at the first look; default: 10")
    add("--max-pairs", type=_count, default=200, help="at the last; default: %(default)s")
    same = "that count as the same; default: %(default)s"
    add("--tolerance", type=_amount, default=Design.tolerance, help=f"percent of cost {same}")
    add("--parcel-tolerance", type=_amount, default=Design.parcel_tolerance, help=f"parcels {same}")
    return parser


def _assignment(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"{text} is not NAME=VALUE")
    for number in (int, float):
        with suppress(ValueError):
            return name, number(value)
    return name, {"true": True, "false": False}.get(value.lower(), value)


def _count(text: str) -> int:
    if not text.replace("_", "").isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above 0")
    return int(text)


def _amount(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < inf:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text} is not a number above 0")
