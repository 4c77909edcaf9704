"""The purchase case's headline, and the remarks that go with it in every form of output."""

from collections.abc import Iterator
from math import ceil

from hfcvrp.formats.text.words import counted
from hfcvrp.reports.transition import purchase_words as words
from hfcvrp.reports.transition import top_up_words
from hfcvrp.reports.transition.purchase_words import Case, Row, whole

_MOST_TIES_NAMED = 3


def headline(case: Case) -> str:
    """What to run, what it costs, and how that compares with today."""
    row = case["recommended"]
    if row is None:
        return f"No fleet can be recommended: even {case['nearest']['fleet']} falls short."
    if case["ties"]:
        return _tie(case, row, words.tied(case)[0])
    if row["today"]:
        return f"Keep today's fleet, {_costed(case, row)}."
    said = f"Run {_costed(case, row, no_ev=' and no EV')}"
    return f"{said}: {_against_today(case, row)}." if case["today"] else f"{said}."


def remarks(case: Case) -> Iterator[str]:
    """What a reader should know with the answer, the gravest first."""
    if case.get("interrupted"):
        yield "The study was stopped early: a better mix may be among those not tried."
    if left := case["beyond_every_mix"]:
        yield (
            f"No mix delivers everything: even the best leave {counted(left['parcels'], 'parcel')} "
            f"on {counted(len(left['days']), 'day')}, and are not counted as short for it."
        )
    row = case["recommended"]
    if row is None:
        yield case["cause"]
    yield from _of_today(case)
    if case["spare"]:
        yield _of_spares(case)
    if row is not None:
        yield from _of_baseline(case, row)
        yield from _of_cheaper(case, row)
        yield from top_up_words.remarks(case)
        yield certainty(case)


def certainty(case: Case) -> str:
    margin, rivals = case["least_difference"], case["ties"]
    more = f" and {len(rivals) - _MOST_TIES_NAMED} more" * (len(rivals) > _MOST_TIES_NAMED)
    named = " or ".join(rivals[:_MOST_TIES_NAMED]) + more
    if margin is None or margin < 0.005:
        said = (
            "How much the totals vary with the seed could not be measured."
            if margin is None
            else f"{case['seeds']} further seeds gave the same costs, so any difference counts."
        )
        return said + f" The same total goes to {named}." * bool(rivals)
    said = f"Totals must be {whole(margin)} apart to count as different ({case['seeds']} seeds)"
    if rivals:
        return f"{said}, so as good a choice is {named}."
    limit = case["recommended"]["total_cost"] + margin
    close = sum(row["total_cost"] < limit and not words.is_short(row) for row in case["mixes"])
    idle = ", but for those that only add an idle vehicle" * (close > 1)
    return f"{said}; no other mix that serves every day is that close{idle}."


def extent(case: Case) -> str:
    """How far the search of mixes went."""
    said = f"Mixes planned on every day: {len(case['mixes']):,}."
    if case["ruled_out"]:
        said += f" Ruled out on one of the hardest days: {len(case['ruled_out']):,}."
    if case.get("interrupted"):
        return said
    if case["complete"]:
        return f"{said} No untried mix within one vehicle of these promises to cost less."
    # The first pass runs whole, so a limit below what it took would change nothing.
    more = 2 * max(case["max_searches"], ceil(case["searches"] / len(case["days"])))
    return f"{said} Some that might cost less were not tried: give --max-searches {more} or more."


def _costed(case: Case, row: Row, no_ev: str = "") -> str:
    fleet = row["fleet"] + no_ev * bool(row["ices"] and not row["evs"])
    period = words.years(case["years"])
    return f"{fleet}{_with_spares(row)}, for {whole(row['total_cost'])} over {period}"


def _with_spares(row: Row) -> str:
    return f", with {row['spare_fleet']} spare" * bool(row["spares"])


def _tie(case: Case, row: Row, rival: Row) -> str:
    first, second = (rival, row) if rival["today"] else (row, rival)
    choice = (
        f"{_costed(case, first)}, or run {second['fleet']}{_with_spares(second)}, "
        f"for {whole(second['total_cost'])}"
    )
    if first["today"]:
        return f"A tie with today's fleet: keep {choice}."
    against = f" The first costs {_against_today(case, row)}." if case["today"] else ""
    return f"A tie: run {choice}.{against}"


def _against_today(case: Case, row: Row) -> str:
    saving, short = row["saving"], words.shortness(case["today"])
    said = "as much as today's fleet"
    if saving:
        yearly = f"{whole(abs(row['saving_per_year']))} a year"
        said = f"{whole(abs(saving))} ({yearly}) {_less(saving)} than today's fleet"
    return said + f", which falls short on {short}" * bool(short)


def _less(saving: float) -> str:
    return "less" if saving > 0 else "more"


def _of_today(case: Case) -> Iterator[str]:
    verdict, today = case["against_today"]["verdict"], case["today"]
    if verdict == "no_fleet":
        yield "There is no fleet today to compare with, as every count is 0. No saving is stated."
    elif verdict == "not_planned":
        yield "Today's fleet had not been planned yet, so no saving is stated."
    elif verdict == "falls_short":
        yield (
            f"Today's fleet, {today['fleet']}, cannot do all the work: it falls short on "
            f"{words.shortness(today)}."
            + " Its total leaves out the parcels that it does not deliver."
            * bool(today["days_short"])
        )
    if changes := case["against_today"]["changes"]:
        listed = ", ".join(
            f"{abs(each['change']):,} {'more' if each['change'] > 0 else 'fewer'} "
            f"{'spare ' * each['spare']}{each['vehicle']}"
            for each in changes
        )
        which = f", {case['recommended']['fleet']} has" if case["ties"] else ":"
        yield f"Against today's fleet{which} {listed}."


def _of_spares(case: Case) -> str:
    said = (
        f"Each fleet's total includes {counted(case['spare'], 'spare vehicle')}, "
        "paid for but given no route."
    )
    if (today := case["today"]) and today["spares"]:
        said += f" So does today's: {today['spare_fleet']} on top of its count."
    if not all(row["spares"] for row in case["mixes"]):
        said += " A fleet with no vehicle has no spare."
    return said


def _of_baseline(case: Case, row: Row) -> Iterator[str]:
    base = case["baseline"]
    if base == row or base["today"] or base["fleet"] in case["ties"]:
        return
    saving, short = base["total_cost"] - row["total_cost"], words.shortness(base)
    than = f"{whole(abs(saving))} {_less(saving)} than" if saving else "as much as"
    yield (
        f"{row['fleet']} costs {than} {words.baseline_name(case)}, {base['fleet']}"
        + f", which falls short on {short}" * bool(short)
        + "."
    )


def _of_cheaper(case: Case, row: Row) -> Iterator[str]:
    """The nearest miss, where it is not one that was spoken of already."""
    cheaper = [other for other in case["mixes"] if other["total_cost"] < row["total_cost"]]
    rival = min(cheaper, key=lambda m: (m["undelivered"], m["total_cost"]), default=None)
    if rival is None or rival["today"] or rival == case["baseline"]:
        return
    saving = whole(row["total_cost"] - rival["total_cost"])
    left = round((rival["undelivered"] - row["undelivered"]) * len(case["days"]))
    short = words.shortness(rival, f" by {counted(left, 'parcel')} in all" * (left > 0))
    yield f"{rival['fleet']} would cost {saving} less, but falls short on {short}."
