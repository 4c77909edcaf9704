"""Gives the rows that have no position the one of their address, from a book or a map."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.stops.places.positions import Positions, has_addresses
from hfcvrp.formats.tables.worksheet import GIVEN_POSITION, NOT_FOUND, Sheet
from hfcvrp.formats.text.words import counted
from hfcvrp.model.errors import InputError, listed, quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Floats

if TYPE_CHECKING:
    from hfcvrp.formats.tables.stops.places.address_book import AddressBook
    from hfcvrp.roads.addresses.address import Address, Match


def fill_gaps(
    sheet: Sheet,
    positions: Positions,
    ids: Sequence[str],
    bases: Sequence[int],
    options: ReadOptions,
    feedback: Feedback,
) -> None:
    """`bases` are the depots, then parking and chargers. They must be found; a stop need not."""
    points = positions.coordinates
    gaps = [] if points is None else np.flatnonzero(np.isnan(points).any(axis=1)).tolist()
    matches = _look_up(sheet, positions, ids, gaps, options, feedback)
    if points is None or (not gaps and sheet.matched is None):
        return
    how = [GIVEN_POSITION] * len(ids)
    marks = dict(enumerate(() if sheet.matched is None else sheet.cells[sheet.matched]))
    for node, cell in (marks | positions.marks).items():
        how[node] = cell if cell and not cell.startswith(NOT_FOUND) else GIVEN_POSITION
    why = "It is not in the address book." if options.address_book else "It has no position."
    missing = dict.fromkeys(gaps, f"{why} Fill in lat and lon, or use --roads.")
    for node, match in matches.items():
        how[node], missing[node] = _mark(match), match.detail
        if match.position is not None:
            points[node] = match.position
            del missing[node]
            if match.street:
                positions.street_names[node] = (match.street,)
    for base in (base for base in bases if base in missing):
        if base == len(sheet.rows):
            raise InputError(f"--depot {quoted(str(options.depot))} is not found: {missing[base]}")
        sheet.faults.add(sheet.rows[base], f"{ids[base]} is not found: {missing[base]}")
    sheet.settle()
    _report_doubts(sheet, ids, matches)
    for node in missing:
        how[node] = NOT_FOUND
    if missing:
        points[list(missing)] = points[bases[0]] if bases else np.nan
        table = " in the table of --save-stops" * bool(bases)  # a table of chargers has none
        advice = f"Correct the address, or fill in lat and lon{table}."
        if options.roads and len(missing) == len(ids) - len(bases) > 1:
            advice = f"No address is found at all: is {options.roads} the map of their area?"
        sheet.may_be_lost(
            f"no position was found for {listed(ids[node] for node in missing)}. {advice}"
        )
    positions.not_found, positions.matched = missing, how


def street_names(sheet: Sheet, positions: Positions) -> dict[int, tuple[str, ...]]:
    """The names that each node's street may have: the map's, or else those in its row."""
    from hfcvrp.formats.tables.stops.places.address_cells import addresses
    from hfcvrp.roads.addresses.street_names import marked_street, typed_streets

    found = dict(positions.street_names)
    typed = dict(enumerate(addresses(sheet) if has_addresses(sheet) else ()))
    for node, address in (typed | positions.addresses).items():
        if node not in found and node not in positions.not_found:
            marked = marked_street(positions.matched[node]) if positions.matched else None
            found[node] = typed_streets(address) if marked is None else marked
    return {node: names for node, names in found.items() if names}


def positions_of(typed: Sequence["Address"], options: ReadOptions) -> Floats:
    """By the book, or else the map, and with no notices; nan where neither has the address."""
    from hfcvrp.formats.tables.stops.places.address_book import AddressBook
    from hfcvrp.roads.addresses.matching import locate

    path = options.address_book  # a pipe can be read only once, and is left for `fill_gaps`
    book = AddressBook(path, options, Feedback()) if path and path.is_file() else None
    mapped = locate(options.roads, typed, Feedback()) if options.roads else [None] * len(typed)
    matches = (
        (book.find(address) if book else None) or match
        for address, match in zip(typed, mapped, strict=True)
    )
    return np.array([(m.position if m else None) or (np.nan, np.nan) for m in matches])


def _look_up(
    sheet: Sheet,
    positions: Positions,
    ids: Sequence[str],
    gaps: Sequence[int],
    options: ReadOptions,
    feedback: Feedback,
) -> dict[int, "Match"]:
    """What the book says of each gap, or else the map."""
    if not (options.address_book or (options.roads and gaps)):
        return {}
    from hfcvrp.formats.tables.stops.places.address_book import AddressBook
    from hfcvrp.formats.tables.stops.places.address_cells import addresses
    from hfcvrp.roads.addresses.address import Address
    from hfcvrp.roads.addresses.matching import locate
    from hfcvrp.roads.addresses.street_names import typed_streets

    typed = addresses(sheet) if has_addresses(sheet) else [Address()] * len(sheet.rows)
    depot = len(typed) if isinstance(options.depot, str) else None
    typed += [Address(str(options.depot))] * (options.depot is not None)
    typed += positions.addresses.values()
    book = options.address_book and AddressBook(options.address_book, options, feedback)
    booked = {node: match for node in gaps if book and (match := book.find(typed[node]))}
    rest = [node for node in gaps if node not in booked] if options.roads else []
    asked = [typed[node] for node in rest]
    mapped = dict(
        zip(rest, locate(options.roads, asked, feedback) if options.roads else (), strict=True)
    )
    if depot in booked and booked[depot].evident:
        positions.street_names[depot] = typed_streets(typed[depot])
    if book:
        # The map may know the address under the book's spelling, or supply the town that it lacks.
        for node, match in mapped.items():
            if match.position and (entry := book.find(Address(match.detail))):
                booked[node] = _corrected(match, entry)
        _report_book(book, sheet, positions, ids, typed, gaps, bool(booked))
    return dict(sorted((mapped | booked).items()))


def _corrected(match: "Match", entry: "Match") -> "Match":
    """The map's match, with its doubts, at the book's position."""
    if entry.position is None:
        return entry
    how = f"{match.how}; {entry.how}" if match.how.startswith("check") else entry.how
    return replace(match, position=entry.position, how=how)


def _mark(match: "Match") -> str:
    from hfcvrp.roads.addresses.street_names import with_street

    return match.how if match.evident else with_street(match.how, match.street)


def _report_doubts(sheet: Sheet, ids: Sequence[str], matches: Mapping[int, "Match"]) -> None:
    mended: dict[str, list[str]] = {}
    for node, match in matches.items():
        if match.misspelt:
            taken = f"{quoted(match.misspelt)} is taken for {match.street or match.detail}"
            mended.setdefault(taken, []).append(ids[node])
    if mended:
        names = "; ".join(f"{taken} ({listed(stops)})" for taken, stops in mended.items())
        sheet.notice(f"{counted(len(mended), 'misspelt street')}: {names}")
    doubtful = [
        n for n, match in matches.items() if match.how.startswith(("check", "interpolated"))
    ]
    if doubtful:
        names = listed(f"{ids[node]} ({matches[node].how})" for node in doubtful)
        count = counted(len(doubtful), "position")
        sheet.notice(f"{count} to check, which --save-stops lists: {names}")


def _report_book(
    book: "AddressBook",
    sheet: Sheet,
    positions: Positions,
    ids: Sequence[str],
    typed: Sequence["Address"],
    gaps: Sequence[int],
    used: bool,
) -> None:
    """A notice for what the book could not do."""
    from hfcvrp.formats.tables.stops.places.address_book import SAME_DOOR_M
    from hfcvrp.roads.addresses.houses import metres

    points, idle = positions.coordinates, f"{book.label} has no effect"
    if points is None or not positions.geographic:
        sheet.may_be_lost(f"{idle}, since the stops are not placed by lat and lon")
        return
    if not (used or has_addresses(sheet) or any(map(str, positions.addresses.values()))):
        sheet.may_be_lost(f"{idle}, since the stops have no column of addresses")
        return
    elsewhere = [
        ids[node]
        for node in sorted({*range(len(sheet.rows)), *positions.addresses}.difference(gaps))
        if (match := book.find(typed[node]))
        and match.position
        and metres(match.position, tuple(points[node])) > SAME_DOOR_M
    ]
    if elsewhere:
        sheet.may_be_lost(
            f"{book.label} has another position for {listed(elsewhere)}, but a row's own comes "
            "first. Empty its lat and lon to take the book's."
        )
    elif not used:
        sheet.notice(f"{idle}, since it has none of the addresses that lack a position")
