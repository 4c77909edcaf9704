"""VROOM's flags and ours, and the servers that they name. Imports nothing heavy."""

import re
from argparse import Action, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from hfcvrp.commands import options
from hfcvrp.commands.parsers import Parser
from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.profiles import DEFAULT_PROFILE

VROOM_RELEASE = "1.15.0"
MAX_EXPLORATION = 5
DEFAULT_HOST, DEFAULT_PORT = "0.0.0.0", "5000"

_DESCRIPTION = """\
Answer a request in VROOM's JSON, as VROOM 1.15 would. It is read from -i, or
else from the argument, or else from standard input.

examples:
  hfcvrp vroom -i request.json -l 10 -o answer.json
  hfcvrp vroom -i request.json -g -a car:localhost -p car:5000
  hfcvrp vroom -i request.json -g --roads county.osm.pbf"""
_SWITCH = re.compile(r"(--(?:choose-eta|geometry|apply-tsp-fix))=(?:(true|t|1)|false|f|0)", re.I)


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"vroom {VROOM_RELEASE} (hfcvrp {version('hfcvrp')})")
        parser.exit()


def parse(argv: Sequence[str]) -> Namespace:
    parser = Parser("vroom", "[JSON] ", _DESCRIPTION)
    parser.epilog = "exit codes, which are the answer's too: 0 done; 1 internal error;\n"
    parser.epilog += "2 input error; 3 routing error"
    parser.add_argument("request", nargs="?", metavar="JSON", help="the request itself")
    parser.add_argument("-v", "--version", action=_Version, nargs=0, help="show it and exit")

    add = parser.add_argument_group("VROOM's").add_argument
    add("-i", "--input", metavar="FILE", help="the request")
    add("-o", "--output", metavar="FILE", help="for the answer; default: standard output")
    add("-l", "--limit", type=options.amount, metavar="S", help="seconds, with start-up")
    add(
        "-x",
        "--explore",
        type=_level,
        default=MAX_EXPLORATION,
        metavar="N",
        help="0 to 5 (default); without -l, a lower one takes less time",
    )
    add("-t", "--threads", type=options.count, default=4, metavar="N", help="at most; default: 4")
    add("-c", "--choose-eta", action="store_true", help="time the given steps; name violations")
    add("-g", "--geometry", action="store_true", help="add each route's line, and distances")
    add("-r", "--router", default="osrm", metavar="osrm", help="the only one")
    for short, flag, default in (("-a", "host", DEFAULT_HOST), ("-p", "port", DEFAULT_PORT)):
        what = f"of a profile's OSRM server; repeatable; default: car:{default}"
        add(short, f"--{flag}", action="append", metavar=f"[PROFILE:]{flag.upper()}", help=what)
    add("-f", "--apply-tsp-fix", action="store_true", help="has no effect")

    add = parser.add_argument_group("ours").add_argument
    add("--roads", type=Path, metavar="FILE", help="an OpenStreetMap extract, in place of a server")
    add("--zones", type=Path, metavar="FILE", help="GeoJSON areas that charge or ban vehicles")
    add("--seed", type=int, metavar="N", help="default: 1")
    add("--iterations", type=options.count, metavar="N", help="stop by work done; repeats exactly")

    words: list[str] = []
    for word in argv:  # VROOM also takes `--geometry=true`
        switch = _SWITCH.fullmatch(word)
        words += [word] if switch is None else [switch[1]] * bool(switch[2])
    return parser.parse_args(words)


def _level(text: str) -> int:
    if not re.fullmatch(r"\s*[0-9]{1,10}\s*", text):
        raise ArgumentTypeError(f"{text!r} is not a whole number from 0 to {MAX_EXPLORATION}")
    return min(int(text), MAX_EXPLORATION)


def servers(args: Namespace) -> dict[str, str]:
    """The address of each profile that -a or -p names. A flag that is not given names `car`."""
    if args.router not in ("osrm", ""):
        raise InputError(
            f"the router {quoted(args.router)} is not supported. Use -r osrm, or --roads FILE, "
            "or give the request its matrices."
        )
    hosts, ports = (
        _by_profile(args.host or [DEFAULT_HOST]),
        _by_profile(args.port or [DEFAULT_PORT]),
    )
    addresses = {}
    for profile in hosts | ports:
        given, port = hosts.get(profile, DEFAULT_HOST), ports.get(profile, DEFAULT_PORT)
        if not (re.fullmatch("[0-9]{1,5}", port) and 0 < int(port) < 2**16):
            raise InputError(f"-p {profile}:{port} needs a port from 1 to 65535")
        if not (parts := re.fullmatch(r"([\w.-]+|\[?[\da-fA-F:]+\]?)(/[!-~]*)?", given, re.ASCII)):
            raise InputError(f"-a {profile}:{given} needs a host, like localhost or a.org/path")
        host = f"[{parts[1].strip('[]')}]" if ":" in parts[1] else parts[1]
        root = f"{'https' if port == '443' else 'http'}://{host}:{port}{parts[2] or ''}".rstrip("/")
        addresses[profile] = f"{root}/table/v1/{quote(profile, safe='', errors='replace')}"
    return addresses


def _by_profile(given: list[str]) -> dict[str, str]:
    words = (word.strip() for each in given for word in each.split(","))
    pairs = (word.split(":", 1) if ":" in word else (DEFAULT_PROFILE, word) for word in words)
    return {profile: value for profile, value in pairs}  # noqa: C416
