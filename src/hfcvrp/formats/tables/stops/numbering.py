"""Which rows a .sol file counts. Stored plans rely on this, so it never changes.

It passes over a row only if the row's own cell fails --where, or says `cancelled` or yes under a
main header of status. Any other row keeps its number, even where it is left out.
"""

from collections.abc import Collection, Sequence

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.stops.marks import where
from hfcvrp.formats.tables.stops.selection import column_of
from hfcvrp.formats.tables.stops.statuses import is_cancelled
from hfcvrp.formats.tables.vocabulary import is_yes, spellings
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.units import words


def passed_over(
    sheet: Sheet, written: Sequence[Sequence[str]], unchosen: Collection[int], options: ReadOptions
) -> set[int]:
    """`written` are the columns before the lines of orders took cells from each other."""
    rows = set(unchosen)
    for position in (column_of(sheet, header) for header in options.where):
        pairs = enumerate(zip(written[position], sheet.cells[position], strict=True))
        rows.update(index for index, (own, taken) in pairs if own != taken)
    side = spellings("parts", "side_status")
    statuses, types, flags = (
        [written[h.position] for h in sheet.every(key) if side.isdisjoint(words(h.text))]
        for key in ("status", "type", "is_cancelled")
    )
    rows.update(*(where(cells, _says_cancelled) for cells in (*statuses, *types)))
    rows.update(*(where(cells, is_yes) for cells in flags[:1]))
    return rows


def _says_cancelled(cell: str) -> bool:
    return is_cancelled(cell) and words(cell)[0] != "wc"
