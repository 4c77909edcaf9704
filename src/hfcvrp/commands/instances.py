"""The instances that the arguments name, and the reading of one."""

import os
import time
from dataclasses import dataclass
from pathlib import Path

from hfcvrp.arguments import files_in
from hfcvrp.commands.display.monitor import Monitor
from hfcvrp.commands.display.plain import notice
from hfcvrp.formats.options import ReadOptions
from hfcvrp.formats.reading import instances_in, read_problem, read_reference
from hfcvrp.formats.text.source import Source
from hfcvrp.model.errors import InputError
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.notices import Notices
from hfcvrp.model.plan import Plan
from hfcvrp.model.problem import Problem
from hfcvrp.model.system import expanded, wait_for_input

STDIN = "-"


@dataclass(frozen=True)
class Loaded:
    problem: Problem
    reference: Plan | None
    notices: Notices  # all that is said of this instance
    on_roads: float | None = None  # seconds of reading, if with a map; no time limit counts them

    def finish(self, plan: Plan) -> dict[str, object]:
        """Give the notices of its plan. Returns what this instance adds to the plan's result."""
        for text in plan.notices:
            self.notices.add(text, "late" * (" late for the " in text))
        if plan.problem.streets is not None:
            from hfcvrp.roads.lines import report_roads

            report_roads(plan, self.notices)
        self.notices.flush()
        timing = {} if self.on_roads is None else {"roads_seconds": round(self.on_roads, 3)}
        said = list(self.notices.every)
        return {**timing, "notices": said} if said else {**timing}


def listed(names: list[str]) -> tuple[list[str], list[InputError]]:
    """The files named and those in the folders named; and why any folder gave none."""
    paths, errors = [], []
    for name in (match for pattern in names for match in expanded(pattern)):
        if name == STDIN or not os.path.isdir(name):
            paths.append(name)
            continue
        try:
            found = instances_in(name)
            if not found:
                raise InputError(f"{name}: the folder holds no instance")
            paths += map(str, found)
        except InputError as error:
            errors.append(error)
    return paths, errors


def input_files(paths: list[str], options: ReadOptions) -> list[Path]:
    """Every file that reading these instances may open."""
    files = [Path(path) for path in paths if path != STDIN]
    if options.reference is None:
        files += [file.with_suffix(".sol") for file in files if file.name]
    return files + files_in(options)


def require_one_stdin(*inputs: object) -> None:
    """An input may be a mapping of several."""
    names = [n for one in inputs for n in (one.values() if isinstance(one, dict) else [one])]
    if sum(str(name) == STDIN for name in names) > 1:
        raise InputError("standard input (-) can be read only once")


def load(path: str, options: ReadOptions, monitor: Monitor) -> Loaded:
    notices = Notices(notice)

    def counted(what: str, done: int, total: int) -> None:
        notices.flush()  # the user need not wait for long work to hear of a slip
        monitor.counted(what, done, total)

    feedback = Feedback(notices.add, counted)
    if path == STDIN:
        wait_for_input()
    began = time.monotonic()
    try:
        source = Source.open(path)
        with notices:
            problem = read_problem(source, options, feedback)
        monitor.understood(problem.understood)
        with notices:
            reference = read_reference(source, problem, options, feedback)
        on_roads = time.monotonic() - began if options.roads else None
        return Loaded(problem, reference, notices, on_roads)
    except MemoryError:
        raise InputError(f"{path}: there is not enough memory to read it") from None
