"""Which mixes to plan: a branch and bound on the numbers of vehicles, within an allowance."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil, fsum, inf
from statistics import fmean

from hfcvrp.studies.purchase.day_plans import Missed
from hfcvrp.studies.purchase.mixes import Mix, Mixes, within
from hfcvrp.studies.purchase.planner import Planner, Task
from hfcvrp.studies.purchase.spares import cost_of_spares
from hfcvrp.studies.purchase.terms import Terms, tidy

SEARCHES = 44  # for each day, with two types; each further type and the winter add to it
LUCK = 0.01  # a search may beat a larger fleet's cost by this share, since neither is exact
SECOND_EFFORT = 3  # of another look at a day on which a cheaper mix fell short
FINALISTS = 3  # the cheapest mixes that are enough, which are searched again
NEAR_MISSES = 3  # likewise, of the cheaper ones that are not
LEAST_GAIN = 1e-4  # of total cost: a look that gains less is the last
# Shares of the allowance after which no further look begins, and no further mix is explored.
# The rest is for that last look, the answer's neighbours and the repeated seeds.
_LOOK_SHARE, _EXPLORE_SHARE = 0.72, 0.85

Order = tuple[float, int]  # total cost and vehicles; lower is better


def default_allowance(mixes: Mixes, terms: Terms) -> int:
    """Searches for each day."""
    searches = SEARCHES * len(mixes.ranges) * (1 + (len(mixes.varied) - 2) / 3)
    return round(searches * (1 if terms.season is None else 1.4))


class MixSearch:
    """A family is the mixes within one ample fleet: those with no EV, or all of one range.

    A mix is enough if on every day it delivers as much as its family's ample fleet.
    """

    def __init__(self, planner: Planner, terms: Terms, allowance: int) -> None:
        self.planner, self.terms, self.mixes = planner, terms, planner.mixes
        self.rows: list[Mix] = []  # planned on every day
        self.screened: list[Mix] = []  # planned on the hardest days
        self.complete = False  # no untried neighbour of a tried mix could cost less
        self._allowance = allowance * len(planner.days)
        self._days = range(len(planner.days))
        self._all_types = [self.mixes.ample(self.mixes.varied, r) for r in self.mixes.ranges]
        self._families = [*self._all_types, self.mixes.ample(self.mixes.ices)]

    def run(self) -> None:
        mixes, planner = self.mixes, self.planner
        for ample in [*self._families, *(mixes.ample(mixes.evs, r) for r in mixes.ranges)]:
            planner.plan([ample])
            self._add([self._trimmed(ample)])
        self._add(mixes.van_for_van())
        self._search_again(self._all_types)  # every bound rests on them, and they came first
        self._explore(_LOOK_SHARE)
        while True:
            before = self._best_totals()
            self._look_again()
            self._explore(_EXPLORE_SHARE)
            gained = abs(before - self._best_totals()) > LEAST_GAIN * abs(before)
            if not gained or planner.effort >= _LOOK_SHARE * self._allowance:
                break
        self._round_off()
        while not self.complete and planner.effort < _EXPLORE_SHARE * self._allowance:
            self._explore(_EXPLORE_SHARE)
            self._round_off()

    def total(self, mix: Mix, daily: float | None = None) -> float:
        """With the mean day's cost as given, or else as planned."""
        if daily is None:
            daily = fmean(plan.cost for plan in self.planner.best(mix))
        owning = self.terms.of_owning(self.mixes.fleet, mix.counts)
        spares = cost_of_spares(self.mixes.fleet, mix.counts, self.terms)
        return tidy(fsum(owning.values()) + spares + self.terms.of_daily(daily))

    def order(self, mix: Mix, daily: float | None = None) -> Order:
        return self.total(mix, daily), sum(mix.counts)

    def ruled_out(self) -> dict[Mix, tuple[int, bool]]:
        """The mixes that are no rows, each with a day and season in which it fell short."""
        short = {
            mix: next(self._shortfalls(mix, self._family_of(mix)), None)
            for mix in self.screened
            if mix not in self.rows
        }
        return {mix: found[:2] for mix, found in short.items() if found}

    def _round_off(self) -> None:
        """Add the rows that a reader will look for: one vehicle more or fewer, and none idle."""
        for family in self._all_types:
            self._add(self.mixes.resized(self._enough(family)[0], 1, family.range))
        self.planner.plan(self.rows)  # a day that is no longer short now needs its winter plan
        for family in self._families:  # these need no search: they drive the very same plans
            lean = dict.fromkeys(map(self._trimmed, self._enough(family)))
            self.rows += [mix for mix in lean if mix not in self.rows]
        self.complete = not any(map(self._promising, self._families))

    def _best_totals(self) -> float:
        return fsum(self.total(self._enough(family)[0]) for family in self._families)

    def _add(self, mixes: Iterable[Mix]) -> None:
        new = [m for m in dict.fromkeys(mixes) if self.mixes.usable(m) and m not in self.rows]
        self.planner.plan(new)
        self.rows += new

    def _explore(self, share: float) -> None:
        """Try the most promising mixes on the hardest days, and those that pass on all."""
        while self.planner.effort < share * self._allowance:
            hardest = self._hardest_days()
            batch = ceil(self.planner.searcher.slots / len(hardest))
            picks = {m: f for f in self._families for m in self._promising(f)[:batch]}
            if not picks:
                return
            self.planner.plan(list(picks), hardest)
            self.screened += [mix for mix in picks if mix not in self.screened]
            every_day = len(hardest) == len(self._days)
            self._add(m for m, f in picks.items() if every_day or not any(self._shortfalls(m, f)))

    def _promising(self, family: Mix) -> list[Mix]:
        """The untried mixes that may beat the family's best, of the first sort that has any.

        The sorts are: a row without its idle vehicles; the best row's neighbours, at a long
        stride and then at shorter ones; and the neighbours of every mix tried.
        """
        enough = self._enough(family)
        best, tried = enough[0], self._members(family, [*self.rows, *self.screened])
        to_beat, reach = self.order(best), family.range
        most = [max(used, self.mixes.size) + 1 for used in self._trimmed(family).counts]
        rounds: list[Iterable[Mix]] = [[self._trimmed(mix) for mix in enough]]
        stride = 1 << max((sum(best.counts) // 8).bit_length() - 1, 0)
        while stride:
            rounds.append(self.mixes.neighbours(best, stride, reach))
            stride //= 2
        rounds.append([*tried, *(n for m in tried for n in self.mixes.neighbours(m, 1, reach))])
        for candidates in rounds:
            hopes = {
                mix: self._hope(mix)
                for mix in self._members(family, candidates)
                if mix not in self.rows and within(mix.counts, most)
            }
            cheaper = [mix for mix, hope in hopes.items() if hope < to_beat]
            if found := [mix for mix in cheaper if not any(self._shortfalls(mix, family))]:
                return sorted(found, key=hopes.__getitem__)
        return []

    def _look_again(self) -> None:
        """The answer should not rest on one unlucky search, least of all on a day found short."""
        finalists = []
        for family in self._families:
            enough = self._enough(family)
            lean = [mix for mix in enough if mix == self._trimmed(mix)] or enough
            finalists += lean[: FINALISTS if family in self._all_types else 1]
            short = {
                mix: list(self._shortfalls(mix, family))
                for mix in self._members(family, [*self.rows, *self.screened])
                if mix not in enough and self._hope(mix) < self.order(enough[0])
            }
            nearest = sorted(
                (mix for mix, days in short.items() if days),
                key=lambda mix: max(parcels for _, _, parcels in short[mix]),
            )
            for mix in nearest[:NEAR_MISSES]:
                self._retry(mix, family)
        self._search_again(list(dict.fromkeys(finalists)))

    def _retry(self, mix: Mix, family: Mix) -> None:
        """Its short days, the worst first, until one stays short."""
        slots = self.planner.searcher.slots
        while days := sorted(self._shortfalls(mix, family), key=lambda day: -day[2])[:slots]:
            self.planner.run(
                iter([self.planner.task(day, mix, winter, SECOND_EFFORT)])
                for day, winter, _ in days
            )
            if {day[:2] for day in days} & {day[:2] for day in self._shortfalls(mix, family)}:
                return

    def _search_again(self, mixes: Sequence[Mix]) -> None:
        def tasks(day: int) -> Iterator[Task]:
            return (self.planner.task(day, mix) for mix in mixes)

        self.planner.run(map(tasks, self._days))

    def _enough(self, family: Mix) -> list[Mix]:
        """The family's rows that are enough, the cheapest first. There is always one."""

        def delivers(mix: Mix) -> bool:
            return all(
                self.planner.plans(day, mix, winter).missed(mix.counts) <= least
                for day, winter, least in targets
            )

        self.planner.plan([family])
        targets = list(self._targets(family))
        if not any(map(delivers, self._members(family, self.rows))):
            self._add([self._trimmed(family)])
            return self._enough(family)
        return sorted(filter(delivers, self._members(family, self.rows)), key=self.order)

    def _targets(self, family: Mix) -> Iterator[tuple[int, bool, Missed]]:
        for day in self._days:
            for winter in self.planner.seasons:
                yield day, winter, self.planner.plans(day, family, winter).missed(family.counts)

    def _shortfalls(self, mix: Mix, family: Mix) -> Iterator[tuple[int, bool, int]]:
        """Day, season and further parcels left, where searches so far show it is not enough."""
        for day, winter, least in self._targets(family):
            bound = self.planner.plans(day, mix, winter).bound(mix.counts)
            if bound and bound.missed > least:
                yield day, winter, bound.missed[1] - least[1]

    def _hope(self, mix: Mix) -> Order:
        """The least that it may cost."""
        costs = []
        for day in self._days:
            plans = self.planner.plans(day, mix)
            if plans.settles(mix.counts) and (best := plans.best(mix.counts)):
                costs.append(best.cost)
            else:
                bound = plans.bound(mix.counts)
                costs.append(bound.cost * (1 - LUCK) if bound else -inf)
        return self.order(mix, fmean(costs))

    def _trimmed(self, mix: Mix) -> Mix:
        """Without the vehicles that stay idle on every day."""
        plans = [
            best
            for day in self._days
            for winter in self.planner.seasons
            if (best := self.planner.plans(day, mix, winter).best(mix.counts))
        ]
        needs = {row: max(plan.needs[row] for plan in plans) for row in self.mixes.varied}
        trimmed = self.mixes.only(needs, mix.range)
        if self.mixes.usable(trimmed):
            return trimmed
        return self.mixes.only({next(r for r in self.mixes.varied if mix.counts[r]): 1}, mix.range)

    def _hardest_days(self) -> list[int]:
        """A tenth of the days: those on which most mixes fell short, and then the dearest."""
        family = self._all_types[-1]

        def hardness(day: int) -> tuple[int, float]:
            plans = self.planner.plans(day, family)
            least = plans.least_missed
            return sum(plans.missed(mix.counts) > least for mix in self.rows), dearness[day]

        dearness = [plan.cost for plan in self.planner.best(family)]
        return sorted(self._days, key=hardness, reverse=True)[: ceil(len(self._days) / 10)]

    def _members(self, family: Mix, mixes: Iterable[Mix]) -> list[Mix]:
        return [
            mix
            for mix in dict.fromkeys(mixes)
            if self.mixes.usable(mix)
            and within(mix.counts, family.counts)
            and mix == self.mixes.mix(mix.counts, family.range)
        ]

    def _family_of(self, mix: Mix) -> Mix:
        return next(family for family in self._all_types if family.range == mix.range)
