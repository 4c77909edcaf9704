"""The chart of a fleet's move to EVs: which writer draws it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hfcvrp.model.errors import InputError
from hfcvrp.reports.rendering import check_format, extension

CHART_FORMATS = (".png", ".svg", ".html")


def render_transition(
    suffix: str | Path, rows: Sequence[Mapping[str, Any]], temperature: float | None = None
) -> bytes:
    """One panel for each measure against the number of EVs, and one line for each EV range."""
    kind = _kind(suffix)
    if kind == ".html":
        from hfcvrp.reports.transition import page

        return page.render(rows, temperature)
    from hfcvrp.reports.transition import picture

    return picture.render(kind.removeprefix("."), rows, temperature)


def render_purchase(suffix: str | Path, case: Mapping[str, Any]) -> bytes:
    """The answer, and the figures behind it. `case` is the JSON result."""
    kind = _kind(suffix)
    if kind == ".html":
        from hfcvrp.reports.transition import purchase_page

        return purchase_page.render(case)
    from hfcvrp.reports.transition import purchase_picture

    return purchase_picture.render(kind.removeprefix("."), case)


def _kind(suffix: str | Path) -> str:
    if extension(suffix) not in CHART_FORMATS:
        raise InputError(f"{suffix}: a chart's extension must be one of {' '.join(CHART_FORMATS)}")
    check_format(suffix)
    return extension(suffix)
