"""The real command line, for any test that wants it."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PATIENCE = 60  # seconds; only a hang takes this long


class Program:
    """`python cli.py`, run in a folder of its own."""

    def __init__(self, folder, temporary):
        self.folder = folder
        self.temporary = temporary  # where the program's temporary files go
        self.environment = os.environ | {"TMPDIR": str(temporary), "COLUMNS": "80"}
        self.started = []

    def start(self, *args, **options):
        """The running process, which leads a process group of its own."""
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen(
            [sys.executable, ROOT / "cli.py", *map(str, args)],
            **pipes | options,
            cwd=self.folder,
            env=self.environment,
            encoding="utf-8",
            start_new_session=True,
        )
        self.started.append(process)
        return process

    def __call__(self, *args, code=0, given="", **options):
        """Run to the end, which must be this exit code and no traceback."""
        return self.finish(self.start(*args, **options), code, given)

    def finish(self, process, code=0, given=""):
        out, err = process.communicate(given, timeout=PATIENCE)
        assert "Traceback" not in (err or "")
        assert process.returncode == code, err
        return subprocess.CompletedProcess(process.args, code, out, err)

    def results(self, *args, **options):
        return [json.loads(line) for line in self(*args, "--json", **options).stdout.splitlines()]

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    @staticmethod
    def wait_until(condition):
        deadline = time.monotonic() + PATIENCE
        while not (value := condition()):
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.02)
        return value


@pytest.fixture
def cli(tmp_path, tmp_path_factory):
    program = Program(tmp_path, tmp_path_factory.mktemp("temporary"))
    yield program
    for process in program.started:
        if process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
