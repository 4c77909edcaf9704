"""Each stop's set-up time, and at what price and by how much it may be late."""

from collections.abc import Callable
from math import inf, nan
from typing import NamedTuple

import numpy as np

from hfcvrp.formats import stop_defaults
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.stops.rows import Rows
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.time_of_day import DAY
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.geometry import Flags, Floats


class _Term(NamedTuple):
    key: str  # its column
    strictest: Callable[[list[float]], float]  # of the lines of one order
    bare: str  # the unit of a number that names none
    most: float = inf  # such a number; more is in seconds, or is a time of day


_TERMS = {
    "setup": _Term("setup_min", max, "minutes", 90.0),
    "late_cost": _Term("late_cost", max, "the price of a minute"),
    "max_late": _Term("max_late_min", min, "minutes", DAY / 4),
}


def read_setup_and_lateness(
    sheet: Sheet, rows: Rows, closing: Flags, options: ReadOptions
) -> dict[str, Floats]:
    """By the arguments of `Problem`. `closing` marks the stops whose last window closes.

    Any that it has after the rows state nothing of their own.
    """
    sheet.take_late([term.key for term in _TERMS.values()], vague=True)
    stops = np.ones(len(closing), bool)
    stops[rows.bases] = False
    added = [nan] * (len(closing) - len(rows.ids))
    stated = {name: np.append(_of_stops(sheet, rows, term), added) for name, term in _TERMS.items()}
    terms = stop_defaults.filled(stated, stops, options)
    idle = [name for name in _TERMS if not _acts(sheet, name, stated[name], terms, closing)]
    unpriced = (stated["max_late"] > 0) & closing & (terms["late_cost"] == inf)
    if "max_late" not in idle and unpriced.any():
        sheet.may_be_lost(
            f"{quoted(sheet.known['max_late_min'].text)} has no effect for "
            f"{listed(rows.ids[index] for index in np.flatnonzero(unpriced))}, since a stop may be "
            "late only at a price. Give late_cost or --late-cost, which may be 0."
        )
    stop_defaults.report_options(
        sheet.label, stated, terms, stops, closing, options, sheet.feedback
    )
    for name in idle:
        terms[name][~np.isnan(stated[name])] = stop_defaults.UNSTATED[name]
    return terms


def _acts(sheet: Sheet, name: str, own: Floats, terms: dict[str, Floats], closing: Flags) -> bool:
    """A column that changes nothing at any stop is only carried along."""
    term, given = _TERMS[name], ~np.isnan(own)
    if not given.any():
        return True
    if cause := stop_defaults.why_idle(name, given, terms, closing):
        sheet.give_up(term.key, cause)
        return False
    heading, cells = sheet.known[term.key], set(sheet.text(term.key))
    if not heading.unit and any(cell[-1:].isdecimal() and ":" not in cell for cell in cells):
        unit = sheet.unit(term.key)
        meaning = term.bare if unit == heading.column.unit else unit
        sheet.notice(f"{quoted(heading.text)} names no unit; a bare number is {meaning}")
    return True


def _of_stops(sheet: Sheet, rows: Rows, term: _Term) -> Floats:
    """For each row; nan where it states nothing, or is no stop."""
    values = _amounts(rows.lines.sheet if rows.lines else sheet, term)
    if term.key not in sheet:
        return np.full(len(rows.ids), nan)
    header, differing = quoted(sheet.known[term.key].text), []
    for stop, lines in rows.lines.groups.items() if rows.lines else ():
        if some := [value for value in values[[stop, *lines]].tolist() if not np.isnan(value)]:
            values[stop] = term.strictest(some)
            differing += [rows.ids[stop]] * (len(set(some)) > 1)
    if differing:
        which = "highest" if term.strictest is max else "lowest"
        sheet.notice(f"the lines of {listed(differing)} differ in {header}, and the {which} counts")
    if astray := [rows.ids[base] for base in rows.bases if 0 < values[base] < inf]:
        sheet.may_be_lost(f"{header} has no effect for {listed(astray)}, since only a stop has it")
    values[rows.bases] = nan
    return values[: len(rows.ids)]


def _amounts(sheet: Sheet, term: _Term) -> Floats:
    values = sheet.amounts(term.key, endless=term.key != "setup_min")
    if term.key in sheet and not sheet.known[term.key].unit:
        cells = sheet.text(term.key)
        for index in np.flatnonzero((values > term.most) & (values < inf)).tolist():
            if not cells[index][-1].isalpha():
                cause = f"is over {term.most:g} minutes. Name the unit in the header: (s) or (min)"
                sheet.fault(index, term.key, cause, firm=False)
                values[index] = nan
    return values
