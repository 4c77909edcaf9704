"""Times of day and lengths of time, as minutes."""

import re
import unicodedata

from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.units import MINUTES
from hfcvrp.model.limits import MAX_MAGNITUDE

DAY = 24 * 60
_DAY, _MONTH = "(?:0?[1-9]|[12]\\d|3[01])", "(?:0?[1-9]|1[0-2])"
_MONTH_NAME = (  # how it begins, in the six languages
    "(?:jan|ene|gen|f[eé][bv]|m[aä]r|mrt|a[bpv]r|ma[giy]|mei|ju[nil]|giu|lug|aug|ago|ao[uû]"
    "|se[pt]|o[ckt]t|nov|d[eéi][cz])"
)
# 9-12 is a window and 9.12 a time, so a date with no year counts only before a plain clock time.
_YEARLESS = (
    rf"(?:(?=\d\d-\d\d|\d+/)(?:{_DAY}[-/]{_MONTH}|{_MONTH}[-/]{_DAY})|{_DAY}\.{_MONTH}\.|"
    rf"{_MONTH_NAME}[a-z]*\.? {_DAY}|{_DAY}\.?[ -]{_MONTH_NAME}[a-z]*\.?)"
    r"(?=,?[ t]+\d\d?(?::\d\d| ?[ap]m))"
)
_DATE = re.compile(r"(\d{4}-\d\d-\d\d|\d{1,4}[./-]\d\d?[./-]\d{2,4}),?[ t]+(?=\d)")
_ANY_DATE = re.compile(
    r"(?<![\d:.])(\d{4}-\d\d-\d\d|\d{1,4}[./-]\d\d?[./-]\d{2,4}"
    r"|[a-z]{3,9}\.? \d\d?,? \d{4}|\d\d?\.?[ -][a-z]{3,9}\.?[ -]\d{4}"
    rf"|{_YEARLESS}),?(?: +|t)(?=\d)"
)
# 09:00-12:00 is a window, so a minus begins an offset only after a time with a T or with seconds.
_ZONED = re.compile(
    r"(?P<time>t?\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?) ?(?P<offset>z\b|utc\b|gmt\b|\+\d\d(?::?\d\d)?"
    r"|(?:(?<=t\d\d:\d\d)|(?<=:\d\d:\d\d)|(?<=\.\d{3})|(?<=\.\d{6})|(?<=:\d\d:\d\d ))"
    r"-(?:0\d|1[0-2])(?::?[03]0)?(?![\d:]))"
)
_WEEKDAY = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_LOCAL_ZONE = re.compile(r"(?<=[\dm]) (?:[ecmp][sd]?t|[cew]es?t|bst|a[ecw][sd]t|nz[sd]t)\b")
_DAYS_LATER = re.compile(r"(.*?) ?\(?\+(\d)d?\)?")
_DUTCH_HOUR = re.compile(r"(?<=[\d ])u(?:ur)?(?=\d|$)")
_TIME = re.compile(
    r"(?P<h>\d\d?)(?:(?P<mark>[:.]|\ ?h\ ?)(?P<m>\d\d)(?:[:.](?P<s>\d\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?(?:m\.?)?|(?P<word>h|hrs?|uhr))?"
)
_SPAN = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_SPOKEN_SPAN = re.compile(r"(\d+) ?(?:h|hrs?|hours?) ?([0-5]?\d) ?(?:m|mins?|minutes?)?")
_NAMED = {"noon": 720.0, "midday": 720.0, "12 noon": 720.0, "midi": 720.0, "midnight": 1440.0}


class Clock:
    """Reads the times of one file as the clock times that they spell, and notes their offsets."""

    def __init__(self) -> None:
        self.offsets: set[str] = set()  # like +01:00, or Z

    def time(self, cell: str, unit: str = "") -> float:
        """Minutes from midnight. `unit` is the header's, for a column of bare numbers."""
        text = self.undated(cell)
        later = _DAYS_LATER.fullmatch(text)
        minutes = _minutes(later[1], unit) + DAY * int(later[2]) if later else _minutes(text, unit)
        if minutes > MAX_MAGNITUDE:
            raise CellError("is not a time of day")
        return minutes

    def undated(self, cell: str) -> str:
        """The cell in lower case, without the dates before its times and the offsets after them."""

        def note(zoned: re.Match[str]) -> str:
            if zoned["offset"][0] == "-" and not dates_in(cell):  # 09:00:00-12:00 is a window
                return zoned[0]
            offset = zoned["offset"].replace(":", "").ljust(5, "0")
            self.offsets.add(f"{offset[:3]}:{offset[3:]}" if offset[0] in "+-" else "Z")
            return zoned["time"]

        text = unicodedata.normalize("NFKC", cell).lower()
        if dates_in(text):
            text = _LOCAL_ZONE.sub("", _WEEKDAY.sub("", text))
        return _ANY_DATE.sub("", _ZONED.sub(note, text))


def dates_in(cell: str) -> list[str]:
    """The dates before the cell's times, as it spells them."""
    return _ANY_DATE.findall(cell.lower())


def _minutes(text: str, unit: str) -> float:
    if re.fullmatch(r"\d+([.,]\d+)?", text):
        return _bare(text.replace(",", "."), unit)
    if text in _NAMED:
        return _NAMED[text]
    if parts := _TIME.fullmatch(_DUTCH_HOUR.sub("h", text)):
        hours, minutes = int(parts["h"]), int(parts["m"] or 0)
        seconds = float((parts["s"] or "0").replace(",", "."))
        if minutes < 60 and seconds < 60 and hours <= (12 if parts["half"] else 47):
            if parts["half"]:
                hours = hours % 12 + 12 * (parts["half"] == "p")
            return hours * 60 + minutes + seconds / 60
    raise CellError("is not a time of day. Write it like 08:30 or 2:00 PM.")


def resembles_time(cell: str) -> bool:
    """Whether the cell is meant as a time of day, and not as an address or a date."""
    text = cell.lower()
    dated = _DATE.match(text) or _ANY_DATE.match(text)
    return bool(dated or _TIME.fullmatch(text) or re.fullmatch(r"\d*[.,]?\d+", text))


def _bare(text: str, unit: str) -> float:
    value = float(text)
    if unit in MINUTES and (MINUTES[unit] < 60 or value.is_integer()):
        return value * MINUTES[unit]
    if value.is_integer() and value <= 24 and len(text.partition(".")[0]) <= 2:
        return value * 60
    if text.isdecimal() and (unit or (len(text) == 4 and text[0] == "0")):
        hours, minutes = divmod(int(value), 100)
        if hours < 48 and minutes < 60:
            return hours * 60.0 + minutes
    # A time cell that has lost its format shows the share of the day.
    if value < 1 and abs(value * DAY - 5 * round(value * DAY / 5)) < 0.01:
        return float(round(value * DAY))
    raise CellError("is ambiguous as a time of day. Write it like 08:30 or 2:00 PM.")


def span(cell: str, unit: str, hours_are_likely: bool) -> float | None:
    """The minutes in a length written like a time (0:10, 7h30); None for any other cell."""
    if spoken := _SPOKEN_SPAN.fullmatch(cell.lower()):
        return float(spoken[1]) * 60 + float(spoken[2])
    if not (parts := _SPAN.fullmatch(cell)):
        return None
    first, second = float(parts[1]), float(parts[2])
    if parts[3]:
        return first * 60 + second + float(parts[3]) / 60
    if unit == "mmss":
        return first + second / 60
    if first == 0 or hours_are_likely or unit in ("hhmm", "hmm"):
        return first * 60 + second
    raise CellError("may be hours:minutes or minutes:seconds. Write the number of minutes.")
