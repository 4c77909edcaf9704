"""A matrix as CSV, in the form that `--matrix` and `--time-matrix` read."""

import csv
import io
from collections.abc import Sequence
from math import inf

from hfcvrp.model.geometry import Floats


def matrix_csv(ids: Sequence[str], matrix: Floats) -> bytes:
    """Ids head the rows and columns; row = from; an empty cell is no road. No digit is lost."""
    # The apostrophe keeps a spreadsheet from running an id as a formula.
    heads = [f"'{name}" if name.startswith(tuple("=+-@\t\r")) else name for name in ids]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["", *heads])
    for head, row in zip(heads, matrix, strict=True):
        writer.writerow([head, *("" if value == inf else value for value in row.tolist())])
    return text.getvalue().encode("utf-8-sig")
