"""Lengths and weights, as the OpenStreetMap wiki's "Map features/Units" has them."""

import re
from math import inf

NARROW_METRES = 2.2  # what OSRM takes `narrow` for
_METRES = {"": 1.0, "m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "ft": 0.3048, "in": 0.0254}
_KILOGRAMS = {"": 1000.0, "t": 1000.0, "kg": 1.0, "lbs": 0.45359237, "st": 907.18474}
_KILOGRAMS |= {"lt": 1016.0469088, "cwt": 50.80234544}
# Spellings that the wiki discourages and mappers use. Its bare "ton" is the metric one.
_UNITS = {
    r"met(re|er)s?": "m",
    r"'|\u2032|\u2019|feet|foot": "ft",
    r'"|\'\'|\u2033|\u201d|inch(es)?': "in",
    r"to|tons?|tonnes?": "t",
    r"lb|pounds?": "lbs",
}
_AMOUNT = re.compile(r"(\d+(?:[.,]\d+)*|\.\d+)\s*([a-z]+|''|[\"'\u2032\u2033\u2019\u201d])?")


def limit(text: str, measure: str) -> float:
    """In metres, or kilograms for `weight`. Of several, the lowest.

    Words such as `none`, `default` and `unsigned` set none, which is `inf`; nor does 0.
    """
    if text == "narrow":
        return NARROW_METRES
    scales = _KILOGRAMS if measure == "weight" else _METRES
    return min(_amount(part, scales) or inf for part in re.split(r"[;|]", text.lower()))


def _amount(text: str, scales: dict[str, float]) -> float:
    found = [(number, _unit(unit)) for number, unit in _AMOUNT.findall(text)]
    if not found or found[0][1] not in scales:
        return inf
    number, unit = found[0]
    if unit in ("lbs", "kg"):
        number = re.sub(r",(?=\d{3}\b)", "", number)
    try:
        amount = float(number.replace(",", ".")) * scales[unit]
        if unit == "ft" and found[1:] and found[1][1] in ("in", ""):
            amount += float(found[1][0].replace(",", ".")) * scales["in"]
    except ValueError:
        return inf
    return round(amount, 6)  # so that 260 cm is 2.6 m


def _unit(written: str) -> str:
    return next((unit for form, unit in _UNITS.items() if re.fullmatch(form, written)), written)
