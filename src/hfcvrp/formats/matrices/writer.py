"""A matrix as CSV, in the form that `--matrix` and `--time-matrix` read."""

from collections.abc import Iterable, Iterator, Sequence

from hfcvrp.formats.matrices.decimals import comma_cells
from hfcvrp.formats.text.cells import csv_line
from hfcvrp.model.geometry import Floats


def matrix_lines(ids: Sequence[str], rows: Iterable[Floats]) -> Iterator[bytes]:
    """Ids head the rows and columns; row = from; an empty cell is no road. No digit is lost."""
    yield f"{csv_line(['', *ids])}\r\n".encode("utf-8-sig")
    for name, row in zip(ids, rows, strict=True):
        yield b"%s,%s\r\n" % (csv_line([name]).encode(), comma_cells(row))
