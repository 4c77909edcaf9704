"""`--out-dir`: two files for each instance, from which `--resume` knows what is finished."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from hfcvrp.commands.display.plain import notice
from hfcvrp.commands.display.results import summary
from hfcvrp.commands.instances import STDIN
from hfcvrp.dispatch.terms import Terms
from hfcvrp.formats.options import ReadOptions
from hfcvrp.model.errors import InputError, listed
from hfcvrp.model.settings import Settings

FINGERPRINT = "fingerprint"  # the key in a stored result


def files_for(folder: Path, instance: str) -> tuple[Path, Path]:
    """In the order of writing: the JSON result comes last, and so vouches for both."""
    name = _name(instance)
    return folder / f"{name}.sol", folder / f"{name}.json"


def refuse_clashes(folder: Path, instances: list[str]) -> None:
    owners: dict[str, str] = {}
    for instance in instances:
        name = _name(instance).casefold()  # as the file systems of macOS and Windows compare
        if name in owners:
            raise InputError(
                f"{owners[name]} and {instance} would both be written to "
                f"{files_for(folder, instance)[0]}. Rename one, or solve them into two folders."
            )
        owners[name] = instance


class Fingerprints:
    """Digests of all that decides a result: what each input holds, and the options.

    Where files lie and how many cores work on them is no part of it.
    """

    def __init__(
        self,
        folder: Path,
        options: ReadOptions,
        settings: Settings,
        runs: int,
        start: Path | None,
        fewest_vehicles: bool | None = None,
        terms: Terms | None = None,
    ) -> None:
        self.folder = folder
        given = asdict(options) | asdict(settings) | asdict(terms or Terms()) | {"threads": None}
        usual = asdict(ReadOptions()) | asdict(Settings()) | asdict(Terms())
        # Without the defaults, so that a release with a new option can resume an older folder.
        self._shared = {name: value for name, value in given.items() if value != usual[name]}
        self._shared |= {"runs": runs, "start": start}
        if fewest_vehicles is not None:  # its default depends on the instance
            self._shared["fewest_vehicles"] = fewest_vehicles
        self._heights = options.elevation
        self._digests: dict[Path, str] = {}

    def of(self, instance: str) -> str | None:
        """None if an input is missing, or is a pipe, which is new every time."""
        parts = self._shared | {"instance": Path(instance)}
        try:
            beside = Path(instance).with_suffix(".sol")
            ours = beside.resolve() == files_for(self.folder, instance)[0].resolve()
            if "reference" not in parts and beside.is_file() and not ours:
                parts["reference"] = beside
            text = json.dumps(parts, sort_keys=True, default=self._digest)
        except (OSError, ValueError):
            return None
        return hashlib.sha256(text.encode()).hexdigest()[:32]

    def _digest(self, path: Path) -> str:
        if path not in self._digests and path in self._heights and path.is_dir():
            # A folder of tiles may hold gigabytes, of which a day needs a few.
            files = sorted(file for file in path.rglob("*") if file.is_file())
            sizes = [(file.name, file.stat().st_size, file.stat().st_mtime_ns) for file in files]
            self._digests[path] = hashlib.sha256(repr(sizes).encode()).hexdigest()
        if path not in self._digests:
            if str(path) == STDIN or not path.is_file():
                raise ValueError(path)
            with path.open("rb") as file:
                self._digests[path] = hashlib.file_digest(file, "sha256").hexdigest()
        return self._digests[path]


def finished_results(instances: list[str], fingerprints: Fingerprints) -> Mapping[str, Any]:
    """The stored results that `--resume` may use, by instance."""
    folder, usable, unmarked, stale = fingerprints.folder, {}, [], []
    for instance in instances:
        if (result := _finished_result(folder, instance)) is None:
            continue
        if FINGERPRINT not in result:
            unmarked.append(_name(instance))
        elif not result[FINGERPRINT] or result[FINGERPRINT] != fingerprints.of(instance):
            stale.append(_name(instance))
            continue
        usable[instance] = result
    if usable:
        notice(f"{len(usable)} of {len(instances)} already finished in {folder}")
    if unmarked:
        notice(
            f"{folder}: an older release stored {listed(unmarked)} with no record of the input or "
            "the options, so --resume goes by name. If either has changed, run without --resume."
        )
    if stale:
        notice(f"{folder}: the input or the options have changed; solving again: {listed(stale)}")
    return usable


def _finished_result(folder: Path, instance: str) -> dict[str, Any] | None:
    """The stored result of a search that ran to its end. Standard input is new every time."""
    sol, stored = files_for(folder, instance)
    try:
        result: dict[str, Any] = json.loads(stored.read_bytes())
        summary(result, with_runs=True)
        json.dumps(result, allow_nan=False)
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None
    whole = instance != STDIN and sol.is_file() and not result.get("interrupted")
    return result if whole else None


def _name(instance: str) -> str:
    return "stdin" if instance == STDIN else Path(instance).stem
