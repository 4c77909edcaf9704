"""Tells a file's format, and which files of a folder are instances."""

import re
from itertools import islice
from pathlib import Path

from hfcvrp.formats.text.ids import unguarded
from hfcvrp.formats.text.source import Source, decode, file_size, unix_lines
from hfcvrp.formats.vrplib import li_lim, schneider
from hfcvrp.formats.vrplib.solomon import FLEET_HEADING
from hfcvrp.model.errors import InputError

VRPLIB_SUFFIXES = (".vrp", ".vrptw", ".tsp", ".atsp")
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
PLAN_SUFFIXES = (".sol", ".json")

_VRPLIB_LINE = re.compile(
    r"^[^\S\n]*(?:DIMENSION[^\S\n]*:|(?:NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION)", re.I | re.M
)
_JSON_OBJECT = re.compile(r'\s*\{\s*["}]')
_HEAD = 1 << 16  # characters: how much of a file tells its format
_LARGE = 1 << 20  # bytes
_PLACES = ("lat", "y", "position", "address", "street")
_OUR_HEADERS = ({"vehicle", "sequence", "stop"}, {"cost", "undelivered"})  # of files we write


def is_solomon(text: str) -> bool:
    return bool(FLEET_HEADING.search(unix_lines(text[:_HEAD])))


def is_schneider(text: str) -> bool:
    return bool(schneider.HEADING.search(unix_lines(text[:_HEAD])))


def is_li_lim(text: str) -> bool:
    return bool(li_lim.BEGINNING.match(unix_lines(text[:_HEAD])))


def is_benchmark(text: str) -> bool:
    """Whether the text is in VRPLIB's format, Solomon's, Schneider's or Li and Lim's."""
    vrplib = bool(_VRPLIB_LINE.search(unix_lines(text[:_HEAD])))
    return vrplib or is_solomon(text) or is_schneider(text) or is_li_lim(text)


def is_json(text: str) -> bool:
    return bool(_JSON_OBJECT.match(text))


def is_request(text: str) -> bool:
    """Whether it has the lists of a request in VROOM's JSON."""
    return _lists(text, "vehicles") and _lists(text, "jobs|shipments")


def is_plan(text: str) -> bool:
    """Whether JSON is a result of ours or an answer of VROOM's."""
    return _lists(text, "routes") and not is_request(text)


def _lists(text: str, key: str) -> bool:
    return bool(re.search(rf'"(?:{key})"\s*:\s*\[', text))


def instances_in(folder: str | Path) -> list[Path]:
    """A folder's instances, with numbers in their names ordered by value. Not its subfolders'."""
    try:
        files = [f for f in Path(folder).iterdir() if not f.name.startswith((".", "~$"))]
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror or error}") from None
    found = [file for file in files if not file.is_dir() and _is_instance(file)]
    return sorted(found, key=lambda f: (re.sub("[0-9]+", lambda n: n[0].zfill(20), f.name), f))


def _is_instance(file: Path) -> bool:
    suffix = file.suffix.lower()
    try:
        if suffix == ".txt":
            return is_benchmark(decode(Source.open(file)))
        if suffix == ".json":
            return is_request(Source.open(file).data.replace(b"\0", b"").decode("latin-1"))
        if suffix in TABLE_SUFFIXES and _is_large_matrix(file):
            return False
        if suffix in TABLE_SUFFIXES:
            return not _is_other_table(Source.open(file))
    except InputError:
        return True  # reading it will report the fault
    return suffix in VRPLIB_SUFFIXES


def _is_large_matrix(file: Path) -> bool:
    """Told by its ids alone, since it may be too large to hold as text."""
    if file_size(file) < _LARGE:
        return False
    from hfcvrp.formats.matrices.plain import NotPlainError, PlainMatrix

    try:
        matrix = PlainMatrix(file, None)
        firsts = {unguarded(name) for _, name in islice(matrix.heads(), 50)}
    except NotPlainError:
        return False
    return len(firsts) > 1 and firsts <= set(map(unguarded, matrix.header))


def _is_other_table(source: Source) -> bool:
    """Whether it is plainly a fleet, chargers, traffic, a matrix or a result; no if in doubt."""
    from hfcvrp.formats.tables.fleet.columns import HEADERS as FLEET
    from hfcvrp.formats.tables.stops.columns import HEADERS as STOPS
    from hfcvrp.formats.tables.traffic.columns import HEADERS as TRAFFIC
    from hfcvrp.formats.text.rows import read_grids

    other = False
    for grid in read_grids(source):
        rows = [cells for _, cells in grid.top()]
        firsts = {cells[0] for cells in rows[1:]} - {""}
        other |= len(firsts) > 1 and len(firsts.intersection(rows[0][1:])) > len(firsts) / 2
        for cells in rows:
            if any(ours <= {cell.casefold() for cell in cells} for ours in _OUR_HEADERS):
                return True
            of_stops = list(STOPS.headings(cells))
            if any(h.key in _PLACES and not h.vague for h in of_stops):
                plain = {h.key for h in of_stops if h.firm or not h.vague}
                return "charge_kw" in plain and plain.isdisjoint(["type", "demand"])
            # `Weight` and `Volume` head a load as well as a capacity.
            loads = {h.position for h in of_stops if h.column.is_load}
            keys = {h.key for h in FLEET.headings(cells) if h.firm or h.position not in loads}
            other |= bool(keys & {"capacity", "fuel"}) and len(keys) > 1
            other |= {"from", "factor"} <= {h.key for h in TRAFFIC.headings(cells)}
    return other
