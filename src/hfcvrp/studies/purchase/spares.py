"""The vehicles kept in reserve: of which types they are, and what they cost."""

from collections.abc import Sequence
from math import fsum

from hfcvrp.model.fleet import VehicleType
from hfcvrp.studies.purchase.mixes import Counts
from hfcvrp.studies.purchase.terms import Terms


def spares_for(fleet: Sequence[VehicleType], counts: Counts, terms: Terms) -> Counts:
    """In the proportions of the vehicles that drive, by largest remainder.

    Of two types with an equal claim the dearer gets the spare, so that no budget is too small.
    With no vehicle there is none to stand in for.
    """
    if not (terms.spare and any(counts)):
        return (0,) * len(counts)
    shares = [divmod(terms.spare * count, sum(counts)) for count in counts]
    spares = [whole for whole, _ in shares]

    def claim(row: int) -> tuple[int, float]:
        return shares[row][1], fsum(terms.of_owning([fleet[row]], [1]).values())

    for row in sorted(range(len(counts)), key=claim, reverse=True)[: terms.spare - sum(spares)]:
        spares[row] += 1
    return tuple(spares)


def cost_of_spares(fleet: Sequence[VehicleType], counts: Counts, terms: Terms) -> float:
    """Their prices and yearly costs, less their resale."""
    return fsum(terms.of_owning(fleet, spares_for(fleet, counts, terms)).values())
