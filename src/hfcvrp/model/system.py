"""All that differs by operating system: cores, signals, child processes, locks and the console."""

import errno
import io
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from math import ceil
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from hfcvrp.model.settings import MAX_THREADS

if TYPE_CHECKING:
    from subprocess import Popen

WINDOWS = sys.platform == "win32"
# A fork needs no imports and no copy of the problem, but only Linux's libraries bear one.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_NAP_SECONDS = 0.1  # a signal that comes just before a blocking call is not seen until it ends

if sys.platform == "win32":
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
else:
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def available_cores(
    mounts: Path = Path("/sys/fs/cgroup"), membership: Path = Path("/proc/self/cgroup")
) -> int:
    """The least of the CPU affinity, the cgroup quotas and OMP_NUM_THREADS."""
    affinity = getattr(os, "sched_getaffinity", None)
    limits = [MAX_THREADS, len(affinity(0)) if affinity else os.cpu_count() or 1]
    with suppress(ValueError):
        limits.append(int(os.environ.get("OMP_NUM_THREADS", "").partition(",")[0]))
    for files in _quota_files(mounts, membership):
        with suppress(OSError, ValueError, ZeroDivisionError):  # no such file, or "max"
            quota, period = map(int, " ".join(file.read_text() for file in files).split())
            limits.append(ceil(quota / period))
    return min(limit for limit in limits if limit > 0)


def _quota_files(mounts: Path, membership: Path) -> Iterator[list[Path]]:
    """Of this process's groups and those above them, any of which may hold a quota."""
    lines = ["0::/", "0:cpu:/"]
    with suppress(OSError, ValueError):
        lines += membership.read_text().splitlines()
    for line in lines:
        controllers, _, group = line.partition(":")[2].partition(":")
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            if not controllers:  # version 2
                yield [mounts / folder / "cpu.max"]
            elif "cpu" in controllers.split(","):  # version 1, mounted under either name
                for mount in (mounts / controllers, mounts / "cpu"):
                    yield [mount / folder / f"cpu.cfs_{part}_us" for part in ("quota", "period")]


def hold_signals(held: bool) -> None:
    """Keep `STOP_SIGNALS` from this thread and the children it starts, or let them through."""
    if sys.platform == "win32":
        _kernel32().SetConsoleCtrlHandler(None, held)
    else:
        signal.pthread_sigmask(signal.SIG_BLOCK if held else signal.SIG_UNBLOCK, STOP_SIGNALS)


class ChildProcess:
    """A program that ends at `close`, or with this process, even if that is killed.

    Ctrl-C does not reach it, so it can serve until the plan is saved. Any thread may start it.
    `with ChildProcess(...) as process` gives its `Popen`, which takes the other arguments.
    """

    def __init__(self, command: Sequence[str | os.PathLike[str]], **arguments: Any) -> None:
        from subprocess import DEVNULL

        self._owner = os.getpid()
        with ExitStack() as undo:
            self.process = _start_tied(command, {"stdin": DEVNULL} | arguments, undo)
            undo.enter_context(self.process)  # closes its pipes, and waits
            undo.callback(self.process.kill)
            self._undo = undo.pop_all()

    def close(self) -> None:
        """Does nothing the second time, or in a fork of the process that started it."""
        if os.getpid() == self._owner:
            self._undo.close()

    def __enter__(self) -> "Popen[Any]":
        return self.process

    def __exit__(self, *_: object) -> None:
        self.close()


if sys.platform == "win32":
    import ctypes
    import msvcrt
    import struct

    def _kernel32() -> Any:
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        return kernel

    def _start_tied(command: Any, arguments: dict[str, Any], undo: ExitStack) -> "Popen[Any]":
        """In a job object, whose members Windows ends when our handle to it closes."""
        from subprocess import CREATE_NEW_PROCESS_GROUP, CREATE_NO_WINDOW, Popen

        kernel = _kernel32()
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        undo.callback(kernel.CloseHandle, job)
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION (class 9), with only KILL_ON_JOB_CLOSE set.
        limits = struct.pack("qqINNINII6Q4N", 0, 0, 0x2000, *[0] * 16)
        kernel.SetInformationJobObject(job, 9, limits, len(limits))
        flags = CREATE_NEW_PROCESS_GROUP | CREATE_NO_WINDOW
        process: Any = Popen(command, creationflags=flags, **arguments)
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(int(process._handle)))
        return process

    def _try_lock(file: IO[bytes]) -> bool:
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        return True

else:
    import fcntl

    _lifelines: set[IO[bytes]] = set()

    def _start_tied(command: Any, arguments: dict[str, Any], undo: ExitStack) -> "Popen[Any]":
        """In the process group of a shell, which kills that group when our pipe to it closes."""
        from subprocess import DEVNULL, PIPE, Popen

        script = ["/bin/sh", "-c", "trap '' HUP INT TERM; read line; kill -s KILL -- -$$"]
        guard = Popen(script, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, process_group=0)
        assert guard.stdin is not None
        _lifelines.add(guard.stdin)
        undo.callback(guard.wait)
        undo.callback(guard.stdin.close)
        undo.callback(_lifelines.discard, guard.stdin)
        return Popen(command, process_group=guard.pid, **arguments)

    def _drop_lifelines() -> None:
        """A fork that held them would keep the children alive."""
        while _lifelines:
            _lifelines.pop().close()

    os.register_at_fork(after_in_child=_drop_lifelines)

    def _try_lock(file: IO[bytes]) -> bool:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True


@contextmanager
def locked(path: Path, waiting: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Hold the file, made if need be, against all who ask likewise. A kill releases it.

    `waiting` is called several times a second while another holds it.
    """
    while True:
        with open(path, "ab") as file:
            while not _try_lock(file):
                waiting()
                time.sleep(_NAP_SECONDS)
            if _still_named(file, path):  # its last holder may have removed it
                yield
                return


def _still_named(file: IO[bytes], path: Path) -> bool:
    held = os.fstat(file.fileno())
    with suppress(OSError):  # some network shares count no links
        return held.st_nlink > 0 or os.path.samestat(held, path.stat())
    return False


def claim(path: Path) -> int:
    """Mark the file as in use until this descriptor is closed. Many may do so at once."""
    file = os.open(path, os.O_RDONLY)
    if sys.platform != "win32":
        with suppress(OSError):  # a file system without locks
            fcntl.flock(file, fcntl.LOCK_SH)
    return file


@contextmanager
def is_claimed(path: Path) -> Iterator[bool]:
    """Whether anyone has a `claim` on the file; if not, none begins inside the block.

    Windows has no shared lock to hold, and itself refuses to rename the folder of an open file.
    """
    if WINDOWS or not path.exists():
        yield is_held_open(path)
        return
    with open(path, "rb") as file:
        yield not _try_lock(file)


def name_fault(name: str) -> str | None:
    """Why Windows would refuse a file's name, which it says only when the file is made."""
    if WINDOWS and len(name) > 255:
        return "file name too long"
    if WINDOWS and (marks := set(name) & set('<>:"|?*')):
        return f"a name cannot have {' '.join(sorted(marks))} in it"
    return None


def narrow_name(path: Path) -> bytes:
    """For a C library that opens files by bytes."""
    if sys.platform == "win32":  # there it knows only the code page, but a short name is ASCII
        if str(path).isascii() and len(str(path)) < 260:  # Wine gives some folders one short name
            return os.fsencode(path)
        known = path if path.exists() else path.parent
        short = ctypes.create_unicode_buffer(32768)
        _kernel32().GetShortPathNameW(str(known), short, len(short))
        return str(Path(short.value or known, path.relative_to(known))).encode("mbcs", "replace")
    return os.fsencode(path)


def is_held_open(path: str | Path) -> bool:
    """Whether a program keeps the file from being replaced, as Excel does on Windows."""
    if sys.platform == "win32":
        import _winapi

        delete, share_all, sharing_violation = 0x10000, 7, 32
        try:
            handle = _winapi.CreateFile(
                str(path), delete, share_all, 0, _winapi.OPEN_EXISTING, 0, 0
            )
        except OSError as error:
            return error.winerror == sharing_violation
        _winapi.CloseHandle(handle)
    return False


def prepare_streams() -> None:
    """Let no character stop the output. On Windows, pipes and files get UTF-8 and plain line ends.

    Its console takes any character already, but a redirection would get the old code page.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            if WINDOWS and not stream.isatty() and "PYTHONIOENCODING" not in os.environ:
                stream.reconfigure(encoding="utf-8", newline="\n")
            stream.reconfigure(errors="backslashreplace")


def reader_left(error: OSError) -> bool:
    """Whether writing failed because the other end of a pipe has closed."""
    unnamed = WINDOWS and error.errno == errno.EINVAL and error.filename is None
    return unnamed or isinstance(error, BrokenPipeError)


def wait_for_input() -> None:
    """Until standard input can be read, where the system can tell."""
    import select

    with suppress(OSError, TypeError, ValueError):  # Windows, or no real file; reading will say
        while not select.select([sys.stdin], [], [], _NAP_SECONDS)[0]:
            pass


def expanded(pattern: str) -> list[str]:
    """The files that `*.vrp` means, on Windows, whose shells leave that to the program."""
    if not WINDOWS or not {"*", "?"} & set(pattern):
        return [pattern]
    import glob

    return sorted(glob.glob(pattern.replace("[", "[[]"))) or [pattern]


def user_cache_folder() -> Path:
    """Where this system's programs keep what can be made again."""
    if WINDOWS:
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local")
    if sys.platform == "darwin":
        return Path.home() / "Library/Caches"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
