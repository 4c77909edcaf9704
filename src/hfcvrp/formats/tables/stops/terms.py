"""What each stop asks for besides its load: times, priority and a courier's price."""

import re
from collections.abc import Sequence
from math import inf, nan

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.stop_defaults import UNSTATED
from hfcvrp.formats.tables.exports.programs import ROUTE4ME, program_of
from hfcvrp.formats.tables.headers import GIVEN
from hfcvrp.formats.tables.stops.rows import Rows
from hfcvrp.formats.tables.stops.setup_and_lateness import read_setup_and_lateness
from hfcvrp.formats.tables.stops.shipments.places import Pickups
from hfcvrp.formats.tables.stops.shipments.terms import read_times
from hfcvrp.formats.tables.stops.windows import read_windows, report_offsets
from hfcvrp.formats.tables.vocabulary import is_flag, is_yes, means
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.numerals import Notation
from hfcvrp.formats.text.time_of_day import DAY
from hfcvrp.formats.text.units import squashed
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MAGNITUDE

PRIORITIES = {"low": 0.0, "normal": 1.0, "high": 10.0, "urgent": 100.0}
_MOST_RANKS = 7  # each is worth ten of the next; more share the same span of a million
_ONE_IS_HIGHEST = re.compile(
    r"\b1 ?(?:=|:|is) ?(?:high|top|most|first|h[oö]ch|haut|alt|hoog)", re.I
)
# The arguments of `Problem` that `read_terms` gives, and what each is for a depot of --depot.
AT_A_DEPOT = {
    "opens": 0.0, "closes": inf, "more_windows": nan, "service": 0.0, "release": 0.0,
    "priority": 0.0, "outsource_cost": inf, **UNSTATED,
}  # fmt: skip


def read_terms(
    sheet: Sheet, rows: Rows, pickups: Pickups, fleet: Sequence[VehicleType], options: ReadOptions
) -> dict[str, Floats]:
    """For each row, and then for each of the pickups."""
    windows, service = read_windows(sheet, rows, fleet), sheet.amounts("service_min", 0.0)
    if pickups.rows:
        own_windows, own_service = read_times(sheet, pickups, fleet)
        windows, service = _stacked(windows, own_windows), np.append(service, own_service)
    last_close, added = np.nanmax(windows[:, :, 1], axis=1), len(pickups.rows)
    release = _release(sheet, rows, fleet, last_close[: len(rows.ids)])
    priority, usual = _priority(sheet, rows.bases)
    prices = sheet.amounts("outsource_cost", inf, endless=True)
    terms = {
        "opens": windows[:, 0, 0],
        "closes": windows[:, 0, 1],
        "more_windows": windows[:, 1:],
        "service": service,
        "release": np.append(release, [0.0] * added),
        "priority": np.append(priority, [usual] * added),
        "outsource_cost": np.append(prices, [inf] * added),
        **read_setup_and_lateness(sheet, rows, last_close < inf, options),
    }
    for name in ("release", "priority", "outsource_cost"):
        terms[name][rows.bases] = AT_A_DEPOT[name]
    if busy := [
        rows.ids[base] for base in rows.depots + rows.parking if terms["service"][base] > 0
    ]:
        sheet.notice(f"no service time is counted at {listed(busy)}; see the fleet's reload_min")
    close = sheet.known.get("close")
    if close and squashed(close.text).startswith("complete") and terms["service"].any():
        sheet.notice(
            f"{quoted(close.text)} bounds the start of service, not its end. To be done by then, "
            f"give --margin {terms['service'].max():g}."
        )
    report_offsets(sheet)
    return terms


def _stacked(*blocks: Floats) -> Floats:
    """Windows, of which one block may have more for a stop than another."""
    most = max(block.shape[1] for block in blocks)
    widths = (((0, 0), (0, most - block.shape[1]), (0, 0)) for block in blocks)
    padded = (
        np.pad(b, width, constant_values=nan) for b, width in zip(blocks, widths, strict=True)
    )
    return np.concatenate(list(padded))


def _release(sheet: Sheet, rows: Rows, fleet: Sequence[VehicleType], closes: Floats) -> Floats:
    release = sheet.times("release", nan)
    start, end = min(k.shift_start for k in fleet), max(k.shift_end for k in fleet)
    if DAY < end < inf:  # in the small hours of a night shift
        release[(release < start) & (release + DAY < end)] += DAY
    if len(late := np.flatnonzero(release > closes)):
        names = listed(f"{rows.ids[index]} (row {sheet.rows[index]})" for index in late)
        sheet.notice(f"the release is after the last window closes for {names}")
    return np.nan_to_num(release)


def _priority(sheet: Sheet, bases: Sequence[int]) -> tuple[Floats, float]:
    """Each row's, and that of a stop which states none."""
    if "priority_rank" in sheet and "priority" in sheet:
        other = "priority" if sheet.known["priority_rank"].rank == GIVEN else "priority_rank"
        sheet.give_up(other, "another column gives the priority")
    key = "priority_rank" if "priority_rank" in sheet else "priority"
    notation = Notation(lambda: sheet.text(key), sheet.grid.separator)
    worded = set()

    def parse(cell: str) -> float:
        word = next((word for word in PRIORITIES if means(cell, word)), None)
        if not word and is_flag(cell) and not any(map(str.isdecimal, cell)):
            word = "high" if is_yes(cell) else "normal"
        if word:
            worded.add(word)
            return PRIORITIES[word]
        try:
            value, unit = notation.number(cell)
            if not unit and 0 <= value <= MAX_MAGNITUDE:
                return value
        except CellError:
            pass
        raise CellError(f"is neither a number from 0 up nor one of {listed(PRIORITIES)}")

    priority = sheet.values(key, parse, nan)
    priority[list(bases)] = nan
    if np.isnan(priority).all():
        return np.zeros(len(priority)), 0.0
    heading = sheet.known[key]
    where = f"in {quoted(heading.text)}"
    if worded:
        scale = listed(f"{word} is {value:g}" for word, value in PRIORITIES.items())
        sheet.notice(f"{where}, a higher priority matters more ({scale})")
        return np.nan_to_num(priority, nan=PRIORITIES["normal"]), PRIORITIES["normal"]
    guessed = key == "priority" and heading.rank != GIVEN
    by_layout = guessed and program_of(sheet.header) == ROUTE4ME
    if key == "priority_rank" or by_layout or (guessed and _ONE_IS_HIGHEST.search(heading.text)):
        other = f". If a higher one does, give {sheet.hint('priority', heading.position)}"
        cause = f", as the headers are {ROUTE4ME}'s{other}" * by_layout
        sheet.notice(f"{where}, a lower number matters more{cause}")
        sheet.known["priority_rank"] = sheet.known.pop(key)
        return _by_rank(priority), 0.0
    other = f". If 1 is the highest, give {sheet.hint('priority_rank', heading.position)}"
    sheet.notice(f"{where}, a higher priority matters more{other * guessed}")
    return np.nan_to_num(priority), 0.0


def _by_rank(ranks: Floats) -> Floats:
    """The last rank is 1, and no rank is 0."""
    stated = ~np.isnan(ranks)
    levels, level_of = np.unique(-ranks[stated], return_inverse=True)
    step = 10 ** min(1, (_MOST_RANKS - 1) / max(len(levels) - 1, 1))
    priority = np.zeros(len(ranks))
    priority[stated] = np.maximum(np.round(float(step) ** level_of), level_of + 1)
    return priority
