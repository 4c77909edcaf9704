"""Accounts for every header: how it was read, or that it was not and may hold a rule."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from hfcvrp.formats.tables.choice import sample
from hfcvrp.formats.tables.headers import Heading, is_numeric
from hfcvrp.formats.tables.lacking import lacking_rule
from hfcvrp.formats.tables.vocabulary import means, spellings
from hfcvrp.formats.tables.window_cells import is_window
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text import units
from hfcvrp.formats.text.rows import HEADER_COLUMNS
from hfcvrp.formats.text.time_of_day import resembles_time
from hfcvrp.model.errors import listed, quoted

CARRIED, NOT_USED = "carried along", "not used"
_CLOCK_MARK = re.compile(r"\d(?::\d\d|h\d\d| ?(?:[ap]\.?m|uhr|uur)\b)|^\D+$", re.IGNORECASE)
_AMOUNT = re.compile(r"[\d.,]+ ?([^\W\d]{2,}[3³]?|m[3³])")
_UNIT_NAMES = {"min": "minutes", "s": "seconds", "h": "hours", "kmh": "km/h", "kwh": "kWh"}
_SHOWN_KEYS = {
    "service_min": "service", "reload_min": "reload", "break_min": "break", "setup_min": "setup",
    "max_late_min": "max_late",
}  # fmt: skip
_USES = {
    "close": "the latest start of service", "window": "when service may start",
    "service_min": "the time spent at the stop", "demand": "the load",
}  # fmt: skip
_ADDRESS_PARTS = ("street", "number", "postcode", "city")


def carried(sheet: Sheet, cells: Callable[[int], Sequence[str]] | None) -> dict[str, Sequence[str]]:
    """The columns for the route sheet, by header: all but the firm ones, which it has anyway."""
    firm = {h.position for h in sheet.known.values() if h.firm and h.column.rule}
    columns: dict[str, Sequence[str]] = {}
    for position, name in headed_columns(sheet):
        if position not in firm:
            while name in columns:
                name += f" ({position + 1})"
            columns[name] = cells(position) if cells else sheet.cells[position]
    return columns


def understood(sheet: Sheet, otherwise: str) -> list[tuple[str, str]]:
    """Each header, and what it was read as."""
    meanings: dict[int, list[str]] = {}
    for key, heading in sheet.known.items():
        meanings.setdefault(heading.position, []).append(_meaning(key, heading))
    read = sheet.roles | {at: " and ".join(dict.fromkeys(some)) for at, some in meanings.items()}
    return [(name, read.get(position, otherwise)) for position, name in headed_columns(sheet)]


def _report_error_cells(sheet: Sheet) -> None:
    """A failed look-up would else be a stop with no window, or a van with no limit."""
    read = {h.position: h.text for h in sheet.known.values() if h.key != "label"}
    for position, header in read.items():
        if cells := [cell for cell in sheet.error_cells if cell.position == position]:
            sheet.may_be_lost(
                f"{quoted(header)} holds an error like {cells[0].text} in row "
                f"{listed(cell.row for cell in cells)}, which counts as empty. "
                "Correct the formula, or clear the cell."
            )


def report_unused(sheet: Sheet) -> None:
    """A notice for each column that is not read and looks like a rule."""
    _report_error_cells(sheet)
    of_fleet = sheet.headers.table == "fleet"
    fate = "is not used" if of_fleet else "is only carried along"
    read = {h.position for h in sheet.known.values() if h.key != "label"}
    read |= {*sheet.waived, *sheet.roles}
    described = {h.position for h in (*sheet.known.values(), *sheet.spare) if not h.column.rule}
    for position, name in islice(headed_columns(sheet), HEADER_COLUMNS):
        cells = sheet.cells[position]
        if position in read or position == sheet.matched or not (some := sample(cells)):
            continue
        column = f"the column {quoted(name)}"
        waiver = f"To plan without it, give {sheet.hint('note', position)}"
        rivals = [(h, sheet.known.get(h.key)) for h in sheet.spare if h.position == position]
        known = any(h.position == position and h.key.startswith("pickup_") for h in sheet.named)
        explained = known and (position in sheet.unread or rivals)
        if not explained and (rule := lacking_rule(sheet.headers.table, name)):
            sheet.may_be_lost(f"{column} {fate}: hfcvrp has no rule for {rule}. {waiver}")
        elif position in sheet.unread:
            sheet.may_be_lost(f"{column} {fate}: {sheet.unread[position].rstrip('.')}. {waiver}")
        elif any(rival and cells == sheet.cells[rival.position] for _, rival in rivals):
            continue
        elif both := next(((h, r) for h, r in rivals if r and h.column.units), None):
            sheet.may_be_lost(
                f"{quoted(both[1].text)} and {quoted(name)} both give {both[0].key}; the first of "
                f"these is used. For the other, use {sheet.hint(both[0].key, position)}. {waiver}"
            )
        elif is_remark(name, of_fleet) or position in described:
            continue
        elif key := _misspelt(sheet, name, some):
            choice = f"Is it meant as {key}? Then use {sheet.hint(key, position)}."
            sheet.may_be_lost(f"{column} {'is unknown and ' * of_fleet}{fate}. {choice} {waiver}")
        elif sign := _sign_of_a_rule(sheet, position, some):
            use = _likely_use(sheet, position, some)
            sheet.may_be_lost(f"{column} {fate}, though {sign}. {use}{waiver}")
        elif of_fleet:
            sheet.notice(f"{column} is unknown and {fate}")


def is_remark(header: str, of_fleet: bool = False) -> bool:
    """Whether it heads names, phone numbers, notes or the like. `Driver name` may be a rule."""
    named = _mentions(header, "naming") and not _mentions(header, "rule")
    bookkeeping = not of_fleet and _mentions(header, "bookkeeping")
    return named or bookkeeping or _mentions(header, "remark")


def _misspelt(sheet: Sheet, header: str, some: Sequence[str]) -> str | None:
    """The rule that the header resembles, if the cells could be that too."""
    key = sheet.headers.resembling(header)
    if key is None or key in sheet or not _is_rule(sheet, key):
        return None
    column = next(column for column in sheet.headers.columns if column.key == key)
    return key if not column.units or all(map(column.fits, some)) else None


def _likely_use(sheet: Sheet, position: int, some: Sequence[str]) -> str:
    """A sentence on how to read a column of the stops, where its cells leave few choices."""
    spelt = {found[1] if (found := _AMOUNT.fullmatch(cell)) else "" for cell in some}
    amounts = set(map(units.squashed, spelt))
    timed = any(h.column.key in ("open", "close", "window") for h in sheet.known.values())
    uses = {
        "close": not timed and all(":" in cell and resembles_time(cell) for cell in some),
        "window": not timed and all(map(is_window, some)),
        "service_min": amounts <= units.MINUTES.keys(),
        "demand": amounts <= units.MASS.keys(),
    }
    keys = (key for key in uses if uses[key] and key not in sheet)
    key = next(keys, None) if sheet.headers.table == "stops" else None
    return f"If it is {_USES[key]}, give {sheet.hint(key, position)}. " if key else ""


def _mentions(header: str, part: str) -> bool:
    """Whether it has a word of this part. A long one counts inside a compound too."""
    known, whole = spellings("parts", part), units.squashed(header)
    return not known.isdisjoint(units.words(header)) or any(
        len(word) > 6 and word in whole for word in known
    )


def _is_rule(sheet: Sheet, key: str) -> bool:
    rules = {column.key for column in sheet.headers.columns if column.rule}
    places = {"x", "y", "lat", "lon", "position", "lon_lat", "elevation"}
    return key in rules - {"id", "is_depot", "shipment", *places}


def _sign_of_a_rule(sheet: Sheet, position: int, some: Sequence[str]) -> str | None:
    def mostly(holds: Sequence[object]) -> bool:
        return 2 * sum(map(bool, holds)) > len(some)

    if mostly([_CLOCK_MARK.search(c) and (resembles_time(c) or is_window(c)) for c in some]):
        return f"it holds times like {quoted(some[0])}"
    amounts = [units.squashed(found[1]) for cell in some if (found := _AMOUNT.fullmatch(cell))]
    if mostly([unit in units.LOAD or unit in units.MINUTES for unit in amounts]):
        return f"it holds amounts like {quoted(some[0])}"
    if len(set(some)) <= 20:  # a few words, repeated
        for cell in sorted(set(sheet.cells[position]))[:100]:
            if len(cell) > 2 and any(means(cell, key) for key in ("cancelled", "pickup", "urgent")):
                return f"it holds {quoted(cell)}"
    header = "".join(sheet.header[position : position + 1])
    named = any(
        h.position == position and _is_rule(sheet, h.key) and not h.vague and h.key != "type"
        for h in sheet.named
    )
    if named or _mentions(header, "rule"):
        return "its header sounds like a rule"
    if sheet.headers.table == "fleet" and mostly([is_numeric(c) and len(c) < 9 for c in some]):
        return "it holds numbers"
    return None


def headed_columns(sheet: Sheet) -> Iterator[tuple[int, str]]:
    """The position and name of each column that has a header or a cell."""
    for position, cells in enumerate(sheet.cells):
        if (header := "".join(sheet.header[position : position + 1])) or any(cells):
            yield position, header or f"column {position + 1}"


def _meaning(key: str, heading: Heading) -> str:
    column = heading.column
    if key in _ADDRESS_PARTS:
        return f"address, {key}"
    if column.is_load or column.units is units.DURATION or heading.unit not in ("", column.unit):
        unit = heading.unit or column.unit
        if (unit and not key.endswith(f"_{unit}")) or key in _SHOWN_KEYS:
            return f"{_SHOWN_KEYS.get(key, key)}, {_UNIT_NAMES.get(unit, unit)}"
    return key.partition(" ")[0]
