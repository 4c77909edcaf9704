"""Files written whole or not at all."""

import os
import stat
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from hfcvrp.model.errors import InputError
from hfcvrp.model.system import is_held_open, name_fault

_HELD = "another program, such as Excel, has it open"
_PAUSES = (0.05, 0.1, 0.2)  # seconds; a virus scanner holds a file for a moment


class HeldOpenError(InputError):
    """The file cannot be replaced just now, though another could be made beside it."""


def write_whole(path: str | Path, data: bytes | Iterable[bytes]) -> None:
    """Put `data`, or its pieces, at `path`. A failure or a kill leaves any older file unharmed."""
    pieces = [data] if isinstance(data, bytes) else data
    try:
        mode = _mode(path)
        if mode is None or stat.S_ISREG(mode):
            _replace(Path(os.path.realpath(path)), pieces, mode)
        else:  # a device or a pipe, which a rename would destroy
            with open(path, "wb") as stream:
                stream.writelines(pieces)
    except OSError as error:
        raise _refusal(path, error.strerror or str(error)) from None


def check_writable(path: str | Path) -> None:
    """Refuse now what `write_whole` would refuse later. Leaves nothing behind."""
    if fault := name_fault(Path(path).name):
        raise _refusal(path, fault)
    try:
        mode = _mode(path)
        if mode is not None and stat.S_ISDIR(mode):
            raise _refusal(path, "it is a folder")
        if mode is not None and not os.access(path, os.W_OK):
            raise _refusal(path, "it is read-only")
        if mode is not None and stat.S_ISREG(mode) and is_held_open(path):
            raise _refusal(path, f"{_HELD}. Close it, or choose another name.")
        if mode is None or stat.S_ISREG(mode):
            target = Path(os.path.realpath(path))
            if not target.parent.exists():
                raise _refusal(path, f"the folder {target.parent} does not exist")
            if not target.parent.is_dir():
                raise _refusal(path, "not a directory")
            _try_beside(target)
    except OSError as error:
        raise _refusal(path, error.strerror or str(error)) from None


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Each output must be writable, no input, and named once, by whatever path or link."""
    read = {_identity(path): path for path in inputs if os.path.isfile(path)}
    written = set()
    for path in outputs:
        identity = _identity(path)
        if identity in read:
            raise InputError(
                f"{path}: writing it would overwrite the input {read[identity]}. "
                "Choose another name or folder."
            )
        if identity is not None and identity in written:
            raise InputError(f"{path}: two outputs would be written to this one file")
        written.add(identity)
        check_writable(path)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be made: {error.strerror}") from None


def check_folder(folder: Path) -> None:
    """Make it if need be, and refuse it now if no file can be written in it."""
    make_folder(folder)
    try:
        _try_beside(folder / "any")
    except OSError as error:
        raise _refusal(folder, error.strerror or str(error)) from None


def _try_beside(target: Path) -> None:
    draft = _draft_beside(target)
    draft.touch(exist_ok=False)
    draft.unlink()


def _replace(target: Path, pieces: Iterable[bytes], mode: int | None) -> None:
    draft = _draft_beside(target)
    try:
        with open(draft, "xb") as stream:
            if mode is not None:  # before the data, which may be private
                with suppress(OSError):  # FAT and some network shares have no modes
                    os.chmod(draft, stat.S_IMODE(mode))
            stream.writelines(pieces)
            stream.flush()
            os.fsync(stream.fileno())
        _rename(draft, target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise


def _rename(draft: Path, target: Path) -> None:
    for pause in (0, *_PAUSES):
        time.sleep(pause)
        with suppress(PermissionError):
            os.replace(draft, target)
            return
    raise HeldOpenError(f"{target}: cannot be replaced: it is protected, or {_HELD}")


def _draft_beside(target: Path) -> Path:
    """In the same folder, since a rename is atomic only within one file system."""
    return target.with_name(f".hfcvrp-{os.urandom(6).hex()}.tmp")


def _identity(path: Path) -> object:
    """What two names of one file share. None for a device, which nothing can overwrite."""
    try:
        status = os.stat(path)
    except OSError:
        return os.path.realpath(path)
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _mode(path: str | Path) -> int | None:
    try:
        return os.stat(path).st_mode
    except FileNotFoundError:
        return None


def _refusal(path: str | Path, cause: str) -> InputError:
    return InputError(f"{path}: cannot be written: {cause[:1].lower()}{cause[1:]}")
