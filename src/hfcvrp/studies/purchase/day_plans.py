"""Every plan found for one day. A plan serves each mix that has the vehicles it needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from math import fsum, inf

from hfcvrp.model.plan import Assignment, Plan, Rank
from hfcvrp.model.problem import Problem
from hfcvrp.rules.scoring import score
from hfcvrp.studies.handover import Run, handed_over, runs_of, with_count
from hfcvrp.studies.purchase.mixes import Counts, within
from hfcvrp.studies.top_ups import TopUps

Missed = tuple[float, int]  # priority and parcels left undelivered; lower is better


@dataclass(frozen=True, eq=False)
class DayPlan:
    """What the purchase case keeps of a plan: a small part, since it keeps thousands."""

    runs: tuple[Run, ...]
    needs: Counts  # the least vehicles of each type that can drive it
    rank: Rank
    cost: float
    costs: dict[str, float]  # by kind, but for `lateness` and that of `top_ups`
    lateness: float
    ice_distance: float
    ev_distance: float  # driven, so without ferries
    co2_kg: float | None
    outsourced: int
    top_ups: TopUps

    @classmethod
    def of(cls, plan: Plan) -> "DayPlan":
        problem, runs = plan.problem, runs_of(plan)
        needs = [0] * len(problem.fleet)
        for run in runs:
            needs[run.row] += 1
        for run in runs:
            if run.tied_to is not None:
                needs[run.row] = max(needs[run.row], run.tied_to + 1)
        costs = {
            "fixed": fsum(route.type.fixed_cost for route in plan.routes),
            "driving": fsum(problem.rate(route.type) * route.distance for route in plan.routes),
            "zones": plan.zone_charges,
            "couriers": plan.outsourcing,
        }
        paid, lateness = any(route.type.dearest_hour for route in plan.routes), plan.costs.lateness
        others = fsum([*costs.values(), plan.charging_cost, lateness])
        costs["hours"] = plan.cost - others if paid else 0.0  # with overtime
        return cls(
            runs=runs,
            needs=tuple(needs),
            rank=plan.rank,
            cost=plan.cost,
            costs=costs,
            lateness=lateness,
            ice_distance=plan.ice_distance,
            ev_distance=fsum(route.driven_distance for route in plan.routes if route.electric),
            co2_kg=plan.co2_kg,
            outsourced=len(plan.undelivered) - len(plan.missed),
            top_ups=TopUps.of(plan),
        )

    @property
    def missed(self) -> Missed:
        return self.rank.priority, self.rank.undelivered


@dataclass
class _Search:
    needs: Counts  # of the plan that it found
    covers: tuple[float, ...]  # its fleet, with no limit on a type of which it left one idle
    best: DayPlan  # of all plans within `covers`


class DayPlans:
    """For one day, with one range in one season."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._plans: list[DayPlan] = []
        self._searches: list[_Search] = []
        # Below this many of a type, one more may be the very vehicle that a stop asks for.
        self._tied = [max((k + 1 for _, k in kind.tied), default=0) for kind in problem.fleet]

    def problem_for(self, counts: Counts) -> Problem:
        return self.problem.replace(fleet=list(map(with_count, self.problem.fleet, counts)))

    def scored(self, plan: DayPlan | None, counts: Counts) -> Plan:
        problem = self.problem_for(counts)
        return score(problem, handed_over(plan.runs if plan else (), problem))

    def add(self, plan: DayPlan, searched: Counts | None = None) -> None:
        """`searched` is the fleet whose search found it."""
        if not self.has_as_good(plan):
            kept = [old for old in self._plans if not _replaces(plan, old)]
            self._plans = [*kept, plan]
        for search in self._searches:
            if plan.rank < search.best.rank and within(plan.needs, search.covers):
                search.best = plan
        if searched is not None:
            covers = tuple(
                inf if needed < number >= tied else number
                for needed, number, tied in zip(plan.needs, searched, self._tied, strict=True)
            )
            self._searches.append(_Search(plan.needs, covers, self.best(covers) or plan))

    def has_as_good(self, plan: DayPlan) -> bool:
        return any(_replaces(old, plan) for old in self._plans)

    def best(self, counts: Sequence[float]) -> DayPlan | None:
        fitting = (plan for plan in self._plans if within(plan.needs, counts))
        return min(fitting, key=lambda plan: (plan.rank, sum(plan.needs)), default=None)

    def missed(self, counts: Sequence[float]) -> Missed:
        best = self.best(counts)
        return best.missed if best else (inf, 0)

    @property
    def least_missed(self) -> Missed:
        return self.missed([inf] * len(self._tied))

    def settles(self, counts: Counts) -> bool:
        """Whether a search differed from this fleet only by vehicles that it had no use for."""
        return any(within(s.needs, counts) and within(counts, s.covers) for s in self._searches)

    def bound(self, counts: Counts) -> DayPlan | None:
        """The best that this fleet can hope for, going by the searches of larger ones."""
        larger = (search.best for search in self._searches if within(counts, search.covers))
        return max(larger, key=lambda plan: plan.rank, default=None)

    def start(self, problem: Problem) -> Assignment | None:
        """For a search of this problem: the plan that loses and moves the fewest routes."""
        counts = problem.vehicles.counts

        def unlike(plan: DayPlan) -> tuple[object, ...]:
            moved = sum(max(a - b, 0) for a, b in zip(plan.needs, counts, strict=True))
            return max(len(plan.runs) - sum(counts), 0), plan.missed, moved, plan.rank

        if not self._plans:
            return None
        swaps = permutations(range(len(counts)), 2)
        return handed_over(min(self._plans, key=unlike).runs, problem, swaps) or None


def _replaces(plan: DayPlan, other: DayPlan) -> bool:
    return plan.rank <= other.rank and within(plan.needs, other.needs)
