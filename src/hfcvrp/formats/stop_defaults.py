"""`--setup`, `--late-cost` and `--max-late`: what holds at the stops that state nothing else."""

from collections.abc import Mapping
from math import inf, nan

import numpy as np

from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.text.words import counted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.model.problem import Problem

# The arguments of `Problem`, which are named as the options are; and each where nothing gives it.
UNSTATED = {"setup": 0.0, "late_cost": inf, "max_late": inf}


def with_stop_defaults(
    label: str, problem: Problem, options: ReadOptions, feedback: Feedback
) -> Problem:
    """For a format that has no such columns."""
    if all(getattr(options, name) is None for name in UNSTATED):
        return problem
    empty = dict.fromkeys(UNSTATED, np.full(problem.size, nan))
    terms = filled(empty, problem.is_stop, options)
    report_options(label, empty, terms, problem.is_stop, problem.due < inf, options, feedback)
    return problem.replace(**terms)


def filled(stated: Mapping[str, Floats], stops: Flags, options: ReadOptions) -> dict[str, Floats]:
    """With the option, or else nothing, in place of each nan. Only stops have these terms."""
    terms = {}
    for name, unstated in UNSTATED.items():
        default = unstated if (given := getattr(options, name)) is None else given
        own = np.where(np.isnan(stated[name]), default, stated[name])
        terms[name] = np.where(stops, own, unstated)
    return terms


def why_idle(name: str, among: Flags, terms: Mapping[str, Floats], closing: Flags) -> str:
    """Why this term changes nothing at any of these stops; empty if it does at one."""
    priced, capped = terms["late_cost"] < inf, terms["max_late"] == 0
    if name == "setup":
        return ""
    if not (among & closing).any():
        return "no stop that it is given for has a window that closes"
    if name == "max_late" and not (among & closing & (priced | capped)).any():
        return "a stop may be late only at a price. Give late_cost or --late-cost, which may be 0"
    if name == "late_cost" and not (closing & priced & ~capped).any():
        return "max_late_min or --max-late allows 0 minutes"
    return ""


def report_options(
    label: str,
    stated: Mapping[str, Floats],
    terms: Mapping[str, Floats],
    stops: Flags,
    closing: Flags,
    options: ReadOptions,
    feedback: Feedback,
) -> None:
    """`closing` marks the nodes whose last window closes."""
    for name in UNSTATED:
        if getattr(options, name) is None or not stops.any():
            continue
        empty = stops & np.isnan(stated[name])
        own = "every stop has a cell of its own" * (not empty.any())
        if cause := own or why_idle(name, empty, terms, closing):
            option = name.replace("_", "-")
            feedback.may_be_lost(f"{label}: --{option} has no effect, since {cause}")
    if free := int((closing & (terms["late_cost"] == 0) & (terms["max_late"] == inf)).sum()):
        feedback.notice(
            f"{label}: lateness costs nothing and has no cap at {counted(free, 'stop')}, "
            "so the window there never closes. max_late_min or --max-late sets a cap."
        )
    if options.margin and (closing & (terms["late_cost"] < inf) & (terms["max_late"] > 0)).any():
        feedback.notice(
            f"{label}: where a stop may be late, lateness is priced from its window's true close, "
            f"and the --margin of {options.margin:g} comes off the most that it may be late"
        )
