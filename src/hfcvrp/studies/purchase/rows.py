"""A mix's figures over all days, as one row of the result."""

from collections.abc import Callable, Sequence
from functools import partial
from math import fsum, inf
from statistics import fmean
from typing import Any

from hfcvrp.formats.plans.json_writer import number
from hfcvrp.studies.purchase.day_plans import DayPlan
from hfcvrp.studies.purchase.mixes import Counts, Mix, Mixes
from hfcvrp.studies.purchase.search import MixSearch
from hfcvrp.studies.purchase.spares import cost_of_spares, spares_for
from hfcvrp.studies.purchase.terms import payback_years, summed, tidy
from hfcvrp.studies.top_ups import TopUps, may_top_up

Row = dict[str, Any]


class Rows:
    """The search's rows by range, EVs and other vehicles, and those that earn a title."""

    def __init__(self, search: MixSearch) -> None:
        self.search, self.planner, self.mixes = search, search.planner, search.mixes
        self.order = sorted(
            search.rows, key=lambda m: (self._group(m), self.evs(m), sum(m.counts), m.counts)
        )
        self.may_top_up = may_top_up(self.planner.days)
        self.today = next((mix for mix in self.order if mix == self.mixes.as_it_stands), None)
        self.plans = {mix: self.planner.best(mix) for mix in self.order}
        # For each day, the mix that does best on it.
        self.best_on = [
            min(self.order, key=lambda mix: self.plans[mix][day].rank)
            for day in range(len(self.planner.days))
        ]
        self.short = {
            (mix, winter): self._short_days(mix, winter)
            for mix in self.order
            for winter in self.planner.seasons
        }
        self.leading = min(self.order, key=self.standing)  # recommended, or the nearest to it
        self.recommended = self.leading if self.serves(self.leading) else None
        self.baseline = min(
            self.order, key=lambda m: (self.evs(m), len(self.short[m, False]), search.order(m))
        )
        self.cheapest = min(self.order, key=self._mean_rank)
        self.most_electric = min(
            (m for m in self.order if not any(plan.missed[1] for plan in self.plans[m])),
            key=lambda mix: (-self.evs(mix), self.mixes.reach(mix), sum(mix.counts)),
            default=None,
        )

    def evs(self, mix: Mix) -> int:
        return round(summed(self.mixes.fleet, mix.counts, "electric"))

    def spares(self, mix: Mix) -> Counts:
        return spares_for(self.mixes.fleet, mix.counts, self.search.terms)

    def serves(self, mix: Mix) -> bool:
        """Whether it is short on no day, in any season."""
        return not any(self.short[mix, winter] for winter in self.planner.seasons)

    def short_from_winter(self, mix: Mix) -> list[int]:
        """The days that it does with full range, and not with the winter's."""
        return [day for day in self.short.get((mix, True), ()) if day not in self.short[mix, False]]

    def top_ups(self, mix: Mix) -> TopUps:
        """On the mean ordinary day."""
        return TopUps.mean(plan.top_ups for plan in self.plans[mix])

    def charging(self, mix: Mix) -> Row:
        """The keys that a row gains where there are chargers to use."""
        if not self.may_top_up:
            return {}
        stays = None
        if self.search.terms.season and self.serves(mix):
            days = range(len(self.planner.days))
            cold = (self.planner.plans(day, mix, True).best(mix.counts) for day in days)
            stays = round(fmean(plan.top_ups.stays for plan in cold if plan), 6)
        return self.top_ups(mix).figures() | {"winter_top_ups": number(stays)}

    def row(self, mix: Mix) -> Row:
        plans, terms, fleet = self.plans[mix], self.search.terms, self.mixes.fleet
        emitted = [plan.co2_kg for plan in plans if plan.co2_kg is not None]
        co2 = fmean(emitted) if len(emitted) == len(plans) else None
        types = self.planner.plans(0, mix).problem.fleet
        ranges = [
            (n, k.nominal_range) for k, n in zip(types, mix.counts, strict=True) if k.electric
        ]
        all_range = fsum(n * reach for n, reach in ranges if n)
        own_ranges = [types[row].nominal_range for row in self.mixes.evs if mix.counts[row]]
        ev_distance = fmean(plan.ev_distance for plan in plans)
        price, spares = self._owned(mix, "price"), self.spares(mix)
        extra = tidy(price) - tidy(self._owned(self.baseline, "price"))
        costs = terms.of_owning(fleet, mix.counts) | {
            kind: terms.of_daily(fmean(plan.costs[kind] for plan in plans))
            for kind in plans[0].costs
        }
        costs["spares"] = cost_of_spares(fleet, mix.counts, terms)
        if self.may_top_up:
            costs["charging"] = terms.of_daily(self.top_ups(mix).cost)
        if any(day.may_be_late.any() for day in self.planner.days):
            costs["lateness"] = terms.of_daily(fmean(plan.lateness for plan in plans))
        cold = None if terms.season is None else len(self.short_from_winter(mix))
        return {
            "evs": self.evs(mix),
            "ices": sum(mix.counts) - self.evs(mix),
            "range": number(min(own_ranges, default=types[self.mixes.evs[0]].nominal_range)),
            "cost": number(_mean_cost(plans)),
            "ice_distance": number(fmean(plan.ice_distance for plan in plans)),
            "co2_kg": number(co2),
            "zone_charges": number(fmean(plan.costs["zones"] for plan in plans)),
            "ev_usage": number(ev_distance / all_range) if 0 < all_range < inf else None,
            "undelivered": number(fmean(plan.missed[1] for plan in plans)),
            "cheapest": mix == self.cheapest,
            "most_electric": mix == self.most_electric,
            "total_cost": number(self.search.total(mix)),
            "payback_years": number(
                payback_years(extra, self._yearly(self.baseline) - self._yearly(mix))
            ),
            "co2_tonnes": number(co2 and co2 * terms.days_per_year * terms.years / 1000),
            "days_short": len(self.short[mix, False]),
            "winter_days_short": None if terms.season is None else len(self.short[mix, True]),
            "recommended": mix == self.recommended,
            "price": number(price),
            "outsourced": number(fmean(plan.outsourced for plan in plans)),
            "fleet": described(self.mixes, mix),
            "counts": counts_by_name(self.mixes, mix.counts),
            "costs": {kind: number(tidy(amount)) for kind, amount in costs.items()},
            "today": mix == self.today,
            "payback_counts_resale": False,
            "days_short_from_winter": cold,
            "spares": sum(spares),
            "spare_fleet": _summed_up(self.mixes, spares, self.mixes.name) or None,
            "spare_cost": number(tidy(costs["spares"])),
            "spare_counts": counts_by_name(self.mixes, spares),
        }

    def _short_days(self, mix: Mix, winter: bool) -> list[int]:
        return [
            day
            for day, best in enumerate(self.best_on)
            if self.planner.plans(day, mix, winter).missed(mix.counts)
            > self.plans[best][day].missed
        ]

    def standing(self, mix: Mix) -> tuple[object, ...]:
        short = sum(len(self.short[mix, winter]) for winter in self.planner.seasons)
        return short, *self.search.order(mix), mix != self.today  # change nothing for nothing

    def _group(self, mix: Mix) -> float:
        """Where today's own range is none of those tried, it comes after them."""
        return mix.range or inf

    def _mean_rank(self, mix: Mix) -> tuple[object, ...]:
        means = (tidy(fmean(part)) for part in zip(*(p.rank for p in self.plans[mix]), strict=True))
        return *means, self.evs(mix), self.mixes.reach(mix), sum(mix.counts)

    def _yearly(self, mix: Mix) -> float:
        running = self.search.terms.days_per_year * _mean_cost(self.plans[mix])
        return tidy(self._owned(mix, "cost_per_year") + running)

    def _owned(self, mix: Mix, field: str) -> float:
        """Over the vehicles that drive, and the spares."""
        return fsum(summed(self.mixes.fleet, n, field) for n in (mix.counts, self.spares(mix)))


def counts_by_name(mixes: Mixes, counts: Counts) -> dict[str, int]:
    return {mixes.name(row): count for row, count in enumerate(counts)}


def described(mixes: Mixes, mix: Mix) -> str:
    """Like `3 e-van + 5 diesel`, with the EVs first."""
    return _summed_up(mixes, mix.counts, partial(vehicle_name, mixes, mix)) or "no vehicle"


def _summed_up(mixes: Mixes, counts: Counts, name: Callable[[int], str]) -> str:
    rows = sorted(range(len(counts)), key=lambda row: not mixes.fleet[row].electric)
    return " + ".join(f"{counts[row]:,} {name(row)}" for row in rows if counts[row])


def vehicle_name(mixes: Mixes, mix: Mix, row: int) -> str:
    """The type's name, and an EV's range where others are tried."""
    if row not in mixes.evs or not any(mixes.ranges):
        return mixes.name(row)
    reach = f"range {number(mix.range)}" if mix.range else "today's range"
    return f"{mixes.name(row)} ({reach})"


def _mean_cost(plans: Sequence[DayPlan]) -> float:
    return fmean(plan.cost for plan in plans)
