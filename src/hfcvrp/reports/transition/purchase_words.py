"""The purchase case's figures and labels, in the terminal, on the page and in the picture alike."""

from collections.abc import Mapping
from typing import Any

from hfcvrp.formats.text.words import REASONS, amount, counted
from hfcvrp.reports import style

Case = Mapping[str, Any]  # the JSON result
Row = Mapping[str, Any]  # one of its mixes

# Kind of cost -> its name and colour.
COSTS = {
    "vehicles": ("Price less resale", "#27458f"),
    "yearly": ("Yearly costs", "#4a9be8"),
    "spares": ("Spares", "#3f8f3a"),
    "fixed": ("Daily fixed costs", "#9aa5b4"),
    "hours": ("Paid hours", "#12a5b8"),
    "lateness": ("Lateness", style.LATE),
    "driving": ("Driving", "#e0680f"),
    "charging": ("Top-ups", "#c2417f"),
    "zones": ("Zone charges", "#7a4fc4"),
    "couriers": ("Couriers", "#c99700"),
}
_MOST_CHARTED = 14  # mixes; as many as fit on the first page
_MOST_DAYS_NAMED = 6


def whole(value: float | None) -> str:
    """Money over years, in which pennies would claim too much."""
    return amount(value, 0 if value is None or abs(value) >= 100 else 2)


def years(value: float) -> str:
    return f"{amount(value, 1)} year{'s' * (amount(value, 1) != '1')}"


def leading(case: Case) -> Row:
    row: Row = case["recommended"] or case["nearest"]
    return row


def is_short(row: Row) -> bool:
    return bool(row["days_short"] or row["winter_days_short"])


def has_winter(case: Case) -> bool:
    return case["winter"] is not None or "winter_temperature" in case


def topping_up(case: Case) -> list[Row]:
    """The mixes that charge on the road, in either season."""
    return [row for row in case["mixes"] if row.get("top_ups") or row.get("winter_top_ups")]


def baseline_name(case: Case) -> str:
    return f"the best fleet {'with the fewest EVs' if case['baseline']['evs'] else 'without EVs'}"


def tied(case: Case) -> list[Row]:
    """The mixes that tie with the answer, today's first."""
    by_fleet = {row["fleet"]: row for row in case["mixes"]}
    return [by_fleet[fleet] for fleet in case["ties"]]


def shortness(row: Row, by: str = "") -> str:
    """Like `2 days, and 3 more in winter`. `by` says by how much, with full range."""
    mild, cold = int(row["days_short"]), int(row["days_short_from_winter"] or 0)
    if not mild:
        return f"{counted(cold, 'day')} in winter" if cold else ""
    return counted(mild, "day") + by + f", and {cold:,} more in winter" * bool(cold)


def saving(row: Row) -> str:
    """Against today's fleet, with a minus where it costs more."""
    value = None if row["today"] else row["saving"]
    return "−" * bool(value and value < 0) + whole(value and abs(value))


def payback(case: Case, row: Row) -> str:
    value = row["payback_years"]
    if row == case["baseline"]:
        return amount(None)
    if value is None:
        return "never"
    return years(max(value, 0.1)) if value else "no outlay"


def payback_meaning(case: Case) -> str:
    return (
        "Payback is the time in which lower running costs repay the extra price over the "
        f"baseline, {baseline_name(case)}. It does not count resale; total cost does."
    )


def titles(case: Case, row: Row) -> list[str]:
    named = {"recommended": "recommended", "nearest": "nearest", "today": "today"}
    held = [title for key, title in named.items() if row == case[key]]
    return held + ["tie"] * row["tie"] + ["baseline"] * (row == case["baseline"])


def charted(case: Case) -> list[Row]:
    """The mixes worth a bar: those named, the best of each number of EVs, the nearest misses."""
    rows, lead = case["mixes"], leading(case)

    def standing(row: Row) -> tuple[float, ...]:
        return row["days_short"], row["winter_days_short"] or 0, row["total_cost"]

    best = [
        min((row for row in rows if row["evs"] == evs), key=standing)
        for evs in sorted({row["evs"] for row in rows}, key=lambda evs: abs(evs - lead["evs"]))
    ]
    named = [row for row in (lead, case["baseline"], case["today"]) if row]
    if pair := case.get("top_up_against_battery"):
        named += [row for row in rows if row["fleet"] in (pair["smaller"], pair["larger"])]
    cheaper = [row for row in rows if row["total_cost"] < lead["total_cost"]]
    misses = sorted(cheaper, key=lambda row: (row["undelivered"], row["total_cost"]))[:3]
    close = tied(case)[:3]
    electric = sorted((row for row in rows if not row["ices"]), key=standing)[:1]
    wanted = [*named, *electric, *misses, *close, *best, *(rows if len(rows) < 8 else ())]
    chosen = list(dict.fromkeys(row["fleet"] for row in wanted))[:_MOST_CHARTED]
    return [row for row in rows if row["fleet"] in chosen]


def cost_kinds(case: Case) -> list[str]:
    """Those that some mix pays."""
    return [kind for kind in COSTS if any(row["costs"].get(kind) for row in case["mixes"])]


def days_named(days: list[str]) -> str:
    more = len(days) - _MOST_DAYS_NAMED
    return ", ".join(days[:_MOST_DAYS_NAMED]) + f" and {more:,} more" * (more > 0)


def why(shortfall: Mapping[str, Any], detail: bool = True) -> list[str]:
    """A line for each reason, on the worst day."""
    return [
        f"{counted(cause['parcels'], 'parcel')} on {shortfall['worst_day']}: "
        f"{REASONS[cause['reason']]}."
        + f" Stop {cause['stop']}: {cause['detail']}"
        * bool(detail and cause["detail"])
        for cause in shortfall["reasons"]
    ]


def terms(case: Case) -> str:
    parts = [
        f"{counted(len(case['days']), 'day')} planned",
        f"{years(case['years'])} of {amount(case['days_per_year'])} days",
        f"discounted at {amount(case['discount'])}%" if case["discount"] else "not discounted",
    ]
    if case["spare"]:
        parts.append(f"{counted(case['spare'], 'spare')} in each fleet")
    if "temperature" in case:
        parts.append(f"costed at {amount(case['temperature'], 1)} °C")
    if "winter_temperature" in case:
        parts.append(f"sized for a winter of {amount(case['winter_temperature'], 1)} °C")
    elif case["winter"] is not None:
        parts.append(f"{amount(case['winter'])}% less range in winter")
    else:
        parts.append("winter not tested")
    return " · ".join(parts)
