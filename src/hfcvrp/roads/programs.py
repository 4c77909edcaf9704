"""OSRM's own programs, from the package osrm-bindings: finding, running and serving with them."""

import os
import platform
import re
import shlex
import shutil
import signal
import site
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
UNPACKED_FOR_USER = Path(site.getuserbase(), "share/hfcvrp/osrm")  # if that may not be written
# System and processor -> the release that has a wheel there, as in pyproject.toml, and its tag.
WHEELS = {
    ("linux", "x86_64"): ("26.10.0", "manylinux_2_28_x86_64"),
    ("linux", "aarch64"): ("26.10.0", "manylinux_2_28_aarch64"),
    ("darwin", "arm64"): ("26.10.0", "macosx_15_0_arm64"),
    ("darwin", "x86_64"): ("26.9.0", "macosx_15_0_x86_64"),
    ("win32", "AMD64"): ("26.10.0.post1.dev0", "win_amd64"),
}
OLDEST = (26, 9)  # the oldest release that our tests have passed with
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

    @property
    def too_old(self) -> bool:
        """The newest counts, since `pip install --target` leaves the records of earlier ones."""
        releases = [_major_minor(name) for name in self.version]
        return max(releases, default=OLDEST) < OLDEST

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
    found = [
        Installation(folder)
        for folder in (*packages, UNPACKED / "osrm", UNPACKED_FOR_USER / "osrm")
    ]
    for osrm in found:
        if any(osrm.folder.glob("bin/osrm-routed*")) and not osrm.too_old:
            return osrm
    need = "--roads needs OSRM's programs, from the package osrm-bindings."
    if old := next((osrm for osrm in found if osrm.too_old), None):
        need += f" The release in {old.folder} is too old."
    if wheel := _wheel():
        raise InputError(f"{need} To install them, run: {_install_command(*wheel)}")
    raise InputError(
        f"{need} It has no wheel for this system, only for Linux with glibc 2.28 or later on "
        "x86-64 and ARM, for macOS 15 or later, and for Windows on x86-64. "
        "Use --osrm with a server on another machine, or --matrix."
    )


def _major_minor(text: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", text)[:2]))


def _wheel() -> tuple[str, str] | None:
    """The release and the tag of the wheel that runs on this system."""
    system = sys.platform
    if system == "darwin" and _major_minor(platform.release()) < (24,):  # macOS 15 is Darwin 24
        return None
    if system == "linux":
        library, version = platform.libc_ver()
        if library != "glibc" or _major_minor(version) < (2, 28):
            return None
    return WHEELS.get((system, platform.machine()))


def _install_command(release: str, tag: str) -> str:
    """It names the folder and the wheel, so the pip of any Python does the same, from anywhere."""
    folder = UNPACKED if _may_create(UNPACKED) else UNPACKED_FOR_USER
    system = sys.platform
    if system == "win32":  # a quoted program needs a & in PowerShell, which cmd refuses
        python = sys.executable if re.fullmatch(r"[\w:\\.-]+", sys.executable) else "py"
        target = f'"{folder}"'
    else:
        python, target = shlex.quote(sys.executable), shlex.quote(str(folder))
    pip = "pip" if shutil.which("pip") else f"{python} -m pip"
    return (
        f"{pip} install --upgrade --target {target} --python-version 3.12 --platform {tag} "
        f"--only-binary=:all: --no-deps osrm-bindings=={release}"
    )


def _may_create(folder: Path) -> bool:
    """By trying, since on Windows os.access takes every folder to be writable."""
    nearest = next(path for path in (folder, *folder.parents) if os.path.exists(path))
    probe = nearest / f".hfcvrp-{os.getpid()}"
    try:
        probe.mkdir()
        probe.rmdir()
    except OSError:
        return False
    return True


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
