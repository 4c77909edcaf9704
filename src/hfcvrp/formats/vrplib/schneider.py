"""Schneider's E-VRPTW layout: a row for each node, then five lines that describe the vehicle."""

import re
from dataclasses import replace

import numpy as np

from hfcvrp.formats.text.source import unix_lines
from hfcvrp.formats.vrplib.nodes import amount, check_windows, coordinates
from hfcvrp.formats.vrplib.syntax import Block
from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.fleet import HOUR, VehicleType
from hfcvrp.model.geometry import Rounding
from hfcvrp.model.limits import MAX_MAGNITUDE
from hfcvrp.model.problem import Problem

HEADING = re.compile(
    r"^[^\S\n]*StringID[^\S\n]+Type[^\S\n]+x[^\S\n]+y[^\S\n]+demand\b.*", re.I | re.M
)
_COLUMNS = ("x", "y", "demand", "ReadyTime", "DueDate", "ServiceTime")
_DEPOT, _STATION, _CUSTOMER = "d", "f", "c"
_PARAMETER = re.compile(r"\s*(\w+)\s[^/]*/([^/]*)/\s*")
_PARAMETERS = {
    "Q": "Vehicle fuel tank capacity",
    "C": "Vehicle load capacity",
    "r": "fuel consumption rate",
    "g": "inverse refueling rate",
    "v": "average Velocity",
}


def read_schneider(label: str, text: str, rounding: Rounding | None) -> Problem:
    """Charging is partial and free, and a station may be visited any number of times."""
    text = unix_lines(text)
    heading = HEADING.search(text)
    assert heading
    first = text.count("\n", 0, heading.end()) + 1
    body = Block(label, "the table of nodes", first, text[heading.end() :])
    if heading[0].lower().split()[2:] != [column.lower() for column in _COLUMNS]:
        raise body.error(f"Schneider's layout has the columns StringID Type {' '.join(_COLUMNS)}")
    types, block, parameters = _split(body)
    table = block.table(_COLUMNS)
    points = coordinates(block, np.column_stack([np.zeros(len(table)), table]))
    demand, opens, closes, service = table[:, 2:].T
    block.check_amounts(demand)
    block.check_amounts(service)
    check_windows(block, opens, closes)
    letters = np.array(list(types.values()), str)
    depots = np.flatnonzero(letters == _DEPOT).tolist()
    if not depots:
        raise body.error(f"no row has the Type {_DEPOT}, for the depot")
    if len(depots) > 1:
        raise block.error("this is a second depot, and the layout has one", depots[1])
    for row in np.flatnonzero((letters != _CUSTOMER) & (demand > 0))[:1]:
        raise block.error("a depot or a station has a demand", int(row))
    kind = _vehicles(label, parameters)
    return Problem(
        name="",
        ids=list(types),
        coordinates=points,
        rounding=rounding or "exact",
        depots=depots,
        chargers=np.flatnonzero(letters == _STATION).tolist(),
        charge_kw=(letters == _STATION) * kind.fast_charge_kw,
        demand=demand,
        opens=opens,
        closes=closes,
        service=service * (letters != _DEPOT),
        fleet=[kind],
        ranks_vehicles=True,
    )


def _split(body: Block) -> tuple[dict[str, str], Block, dict[str, Block]]:
    """Each id's type, the nodes' numbers on their own lines, and each parameter's value."""
    types: dict[str, str] = {}
    parameters: dict[str, Block] = {}
    numbers = [""] * (body.text.count("\n") + 1)
    for line, words in body.rows():
        if any("/" in word for word in words[1:]):
            found = _PARAMETER.fullmatch(" ".join(words))
            name = found and next((p for p in _PARAMETERS if p.lower() == found[1].lower()), None)
            if not (found and name):
                cause = f"a parameter is one of {', '.join(_PARAMETERS)}, as in `{_example('Q')}`"
                raise body.error_at(line, cause)
            value = replace(body, name=name, line=line, text=found[2])
            if parameters.setdefault(name, value) is not value:
                raise value.error(f"{name} is given twice, first on line {parameters[name].line}")
        elif len(words) != 2 + len(_COLUMNS):
            needs = f"{2 + len(_COLUMNS)} values (StringID, Type, {', '.join(_COLUMNS)})"
            raise body.error_at(line, f"a node's row needs {needs}, not {len(words)}")
        elif words[1].lower() not in (_DEPOT, _STATION, _CUSTOMER):
            cause = f"the Type {quoted(words[1])} is not d (depot), f (station) or c (customer)"
            raise body.error_at(line, cause)
        elif words[0] in types:
            raise body.error_at(line, f"the id {quoted(words[0])} is already used")
        else:
            types[words[0]], numbers[line - body.line] = words[1].lower(), " ".join(words[2:])
    return types, replace(body, text="\n".join(numbers)), parameters


def _vehicles(label: str, parameters: dict[str, Block]) -> VehicleType:
    for name in _PARAMETERS:
        if name not in parameters:
            raise InputError(
                f"{label}: there is no line like `{_example(name)}`. Is the file cut short?"
            )
    battery, capacity, use, time_per_unit, speed = (amount(parameters[p]) for p in _PARAMETERS)
    if not speed:
        raise parameters["v"].error("v is 0, so no vehicle would arrive anywhere")
    return VehicleType(
        electric=True,
        rate=1.0,
        capacity=capacity,
        speed=speed,
        battery=battery,
        use_empty=use,
        heater_kw=0.0,  # its units are not kWh and minutes
        fast_charge_kw=min(HOUR / time_per_unit, MAX_MAGNITUDE) if time_per_unit else MAX_MAGNITUDE,
        charge_to=100.0,
    )


def _example(name: str) -> str:
    return f"{name} {_PARAMETERS[name]} /1.0/"
