"""Input options as people give them, on the command line or in Python, made into `ReadOptions`."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import count
from math import isfinite
from pathlib import Path
from typing import Any

from hfcvrp.formats.options import CHARGERS_OF_MAP, ReadOptions
from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_MAGNITUDE

_MATRICES = {"matrix": "profile_matrices", "time_matrix": "profile_time_matrices"}
_DEGREES = re.compile(r"([-+−–]?\d*[.,]?\d+) ?[°º]? ?([cCfF]?)")
_COLDEST, _HOTTEST = -90, 60  # °C


def read_options(given: Mapping[str, Any]) -> ReadOptions:
    """By the options' names, with underscores. None stands for an option that is not given."""
    values: dict[str, Any] = {}
    for name, value in given.items():
        if value is None or (isinstance(value, str) and not value and name in _FILES):
            continue
        try:
            if name in _MATRICES:
                values[name], values[_MATRICES[name]] = _matrices(value)
            else:
                values[name] = _FORMS[name](value) if name in _FORMS else value
        except InputError as error:
            raise InputError(f"--{name.replace('_', '-')}: {error}") from None
    options = ReadOptions(**values)
    if isinstance(options.depot, str) and not (options.roads or options.address_book):
        raise InputError(
            f"--depot: {options.depot!r} is not two numbers like 51.5,-0.12. "
            "An address needs a map to look it up in: give --roads."
        )
    if options.roads and options.osrm:
        raise InputError("--roads and --osrm are two sources of roads. Give one.")
    if options.chargers == CHARGERS_OF_MAP and not options.roads:
        raise InputError(
            "--chargers map takes them from the map of --roads, and there is none. "
            "For a file of that name, write ./map."
        )
    return options


def files_in(options: ReadOptions) -> list[Path]:
    named = [*options.profile_matrices.values(), *options.profile_time_matrices.values()]
    named += options.elevation
    return [value for value in vars(options).values() if isinstance(value, Path)] + named


def file(value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise InputError(f"{value!r} is not a file's name")
    return Path(value)


def files(value: object) -> tuple[Path, ...]:
    return tuple(dict.fromkeys(file(name) for name in several(value) if name != ""))


def number(value: Any) -> float:
    try:
        if isfinite(float(value)):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{value!r} is not a number")


def _amount(value: object) -> float:
    if number(value) < 0:
        raise InputError(f"{value} is below 0")
    return number(value)


def term(value: object) -> float:
    if _amount(value) > MAX_MAGNITUDE:
        raise InputError(f"{value} is above the limit of {MAX_MAGNITUDE:g}")
    return number(value)


def _temperature(value: object) -> float:
    """In °C, from a number or from the likes of -5°C and 23F."""
    if isinstance(value, str) and (found := _DEGREES.fullmatch(value.strip())):
        value = number(re.sub("[−–]", "-", found[1]).replace(",", "."))
        value = (value - 32) / 1.8 if found[2] in ("f", "F") else value
    if not _COLDEST <= (degrees := number(value)) <= _HOTTEST:
        raise InputError(
            f"{degrees:g} is outside {_COLDEST}..{_HOTTEST} °C. For Fahrenheit, write it like 68F."
        )
    return degrees


def _chargers(value: object) -> Path | str | None:
    return None if value == "" else CHARGERS_OF_MAP if value == CHARGERS_OF_MAP else file(value)


def _switch(value: object) -> bool:
    if value not in (True, False):
        raise InputError(f"{value!r} is neither True nor False")
    return bool(value)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"{value!r} is not text")
    return value


def _vehicles(value: object) -> int | str:
    if value in ("k", "K"):
        return "k"
    if not number(value).is_integer():
        raise InputError(f"{value!r} is not a whole number")
    return int(number(value))


def _depot(value: object) -> tuple[float, float] | str:
    """A position, or else an address."""
    parts = value.split(",") if isinstance(value, str) else several(value)
    try:
        first, second = map(number, parts)
    except ValueError:
        if isinstance(value, str) and value.strip():
            return value
        raise InputError(f"{value!r} is not two numbers like 51.5,-0.12") from None
    return first, second


def _matrices(value: object) -> tuple[Path | None, dict[str, Path]]:
    """The file for every other vehicle, and those for profiles."""
    entries = value.items() if isinstance(value, Mapping) else map(_profile_file, several(value))
    general, named = None, dict[str, Path]()
    for profile, name in entries:
        if not profile:
            general = file(name)
        elif named.setdefault(_text(profile).strip(), file(name)) != file(name):
            raise InputError(f"the profile {profile} is given two files")
    return general, named


def _profile_file(entry: object) -> tuple[str, object]:
    if not isinstance(entry, str) or "=" not in entry or os.path.exists(entry):
        return "", entry
    profile, _, name = entry.partition("=")
    if "/" in profile or os.sep in profile:  # a path, and reading will say that it is missing
        return "", entry
    if not name:
        raise InputError(f"{entry!r} names no file")
    return profile, name


def _columns(value: object) -> dict[str, str]:
    headers: dict[str, str] = {}
    for name, given in _pairs(value, "NAME=HEADER"):
        header = "" if given is None else _text(given).strip()
        if name == "note":  # any number of headers may be only carried along
            names = (f"note{copy or ''}" for copy in count())
            name = next(free for free in names if headers.get(free, header) == header)
        if headers.setdefault(name, header) != header:
            raise InputError(f"{name} is given two headers, {headers[name]!r} and {header!r}")
    return headers


def _conditions(value: object) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {}
    for header, given in _pairs(value, "HEADER=VALUE"):
        if not (cells := several(given)):
            raise InputError(f"{header} is given no value")
        values.setdefault(header, []).extend("" if c is None else str(c).strip() for c in cells)
    return values


def _pairs(value: object, form: str) -> Iterator[tuple[str, object]]:
    """From a mapping, or from one or more texts with `=` in them."""
    for entry in value.items() if isinstance(value, Mapping) else several(value):
        pair = entry.split("=", 1) if isinstance(entry, str) else several(entry)
        if len(pair) != 2 or not _text(pair[0]).strip():
            raise InputError(f"{entry!r} is not of the form {form}")
        yield pair[0].strip(), pair[1]


def several(value: object) -> list[Any]:
    return [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)


_FILES = (
    *("reference", "fleet", "energy_matrix", "zones", "roads", "address_book", "traffic"),
    *_MATRICES,
)
_FORMS: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(_FILES, file),
    **dict.fromkeys(("ice_weight", "detour", "reserve"), number),
    **dict.fromkeys(("margin", "capacity", "range", "zone_charge"), _amount),
    **dict.fromkeys(("setup", "late_cost", "max_late"), term),
    **dict.fromkeys(("strict", "zone_ban"), _switch),
    **dict.fromkeys(("rounding", "osrm", "encoding"), _text),
    "vehicles": _vehicles,
    "depot": _depot,
    "elevation": files,
    **dict.fromkeys(("temperature", "winter_temperature"), _temperature),
    "chargers": _chargers,
    "column": _columns,
    "where": _conditions,
}
