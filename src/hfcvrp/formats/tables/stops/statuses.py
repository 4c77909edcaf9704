"""Which rows are cancelled, and which have a status that makes them doubtful."""

from collections.abc import Sequence

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.stops.columns import is_moment
from hfcvrp.formats.tables.stops.marks import flagged, marked, where
from hfcvrp.formats.tables.stops.selection import spelt_values
from hfcvrp.formats.tables.vocabulary import is_flag, is_yes, means, spellings
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.hints import pasted
from hfcvrp.formats.text.units import words
from hfcvrp.model.errors import listed

_BEFORE = ("wc", "order", "auftrag", "commande", "pedido", "ordine")  # wc: WooCommerce's prefix
_BY_WHOM = ("by", "vom", "durch", "par", "por", "dal", "door")
_MOST_VALUES = 5  # that a hint spells out


def cancelled_rows(sheet: Sheet) -> set[int]:
    rows = {*flagged(sheet, "is_cancelled", _cancels), *marked(sheet, "is_cancelled", _surely)}
    return rows.union(*(marked(sheet, key, is_cancelled) for key in ("status", "type")))


def is_cancelled(cell: str) -> bool:
    """As in `Cancelled by customer`, but not `Cancellation requested` or `Not cancelled`."""
    first, *rest = words(cell) or ("",)
    if rest and first in _BEFORE:
        first, *rest = rest
    return first in spellings("cells", "cancelled") and bool(
        not rest or rest[0] in _BY_WHOM or first in ("cancelled", "canceled", "storniert")
    )


def report_statuses(sheet: Sheet, ids: Sequence[str], options: ReadOptions) -> None:
    named: set[int] = set()
    for heading in sheet.every("status"):
        cells = sheet.cells[heading.position]
        found = [index for index in where(cells, _is_doubtful) if index not in named]
        if not found or heading.text.casefold() in map(str.casefold, options.where):
            continue
        named.update(found)
        due = {cell: None for cell in cells if not _is_doubtful(cell)}
        values = [*spelt_values(due), *[""] * ("" in due)]
        choice = " ".join(pasted("--where", heading.text, value) for value in values)
        advice = f" To plan only the others, give {choice}" * (0 < len(values) <= _MOST_VALUES)
        shown = listed(f"{ids[index]} ({cells[index]})" for index in found)
        sheet.notice(f"planned despite its status: {shown}.{advice}")


def _is_doubtful(cell: str) -> bool:
    cancels = not spellings("cells", "cancelled").isdisjoint(words(cell))
    return cancels or means(cell.lower().removeprefix("wc-"), "not_due")


def _cancels(cell: str) -> bool:
    if not (is_flag(cell) or is_moment(cell) or is_cancelled(cell)):
        raise CellError("is neither yes, no nor a date")
    return _surely(cell)


def _surely(cell: str) -> bool:
    """Databases write 0000-00-00, 0001-01-01 or 1970-01-01 for never."""
    never = not cell.strip("0-/.: ") or cell.startswith(("0001-01-01", "1970-01-01"))
    return not never and (is_yes(cell) or is_moment(cell) or is_cancelled(cell))
