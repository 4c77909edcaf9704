"""CSV cells that a spreadsheet shows and never runs."""

import csv
import io
import re
from collections.abc import Iterable

# Spreadsheets skip blanks before a formula, and some read the full-width signs as the plain ones.
# Text that begins with an apostrophe gets a second, so that taking one off is always right.
_FORMULA = re.compile(r"[\t\r\n']|[\s\x00-\x1f\ufeff]*[=+\-@＝＋－＠]")
_NEGATIVE = re.compile(r"-\d+([.,]\d+)?", re.ASCII)


def defused(text: str) -> str:
    """The text, behind an apostrophe if it could run as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE.fullmatch(text) else text


def csv_text(rows: Iterable[Iterable[object]], line_end: str) -> str:
    """Rows of numbers, text and None (an empty cell) as CSV."""
    return "".join(f"{csv_line(row)}{line_end}" for row in rows)


def csv_line(cells: Iterable[object]) -> str:
    """One row, with no line end."""
    line = io.StringIO()
    csv.writer(line).writerow(defused(cell) if isinstance(cell, str) else cell for cell in cells)
    return line.getvalue().removesuffix("\r\n")
