"""`hfcvrp generate`: write a seeded random instance."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hfcvrp.commands.display.plain import notice
from hfcvrp.formats.files import check_writable, make_folder, write_whole
from hfcvrp.model.errors import InputError, listed
from hfcvrp.studies.generator.rule_names import CITY_RULES, VRPLIB_RULES, chosen_rules

_VRPLIB_OPTIONS = ("layout", "fleet", "short_fleet", "one_way", "windows", "depots")
_CITY_OPTIONS = ("plane", "days")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--stops", type=int, metavar="N", help="how many (default: 100; with --city, 300)")
    add("--seed", type=int, default=1, metavar="N", help="one seed, one instance (default: 1)")
    add("-o", "--output", type=Path, metavar="PATH", help="a .vrp file; with --city, a folder")
    add("--city", action="store_true", help="a day in London: stops.csv, fleet.csv, zone.geojson")
    add(
        "--rules",
        metavar="A,B,...",
        help=f"all, or some of: {', '.join(VRPLIB_RULES)}; with --city also "
        + ", ".join(rule for rule in CITY_RULES if rule not in VRPLIB_RULES),
    )

    # An option that is not given stays None, so that each kind of instance can refuse the other's.
    add = parser.add_argument_group("city days").add_argument
    add("--days", type=int, metavar="N", help="N days, and one fleet with prices, for transition")
    add("--plane", action="store_true", default=None, help="x and y in km, in place of lat and lon")

    add = parser.add_argument_group("VRPLIB instances").add_argument
    add("--layout", choices=["clustered", "uniform"], help="of the stops (default: clustered)")
    add("--fleet", choices=["mixed", "plain"], help="with EVs (the default), or of one kind")
    add("--short-fleet", action="store_true", default=None, help="room for only 80%% of the load")
    add("--one-way", action="store_true", default=None, help="distances that differ by direction")
    add("--windows", action="store_true", default=None, help="time windows and service times")
    add("--depots", type=int, metavar="N", help="how many (default: 1)")


def run(args: Namespace) -> int:
    output = None if str(args.output) == "-" else args.output
    for name in _given(args, _VRPLIB_OPTIONS if args.city else _CITY_OPTIONS):
        place = "a VRPLIB instance, not for --city" if args.city else "--city"
        raise InputError(f"{_flag(name)} is for {place}")
    (_write_city if args.city else _write_vrplib)(args, output)
    return 0


def _write_vrplib(args: Namespace, output: Path | None) -> None:
    from hfcvrp.formats.detection import PLAN_SUFFIXES, TABLE_SUFFIXES
    from hfcvrp.formats.vrplib.writer import instance_text
    from hfcvrp.studies.generator.benchmark import Recipe, generate

    given, rules = _given(args, _VRPLIB_OPTIONS), chosen_rules(args.rules, VRPLIB_RULES)
    recipe = Recipe(**_given(args, ("stops", "seed")), rules=rules, **given)
    if output is not None:
        if output.suffix.lower() in (".csv", ".xlsx", ".json", ".sol"):
            raise InputError(f"{output}: name a .vrp file. For tables, use --city -o FOLDER.")
        if output.suffix.lower() in (*TABLE_SUFFIXES, *PLAN_SUFFIXES):
            notice(f"{output}: this is a VRPLIB file. To read it back, name it .vrp.")
        check_writable(output)
    flags = [_flag(name) + ("" if value is True else f" {value}") for name, value in given.items()]
    flags += [f"--rules {','.join(rules)}"] * bool(rules)
    command = " ".join([f"hfcvrp generate --stops {recipe.stops} --seed {recipe.seed}", *flags])
    text = instance_text(generate(recipe)[0], comment=command)
    if output is None:
        sys.stdout.write(text)
        sys.stdout.flush()
    else:
        write_whole(output, text.encode())


def _write_city(args: Namespace, folder: Path | None) -> None:
    from hfcvrp.studies.generator.city import CityRecipe, city_texts

    if folder is None:
        raise InputError("--city writes several files. Name their folder with -o.")
    rules = chosen_rules(args.rules, CITY_RULES)
    recipe = CityRecipe(**_given(args, ("stops", "seed", *_CITY_OPTIONS)), rules=rules)
    make_folder(folder)
    for name in recipe.files:
        check_writable(folder / name)
    for name, text in zip(recipe.files, city_texts(recipe), strict=True):
        write_whole(folder / name, text.encode())
    older = {file.name for kind in ("day-*.csv", "stops.csv") for file in folder.glob(kind)}
    if others := sorted(older - set(recipe.files)):
        notice(f"{folder} also holds {listed(others)}, which this command did not write")


def _given(args: Namespace, names: Sequence[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(args, name)) is not None}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
