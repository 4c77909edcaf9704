"""What it costs to leave a parcel out for a while, so that a tight fleet has room to move."""

from copy import copy

import numpy as np

from hfcvrp.model.geometry import Floats
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan
from hfcvrp.stages.refine.state.scales import scales


class Prices:
    """Each starts at a little over what the stop adds to a route, and rises while it is out.

    So the stops that are hard to place get in first, and easy ones make way for them, much as
    under the absence counters of Christiaens and Vanden Berghe (2020).
    """

    def __init__(self, search: Search) -> None:
        instance, tuned, plan = search.lookups.instance, search.parameters, search.best
        problem, sizes, stops = instance.problem, scales(instance), plan.stops()
        nodes, near = np.arange(problem.size), search.lookups.neighbours[:, :3][:, -1].astype(int)
        spacing = np.minimum(problem.distance(nodes, near), sizes.span)
        legs = tuned.absence_legs + tuned.absence_lonely * spacing / (spacing[stops].mean() or 1)
        share = (
            tuned.absence_share * (sizes.own_route - instance.surcharge) * plan.routes / plan.size
        )
        self._full, self._required = sizes.absence_cost, np.isinf(problem.outsource_cost)
        self._least = sizes.stay + search.unit * legs + share
        self._surcharge = instance.surcharge  # on top, or short routes would simply be left out
        self._rises = np.zeros(problem.size)
        self._tuned = tuned

    def faded(self) -> "Prices":
        """A copy for another fleet, in which other stops may be the hard ones."""
        prices = copy(self)
        prices._rises = self._rises * self._tuned.absence_kept
        return prices

    def urgency(self) -> Floats:
        """As an anneal takes them. A courier's price stays as it is."""
        shares = np.ones(len(self._full))
        prices = (self._least + self._surcharge) * (1 + self._rises)
        np.divide(prices, self._full, out=shares, where=self._required)
        return shares

    def raise_left(self, plan: FlatPlan) -> None:
        self._rises[plan.left()] += self._tuned.absence_rise

    def value(self, plan: FlatPlan) -> float:
        """About what the plan would cost if the stops that are out found room."""
        left = plan.left()
        missing = self._least[left[self._required[left]]].sum()
        return plan.cost + self._tuned.absence_hope * float(missing)
