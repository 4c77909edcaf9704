"""OSRM's own programs, from the package osrm-bindings: finding, running and serving with them."""

import os
import re
import signal
import sys
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from subprocess import PIPE, STDOUT
from typing import Any

from hfcvrp.model.errors import InputError
from hfcvrp.model.system import ChildProcess, available_cores
from hfcvrp.roads.cache import CacheError
from hfcvrp.roads.client import Client

# Its wheels need Python 3.12, but the programs in them need none, so 3.11 unpacks one here.
UNPACKED = Path(sys.prefix, "share/hfcvrp/osrm")
BASE = "roads.osrm"  # how the names of a prepared map's files begin
BLOCK = 1000  # rows and columns of one table; its answer is about 14 MB
_TIMEOUT_SECONDS = 600.0


@dataclass(frozen=True)
class Installation:
    folder: Path  # of the package

    @property
    def profiles(self) -> Path:
        return self.folder / "share/profiles"

    @property
    def version(self) -> list[str]:
        """Part of each cache key, since OSRM reads only what the same release wrote."""
        return sorted(info.name for info in self.folder.parent.glob("osrm_bindings-*.dist-info"))

    def start(self, program: str, arguments: list[str], folder: Path) -> ChildProcess:
        libraries = self.folder.parent / "osrm_bindings.libs"  # its DLLs, on Windows
        environment = os.environ | {
            "PATH": f"{libraries}{os.pathsep}{os.environ.get('PATH', '')}",
            "LUA_PATH": f"{self.profiles}/?.lua",
            "DISABLE_ACCESS_LOGGING": "1",  # nobody empties a server's pipe once it has started
        }
        command = [str(self.folder / "bin" / program), f"--threads={available_cores()}", *arguments]
        streams = {"stdout": PIPE, "stderr": STDOUT, "encoding": "utf-8", "errors": "replace"}
        try:
            return ChildProcess(command, cwd=folder, env=environment, **streams)
        except OSError as error:
            raise InputError(f"{command[0]} cannot be started: {error.strerror}") from None

    def run(
        self, program: str, arguments: list[str], folder: Path, tick: Callable[[], None]
    ) -> str:
        """To its end, and return what it said. `tick` is called for each tenth of each step."""
        output = []
        with self.start(program, arguments, folder) as process:
            for line in process.stdout or ():
                output.append(line)
                if re.fullmatch(r" *\d+% *\n", line):
                    tick()
            if code := process.wait():
                raise _failure(program, code, output)
        return "".join(output)


def installation() -> Installation:
    spec = find_spec("osrm")
    packages = map(Path, (spec and spec.submodule_search_locations) or ())
    for folder in (*packages, UNPACKED / "osrm"):
        if any(folder.glob("bin/osrm-routed*")):
            return Installation(folder)
    command = 'In the hfcvrp checkout, run: pip install ".[roads]"'
    if sys.version_info < (3, 12):
        command = (
            f'On Python 3.11, run: pip install --target "{UNPACKED}" --python-version 3.12 '
            "--only-binary :all: --no-deps osrm-bindings"
        )
    raise InputError(f"--roads needs OSRM's programs, from the package osrm-bindings. {command}")


class ProgramError(InputError):
    """One of OSRM's programs failed."""


def _failure(program: str, code: int, output: list[str]) -> InputError:
    if -code == getattr(signal, "SIGXFSZ", None):
        return CacheError.because("a file is larger than the system allows")
    if code == -9:
        return ProgramError(f"{program} was killed, most likely for lack of memory. Cut the map.")
    errors = [line for line in output if "[error]" in line] or output[-2:]
    said = " ".join(re.sub(r"\x1b\[\d*m|\[\d{4}-.*?\] \[\w+\]", "", "".join(errors)).split())
    return ProgramError(f"{program} failed with code {code}: {said}")


class Server:
    """osrm-routed on one prepared map, listening on loopback only.

    It starts when first asked, and again if it has ended or this is a fork or an unpickled copy.
    It ends when nothing refers to it any more, or with this process.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._running: tuple[int, ChildProcess, Client] | None = None  # the first is its owner

    @classmethod
    def of(cls, folder: Path) -> "Server":
        """One for each map, however many problems use it."""
        return _servers.setdefault(folder, cls(folder))

    def __reduce__(self) -> tuple[Any, ...]:
        return Server.of, (self.folder,)

    def client(self) -> Client:
        if self._running:
            owner, child, client = self._running
            if owner == os.getpid() and child.process.poll() is None:
                return client
        self.stop()
        limits = [f"--max-table-size={2 * BLOCK}", f"--max-header-size={100 * BLOCK}"]
        arguments = ["--ip=127.0.0.1", "--port=0", "--mmap=1", *limits, BASE]
        child = installation().start("osrm-routed", arguments, self.folder)
        weakref.finalize(self, child.close)
        output = []
        for line in child.process.stdout or ():
            output.append(line)
            if address := re.search(r"Listening on: (127\.0\.0\.1:\d+)", line):
                client = Client(f"http://{address[1]}", _TIMEOUT_SECONDS)
                self._running = os.getpid(), child, client
                return client
        raise _failure("osrm-routed", child.process.wait(), output)

    def stop(self) -> None:
        if self._running:
            self._running[1].close()
            self._running = None


_servers: "weakref.WeakValueDictionary[Path, Server]" = weakref.WeakValueDictionary()
