"""The digits to dial for one written number, judged by `phonenumbers`. None where in doubt."""

import re
from typing import Any, NamedTuple

from hfcvrp.model.extras import require

_NATIONAL = range(9, 12)  # digits of a number that begins with 0, in most countries
_LONGER = ("DE", "AT")  # where such numbers may have more
_SHORTEST_MENDED = 9  # digits; fewer may be a local number, or no phone number at all
_LONGEST = 12  # digits after the 0 or country code; more are likelier two numbers run together
WITH_COUNTRY = 12  # so many bare digits are too many for a national number that lost its 0
# How national numbers with no leading 0 are grouped: in North America, Spain, Italy, Denmark...
_GROUPINGS = {
    (3, 3, 4), (1, 3, 3, 4), (3, 3, 3), (3, 2, 2, 2), (2, 3, 2, 2), (3, 7), (3, 6), (2, 2, 2, 2),
}  # fmt: skip


class Region(NamedTuple):
    code: str = ""  # like `GB`; empty if it is not known
    stated: bool = False  # by the stop's own row. A guess never gives a number a country code.


def library() -> Any:
    return require("phonenumbers", "report", "A link to a phone number")


def is_international(written: str) -> bool:
    return written.lstrip("( ").startswith(("+", "00"))


def digits_of(written: str) -> str:
    return re.sub(r"\D", "", written)


def dialled(written: str, region: Region) -> str | None:
    """For a number that is whole as it is written."""
    digits = digits_of(written)
    if len(set(digits)) < 2:  # 0000000000 fills a field that may not be empty
        return None
    if is_international(written):
        number = parsed("+" + digits.removeprefix("00"))
        return _with_country(number) if _is_valid(number) or _has_usual_length(number) else None
    number = parsed(digits, region.code)
    whole = number is not None and digits in _national_spellings(number)
    if whole and _is_valid(number):
        return _with_country(number) if region.stated else _unless_premium(number, digits)
    if region.stated:  # its range may be newer than the library
        typed = digits.startswith("0") or written != digits  # so it has lost no 0
        return digits if typed and whole and _has_usual_length(number) else None
    return digits if _is_plainly_national(written) else None


def mended(written: str, region: Region) -> str | None:
    """For a number whose leading 0 or + a spreadsheet dropped, if just one of them fits."""
    digits = digits_of(written)
    if not region.code or len(digits) < _SHORTEST_MENDED or digits.startswith("0"):
        return None
    abroad, home = parsed("+" + digits), parsed("0" + digits, region.code)
    code = library().country_code_for_region(region.code)
    lost_plus = _is_valid(abroad) and abroad.country_code == code
    lost_zero = _is_valid(home) and "0" + digits in _national_spellings(home)
    if lost_plus == (lost_zero and len(digits) < WITH_COUNTRY):
        return None
    return _with_country(abroad) if lost_plus else dialled("0" + digits, region)


def parsed(digits: str, region: str = "") -> Any:
    """The library's record of the number, or None."""
    try:
        return library().parse(digits, region or None)
    except library().NumberParseException:
        return None


def _is_valid(number: Any) -> bool:
    if number is None or len(str(number.national_number)) > _LONGEST:
        return False
    return bool(library().is_valid_number(number))


def _has_usual_length(number: Any) -> bool:
    if number is None or number.italian_leading_zero:
        return False
    phones = library()
    region = phones.region_code_for_country_code(number.country_code)
    usual = phones.example_number_for_type(region, phones.PhoneNumberType.MOBILE)
    return usual is not None and len(str(usual.national_number)) == len(str(number.national_number))


def _national_spellings(number: Any) -> set[str]:
    """The digits that reach it from within its country."""
    phones = library()
    region = phones.region_code_for_country_code(number.country_code)
    trunk = phones.ndd_prefix_for_region(region, True) or ""
    spellings = {trunk + phones.national_significant_number(number)}
    if _is_valid(number):  # North America needs no trunk prefix
        spellings.add(digits_of(phones.format_number(number, phones.PhoneNumberFormat.NATIONAL)))
    return spellings


def _with_country(number: Any) -> str | None:
    e164 = library().format_number(number, library().PhoneNumberFormat.E164)
    return _unless_premium(number, e164)


def _unless_premium(number: Any, digits: str) -> str | None:
    premium = library().number_type(number) == library().PhoneNumberType.PREMIUM_RATE
    return None if premium else digits


def _is_plainly_national(written: str) -> bool:
    """Whether it has the look of a whole number, in a country that is not known."""
    digits = digits_of(written)
    if not digits.startswith("0"):
        return tuple(map(len, re.findall(r"\d+", written))) in _GROUPINGS
    if re.search(r" \d$", written):  # a count, or the start of an hour
        return False
    return len(digits) in _NATIONAL or (
        len(digits) >= _NATIONAL.stop and any(_is_valid(parsed(digits, r)) for r in _LONGER)
    )
