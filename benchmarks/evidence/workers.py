"""The sides of a comparison, and the long-lived processes that run them."""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from evidence.checkouts import Refusal
from evidence.days.day import Day

Record = dict[str, Any]  # of a run: what `worker.planned` returns, or an "error"


@dataclass(frozen=True, eq=False)
class Side:
    name: str
    checkout: Path
    parameters: dict[str, Any] = field(default_factory=dict)


class Worker:
    """A process that has imported one checkout. One that crashes is started again."""

    def __init__(self, checkout: Path) -> None:
        self.checkout = checkout
        self._closed = False
        self._start()

    def _start(self) -> None:
        self._types: dict[str, type] | None = None
        paths = {"PYTHONPATH": str(self.checkout / "src"), "OPENBLAS_NUM_THREADS": "1"}
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | paths,
            start_new_session=True,  # Ctrl-C is for the command, which ends its workers
        )

    def parameter_types(self) -> dict[str, type]:
        """Waits until it is ready, and makes sure that it runs the code that it should."""
        if self._types is None:
            try:
                introduction = pickle.load(self._process.stdout)
            except EOFError:
                raise Refusal(f"{self.checkout} does not run. Is it built?") from None
            for file in introduction["files"]:
                if not Path(file).is_relative_to(self.checkout / "src"):
                    raise Refusal(f"the worker for {self.checkout} imported {file}")
            self._types = introduction["parameters"]
        return self._types

    def check(self, parameters: dict[str, Any]) -> None:
        types = self.parameter_types()
        for name, value in parameters.items():
            if name not in types:
                hint = "".join(f" Is {near} meant?" for near in get_close_matches(name, types, 1))
                raise Refusal(f"{self.checkout} has no parameter {name}.{hint}")
            fitting = {float: (int, float), int: (int,), bool: (bool,)}.get(types[name])
            if fitting and type(value) not in fitting:
                raise Refusal(f"{name} must be of type {types[name].__name__}, not {value!r}")

    def run(self, day: Day, settings: dict[str, Any], parameters: dict[str, Any]) -> Record:
        self.parameter_types()
        request = {"day": vars(day), "settings": settings, "parameters": parameters}
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            code = self._end()
            if not self._closed:
                self._start()
            return {"error": f"the worker died with code {code}"}

    def close(self) -> None:
        self._closed = True
        self._end()

    def _end(self) -> int:
        self._process.kill()
        with suppress(OSError):
            self._process.stdin.close()
        code = self._process.wait()
        self._process.stdout.close()
        return code
