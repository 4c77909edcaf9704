"""The whole purchase case: search the mixes, and state the result as plain values."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import fsum, inf
from typing import Any

from hfcvrp.formats.plans.json_writer import number
from hfcvrp.formats.text.words import REASONS, amount, counted
from hfcvrp.model.errors import listed
from hfcvrp.model.problem import Problem
from hfcvrp.studies.purchase import batteries, comparison, evidence, noise
from hfcvrp.studies.purchase.mixes import Mixes
from hfcvrp.studies.purchase.planner import Planner, Stopped
from hfcvrp.studies.purchase.rows import Rows
from hfcvrp.studies.purchase.search import MixSearch
from hfcvrp.studies.purchase.terms import Terms
from hfcvrp.studies.purchase.winter import Winter
from hfcvrp.studies.top_ups import may_top_up, range_doubts

Record = dict[str, Any]


def has_prices(problem: Problem) -> bool:
    return any(k.price is not None or k.resale or k.cost_per_year for k in problem.fleet)


def doubts(days: Sequence[Problem], mixes: Mixes, terms: Terms) -> Iterator[str]:
    """What in the input would make the answer mean less than it seems to."""
    fleet = mixes.fleet
    free = [r for r in mixes.varied if fleet[r].price is None and not fleet[r].cost_per_year]
    if free:
        yield f"no price or cost_per_year for {listed(map(mixes.name, free))}: owning one is free"
    for row in mixes.varied:
        if fsum(terms.of_owning([fleet[row]], [1]).values()) < 0:
            yield (
                f"{mixes.name(row)} resells for more than it costs, so even an idle one gains. "
                "For a vehicle already owned, give as its price what selling it now would bring."
            )
        if tied := [k + 1 for day in days for _, k in day.fleet[row].tied]:
            name, least = mixes.name(row), max(tied)
            yield f"a stop is tied to {name}-{least}: it needs a mix with {least} {name} or more"
    if has_prices(days[0]) and not any(kind.states_costs for kind in fleet):
        yield "the fleet has prices but no cost_per_km, so kilometres are added to them as money"
    limited = any(k.electric and min(k.range, k.battery) < inf for k in fleet) or any(mixes.ranges)
    if terms.winter and not limited:
        yield "--winter changes nothing, as no EV has a range or a battery"
    if terms.winter_temperature is not None:
        yield from _of_winter_temperature(days[0], mixes, terms.winter_temperature)
    yield from range_doubts(days)
    without = [day.name for day in days if not may_top_up([day])]
    if 0 < len(without) < len(days):
        yield f"no EV has a charger on {listed(without)}. Those of --chargers serve every day."
    if terms.spare and not has_prices(days[0]):
        yield "--spare changes no total, as no vehicle has a price or cost_per_year"


def _of_winter_temperature(day: Problem, mixes: Mixes, degrees: float) -> Iterator[str]:
    winter = Winter(temperature=degrees)
    if winter.is_colder(mixes.day_with(day, mixes.ranges[0], winter)):
        return
    if day.temperature is not None and day.temperature <= degrees:
        cause = f"it is no colder than the {amount(day.temperature, 1)} °C of --temperature"
    else:
        cause = f"{amount(degrees, 1)} °C cuts no EV's range and runs no heater on a battery"
    yield f"--winter-temperature changes nothing, as {cause}"


def purchase_case(name: str, planner: Planner, terms: Terms, allowance: int) -> Record | None:
    """If the searches are stopped, of the mixes planned by then; None if there is none."""
    search, margin, interrupted = MixSearch(planner, terms, allowance), None, True
    with suppress(Stopped):
        search.run()
        margin = noise.daily_margin(planner, Rows(search).leading)
        interrupted = False
    if not search.rows:
        return None
    rows, mixes = Rows(search), planner.mixes
    least_difference = margin and terms.of_daily(margin)
    tied = comparison.tied_with_answer(rows, least_difference)
    table = {
        mix: rows.row(mix)
        | comparison.saving(rows, mix)
        | {"tie": mix in tied, "shortfalls": evidence.shortfalls(rows, mix)}
        | rows.charging(mix)
        for mix in rows.order
    }
    # The range that EVs would need is worth knowing even where none is recommended.
    electric = min((m for m in rows.order if rows.evs(m)), key=rows.standing, default=rows.leading)
    record = {
        "name": name,
        "mixes": list(table.values()),
        "cheapest": table[rows.cheapest],
        "most_electric": rows.most_electric and table[rows.most_electric],
        "recommended": rows.recommended and table[rows.recommended],
        "cause": None if rows.recommended else _cause(table[rows.leading], terms),
        "nearest": None if rows.recommended else table[rows.leading],
        "baseline": table[rows.baseline],
        "today": rows.today and table[rows.today],
        "days": [day.name for day in planner.days],
        "years": terms.years,
        "days_per_year": number(terms.days_per_year),
        "discount": number(terms.discount),
        "winter": number(terms.winter),
        "types": [_type(mixes, row) for row in range(len(mixes.fleet))],
        "least_difference": number(least_difference),
        "seeds": 0 if interrupted else noise.seeds_for(len(planner.days)),
        "hardest_day": evidence.hardest_day(rows, electric),
        "beyond_every_mix": evidence.beyond_every_mix(rows),
        "ruled_out": evidence.ruled_out(rows),
        "searches": planner.searches,
        "complete": search.complete,
        "doubts": list(doubts(planner.days, mixes, terms)),
        "against_today": comparison.against_today(rows, tied),
        "ties": [table[mix]["fleet"] for mix in tied],
        "spare": terms.spare,
        "ranges": [number(reach) for reach in mixes.ranges if reach],
        "max_searches": allowance,
    }
    degrees = {
        "temperature": planner.days[0].temperature,
        "winter_temperature": terms.winter_temperature,
    }
    record |= {key: number(round(c, 2)) for key, c in degrees.items() if c is not None}
    if rows.may_top_up:
        record["top_up_against_battery"] = batteries.top_up_against_battery(rows)
    return record | ({"interrupted": True} if interrupted else {})


def _type(mixes: Mixes, row: int) -> Record:
    kind = mixes.fleet[row]
    amounts = ("count", "price", "resale", "cost_per_year", "fixed_cost", "cost_per_hour")
    overtime = ("overtime_after_hours", "overtime_per_hour") * (kind.overtime_after_hours < inf)
    return {
        "name": mixes.name(row),
        "electric": kind.electric,
        **{field: number(getattr(kind, field)) for field in (*amounts, *overtime)},
        "cost_per_km": number(kind.rate),
        "range": number(kind.nominal_range),
    }


def _cause(nearest: Record, terms: Terms) -> str:
    parts, cold = [], f" with {amount(terms.winter)}% less range in winter"
    if terms.winter_temperature is not None:
        cold = f" at {amount(terms.winter_temperature, 1)} °C in winter"
    for short in nearest["shortfalls"]:
        season = cold * short["winter"]
        why = "".join(
            f"; on {short['worst_day']}, stop {first['stop']}: {REASONS[first['reason']]}"
            for first in short["reasons"][:1]
        )
        parts.append(f"on {counted(len(short['days']), 'day')}{season}{why}")
    return (
        f"No mix that was tried serves every day. The nearest, {nearest['fleet']}, "
        f"falls short {', and '.join(parts)}."
    )
