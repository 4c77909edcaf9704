"""What lies behind the figures: why a mix leaves parcels, and how much range its EVs need."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from hfcvrp.formats.plans.json_writer import number
from hfcvrp.model.plan import Plan, Undelivered
from hfcvrp.studies.purchase.mixes import Mix
from hfcvrp.studies.purchase.rows import Rows, counts_by_name, described

Record = dict[str, Any]


def shortfalls(rows: Rows, mix: Mix) -> list[Record]:
    """For each season, the days that fall short and why the worst does.

    The winter lists only those days that are not short with full range too.
    """
    found = []
    for winter, days in ((False, rows.short[mix, False]), (True, rows.short_from_winter(mix))):
        if days:
            worst = max(days, key=lambda day: _excess(rows, mix, day, winter))
            left = _plan(rows, mix, worst, winter).missed
            # The winter answers only for parcels that this very mix delivers with full range.
            other = mix if winter else rows.best_on[worst]
            anyway = {parcel.node for parcel in _plan(rows, other, worst).missed}
            further = [parcel for parcel in left if parcel.node not in anyway]
            found.append({"winter": winter} | _explained(rows, days, worst, further))
    return found


def beyond_every_mix(rows: Rows) -> Record | None:
    """The parcels that even the best mix of each day leaves.

    Their reasons are those of a fleet with every type, at the longest range. The best mix may
    lack the type that comes closest, and would then blame a limit which is not the cause.
    """
    counts = [rows.plans[mix][day].missed[1] for day, mix in enumerate(rows.best_on)]
    if not any(counts):
        return None
    worst = counts.index(max(counts))
    days = [day for day, count in enumerate(counts) if count]
    ample = rows.mixes.ample(rows.mixes.varied)
    tried = (ample._replace(range=reach) for reach in rows.mixes.every_range)
    ample = max(tried, key=rows.mixes.reach)
    best = rows.plans[rows.best_on[worst]][worst]
    left = rows.planner.plans(worst, ample).scored(best, ample.counts).missed
    return {"parcels": sum(counts)} | _explained(rows, days, worst, left)


def ruled_out(rows: Rows) -> list[Record]:
    """The mixes that fell short on a day before they were planned on all."""
    found = []
    for mix, (day, winter) in sorted(rows.search.ruled_out().items()):
        # It may never have been planned on that day with full range, and may fail then too.
        mild = rows.planner.plans(day, mix).missed(mix.counts)
        found.append(
            {
                "fleet": described(rows.mixes, mix),
                "counts": counts_by_name(rows.mixes, mix.counts),
                "day": rows.planner.days[day].name,
                "winter": winter,
                "from_winter": winter and mild <= rows.plans[rows.best_on[day]][day].missed,
            }
        )
    return found


def hardest_day(rows: Rows, mix: Mix) -> Record | None:
    """The day on which the mix's EVs drive furthest, and each one's share of its range."""
    distances = [plan.ev_distance for plan in rows.plans[mix]]
    if not any(distances):
        return None
    day = distances.index(max(distances))
    plan = _plan(rows, mix, day)
    vehicles = [
        {
            "vehicle": route.vehicle,
            "distance": number(route.driven_distance),
            "trips": len(route.trips),
            "range_needed": number(route.range_used),
        }
        | ({"top_ups": len(route.charges)} if rows.may_top_up else {})
        for route in plan.routes
        if route.electric
    ]
    idle = rows.evs(mix) - len(vehicles)
    fleet = described(rows.mixes, mix)
    return {"day": plan.problem.name, "fleet": fleet, "vehicles": vehicles, "idle": idle}


def _excess(rows: Rows, mix: Mix, day: int, winter: bool) -> tuple[float, int]:
    priority, parcels = rows.planner.plans(day, mix, winter).missed(mix.counts)
    least = rows.plans[rows.best_on[day]][day].missed
    return priority - least[0], parcels - least[1]


def _plan(rows: Rows, mix: Mix, day: int, winter: bool = False) -> Plan:
    plans = rows.planner.plans(day, mix, winter)
    return plans.scored(plans.best(mix.counts), mix.counts)


def _explained(rows: Rows, days: list[int], worst: int, left: Sequence[Undelivered]) -> Record:
    """`reasons` has, for the worst day, each reason with its number of parcels and one of them."""
    names = [day.name for day in rows.planner.days]
    examples = {parcel.reason: parcel for parcel in reversed(left)}
    reasons = [
        {"reason": why, "parcels": n, "stop": examples[why].stop, "detail": examples[why].detail}
        for why, n in Counter(parcel.reason for parcel in left).most_common()
    ]
    return {"days": [names[day] for day in days], "worst_day": names[worst], "reasons": reasons}
