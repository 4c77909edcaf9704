"""The look of every table. Cells are text, never markup."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from math import isfinite
from typing import Any

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from hfcvrp.commands.display.plain import emit, printable
from hfcvrp.formats.text.words import counted

__all__ = ["NO_VALUE", "counted", "figure", "ratio", "show", "table", "text"]

NO_VALUE = "-"


def show(parts: Iterable[RenderableType]) -> None:
    """Print the parts with a blank line between them."""
    terminal = sys.stdout is not None and sys.stdout.isatty()
    console = Console(force_terminal=terminal, markup=False, emoji=False, highlight=False)
    if console.legacy_windows:  # which would show the codes of colours
        console = Console(color_system=None, markup=False, emoji=False, highlight=False)
    blocks = []
    for part in parts:
        with console.capture() as capture:
            console.print(part)
        blocks.append("".join(line.rstrip() + "\n" for line in capture.get().splitlines()))
    emit("\n".join(blocks))


def table(headers: Sequence[str], words: Sequence[str] = ()) -> Table:
    """Columns of figures, but for those named in `words`, which give way when room is short."""
    made = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False)
    for header in headers:
        if header in words:
            made.add_column(header, overflow="fold")
        else:
            made.add_column(header, justify="right", no_wrap=True)
    return made


def text(value: object, style: str = "") -> Text:
    return Text(printable(value), style)


def figure(value: float | None) -> str:
    """Whole numbers as they are; others to two decimals, or one where they are large."""
    if value is None or not isfinite(value):
        return NO_VALUE
    if value == round(value):
        return f"{value:,.0f}"
    return f"{value:,.2f}" if abs(value) < 10_000 else f"{value:,.1f}"


def ratio(value: float | None) -> str:
    """Never 1.000 for less than 1: that would claim that all is delivered."""
    if value is None:
        return NO_VALUE
    return f"{min(value, 0.999) if value < 1 else value:.3f}"


def above_full_usage(rows: Iterable[Mapping[str, Any]]) -> list[str]:
    """What an EV Usage above 1 means, if a row has one."""
    above = [row for row in rows if round(row["ev_usage"] or 0, 3) > 1]
    where = "on the road" if any(row.get("charges") for row in above) else "between trips"
    note = f"EV Usage is of all EVs' range on one charge. Charging {where} takes it past 1."
    return [note] * bool(above)
