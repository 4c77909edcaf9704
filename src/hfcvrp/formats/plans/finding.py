"""Finds the stops of a stored plan in today's table, which may have been sorted since."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from hfcvrp.formats.plans.shipments import other_end
from hfcvrp.formats.tables.origin import Origin
from hfcvrp.formats.text.ids import IdIndex, folded, unguarded
from hfcvrp.model.errors import listed
from hfcvrp.model.problem import Problem

Position = tuple[float, float]  # as in `Problem.coordinates`
_DECIMALS = 5  # a metre, in degrees; a spreadsheet that saves a sheet again keeps about as many


class Named(NamedTuple):
    """A stop as a plan names it."""

    id: str
    label: str = ""
    position: Position | None = None
    goes_to: str = ""  # of a pickup, the id that the plan gives its delivery

    def __str__(self) -> str:
        return f"{self.id} ({self.label})" if self.label else self.id


def numbered_by_row(problem: Problem) -> Sequence[int]:
    """The nodes whose id is only the number of their row, and so changes when rows move."""
    return problem.origin.by_row if isinstance(problem.origin, Origin) else ()


def counted_ids(problem: Problem) -> Sequence[str]:
    """The ids in the order that a .sol file numbers them. Some may be of rows left out."""
    counted = problem.origin.counted if isinstance(problem.origin, Origin) else ()
    # A program may have changed the problem since it was read.
    return counted if counted and set(counted).issuperset(problem.ids) else problem.ids


def named(problem: Problem, node: int) -> Named:
    label = problem.labels[node] if problem.labels else ""
    goes_to = other_end(problem, node).get("goes_to", "")
    return Named(problem.ids[node], label, position_of(problem, node), goes_to)


def position_of(problem: Problem, node: int) -> Position | None:
    if problem.coordinates is None or node in problem.not_found:
        return None
    first, second = problem.coordinates[node].tolist()
    return first, second


def find_stops(
    problem: Problem, stops: Iterable[Named], notice: Callable[[str], None]
) -> dict[Named, str]:
    """The id that each stop has today, among the nodes or the rows left out; if it has one."""
    ids = [*problem.ids, *sorted(problem.left_out.keys() - problem.ids)]
    index = IdIndex(ids)
    by_id = {stop: index.find(stop.id) for stop in stops}
    found = _Finder(problem, ids, by_id).found()
    moved = [stop for stop, node in found.items() if node != by_id[stop]]
    if moved:
        how = "label" if moved[0].label or not moved[0].position else "position"
        shown = listed(f"{stop} is now {ids[found[stop]]}" for stop in moved)
        notice(
            f"ids are row numbers, and rows have moved, so stops are found by their {how}: {shown}"
        )
    return {stop: ids[node] for stop, node in found.items()}


class _Finder:
    """An id of the user's own decides. For a row number, the label and the position do."""

    def __init__(
        self, problem: Problem, ids: Sequence[str], by_id: dict[Named, int | None]
    ) -> None:
        self._problem, self._ids, self._by_id = problem, ids, by_id
        self._by_row = set(numbered_by_row(problem))
        self._found: dict[Named, int] = {}

    def found(self) -> dict[Named, int]:
        problem, by_id, found = self._problem, self._by_id, self._found
        for stop, node in by_id.items():
            if node is not None and not (self._is_a_row(node) and (stop.label or stop.position)):
                found[stop] = node
        if len(found) == len(by_id) or not isinstance(problem.origin, Origin):
            return found
        names = {node: self._name(node) for node in range(problem.size)}
        planned = set(names.values())  # a cancelled line has the label of its order
        for node in range(problem.size, len(self._ids)):
            name = _plain(problem.origin.labels.get(self._ids[node], ""))
            names[node] = "" if name in planned else name
        places = {node: _rounded(position_of(problem, node)) for node in self._by_row}
        self._match({n: (names[n], places[n]) for n in places}, lambda s: (_name(s), _place(s)))
        self._match({n: name for n, name in names.items() if name}, _name)
        self._match(
            {node: place for node, place in places.items() if place},
            lambda stop: None if stop.label and problem.labels else _place(stop),
        )
        taken = set(found.values())
        for stop, node in by_id.items():
            if stop not in found and node is not None and self._may_be(stop, node, taken):
                found[stop] = node
        if problem.shipments:
            self._keep_pairs({node: (names[node], places[node]) for node in places})
        return found

    def _keep_pairs(self, keys: dict[int, Hashable]) -> None:
        """Of stops that are alike, as the pickups at one shop are, each goes with its other end."""
        found, partner = self._found, self._problem.partner
        holders = {node: stop for stop, node in found.items()}
        by_id = {stop.id: stop for stop, node in found.items() if node < len(partner)}
        for pickup in (stop for stop in by_id.values() if stop.goes_to in by_id):
            delivery = by_id[pickup.goes_to]
            for end, other in (pickup, delivery), (delivery, pickup):
                held, wanted = found[end], int(partner[found[other]])
                if held != wanted and held in keys and keys[held] == keys.get(wanted):
                    holders.pop(held, None)
                    if rival := holders.get(wanted):
                        found[rival], holders[held] = held, rival
                    found[end], holders[wanted] = wanted, end

    def _match(self, keys: dict[int, Hashable], key_of: Callable[[Named], Hashable]) -> None:
        """Stops that are alike keep their rows where they can, and otherwise their order."""
        free: dict[Hashable, dict[int, None]] = defaultdict(dict)
        taken = set(self._found.values())
        for node in sorted(keys.keys() - taken, reverse=True):
            free[keys[node]][node] = None
        waiting = [stop for stop in self._by_id if stop not in self._found]
        for stop in waiting:
            if (own := self._by_id[stop]) is not None and own in free[key_of(stop)]:
                self._found[stop] = own
                del free[key_of(stop)][own]
        for stop in sorted(waiting, key=lambda stop: (len(stop.id), stop.id)):
            if stop not in self._found and (nodes := free[key_of(stop)]):
                self._found[stop] = nodes.popitem()[0]

    def _may_be(self, stop: Named, node: int, taken: set[int]) -> bool:
        """Whether a stop that is found nowhere else is still the one in its old row."""
        problem = self._problem
        # With no labels to compare, as for a row that is left out, only the number can tell.
        if node >= problem.size or not (stop.label and problem.labels):
            return node not in taken
        # Another column may give the labels now.
        cells = (problem.labels[node], *(column[node] for column in problem.columns.values()))
        return _plain(stop.label) in map(_plain, cells)

    def _is_a_row(self, node: int) -> bool:
        left_out = node >= self._problem.size and self._ids[node].isdecimal()
        return node in self._by_row or (left_out and bool(self._by_row))

    def _name(self, node: int) -> str:
        """An order number is the id on a day when none repeats, and else the label."""
        problem = self._problem
        if node not in self._by_row:
            return _plain(problem.ids[node])
        return _plain(problem.labels[node]) if problem.labels else ""


def _name(stop: Named) -> str:
    return _plain(stop.label or ("" if stop.position and stop.id.isdecimal() else stop.id))


def _place(stop: Named) -> Position | None:
    return _rounded(stop.position)


def _rounded(position: Position | None) -> Position | None:
    return position and (round(position[0], _DECIMALS), round(position[1], _DECIMALS))


def _plain(label: str) -> str:
    return folded(" ".join(unguarded(label).split()))
