"""Of a shipping and a billing address, the shipping one counts."""

import re
from collections.abc import Sequence
from dataclasses import replace

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.headers import GIVEN, Heading
from hfcvrp.formats.tables.stops.columns import PLACE_KEYS
from hfcvrp.formats.tables.vocabulary import spellings
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.units import words
from hfcvrp.model.errors import listed

BILLING = "billing"
_LOCATING = ("address", "street", "lat", "x", "position", "lon_lat")  # a town alone is no place


def without_billing(sheet: Sheet, named: list[Heading]) -> list[Heading]:
    """The headings, less those of a billing address. It stands in where there is no other."""
    chosen = {heading.position for heading in named if heading.rank == GIVEN}
    rests = {at: _without(text, "billing") for at, text in enumerate(sheet.header)}
    rests = {at: rest for at, rest in rests.items() if rest is not None and at not in chosen}
    billed = [
        replace(heading, text=sheet.header[at], position=at, firm=False)
        for at, rest in rests.items()
        for heading in sheet.headers.headings([rest or ""])
        if heading.key in PLACE_KEYS and not heading.vague
    ]
    if not billed:
        return named
    others = [h for h in named if h.position not in rests or h.key not in (*PLACE_KEYS, "label")]
    shipped = _rows_with_a_place(sheet, others)
    if not shipped:
        sheet.notice("there is no shipping address, so the stops are at their billing addresses")
        return [*(h for h in named if h.key not in PLACE_KEYS or h in others), *billed]
    sheet.roles |= dict.fromkeys(rests, BILLING)
    if only_billed := _rows_with_a_place(sheet, billed) - shipped:
        _stand_in(sheet, others, billed, only_billed)
    return others


def _without(header: str, part: str) -> str | None:
    """The header less its word for billing, or for shipping. None unless it has one."""
    marks = "|".join(sorted(spellings("parts", part), key=len, reverse=True))
    text = re.sub(r"\b(bill|invoice|ship) to\b", r"\1to", " ".join(words(header[:100])))
    rest, found = re.subn(rf"\b(?:{marks})", "", text)
    return rest.strip() if found else None


def _rows_with_a_place(sheet: Sheet, named: Sequence[Heading]) -> set[int]:
    columns = (sheet.cells[h.position] for h in named if h.key in _LOCATING and not h.vague)
    return {i for cells in columns for i, cell in enumerate(cells) if cell.lower() not in BLANKS}


def _stand_in(
    sheet: Sheet, others: Sequence[Heading], billed: Sequence[Heading], rows: set[int]
) -> None:
    """Copy the billing address of these rows into the columns of the shipping address."""
    by_key = {heading.key: heading.position for heading in reversed(billed)}
    targets = [h for h in others if h.key in by_key and not h.vague]
    if not any(heading.key in _LOCATING for heading in targets):
        return
    by_name = {_without(text, "billing"): at for at, text in enumerate(sheet.header)}
    sources = {heading.position: by_key[heading.key] for heading in targets} | {
        at: by_name[rest]  # the name, the company and the second line too
        for at, text in enumerate(sheet.header)
        if (rest := _without(text, "shipping")) and rest in by_name
    }
    for target, source in sources.items():
        pairs = enumerate(zip(sheet.cells[source], sheet.cells[target], strict=True))
        sheet.cells[target] = tuple(new if i in rows else old for i, (new, old) in pairs)
    sheet.billed_rows = {sheet.rows[index] for index in rows}


def report_billed(sheet: Sheet, ids: Sequence[str]) -> None:
    """Call it once the rows that are left out have gone."""
    rows = zip(ids, sheet.rows, strict=True) if sheet.billed_rows else ()
    if names := [name for name, row in rows if row in sheet.billed_rows]:
        sheet.may_be_lost(
            f"with no shipping address, the billing address is used for {listed(names)}. "
            "If the customer collects the order, delete its rows."
        )
