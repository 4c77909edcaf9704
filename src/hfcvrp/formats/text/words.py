"""Reasons, amounts and clock times as people read them."""

from math import isfinite

REASONS: dict[str, str] = {
    "too_heavy": "too heavy for any vehicle",
    "out_of_range": "too far for any vehicle to get there and back",
    "unreachable": "no road there and back, or no vehicle may serve it",
    "time_window": "no vehicle can serve it within its window and shift",
    "zone": "in a zone that bans every vehicle able to carry it",
    "fleet_full": "no vehicle has room, range or time left for it",
    "outsourced": "left to a courier",
    "not_found": "its address was not found on the map",
    "failed": "the visit failed",
}


def amount(value: float | None, decimals: int = 2) -> str:
    """With thousands marked and no trailing zeros: 1,234.5. A dash for what is unknown."""
    if value is None or not isfinite(value):
        return "–"
    text = f"{value:z,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def money(value: float) -> str:
    """1,234.50, or 1,234 when it is whole."""
    return f"{value:z,.2f}".removesuffix(".00") if isfinite(value) else amount(None)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def clock(minutes: float) -> str:
    """Minutes from midnight as 08:05. The hours run on past 24."""
    return "{:02d}:{:02d}".format(*divmod(round(minutes), 60))


def moment(time: float | None, real_units: bool) -> str:
    """A clock time, or a bare number where the instance has units of its own."""
    if time is None or not isfinite(time):
        return ""
    return clock(time) if real_units else amount(time).replace(",", "")


def shortened(text: str, most: int) -> str:
    """A label of one line, without the control characters that XML forbids and fonts lack."""
    text = text if len(text) <= most else text[: most - 1] + "…"
    return "".join(letter if letter.isprintable() else " " for letter in text)
