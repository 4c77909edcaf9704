"""The move to EVs: the mixes of a fleet from no EV to all, and how one's plan seeds the next."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from hfcvrp.model.errors import InputError
from hfcvrp.model.plan import Assignment, Plan
from hfcvrp.model.problem import Problem
from hfcvrp.rules.scoring import score
from hfcvrp.studies.handover import handed_over, runs_of, with_count, with_range

_MOST_STEPS = 20  # by default; more would say little and leave each mix less time
_WORDS = {True: "electric", False: "combustion"}


class Mix(NamedTuple):
    evs: int  # how many of the replaceable vehicles are electric
    range: float | None  # None: as the fleet states it


@dataclass(frozen=True)
class Transition:
    """One combustion type gives way to one EV type, van for van. Other types stay as they are."""

    problem: Problem
    ev: int  # positions in the fleet
    ice: int

    @classmethod
    def of(cls, problem: Problem, ev: str | None = None, ice: str | None = None) -> "Transition":
        """`ev` and `ice` pick a type by name or position, where the fleet has several."""
        rows = chosen_type(problem, True, ev), chosen_type(problem, False, ice)
        if any(problem.fleet[row].count is None for row in rows):
            raise InputError("a transition needs the number of vehicles of both types")
        return cls(problem, *rows)

    @property
    def size(self) -> int:
        return self.problem.vehicles.counts[self.ev] + self.problem.vehicles.counts[self.ice]

    def series(self, ranges: Sequence[float] | None, step: int | None) -> list[list[Mix]]:
        """For each range, the mixes from no EV to all."""
        step = step or max(1, ceil(self.size / _MOST_STEPS))
        counts = [*range(0, self.size, step), self.size]
        reaches: Sequence[float | None] = ranges or [None]
        return [[Mix(evs, reach) for evs in counts] for reach in reaches]

    def problem_for(self, mix: Mix) -> Problem:
        fleet, heated = list(self.problem.fleet), self.problem.temperature is not None
        fleet[self.ev] = with_count(with_range(fleet[self.ev], mix.range, heated), mix.evs)
        fleet[self.ice] = with_count(fleet[self.ice], self.size - mix.evs)
        return self.problem.replace(fleet=fleet)

    def carried(self, plan: Plan, problem: Problem) -> Assignment:
        """Another mix's routes on this problem's vehicles. They may then break a rule."""
        return handed_over(runs_of(plan), problem, [(self.ice, self.ev), (self.ev, self.ice)])

    def levelled(self, plans: Mapping[Mix, Plan]) -> dict[Mix, Plan]:
        """Give each mix any neighbour's plan that is valid for it and better than its own.

        Later mixes inherit more search than early ones. Without this, that alone would make
        them look cheaper.
        """
        best, mixes = dict(plans), sorted(plans, key=lambda mix: (mix.range or 0, mix.evs))
        waiting = list(mixes)
        while waiting:
            giver = waiting.pop()
            for taker in _neighbours(giver, mixes):
                problem = best[taker].problem
                offer = score(problem, self.carried(best[giver], problem))
                if not offer.faults and offer.rank < best[taker].rank:
                    best[taker] = offer
                    waiting.append(taker)
        return {mix: best[mix] for mix in mixes}


def cheapest(plans: Mapping[Mix, Plan]) -> Mix:
    """The best by the order of plans, so never one that saves by leaving parcels."""
    return min(plans, key=lambda mix: (plans[mix].rank, mix.evs, mix.range or 0))


def most_electric(plans: Mapping[Mix, Plan]) -> Mix | None:
    """Of the mixes that deliver everything, the one with most EVs; then the shortest range."""
    whole = [mix for mix, plan in plans.items() if not plan.missed]
    return min(whole, key=lambda mix: (-mix.evs, mix.range or 0), default=None)


def _neighbours(mix: Mix, mixes: Sequence[Mix]) -> list[Mix]:
    """The mixes one step away in the number of EVs, or in range."""
    found = []
    for line in (
        [other for other in mixes if other.range == mix.range],
        [other for other in mixes if other.evs == mix.evs],
    ):
        at = line.index(mix)
        found += line[max(at - 1, 0) : at] + line[at + 1 : at + 2]
    return found


def types_of(problem: Problem, electric: bool) -> dict[int, str]:
    """The names of the electric types, or of the others, by their position in the fleet.

    A type goes by that position if it has no name, or shares it with another of its drive.
    """
    given = {row: kind.name for row, kind in enumerate(problem.fleet) if kind.electric == electric}
    uses = Counter(given.values())
    names = {row: name if name and uses[name] == 1 else str(row + 1) for row, name in given.items()}
    if not names:
        raise InputError(
            "a transition needs an electric and a combustion type; the fleet has no "
            f"{_WORDS[electric]} one"
        )
    return names


def choices(problem: Problem, electric: bool) -> str:
    """The values of --ev or --ice, as they can be typed."""
    names = types_of(problem, electric).items()
    return ", ".join(_as_typed(name, row) for row, name in names)


def _as_typed(name: str, row: int) -> str:
    if re.fullmatch(r"\w[\w.-]*", name):
        return name
    # Double quotes serve in every system's shell, but do not tame every sign.
    return f'"{name}"' if re.fullmatch(r"\w[\w .,()/+-]*", name) else f"{row + 1} (for {name})"


def chosen_type(problem: Problem, electric: bool, name: str | None) -> int:
    """By its name or its position from 1; with no name, the only one."""
    names = types_of(problem, electric)
    rows = list(names)
    if name is not None:
        by_name = [row for row in rows if names[row] == name]
        rows = by_name or [row for row in rows if str(row + 1) == name]
    if len(rows) != 1:
        option, choice = "--ev" if electric else "--ice", choices(problem, electric)
        raise InputError(f"choose one {_WORDS[electric]} type with {option}: {choice}")
    return rows[0]
