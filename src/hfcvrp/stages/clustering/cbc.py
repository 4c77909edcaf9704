"""Solve a PuLP model with CBC, in a process that can be stopped at any moment.

PuLP's own `solve` waits for CBC to end, so here PuLP writes the model and we run the process.
"""

import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from math import inf
from pathlib import Path
from typing import Any

import pulp

from hfcvrp.model.system import ChildProcess

POLL_EVERY = 0.005  # seconds
OWN_LIMIT = 0.8  # CBC's share of the time left; it needs the rest to notice and write its answer
NOT_LOADED = 127  # the exit code of a program that lacks a library


class CannotStart(Exception):
    """This CBC is for another processor or system, or may not be run."""


def binary(model: Any, name: str) -> Any:
    """A new 0/1 variable of the model."""
    if hasattr(model, "add_variable"):
        return model.add_variable(name, 0, 1, pulp.LpInteger)
    return pulp.LpVariable(name, 0, 1, pulp.LpInteger)  # before PuLP 3.3


def executables() -> list[str]:
    """The CBC of cbcbox, which Apple silicon gets; the one that PuLP 3 holds; that on the PATH."""
    paths = [getattr(getattr(pulp, "PULP_CBC_CMD", None), "pulp_cbc_path", ""), "cbc"]
    with suppress(ImportError):
        paths.insert(0, import_module("cbcbox").cbc_bin_path())
    return [program for path in paths if (program := shutil.which(path))]


def solve(
    model: Any, seconds_left: Callable[[], float], *, max_nodes: int | None = None
) -> dict[str, float] | None:
    """Minimise the model. Returns the variables that are not 0, by name, in CBC's best solution.

    Returns None if there is none, or none before `seconds_left()` falls to 0; it is polled every
    few milliseconds. `max_nodes` bounds the work in a way that repeats from run to run.
    A full or missing temporary folder gives None too, with a warning, as does having no CBC to run.
    """
    if model.sense != pulp.LpMinimize:
        raise ValueError("the model must minimise")
    if seconds_left() <= 0:
        return None
    try:
        for program in executables():
            with suppress(CannotStart):
                return _solve_in_files(program, model, seconds_left, max_nodes)
        notice = (
            "no CBC runs on this system, so the search goes on without it. "
            "Install one so that `cbc` is on the PATH."
        )
    except OSError as error:
        notice = (
            f"CBC or its temporary files failed ({error.strerror or error}), so the search goes on "
            "without it. TMPDIR chooses the folder for such files."
        )
    warnings.warn(notice, stacklevel=1)
    return None


def _solve_in_files(
    program: str, model: Any, seconds_left: Callable[[], float], max_nodes: int | None
) -> dict[str, float] | None:
    with tempfile.TemporaryDirectory(prefix="hfcvrp-", ignore_cleanup_errors=True) as folder:
        names = _write(model, Path(folder, "model.mps"))
        command = [program, "model.mps"]
        if (seconds := seconds_left()) < inf:
            command += ["-timeMode", "elapsed", "-sec", f"{OWN_LIMIT * seconds:.3f}"]
        if max_nodes is not None:
            command += ["-maxNodes", str(max_nodes)]
        command += ["-solve", "-solution", "answer.txt"]
        answer = Path(folder, "answer.txt")
        if not _run(command, folder, seconds_left) or not answer.exists():
            return None
        return _read(answer.read_text(), names)


def _write(model: Any, path: Path) -> dict[str, str]:
    """Write the model, and return each variable's name by the name of its column."""
    written = model.writeMPS(str(path), rename=True)
    if isinstance(written[1], dict):  # PuLP 3
        return {column: name for name, column in written[1].items()}
    return dict(zip(written[0], written[3], strict=True))


def _run(command: list[str], folder: str, seconds_left: Callable[[], float]) -> bool:
    """Whether CBC ran to its end. It never outlives this call."""
    quiet = subprocess.DEVNULL
    try:
        child = ChildProcess(command, cwd=folder, stdout=quiet, stderr=quiet)
    except OSError as error:
        raise CannotStart from error
    with child as process:
        while seconds_left() > 0:
            try:
                code = process.wait(POLL_EVERY)
            except subprocess.TimeoutExpired:
                continue
            if code == NOT_LOADED:
                raise CannotStart
            return code == 0
        return False


def _read(answer: str, names: dict[str, str]) -> dict[str, float] | None:
    status, _, rows = answer.partition("\n")
    # Stopped before any whole solution, CBC writes the relaxation's values and says so.
    if not status.startswith(("Optimal", "Stopped")) or "no integer solution" in status:
        return None
    if not answer.endswith("\n"):  # cut short by a full disk
        return None
    values = {}
    for row in rows.splitlines():
        if row.startswith("**"):  # a value outside its bounds
            return None
        _, column, value, *_ = row.split()
        if column in names and abs(float(value)) > 1e-6:
            values[names[column]] = float(value)
    return values
