"""A pickup row and a delivery row that bear the name of one shipment."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.exports.order_lines import Groups
from hfcvrp.formats.tables.headers import GIVEN, Heading
from hfcvrp.formats.tables.stops import kinds
from hfcvrp.formats.tables.stops.columns import PLACE_KEYS
from hfcvrp.formats.tables.stops.marks import same_place, where
from hfcvrp.formats.tables.stops.shipments.headers import NAMED_AT_DROPOFF, NAMED_AT_PICKUP
from hfcvrp.formats.tables.stops.shipments.one_row import rows_with_a_pickup
from hfcvrp.formats.tables.vocabulary import is_yes
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.units import squashed
from hfcvrp.model.errors import listed, quoted


@dataclass
class _Shipment:
    """The rows that bear one name."""

    name: str
    pickups: list[int] = field(default_factory=list)
    deliveries: list[int] = field(default_factory=list)

    @property
    def rows(self) -> list[int]:
        return sorted(self.pickups + self.deliveries)

    @property
    def has_both(self) -> bool:
        return bool(self.pickups and self.deliveries)

    def without(self, rows: Collection[int]) -> "_Shipment":
        ends = ([row for row in end if row not in rows] for end in (self.pickups, self.deliveries))
        return _Shipment(self.name, *ends)


class Shipments:
    """Those of a sheet that still has all its rows.

    `Shipment` more often heads a tracking number. So a column counts only if some name in it
    joins a pickup to a delivery, or if it has our own header and names only pickups.
    """

    def __init__(self, sheet: Sheet, ids: Sequence[str], orders: int | None) -> None:
        """`orders` is the position of the order numbers."""
        self._sheet, self._ids, self._orders = sheet, ids, orders
        self._all: list[_Shipment] = []
        self._header = ""
        sheet.take_late([NAMED_AT_PICKUP.key, NAMED_AT_DROPOFF.key])
        named = sorted((h for h in sheet.named if h.key == "shipment"), key=lambda h: h.rank)
        if NAMED_AT_PICKUP.key in sheet and not any(h.rank == GIVEN for h in named):
            self._take_both_columns()
        for heading in named:
            if not self._all and any(sheet.cells[heading.position]):
                self._try_column(heading)

    @property
    def pickups(self) -> list[int]:
        return [row for shipment in self._all for row in shipment.pickups]

    @property
    def ends(self) -> dict[int, str]:
        """For each row, a word that it shares only with rows of the same end of its shipment."""
        return {
            row: f"{number} {end}"
            for number, shipment in enumerate(self._all)
            for end, rows in enumerate((shipment.pickups, shipment.deliveries))
            for row in rows
        }

    def called_off(
        self, gone: Mapping[int, str], elsewhen: Collection[int], bases: Collection[int]
    ) -> dict[int, str]:
        """Why each row is left out whose other end is `gone`, and not just planned `elsewhen`."""
        why: dict[int, str] = {}
        for whole in self._all:
            today = whole.without(elsewhen)
            if today.has_both and not (left := today.without(gone)).has_both:
                other = next(row for row in today.rows if row in gone)
                cause = f"the other end of its shipment, {self._ids[other]}, is left out"
                why |= dict.fromkeys(left.without(bases).rows, f"{cause} ({gone[other]})")
        if why:
            self._sheet.may_be_lost(
                f"left out, since the other end of its shipment is: {self._named(why)}. "
                f"To plan it as a stop of its own, empty both cells under {quoted(self._header)}."
            )
        return why

    def pairs(
        self, bases: Collection[int], gone: Collection[int], groups: Groups
    ) -> list[tuple[int, int]]:
        """The pickup and the delivery of each that is planned. Any other set of rows is a fault."""
        stop_of = {line: stop for stop, lines in groups.items() for line in lines}
        pairs, halves = [], []
        for whole in self._all:
            left = whole.without(gone)
            ends = (left.pickups, left.deliveries)
            left = _Shipment(left.name, *(sorted({stop_of.get(r, r) for r in end}) for end in ends))
            if len(left.rows) == 1 and whole.has_both and left.rows[0] not in bases:
                halves += left.rows
                self._lend_load(left.rows[0], (whole.deliveries if left.pickups else whole.pickups))
            elif fault := self._fault(left, bases):
                self._sheet.faults.add(self._sheet.rows[fault[0]], fault[1])
            elif left.rows:
                pairs.append((left.pickups[0], left.deliveries[0]))
        if halves:
            self._sheet.may_be_lost(
                f"--where leaves out the other end of the shipment of {self._named(halves)}. "
                "Such a pickup is taken to the depot, and such a delivery is loaded there."
            )
        if not self._all:
            self._doubt_orders({*bases, *gone})
        return pairs

    def _take_both_columns(self) -> None:
        sheet = self._sheet
        starts, ends = sheet.text(NAMED_AT_PICKUP.key), sheet.text(NAMED_AT_DROPOFF.key)
        first, second = (sheet.known[c.key].text for c in (NAMED_AT_PICKUP, NAMED_AT_DROPOFF))
        pickups = set(where(starts, _filled))
        for row in pickups.intersection(where(ends, _filled)):
            cause = f"both {first} and {second} are filled. Give each end a row of its own."
            sheet.faults.add(sheet.rows[row], cause)
        sheet.faults.raise_any()
        names = [starts[row] if row in pickups else ends[row] for row in range(len(ends))]
        self._all, self._header = _by_name(names, pickups), f"{first} and {second}"
        sheet.notice(f"a name under {quoted(first)} and again under {quoted(second)} is a shipment")

    def _try_column(self, heading: Heading) -> None:
        sheet, cells = self._sheet, self._sheet.cells[heading.position]
        pickups, whole = _pickup_rows(sheet, cells), set(rows_with_a_pickup(sheet))
        every = [
            each
            for each in _by_name(cells, pickups)
            if each.pickups or not whole.issuperset(each.rows)  # else it names a one-row shipment
        ]
        joined = [each for each in every if each.has_both]
        lone = [each for each in every if not each.pickups]
        # Where most deliveries have a number and no pickup, the others need not have one either.
        if len(lone) > len(joined) or heading.position == self._orders:
            joined = [s for s in joined if not _is_an_exchange(sheet, s)]
            if joined and len(joined) < len(every) and heading.rank != GIVEN:
                others = [each.rows[0] for each in every if not each.has_both]
                sheet.may_be_lost(
                    f"{quoted(heading.text)} joins {self._named(joined[0].rows)} as a shipment, "
                    f"but has no other end for {self._named(others)}, each of which is planned "
                    f"from or to the depot. Empty those cells, or turn the column off with "
                    f"{sheet.hint('note', heading.position)}."
                )
            chosen = joined
        else:
            chosen = every * bool(joined or (_is_plain(heading) and not lone))
        self._header = heading.text
        if chosen or not every:
            self._all, sheet.known["shipment"] = chosen, heading
        else:
            self._carry(heading, every)

    def _carry(self, heading: Heading, every: Sequence[_Shipment]) -> None:
        sheet = self._sheet
        telling = next((each for each in every if each.pickups or len(each.rows) > 1), None)
        if _is_plain(heading):
            row, cause = self._fault(telling or every[0], ()) or (0, "")
            where_to_look = f". In row {sheet.rows[row]}, {cause}" * bool(cause)
            sheet.unread[heading.position] = (
                f"nothing in it joins a pickup to a delivery elsewhere{where_to_look}"
            )
        elif not any(h.key == "label" and h.position == heading.position for h in sheet.named):
            sheet.notice(
                f"the column {quoted(heading.text)} is only carried along, since nothing in it "
                "joins a pickup to a delivery elsewhere"
            )

    def _fault(self, shipment: _Shipment, bases: Collection[int]) -> tuple[int, str] | None:
        """The row to point at, and the cause."""
        rows, name = shipment.rows, f"shipment {quoted(shipment.name)}"
        numbers = listed(self._sheet.rows[row] for row in rows)
        if base := [row for row in rows if row in bases]:
            return base[0], (
                f"{self._ids[base[0]]} is no stop, so it cannot be an end of {name}. "
                "For a parcel that is loaded at the depot, leave the cells empty."
            )
        if len(rows) > 2:
            return rows[2], (
                f"{name} has {len(rows):,} rows ({numbers}), and needs one pickup and one "
                "delivery. Give each load a name and two rows of its own."
            )
        if len(rows) == 1:
            has, lacks = ("pickup", "delivery") if shipment.pickups else ("delivery", "pickup")
            return rows[0], f"{name} has a {has} and no {lacks}. Add that row, or empty the cell."
        if rows and not shipment.has_both:
            both = "pickups" if shipment.pickups else "deliveries"
            return rows[1], (
                f"{name} has two {both} (rows {numbers}). Just one of them needs the type pickup."
            )
        return None

    def _lend_load(self, row: int, others: Sequence[int]) -> None:
        """The end that is left out may be the one that states the load."""
        cells = self._sheet.cells
        for at in (heading.position for heading in self._sheet.every("demand")):
            if not _filled(cells[at][row]) and len(others) == 1:
                cells[at] = (*cells[at][:row], cells[at][others[0]], *cells[at][row + 1 :])

    def _doubt_orders(self, apart: Collection[int]) -> None:
        sheet, position = self._sheet, self._orders
        if position is None or not (pickups := _typed_pickups(sheet)):
            return
        found = (each.without(apart) for each in _by_name(sheet.cells[position], pickups))
        if shared := [each for each in found if each.has_both]:
            exchanges = all(_is_an_exchange(sheet, each) for each in shared)
            (sheet.notice if exchanges else sheet.may_be_lost)(
                f"a pickup and a delivery share the order number {listed(s.name for s in shared)}, "
                "and are planned as two stops that have nothing to do with each other. If the one "
                f"is carried to the other, give {sheet.hint('shipment', position)}."
            )

    def _named(self, rows: Collection[int]) -> str:
        return listed(f"{self._ids[row]} (row {self._sheet.rows[row]})" for row in sorted(rows))


def _is_plain(heading: Heading) -> bool:
    """Whether the column is surely meant as ours, unlike `Shipment ID`."""
    return heading.rank == GIVEN or squashed(heading.text) == "shipment"


def _by_name(names: Sequence[str], pickups: Collection[int]) -> list[_Shipment]:
    found: dict[str, _Shipment] = {}
    for row in where(names, _filled):
        key = " ".join(names[row].casefold().split())
        shipment = found.get(key) or found.setdefault(key, _Shipment(names[row]))
        (shipment.pickups if row in pickups else shipment.deliveries).append(row)
    return list(found.values())


def _is_an_exchange(sheet: Sheet, shipment: _Shipment) -> bool:
    """Whether something is brought to a door, and something else is taken from it."""
    has_places = any(key in sheet for key in PLACE_KEYS)
    return has_places and same_place(sheet, shipment.pickups[0], shipment.deliveries[0])


def _typed_pickups(sheet: Sheet) -> set[int]:
    return {*kinds.collecting(sheet), *where(sheet.text("is_pickup"), is_yes)}


def _pickup_rows(sheet: Sheet, names: Sequence[str]) -> set[int]:
    """By their type; or, under a name that has none such, by a `pickup` and no `demand`."""
    typed = _typed_pickups(sheet)
    loaded: dict[str, set[int]] = defaultdict(set)
    for key in ("demand", "pickup"):
        for heading in sheet.every(key):
            loaded[key].update(where(sheet.cells[heading.position], _is_an_amount))
    served = {names[row] for row in typed}
    return typed | {row for row in loaded["pickup"] - loaded["demand"] if names[row] not in served}


def _is_an_amount(cell: str) -> bool:
    return any(digit in cell for digit in "123456789")


def _filled(cell: str) -> bool:
    return cell.lower() not in BLANKS
