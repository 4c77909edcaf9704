"""What each row of the stops table is: its id, whether it is planned, and as what."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.tables.bare_times import spell_out_timestamps
from hfcvrp.formats.tables.chargers.tariffs import Tariff, carry_tariffs, read_tariffs
from hfcvrp.formats.tables.exports import order_lines
from hfcvrp.formats.tables.exports.billing import report_billed
from hfcvrp.formats.tables.exports.order_lines import Lines, Orders
from hfcvrp.formats.tables.stops import kinds
from hfcvrp.formats.tables.stops.marks import flagged, marked, same_place, where
from hfcvrp.formats.tables.stops.numbering import passed_over
from hfcvrp.formats.tables.stops.selection import matching
from hfcvrp.formats.tables.stops.shipments import one_row
from hfcvrp.formats.tables.stops.shipments.two_rows import Shipments
from hfcvrp.formats.tables.stops.statuses import cancelled_rows, report_statuses
from hfcvrp.formats.tables.vocabulary import means
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.words import counted
from hfcvrp.model.errors import InputError, listed, quoted

CANCELLED, NOT_CHOSEN, NOT_SHIPPED = "cancelled", "left out by --where", "needs no shipping"
NO_POWER = "a charger that states no power"
_ALSO_LABELS = ("label", "order", "shipment")


@dataclass(kw_only=True)
class Rows:
    """The planned rows of the table, by their index. A depot of `--depot` is none of them."""

    ids: list[str]
    depots: list[int]
    pickups: list[int]  # whose demand is collected
    parking: list[int]
    chargers: dict[int, Tariff] = field(default_factory=dict)
    shipments: list[tuple[int, int]] = field(default_factory=list)  # a pickup and its delivery
    left_out: dict[str, str] = field(default_factory=dict)  # id -> why
    left_out_labels: dict[str, str] = field(default_factory=dict)  # id -> label
    cancelled_pickups: list[str] = field(default_factory=list)  # the ids that they would have
    counted: list[str] = field(default_factory=list)  # by a .sol file, if more than are planned
    lines: Lines | None = None  # if an order has several

    @property
    def bases(self) -> list[int]:
        """The rows that are no stops."""
        return [*self.depots, *self.parking, *self.chargers]


def read_rows(
    sheet: Sheet, options: ReadOptions, charging: bool = False, revived: Collection[str] = ()
) -> Rows:
    """Also takes the rows that are left out from the sheet. Chargers count only with `charging`.

    The rows whose ids are `revived` are planned even if they are cancelled.
    """
    if not sheet.rows:
        sheet.settle()
        raise sheet.error("no rows follow the header")
    spell_out_timestamps(sheet)
    ids = _ids(sheet)
    written, orders = list(sheet.cells), Orders(sheet)
    one_row.take_places(sheet, options)
    shipments = Shipments(sheet, ids, orders.position)
    depots = _depots(sheet, ids, options.depot is not None)
    chargers = [index for index in kinds.chargers(sheet) if charging and index not in depots]
    bases = {*depots, *kinds.parking(sheet), *chargers}
    why = _left_out(sheet, ids, depots, bases, options)
    why = {i: cause for i, cause in why.items() if cause != CANCELLED or ids[i] not in revived}
    rows = Rows(ids=ids, depots=depots, pickups=[], parking=[])
    if chargers := [index for index in chargers if index not in why]:
        rows.chargers = read_tariffs(sheet, chargers, ids, why)
        why |= {index: NO_POWER for index in chargers if index not in rows.chargers}
    else:
        lack = "no row has the type charger" if charging else "the fleet has no fast_charge_kw"
        carry_tariffs(sheet, lack)
    unchosen = {index for index, cause in why.items() if cause == NOT_CHOSEN}
    why |= shipments.called_off(why, unchosen, bases)
    groups = orders.grouped({*why, *bases}, shipments.ends)
    pairs, numbers = shipments.pairs(bases, why, groups), sheet.rows
    called_off = [row for row in one_row.rows_with_a_pickup(sheet) if why.get(row) == CANCELLED]
    unplanned = {numbers[index] for index in why}
    sheet.error_cells = [cell for cell in sheet.error_cells if cell.row not in unplanned]
    if why or groups:
        uncounted = passed_over(sheet, written, unchosen, options)
        _leave_out(sheet, rows, why, groups, orders.numbers, uncounted)
    _refuse_repeats(sheet, rows.ids)
    report_statuses(sheet, rows.ids, options)
    report_billed(sheet, rows.ids)
    pickups = {*kinds.collections(sheet, rows.ids), *flagged(sheet, "is_pickup")}
    if collecting := [numbers[index] for index in shipments.pickups]:
        now = {number: index for index, number in enumerate(sheet.rows)}
        rows.shipments = [(now[numbers[start]], now[numbers[end]]) for start, end in pairs]
        pickups.update(now[number] for number in collecting if number in now)
    rows.cancelled_pickups = [one_row.pickup_id(ids[row]) for row in called_off]
    rows.pickups = sorted(pickups.difference(rows.depots, rows.chargers))
    rows.parking = sorted(set(kinds.parking(sheet)).difference(rows.depots, rows.chargers))
    return rows


def _leave_out(
    sheet: Sheet,
    rows: Rows,
    why: dict[int, str],
    groups: order_lines.Groups,
    orders: Sequence[str],
    uncounted: set[int],
) -> None:
    """Take these rows, and the further lines of orders, from the sheet and from `rows`."""
    ids, shown = rows.ids, labels(sheet, rows.ids) or ()
    rows.left_out_labels = {ids[index]: shown[index] for index in why if shown and shown[index]}
    why = why | {
        line: f"a line of order {orders[line]}, planned with {ids[stop]}"
        for stop, lines in groups.items()
        for line in lines
    }
    kept = [index for index in range(len(ids)) if index not in why]
    now = {index: place for place, index in enumerate(kept)}
    rows.ids, rows.depots = [ids[i] for i in kept], [now[d] for d in rows.depots if d in now]
    rows.chargers = {now[index]: tariff for index, tariff in rows.chargers.items()}
    planned, names = set(rows.ids), list(ids)
    for index in sorted(why, key=ids.__getitem__):
        if ids[index] in planned or ids[index] in rows.left_out:
            if why[index] == NOT_CHOSEN:  # an id may come again on every other day
                continue
            names[index] = f"{ids[index]} (row {sheet.rows[index]})"
        rows.left_out[names[index]] = why[index]
    if not uncounted.issuperset(why):
        rows.counted = [name for i, name in enumerate(names) if i in now or i not in uncounted]
    if groups:
        rows.lines = order_lines.merge(sheet, kept, groups)
        sheet.notice(
            f"the lines of an order are one stop, with their loads summed: "
            f"{counted(len(groups) + sum(map(len, groups.values())), 'row')} make "
            f"{counted(len(groups), 'stop')}, {listed(orders[stop] for stop in groups)}"
        )
    else:
        sheet.keep(kept)


def labels(sheet: Sheet, ids: Sequence[str]) -> list[str] | None:
    """An order number or a name to show beside each id, where the id is not already one."""
    taken = {h.position for h in sheet.known.values() if h.key not in _ALSO_LABELS}
    free = [
        h for h in sheet.every("label") if h.position not in taken and any(sheet.cells[h.position])
    ]
    sheet.known.pop("label", None)
    if not free:
        return None
    sheet.known["label"] = min(free, key=lambda h: h.rank)
    return [
        cell if cell != name else "" for cell, name in zip(sheet.text("label"), ids, strict=True)
    ]


def _ids(sheet: Sheet) -> list[str]:
    if "id" in sheet and sheet.known["id"].vague:
        filled = list(filter(None, sheet.text("id")))
        if len(set(filled)) < len(filled):  # two parcels for one customer are no mistake
            heading = sheet.known.pop("id")
            sheet.spare += [
                h for h in sheet.named if (h.key, h.position) == ("label", heading.position)
            ][:1]
            sheet.notice(f"{quoted(heading.text)} has repeats, so stops go by their row number")
    return [str(cell or row) for cell, row in zip(sheet.text("id"), sheet.rows, strict=True)]


def _refuse_repeats(sheet: Sheet, ids: list[str]) -> None:
    if len(set(ids)) == len(ids):
        return
    first: dict[str, int] = {}
    for name, cell, row in zip(ids, sheet.text("id"), sheet.rows, strict=True):
        if first.setdefault(name, row) != row:
            what = f"id {quoted(name)}" if cell else "the id is empty, and the row's number"
            hint = " A spreadsheet may have rounded it." * bool(re.search(r"\dE\+\d", name))
            sheet.faults.add(row, f"{what} is already used in row {first[name]}.{hint}")


def _depots(sheet: Sheet, ids: list[str], given: bool) -> list[int]:
    firm = sheet.text("type") if sheet.is_firm("type") else ()
    depots = where(firm, lambda cell: means(cell, "depot", firm=True))
    if given and depots:
        raise InputError(
            f"{sheet.label}, row {sheet.rows[depots[0]]}: this row is a depot, "
            "and --depot gives another. Leave out one of them."
        )
    if not depots and not given:
        depots = where(ids, lambda name: name.lower() in ("depot", "dépôt"))
        for depot in depots:
            sheet.notice(f"row {sheet.rows[depot]} is taken as the depot because of its id")
    meant = {*marked(sheet, "type", lambda cell: means(cell, "depot")), *flagged(sheet, "is_depot")}
    if not depots and not given:
        return sorted(meant)
    if others := sorted(meant.difference(depots)):
        sheet.notice(
            f"{listed(ids[index] for index in others)} may be meant as a depot, but is planned as "
            f"a stop, since {'--depot' if given else 'another row'} gives the depot"
        )
    return depots


def _left_out(
    sheet: Sheet, ids: list[str], depots: list[int], bases: set[int], options: ReadOptions
) -> dict[int, str]:
    """Why each row that is not planned is not."""
    why: dict[int, str] = {}
    if options.where:
        chosen = matching(sheet, options.where)
        why = {i: NOT_CHOSEN for i, wanted in enumerate(chosen) if not wanted and i not in bases}
        if len(why) == len(ids) - len(bases):
            raise InputError(f"{sheet.label}: no stop matches every --where")
        sheet.notice(f"--where leaves out {len(why):,} of {len(ids) - len(bases):,} rows")
        # An export of several days may repeat a depot on each. The chosen day's row stands.
        standing: dict[str, int] = {}
        for base in sorted(bases, key=lambda base: (not chosen[base], base)):
            first = standing.setdefault(ids[base], base)
            if first != base and (chosen[first] > chosen[base] or same_place(sheet, first, base)):
                why[base] = NOT_CHOSEN
    for cause, rows in (
        (CANCELLED, cancelled_rows(sheet)),
        (NOT_SHIPPED, set(order_lines.unshipped(sheet))),
    ):
        if gone := sorted(rows.difference(depots, why)):
            names = labels(sheet, ids) or [""] * len(ids)
            shown = (f"{ids[i]} ({names[i]})" if names[i] else ids[i] for i in gone)
            sheet.notice(f"{cause}, and left out: {listed(dict.fromkeys(shown))}")
            why |= dict.fromkeys(gone, cause)
    return why
