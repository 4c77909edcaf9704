"""Refuses a fleet that lacks EVs or combustion vehicles, with the remedy that fits its source."""

from argparse import Namespace

from hfcvrp.model.errors import InputError
from hfcvrp.model.problem import Problem
from hfcvrp.studies.transition import types_of


def require_both_drives(day: Problem, args: Namespace) -> None:
    try:
        for electric in (True, False):
            types_of(day, electric)
    except InputError as error:
        label = args.fleet or args.instances[0]
        raise InputError(f"{label}: {error}. {_remedy(day, args)}") from None


def _remedy(day: Problem, args: Namespace) -> str:
    if args.fleet:
        return "Add it, if need be with a count of 0."
    if day.understood:  # the columns of a table
        given = [f"--{name}" for name in ("vehicles", "capacity", "range") if getattr(args, name)]
        instead = f", in place of {' and '.join(given)}" * bool(given)
        return f"List both in a table for --fleet{instead}. A count may be 0."
    hybrid = ", or give --hybrid and a --reference plan for the paper's mixed fleet"
    return f"List both in a VEHICLES_ELECTRIC_SECTION{hybrid * (len(day.fleet) == 1)}."
