"""Many numbers as decimals that read back exactly. `repr` would take a minute over a large matrix.

Each number fills a slot of seven four-byte words, which tables of digits supply. Zero bytes stand
for the leading and trailing zeros, and are taken out at the end.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from hfcvrp.model.geometry import Floats

_WORDS = 7  # 8 digits, the point, 18 decimals and a comma
_PLACES = 18
_LEAST, _MOST = 0.01, 1e7  # 17 digits of a number between these fit the slot
_POWERS = 10 ** np.arange(_PLACES + 1, dtype=np.int64)

Integers = NDArray[np.int64]


def comma_cells(values: Floats) -> bytes:
    """The values, none of them negative, with commas between. Infinity is an empty cell."""
    usual = (values >= _LEAST) & (values < _MOST)
    slots = _slots(*_parts(np.where(usual, values, 1.0)))
    texts = slots.view(f"S{4 * _WORDS}")[:, 0]
    texts[values == np.inf] = b","
    texts[values == 0] = b"0.0,"
    rare = np.flatnonzero(~usual & (values > 0) & (values < np.inf))
    texts[rare] = [b"%r," % value for value in values[rare].tolist()]
    return slots.tobytes().translate(None, b"\0")[:-1]


def _parts(values: Floats) -> tuple[Integers, Integers]:
    """The whole part and 18 decimals: of 15 digits where they are exact, and else of 17."""
    places = np.full(len(values), _PLACES - 2)  # for 15 digits
    for power in 10.0 ** np.arange(-1, 7):
        places -= values >= power
    scale = _POWERS[places].astype(np.float64)
    short = np.rint(values * scale)
    digits = short.astype(np.int64) * 100
    if not (exact := short / scale == values).all():
        digits = np.where(exact, digits, _rounded_product(values, scale * 100))
    whole = values.astype(np.int64)
    return whole, (digits - whole * _POWERS[places + 2]) * _POWERS[_PLACES - 2 - places]


def _rounded_product(one: Floats, other: Floats) -> Integers:
    """For products above 2^53. Dekker's method finds what the multiplication rounded away."""

    def halves(values: Floats) -> tuple[Floats, Floats]:
        spread = values * (2.0**27 + 1)
        high = spread - (spread - values)
        return high, values - high

    product, (a, b), (c, d) = one * other, halves(one), halves(other)
    lost = a * c - product + a * d + b * c + b * d
    return product.astype(np.int64) + np.rint(lost).astype(np.int64)


def _slots(whole: Integers, decimals: Integers) -> NDArray[np.uint32]:
    upper, lower, first, middle, last = _tables()
    slots = np.empty((len(whole), _WORDS), np.uint32)
    high = whole // 10_000
    slots[:, 0] = upper[high]
    slots[:, 1] = lower[whole - high * 10_000 + 10_000 * (high == 0)]
    for word, (table, below) in enumerate([(first, 15), (middle, 11), (middle, 7), (middle, 3)], 2):
        group = decimals // 10**below
        decimals = decimals - group * 10**below
        slots[:, word] = table[group + len(table) // 2 * (decimals == 0)]
    slots[:, 6] = last[decimals]
    return slots


@cache
def _tables() -> list[NDArray[np.uint32]]:
    """A table of two halves has every digit in the first, and no idle zeros in the second."""

    def table(size: int, *spellings: Callable[[int], str]) -> NDArray[np.uint32]:
        texts = [spelt(number) for spelt in spellings for number in range(size)]
        return np.array(texts, "S4").view(np.uint32)

    four = "{:04d}".format
    return [
        table(1000, lambda n: str(n or "")),
        table(10_000, four, str),
        table(1000, ".{:03d}".format, lambda n: f".{n:03d}".rstrip("0").ljust(2, "0")),
        table(10_000, four, lambda n: four(n).rstrip("0")),
        table(1000, lambda n: f"{n:03d}".rstrip("0") + ","),
    ]
