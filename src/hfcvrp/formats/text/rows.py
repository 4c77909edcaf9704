"""A CSV file or a spreadsheet as rows of text, numbered as a spreadsheet program shows them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache, partial
from itertools import islice

from hfcvrp.formats.text.faults import ErrorCell
from hfcvrp.formats.text.source import Source, decode, guess_encoding, is_workbook
from hfcvrp.model.errors import InputError, quoted

Row = tuple[int, list[str]]  # its number from 1, and its trimmed cells

SEPARATORS = "\t;|,"  # on a tie the earlier wins, since a comma may be a decimal mark
HEADER_ROWS = 50  # how far down a header may be
HEADER_COLUMNS = 2000  # how far to the right it is looked for
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060\x1a]")
_FORMULA_TEXT = re.compile(r'="([^"]*)"')  # how exports keep the zeros of 007


class Stored(str):
    """A cell that a workbook holds as a number, so that its point is a decimal point."""

    __slots__ = ()


@dataclass(frozen=True)
class Grid:
    """One way to read a file: one of its sheets, or its text split at one separator."""

    label: str
    rows: Callable[[], Iterator[Row]]  # from the top on each call; blank rows are left out
    separator: str = ""  # empty for a sheet
    sheet: str = ""
    error_cells: Sequence[ErrorCell] = ()  # `rows` has them as empty

    def top(self, whole: bool = False) -> list[Row]:
        """The rows that may hold the header, as far as they can be read.

        Matching a cell against header words is slow, so very wide rows come cut and few,
        unless they are wanted `whole`.
        """
        rows: list[Row] = []
        filled = 0
        try:
            for number, cells in islice(self.rows(), HEADER_ROWS):
                rows.append((number, cells if whole else cells[:HEADER_COLUMNS]))
                filled += len(cells) - cells.count("")
                if not whole and filled > 2 * HEADER_COLUMNS and len(rows) > 2:
                    break
        except InputError:
            pass  # a wrong separator can break the quoting; the right one fails again when read
        return rows

    def row(self, number: int) -> Row:
        """One of the top rows, uncut."""
        return next(row for row in self.rows() if row[0] == number)


def read_grids(source: Source, encoding: str | None = None) -> list[Grid]:
    """Each way to read the file, likeliest first, for a caller that knows what header to expect."""
    if is_workbook(source):
        return _sheets(source)
    text = _INVISIBLE.sub("", decode(source, encoding))
    lines = io.StringIO(text, newline="").readlines()
    if text.startswith("```") and text.rstrip().endswith("\n```"):  # pasted from a chat or a wiki
        last = max(number for number, line in enumerate(lines) if line.strip())
        lines = ["\n", *lines[1:last]]
    stated = re.fullmatch(r'"?sep=([^\w"\r\n])"?\s*', lines[0], re.IGNORECASE) if lines else None
    separators = stated[1] if stated else [s for s in SEPARATORS if s in text] or ","
    if stated:
        lines[0] = "\n"
    grids = [Grid(source.label, partial(_split, source.label, lines, s), s) for s in separators]
    return sorted(grids, key=_regularity, reverse=True) if len(grids) > 1 else grids


def comma_rows(text: str) -> list[list[str]]:
    """The cells of text that is known to have commas between them."""
    lines = io.StringIO(_INVISIBLE.sub("", text), newline="").readlines()
    return [cells for _, cells in _split("", lines, ",")]


def code_page_doubt(source: Source, encoding: str | None) -> str | None:
    """What to tell the user if the file's encoding had to be guessed."""
    if encoding or is_workbook(source) or (guess := guess_encoding(source.data)).startswith("utf"):
        return None
    line = next(line for line in source.data.splitlines() if not line.isascii())
    cells = re.split(r'[\t;|,"]', line.decode(guess, "replace"))
    shown = quoted(next((cell.strip() for cell in cells if not cell.isascii()), ""))
    return (
        f"the text is not UTF-8 and is read as {guess}, which gives {shown}. "
        "If that is wrong, use --encoding."
    )


def _regularity(grid: Grid) -> int:
    """How many of the top rows have the same number of cells, above one."""
    widths = Counter(len(cells) for _, cells in grid.top(whole=True) if len(cells) > 1)
    return max(widths.values(), default=0)


def _split(label: str, lines: list[str], separator: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = line = 0
    try:
        for cells in reader:
            if reader.line_num > line + 1:
                # A cell may hold line breaks, but a stray quote must not swallow the rows below.
                spanned = lines[line : reader.line_num]
                next(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
            number, first, line = number + 1, lines[line], reader.line_num
            cells = list(map(str.strip, cells))
            if '="' in first:
                cells = [m[1] if (m := _FORMULA_TEXT.fullmatch(c)) else c for c in cells]
            if any(cells):
                yield number, cells
    except csv.Error as error:
        cause = _unreadable(lines, line, separator, error)
        raise InputError(f"{label}, row {number + 1}: {cause}") from None


def _unreadable(lines: list[str], first: int, separator: str, error: csv.Error) -> str:
    """Why the row that begins on that line cannot be split."""
    mark = re.escape(separator)
    cell = rf' *+(?:"(?:[^"]++|"")*+" *+|(?!")[^{mark}\r\n]*+)'
    whole_row = re.compile(rf"{cell}(?:{mark}{cell})*+(?:[\r\n]|\Z)")
    if "field limit" in str(error) and whole_row.match("".join(lines[first:])):
        return f"a cell is longer than {csv.field_size_limit():,} characters. Shorten or remove it."
    return f'a cell opens a quote (") and does not close it ({error})'


def _sheets(source: Source) -> list[Grid]:
    from hfcvrp.formats.text.workbooks import read_sheets

    sheets = read_sheets(source)
    filled = {name: rows for name, (rows, _) in sheets.items() if rows}
    if not filled:
        raise InputError(f"{source.label}: the workbook is empty")

    def rows(name: str) -> Iterator[Row]:
        for number, values in filled[name]:
            if any(cells := list(map(_text, values))):
                yield number, cells

    def label(name: str) -> str:
        return f"{source.label}, sheet {name}" if len(filled) > 1 else source.label

    return [Grid(label(name), partial(rows, name), "", name, sheets[name][1]) for name in filled]


@lru_cache(maxsize=4096, typed=True)
def _text(value: object) -> str:
    if isinstance(value, str):
        return (value if value.isascii() else _INVISIBLE.sub("", value)).strip()
    if isinstance(value, float):
        whole = value.is_integer() and abs(value) < 1e21
        return str(int(value)) if whole else Stored(f"{value:.15g}")  # the digits Excel keeps
    if isinstance(value, int):
        return str(value).upper()  # TRUE and FALSE too
    if isinstance(value, date) and (value.year, value.month) == (1900, 1):
        # A time of 24:00 or later is stored as a moment in the calendar's first days.
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        value = moment - datetime(1899, 12, 31)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return str(value)
