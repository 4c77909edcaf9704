"""The arguments of `hfcvrp transition`. Imports nothing heavy, so that `--help` is quick."""

from argparse import ArgumentParser, ArgumentTypeError

from hfcvrp.commands import options

OPERANDS = "DAY... "
DESCRIPTION = """\
Replace combustion vehicles with EVs step by step, and compare the mixes.
With several days, or a fleet with prices, find the one fleet to buy.

examples:
  hfcvrp transition stops.csv --fleet fleet.csv -o transition.png
  hfcvrp transition stops.csv --fleet fleet.csv --ranges 80,120,200 --csv
  hfcvrp transition days --fleet fleet.csv --winter 20 -o case.html
  hfcvrp transition days --fleet fleet.csv --winter-temperature -10
  hfcvrp transition orders.csv --days Date --fleet fleet.csv --years 7"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "instances", nargs="+", metavar="DAY", help=f"a folder, {options.INSTANCE_HELP}"
    )
    add = parser.add_argument_group("mixes").add_argument
    add("--ranges", type=_ranges, metavar="A,B,...", help="try the EV with each of these ranges")
    add(
        "--step",
        type=options.count,
        metavar="N",
        help="vehicles replaced at a time; default: 1, or a twentieth of a large fleet",
    )
    add(
        "--ev",
        action="append",
        metavar="TYPE",
        help="the EV to buy, by name or position; in a purchase case repeatable, by default all",
    )
    add("--ice", action="append", metavar="TYPE", help="the combustion type to replace, likewise")

    add = parser.add_argument_group("the purchase case").add_argument
    add("--days", metavar="HEADER", help="split the table into days by this column")
    add("--years", type=options.count, metavar="N", help="how long vehicles are kept; default: 5")
    add("--days-per-year", type=options.amount, metavar="N", help="working days; default: 250")
    add("--discount", type=options.amount, metavar="PERCENT", help="a year; default: 0")
    add(
        "--winter",
        type=options.amount,
        metavar="PERCENT",
        help="also plan each day with this much less EV range",
    )
    add(
        "--winter-temperature",
        metavar="C",
        help="or plan each day in this cold too; --temperature is that of the ordinary days",
    )
    add(
        "--spare",
        type=_spare,
        metavar="N",
        help="vehicles in reserve, on top of each fleet: paid for, but given no route; default: 0",
    )
    add(
        "--max-searches",
        type=options.count,
        metavar="N",
        help="for each day, after which no further mix is explored; default: 44 for two types",
    )
    options.add_results(parser, ".json .csv, or a chart as .html .png .svg")
    options.add_search(
        parser, "seconds for each mix and day; default: by size and the number of mixes"
    )
    options.add_sharing(parser)
    options.add_input(parser)


def _spare(text: str) -> int:
    if not text.strip().isdecimal():
        raise ArgumentTypeError(f"{text!r} is not a whole number of vehicles, 0 or more")
    return int(text)


def _ranges(text: str) -> list[float]:
    ranges = sorted({options.amount(part) for part in text.split(",")})
    if ranges[0] <= 0:
        raise ArgumentTypeError("each range must be above 0")
    return ranges
