"""An order that has a row for each item is one stop."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from hfcvrp.formats.tables.choice import BLANKS, sample
from hfcvrp.formats.tables.headers import GIVEN, Heading
from hfcvrp.formats.tables.stops.columns import PICKUP_PLACE_KEYS, PLACE_KEYS
from hfcvrp.formats.tables.vocabulary import is_flag, is_yes, spellings
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.units import words
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.geometry import Floats

# What one stop has only once. Lines that disagree on any of it cannot be one.
_TERMS = (
    *("open", "close", "window", "date", "service_min", "release", "priority", "priority_rank"),
    *("outsource_cost", "vehicles", "type", "is_pickup", *PICKUP_PLACE_KEYS),
)
_MOST_COMPARED = 10  # of an order's stops, the latest that a line is held against

Groups = Mapping[int, Sequence[int]]  # the index of a stop's row -> those of its further lines


class Orders:
    """The orders of a sheet that have several lines."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        items, number = _item_columns(sheet), _order_column(sheet)
        self.position = number.position if number else None
        self.numbers = sheet.cells[number.position] if number else ()
        self._lines: list[list[int]] = []
        if items:
            sheet.known["item"] = items[0]
        if not (items and number) or len(set(self.numbers)) == len(self.numbers):
            return
        sheet.known["order"] = number
        by_number = defaultdict(list)
        of_items = zip(*(sheet.cells[heading.position] for heading in items), strict=True)
        for index, (order, cells) in enumerate(zip(self.numbers, of_items, strict=True)):
            if _filled(order) and any(map(_filled, cells)):
                by_number[order].append(index)
        self._lines = [lines for lines in by_number.values() if len(lines) > 1]
        self._places = self._keys(PLACE_KEYS if any(k in sheet for k in PLACE_KEYS) else ["id"])
        self._fill_down({heading.position for heading in items})

    def grouped(self, apart: Collection[int], ends: Mapping[int, str]) -> Groups:
        """Which lines join which. The rows `apart` are left out, or are no stops.

        `ends` tells the ends of shipments apart, which are never one stop.
        """
        if not self._lines:
            return {}
        places, terms = self._places, self._keys(_TERMS)
        groups: dict[int, list[int]] = {}
        split: dict[str, None] = {}
        for lines in self._lines:
            stops: dict[int, tuple[str, ...]] = {}  # all that is known of each
            # The row that has the address stands for the order, even in a sorted export.
            for line in sorted(lines, key=self._bare.__contains__):
                if line in apart:
                    continue
                place = (*places[self._bare.get(line, line)], ends.get(line, ""))
                own = place + terms[line]
                latest = islice(reversed(stops), _MOST_COMPARED)
                there = [s for s in latest if _agree(stops[s], place)]
                stop = next((s for s in there if _agree(stops[s], own)), None)
                if stop is None:
                    stops[line] = own
                    split |= dict.fromkeys([self.numbers[line]] if there else [])
                else:
                    stops[stop] = tuple(a or b for a, b in zip(stops[stop], own, strict=True))
                    groups.setdefault(stop, []).append(line)
        if split:
            self._sheet.notice(
                f"the lines of order {listed(split)} differ in their times or terms, "
                "so they stay separate stops"
            )
        return groups

    def _keys(self, keys: Collection[str]) -> list[tuple[str, ...]]:
        """Each row's cells in these columns, in a spelling that can be compared."""
        sheet = self._sheet
        positions = [h.position for h in sheet.known.values() if h.column.key in keys]
        columns = []
        for cells in map(sheet.cells.__getitem__, positions):
            plain = {c: " ".join(c.casefold().split()) * _filled(c) for c in set(cells)}
            columns.append(map(plain.__getitem__, cells))
        return list(zip(*columns, strict=True)) or [()] * len(sheet.rows)

    def _fill_down(self, items: Collection[int]) -> None:
        """A line with no address takes what is said only once from the line that has one."""
        sheet = self._sheet
        self._bare: dict[int, int] = {}  # such a line -> that one
        for lines in self._lines:
            source = next((line for line in lines if any(self._places[line])), lines[0])
            for line in lines:
                if any(self._places[line]):
                    source = line
                elif line != source:
                    self._bare[line] = source
        own = {*items, *(h.position for h in sheet.named if h.column.is_load)}
        own |= {h.position for key in ("id", "is_shipped") for h in sheet.every(key)}
        sheet.billed_rows |= {
            sheet.rows[line] for line, s in self._bare.items() if sheet.rows[s] in sheet.billed_rows
        }
        for position in set(range(len(sheet.cells))) - own if self._bare else ():
            cells = list(sheet.cells[position])
            for line, source in self._bare.items():
                if not _filled(cells[line]):
                    cells[line] = cells[source]
            sheet.cells[position] = tuple(cells)


@dataclass(frozen=True)
class Lines:
    """The planned rows as they were written, followed by the further lines of their orders."""

    sheet: Sheet
    groups: Groups  # by the indices of that sheet
    size: int  # the planned rows

    def amounts(self, key: str) -> Floats:
        """A load of each planned row, summed over its lines; nan where none gives it."""
        values = self.sheet.amounts(key)
        if key not in self.sheet:
            return values[: self.size]
        header = self.sheet.known[key].text
        parts = {stop: values[[stop, *lines]].tolist() for stop, lines in self.groups.items()}
        stated = {stop: [v for v in some if not np.isnan(v)] for stop, some in parts.items()}
        repeated = [some for some in stated.values() if len(some) > 1]
        once = _is_a_total(header) and all(len(set(some)) == 1 for some in repeated)
        if once and repeated:
            self.sheet.notice(f"{quoted(header)} is the same on an order's lines, and counts once")
        for stop, some in stated.items():
            if some:
                values[stop] = some[0] if once else sum(some)
        return values[: self.size]

    def joined(self, position: int) -> Sequence[str]:
        """A column's cells for people, with what each line of an order says."""
        sheet = self.sheet
        cells = sheet.cells[position]
        is_item = position == sheet.known["item"].position
        is_load = any(h.position == position and h.column.is_load for h in sheet.known.values())
        counts = _quantities(sheet) if is_item else None
        shown = list(cells[: self.size])
        for stop, lines in self.groups.items():
            filled = [line for line in (stop, *lines) if _filled(cells[line])]
            if counts:
                each = (f"{counts[i]} × {cells[i]}" if counts[i] else cells[i] for i in filled)
                shown[stop] = "; ".join(each)
            elif is_load and not _is_a_total(sheet.header[position]):
                shown[stop] = " + ".join(cells[line] for line in filled)
            elif len(distinct := dict.fromkeys(cells[line] for line in filled)) > 0:
                shown[stop] = "; ".join(distinct)
        return shown


def merge(sheet: Sheet, kept: Sequence[int], groups: Groups) -> Lines:
    """Leave only the `kept` rows in the sheet, each with what its further lines add."""
    further = [line for lines in groups.values() for line in lines]
    now = {index: place for place, index in enumerate([*kept, *further])}
    places = {now[stop]: [now[line] for line in lines] for stop, lines in groups.items()}
    lines = Lines(sheet.view(list(now)), places, len(kept))
    sheet.keep(kept)
    for heading in (*sheet.known.values(), *sheet.spare):
        key, written = heading.column.key, lines.sheet.cells[heading.position]
        if key == "skills":
            sheet.cells[heading.position] = lines.joined(heading.position)
        elif key in (*_TERMS, *PLACE_KEYS):
            cells = list(sheet.cells[heading.position])
            for stop, more in places.items():
                cells[stop] = next(filter(_filled, (written[i] for i in (stop, *more))), "")
            sheet.cells[heading.position] = tuple(cells)
    return lines


def unshipped(sheet: Sheet) -> list[int]:
    """The rows of gift cards, downloads and the like."""
    cells = enumerate(sheet.text("is_shipped")) if "is_shipped" in sheet else ()
    return [index for index, cell in cells if is_flag(cell) and not is_yes(cell)]


def doubt_unit_loads(sheet: Sheet) -> None:
    """`Item weight` beside `Quantity` may be that of one piece."""
    if all(cell in ("", "0", "1") for cell in _quantities(sheet) or ()):
        return
    for h in sheet.known.values():
        of_one = not spellings("parts", "of_one").isdisjoint(words(h.text))
        if h.column.is_load and h.measure in ("weight", "volume") and h.rank != GIVEN and of_one:
            sheet.may_be_lost(
                f"{quoted(h.text)} is taken for all pieces of its row together, and is not "
                "multiplied by their number. If that is right, give "
                f"{sheet.hint(h.key, h.position)}."
            )


def _item_columns(sheet: Sheet) -> list[Heading]:
    """Best first. `Item` may count pieces, and then names none."""
    loads = {h.position for h in (*sheet.known.values(), *sheet.spare) if h.column.is_load}
    named = (h for h in sheet.named if h.key == "item" and h.position not in loads)
    filled = (h for h in named if any(sheet.cells[h.position]))
    return sorted(filled, key=lambda h: ("#" in h.text, h.rank))


def _order_column(sheet: Sheet) -> Heading | None:
    """A vague header, like Shopify's `Name`, must have a number in every cell."""
    for heading in sorted((h for h in sheet.named if h.key == "order"), key=lambda h: h.rank):
        some = sample(sheet.cells[heading.position])
        if some and (not heading.vague or all(re.fullmatch(r"\S*\d\S*", cell) for cell in some)):
            return heading
    return None


def _quantities(sheet: Sheet) -> Sequence[str] | None:
    counts = (h for h in sheet.named if h.key == "demand" and h.measure == "parcels")
    heading = min((h for h in counts if not _is_a_total(h.text)), key=_rank, default=None)
    numeric = heading and all(c[0].isdecimal() for c in sample(sheet.cells[heading.position]))
    return sheet.cells[heading.position] if heading and numeric else None


def _rank(heading: Heading) -> tuple[bool, int]:
    return not heading.firm, heading.rank


def _is_a_total(header: str) -> bool:
    """Whether it speaks of the whole order, and not of a line."""
    parts = set(words(header))
    whole = any(word.startswith(tuple(spellings("parts", "of_order"))) for word in parts)
    return whole and parts.isdisjoint([*spellings("parts", "of_line"), "ordered"])


def _agree(one: Iterable[str], other: Iterable[str]) -> bool:
    """An empty cell agrees with any."""
    return all(a == b or not a or not b for a, b in zip(one, other, strict=False))


def _filled(cell: str) -> bool:
    return cell.lower() not in BLANKS
