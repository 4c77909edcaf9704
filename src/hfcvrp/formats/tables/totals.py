"""Tells a row of totals that fills every column, and so looks like any other row."""

from collections.abc import Sequence
from math import fsum, isclose

from hfcvrp.formats.tables.vocabulary import means
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import either_reading
from hfcvrp.model.limits import MAX_MAGNITUDE

_ROUNDING = 0.005  # of a sum that is saved as it was shown


def ends_with_a_total(rows: Sequence[Sequence[str]]) -> bool:
    """The word alone does not tell, since it is also a name of filling stations."""
    if not rows or not _is_called_total(rows[-1]):
        return False
    others = [row for row in rows if not _is_called_total(row)]
    for position, cell in enumerate(rows[-1]):
        column = (row[position] for row in others if position < len(row))
        added = fsum(min(_readings(each), key=abs, default=0) for each in column)
        if added and any(isclose(added, own, rel_tol=_ROUNDING) for own in _readings(cell)):
            return True
    return False


def _is_called_total(row: Sequence[str]) -> bool:
    return means(next(filter(None, row), ""), "total")


def _readings(cell: str) -> set[float]:
    try:
        return {value for value in either_reading(cell)[0] if abs(value) <= MAX_MAGNITUDE}
    except CellError:
        return set()
