"""A workbook's sheets as numbered rows of values.

The library sets aside the whole rectangle that a sheet's cells span, so one stray cell far down
would take gigabytes. Such a sheet has its gaps closed first, and its rows keep their numbers.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hfcvrp.formats.text.faults import ErrorCell
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_FILE_BYTES

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

Values = list[tuple[int, list[Any]]]  # each row's number from 1, and its cells

_ROOMY = 1_000_000  # cells: a rectangle up to this size takes about 40 MB, and is left alone
_LEAST_CELL = 20  # bytes of XML that a filled cell takes
_LONG_GAP = 1000  # rows
_SPAN = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+[0-9]+:([A-Z]+)([0-9]+)"')
_EMPTY_CELL = re.compile(rb"<(?:\w+:)?c(?: [^<>]*)?(?:/>|></(?:\w+:)?c>)")
_CELL = re.compile(rb'<(?:\w+:)?c(?=[ >])(?:[^<>]*? r="([A-Z]+)([0-9]+)")?')
_ODS_ROW = re.compile(
    rb"<table:table |<table:table-row(?=[ />])([^<>]*?)(?:/>|>(.*?)</table:table-row>)", re.S
)
_ODS_REPEAT = re.compile(rb'table:number-rows-repeated="([0-9]+)"')


@dataclass(frozen=True)
class _Packed:
    """A workbook, and where its rows and columns stood before any gap was closed."""

    data: bytes
    rows: Mapping[int | None, Sequence[int]] = field(default_factory=dict)  # None: in every sheet
    columns: Sequence[int] | None = None


def read_sheets(source: Source) -> dict[str, tuple[Values, list[ErrorCell]]]:
    """The visible sheets by name, each with the cells that were emptied for holding an error."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        packed = _packed(source.data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(packed.data))
        return {
            sheet.name: _values(book, sheet.name, position, packed)
            for position, sheet in enumerate(book.sheets_metadata)
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        }
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the library is not an Exception
        raise InputError(
            f"{source.label}: cannot be opened as a spreadsheet ({error}). "
            "Save it again as .xlsx or CSV, without a password."
        ) from None


def _values(
    book: "CalamineWorkbook", name: str, position: int, packed: _Packed
) -> tuple[Values, list[ErrorCell]]:
    """The sheet from cell A1 on. A cell merged over several rows counts in each of them."""
    from python_calamine import CellError, MergedCellsNotSupported

    try:
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
        merged = sheet.merged_cell_ranges
    except MergedCellsNotSupported:  # as in OpenDocument
        sheet, merged = book.get_sheet_by_name(name, load_merged_cells=False), []
    cells: list[list[Any]] = sheet.to_python(skip_empty_area=False, preserve_errors=True)
    places = packed.rows.get(position) or packed.rows.get(None) or range(len(cells))
    columns = packed.columns or range(len(cells[0]) if cells else 0)
    rows = dict(zip(places, cells, strict=False))
    errors = [
        ErrorCell(place + 1, column, value.value)
        for place, cells_of_row in rows.items()
        if CellError in map(type, cells_of_row)
        for column, value in enumerate(cells_of_row)
        if isinstance(value, CellError)
    ]
    for error in errors:
        rows[error.row - 1][error.position] = ""
    for (top, left), (bottom, _) in merged:
        if top in rows and left in columns and (column := columns.index(left)) < len(rows[top]):
            for row in filter(None, map(rows.get, range(top + 1, bottom + 1))):
                if any(value != "" for value in row):
                    row[column] = rows[top][column]
    return [(place + 1, row) for place, row in rows.items()], errors


def _packed(data: bytes) -> _Packed:
    if not data.startswith(b"PK"):  # the old binary format has at most 65,536 short rows
        return _Packed(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {part.filename: part for part in archive.infolist()}
        if sum(part.file_size for part in parts.values()) > MAX_FILE_BYTES:
            return _Packed(data)
        if "content.xml" in parts:
            return _packed_ods(data, archive)
        sheets = [name for name in parts if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
        if not any(_is_sparse(archive, parts[name]) for name in sheets):
            return _Packed(data)
        texts = {name: archive.read(name) for name in sheets}
        if any((b"", b"") in _CELL.findall(text) for text in texts.values()):
            return _Packed(data)  # a cell with no address stands wherever the one before it ends
        texts = {name: _EMPTY_CELL.sub(b"", text) for name, text in texts.items()}
        used = [cell for text in texts.values() for cell in _CELL.findall(text)]
        rows = _kept({int(digits) - 1 for _, digits in used})
        columns = _kept({_column(letters) for letters in {letters for letters, _ in used}})
        new_rows = {b"%d" % (row + 1): b"%d" % (new + 1) for new, row in enumerate(rows)}
        new_columns = {_letters(column): _letters(new) for new, column in enumerate(columns)}

        def moved(cell: re.Match[bytes]) -> bytes:
            head = cell[0][: cell.start(1) - cell.start()]
            return head + new_columns[cell[1]] + new_rows[cell[2]] + b'"'

        texts = {name: _CELL.sub(moved, text) for name, text in texts.items()}
        return _Packed(_with_parts(archive, texts), {None: rows}, columns)


def _is_sparse(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bool:
    """Whether the sheet spans far more cells than its size can hold."""
    with archive.open(part) as stream:
        spans = _SPAN.findall(stream.read(4096))
    if not spans:  # the line is optional
        spans = re.findall(rb' r="([A-Z]+)([0-9]+)"', archive.read(part))
    width = max((_column(letters) + 1 for letters in {name for name, _ in spans}), default=0)
    return bool(spans) and width * int(spans[-1][1]) > max(_ROOMY, part.file_size / _LEAST_CELL)


def _packed_ods(data: bytes, archive: zipfile.ZipFile) -> _Packed:
    """OpenDocument writes a gap as one empty row with a count."""
    text, sheets = archive.read("content.xml"), list[list[int]]()
    if all(int(count) < _LONG_GAP for count in _ODS_REPEAT.findall(text)):
        return _Packed(data)
    place = 0

    def shortened(row: re.Match[bytes]) -> bytes:
        nonlocal place
        if row[1] is None:
            sheets.append([])
            place = 0
            return row[0]
        count = int(repeat[1]) if (repeat := _ODS_REPEAT.search(row[1])) else 1
        gap = count > 1 and b"office:value-type" not in (row[2] or b"")
        sheets[-1].extend(range(place, place + (1 if gap else min(count, 1 << 20))))
        place += count
        return _ODS_REPEAT.sub(b"", row[0], count=1) if gap else row[0]

    packed = _with_parts(archive, {"content.xml": _ODS_ROW.sub(shortened, text)})
    return _Packed(packed, dict(enumerate(sheets)))


def _kept(used: Iterable[int]) -> list[int]:
    """The places in use, and one empty place of each gap."""
    return sorted({near for place in used for near in (place, max(place - 1, 0))})


def _column(letters: bytes) -> int:
    return int(sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))) - 1


def _letters(column: int) -> bytes:
    return b"" if column < 0 else _letters(column // 26 - 1) + bytes([65 + column % 26])


def _with_parts(archive: zipfile.ZipFile, changed: Mapping[str, bytes]) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        for name in dict.fromkeys(archive.namelist()):
            target.writestr(name, changed[name] if name in changed else archive.read(name))
    return copy.getvalue()
