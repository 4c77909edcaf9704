"""Each command's arguments and help. Imports nothing heavy, so that `--help` is quick."""

import re
from argparse import (
    Action,
    ArgumentParser,
    BooleanOptionalAction,
    Namespace,
    RawDescriptionHelpFormatter,
)
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from hfcvrp.commands import options, transition_options
from hfcvrp.model.errors import InputError

_SOLVE = """\
Plan the routes of a parcel fleet that mixes electric and combustion vans.

other commands, each with its own --help:
  hfcvrp check INSTANCE PLAN    score a plan and name each rule it breaks
  hfcvrp transition DAY...      cost and CO2 as EVs replace combustion vehicles
  hfcvrp generate               write a seeded random instance
  hfcvrp vroom -i REQUEST       answer a request in VROOM's JSON, as VROOM would

examples:
  hfcvrp X-n101-k25.vrp -t 5 -o plan.sol
  hfcvrp stops.csv --fleet fleet.csv -o plan.html -o routes.csv
  hfcvrp orders.csv --fleet vans.csv --roads county.osm.pbf --driver-pages out
  hfcvrp stops.csv --fleet fleet.csv --start plan.json --now 11:00 --progress ticks
  hfcvrp instances --jobs 4 --out-dir plans --resume --csv"""
_CHECK = """\
Score a plan and name each rule it breaks.

examples:
  hfcvrp check X-n101-k25.vrp plan.sol
  hfcvrp check stops.csv routes.csv --fleet fleet.csv -o plan.html"""
_GENERATE = """\
Write a seeded random instance.

examples:
  hfcvrp generate --stops 1000 --seed 7 -o town.vrp
  hfcvrp generate --city -o city"""
_EXITS = """\
exit codes: 0 a valid plan; 1 a fault, or --require-all failed; 2 bad input;
130 and 143 interrupted, after the best plan so far is printed and written"""


def parse(argv: Sequence[str]) -> tuple[str, Namespace]:
    """The command's name and its arguments."""
    others = {"check": _check, "transition": _transition, "generate": _generate}
    words = _with_negative_values(argv)
    if words and words[0] in others:
        return words[0], others[words[0]]().parse_intermixed_args(words[1:])
    return "solve", _solve().parse_intermixed_args(words)


class Parser(ArgumentParser):
    def __init__(self, command: str, operands: str, description: str) -> None:
        super().__init__(
            prog=f"hfcvrp {command}".strip(),
            usage=f"%(prog)s {operands}[options]",
            description=description,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,  # or a new option could break a script
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print("hfcvrp", version("hfcvrp"))
        parser.exit()


def _solve() -> ArgumentParser:
    parser = Parser("", "INSTANCE... ", _SOLVE)
    parser.epilog = _EXITS
    parser.add_argument(
        "instances", nargs="+", metavar="INSTANCE", help=f"a folder, {options.INSTANCE_HELP}"
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    parser.add_argument("--start", type=Path, metavar="PLAN", help="continue from this plan")

    add = options.add_plan_results(parser).add_argument
    add("--out-dir", type=Path, metavar="DIR", help="write NAME.sol and NAME.json for each")
    add("--save-matrix", type=Path, metavar="FILE", help="write the distances, for --matrix")
    add("--save-time-matrix", type=Path, metavar="FILE", help="write the times, for --time-matrix")

    group = options.add_search(
        parser, "seconds for each instance, reading included; default: by size"
    )
    group.add_argument(
        "--fewest-vehicles",
        action=BooleanOptionalAction,
        help="use as few vehicles as deliver the parcels, even where more would cost less; "
        "default: only for Schneider's layout",
    )
    add = options.add_sharing(parser).add_argument
    add("--runs", type=options.count, default=1, metavar="N", help="try N seeds; keep the best")
    add("--resume", action="store_true", help="skip instances already finished in --out-dir")
    options.add_dispatch(parser)
    options.add_input(parser)
    return parser


def _check() -> ArgumentParser:
    parser = Parser("check", "INSTANCE PLAN ", _CHECK)
    parser.add_argument("instance", metavar="INSTANCE", help=options.INSTANCE_HELP)
    parser.add_argument(
        "plan", metavar="PLAN", help="a .sol file, a JSON result or answer, or a route sheet"
    )
    options.add_plan_results(parser)
    options.add_progress(parser, "a row of --progress with a later time is an error")
    options.add_input(parser)
    return parser


def _transition() -> ArgumentParser:
    parser = Parser("transition", transition_options.OPERANDS, transition_options.DESCRIPTION)
    transition_options.add_arguments(parser)
    return parser


def _generate() -> ArgumentParser:
    from hfcvrp.commands import generate

    parser = Parser("generate", "", _GENERATE)
    generate.add_arguments(parser)
    return parser


def _with_negative_values(argv: Sequence[str]) -> list[str]:
    """Join `--depot -33.9,151.2` and `--temperature -5C`: argparse would see two options."""
    signed = "--depot", "--temperature", "--winter-temperature"
    words: list[str] = []
    for word in argv:
        if words and words[-1] in signed and re.match(r"-[\d.]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words
