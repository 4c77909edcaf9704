"""An instance file or a table of stops, as a source whose day is always the same."""

from pathlib import Path
from typing import Any

from series import rounding_of

from evidence.days.day import Day, Source

SECONDS = 1


def from_file(path: Path, options: dict[str, Any]) -> Source:
    """The given options of `hfcvrp.read` come before those that the file's name implies."""
    implied: dict[str, Any] = {"rounding": rounding_of(path)}
    if path.suffix == ".csv":
        family = path.stem.rpartition("-")[0] or path.stem
        names = {"fleet": f"{path.stem}-fleet.csv"}
        names |= {"matrix": f"{family}-km.csv", "time_matrix": f"{family}-min.csv"}
        beside = {option: path.with_name(name) for option, name in names.items()}
        implied = {option: str(file) for option, file in beside.items() if file.exists()}
    day = Day(path=str(path), options=implied | options)
    return Source(path.stem, lambda _: day, SECONDS)
