"""Finds the headers of a shipment that depend on their words, or on the other columns."""

import re
from collections.abc import Iterator
from dataclasses import replace

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.headers import GIVEN, NAMED_LOAD, Column, Heading, is_numeric
from hfcvrp.formats.tables.layout import with_units
from hfcvrp.formats.tables.stops.columns import OF_PICKUP
from hfcvrp.formats.tables.unused import is_remark
from hfcvrp.formats.tables.vocabulary import is_flag, spellings
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.units import squashed, words

# Route4Me's layout: a shipment's name stands in the first on one row, and in the second on another.
NAMED_AT_PICKUP = Column("shipment_pickup", late=True)
NAMED_AT_DROPOFF = Column("shipment_dropoff", late=True)


def with_pickup_columns(sheet: Sheet, named: list[Heading]) -> list[Heading]:
    """A word for a pickup beside any header of a place or a time: `Abholadresse`, `Pickup lng`."""
    own = set(OF_PICKUP.values())
    taken = {h.position for h in named if h.column in own or _keeps_its_header(h)}
    settled = {meant.key for name in sheet.given if (meant := sheet.headers.meant_by(name))}
    found = [heading for heading in named if heading.column in own]
    for position, header in enumerate(sheet.header):
        for heading in () if position in taken | sheet.waived else _of_pickup(sheet, header):
            if heading.key in settled:
                sheet.waived.add(position)
            else:
                found.append(replace(heading, position=position))
    found = [(with_units([h], sheet.unit_row) or [h])[0] for h in found]
    found = [h for h in found if not any(_is_its_load(h, other) for other in named)]
    places = {heading.position for heading in found}
    for heading in named if found else ():  # `Pickup phone` is no measure of load
        if heading.rank == NAMED_LOAD and is_remark(_without_pickup(heading.text) or ""):
            sheet.waived.add(heading.position)
            places.add(heading.position)
    return [*(h for h in named if h.position not in places and h.column not in own), *found]


def _keeps_its_header(heading: Heading) -> bool:
    return heading.rank == GIVEN or not (heading.column.late or heading.rank == NAMED_LOAD)


def _is_its_load(heading: Heading, other: Heading) -> bool:
    """Beside `demand_x`, `pickup_x` is an amount."""
    is_named = other.key == "demand" and other.rank == NAMED_LOAD
    return is_named and heading.rank != GIVEN and heading.text == f"pickup_{other.measure}"


def speaks_of_a_pickup(header: str) -> bool:
    return _without_pickup(header) is not None


def _without_pickup(header: str) -> str | None:
    """The header less its word for a pickup. None unless it has one."""
    marks = "|".join(sorted(spellings("parts", "of_pickup"), key=len, reverse=True))
    text = " ".join(words(header[:100])).replace("pick up", "pickup")
    rest, count = re.subn(rf"\b(?:{marks})", "", text)
    return rest.strip() if count else None


def _of_pickup(sheet: Sheet, header: str) -> Iterator[Heading]:
    for heading in sheet.headers.headings([_without_pickup(header) or ""]):
        # `Pickup number` is a reference, and no house.
        if heading.key in OF_PICKUP and not (heading.vague and heading.key == "number"):
            yield replace(heading, column=OF_PICKUP[heading.key], text=header, firm=False)


def with_pair_columns(sheet: Sheet, named: list[Heading], by_layout: bool) -> list[Heading]:
    """`Pickup` and `Dropoff`, if they hold names that match, and no amounts, flags or places."""
    headers = list(map(squashed, sheet.header))
    if not {"pickup", "dropoff"} <= set(headers):
        return named
    places = headers.index("pickup"), headers.index("dropoff")
    chosen = {*sheet.waived, *(heading.position for heading in named if heading.rank == GIVEN)}
    starts, ends = (
        {row: cell for row, cell in enumerate(sheet.cells[at]) if cell.lower() not in BLANKS}
        for at in places
    )
    shared = set(starts.values()) & set(ends.values())
    if all(map(is_numeric, shared)) and not any(c.isalpha() for c in "".join(shared)):
        once_each = len(starts) == len(ends) == len(shared) and "0" not in shared
        are_names = once_each and len(shared) > (0 if by_layout else 1)
    else:
        are_names = not all(map(is_flag, shared))
    if not are_names or 2 * len(starts.keys() & ends) >= len(starts) or chosen.intersection(places):
        return named
    columns = zip((NAMED_AT_PICKUP, NAMED_AT_DROPOFF), places, strict=True)
    found = (Heading(column, sheet.header[at], 0, position=at) for column, at in columns)
    return [*(heading for heading in named if heading.position not in places), *found]
