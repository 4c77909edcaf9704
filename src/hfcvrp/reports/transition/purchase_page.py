"""The purchase case as one HTML page with no script, to read or to print and sign."""

from hfcvrp.formats.text.words import amount
from hfcvrp.reports.pages import page
from hfcvrp.reports.totals import Total
from hfcvrp.reports.transition import purchase_answer as answer
from hfcvrp.reports.transition import purchase_words as words

# How the answer stands to today's fleet -> what is shown in place of a saving.
_NO_SAVING = {
    "same": ("None", "today's fleet is the answer"),
    "tie": ("A tie", "no saving that the search can vouch for"),
    "no_fleet": (amount(None), "there is no fleet today"),
    "not_planned": (amount(None), "today's fleet was not planned"),
}


def render(case: words.Case) -> bytes:
    charted = words.charted(case)
    compared = [words.leading(case), case["baseline"], case["today"]]
    return page(
        "purchase.html",
        None,
        title=answer.headline(case),
        subtitle=f"Purchase case for {case['name']} · {words.terms(case)}",
        totals=_totals(case),
        case=case,
        words=words,
        answer=answer,
        amount=amount,
        charted=charted,
        kinds=words.cost_kinds(case),
        longest=max(sum(max(part, 0) for part in row["costs"].values()) for row in charted) or 1,
        compared=list({row["fleet"]: row for row in compared if row}.values()),
    )


def _totals(case: words.Case) -> list[Total]:
    row, base, days = words.leading(case), case["baseline"], len(case["days"])
    period = f"over {words.years(case['years'])}"
    spares = f", {words.whole(row['spare_cost'])} of it for spares" * bool(row["spares"])
    shown = [Total("Total cost", words.whole(row["total_cost"]), period + spares), _saving(case)]
    if row != base:
        extra = row["price"] - base["price"]
        price = f"{words.whole(abs(extra))} {'more' if extra > 0 else 'less'} to buy than"
        note = f"{price if extra else 'the same price as'} the baseline; resale not counted"
        shown.append(Total("Payback", words.payback(case, row), note))
    if row["co2_tonnes"] is not None:
        note = period
        if row != base and base["co2_tonnes"] is not None:
            note = f"against the baseline's {amount(base['co2_tonnes'], 1)} t"
        shown.append(Total("CO₂", f"{amount(row['co2_tonnes'], 1)} t", note))
    cold = row["days_short_from_winter"]
    note = "winter not tested" if cold is None else f"{cold or 'no'} more in winter"
    shown.append(
        Total("Days short", f"{row['days_short']:,} of {days:,}", note, words.is_short(row))
    )
    return shown


def _saving(case: words.Case) -> Total:
    row, verdict = case["recommended"], case["against_today"]["verdict"]
    label = "Saving against today"
    if row is None:
        return Total(label, amount(None), "no fleet is recommended")
    if verdict in _NO_SAVING:
        return Total(label, *_NO_SAVING[verdict])
    yearly, in_all = (words.whole(abs(row[key])) for key in ("saving_per_year", "saving"))
    short = verdict == "falls_short"
    note = f"{in_all} over {words.years(case['years'])}" + "; today's fleet falls short" * short
    label = "Extra cost against today" if row["saving"] < 0 else label
    return Total(label, f"{yearly} a year", note, short)
