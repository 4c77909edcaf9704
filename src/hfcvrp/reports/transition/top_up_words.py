"""What the purchase case says of charging on the road."""

from collections.abc import Iterator

from hfcvrp.formats.text.words import amount, money
from hfcvrp.reports.transition.purchase_words import Case, Row, leading, whole, years


def remarks(case: Case) -> Iterator[str]:
    """How the answer charges, and what a larger battery would cost in place of top-ups."""
    if "top_up_against_battery" not in case:
        return
    row, pair = leading(case), case["top_up_against_battery"]
    if row["top_ups"] and not (pair and pair["smaller"] == row["fleet"]):
        yield f"{row['fleet']} needs {_daily(row)}."
    if pair:
        yield _against_battery(case)
    if (row["winter_top_ups"] or 0) > row["top_ups"]:
        yield (
            f"In winter, {row['fleet']} was planned with {_top_ups(row['winter_top_ups'])} a day. "
            "The totals count those of ordinary days alone."
        )


def _against_battery(case: Case) -> str:
    pair, by_fleet = case["top_up_against_battery"], {row["fleet"]: row for row in case["mixes"]}
    smaller, larger, saving = by_fleet[pair["smaller"]], by_fleet[pair["larger"]], pair["saving"]
    yearly = f"{whole(abs(pair['saving_per_year']))} a year {'less' if saving > 0 else 'more'} than"
    said = (
        f"Top-ups against a larger battery: {smaller['fleet']}, with {_daily(smaller)}, costs "
        f"{yearly if saving else 'as much as'} {larger['fleet']}, "
        f"with {_daily(larger) if larger['top_ups'] else 'none'}."
    )
    if abs(saving) < (case["least_difference"] or 0):
        said += " That is closer than the search can tell apart."
    if (even := pair["break_even_per_kwh"]) is not None:
        said += f" They cost the same at {money(even)} a kWh."
    if case["ranges"] and saving < 0 and smaller["counts"] == larger["counts"]:
        said += (
            " Each range is tried at one price, so the larger batteries are worth "
            f"{whole(-saving)} in all over {years(case['years'])}."
        )
    return said


def _daily(row: Row) -> str:
    bought = f"{amount(row['charged_kwh'], 1)} kWh for {money(row['charging_cost'])}"
    return f"{_top_ups(row['top_ups'])} a day ({bought}, {amount(row['charging_min'], 0)} min)"


def _top_ups(count: float) -> str:
    return f"{amount(count)} top-up{'s' * (amount(count) != '1')}"
