"""The answer beside today's fleet, and beside the mixes that only chance may have put behind it."""

from collections import Counter
from typing import Any

from hfcvrp.formats.plans.json_writer import number
from hfcvrp.studies.purchase.mixes import Mix, within
from hfcvrp.studies.purchase.rows import Rows, vehicle_name
from hfcvrp.studies.purchase.terms import tidy

Record = dict[str, Any]


def tied_with_answer(rows: Rows, least_difference: float | None) -> list[Mix]:
    """The other mixes that serve every day and cost as much or nearly; today's, then the nearest.

    An idle vehicle's cost is certain, so a mix that only adds one to another does not tie.
    Today's fleet needs no purchase, so it is held against the answer alone.
    """
    best, total = rows.recommended, rows.search.total
    if best is None:
        return []
    serving = [mix for mix in rows.order if rows.serves(mix)]

    def ties(mix: Mix) -> bool:
        gap = total(mix) - total(best)
        if mix == rows.today and not gap:
            return True
        close = not gap or gap < (least_difference or 0)
        leaner = [best] if mix == rows.today else serving
        return close and not any(_only_adds_idle(rows, mix, other) for other in leaner)

    tied = [mix for mix in serving if mix != best and ties(mix)]
    return sorted(tied, key=lambda mix: (mix != rows.today, total(mix)))


def saving(rows: Rows, mix: Mix) -> Record:
    """Today's total less this mix's; and the even yearly sum that is worth as much."""
    if rows.today is None:
        return {"saving": None, "saving_per_year": None}
    # Rounded, or the error in the last digits of two totals would show in their difference.
    amount = round(rows.search.total(rows.today) - rows.search.total(mix), 6)
    return {
        "saving": number(amount),
        "saving_per_year": number(tidy(amount / rows.search.terms.annuity)),
    }


def against_today(rows: Rows, tied: list[Mix]) -> Record:
    """How the answer stands to today's fleet, and what to buy and sell to get there."""
    verdict = _verdict(rows, tied)
    known = rows.recommended is not None and verdict != "no_fleet"
    return {"verdict": verdict, "changes": _changes(rows, rows.leading) if known else []}


def _verdict(rows: Rows, tied: list[Mix]) -> str:
    if rows.today is None:
        return "not_planned" if any(rows.mixes.today) else "no_fleet"
    if not rows.serves(rows.today):
        return "falls_short"
    if rows.today == rows.recommended:
        return "same"
    return "tie" if rows.today in tied else "saves"


def _changes(rows: Rows, mix: Mix) -> list[Record]:
    """An EV of another range is another vehicle, though its type has the same name."""
    change: Counter[tuple[bool, int, str]] = Counter()
    for sign, each in ((-1, rows.mixes.as_it_stands), (1, mix)):
        for spare, counts in ((False, each.counts), (True, rows.spares(each))):
            for row, count in enumerate(counts):
                change[spare, row, vehicle_name(rows.mixes, each, row)] += sign * count
    return [
        {"vehicle": name, "spare": spare, "change": count}
        for (spare, _, name), count in sorted(change.items(), key=lambda item: item[0][:2])
        if count
    ]


def _only_adds_idle(rows: Rows, mix: Mix, other: Mix) -> bool:
    more = mix.counts != other.counts and within(other.counts, mix.counts)
    return more and [p.cost for p in rows.plans[mix]] == [p.cost for p in rows.plans[other]]
