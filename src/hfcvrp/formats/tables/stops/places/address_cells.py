"""The address that each row gives, in one cell or in several."""

import re

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.roads.addresses.address import Address

_NUMBERED = re.compile(r"^\d+\w? |\d ?\w?$")


def addresses(sheet: Sheet) -> list[Address]:
    vague = "number" in sheet and sheet.known["number"].vague
    worded = "address" in sheet or "street" in sheet
    found = []
    for cells in zip(
        *map(sheet.text, ("address", "street", "number", "postcode", "city")), strict=True
    ):
        text, street, number, postcode, city = ("" if c.lower() in BLANKS else c for c in cells)
        # A column `No` that only counts the rows stands beside streets that have their numbers.
        if vague and worded and (not street or _NUMBERED.search(street)):
            number = ""
        found.append(Address(text, street, number, postcode, city))
    return found
