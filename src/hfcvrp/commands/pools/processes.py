"""Searches side by side, each in a child process, so that a crash costs only one."""

import multiprocessing
import os
import signal
import sys
import time
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, NamedTuple, cast

from hfcvrp.commands.display.monitor import Monitor
from hfcvrp.commands.interrupts import SIGNALS, Interrupts
from hfcvrp.commands.pools.job import Job, Outcome
from hfcvrp.model.settings import Progress

# A fork needs no imports and no copy of the problem. It is safe on Linux, as long as the parent
# has run no search: OpenMP's threads do not survive one.
_CONTEXT: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
_WAIT_SECONDS = 0.05
_NEWS_SECONDS = 0.2  # between reports, which must not fill the pipe while the parent reads a file
_LAST_SECONDS = 1.0  # for a search to clear up before it is killed


class _Child(NamedTuple):
    job: Job
    process: BaseProcess


class ProcessPool:
    def __init__(self, slots: int, cores: int, monitor: Monitor, interrupts: Interrupts) -> None:
        import_module("hfcvrp.hfcvrp")  # once, for every child to inherit
        self.slots = slots
        self._threads = max(1, cores // slots)
        self._monitor = monitor
        self._interrupts = interrupts
        self._children: dict[Connection, _Child] = {}

    def submit(self, job: Job) -> None:
        ours, theirs = _CONTEXT.Pipe(duplex=False)
        arguments = job.with_threads(self._threads), ours, theirs, self._interrupts, os.getpid()
        process = _CONTEXT.Process(target=_work, args=arguments)
        # Python forgets a signal that reaches a child in its first moments, unless it is blocked.
        signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
        try:
            process.start()
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
        theirs.close()
        self._children[ours] = _Child(job, process)

    def collect(self) -> list[tuple[Job, Outcome]]:
        ended = []
        for pipe in cast(list[Connection], wait(list(self._children), _WAIT_SECONDS)):
            job, process = self._children[pipe]
            try:
                message = pipe.recv()
            except (EOFError, OSError):
                process.join()
                message = job.failure(f"the search was lost (exit code {process.exitcode})")
            if isinstance(message, Progress):
                self._monitor.searching(job.label, message)
            else:
                ended.append((job, job.unpack(message)))
                pipe.close()
                process.join()
                del self._children[pipe]
        return ended

    def stop(self) -> None:
        for child in self._children.values():
            child.process.terminate()

    def close(self) -> None:
        self.stop()
        deadline = time.monotonic() + _LAST_SECONDS
        for pipe in self._children:
            pipe.close()
        for child in self._children.values():
            child.process.join(max(deadline - time.monotonic(), 0))
            child.process.kill()
            child.process.join()


def _work(
    job: Job, parents_end: Connection, pipe: Connection, interrupts: Interrupts, parent: int
) -> None:
    """The child's whole life. Its copy of `interrupts` holds any signal that came early."""
    parents_end.close()
    last_news = 0.0

    def tell(progress: Progress) -> None:
        nonlocal last_news
        if time.monotonic() > last_news + _NEWS_SECONDS:
            last_news = time.monotonic()
            with suppress(BrokenPipeError):
                pipe.send(progress)

    with interrupts, interrupts.deferred(), suppress(BrokenPipeError):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
        pipe.send(job.run(lambda: interrupts.came() or os.getppid() != parent, tell))
