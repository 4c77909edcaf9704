"""Print the tables of docs/benchmarks.md, which also says what the arguments must be."""

import argparse
import shlex
from dataclasses import fields
from pathlib import Path

import day_suites
import energy_suites
import hours_suites
import like_suites
import own_suites
import shipment_suites
import suites
import under_way_suites
import vroom_suites
from harness import Harness, Tools

from hfcvrp.model.system import available_cores

SUITES = {
    suite.__name__: suite
    for group in (
        *(suites, day_suites, energy_suites, hours_suites),
        *(shipment_suites, vroom_suites, under_way_suites, like_suites, own_suites),
    )
    for suite in group.SUITES
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"default: all of {', '.join(SUITES)}")
    parser.add_argument("--data", type=Path, required=True, help="the folder of instance sets")
    for tool in fields(Tools):
        option = "--" + tool.name.replace("_", "-")
        parser.add_argument(option, type=shlex.split, default=[], help="a command")
    parser.add_argument("--cores", type=int, default=available_cores(), help="to keep busy")
    parser.add_argument(
        "--out", type=Path, default=Path("out/benchmarks"), help="for log and chart"
    )
    args = parser.parse_args()
    for unknown in set(args.suites) - set(SUITES):
        parser.error(f"there is no suite {unknown}")
    args.out.mkdir(parents=True, exist_ok=True)
    tools = Tools(**{tool.name: getattr(args, tool.name) for tool in fields(Tools)})
    harness = Harness(args.data, tools, args.cores, args.out)
    for name in args.suites or SUITES:
        print(f"### {SUITES[name].__doc__}\n", flush=True)
        for block in SUITES[name](harness):
            print(f"{block}\n", flush=True)
    ours = [outcome for run, outcome in harness.outcomes.items() if run.solver == "hfcvrp"]
    accepted = sum(not outcome.verdict["faults"] for outcome in ours)
    if ours:
        print(f"The referee accepted {accepted} of hfcvrp's {len(ours)} plans.")
    return int(accepted < len(ours))


if __name__ == "__main__":
    raise SystemExit(main())
