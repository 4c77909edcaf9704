"""A process that plans one day after another with the hfcvrp on its path.

It is run as a script, for old commits too, so it asks little of hfcvrp. Pickles come and go on
its standard streams.
"""

import contextlib
import dataclasses
import gc
import os
import pickle
import sys
import tempfile
import traceback
import warnings
from pathlib import Path
from time import monotonic
from typing import Any, get_type_hints

import numpy as np
import scipy.optimize  # the search imports these when it needs them, which one side would pay for
import scipy.spatial  # noqa: F401

import hfcvrp
from hfcvrp.hfcvrp import run
from hfcvrp.model import settings as settings_module

Parameters = getattr(settings_module, "Parameters", None)
KEPT_FILES = 32  # problems; reading one can take longer than planning it

_read: dict[str, hfcvrp.Problem] = {}


def introduction() -> dict[str, Any]:
    """Where its modules come from, after a run to warm up, and the type of each parameter."""
    points = np.random.default_rng(0).random((80, 2))
    fleet = [hfcvrp.VehicleType(capacity=40)]
    problem = hfcvrp.Problem(coordinates=points, demand=np.ones(80), fleet=fleet)
    run(problem, settings_module.Settings(iterations=200, threads=1))
    ours = [module for name, module in sys.modules.items() if name.split(".")[0] == "hfcvrp"]
    return {
        "files": [file for module in ours if (file := getattr(module, "__file__", None))],
        "parameters": get_type_hints(Parameters) if Parameters else {},
    }


def planned(
    day: dict[str, Any], settings: dict[str, Any], parameters: dict[str, Any]
) -> dict[str, Any]:
    problem = problem_of(day)
    if parameters:
        settings = settings | {"parameters": Parameters(**parameters)}
    gc.collect()
    began, interrupted = monotonic(), None
    if day["interrupt_at"]:
        moment = began + day["interrupt_at"] * settings["time_limit"]

        def interrupted() -> bool:
            return monotonic() >= moment

    plan = run(problem, settings_module.Settings(**settings), began=began, interrupted=interrupted)
    refining = [stage for stage in plan.stages if stage.name == "refine"]
    return {
        "priority": round(float(sum(problem.priority[left.node] for left in plan.missed)), 9),
        "left": len(plan.missed),
        "cost": plan.cost,
        "stops": len(problem.stops),
        "routes": len(plan.routes),
        "seconds": plan.seconds,
        "steps": sum(stage.iterations for stage in refining),
        "refining_seconds": sum(stage.seconds for stage in refining),
        "moves": [_fields(move) for stage in plan.stages for move in getattr(stage, "moves", ())],
    }


def _fields(record: Any) -> dict[str, Any]:
    return dataclasses.asdict(record) if dataclasses.is_dataclass(record) else record._asdict()


def problem_of(day: dict[str, Any]) -> hfcvrp.Problem:
    if arguments := day["arguments"]:
        fleet = [hfcvrp.VehicleType(**each) for each in arguments["fleet"]]
        return hfcvrp.Problem(**arguments | {"fleet": fleet})
    if (key := repr(day)) not in _read:
        if len(_read) == KEPT_FILES:
            _read.popitem()
        with contextlib.ExitStack() as stack:
            if day["texts"]:
                folder = stack.enter_context(tempfile.TemporaryDirectory())
                stack.enter_context(contextlib.chdir(folder))
            for name, text in day["texts"].items():
                Path(name).write_text(text, encoding="utf-8")
            _read[key] = hfcvrp.read(day["path"], **day["options"])
    return _read[key]


def serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever the search prints must not mix with the answers
    warnings.simplefilter("ignore")
    answer = introduction()
    gc.freeze()  # so that collecting before each run takes no time
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(answer, answers)
            answers.flush()
            request = pickle.load(sys.stdin.buffer)
            try:
                answer = planned(**request)
            except Exception:
                answer = {"error": traceback.format_exc()}


if __name__ == "__main__":
    serve()
