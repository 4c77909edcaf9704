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
    for key in ("status", "type", "is_cancelled"):
        for heading in sheet.every(key)[: 1 if key == "is_cancelled" else None]:
            if spellings("parts", "side_status").isdisjoint(words(heading.text)):
                says = is_yes if key == "is_cancelled" else _says_cancelled
                rows.update(where(written[heading.position], says))
    return rows


def _says_cancelled(cell: str) -> bool:
    return is_cancelled(cell) and words(cell)[0] != "wc"
