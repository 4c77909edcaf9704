"""The mixes that may be tried: how many vehicles of each type, and which lie next to which."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations
from math import ceil, isclose
from operator import le
from typing import NamedTuple

from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.problem import Problem
from hfcvrp.studies.handover import with_range
from hfcvrp.studies.purchase.winter import Winter
from hfcvrp.studies.transition import choices, chosen_type, types_of

Counts = tuple[int, ...]  # of each type in the fleet

_LINE_STEPS = 12  # from no EV to all, shared among the EV types; the search fills the gaps
_SHARED = ("name", "count", "electric", "range", "battery", "price", "resale", "cost_per_year")


class Mix(NamedTuple):
    counts: Counts
    range: float | None = None  # of the EV; None: as the fleet states it


def within(counts: Sequence[float], most: Sequence[float]) -> bool:
    return all(map(le, counts, most))


@dataclass(frozen=True)
class Mixes:
    """The types in `evs` and `ices` vary in number. The others stay as they are."""

    fleet: tuple[VehicleType, ...]
    evs: tuple[int, ...]  # positions in the fleet
    ices: tuple[int, ...]
    ranges: tuple[float | None, ...]
    step: int | None
    plenty: int  # more vehicles of one type than any day can use
    may_be_empty: bool  # couriers could take every parcel

    @classmethod
    def of(
        cls,
        days: Sequence[Problem],
        evs: Sequence[str] = (),
        ices: Sequence[str] = (),
        ranges: Sequence[float] | None = None,
        step: int | None = None,
    ) -> "Mixes":
        """`evs` and `ices` pick types by name or position. With none picked, all of them vary."""
        first = days[0]
        for day in days:
            if _vehicles(day) != _vehicles(first):
                raise InputError(
                    f"{day.name} has other vehicles than {first.name}, and one fleet must serve all"
                )
        if any(kind.count is None for kind in first.fleet):
            raise InputError("a purchase case needs the number of vehicles of every type")
        electric, others = (
            tuple(sorted({chosen_type(first, ev, name) for name in names} or types_of(first, ev)))
            for ev, names in ((True, evs), (False, ices))
        )
        if ranges:
            if len(electric) > 1:
                raise InputError(
                    f"--ranges is for one EV type. Name just one with --ev: {choices(first, True)}"
                )
            with_range(first.fleet[electric[0]], ranges[0])  # refuses a battery it cannot size
        plenty = max(*(len(day.stops) for day in days), sum(first.vehicles.counts)) + 1
        couriers = all((day.outsource_cost[day.stops] < float("inf")).all() for day in days)
        return cls(first.fleet, electric, others, tuple(ranges or [None]), step, plenty, couriers)

    @property
    def varied(self) -> tuple[int, ...]:
        return self.evs + self.ices

    @property
    def today(self) -> Counts:
        return tuple(kind.count or 0 for kind in self.fleet)

    @property
    def as_it_stands(self) -> Mix:
        """Today's fleet. Its EVs keep their own range, whichever others are tried."""
        own = self.fleet[self.evs[0]]
        alike = (r for r in self.ranges if _same_reach(own, with_range(own, r)))
        return self.mix(self.today, next(alike, None))

    @property
    def every_range(self) -> list[float | None]:
        """Those that are tried, and today's."""
        return list(dict.fromkeys([*self.ranges, self.as_it_stands.range]))

    @property
    def size(self) -> int:
        return sum(self.today[row] for row in self.varied)

    def mix(self, counts: Sequence[int], reach: float | None) -> Mix:
        """Where there is no EV to have it, the range makes no other mix."""
        return Mix(tuple(counts), reach if any(counts[row] for row in self.evs) else self.ranges[0])

    def reach(self, mix: Mix) -> float:
        """The range of its first EV type that varies."""
        return mix.range or self.fleet[self.evs[0]].nominal_range

    def only(self, numbers: dict[int, int], reach: float | None) -> Mix:
        """These numbers of some varied types, and none of the other varied ones."""
        counts = dict(enumerate(self.today)) | dict.fromkeys(self.varied, 0) | numbers
        return self.mix(list(counts.values()), reach)

    def ample(self, rows: Sequence[int], reach: float | None = None) -> Mix:
        """Plenty of these types. No mix of them plans a day better."""
        return self.only(dict.fromkeys(rows, self.plenty), reach)

    def usable(self, mix: Mix) -> bool:
        return min(mix.counts) >= 0 and (any(mix.counts) or self.may_be_empty)

    def van_for_van(self) -> Iterator[Mix]:
        """Today's number of vehicles from no EV to all, for each EV type; and today's fleet."""
        step = self.step or max(1, ceil(self.size / max(_LINE_STEPS // len(self.evs), 3)))
        for reach in self.ranges:
            for row in self.evs:
                for evs in [*range(0, self.size, step), self.size]:
                    yield self.only({row: evs} | self._combustion(self.size - evs), reach)
            yield self.mix(self.today, reach)
        yield self.as_it_stands

    def resized(self, mix: Mix, stride: int, reach: float | None) -> Iterator[Mix]:
        """With `stride` vehicles of one type fewer, or more."""
        for row in self.varied:
            for change in (-stride, stride):
                yield self._changed(mix, {row: change}, reach)

    def neighbours(self, mix: Mix, stride: int, reach: float | None) -> Iterator[Mix]:
        """Resized, or with `stride` vehicles of one type in place of another's."""
        yield from self.resized(mix, stride, reach)
        for out, into in permutations(self.varied, 2):
            yield self._changed(mix, {out: -stride, into: stride}, reach)

    def day_with(self, day: Problem, reach: float | None, winter: Winter | None) -> Problem:
        """The ordinary day, with this range for the EV. That is the same van in `winter`."""
        heated = any(each and each.temperature is not None for each in (day, winter))
        fleet = list(day.fleet)
        fleet[self.evs[0]] = with_range(fleet[self.evs[0]], reach, heated)
        return day.replace(fleet=fleet)

    def name(self, row: int) -> str:
        """A type with none goes by its drive, and by its position too if another goes alike."""
        names = [kind.name or ("EV" if kind.electric else "ICE") for kind in self.fleet]
        return names[row] + f" type {row + 1}" * (names.count(names[row]) > 1)

    def _changed(self, mix: Mix, changes: dict[int, int], reach: float | None) -> Mix:
        return self.mix([n + changes.get(row, 0) for row, n in enumerate(mix.counts)], reach)

    def _combustion(self, total: int) -> dict[int, int]:
        """So many combustion vehicles, of each type in today's proportions."""
        shares = {row: self.today[row] for row in self.ices}
        numbers = dict.fromkeys(self.ices, 0)
        for _ in range(total):
            numbers[max(shares, key=lambda row: shares[row] / (numbers[row] + 0.5))] += 1
        return numbers


def _same_reach(one: VehicleType, other: VehicleType) -> bool:
    return isclose(one.nominal_range, other.nominal_range) and isclose(one.battery, other.battery)


def _vehicles(day: Problem) -> list[list[object]]:
    """A type with no name is known by its capacity too."""
    return [[k.name or k.capacity, *(getattr(k, field) for field in _SHARED)] for k in day.fleet]
