"""Gives the rows that have no position the one of their address."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.stops.positions import Positions, has_addresses
from hfcvrp.formats.tables.worksheet import GIVEN_POSITION, NOT_FOUND, Sheet
from hfcvrp.formats.text.words import counted
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback

if TYPE_CHECKING:
    from hfcvrp.roads.addresses.matching import Address


def fill_gaps(
    sheet: Sheet,
    positions: Positions,
    ids: Sequence[str],
    bases: Sequence[int],
    options: ReadOptions,
    feedback: Feedback,
) -> None:
    """`bases` are the depots, then the parking places. They must be found; a stop need not."""
    points = positions.coordinates
    gaps = [] if points is None else np.flatnonzero(np.isnan(points).any(axis=1)).tolist()
    if points is None or (not gaps and sheet.matched is None):
        return
    how = [GIVEN_POSITION] * len(ids)
    for node, cell in enumerate(() if sheet.matched is None else sheet.cells[sheet.matched]):
        how[node] = cell if cell and not cell.startswith(NOT_FOUND) else GIVEN_POSITION
    missing = dict.fromkeys(gaps, "It has no position. Fill in lat and lon, or use --roads.")
    if options.roads is not None and gaps:
        from hfcvrp.roads.addresses.matching import Address, locate

        typed = Address(text=str(options.depot))
        addresses = [_address(sheet, node) if node < len(sheet.rows) else typed for node in gaps]
        for node, match in zip(gaps, locate(options.roads, addresses, feedback), strict=True):
            how[node], missing[node] = match.how, match.detail
            if match.position is not None:
                points[node] = match.position
                del missing[node]
                positions.street_names[node] = (match.street,) if match.street else ()
    for base in (base for base in bases if base in missing):
        if base == len(sheet.rows):
            raise InputError(f"--depot {quoted(str(options.depot))} is not found: {missing[base]}")
        sheet.faults.add(sheet.rows[base], f"{ids[base]} is not found: {missing[base]}")
    sheet.settle()
    doubtful = [node for node in gaps if node not in missing and how[node] != "exact"]
    if doubtful:
        names = listed(f"{ids[node]} ({how[node]})" for node in doubtful)
        count = counted(len(doubtful), "position")
        sheet.notice(f"{count} to check, which --save-stops lists: {names}")
    for node in missing:
        how[node] = NOT_FOUND
    if missing:
        points[list(missing)] = points[bases[0]]
        sheet.may_be_lost(
            f"no position was found for {listed(ids[node] for node in missing)}. "
            "Correct the address, or fill in lat and lon in the table of --save-stops."
        )
    positions.not_found, positions.matched = missing, how


def street_names(sheet: Sheet, positions: Positions) -> dict[int, tuple[str, ...]]:
    """The names that each node's street may have: the map's, or else those in its row."""
    from hfcvrp.roads.addresses.street_names import marked_street, typed_streets

    found = dict(positions.street_names)
    for node in range(len(sheet.rows)) if has_addresses(sheet) else ():
        if node not in found and node not in positions.not_found:
            marked = marked_street(positions.matched[node]) if positions.matched else None
            street = sheet.text("street")[node]
            text, has_town = street or sheet.text("address")[node], sheet.text("city")[node]
            found[node] = (
                typed_streets(text, bool(street or has_town)) if marked is None else marked
            )
    return {node: names for node, names in found.items() if names}


def _address(sheet: Sheet, index: int) -> "Address":
    from hfcvrp.roads.addresses.matching import Address

    def cell(key: str) -> str:
        text = sheet.text(key)[index] if key in sheet else ""
        return "" if text.lower() in BLANKS else text

    street, number = cell("street"), cell("number")
    # A column `No` that only counts the rows stands beside streets that have their numbers.
    if (
        number
        and sheet.known["number"].vague
        and (not street or re.search(r"^\d+\w? |\d ?\w?$", street))
    ):
        number = ""
    return Address(
        text=cell("address"),
        street=street,
        number=number,
        postcode=cell("postcode"),
        city=cell("city"),
    )
