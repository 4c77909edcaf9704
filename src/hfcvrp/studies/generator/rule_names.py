"""The rules that `generate --rules` can add."""

from collections.abc import Sequence

from hfcvrp.model.errors import InputError, quoted

DAY_RULES = (
    "returns",
    "measures",
    "windows",
    "priorities",
    "outsourcing",
    "releases",
    "skills",
    "tied",
    "trips",
    "charging",
    "breaks",
    "paid-hours",
    "ends",
    "max-stops",
    "bikes",
)
HOURS_RULES = (
    "setup",
    "speed-factor",
    "lateness",
    "overtime",
    "work-breaks",
    "driving-breaks",
    "traffic",
)
# A rule's position seeds its draws, so a new one goes last.
CITY_RULES = (*DAY_RULES, *HOURS_RULES, "shipments")
VRPLIB_RULES = ("returns", "outsourcing", "releases", "trips")


def chosen_rules(text: str | None, known: Sequence[str]) -> tuple[str, ...]:
    """From `a,b` or `all`, in the order of `known`."""
    names = [] if text is None else [name.strip().lower() for name in text.split(",")]
    for name in names:
        if name not in (*known, "all"):
            fault = "needs --city" if name in CITY_RULES else "is no rule"
            raise InputError(f"--rules: {quoted(name)} {fault}. Choose all, or {', '.join(known)}.")
    return tuple(name for name in known if name in names or "all" in names)
