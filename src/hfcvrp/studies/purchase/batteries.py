"""A smaller battery that is topped up on the road, against a larger one."""

from math import fsum, inf
from typing import Any

from hfcvrp.formats.plans.json_writer import number
from hfcvrp.studies.purchase.mixes import Mix
from hfcvrp.studies.purchase.rows import Rows, described
from hfcvrp.studies.purchase.terms import tidy

Record = dict[str, Any]


def top_up_against_battery(rows: Rows) -> Record | None:
    """The cheapest mix that tops up, and the cheapest that buys less thanks to larger batteries.

    Both serve every day. The second has no more combustion vehicles, or they would be the cause.
    """
    serving = sorted((m for m in rows.order if rows.serves(m) and rows.evs(m)), key=rows.standing)
    kwh = {mix: tidy(rows.top_ups(mix).kwh) for mix in serving}
    battery = {mix: _mean_battery(rows, mix) for mix in serving}
    ices = {mix: sum(mix.counts) - rows.evs(mix) for mix in serving}
    pairs = (
        (smaller, larger)
        for smaller in serving
        for larger in serving
        if kwh[larger] < kwh[smaller]
        and battery[larger] > battery[smaller] > 0
        and ices[larger] <= ices[smaller]
    )
    return next((_compared(rows, *pair) for pair in pairs), None)


def _compared(rows: Rows, smaller: Mix, larger: Mix) -> Record:
    terms, bought = rows.search.terms, rows.top_ups(smaller)
    saving = round(rows.search.total(larger) - rows.search.total(smaller), 6)
    # Were every charger to ask this for a kWh, the same plans would cost the same in all.
    other = rows.top_ups(larger)
    even = (saving / terms.of_daily(1) + bought.cost - other.cost) / (bought.kwh - other.kwh)
    return {
        "smaller": described(rows.mixes, smaller),
        "larger": described(rows.mixes, larger),
        "saving": number(saving),
        "saving_per_year": number(tidy(saving / terms.annuity)),
        "break_even_per_kwh": number(round(even, 4)) if even > 0 else None,
    }


def _mean_battery(rows: Rows, mix: Mix) -> float:
    """Of its vehicles that state one; 0 if none does."""
    fleet = rows.planner.plans(0, mix).problem.fleet
    sized = [(n, k.battery) for k, n in zip(fleet, mix.counts, strict=True) if k.battery < inf]
    return tidy(fsum(n * kwh for n, kwh in sized) / max(sum(n for n, _ in sized), 1))
