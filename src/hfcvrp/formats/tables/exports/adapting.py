"""Settles the headers of the stops whose meaning depends on the other columns."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from hfcvrp.formats.tables.choice import sample
from hfcvrp.formats.tables.exports.billing import without_billing
from hfcvrp.formats.tables.exports.programs import ROUTE4ME, program_of
from hfcvrp.formats.tables.headers import GIVEN, Heading
from hfcvrp.formats.tables.stops.shipments.headers import with_pair_columns, with_pickup_columns
from hfcvrp.formats.tables.vocabulary import spellings
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.units import squashed, words

_LEAST_SECONDS = 100  # a usual stay of so many is in seconds: 300 is five minutes, not five hours
_MOST_MINUTES = 2 * 24 * 60  # a window's end above this is in seconds


def adapted(sheet: Sheet, named: list[Heading]) -> list[Heading]:
    named = without_billing(sheet, named)
    named = _without_false_loads(sheet, named)
    named = with_pickup_columns(sheet, named)
    named = with_pair_columns(sheet, named, by_layout=program_of(sheet.header) == ROUTE4ME)
    return [*named, *_bare_time(sheet, named)]


def _without_false_loads(sheet: Sheet, named: list[Heading]) -> list[Heading]:
    """`Item #` numbers the lines, and `Quantity` gives way to the one that is less refunds."""
    counts = [h for h in named if h.key == "demand" and h.measure == "parcels" and h.rank != GIVEN]
    false = [h for h in counts if "#" in h.text and squashed(h.text) in spellings("stops", "item")]
    if net := [h for h in counts if "refund" in squashed(h.text)]:
        false = [heading for heading in counts if heading is not net[0]]
    sheet.waived |= {heading.position for heading in false}
    return [heading for heading in named if heading not in false]


def _bare_time(sheet: Sheet, named: list[Heading]) -> Iterator[Heading]:
    """Numbers under `Time` are the stay, where it is plain that they are no time of day."""
    service = sheet.headers.meant_by("service_min")
    assert service
    if any(h.key == "service_min" for h in named) or "service_min" in sheet.given:
        return
    ends = [h for h in named if h.column.key in ("open", "close") and not h.vague]
    bounds = [cell for heading in ends for cell in sample(sheet.cells[heading.position])]
    for heading in named:
        some = sample(sheet.cells[heading.position]) if words(heading.text) == ("time",) else []
        numbers = [float(cell) for cell in some if cell.replace(".", "", 1).isdecimal()]
        if some and len(numbers) == len(some) and (ends or program_of(sheet.header) == ROUTE4ME):
            in_seconds = median(numbers) >= _LEAST_SECONDS or any(
                cell.isdecimal() and float(cell) > _MOST_MINUTES for cell in bounds
            )
            unit = "s" if in_seconds else "min"
            sheet.notice(
                f"{heading.text!r} is read as the {'seconds' if in_seconds else 'minutes'} "
                "spent at each stop"
            )
            yield replace(
                service, text=heading.text, position=heading.position, unit=unit, firm=False
            )
            return
