"""A day under way in the terminal: what changed and whom to ring, or how it was driven."""

from collections.abc import Iterator

from rich.console import Group, RenderableType

from hfcvrp.commands.display.layout import NO_VALUE, table, text
from hfcvrp.model.plan import Plan
from hfcvrp.reports.under_way.listing import Listing
from hfcvrp.reports.under_way.news import news

_MOST_LINES = 12  # of each list


def parts(plan: Plan) -> Iterator[RenderableType]:
    for told in news(plan, each_stop=False):
        remarks = (text(remark, "yellow") for remark in told.remarks[:_MOST_LINES])
        yield Group(text(told.headline, "bold"), *remarks, *_more(len(told.remarks)))
        yield from map(_table, told.listings)


def _table(listing: Listing) -> RenderableType:
    rows = [row.cells for row in listing.rows[:_MOST_LINES]]
    used = [at for at in range(len(listing.headers)) if any(row[at] for row in rows)]
    headers = [listing.headers[at] for at in used]
    made = table(headers, words=[header for header in headers if header not in listing.figures])
    for row in rows:
        made.add_row(*(text(row[at] or NO_VALUE) for at in used))
    count = len(listing.rows)
    return Group(text(f"{listing.title} ({count:,})", "bold"), made, *_more(count))


def _more(count: int) -> list[RenderableType]:
    line = text(f"... and {count - _MOST_LINES:,} more. -o plan.html lists them all.", "dim")
    return [line] if count > _MOST_LINES else []
