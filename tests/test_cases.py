"""Small inputs with answers worked out beforehand, run through the command line.

Each folder of cases/ has a cases.toml. A case gives `args`, then what must hold: any key of the
JSON result, within `tolerance`; `served_by` (stop = the start of its vehicle's name); `order` (the
stops of the first route); `first_route` (keys of that route); `details` (stop = patterns in why it
is undelivered); `exit`; and `says` (patterns on standard error).
"""

import json
import re
import shlex
import tomllib
from pathlib import Path

import pytest

from hfcvrp.commands.main import main

CASES = [
    pytest.param(file.parent, case, id=f"{file.parent.name}/{name}")
    for file in sorted(Path(__file__).parent.glob("cases/*/cases.toml"))
    for name, case in tomllib.loads(file.read_text("utf-8")).items()
]


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_a_case_gives_its_known_answer(folder, case, capsys, monkeypatch):
    expected = dict(case)
    monkeypatch.chdir(folder)
    args = shlex.split(expected.pop("args"))
    code = main([*args, "--json", *["--iterations", "500"] * (args[0] != "check")])
    out, err = capsys.readouterr()

    assert code == expected.pop("exit", 0), err
    for pattern in expected.pop("says", []):
        assert re.search(pattern, err, re.IGNORECASE), err
    if code == 2:
        return

    result = json.loads(out)
    driver = {stop: route["vehicle"] for route in result["routes"] for stop in route["stops"]}
    for stop, vehicle in expected.pop("served_by", {}).items():
        assert driver[stop].startswith(vehicle)
    details = {left["stop"]: left["detail"] for left in result["undelivered"]}
    for stop, patterns in expected.pop("details", {}).items():
        assert all(re.search(pattern, details[stop]) for pattern in patterns), details[stop]
    result["undelivered"] = {left["stop"]: left["reason"] for left in result["undelivered"]}
    first = next((route for route in result["routes"] if route["stops"]), {})
    result["order"] = first.get("stops", [])
    tolerance = expected.pop("tolerance", 1e-5)
    for found, wanted in ((first, expected.pop("first_route", {})), (result, expected)):
        for key, value in wanted.items():
            close = pytest.approx(value, rel=tolerance) if isinstance(value, int | float) else value
            assert found[key] == close, key
