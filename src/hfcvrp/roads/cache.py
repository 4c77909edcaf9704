"""Prepared data that is kept between runs, named by the content that it was made from."""

import hashlib
import json
import os
import re
import shutil
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from hfcvrp.model.errors import InputError, quoted
from hfcvrp.model.system import claim, is_claimed, locked, user_cache_folder

KEPT_SECONDS = 60 * 86_400  # since its last use
DEFAULT_CAP_GB = 10.0
_MANIFEST = "checksums.json"
_OURS = re.compile(r"[a-z]+-[0-9a-f]{32}(\.draft|\.gone)?")
_FULL_BYTES = 1 << 20  # with less free, whatever fails has failed for want of room
_LARGE_BYTES = 50_000_000
_MAX_CLAIMS = 64  # each is an open file

_claims: dict[Path, int] = {}  # on the entries that this process used last


class CacheError(InputError):
    """The cache cannot be written."""

    @classmethod
    def because(cls, cause: object) -> "CacheError":
        return cls(
            f"the cache {cache_folder()} cannot be written: {cause}. "
            "Make room on its disk, or name another folder in HFCVRP_CACHE."
        )


def cache_folder() -> Path:
    """HFCVRP_CACHE, or else the system's place for caches. It may not exist yet."""
    if chosen := os.environ.get("HFCVRP_CACHE"):
        return Path(chosen).absolute()
    return user_cache_folder().absolute() / "hfcvrp"


def cap_bytes() -> float:
    chosen = os.environ.get("HFCVRP_CACHE_GB") or str(DEFAULT_CAP_GB)
    with suppress(ValueError):
        if float(chosen) >= 0:
            return float(chosen) * 1e9
    raise InputError(f"HFCVRP_CACHE_GB must be a number of gigabytes, not {quoted(chosen)}")


def file_digest(path: Path) -> str:
    """Of its content. That of a large file is kept for as long as nothing touches the file."""
    with suppress(OSError, CacheError):
        if (stat := path.stat()).st_size > _LARGE_BYTES:
            stamps = (stat.st_dev, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)
            key = (os.path.realpath(path), stamps)
            entry = cached("digest", key, lambda to: (to / "text").write_text(_read_digest(path)))
            return (entry / "text").read_text()
    return _read_digest(path)


def _read_digest(path: Path) -> str:
    try:
        with open(path, "rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def cached(
    kind: str,
    key: object,
    build: Callable[[Path], object],
    notice: Callable[[str], None] | None = None,
    family: object = None,
) -> Path:
    """The folder whose files `build` writes, once for each `kind` (a word) and `repr(key)`.

    It gets its name by one rename when it is complete, so a kill leaves only a draft, which the
    next run clears. Of two runs at once, one builds and the other waits. No other run removes it
    while this one uses it. `notice` hears if it was damaged, and `relatives` finds it by `family`.
    """
    digest = _digest(key) if family is None else _digest(family)[:16] + _digest(key)[:16]
    entry = cache_folder() / f"{kind}-{digest}"
    if usable(entry):
        return entry
    cap = cap_bytes()
    try:
        entry.parent.mkdir(parents=True, exist_ok=True)
        _tidy(entry.parent, cap)
        with locked(entry.with_suffix(".lock")):
            if not usable(entry):
                if notice and entry.exists():
                    notice(f"{entry} in the cache is damaged, so it is prepared again")
                _build(entry, build)
        _tidy(entry.parent, cap)
    except OSError as error:
        raise CacheError.because(error.strerror or error) from None
    return entry


def relatives(kind: str, family: object) -> list[Path]:
    """The entries of a family. Ask `usable` before trusting one."""
    found = cache_folder().glob(f"{kind}-{_digest(family)[:16]}*")
    return sorted(entry for entry in found if not entry.suffix)


def usable(entry: Path) -> bool:
    """Whether every byte is as it was written. If so, it counts as in use until `release`."""
    try:
        _claim(entry)
        whole = json.loads((entry / _MANIFEST).read_text()) == _checksums(entry)
    except (OSError, ValueError):
        whole = False
    if not whole:
        release(entry)
        return False
    with suppress(OSError):  # a read-only cache still serves
        os.utime(entry)
    return True


def release(entry: Path) -> None:
    if (file := _claims.pop(entry, None)) is not None:
        os.close(file)


def discard(entry: Path) -> bool:
    """Remove it, unless a run uses or builds it. It loses its name first, so none finds half."""
    lock, gone = entry.with_suffix(".lock"), entry.with_suffix(".gone")
    try:
        with locked(lock, _give_up):
            with is_claimed(entry / _MANIFEST) as in_use:
                if in_use:
                    return False
                entry.rename(gone)
            shutil.rmtree(gone)
            with suppress(OSError):  # Windows keeps an open file
                lock.unlink()
    except OSError:
        return False
    return True


def _give_up() -> None:
    raise BlockingIOError


def _digest(key: object) -> str:
    return hashlib.sha256(repr(key).encode()).hexdigest()[:32]


def _claim(entry: Path) -> None:
    fresh = claim(entry / _MANIFEST)
    release(entry)
    _claims[entry] = fresh
    if len(_claims) > _MAX_CLAIMS:
        release(next(iter(_claims)))


def _checksums(entry: Path) -> dict[str, list[int]]:
    sums = {}
    for file in entry.iterdir():
        if file.name != _MANIFEST and not file.name.startswith("."):  # not a file manager's own
            checksum = 0
            with open(file, "rb") as stream:
                while block := stream.read(1 << 20):
                    checksum = zlib.crc32(block, checksum)
                sums[file.name] = [stream.tell(), checksum]
    return sums


def _build(entry: Path, build: Callable[[Path], object]) -> None:
    draft = entry.with_suffix(".draft")
    for remains in (entry, draft):  # what a disk cleaner, a power cut or a kill has left
        shutil.rmtree(remains, ignore_errors=True)
    draft.mkdir()
    try:
        build(draft)
        (draft / _MANIFEST).write_text(json.dumps(_checksums(draft)))
        draft.rename(entry)
        _claim(entry)
    except Exception:
        # OSRM, osmium and SQLite each have words of their own for it, or none.
        if shutil.disk_usage(entry.parent).free < _FULL_BYTES:
            raise CacheError.because("the disk is full") from None
        raise
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _tidy(folder: Path, cap: float) -> None:
    """Remove what has long gone unused, then the longest unused until the rest fits the cap.

    The folder may be shared, so only names of our making.
    """
    entries = []
    for entry in folder.iterdir():
        with suppress(OSError):
            if _OURS.fullmatch(entry.name):
                size = sum(file.stat().st_size for file in entry.iterdir())
                entries.append((entry.stat().st_mtime, size, entry))
    total = sum(size for _, size, _ in entries)
    for used, size, entry in sorted(entries):
        stale = time.time() - used > KEPT_SECONDS
        if (stale or total > cap or entry.suffix) and discard(entry):
            total -= size
