"""Well-known benchmark layouts that are not read, told apart so that the refusal can name them."""

import re

from hfcvrp.formats.text.source import unix_lines
from hfcvrp.model.errors import InputError

_HEAD = 1 << 14  # characters
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_CONVERT = "Write it as VRPLIB, which can state"


def refuse_other_layouts(label: str, text: str) -> None:
    """Raise if the text is in one of them. No table looks like these: a table has a header."""
    lines = unix_lines(text[:_HEAD]).split("\n")
    rows = [words for line in lines if (words := line.partition("//")[0].split())]
    widths = [len(row) if all(map(_NUMBER.fullmatch, row)) else 0 for row in rows]
    if len(rows) < 3:
        return
    if widths[0] in (4, 5) and widths[1] == 2 and max(widths) >= 5:
        layout, advice = "Cordeau's", f"{_CONVERT} several depots and windows, but not periods."
    elif widths[:3] == [1, 4, 4] or (widths[0] and any(row[0] == "v" for row in rows)):
        layout, advice = "Taillard's HVRP", f"{_CONVERT} each vehicle's capacity and costs."
    else:
        return
    raise InputError(f"{label}: this is {layout} layout, which is not supported. {advice}")
