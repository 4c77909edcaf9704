"""The groups of options that commands share, and the objects they turn into."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import fields
from math import isfinite
from pathlib import Path
from typing import Any, get_args

from hfcvrp import arguments
from hfcvrp.dispatch.terms import Terms, terms_of
from hfcvrp.formats.options import ReadOptions
from hfcvrp.model.settings import Method, Rollout, Settings

INSTANCE_HELP = (
    "a VRPLIB, Solomon or E-VRPTW file, a table of stops, a VROOM request, or - for standard input"
)


def add_search(parser: ArgumentParser, time_help: str) -> Any:
    """Returns the group, for a command's further options."""
    group = parser.add_argument_group("search")
    add = group.add_argument
    add("-t", "--time-limit", type=amount, metavar="S", help=time_help)
    add("--iterations", type=count, metavar="N", help="stop by work done, for a repeatable plan")
    add("--seed", type=int, metavar="N", help=f"default: {Settings.seed}")
    add("--threads", type=count, metavar="N", help="for each search; default: the usable cores")
    add(
        "--method",
        choices=get_args(Method),
        help="paper: clustering, tree search, tabu; full (default): then refinement",
    )
    add(
        "--balance",
        type=amount,
        metavar="PERCENT",
        help="shorten the longest working day, for at most this much more cost",
    )

    add = parser.add_argument_group("the paper's parameters").add_argument
    add(
        "--cluster-capacity",
        type=amount,
        metavar="SHARE",
        help=f"of the smallest vehicle's capacity; default: {Settings.cluster_capacity}",
    )
    add("--exploration", type=amount, metavar="C", help=f"of UCT; default: {Settings.exploration}")
    add(
        "--theta",
        type=amount,
        metavar="T",
        help=f"0 to 1; lower favours EVs in the reward; default: {Settings.theta}",
    )
    add("--trees", type=count, metavar="N", help=f"search trees; default: {Settings.trees}")
    add(
        "--rollout",
        choices=get_args(Rollout),
        help=f"paper draws by 1/distance; default: {Settings.rollout}",
    )
    return group


def add_input(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("any instance").add_argument
    add("--zones", type=Path, metavar="FILE", help="GeoJSON areas that charge or ban vehicles")
    add("--zone-charge", type=amount, metavar="AMOUNT", help="for areas that state no rule")
    add("--zone-ban", action="store_true", help="likewise: ban vehicles that are not exempt")
    add("--margin", type=amount, metavar="MIN", help="to spare before each window and shift ends")
    add("--reserve", type=amount, metavar="PERCENT", help="of each EV's range or battery kept back")
    add(
        "--temperature",
        metavar="C",
        help="of the day; the cold takes from an EV's range or battery",
    )
    add(
        "--ice-weight",
        type=amount,
        metavar="W",
        help="cost of a combustion km in EV km, if the fleet states no costs; default: 2",
    )
    add("--rounding", choices=("round", "exact", "dimacs"), help="of computed distances")
    add(
        "--reference",
        type=Path,
        metavar="PLAN",
        help="the plan behind DistanceRatio; default: the .sol beside the instance",
    )
    add("--encoding", metavar="NAME", help="of text files, like cp1252; default: detected")
    add("--strict", action="store_true", help="exit 2 if a rule or a row may have been lost")
    add("--vehicles", type=_vehicles, metavar="N|k", help="fleet size; k reads it from the name")

    add = parser.add_argument_group("hours").add_argument
    add("--traffic", type=Path, metavar="FILE", help="a table of from, factor and perhaps profile")
    add("--setup", type=amount, metavar="MIN", help="to park and find the door, once at each place")
    add("--late-cost", type=amount, metavar="PRICE", help="of a minute late; allows lateness")
    add("--max-late", type=amount, metavar="MIN", help="the most that a stop may then be late")

    add = parser.add_argument_group("benchmark files").add_argument
    add("--hybrid", action="store_true", help="use the paper's mixed fleet; needs the reference")

    add = parser.add_argument_group("tables of stops").add_argument
    add("--fleet", type=Path, metavar="FILE", help="the table of vehicles")
    add("--capacity", type=amount, metavar="C", help="of each vehicle, where there is no --fleet")
    add("--range", type=amount, metavar="KM", help="likewise; makes them electric")
    add(
        "--depot",
        metavar="PLACE",
        help="lat,lon or x,y, or with --roads an address, if no row is a depot",
    )
    add(
        "--column",
        action="append",
        metavar="NAME=HEADER",
        help="read this header as that column; no HEADER turns it off; repeatable",
    )
    add("--chargers", metavar="FILE|map", help="a table of chargers, or the public ones of --roads")
    add("--where", action="append", metavar="HEADER=VALUE", help="plan only these rows; repeatable")

    add = parser.add_argument_group("roads").add_argument
    add("--roads", type=Path, metavar="FILE", help="an OpenStreetMap extract, like city.osm.pbf")
    add("--address-book", type=Path, metavar="FILE", help="corrected positions, by address")
    add(
        "--elevation",
        action="append",
        metavar="FILE|DIR",
        help="heights, as SRTM .hgt tiles or GeoTIFF; repeatable",
    )
    for flag, unit in (("--matrix", "kilometres"), ("--time-matrix", "minutes")):
        what = f"{unit} between stops; row = from; repeatable"
        add(flag, action="append", metavar="[PROFILE=]FILE", help=what)
    add("--energy-matrix", type=Path, metavar="FILE", help="kWh between stops")
    add("--osrm", metavar="URL", help="take road distances and times from this OSRM server")
    add("--detour", type=amount, metavar="F", help="road per great-circle km; default: 1.3")


def add_results(parser: ArgumentParser, extensions: str) -> Any:
    """Returns the group, for a command's further options."""
    group = parser.add_argument_group("results")
    group.add_argument(
        "-o",
        "--output",
        type=Path,
        action="append",
        default=[],
        dest="outputs",
        metavar="FILE",
        help=f"write {extensions}; repeatable",
    )
    add = group.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print JSON lines in place of tables")
    add("--csv", action="store_true", help="print CSV rows in place of tables")
    return group


def add_plan_results(parser: ArgumentParser) -> Any:
    """The results of a command that ends in a plan. Returns the group."""
    group = add_results(parser, ".sol .json .csv .geojson .gpx .html .png .svg")
    add = group.add_argument
    add("--driver-pages", type=Path, metavar="DIR", help="write a page for each vehicle")
    add("--tiles", metavar="URL|none", help="image tiles with {z}/{x}/{y}, for the .html map")
    add("--save-stops", type=Path, metavar="FILE", help="write the stops with their positions")
    add("--require-all", action="store_true", help="exit 1 if a parcel stays undelivered")
    return group


def add_progress(parser: ArgumentParser, now_help: str) -> Any:
    """Returns the group, for a command's further options."""
    group = parser.add_argument_group("the day under way")
    group.add_argument("--now", metavar="TIME", help=now_help)
    group.add_argument(
        "--progress",
        action="append",
        metavar="FILE|DIR",
        help="stops that are done or failed, and vehicles' positions or charge; repeatable",
    )
    return group


def add_dispatch(parser: ArgumentParser) -> None:
    add = add_progress(parser, "the plan of --start is being driven; plan the rest").add_argument
    for flag, what in (
        ("--out-of-service", "it stays where it last was, and others collect its parcels"),
        ("--back-in-service", "it drives again, after an earlier --out-of-service"),
        ("--lock", "it keeps the stops and order that --start gives it"),
    ):
        add(flag, action="append", metavar="VEHICLE", help=f"{what}; repeatable")
    add("--handover", type=amount, metavar="MIN", help="to collect those parcels; default: 10")
    add("--promise", type=amount, metavar="MIN", help="give each stop a window of this width")
    add(
        "--like",
        action="append",
        metavar="SHEET",
        help="keep drivers where this earlier day's route sheet had them; repeatable",
    )
    add("--like-percent", type=amount, metavar="P", help="the most that this may cost; default: 3")


def add_sharing(parser: ArgumentParser) -> Any:
    """Returns the group, for a command's further options."""
    group = parser.add_argument_group("many searches")
    group.add_argument(
        "--jobs", type=count, metavar="N", help="run N searches at once, sharing the cores"
    )
    group.add_argument("--scheduler", metavar="ADDRESS", help="send searches to a Dask cluster")
    return group


def read_options(args: Namespace) -> ReadOptions:
    return arguments.read_options(_given(args, ReadOptions))


def settings(args: Namespace) -> Settings:
    return Settings(**_given(args, Settings))


def terms(args: Namespace) -> Terms:
    return terms_of(_given(args, Terms))


def _given(args: Namespace, kind: type) -> dict[str, Any]:
    """Each field is the option of the same name, so that defaults are stated only once."""
    values = {field.name: getattr(args, field.name, None) for field in fields(kind)}
    return {name: value for name, value in values.items() if value is not None}


def count(text: str) -> int:
    try:
        if int(text) > 0:
            return int(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a whole number above 0")


def amount(text: str) -> float:
    try:
        if isfinite(float(text)):
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number")


def _vehicles(text: str) -> int | str:
    return "k" if text.lower() == "k" else count(text)
