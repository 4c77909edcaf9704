"""VRPLIB instances: CVRPLIB's and LKH-3's files, and PyVRP's dialect."""

import re
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

import numpy as np

from hfcvrp.formats.vrplib import loads, pairs, weights
from hfcvrp.formats.vrplib.fleet import FIELDS, read_fleet
from hfcvrp.formats.vrplib.nodes import Numbering, check_windows, coordinates
from hfcvrp.formats.vrplib.syntax import Document, split
from hfcvrp.model.errors import quoted
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.geometry import Rounding
from hfcvrp.model.limits import MAX_STOPS, NO_RANGE
from hfcvrp.model.problem import Problem

_PAIRS = "PICKUP_AND_DELIVERY"
_NODE_SECTIONS = (
    *("NODE_COORD", *loads.SECTIONS, "DISPLAY_DATA", "TIME_WINDOW", "SERVICE_TIME", _PAIRS),
)
_KNOWN = {
    *("NAME", "TYPE", "DIMENSION", "VEHICLES", "SALESMEN", "DISTANCE", "SERVICE_TIME", "EOF"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "SCALE", *FIELDS),
    *(f"{name}_SECTION" for name in (*_NODE_SECTIONS, *FIELDS, "EDGE_WEIGHT", "DEPOT")),
    # These state no rule.
    *("COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "BEST_KNOWN", "OPTIMAL_VALUE"),
}
_TOURS = ("TSP", "ATSP", "TSPTW")  # one vehicle, and no loads
# In LKH-3's other types that section holds amounts, or the order of loading is a further rule.
_PAIRED = ("PDPTW", "PDP", "PDTSP")
_ROUTING = re.compile(r"A?(?:MD|SD|HF|H|D|P)*C?VRP(?:TW)?R?")
# Types that name a rule -> the section that must state it.
_NEEDS = {
    r"\w*VRP(?:M?B|SPD)\w*": "BACKHAUL",
    r"\w*MTVRP\w*": "VEHICLES_RELOAD_DEPOT",
}
# Types whose rule may be stated by the TYPE line alone.
_OTHER_RULES = {
    r"[A-Z]*OVRP\w*": "open routes",
    r"[\w-]*PD\w*": "loads between stops, with other rules than those of PDPTW",
    r"CCVRP|TRP|MLP": "a cost on arrival times",
    r"SOP": "an order among stops",
    r"HCP|TOUR": "no routing problem",
}


def read_vrplib(label: str, text: str, rounding: Rounding | None, feedback: Feedback) -> Problem:
    """The problem as the file states it. Its name is the NAME line, or empty."""
    document = split(label, text, _KNOWN)
    _refuse_other_rules(document, feedback)
    blocks, tour = document.blocks, document.word("TYPE") in _TOURS
    kind = weights.weight_type(document)
    nodes = _numbering(document, "EDGE_WEIGHT" if kind == "EXPLICIT" else "NODE_COORD")
    layout = _distances(document, nodes, kind, rounding, feedback)
    paired = document.word("TYPE") in _PAIRED
    if not (tour or paired) and not {"DEMAND_SECTION", "LINEHAUL_SECTION"} & blocks.keys():
        raise document.lacks("DEMAND_SECTION")
    depots = _depots(document, nodes, feedback)
    if paired:
        tour = document.word("TYPE") == "PDTSP"
        goods, clock = _shipments(document, nodes, depots, tour)
    else:
        goods = loads.read_loads(document, nodes, depots, tour, feedback)
        clock = _clock(document, nodes, depots)
    problem = Problem(
        name=blocks["NAME"].text.strip('"') if "NAME" in blocks else "",
        ids=nodes.ids,
        depots=depots,
        fleet=read_fleet(document, nodes, depots, bool(clock), 1 if tour else None, feedback),
        **goods,
        **layout,
        **clock,
    )
    return _without_token_ranges(problem)


def _shipments(
    document: Document, nodes: Numbering, depots: list[int], tour: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The arguments of `Problem` that tell of goods, and those that tell of time."""
    block = document.blocks[f"{_PAIRS}_SECTION"]
    for key in (*loads.SECTIONS, "TIME_WINDOW", "SERVICE_TIME"):
        if other := document.either(key):
            raise other.error(f"{other.name} cannot stand beside {block.name}. Remove it.")
    goods = pairs.read_pairs(block, block.table(("node", *pairs.COLUMNS)), nodes, depots)
    if goods["demand"].any() and not tour and not document.either("CAPACITY"):
        raise document.lacks("CAPACITY or CAPACITY_SECTION")
    clock = {name: goods.pop(name) for name in ("opens", "closes", "service")}
    if not clock["closes"].any():  # a file with no windows has 0 for both ends
        del clock["opens"], clock["closes"]
    return goods, {name: times for name, times in clock.items() if name != "service" or times.any()}


def _without_token_ranges(problem: Problem) -> Problem:
    """Files give a combustion vehicle a huge range for none. Drop it, if no route could use it."""
    if not any(NO_RANGE <= kind.range < np.inf for kind in problem.fleet):
        return problem
    if problem.distances is None:
        longest_leg = np.ptp(problem.points, axis=0).sum() + 1
    else:
        longest_leg = problem.distances.max()
    token = max(NO_RANGE, longest_leg * problem.size)
    fleet = [
        replace(kind, range=np.inf) if kind.range >= token and not kind.electric else kind
        for kind in problem.fleet
    ]
    return problem.replace(fleet=fleet)


def _refuse_other_rules(document: Document, feedback: Feedback) -> None:
    for name, block in document.blocks.items():
        if name in _KNOWN:
            continue
        close = get_close_matches(name[:60], sorted(_KNOWN), n=1, cutoff=0.88)
        # An unknown key with a number may be a limit; one with words is a remark.
        has_number = re.fullmatch(r"[-+.]*\d[-+\d.eE\s]*", block.text)
        if close or has_number or name.endswith("_SECTION") or name.startswith("VEHICLE"):
            hint = f"Is it {close[0]}?" if close else "Remove it to plan without that rule."
            raise block.error(f"{name[:60]} is not supported. {hint}")
        feedback.may_be_lost(f"{block.label}, line {block.line}: {name[:60]} is taken as a comment")
    stated = document.word("TYPE", "CVRP")[:60]
    block_of_pairs = document.blocks.get(f"{_PAIRS}_SECTION")
    if stated in _PAIRED:
        if not block_of_pairs:
            raise document.blocks["TYPE"].error(f"TYPE {stated} needs a {_PAIRS}_SECTION")
        return
    if block_of_pairs:
        raise block_of_pairs.error(
            f"{block_of_pairs.name} is not supported with TYPE {stated}, "
            f"but only with {', '.join(_PAIRED)}"
        )
    if stated in _TOURS or _ROUTING.fullmatch(stated):
        return
    for pattern, key in _NEEDS.items():
        if re.fullmatch(pattern, stated):
            if not document.either(key):
                raise document.blocks["TYPE"].error(f"TYPE {stated} needs a {key}_SECTION")
            return
    for pattern, rule in _OTHER_RULES.items():
        if re.fullmatch(pattern, stated):
            raise document.blocks["TYPE"].error(f"TYPE {stated} ({rule}) is not supported")
    feedback.may_be_lost(
        f"{document.label}: TYPE {quoted(stated)} is unknown; the sections set the rules"
    )


def _numbering(document: Document, needed: str) -> Numbering:
    blocks = document.blocks
    size = blocks["DIMENSION"].count(MAX_STOPS + 1) if "DIMENSION" in blocks else None
    if f"{needed}_SECTION" not in blocks:
        raise document.lacks(f"{needed}_SECTION")
    first = next(filter(None, (blocks.get(f"{name}_SECTION") for name in _NODE_SECTIONS)), None)
    if first is None:
        if size is None:
            raise document.lacks("DIMENSION")
        first = replace(blocks["DIMENSION"], text="\n".join(map(str, range(1, size + 1))))
    return Numbering("node", first, blocks.get("DIMENSION"), MAX_STOPS + 1)


def _distances(
    document: Document, nodes: Numbering, kind: str, rounding: Rounding | None, feedback: Feedback
) -> dict[str, Any]:
    """The arguments of `Problem` that place the nodes."""
    points = None
    blocks = document.blocks
    if block := blocks.get("NODE_COORD_SECTION") or blocks.get("DISPLAY_DATA_SECTION"):
        table = block.table(("node", "x", "y"))
        points = coordinates(block, table)[nodes.order(block, table[:, 0])]
    if kind == "EXPLICIT":
        return {"coordinates": points, "distances": weights.explicit_matrix(document, nodes.size)}
    assert points is not None
    scale = None if rounding else weights.scale(document, feedback)
    if kind in weights.STRAIGHT and scale == 1:
        rounding = "round"
    elif kind in weights.STRAIGHT and scale and nodes.size > weights.MAX_COMPUTED_NODES:
        feedback.may_be_lost(
            f"{document.label}: SCALE serves up to {weights.MAX_COMPUTED_NODES:,} nodes, "
            "so these distances are not rounded"
        )
        rounding = "exact"
    elif scale or kind not in weights.STRAIGHT:
        matrix = weights.computed_matrix(document, points, rounding, scale or 1.0)
        return {"coordinates": points[:, ::-1] if kind == "GEO" else points, "distances": matrix}
    whole = kind == "EUC_2D" and bool((points == np.floor(points)).all())
    return {"coordinates": points, "rounding": rounding or ("round" if whole else "exact")}


def _depots(document: Document, nodes: Numbering, feedback: Feedback) -> list[int]:
    """In rising order. With no section, the first node is the depot."""
    block = document.blocks.get("DEPOT_SECTION")
    if block is None:
        if not document.ended:
            feedback.may_be_lost(
                f"{document.label}: no DEPOT_SECTION or EOF. Is the file cut short?"
            )
        return [0]
    depots: list[int] = nodes.listed(block, "depot").tolist()
    if not depots:
        raise block.error("DEPOT_SECTION names no depot")
    if len(depots) > 1 and not document.either("VEHICLES_DEPOT"):
        feedback.notice(
            f"{document.label}: with no VEHICLES_DEPOT_SECTION, "
            f"every vehicle starts at depot {nodes.ids[depots[0]]}"
        )
    return depots


def _clock(document: Document, nodes: Numbering, depots: list[int]) -> dict[str, Any]:
    """The arguments of `Problem` that tell of time; none if no time is spent at stops."""
    arguments = {}
    if block := document.either("SERVICE_TIME"):
        service = nodes.amounts(block, "time")
        service[depots] = 0.0
        if service.any():
            arguments["service"] = service
    if block := document.blocks.get("TIME_WINDOW_SECTION"):
        table = block.table(("node", "opens", "closes"))
        check_windows(block, table[:, 1], table[:, 2])
        arguments["opens"], arguments["closes"] = table[nodes.order(block, table[:, 0]), 1:].T
    return arguments
