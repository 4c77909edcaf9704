"""A matrix in the form that we write, read a row at a time, so that its size does not matter."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from hfcvrp.formats.text.rows import comma_rows
from hfcvrp.model.errors import InputError
from hfcvrp.model.geometry import Floats

_LONGEST_ROW = 1 << 24  # bytes
_HEAD = re.compile(rb'(?:"(?:[^"]++|"")*+"|[^",]*+),')
_NUMERALS = b"0123456789.,eE+-"


class NotPlainError(Exception):
    """The file has another form, or a fault, which the reader of any form will name."""

    def __init__(self, row: int, cause: str) -> None:
        super().__init__(f"row {row}: {cause}")


class PlainMatrix:
    """UTF-8 with commas: the header, then rows of an id and bare numbers or empty cells."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self._path, self._encoding = path, encoding
        self.header_row, line = next(self._lines(), (1, b""))
        self.header = _cells(self.header_row, line)

    def heads(self) -> Iterator[tuple[int, str]]:
        """The number of each row below the header, and its id."""
        return ((number, _cells(number, head)[0]) for number, head, _ in self._body())

    def rows(self, wanted: set[int]) -> Iterator[tuple[int, int, Floats]]:
        """The place among `heads`, the number and the cells of the wanted rows. Empty is `inf`."""
        for place, (number, _, cells) in enumerate(self._body()):
            if place in wanted:
                yield place, number, self._values(number, cells)

    def _values(self, number: int, cells: bytes) -> Floats:
        if (count := cells.count(b",") + 2) != len(self.header):
            raise NotPlainError(number, f"{count} cells, but the header has {len(self.header)}")
        try:
            if cells.translate(None, _NUMERALS):
                raise ValueError
            if b",," in (closed := b",%s," % cells):
                cells = closed.replace(b",,", b",nan,").replace(b",,", b",nan,")[1:-1]
            values = np.loadtxt([cells.decode()], delimiter=",", comments=None, ndmin=1)
            if np.isinf(values).any():
                raise ValueError
        except ValueError:
            raise NotPlainError(number, "a cell is not a bare number") from None
        values[np.isnan(values)] = np.inf
        return values

    def _body(self) -> Iterator[tuple[int, bytes, bytes]]:
        for number, line in islice(self._lines(), 1, None):
            if not (head := _HEAD.match(line)):
                raise NotPlainError(number, "no id and comma begin it")
            yield number, head[0], line[head.end() :]

    def _lines(self) -> Iterator[tuple[int, bytes]]:
        """The rows that are not blank, without their ends. A quoted id may hold a line break."""
        try:
            with self._path.open("rb") as file:
                if file.read(3) != codecs.BOM_UTF8:
                    file.seek(0)
                    if self._encoding and self._encoding.lower() not in ("utf-8", "utf8"):
                        raise NotPlainError(1, "the text is not UTF-8")
                number = 0
                while line := file.readline(_LONGEST_ROW):
                    number += 1
                    pieces, size = [line], len(line)
                    in_quotes = b'"' in line and line.count(b'"') % 2
                    while (
                        in_quotes and size < _LONGEST_ROW and (line := file.readline(_LONGEST_ROW))
                    ):
                        pieces.append(line)
                        size, in_quotes = size + len(line), not line.count(b'"') % 2
                    if in_quotes or size >= _LONGEST_ROW:
                        raise NotPlainError(number, "the row, or a quote in it, does not end")
                    if line := b"".join(pieces).rstrip(b"\r\n"):
                        yield number, line
        except OSError as error:
            raise InputError(f"{self._path}: cannot be read: {error.strerror or error}") from None


def _cells(number: int, line: bytes) -> list[str]:
    try:
        rows = comma_rows(line.decode())
    except UnicodeError:
        raise NotPlainError(number, "the text is not UTF-8") from None
    except InputError:
        rows = []
    if len(rows) != 1:
        raise NotPlainError(number, "it cannot be split into cells")
    return rows[0]
