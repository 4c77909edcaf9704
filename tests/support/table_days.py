"""Writes a planner's files and reads them back as a problem."""

import io
import json

import openpyxl
import pytest

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.reader import read_table_problem
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback

STOPS = "id,type,x,y\nD,depot,0,0\nA,,3,4\nB,,6,8\n"
FLEET = "name,fuel,capacity\nvan,diesel,10\n"
FILES = ("fleet", "matrix", "time_matrix", "energy_matrix", "zones", "chargers")


class Desk:
    def __init__(self, folder):
        self.folder = folder
        self.notices = []

    def read(self, stops=STOPS, fleet=FLEET, **options):
        """Options that name a file are given the file's content."""
        options = {
            key: self._file(key, value) if key in FILES and value is not None else value
            for key, value in (options | {"fleet": fleet}).items()
        }
        self.notices.clear()
        source = Source.open(self._file("stops", stops))
        feedback = Feedback(self.notices.append, strict=options.get("strict", False))
        return read_table_problem(source, ReadOptions(**options), feedback)

    def refusal(self, *files, **options):
        with pytest.raises(InputError) as error:
            self.read(*files, **options)
        return str(error.value)

    @property
    def said(self):
        return "\n".join(self.notices)

    def _file(self, name, content):
        if isinstance(content, dict):
            content = json.dumps(content)
        path = self.folder / f"{name}.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path


def one_cell(header, cell, separator=","):
    """A depot and the stop A, with one further column."""
    rows = [["id", "type", "x", "y", header], ["D", "depot", 0, 0, ""], ["A", "", 1, 1, cell]]
    return "\n".join(separator.join(f'"{cell}"' for cell in row) for row in rows)


def with_columns(headers, *rows):
    """A depot, then the stops A, B ... with these further cells."""
    lines = [f"{chr(64 + x)},,{x},0,{row}" for x, row in enumerate(rows, 1)]
    return "\n".join([f"id,type,x,y,{headers}", "Yard,depot,0,0", *lines])


def workbook(merged=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if merged:
            sheet.merge_cells(merged)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
