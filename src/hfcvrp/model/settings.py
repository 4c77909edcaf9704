"""How a search is to be run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import inf, log10
from typing import Literal, get_args

from hfcvrp.model.errors import InputError
from hfcvrp.model.parameters import Parameters

Method = Literal["full", "paper"]
Rollout = Literal["guided", "paper"]

MAX_THREADS = 256


@dataclass(frozen=True)
class Progress:
    """A report from a running search."""

    stage: str
    seconds_left: float | None  # None when the search is bounded by iterations alone
    cost: float | None  # of the best plan so far
    undelivered: int | None


Listener = Callable[[Progress], None]


@dataclass(frozen=True)
class Like:
    """Which vehicle each stop should have, and what that may cost."""

    usual: Mapping[int, int]  # a stop's node -> a vehicle's number
    percent: float  # on top of the cheapest plan's cost, with the `sunk_cost`
    sunk_cost: float = 0.0  # of the part of the day that is over

    def __post_init__(self) -> None:
        if not 0 <= self.percent < inf:
            raise InputError("--like-percent must be 0 or more")


@dataclass(frozen=True)
class Staying:
    """Which vehicle each stop has, and what a move to another must save."""

    usual: Mapping[int, int]
    toll: float


@dataclass(frozen=True, kw_only=True)
class Settings:
    time_limit: float | None = None  # seconds; None: by size, or none if `iterations` is given
    iterations: int | None = None  # of refinement, or rollouts for the paper's method
    seed: int = 1
    threads: int | None = None  # None: the cores this process may use
    method: Method = "full"
    balance: float | None = None  # percent more cost that a shorter longest day is worth
    fewest_vehicles: bool = False  # their number ranks after the parcels, and before the cost
    cluster_capacity: float = 0.5  # Ĉ, as a share of the smallest capacity
    exploration: float = 0.002  # C
    theta: float = 0.5  # θ: lower favours EVs more
    trees: int = 4
    rollout: Rollout = "guided"
    parameters: Parameters = field(default_factory=Parameters)

    def __post_init__(self) -> None:
        limit, threads = self.time_limit, self.threads
        for holds, otherwise in (
            (limit is None or 0 < limit < inf, "the time limit must be above 0"),
            (self.iterations is None or 0 < self.iterations < 2**62, "iterations must be above 0"),
            (0 <= self.seed < 2**63, "the seed must be a whole number from 0 to 2^63 - 1"),
            (threads is None or 0 < threads <= MAX_THREADS, f"threads must be 1..{MAX_THREADS}"),
            (self.method in get_args(Method), "the method is full or paper"),
            (self.balance is None or 0 <= self.balance < inf, "balance must be 0 or more"),
            (0 < self.cluster_capacity <= 1, "the cluster capacity is a share above 0, up to 1"),
            (0 <= self.exploration < inf, "exploration must be 0 or more"),
            (0 <= self.theta <= 1, "theta must be from 0 to 1"),
            (0 < self.trees <= 1024, "trees must be 1..1024"),
            (self.rollout in get_args(Rollout), f"the rollout is one of {get_args(Rollout)}"),
        ):
            if not holds:
                raise InputError(otherwise)


def default_time_limit(stops: int) -> float:
    """Seconds: 2 up to 100 stops, 10 at 1,000, 60 at 30,000, and power laws through those."""
    if stops <= 1000:
        return float(2 * 5 ** log10(max(stops, 100) / 100))
    return float(10 * 6 ** (log10(stops / 1000) / log10(30)))
