"""The words under `type`: pickups, parking, chargers, and the vehicles that stops ask for."""

from collections.abc import Collection, Sequence

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.stops.columns import is_lettered
from hfcvrp.formats.tables.stops.marks import marked, where
from hfcvrp.formats.tables.stops.statuses import is_cancelled
from hfcvrp.formats.tables.vocabulary import means, spellings
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.units import words
from hfcvrp.model.errors import listed, quoted

_KNOWN = ("depot", "pickup", "parking", "delivery")


def collecting(sheet: Sheet) -> set[int]:
    """The rows whose demand is collected."""
    found = set(marked(sheet, "type", lambda cell: means(cell, "pickup")))
    for heading in sheet.every("type"):
        if is_lettered(cells := sheet.cells[heading.position]):
            found.update(where(cells, lambda cell: cell in ("P", "p")))
    return found


def collections(sheet: Sheet, ids: Sequence[str]) -> list[int]:
    """Those rows, with a notice for any whose type only mentions a pickup."""
    found = collecting(sheet)
    if unclear := sorted(set(where(sheet.text("type"), _mentions_a_pickup)) - found):
        shown = listed(f"{ids[index]} ({sheet.text('type')[index]})" for index in unclear)
        sheet.may_be_lost(
            f"planned as a delivery: {shown}. Write pickup as the type, or use a column pickup."
        )
    return sorted(found)


def parking(sheet: Sheet) -> list[int]:
    return marked(sheet, "type", lambda cell: means(cell, "parking"))


def chargers(sheet: Sheet) -> list[int]:
    return where(sheet.text("type"), is_charger)


def is_charger(cell: str) -> bool:
    return means(cell, "charger")


def unknown_words(sheet: Sheet) -> set[str]:
    """The cells under `type` that say nothing known of their row."""
    cells = set(sheet.text("type"))
    letters = set("PDTpdt" if is_lettered(cells) else "Dd")
    return {
        cell
        for cell in cells - letters
        if cell.lower() not in BLANKS and not any(means(cell, kind) for kind in _KNOWN)
        if not (is_cancelled(cell) or _mentions_a_pickup(cell))
    }


def report_unknown(
    sheet: Sheet, ids: Sequence[str], bases: Collection[int], idle: Collection[str]
) -> None:
    """`idle` are the unknown words that are no skills either. Each may be a rule."""
    cells = sheet.text("type")
    rows = [index for index in where(cells, idle.__contains__) if index not in bases]
    if served := [index for index in rows if is_charger(cells[index])]:
        sheet.may_be_lost(
            f"the fleet has no fast_charge_kw, so {quoted(cells[served[0]])} means nothing here "
            f"and is planned as a stop: {listed(ids[index] for index in served)}"
        )
    if rows := sorted(set(rows).difference(served)):
        shown = dict.fromkeys(quoted(cells[index]) for index in rows)
        heading = sheet.known["type"]
        sheet.may_be_lost(
            f"under {quoted(heading.text)}, {listed(shown)} means nothing here, so "
            f"{listed(ids[index] for index in rows)} is planned as any other stop. If it asks for "
            "a kind of vehicle, write the same word under skills in the fleet; otherwise empty it."
        )


def _mentions_a_pickup(cell: str) -> bool:
    return not spellings("cells", "pickup").isdisjoint(words(cell))
