"""`--address-book`: positions that the user has corrected, found by their addresses."""

from collections import defaultdict
from dataclasses import replace
from math import isnan
from pathlib import Path
from typing import NamedTuple

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.exports.billing import without_billing
from hfcvrp.formats.tables.stops.columns import HEADERS
from hfcvrp.formats.tables.stops.places.address_cells import addresses
from hfcvrp.formats.tables.stops.places.positions import has_addresses, read_book_positions
from hfcvrp.formats.tables.worksheet import GIVEN_POSITION, NOT_FOUND, Sheet
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.roads.addresses.address import Address, Match
from hfcvrp.roads.addresses.houses import Position, metres
from hfcvrp.roads.addresses.normal_form import NormalForm, normal_form
from hfcvrp.roads.addresses.street_names import marked_street

FROM_BOOK = f"{GIVEN_POSITION} in the address book"
SAME_DOOR_M = 30.0  # two positions of one address that are further apart disagree
_ADDRESS_COLUMNS = ("address", "street", "number", "postcode", "city")


class _Entry(NamedTuple):
    row: int
    form: NormalForm
    position: Position
    street: tuple[str, ...] | None  # if its cell of `matched` names one


class AddressBook:
    def __init__(self, path: Path, options: ReadOptions, feedback: Feedback) -> None:
        # It is often a saved table of the same export, so the headers of --column hold for it too.
        columns = {
            name: header
            for name, header in options.column.items()
            if (meant := HEADERS.meant_by(name)) and meant.key in (*_ADDRESS_COLUMNS, "lat", "lon")
        }
        own = replace(options, column=columns)
        sheet = Sheet(Source.open(path), HEADERS, ["lat"], own, feedback, without_billing)
        if not has_addresses(sheet):
            raise sheet.error(
                "an address book needs the column address, or street, or postcode and number. "
                f"The header has {listed(map(quoted, filter(None, sheet.header)))}."
            )
        points = read_book_positions(sheet).tolist()
        sheet.settle()
        self.label = sheet.label
        self._entries: dict[tuple[tuple[str, ...], str], list[_Entry]] = defaultdict(list)
        marks = [""] * len(points) if sheet.matched is None else sheet.cells[sheet.matched]
        unplaced, unnamed = [], []
        for row, address, (lon, lat), mark in zip(
            sheet.rows, addresses(sheet), points, marks, strict=True
        ):
            form = normal_form(address)
            if isnan(lon):
                unplaced += [row] * bool(form.keys)
            elif not form.keys:
                unnamed += [row] * (mark != GIVEN_POSITION)
            else:
                entry = _Entry(row, form, (lon, lat), marked_street(mark))
                for key in form.keys:
                    self._entries[form.numbers, key].append(entry)
        if unplaced:
            sheet.notice(f"no position is filled in, so this row is not used: {listed(unplaced)}")
        if unnamed:
            sheet.may_be_lost(f"a position with no address is not used, in row {listed(unnamed)}")

    def find(self, address: Address) -> Match | None:
        """None if the book lacks the address. It is not found if the book's rows disagree."""
        form = normal_form(address)
        near = {e.row: e for key in form.keys for e in self._entries.get((form.numbers, key), ())}
        entries = [entry for _, entry in sorted(near.items()) if form.same_house(entry.form)]
        # Two flats of one house may have their own doors.
        entries = [entry for entry in entries if entry.form.flat == form.flat] or entries
        if not entries:
            return None
        first = entries[0]
        for other in entries:
            if (apart := metres(first.position, other.position)) > SAME_DOOR_M:
                why = (
                    f"{self.label} has it in rows {first.row} and {other.row}, "
                    f"{apart:,.0f} m apart. Correct or delete one of them."
                )
                return Match(None, NOT_FOUND, why)
        street, evident = "".join(first.street or ()), first.street is None
        return Match(first.position, FROM_BOOK, f"row {first.row}", street, evident=evident)
