"""A request's JSON, and its objects as entries that know their place in it."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hfcvrp.formats.text.source import Source, decode
from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_MAGNITUDE, MAX_MATRIX_NODES

MAX_REQUEST_BYTES = 256 << 20  # as Python's objects it takes eight times that
MAX_DEPTH = 32  # of arrays and objects; VROOM's own keys need 7
MAX_WHOLE = 2**32 - 1  # VROOM's, of every whole number but an id
MAX_ID = 2**64 - 1

Matrix = NDArray[np.uint32]

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_LEVELS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NO_BRACKETS = bytes(set(range(256)) - set(b"[{]}"))


class _Ambiguous(dict[str, Any]):
    """An object that has a key twice. It is refused where its place is known."""

    repeated: str


def load(source: Source, encoding: str | None) -> "Entry":
    if len(source.data) > MAX_REQUEST_BYTES:
        raise InputError(f"the request is larger than the limit of {MAX_REQUEST_BYTES >> 20} MB")
    text = decode(source, encoding)
    if not text.strip():
        raise InputError("the request is empty")
    brackets = _STRING.sub(b"", text.encode(errors="replace")).translate(_LEVELS, _NO_BRACKETS)
    if np.frombuffer(brackets, np.int8).cumsum(dtype=np.int32).max(initial=0) > MAX_DEPTH:
        raise InputError(f"the request is nested deeper than the limit of {MAX_DEPTH} levels")
    try:
        root = json.loads(text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}"
        ) from None
    except ValueError:  # Python refuses to convert it, and says nothing of where it is
        key = re.search(r'"(\w+)"[^"]*?(?<!\d)\d{640}', text)
        raise InputError(f"{key[1] if key else 'a key'} holds a number far too long") from None
    return Entry(root, "", [])


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(plain := dict(pairs)) == len(pairs):
        return plain
    marked = _Ambiguous(plain)
    marked.repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
    return marked


def refusal(place: str, value: object, needed: str) -> InputError:
    if isinstance(value, list) and (len(value) > 8 or any(type(v) in (list, dict) for v in value)):
        shown = f"an array of {len(value):,}"
    else:
        shown = "an object" if isinstance(value, dict) else json.dumps(value, ensure_ascii=False)
    shown = shown if len(shown) <= 60 else f"{shown[:57]}..."
    return InputError(f"{place} must be {needed}, not {shown}")


def whole(place: str, value: object, most: int = MAX_WHOLE) -> int:
    if type(value) is not int or not 0 <= value <= most:  # `true` would pass `isinstance`
        raise refusal(place, value, f"a whole number from 0 to {most}")
    return value


def is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= MAX_MAGNITUDE


class Entry:
    """One object. A key that nobody has asked for is unknown."""

    def __init__(self, value: object, place: str, family: list["Entry"]) -> None:
        if not isinstance(value, dict):
            raise refusal(place or "the request", value, "an object")
        self.place, self._value, self._family = place, value, family
        self._asked: set[str] = set()
        if isinstance(value, _Ambiguous):
            raise InputError(f"{self.at(value.repeated)} is given twice")
        family.append(self)

    def __contains__(self, key: str) -> bool:
        self._asked.add(key)
        return key in self._value

    def __getitem__(self, key: str) -> Any:
        if key not in self:
            raise InputError(f"{self.at(key)} is missing")
        return self._value[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._value)

    def at(self, key: str) -> str:
        """The key's place, like `jobs[3].service`."""
        key = key if len(key) <= 60 else f"{key[:57]}..."
        return f"{self.place}.{key}" if self.place else key

    def unknown(self) -> list[str]:
        """The first place of each unknown key, in the whole request."""
        first: dict[str, str] = {}
        for entry in self._family:
            for key in entry:
                if key not in entry._asked:
                    first.setdefault(key, entry.at(key))
        return list(first.values())

    def entry(self, key: str) -> "Entry":
        """An empty one, if the key is not there."""
        return Entry(self[key] if key in self else {}, self.at(key), self._family)  # noqa: SIM401

    def entries(self, key: str, most: int) -> list["Entry"]:
        place, items = self.at(key), self.array(key, most)
        return [Entry(item, f"{place}[{n}]", self._family) for n, item in enumerate(items)]

    def array(self, key: str, most: float = inf) -> list[Any]:
        if key not in self:
            return []
        if not isinstance(items := self[key], list):
            raise refusal(self.at(key), items, "an array")
        if len(items) > most:
            raise InputError(f"{self.at(key)} has {len(items):,} entries; the limit is {most:,}")
        return items

    def id(self) -> int:
        return whole(self.at("id"), self["id"], MAX_ID)

    def whole(self, key: str, default: int = 0, most: int = MAX_WHOLE) -> int:
        return whole(self.at(key), self[key], most) if key in self else default

    def limit(self, key: str) -> float:
        return self.whole(key) if key in self else inf

    def wholes(self, key: str, most: float = inf) -> tuple[int, ...]:
        place, items = self.at(key), self.array(key, most)
        return tuple([whole(f"{place}[{n}]", item) for n, item in enumerate(items)])

    def number(self, key: str, most: float = MAX_MAGNITUDE) -> float:
        if not (is_number(value := self[key]) and 0 <= value <= most):
            raise refusal(self.at(key), value, f"a number from 0 to {most:g}")
        return float(value)

    def flag(self, key: str) -> bool:
        if not isinstance(value := self[key], bool):
            raise refusal(self.at(key), value, "true or false")
        return value

    def text(self, key: str) -> str:
        if key not in self:
            return ""
        if not isinstance(value := self[key], str):
            raise refusal(self.at(key), value, "a string")
        return value

    def matrix(self, key: str) -> Matrix | None:
        if key not in self:
            return None
        place, rows = self.at(key), self.array(key, MAX_MATRIX_NODES)
        if not rows:
            raise InputError(f"{place} is empty")
        for n, row in enumerate(rows):
            if not isinstance(row, list) or len(row) != len(rows):
                needed = f"an array of {len(rows):,}, as the matrix is square"
                raise refusal(f"{place}[{n}]", row, needed)
        matrix = np.empty((len(rows), len(rows)), np.uint32)
        for n, row in enumerate(rows):
            cells = np.array(row if set(map(type, row)) == {int} else [-1])
            if cells.min() < 0 or cells.max() > MAX_WHOLE:
                for column, cell in enumerate(row):
                    whole(f"{place}[{n}][{column}]", cell)
            matrix[n] = cells
        rows.clear()  # they are most of the request's memory
        return matrix
