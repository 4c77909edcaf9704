"""The profiles that `--roads` knows, and the size of a vehicle."""

from typing import NamedTuple

DEFAULT_PROFILE = "car"


class Size(NamedTuple):
    """Of a vehicle, in metres and kilograms; 0 passes every limit. Or the most a road allows."""

    height: float = 0.0
    width: float = 0.0
    length: float = 0.0
    weight: float = 0.0

    def within(self, limits: "Size") -> bool:
        return all(own <= most for own, most in zip(self, limits, strict=True))


# The car's is that of OSRM's own profile.
SIZES = {
    "car": Size(2.0, 1.9, 4.8, 2000.0),
    "van": Size(2.6, 2.1, 6.0, 3500.0),
    "bicycle": Size(),
    "cargo bike": Size(width=1.0),
}
# A profile with no matrix of its own takes that of the plainer one.
PLAINER = {"van": "car", "cargo bike": "bicycle"}


def plain_profile(profile: str) -> str:
    """`car` for a van, and `bicycle` for a cargo bike."""
    return PLAINER.get(profile, profile)
