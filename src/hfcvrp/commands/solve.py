"""`hfcvrp INSTANCE...`: solve each instance, and print and write its best plan."""

import time
from argparse import Namespace
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hfcvrp.commands import exits, instances, options, out_dir
from hfcvrp.commands.display.monitor import Monitor
from hfcvrp.commands.display.monitoring import monitoring
from hfcvrp.commands.display.plain import complain
from hfcvrp.commands.display.results import Results
from hfcvrp.commands.instances import Loaded
from hfcvrp.commands.interrupts import Interrupted
from hfcvrp.commands.plan_files import PlanFiles
from hfcvrp.commands.pools.dispatch import open_pool, outcomes
from hfcvrp.commands.pools.job import Job, Outcome
from hfcvrp.commands.runs import Runs
from hfcvrp.dispatch.briefing import Briefing
from hfcvrp.dispatch.preparing import brief
from hfcvrp.formats.files import make_folder
from hfcvrp.formats.plans.json_writer import summary_row
from hfcvrp.model.errors import InputError
from hfcvrp.model.settings import default_time_limit


def run(args: Namespace) -> int:
    batch = _Batch(args)
    with args.interrupts.deferred():
        try:
            with monitoring(not args.json and not args.csv) as monitor:
                batch.solve(monitor)
        finally:
            batch.results.close()
    return batch.code


@dataclass(eq=False)
class _Task:
    """An instance that has been read, and what its runs have found so far."""

    path: str
    loaded: Loaded
    fingerprint: str | None
    runs: Runs = field(default_factory=Runs)


class _Batch:
    def __init__(self, args: Namespace) -> None:
        self.args = args
        self.options = options.read_options(args)
        self.settings = options.settings(args)
        self.terms = options.terms(args)
        self.code = exits.VALID
        self.paths, errors = instances.listed(args.instances)
        self._check_usage()
        self.fingerprints = out_dir.Fingerprints(
            args.out_dir,
            self.options,
            self.settings,
            args.runs,
            args.start,
            args.fewest_vehicles,
            self.terms,
        )
        self.files = PlanFiles(args)
        paused = time.monotonic()
        self.stored = out_dir.finished_results(self.paths, self.fingerprints) if args.resume else {}
        self._check_outputs()
        # Importing a library that draws can take longer than a short search.
        self.began: float = args.began + time.monotonic() - paused
        for error in errors:
            self._fail(error)
        stored_runs = any("runs" in result for result in self.stored.values())
        self.results = Results(args, len(self.paths) > 1, stored_runs)
        self.tasks: dict[Job, _Task] = {}  # of the jobs that are running
        self.unreported: list[_Task] = []
        self.done = 0

    def solve(self, monitor: Monitor) -> None:
        args = self.args
        for path, result in self.stored.items():
            self.results.add(result, None, self.paths.index(path))
            self._judge(result)
            self._count_done(monitor)
        searches = (len(self.paths) - len(self.stored)) * args.runs
        if not searches:
            return
        with args.interrupts.deferred(False):
            opened = open_pool(args, searches, monitor)
        jobs = self._jobs(monitor)
        with opened as pool:
            for job, outcome in outcomes(pool, lambda: next(jobs, None), monitor, args.interrupts):
                self._take(self.tasks.pop(job), outcome, monitor)
            for task in list(self.unreported):  # a signal came before their last runs began
                self._report(task)

    def _check_usage(self) -> None:
        args = self.args
        if args.resume and not args.out_dir:
            raise InputError("--resume needs --out-dir, where the finished plans are")
        replace(self.settings, seed=self.settings.seed + args.runs - 1)  # the last seed is valid
        self.terms.check(args.start is not None, args.balance is not None)
        further = args.start, *self.terms.progress, *self.terms.like
        instances.require_one_stdin(*self.paths, *further, *vars(self.options).values())
        for option, given in (
            ("-o", args.outputs),
            ("--driver-pages", args.driver_pages),
            ("--start", args.start),
            ("--reference", args.reference),
            ("--save-stops", args.save_stops),
            ("--save-matrix", args.save_matrix),
            ("--save-time-matrix", args.save_time_matrix),
        ):
            if given and len(self.paths) > 1:
                advice = " Use --out-dir." if option == "-o" else ""
                raise InputError(f"{option} is for one instance, not {len(self.paths)}.{advice}")
            if given and args.resume and option not in ("--start", "--reference"):
                raise InputError(f"{option} cannot go with --resume, which may skip the instance")

    def _check_outputs(self) -> None:
        args = self.args
        files: list[Path] = []
        if args.out_dir:
            out_dir.refuse_clashes(args.out_dir, self.paths)
            make_folder(args.out_dir)
            for instance in self.paths:
                if instance not in self.stored:
                    files += out_dir.files_for(args.out_dir, instance)
        inputs = instances.input_files(self.paths, self.options)
        inputs += [*self.terms.progress, *self.terms.like]
        self.files.check([*inputs, args.start] if args.start else inputs, files)

    def _jobs(self, monitor: Monitor) -> Iterator[Job]:
        """Reads each instance only when a search can start, so that few are in memory."""
        args = self.args
        waiting = [path for path in self.paths if path not in self.stored]
        for position, path in enumerate(waiting):
            began = time.monotonic() if position or args.scheduler else self.began
            try:
                with args.interrupts.deferred(False):
                    task, briefing = self._read(path, monitor)
            except InputError as error:
                self._fail(error)
                self._count_done(monitor)
                continue
            except Interrupted:
                return
            self.unreported.append(task)
            spent = self._charged(task, time.monotonic() - began)
            for seed in range(self.settings.seed, self.settings.seed + args.runs):
                label = Path(path).name + (f" seed {seed}" if args.runs > 1 else "")
                settings = replace(self.settings, seed=seed)
                if args.fewest_vehicles is None:
                    settings = replace(settings, fewest_vehicles=task.loaded.problem.ranks_vehicles)
                job = Job(label, briefing, settings, spent)
                self.tasks[job], spent = task, 0.0
                yield job

    def _read(self, path: str, monitor: Monitor) -> tuple[_Task, Briefing]:
        args = self.args
        fingerprint = self.fingerprints.of(path) if args.out_dir else None
        task = _Task(path, instances.load(path, self.options, monitor), fingerprint)
        self.files.write_input(task.loaded.problem)
        with task.loaded.notices as notices:
            problem = task.loaded.problem
            return task, brief(problem, args.start, self.terms, notices, args.strict, args.encoding)

    def _charged(self, task: _Task, spent: float) -> float:
        """The seconds of reading that count against the time limit."""
        if task.loaded.on_roads is not None:
            return 0.0
        limit = self.settings.time_limit
        if limit is None:  # a slow server or pipe must not eat a limit that nobody asked for
            return min(spent, default_time_limit(len(task.loaded.problem.stops)) / 2)
        if spent > limit:
            with task.loaded.notices as notices:
                took = f"start-up and reading took {spent:.1f} s, the whole time limit"
                notices.add(f"{task.path}: {took}")
        return spent

    def _take(self, task: _Task, outcome: Outcome, monitor: Monitor) -> None:
        if isinstance(outcome, InputError):
            self._fail(outcome)
        task.runs.add(outcome)
        if task.runs.ended == self.args.runs:
            self._report(task)
            self._count_done(monitor)

    def _report(self, task: _Task) -> None:
        args, plan, reference = self.args, task.runs.best, task.loaded.reference
        self.unreported.remove(task)
        if plan is None:
            return
        result = task.runs.result(reference, args.runs, args.interrupts.came())
        result |= task.loaded.finish(plan)
        if args.out_dir:
            result[out_dir.FINGERPRINT] = task.fingerprint
        # Files first: the reader of standard output may have left.
        pair = out_dir.files_for(args.out_dir, task.path) if args.out_dir else ()
        if not self.files.write(plan, reference, result, pair):
            self.code = exits.BAD_INPUT
        self.results.add(result, plan, self.paths.index(task.path))
        self._judge(result)

    def _judge(self, result: Mapping[str, Any]) -> None:
        row = summary_row(result)
        if self.args.require_all and row["undelivered"] > row["outsourced"]:
            self.code = max(self.code, exits.FAULT)

    def _fail(self, error: InputError) -> None:
        complain(error)
        self.code = exits.BAD_INPUT

    def _count_done(self, monitor: Monitor) -> None:
        self.done += 1
        monitor.counted("instances", self.done, len(self.paths))
