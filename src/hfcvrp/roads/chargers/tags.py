"""What a charging station's tags say of its access, power, price and hours."""

import re
from collections.abc import Mapping
from math import inf

Tags = Mapping[str, str]

_PUBLIC = ("yes", "public", "permissive", "designated", "unknown")
_VAN_SOCKETS = ("type1", "type2", "type3", "chademo", "nacs", "gb_")
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_POWER = re.compile(rf"(?:\d+ ?[x×] ?)?{_NUMBER}(?: ?- ?[\d.,]+)? ?(kwh?|kva|w|mw)?")
_KW = {"w": 1e-3, "mw": 1e3}
_MOST_KW = 1500.0  # a bare number above this is in watts
_CURRENCY = r"(?:[a-z]{3}|[€£$]|euros?)?"
_PRICE = re.compile(rf"{_CURRENCY} ?{_NUMBER} ?(ct|cents?|p)? ?{_CURRENCY} ?(?:/|per) ?kwh")
_DAYS = ("mo", "tu", "we", "th", "fr", "sa", "su")
_DAY = f"(?:{'|'.join(_DAYS)}|ph)"
_RULE = re.compile(
    rf"((?:{_DAY}(?:-{_DAY})?,? ?)*)(?:(\d\d?):(\d\d) ?- ?(\d\d?):(\d\d)|off|closed)"
)
_MINUTES_A_DAY = 1440


def serves_any_van(tags: Tags) -> bool:
    """It is public, open on working days, and not only for bicycles, buses or boats."""
    modes = ("motorcar", "motor_vehicle", "vehicle")
    cars = next((tags[key] for key in (*modes, "car") if key in tags), None)
    if tags.get("access", "yes") not in _PUBLIC or cars not in (None, *_PUBLIC):
        return False
    if (window := hours(tags)) and window[0] >= window[1]:
        return False
    others = any(tags.get(key) in _PUBLIC for key in ("bicycle", "scooter", "bus", "boat"))
    sockets = (key.removeprefix("socket:") for key, count in tags.items() if _present(count))
    return bool(cars or not others or any(name.startswith(_VAN_SOCKETS) for name in sockets))


def power(tags: Tags) -> float | None:
    """In kW: that of its best socket, or else of the whole station. Of a range, the lower end."""
    sockets = [
        value
        for key, value in tags.items()
        if key.startswith("socket:") and key.endswith(":output")
        if _present(tags.get(key.removesuffix(":output"), "yes"))
    ]
    whole = [tags.get(key, "") for key in ("charging_station:output", "maxpower", "output")]
    for values in (sockets, whole):
        parts = (part for value in values for part in re.split(r";|/|, ", value.lower()))
        if found := [kw for part in parts if 0 < (kw := _kw(part.strip())) <= _MOST_KW]:
            return max(found)
    return None


def price(tags: Tags) -> float | None:
    """Per kWh, in whatever currency it names. None unless that is its only charge."""
    if found := _PRICE.fullmatch(tags.get("charge", "").strip().lower()):
        return float(found[1].replace(",", ".")) / (100 if found[2] else 1)
    return 0.0 if tags.get("fee") == "no" and "charge" not in tags else None


def hours(tags: Tags) -> tuple[float, float] | None:
    """The minutes between which it is open on every day from Monday to Friday, if that is plain."""
    text = tags.get("opening_hours", "").strip().lower()
    if text == "24/7":
        return 0.0, inf
    week = dict.fromkeys(_DAYS, (0.0, 0.0))
    for rule in text.rstrip("; ").split(";"):
        if not (found := _RULE.fullmatch(rule.strip())):
            return None
        from_hour, from_minute, to_hour, to_minute = (float(n or 0) for n in found.groups()[1:])
        opens, closes = 60 * from_hour + from_minute, 60 * to_hour + to_minute
        closes += _MINUTES_A_DAY * bool(found[2] and closes <= opens)
        always = closes - opens >= _MINUTES_A_DAY - 1
        week |= dict.fromkeys(_days(found[1]), (0.0, inf) if always else (opens, closes))
    working = [week[day] for day in _DAYS[:5]]
    return max(opens for opens, _ in working), min(closes for _, closes in working)


def _days(spelt: str) -> list[str]:
    """`mo-we,fr`, or every day if it is empty. Holidays are none."""
    days: list[str] = []
    for first, last in re.findall(r"(\w\w)(?:-(\w\w))?", spelt) or [("mo", "su")]:
        if first in _DAYS and (last or first) in _DAYS:
            onward = (_DAYS * 2)[_DAYS.index(first) :]
            days += onward[: onward.index(last or first) + 1]
    return days


def _kw(text: str) -> float:
    if not (found := _POWER.fullmatch(text)):
        return 0.0
    number = float(found[1].replace(",", "."))
    return number * _KW.get(found[2] or ("w" if number > _MOST_KW else ""), 1.0)


def _present(count: str) -> bool:
    return count not in ("0", "no")
