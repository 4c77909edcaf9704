"""A row that also says where its load is collected. That place is a stop after all the rows."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.stops.columns import OF_PICKUP, PICKUP_PLACE_KEYS, PICKUP_TIME_KEYS
from hfcvrp.formats.tables.stops.marks import where
from hfcvrp.formats.tables.vocabulary import means
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.model.errors import listed, quoted

MATCHED = "pickup_matched"  # the column that --save-stops adds
_POSITIONS = (("pickup_lat", "pickup_lon"), ("pickup_x", "pickup_y"), ("pickup_position",))
_LOCATING = ("pickup_address", "pickup_street", *(key for keys in _POSITIONS for key in keys))


def pickup_id(name: str) -> str:
    return f"{name} pickup"


def take_places(sheet: Sheet, options: ReadOptions) -> None:
    """Give the sheet the columns of a pickup's place, unless nothing could be made of them."""
    sheet.take_late(PICKUP_PLACE_KEYS, vague=True)
    for keys in _POSITIONS:
        if lacking := [key for key in keys if key not in sheet]:
            for key in keys:
                sheet.give_up(key, f"there is no {lacking[0]}")
    placed = any(_rows_under(sheet, keys) for keys in _POSITIONS) or MATCHED in sheet.header
    if MATCHED in sheet.header:
        sheet.roles[sheet.header.index(MATCHED)] = "how the pickup was found"
    can_look_up = options.roads or options.address_book
    if not any(key in sheet for key in _LOCATING):
        give_up(sheet, "no column gives a pickup's position or street")
    elif not (placed or can_look_up or options.matrix or options.profile_matrices):
        give_up(sheet, "a pickup's address needs --roads or --address-book, to be found")


def give_up(sheet: Sheet, cause: str) -> None:
    """Only carry along all that is said of pickups."""
    for heading in sheet.named:
        if heading.column in OF_PICKUP.values():
            sheet.known.pop(heading.key, None)
            if heading in sheet.spare:
                sheet.spare.remove(heading)
            sheet.unread.setdefault(heading.position, cause)


def rows_with_a_pickup(sheet: Sheet) -> list[int]:
    return sorted(_rows_under(sheet, _LOCATING))


def _rows_under(sheet: Sheet, keys: Sequence[str]) -> set[int]:
    columns = (sheet.text(key) for key in keys if key in sheet)
    return {row for cells in columns for row in where(cells, _names_a_place)}


def _names_a_place(cell: str) -> bool:
    return cell.lower() not in BLANKS and not means(cell, "depot")


def as_stops(sheet: Sheet, rows: Sequence[int]) -> Sheet:
    """These rows, as a sheet whose `lat` is their `pickup_lat`, and so on."""
    view = sheet.view(rows)
    view.known = {
        key: replace(sheet.known[column.key], column=sheet.headers.column(key))
        for key, column in OF_PICKUP.items()
        if column.key in sheet
    }
    view.spare = []
    return view


def give_back(sheet: Sheet, view: Sheet) -> None:
    """The sheet too gives up the columns that `as_stops` could not read."""
    for key, column in OF_PICKUP.items():
        if key not in view:
            sheet.known.pop(column.key, None)


def report_idle_times(sheet: Sheet, collected: Collection[int]) -> None:
    """A notice for a pickup's times in any row but those that are `collected`."""
    for key in (key for key in PICKUP_TIME_KEYS if key in sheet):
        idle = set(range(len(sheet.rows))).difference(collected, sheet.empty(key))
        if idle := {row for row in idle if sheet.text(key)[row].strip("0")}:
            sheet.may_be_lost(
                f"{quoted(sheet.known[key].text)} has no effect in row "
                f"{listed(sheet.rows[row] for row in sorted(idle))}, which has no pickup's place"
            )


def free_ids(sheet: Sheet, names: Sequence[str], taken: Collection[str]) -> list[str]:
    """The ids of these rows' pickups, with a number after each that is taken."""
    used, ids = set(taken), []
    for name in map(pickup_id, names):
        copies = (f"{name} ({copy})" if copy > 1 else name for copy in count(1))
        ids.append(next(each for each in copies if each not in used))
        used.add(ids[-1])
    if renamed := [own for own, name in zip(ids, names, strict=True) if own != pickup_id(name)]:
        sheet.notice(f"a pickup whose id a row has gets a number: {listed(renamed)}")
    return ids
