"""Keeps the cores busy with the trials' days, and logs every run."""

import json
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event, Lock
from typing import TextIO

from evidence.trials import Comparison, Trial
from evidence.workers import Record, Side, Worker

SEEDS_APART = 1_000_000  # from one --seed to the next, so that they share no seed of the search


@dataclass(frozen=True)
class Limits:
    seconds: float | None = None  # None, with no iterations: each source's own
    iterations: int | None = None
    threads: int = 1
    seed: int = 1


@dataclass
class Runner:
    trials: Sequence[Trial]
    limits: Limits
    log: TextIO
    tell: Callable[[Trial, Comparison], None]  # after each look
    _lock: Lock = field(default_factory=Lock)  # over the trials and the log
    _stopped: Event = field(default_factory=Event)

    def run(self, at_once: int) -> None:
        """Until every comparison has ended. Each of `at_once` crews has a worker per checkout."""
        sides = dict.fromkeys(side for trial in self.trials for side in trial.order(0))
        with ThreadPoolExecutor(at_once) as pool, ExitStack() as stack:
            crews = [
                {
                    checkout: stack.enter_context(closing(Worker(checkout)))
                    for checkout in {side.checkout for side in sides}
                }
                for _ in range(at_once)
            ]
            stack.callback(self._stopped.set)
            for crew in crews:
                for side in sides:
                    crew[side.checkout].check(side.parameters)
            working = [pool.submit(self._work, crew) for crew in crews]
            for future in wait(working, return_when=FIRST_EXCEPTION).done:
                future.result()

    def _work(self, crew: dict[Path, Worker]) -> None:
        while not self._stopped.is_set() and (job := self._next()):
            trial, number = job
            records = self._run_day(trial, number, crew)
            with self._lock:
                if not self._stopped.is_set():
                    for comparison in trial.add(number, records):
                        self.tell(trial, comparison)

    def _next(self) -> tuple[Trial, int] | None:
        """A day that a look waits for; or else, rather than idle, one that the next may need."""
        with self._lock:
            going = [t for t in self.trials if t.open() and t.begun < t.design.looks[-1]]
            if not going:
                return None
            trial = next((t for t in going if t.begun < t.next_look()), going[0])
            trial.begun += 1
            return trial, trial.begun - 1

    def _run_day(self, trial: Trial, number: int, crew: dict[Path, Worker]) -> dict[Side, Record]:
        limits, (day_number, turn) = self.limits, divmod(number, len(trial.sources))
        source = trial.sources[turn]
        day = source.day(day_number)
        settings = {
            "time_limit": None if limits.iterations else limits.seconds or source.seconds,
            "iterations": limits.iterations,
            "threads": limits.threads,
            "seed": SEEDS_APART * (limits.seed - 1) + day_number + 1,
        }
        records = {}
        for side in trial.order(number):
            if self._stopped.is_set() or not trial.needs(side):
                continue
            records[side] = record = crew[side.checkout].run(day, settings, side.parameters)
            line = {"kind": source.name, "day": day_number, "side": side.name} | settings | record
            with self._lock:
                if not self._stopped.is_set():
                    print(json.dumps(line), file=self.log, flush=True)
        return records
