"""The table of a purchase case, and its answer."""

from collections.abc import Iterator

from rich.console import Group, RenderableType

from hfcvrp.commands.display.layout import figure, table, text
from hfcvrp.commands.display.transition_report import TOP_UP_COLUMNS
from hfcvrp.reports.transition import purchase_answer as answer
from hfcvrp.reports.transition import purchase_words as words


def parts(case: words.Case) -> Iterator[RenderableType]:
    seasons = {"days_short": "Days\nshort"}
    if words.has_winter(case):
        seasons["days_short_from_winter"] = "More in\nwinter"
    headers = ["Fleet", "Total\ncost", "Payback\nyears", "CO2\ntonnes", *seasons.values(), ""]
    made = table(headers, words=("Fleet", ""))
    for row in case["mixes"]:
        tonnes = row["co2_tonnes"]
        made.add_row(
            Group(text(row["fleet"]), *_spares(row)),
            words.whole(row["total_cost"]),
            _payback(case, row),
            figure(tonnes and round(tonnes, 2)),
            *(figure(row[key]) for key in seasons),
            ", ".join(words.titles(case, row)),
            style="bold green" if row["recommended"] else "yellow" if words.is_short(row) else "",
        )
    yield made
    if words.topping_up(case):
        yield _top_ups(case)
    terms = words.terms(case).replace(" · ", ", ") + "."
    yield Group(*map(text, (terms, words.payback_meaning(case), answer.extent(case))))
    yield Group(text(answer.headline(case), "bold"), *map(text, answer.remarks(case)))


def _top_ups(case: words.Case) -> RenderableType:
    """On the mean day, for the mixes that have any."""
    columns = TOP_UP_COLUMNS | ({"winter_top_ups": "In\nwinter"} if words.has_winter(case) else {})
    made = table(["Fleet, on a mean day", *columns.values()], words=("Fleet, on a mean day",))
    for row in words.topping_up(case):
        made.add_row(text(row["fleet"]), *(figure(row[key]) for key in columns))
    return made


def _spares(row: words.Row) -> list[RenderableType]:
    return [text(f"  spare: {row['spare_fleet']}")] if row["spares"] else []


def _payback(case: words.Case, row: words.Row) -> str:
    if row == case["baseline"]:
        return figure(None)
    return "never" if row["payback_years"] is None else figure(round(row["payback_years"], 2))
