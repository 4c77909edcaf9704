"""Which vehicles may serve which stops: by name, and by skill."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from hfcvrp.formats.tables.choice import BLANKS
from hfcvrp.formats.tables.headers import Column, Heading
from hfcvrp.formats.tables.vocabulary import means, spellings
from hfcvrp.formats.tables.worksheet import Sheet
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.ids import IdIndex
from hfcvrp.formats.text.units import squashed
from hfcvrp.model.errors import listed, quoted
from hfcvrp.model.fleet import Vehicles, VehicleType
from hfcvrp.model.records.node_sets import SharedNodes

Named = frozenset[tuple[str, int | None]]  # a type's name, and one vehicle of it or None for all
_SKILLS = Column("skills")
_LIST_MARK = re.compile(r"\s*[,;|\n]\s*")


def restricted(
    fleet: list[VehicleType], stops: Sheet, bases: Sequence[int], size: int
) -> list[VehicleType]:
    """The fleet, with each vehicle kept from the stops whose column `vehicles` leaves it out."""
    if "vehicles" not in stops:
        return fleet
    names = list(dict.fromkeys(kind.name for kind in fleet if kind.name))
    known = IdIndex(names)
    counts = {kind.name: kind.count for kind in fleet}

    def one(text: str) -> tuple[str, int | None]:
        if (found := known.find(text)) is not None:
            return names[found], None
        name, _, number = text.rpartition("-")
        if (found := known.find(name)) is not None and re.fullmatch(r"[0-9]{1,7}", number):
            count = counts[names[found]]
            if 0 < int(number) <= (size if count is None else count):
                return names[found], int(number) - 1
        raise CellError(f"names no fleet row or vehicle. The fleet has {listed(names)}.")

    def parse(cell: str) -> Named | None:
        if known.find(cell) is not None:
            return frozenset([one(cell)])
        if cell == "*" or means(cell, "any_vehicle"):
            return None
        return frozenset(one(part) for part in _LIST_MARK.split(cell) if part)

    nodes: dict[Named, list[int]] = defaultdict(list)
    for node, named in enumerate(stops.parsed("vehicles", parse, None, skip=bases)):
        if named is not None:
            nodes[named].append(node)
    if nodes and "preferred" in squashed(header := stops.known["vehicles"].text):
        stops.notice(f"{quoted(header)} is kept as a rule: no other vehicle may serve the stop")

    common = frozenset(range(size)).difference(*nodes.values())
    own: dict[str, list[int]] = defaultdict(list)
    tied: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for named, some in nodes.items():
        for name, number in named:
            if number is None:
                own[name] += some
            elif (name, None) not in named:
                tied[name] += ((node, number) for node in some)

    def limited(kind: VehicleType) -> VehicleType:
        allowed = SharedNodes(common, own[kind.name])
        if len(allowed) == size:
            return kind
        return replace(kind, allowed=allowed, tied=frozenset(tied[kind.name]))

    return list(map(limited, fleet))


def check_names(sheet: Sheet, fleet: list[VehicleType]) -> list[VehicleType]:
    """A plan names its vehicles, so no two may be called the same."""
    vehicles = Vehicles(fleet, unlimited=0)
    first: dict[str, int] = {}
    for index, row in enumerate(sheet.rows):
        for vehicle in range(*vehicles.firsts[index : index + 2]):
            name = vehicles.name(vehicle)
            if first.setdefault(name, row) != row:
                cause = f"the name {quoted(name)} is already used in row {first[name]}"
                if not sheet.is_firm("name", "count"):
                    sheet.give_up("name", f"in row {row}, {cause}")
                    return [replace(kind, name="") for kind in fleet]
                sheet.faults.add(row, cause)
                break
    return fleet


def read_skills(
    stops: Sheet, fleet: Sheet | None, types: Collection[str]
) -> tuple[list[frozenset[str]], list[frozenset[str]], set[str]] | None:
    """What each stop needs and each type has, and which of these `types` of stops were needs.

    A word under the stops' `type` is a skill if the fleet has it under `skills` or `type`.
    """
    spelt: dict[str, str] = {}  # one spelling for each skill, whatever its case

    def skills(columns: Sequence[Sequence[str]]) -> list[frozenset[str]]:
        rows = list(zip(*columns, strict=True))
        sets = {
            cells: frozenset(spelt.setdefault(name.casefold(), name) for name in _listed(*cells))
            for cells in dict.fromkeys(rows)
        }
        return [sets[cells] for cells in rows]

    had = _skill_columns(fleet) if fleet else []
    asked: set[str] = set()
    if fleet and types:
        headers = spellings("parts", "vehicle_type")
        kinds = [at for at, text in enumerate(fleet.header) if squashed(text) in headers]
        offers = {at: set(map(str.casefold, _listed(*set(fleet.cells[at])))) for at in kinds}
        offered = {name.casefold() for cells in had for name in _listed(*set(cells))}
        offered = offered.union(*offers.values())
        asked = {cell for cell in types if offered.issuperset(map(str.casefold, _listed(cell)))}
        wanted = set(map(str.casefold, _listed(*asked)))
        for at in (at for at in kinds if offers[at] & wanted):
            had.append(fleet.cells[at])
            fleet.known[f"skills of {at}"] = Heading(_SKILLS, fleet.header[at], 0, position=at)
    if not had:
        for heading in stops.every("skills"):
            stops.unread[heading.position] = "the fleet has no column skills"
        stops.known.pop("skills", None)
        return None
    needed = _skill_columns(stops)
    if asked:
        needed.append([cell if cell in asked else "" for cell in stops.text("type")])
        stops.notice(f"only a vehicle of that type or skill may serve {listed(sorted(asked))}")
    if not needed:
        if fleet and any(map(any, had)):
            fleet.may_be_lost(f"skills limit nothing, since {stops.label} has no column skills")
        return None
    offered_by_each = skills(had)
    return skills(needed), offered_by_each, asked


def _skill_columns(sheet: Sheet) -> list[Sequence[str]]:
    headings = sheet.every("skills") if "skills" in sheet else []
    sheet.known |= {f"skills {place}": h for place, h in enumerate(headings) if place}
    return [sheet.cells[heading.position] for heading in headings]


def _listed(*cells: str) -> list[str]:
    return [name for name in _LIST_MARK.split(";".join(cells)) if name.lower() not in BLANKS]
