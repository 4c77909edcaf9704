"""What a caller may say of an earlier plan. Each field is the option of the same name."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hfcvrp import arguments
from hfcvrp.model.errors import InputError

LIKE_PERCENT = 3.0


@dataclass(frozen=True, kw_only=True)
class Terms:
    now: object = None  # as it was given; only the problem says what it means
    progress: tuple[Path, ...] = ()
    out_of_service: tuple[str, ...] = ()
    back_in_service: tuple[str, ...] = ()
    handover: float | None = None  # minutes; None: as in the earlier plan, or the default
    lock: tuple[str, ...] = ()
    promise: float | None = None  # minutes
    like: tuple[Path, ...] = ()
    like_percent: float | None = None

    def check(self, has_start: bool, balanced: bool) -> None:
        """For a search. Refuses the options that would have no effect."""
        for name in ("progress", "out_of_service", "back_in_service", "handover"):
            if self.now is None and getattr(self, name) not in (None, ()):
                raise InputError(f"{_flag(name)} needs --now, the time from which to plan again")
        for name in ("now", "lock"):
            if not has_start and getattr(self, name) not in (None, ()):
                raise InputError(f"{_flag(name)} needs --start, the plan that is being driven")
        if self.like_percent is not None and not self.like:
            raise InputError("--like-percent needs --like, a route sheet of an earlier day")
        if self.promise == 0:
            raise InputError("--promise needs a width of more than 0 minutes")
        if balanced and self.now is not None:
            raise InputError("--balance evens out whole days, and cannot go with --now")


def terms_of(given: Mapping[str, Any]) -> Terms:
    """By the options' names, with underscores. None stands for an option that is not given."""
    values: dict[str, Any] = {}
    for name, value in given.items():
        try:
            values |= {} if value is None else {name: _FORMS[name](value)}
        except InputError as error:
            raise InputError(f"{_flag(name)}: {error}") from None
    return Terms(**values)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _names(value: object) -> tuple[str, ...]:
    return tuple(dict.fromkeys(str(name).strip() for name in arguments.several(value)))


_FORMS: dict[str, Any] = {
    "now": lambda value: value,
    **dict.fromkeys(("progress", "like"), arguments.files),
    **dict.fromkeys(("out_of_service", "back_in_service", "lock"), _names),
    **dict.fromkeys(("handover", "promise", "like_percent"), arguments.term),
}
