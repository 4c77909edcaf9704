"""Picks the reader for an input, and applies the options that any format may take."""

import re
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path
from typing import cast, get_args

from hfcvrp.formats import detection, fleet_options
from hfcvrp.formats.detection import instances_in
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.plans.reference import score_reference
from hfcvrp.formats.stop_defaults import with_stop_defaults
from hfcvrp.formats.text.source import Source, decode, is_workbook
from hfcvrp.formats.vrplib.li_lim import read_li_lim
from hfcvrp.formats.vrplib.other_layouts import refuse_other_layouts
from hfcvrp.formats.vrplib.reader import read_vrplib
from hfcvrp.formats.vrplib.schneider import read_schneider
from hfcvrp.formats.vrplib.solomon import read_solomon
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.geometry import Rounding
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.traffic import Period
from hfcvrp.rules.energy.drains import is_detailed

__all__ = ["instances_in", "read_problem", "read_reference"]

_FOR_TABLES = ("fleet", "depot", "osrm", "roads", "detour", "column", "where", "capacity", "range")


def read_problem(path: str | Path | Source, options: ReadOptions, feedback: Feedback) -> Problem:
    """Read an instance of any format. An option that its format cannot use is refused."""
    source = Source.open(path)
    feedback = replace(feedback, strict=options.strict)
    if options.rounding not in (None, *get_args(Rounding)):
        raise InputError(f"--rounding {options.rounding} is not round, exact or dimacs")
    table = source.suffix in detection.TABLE_SUFFIXES or is_workbook(source)
    text = "" if table else decode(source, options.encoding)
    in_json = source.suffix == ".json" or detection.is_json(text)
    if source.suffix == ".sol" or (in_json and detection.is_plan(text)):
        raise InputError(
            f"{source.label}: this is a plan; an instance is a VRPLIB, Solomon, CSV or Excel "
            "file, or a request in VROOM's JSON"
        )
    if not table and not text.strip():
        raise InputError(f"{source.label}: the file is empty")
    if not table and not in_json:
        refuse_other_layouts(source.label, text)
    if in_json:
        from hfcvrp.formats.vroom.reader import read_vroom

        problem = read_vroom(source, options, feedback)
    elif source.suffix in detection.VRPLIB_SUFFIXES or detection.is_benchmark(text):
        problem = _read_benchmark(source, text, options, feedback)
    else:
        from hfcvrp.formats.tables.reader import read_table_problem

        problem = read_table_problem(source, options, feedback)
    return _with_options(source, problem, options, feedback)


def read_reference(
    path: str | Path | Source, problem: Problem, options: ReadOptions, feedback: Feedback
) -> Plan | None:
    """`--reference`, or else the .sol beside the instance if it is a whole plan for it."""
    if options.reference is not None:
        feedback = replace(feedback, strict=options.strict)
        plan = score_reference(Source.open(options.reference), problem, feedback)
        if plan.missed:
            feedback.notice(_incomplete(options.reference, plan))
        return plan
    file = path.path if isinstance(path, Source) else None if str(path) == "-" else Path(path)
    if file is None or not (beside := file.with_suffix(".sol")).is_file():
        return None
    try:
        plan = score_reference(Source.open(beside), problem, feedback)
        if plan.missed:
            raise InputError(_incomplete(beside, plan))
    except InputError as error:
        feedback.notice(f"{str(error).rstrip('.')}. It is not used as the reference.")
        return None
    return plan


def _incomplete(path: Path, plan: Plan) -> str:
    return f"{path}: this plan serves {plan.delivered:,} of {len(plan.problem.stops):,} stops"


def _read_benchmark(source: Source, text: str, options: ReadOptions, feedback: Feedback) -> Problem:
    label = source.label
    for field in (*_FOR_TABLES, "address_book", "elevation", "chargers"):
        if getattr(options, field) not in (None, {}, ()):
            option = field.replace("_", "-")
            raise InputError(f"{label}: --{option} is for a table of stops, not for this format")
    if options.profile_matrices or options.profile_time_matrices:
        raise InputError(f"{label}: a matrix for a profile needs --fleet and a table of stops")
    if options.energy_matrix is not None:
        raise InputError(
            f"{label}: --energy-matrix needs a table of stops, and --fleet's batteries"
        )
    rounding = cast(Rounding | None, options.rounding)
    if detection.is_solomon(text):
        problem = read_solomon(label, text, rounding)
    elif detection.is_schneider(text):
        problem = read_schneider(label, text, rounding)
    elif detection.is_li_lim(text):
        problem = read_li_lim(label, text, rounding, feedback)
    else:
        problem = read_vrplib(label, text, rounding, feedback)
    problem = with_stop_defaults(label, problem, options, feedback)
    return _with_files(problem, options, feedback)


def _with_files(problem: Problem, options: ReadOptions, feedback: Feedback) -> Problem:
    """Add the matrices and zones that the options name."""
    changes: dict[str, object] = {}
    if options.matrix or options.time_matrix:
        from hfcvrp.formats.matrices.reader import read_matrix

        read = partial(read_matrix, feedback=feedback, encoding=options.encoding, stand_in=False)
        if options.matrix:
            changes["distances"] = read(options.matrix, problem.ids, "distance")
        if options.time_matrix:
            changes["times"] = read(options.time_matrix, problem.ids, "time")
    if options.zones:
        from hfcvrp.formats.zones.reader import read_zones

        changes["zones"] = read_zones(
            options.zones,
            problem.coordinates,
            False,
            feedback,
            encoding=options.encoding,
            charge=options.zone_charge,
            ban=options.zone_ban,
        )
    return problem.replace(**changes) if changes else problem


def _with_options(
    source: Source, problem: Problem, options: ReadOptions, feedback: Feedback
) -> Problem:
    label = source.label
    named = fleet_options.size_in_name(source.name, problem.name)
    if options.vehicles is not None:
        problem = fleet_options.resized(label, problem, options.vehicles, named)
    if options.hybrid:
        reference = read_reference(source, problem, options, feedback)
        count = problem.fleet[0].count
        size = count if options.vehicles is not None else named or count
        problem = fleet_options.hybrid(label, problem, reference, size)
    # The name may become a file's, so a NAME line cannot bring a path into it.
    stated = re.sub(r"[^\w.+-]+", "_", problem.name).strip("._-")[:100]
    name = source.name if source.path else stated or source.name
    problem = problem.replace(
        name=name,
        ice_weight=options.ice_weight,
        reserve=options.reserve,
        margin=options.margin,
        temperature=options.temperature,
        traffic=_traffic(label, problem, options, feedback),
    )

    states_costs = any(kind.states_costs for kind in problem.fleet)
    if options.ice_weight != ReadOptions().ice_weight and (states_costs or not problem.mixed):
        feedback.notice(f"{label}: --ice-weight acts only on a mixed fleet that states no costs")
    if options.zones is None and (options.zone_charge is not None or options.zone_ban):
        raise InputError("--zone-charge and --zone-ban need --zones FILE")
    if options.reserve and not any(kind.electric for kind in problem.fleet):
        feedback.notice(f"{label}: --reserve acts only on EVs, and the fleet has none")
    if options.temperature is not None and not any(
        _feels_the_cold(kind, options) for kind in problem.fleet
    ):
        feedback.may_be_lost(
            f"{label}: --temperature has no effect, since it acts on an EV's range or on its "
            "heater, and the fleet has neither"
        )
    _work_out_drains(problem)
    return problem


def _traffic(
    label: str, problem: Problem, options: ReadOptions, feedback: Feedback
) -> list[Period]:
    if options.traffic is None:
        return []
    from hfcvrp.formats.tables.traffic.reader import read_traffic

    table = read_traffic(Source.open(options.traffic), problem.fleet, options, feedback)
    if not problem.real_units:
        feedback.notice(f"{label}: --traffic takes this file's times as minutes from midnight")
    return table


def _work_out_drains(problem: Problem) -> None:
    """A relief keeps them. Like the roads, they are then no part of the time limit."""
    for kind in problem.fleet if any(network.relief for network in problem.networks) else ():
        for network in problem.networks_for(kind):
            if network.relief and is_detailed(problem, kind, network):
                network.relief.drains(problem.consumption(kind))


def _feels_the_cold(kind: VehicleType, options: ReadOptions) -> bool:
    ranged = kind.range < inf or (bool(options.ranges) and kind.battery == inf)
    return (kind.electric and ranged) or (kind.battery < inf and kind.heater_kw > 0)
