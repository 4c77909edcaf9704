"""The phone numbers in a cell, as links. Only digits and a plus are dialled, so no service code."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from hfcvrp.reports.drivers.dialling import Region, dialled, digits_of, is_international, mended
from hfcvrp.reports.drivers.vocabulary import is_entry, mentions

_LONGEST_RUN = 45  # digits with no word or comma among them: three numbers
_FLOAT = re.compile(r"(\+?\d+)[.,]0|([1-9]\d{6,})[.,]00")
_SCIENTIFIC = re.compile(r"(\d)[.,](\d+)E\+?(\d{1,2})", re.IGNORECASE)
_DATE_OR_HOUR = re.compile(
    r"""(?<![\d./-]) (?: \d\d?[./-]\d\d?[./-](?:19|20)\d\d
                       | (?:19|20)\d\d([./-]?)(?:0\d|1[0-2])\1[0-3]\d ) (?![./-]?\d)
      | (?<![^ (]) (?:\d\d?-)? \d\d? (?: :\d\d | h(?:\d\d)? | [ ]?(?:[ap]m|uhr|uur) ) \b""",
    re.IGNORECASE | re.VERBOSE,
)
# Brackets count only near the start, as in (020) or +44 (0)20.
_RUN = re.compile(
    r"(?:\(?\+ ?)?\(?\d+\)?(?:[ .-]*\(\d{1,5}\))?(?:(?:[ ./-]*|[ /-]+\((?=\d+\) ?\d))\d+\)?)*+",
    re.ASCII,
)
_EXTENSION = re.compile(r"[ ,;(-]*(?:([^\W\d]+)[.:= ]*|(?<= )#)(\d{1,6})\b(?![ ./-]?\d)\)?")
_GAP = re.compile(r"[ ./-]+")


class Phone(NamedTuple):
    shown: str
    link: str


def cleaned(cell: str) -> str:
    """With plain digits, dashes and spaces, and no guard against a spreadsheet's formulas."""
    letters = []
    for letter in unicodedata.normalize("NFKC", cell):
        kind = unicodedata.category(letter)
        if kind != "Cf":  # marks of direction, which come with a number copied from a phone
            letters.append(str(int(letter)) if kind == "Nd" else "-" if kind == "Pd" else letter)
    return "".join(letters).strip().removeprefix("=").strip("'’\" ")


def phones_in(cell: str, region: Region) -> list[Phone]:
    text = _from_a_float(cleaned(cell))
    text = _DATE_OR_HOUR.sub(lambda found: "|" * len(found[0]), text)
    found = list(_whole_numbers(text, region))
    if not found and re.fullmatch(r"\d[\d -]*", text) and (number := mended(text, region)):
        return [Phone(number, f"tel:{number}")]
    return found


def _from_a_float(text: str) -> str:
    """The digits of a cell that a spreadsheet took for an amount. None if it rounded some away."""
    if found := _FLOAT.fullmatch(text):
        return found[1] or found[2]
    if found := _SCIENTIFIC.fullmatch(text):
        return found[1] + found[2] if len(found[2]) == int(found[3]) else ""
    return text


def _whole_numbers(text: str, region: Region) -> Iterator[Phone]:
    position = 0
    while run := _RUN.search(text, position):
        before, after = text[position : run.start()], text[run.end() :]
        extension = _EXTENSION.match(after)
        if extension and extension[1] and not is_entry(extension[1], "extension"):
            extension = None
        position = run.end() + (extension.end() if extension else 0)
        if _is_no_phone(before, text[position:]) or len(digits_of(run[0])) > _LONGEST_RUN:
            continue
        numbers = _numbers_of(run[0], region)
        if numbers and extension and run[0].endswith(numbers[-1].shown):
            shown, link = numbers.pop()
            numbers.append(Phone(shown + extension[0], f"{link};ext={extension[2]}"))
        yield from numbers


def _is_no_phone(before: str, after: str) -> bool:
    """Whether what stands around the digits makes them part of a code, or names them otherwise."""
    if re.search(r"(?:[*#\w]|\w-)$", before) or re.match(r"[*#\w@]", after):
        return True
    label = re.split(r"[,;/|\n)]", before)[-1]
    remark = re.match(r" *\(([^)]*)\)", after)
    return mentions(label, "no_phone") or bool(remark and is_entry(remark[1], "no_phone"))


def _numbers_of(run: str, region: Region) -> list[Phone]:
    """The one way to read it. A last part may be only another ending, as in 7946 0001/2."""
    readings = list(_readings(run, region))
    if not readings and "/" in run:
        return _numbers_of(run.rpartition("/")[0].rstrip(" .-"), region)
    return readings[0] if len(readings) == 1 else []


def _readings(written: str, region: Region) -> Iterator[list[Phone]]:
    """Each way to read all of it as whole numbers."""
    if whole := _phone(written, region):
        yield [whole]
    for gap in _GAP.finditer(written):
        first, rest = written[: gap.start()], written[gap.end() :]
        sizes = len(digits_of(first)), len(digits_of(rest))
        if (min(sizes) >= 9 or sizes[0] == sizes[1]) and (phone := _phone(first, region)):
            yield from ([phone, *others] for others in _readings(rest, region))


def _phone(written: str, region: Region) -> Phone | None:
    """Within one number, a slash can only follow the area code, as in 030/23125000."""
    area, *rest = written.split("/")
    longest_area = 8 if is_international(area) else 6
    if len(rest) > 1 or (rest and len(digits_of(area).removeprefix("00")) > longest_area):
        return None
    number = dialled(written, region)
    shown = written if written.count("(") == written.count(")") else written.strip("()")
    return Phone(shown, f"tel:{number}") if number else None
