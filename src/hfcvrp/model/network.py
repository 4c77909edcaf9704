"""The roads that a vehicle may take, where they are not the same for all."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Protocol

import numpy as np

from hfcvrp.model.energy import Relief
from hfcvrp.model.errors import InputError
from hfcvrp.model.geometry import Floats
from hfcvrp.model.profiles import DEFAULT_PROFILE, Size, plain_profile


@dataclass(frozen=True, kw_only=True, eq=False)
class Network:
    """The roads of one profile, with some zones closed. Row = from, and `inf` = no road."""

    profile: str = DEFAULT_PROFILE
    distances: Floats | None = None  # None: the problem's own
    times: Floats | None = None  # likewise
    costs: Floats | None = None  # what each leg costs, besides any rates of the vehicle
    closed: frozenset[int] = frozenset()  # positions in `Problem.zones`
    off_map: Mapping[int, float] = field(default_factory=dict)  # node -> km to the nearest road
    across_water: frozenset[int] = frozenset()  # nodes that water parts from every road
    size: Size | None = None  # the largest vehicle that these roads were checked for; None: any
    ferried: Floats | None = None  # the part of each distance that is aboard ferries; None: none
    relief: Relief | None = None  # None: each leg is one even slope, at one speed

    @property
    def lacks_times(self) -> bool:
        """Whether a leg that has a road has no travel time."""
        if self.times is None:
            return False
        has_road = True if self.distances is None else np.isfinite(self.distances)
        return bool((np.isinf(self.times) & has_road).any())

    def driven(self) -> Floats:
        """A new matrix of the distances less their ferries. The network must have both."""
        assert self.distances is not None
        assert self.ferried is not None
        return self.distances - self.ferried


def networks_of(profile: str, size: Size, networks: Sequence[Network]) -> list[Network]:
    """The profile's, or else its plainer profile's; of these, the smallest that take the size."""
    own = [network for network in networks if network.profile == profile]
    own = own or [network for network in networks if network.profile == plain_profile(profile)]
    sizes = {network.size for network in own if network.size is not None}
    if not sizes:
        return own
    if not (fitting := [limits for limits in sizes if size.within(limits)]):
        raise InputError(
            f"the roads of the profile {profile} were found for smaller vehicles than this "
            "fleet's. Read the day again with this fleet."
        )
    return [network for network in own if network.size == min(fitting)]


def on_networks(networks: Sequence[int], path: Sequence[int]) -> Iterator[tuple[int, list[int]]]:
    """From the network of each leg: the runs of the path that keep to one."""
    first = 0
    for network, legs in groupby(networks):
        last = first + len(list(legs))
        yield network, list(path[first : last + 1])
        first = last


class Streets(Protocol):
    """Knows the line that each leg really follows. `path` is nodes, from depot to end."""

    def lines(self, network: Network, path: Sequence[int]) -> list[Floats]:
        """For each leg its points, as longitude and latitude."""

    def zones_entered(self, network: Network, path: Sequence[int]) -> frozenset[int]:
        """The positions in `Problem.zones` of those that the lines touch."""
