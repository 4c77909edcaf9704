"""Links that lead a phone to a place. docs/drivers.md names their specifications."""

from urllib.parse import quote

from hfcvrp.model.problem import Problem
from hfcvrp.model.profiles import plain_profile


def navigation(problem: Problem, node: int, address: str, profile: str) -> list[tuple[str, str]]:
    """Labels and links. They go by position, or else by address."""
    if node in problem.not_found:
        return []
    if problem.geographic and problem.coordinates is not None:
        lon, lat = problem.coordinates[node].tolist()
        place = f"{lat:z.6f},{lon:z.6f}"
    elif address:
        place = quote(address, safe="", errors="replace")
    else:
        return []
    cycles = plain_profile(profile) == "bicycle"
    mode = "bicycling" if cycles else "driving"
    google = f"https://www.google.com/maps/dir/?api=1&destination={place}&travelmode={mode}"
    # Apple's newer /directions needs iOS 18.4. This form has no flag for cycling.
    apple = f"https://maps.apple.com/?daddr={place}{'' if cycles else '&dirflg=d'}"
    return [("Google Maps", google), ("Apple Maps", apple)]
