"""What a caller may tell the readers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final, Literal

CHARGERS_OF_MAP: Final = "map"


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The command line's input options. Each field is the option of the same name."""

    vehicles: int | Literal["k"] | None = None
    hybrid: bool = False
    ice_weight: float = 2.0
    rounding: str | None = None  # None: the format's default
    reference: Path | None = None
    fleet: Path | None = None
    depot: tuple[float, float] | str | None = None  # as typed: lat, lon or x, y; or an address
    matrix: Path | None = None  # for every vehicle whose profile has none of its own
    time_matrix: Path | None = None
    profile_matrices: Mapping[str, Path] = field(default_factory=dict)  # --matrix PROFILE=FILE
    profile_time_matrices: Mapping[str, Path] = field(default_factory=dict)
    energy_matrix: Path | None = None
    zones: Path | None = None
    osrm: str | None = None
    detour: float | None = None
    reserve: float = 0.0  # percent
    encoding: str | None = None  # None: detected
    margin: float = 0.0  # minutes
    column: Mapping[str, str] = field(default_factory=dict)  # name -> header; "" turns it off
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)  # header -> its values
    strict: bool = False
    capacity: float | None = None  # with `vehicles` and `range`, a fleet of one type
    range: float | None = None
    zone_charge: float | None = None
    zone_ban: bool = False
    roads: Path | None = None
    address_book: Path | None = None
    elevation: tuple[Path, ...] = ()  # files of heights, or folders of them
    temperature: float | None = None  # °C
    chargers: Path | Literal["map"] | None = None
    setup: float | None = None  # minutes; like the next two, for the stops that state none
    late_cost: float | None = None  # for a minute
    max_late: float | None = None  # minutes
    traffic: Path | None = None
    # Of `transition`, which applies them itself. Readers ask only whether something will act.
    winter_temperature: float | None = None
    ranges: Sequence[float] = ()
