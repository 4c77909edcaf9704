"""A caller's single values, as a data frame's row gives them, made into plain ones."""

from collections.abc import Callable, Iterable
from math import inf, isnan
from typing import Any, TypeVar

import numpy as np

from hfcvrp.model.errors import InputError
from hfcvrp.model.limits import MAX_MAGNITUDE

T = TypeVar("T")
_FLAGS = dict.fromkeys(("yes", "y", "true", "t", "1", "1.0"), True)
_FLAGS |= dict.fromkeys(("no", "n", "false", "f", "0", "0.0"), False)


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise InputError(otherwise)


def missing(value: object) -> bool:
    """Whether it stands for an empty cell."""
    if isinstance(value, str):
        return not value.strip()
    if isinstance(value, float | np.floating):
        return isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")  # pandas' own


def taken(name: str, value: object, convert: Callable[[Any], T], default: T) -> T:
    """The converted value, or the default for an empty cell."""
    if missing(value):
        return default
    try:
        return convert(value)
    except InputError as error:
        raise InputError(f"{name} {error}") from None


def number(value: Any) -> float:
    if type(value) in (int, float):
        return value  # type: ignore[no-any-return]
    try:
        if not isinstance(value, np.timedelta64 | np.datetime64):  # whose unit would be lost
            return float(value)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{value!r} is not a number")


def amount(value: object, most: float = MAX_MAGNITUDE) -> float:
    if not 0 <= (given := number(value)) <= most:
        raise InputError(f"{given} is outside 0..{most:g}")
    return given


def limit(value: object) -> float:
    """An amount, or `inf` for none."""
    return amount(value, inf)


def whole(value: object) -> int:
    given = number(value)
    if given % 1 != 0:
        raise InputError(f"{value!r} is not a whole number")
    return int(given)


def flag(value: object) -> bool:
    answer = _FLAGS.get(str(value).strip().lower())
    if answer is None:
        raise InputError(f"{value!r} is neither yes nor no")
    return answer


def text(value: object) -> str:
    """A column of whole numbers with a gap in it comes as floats."""
    if isinstance(value, float | np.floating) and value % 1 == 0:
        return str(int(value))
    return str(value)


def items(value: object) -> list[Any]:
    """Those of a collection; a single value is the only one."""
    single = isinstance(value, str) or getattr(value, "ndim", None) == 0
    return list(value) if isinstance(value, Iterable) and not single else [value]


def nodes(value: object) -> tuple[int, ...]:
    return tuple(node if type(node) is int else whole(node) for node in items(value))
