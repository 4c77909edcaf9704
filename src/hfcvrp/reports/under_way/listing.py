"""A table of words, for the terminal or the report to lay out."""

from collections.abc import Sequence
from typing import NamedTuple


class Row(NamedTuple):
    cells: Sequence[str]
    node: int | None = None  # the place on the map that it speaks of
    phones: Sequence[tuple[str, str]] = ()  # each number under `Phone`, and the link that dials it


class Listing(NamedTuple):
    id: str
    title: str
    headers: Sequence[str]
    rows: Sequence[Row]
    figures: Sequence[str] = ()  # the headers of the columns that hold figures


class News(NamedTuple):
    headline: str
    remarks: Sequence[str]
    listings: Sequence[Listing]  # each has rows
