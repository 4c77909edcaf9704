"""Pairs the stops' demands and pickups with the fleet's capacities, by what they measure."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf, nan

import numpy as np

from hfcvrp.formats.tables.headers import GIVEN, Heading
from hfcvrp.formats.tables.stops.rows import Rows
from hfcvrp.formats.tables.stops.shipments.loads import move_to_deliveries
from hfcvrp.formats.tables.vocabulary import spellings
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text import units
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MEASURES


@dataclass(frozen=True)
class Load:
    """One measure, in the unit of the stops. The first has no name."""

    name: str
    demand: Floats  # for each row of the stops
    pickup: Floats
    capacity: Floats  # for each row of the fleet
    unit: str  # for people
    kg: float  # what one of that unit weighs; 0 if it is plainly no weight


@dataclass
class _Group:
    """The headers of one measure."""

    capacity: Heading | None
    demand: Heading | None = None
    pickup: Heading | None = None


def read_loads(stops: Sheet, rows: Rows, fleet: Sheet | None) -> list[Load]:
    demands, pickups = _take(stops, "demand"), _take(stops, "pickup")
    capacities = _take(fleet, "capacity") if fleet else []
    best = capacities[0] if capacities else None
    groups = _grouped(demands, pickups, capacities)
    paired = {(h.key, h.measure) for g in groups for h in (g.demand, g.pickup) if h}
    for heading in (*demands, *pickups):
        if (heading.key, heading.measure) in paired or not heading.measure:
            stops.spare.append(heading)
        else:
            stops.unread[heading.position] = f"the fleet has no capacity for {heading.measure}"
    if fleet:
        for heading in capacities:
            fleet.unread[heading.position] = "no column of the stops is left to hold against it"
    loads: list[Load] = []
    for group in groups:
        name = _name(group, [load.name for load in loads]) if loads else ""
        loads.append(_read(name, group, stops, rows, fleet, required=group.capacity is best))
    return loads


def _take(sheet: Sheet, key: str) -> list[Heading]:
    """The column's headings, which the sheet forgets until they are paired."""
    headings = sheet.every(key)
    sheet.known.pop(key, None)
    sheet.spare = [heading for heading in sheet.spare if heading.key != key]
    return [replace(h, measure=h.measure or _kind_of_cells(sheet, h)) for h in headings]


def _kind_of_cells(sheet: Sheet, heading: Heading) -> str:
    sheet.known[heading.key] = heading
    kind = units.load_kind(sheet.unit(heading.key))
    sheet.known.pop(heading.key, None)
    return kind


def _grouped(
    demands: list[Heading], pickups: list[Heading], capacities: list[Heading]
) -> list[_Group]:
    """The measures, the first first. Paired headings are taken out of the lists."""
    capacity, demand = _first_pair(demands, capacities)
    first = _Group(capacity, demand)
    for heading, among in ((capacity, capacities), (demand, demands)):
        if heading:
            among.remove(heading)
    groups = [first, *map(_Group, capacities)]
    for key, headings in (("demand", demands), ("pickup", pickups)):
        for alike in (_same_unit, _same_measure):
            for group in groups:
                partners = [h for h in (group.demand, group.capacity) if h]
                found = next((h for h in headings if any(alike(h, p) for p in partners)), None)
                if found and not getattr(group, key):
                    setattr(group, key, found)
                    headings.remove(found)
    if not first.pickup:
        partners = [h for h in (first.demand, first.capacity) if h]
        fitting = (h for h in pickups if not _is_named(h) and all(_agree(h, p) for p in partners))
        if found := next(fitting, None):
            first.pickup = found
            pickups.remove(found)
    groups = [first, *(g for g in groups[1:] if g.demand or g.pickup)][:MAX_MEASURES]
    capacities[:] = [h for h in capacities if all(h is not group.capacity for group in groups)]
    return groups


def _first_pair(
    demands: Sequence[Heading], capacities: Sequence[Heading]
) -> tuple[Heading | None, Heading | None]:
    """The capacity and the demand of the first measure."""
    plain = [heading for heading in demands if not _is_named(heading)]
    demand, capacity = next(iter(plain), None), next(iter(capacities), None)
    if capacity is None:
        return None, demand
    if demand and demand.rank == GIVEN:
        alike = (c for c in capacities if c.rank == GIVEN or _agree(c, demand))
        return next(alike, capacity), demand
    if demand and demand.firm and capacity.firm and _agree(demand, capacity):
        return capacity, demand
    firsts = [capacity] if capacity.rank == GIVEN and capacity.measure else capacities
    pairs = [(c, d) for c in firsts for d in demands if _same_measure(c, d)]
    if not capacity.measure:  # a bare capacity takes the best load that no other one measures
        free = (d for d in plain if all(d is not paired or c is capacity for c, paired in pairs))
        return capacity, next(free, None)
    if pairs:  # energy follows the first measure, so weight is the best
        return min(pairs, key=lambda pair: pair[0].measure != "weight")
    if demand and not _agree(demand, capacity):
        counts_stops = capacity.measure == "parcels" and demand.unit
        if counts_stops or not demand.firm:
            return capacity, next((d for d in plain if not d.measure), None)
    return capacity, demand


def _is_named(heading: Heading) -> bool:
    return heading.measure not in ("", *units.LOAD_KINDS)


def _agree(one: Heading, other: Heading) -> bool:
    return not (one.measure and other.measure) or _same_measure(one, other)


def _same_measure(one: Heading, other: Heading) -> bool:
    both = one.unit and other.unit
    return one.measure == other.measure and (not both or units.same_kind(one.unit, other.unit))


def _same_unit(one: Heading, other: Heading) -> bool:
    return (one.measure, one.unit) == (other.measure, other.unit)


def _name(group: _Group, taken: Sequence[str]) -> str:
    heading = group.demand or group.pickup
    assert heading
    name = heading.measure if _is_named(heading) else heading.unit or heading.measure or "load"
    while name in taken:
        name += "*"
    return name


def _read(
    name: str, group: _Group, stops: Sheet, rows: Rows, fleet: Sheet | None, required: bool
) -> Load:
    keys = [f"{key}_{name}" if name else key for key in ("demand", "pickup", "capacity")]
    for sheet, key, heading in zip(
        (stops, stops, fleet), keys, (group.demand, group.pickup, group.capacity), strict=True
    ):
        if sheet and heading:
            sheet.known[key] = heading
    own = [_unit(stops, key) for key in keys[:2]]
    unit = own[0] or (own[1] if keys[0] not in stops else "")
    if unit and own[1] and not units.same_kind(unit, own[1]):
        stops.give_up(keys[1], f"it is in {own[1]}, and the demand in {unit}")
    amounts = rows.lines.amounts if rows.lines else stops.amounts
    demand = amounts(keys[0]) / units.LOAD.get(stops.unit(keys[0]), 1)
    pickup = amounts(keys[1])
    if stated := stops.unit(keys[1]):
        pickup /= units.LOAD[unit or stated]
    for key, values in zip(keys, (demand, pickup), strict=False):
        for base in (base for base in rows.bases if values[base] > 0):
            stops.may_be_lost(
                f"row {stops.rows[base]}: {rows.ids[base]} is no stop, so its {key} of "
                f"{values[base]:g} is not planned. Give a parcel for it a row of its own."
            )
        values[rows.bases] = 0.0
    move_to_deliveries(stops, rows.shipments, keys[0], demand, pickup)
    if not name:
        _doubt_flags(stops, pickup)
        empty = np.flatnonzero(np.isnan(demand) & np.isnan(pickup))
        if keys[0] in stops and len(empty):
            stops.notice(f"an empty demand counts as 1: {listed(rows.ids[i] for i in empty)}")
        demand[empty] = 1.0
    demand, pickup = np.nan_to_num(demand), np.nan_to_num(pickup)
    pickup[rows.pickups] += demand[rows.pickups]
    demand[rows.pickups] = 0.0
    if fleet is None:
        return Load(
            name, demand, pickup, np.array([nan]), _shown_unit(group, unit), _kg(group, unit)
        )
    capacity = _capacity(fleet, keys, stops, unit, required and not name)
    unit = unit or fleet.unit(keys[2])
    return Load(name, demand, pickup, capacity, _shown_unit(group, unit), _kg(group, unit))


def _kg(group: _Group, unit: str) -> float:
    """A bare `demand` against a bare `capacity` is taken for kilograms."""
    if unit:
        return units.MASS.get(unit, 0.0)
    headings = (group.demand, group.pickup, group.capacity)
    measure = next(
        (h.measure for h in headings if h and h.measure and not h.measure.isdecimal()), ""
    )
    return float(not measure or not spellings("parts", "weight").isdisjoint(measure.split("_")))


def _shown_unit(group: _Group, unit: str) -> str:
    """Empty where nothing says what the numbers are."""
    heading = group.demand or group.pickup
    if heading is None:
        return "parcels"  # each stop counts as one
    kind = units.load_kind(unit) or heading.measure or (group.capacity or heading).measure
    if kind == "parcels":
        text = units.squashed(heading.text)
        return (
            "items" if any(word in text for word in spellings("parts", "of_items")) else "parcels"
        )
    if kind in ("weight", "volume"):
        factors = units.LOAD_KINDS[kind]
        return next(name for name in factors if factors[name] == factors[unit]) if unit else ""
    return kind.replace("_", " ") * (not kind.isdecimal())


def _doubt_flags(stops: Sheet, pickup: Floats) -> None:
    heading = stops.known.get("pickup")
    spelt = heading and heading.rank != GIVEN and heading.text != "pickup" and not heading.measure
    if heading and spelt and np.nanmax(pickup, initial=0) == 1 and "demand" in stops:
        stops.notice(
            f"{quoted(heading.text)} is read as the amount to collect. If its 1 means yes, "
            f"give {stops.hint('is_pickup', heading.position)}."
        )


def _unit(stops: Sheet, key: str) -> str:
    """The unit of a load column, which a header like `Parcels` is itself."""
    unit = stops.unit(key)
    header = units.squashed(stops.known[key].text) if key in stops else ""
    return unit or (header if header in ("kg", *units.PIECES, *units.PALLETS) else "")


def _capacity(
    fleet: Sheet, keys: Sequence[str], stops: Sheet, wanted: str, required: bool
) -> Floats:
    """Each type's capacity in the unit of the stops."""
    own, heading, demand = fleet.unit(keys[2]), fleet.known.get(keys[2]), stops.known.get(keys[0])
    if heading and own and wanted and not units.same_kind(own, wanted):
        raise fleet.error(
            f"{quoted(heading.text)} is in {own}, but the demand of {stops.label} is in {wanted}. "
            "Give both in one kind of unit."
        )
    if heading and demand and not _agree(heading, demand):
        fleet.notice(f"{quoted(heading.text)} is held against {quoted(demand.text)}")
    if own and own not in units.PIECES and not demand and keys[1] not in stops:
        fleet.notice(f"{stops.label} has no column demand, so each stop counts as 1 {own}")
    elif bool(own) != bool(wanted) and units.LOAD[own or wanted] != 1:
        fleet.notice(f"{keys[0]} and {keys[2]} are both taken to be in {own or wanted}")
    capacity = fleet.amounts(keys[2], None if required else inf, endless=True)
    return capacity / units.LOAD[wanted or own] if own else capacity
