"""Other fleets challenge the best plan's, a thread to each."""

from collections import Counter

from hfcvrp.stages.refine.annealer import Anneal
from hfcvrp.stages.refine.cooling import anneal_from
from hfcvrp.stages.refine.filling.attempts import fit_exactly
from hfcvrp.stages.refine.filling.packing import lightest_that_fit
from hfcvrp.stages.refine.fleet.challenger import Challenger
from hfcvrp.stages.refine.fleet.changes import Change, drawn_change
from hfcvrp.stages.refine.fleet.prices import Prices
from hfcvrp.stages.refine.gathering import usual_pull
from hfcvrp.stages.refine.search import Search
from hfcvrp.stages.refine.state.flat_plan import FlatPlan

NO_CHANGE = Change((), ())
PIECE_STEPS = 2000  # between looks at the clock


def pays(search: Search) -> bool:
    """Whether it matters which vehicles leave, and there are the steps to find out."""
    instance, best, tuned = search.lookups.instance, search.best, search.parameters
    if not (best.routes and tuned.contest_until) or search.over():
        return False
    if instance.surcharge:
        return True
    prices = {(instance.problem.rate(kind), kind.fixed_cost) for kind in instance.kinds}
    matters = len(prices) > 1 or instance.kinds[0].fixed_cost > 0
    steps = search.steps_left() / best.size
    return matters and best.routes <= tuned.contest_most_routes and steps >= tuned.contest_from


def settle_fleet(search: Search) -> None:
    """A quick anneal gives the plan to beat. The search's best is then the last winner's."""
    tuned, began = search.parameters, search.budget.spent()
    first = min(tuned.contest_first, search.share_for(tuned.contest_first_steps))
    anneal_from(search, search.best, tuned.hot, began + first * (1 - began), usual_pull(search))
    share = tuned.contest_until
    if not search.lookups.instance.surcharge:
        share *= min(tuned.contest_routes / max(search.best.routes, 1), 1)
        share = min(share, search.share_for(tuned.contest_steps))
    if search.best.undelivered <= tuned.trade_from * search.best.size + 2 and not search.over():
        routes = search.best.routes
        Contest(search, began + share * (1 - began)).run()
        best, lookups = search.best, search.lookups
        if tuned.strict_fleet and best.routes < routes and not best.undelivered:
            lookups.fleet = lookups.fleet - lookups.idle_vehicles(best)  # or the heat would undo it


class Contest:
    """The holder is the plan to beat. While it leaves parcels, its own fleet challenges it."""

    def __init__(self, search: Search, until: float) -> None:
        self.search, self.until = search, until
        self.holder, self.prices = search.best, Prices(search)
        self.failures = Counter[Change]()
        self.running: list[Challenger] = []
        self.won_at = search.budget.spent()

    def run(self) -> None:
        search = self.search
        while search.budget.spent() < self.until and not search.over():
            while len(self.running) < search.threads and (change := self._next_change()):
                self.running.append(Challenger(search, self.holder, change, self.prices))
            if not self.running:
                break
            anneals = [each.next_round() for each in self.running]
            search.run(anneals)
            rounds = zip(self.running, anneals, strict=True)
            self.running = [each for each, anneal in rounds if self._stays_in(each, anneal)]

    def _next_change(self) -> Change | None:
        search = self.search
        if self.holder.undelivered:
            return NO_CHANGE
        quiet = search.budget.spent() - self.won_at > search.parameters.contest_quiet
        if quiet and not search.lookups.instance.surcharge:
            return None
        return drawn_change(search, self.holder, self.failures)

    def _stays_in(self, challenger: Challenger, anneal: Anneal) -> bool:
        best, change = anneal.best or anneal.end, challenger.change
        self.search.offer(best)
        challenger.go_on_from(anneal)
        if best.rank < self.holder.rank and self._is_about_cost(best):
            self._catch_up(challenger.steps_ahead)
            challenger.steps_ahead = 0
        if best.rank < self.holder.rank:
            self.holder, self.prices = best, challenger.prices
            self.won_at = self.search.budget.spent()
            return best.undelivered > 0
        if change == NO_CHANGE:
            return self.holder.undelivered > 0
        if not challenger.is_hopeless(self.holder.cost, self.failures[change]):
            return True
        self.failures[change] += 1
        if self.search.lookups.instance.surcharge and self.failures[change] == 1:
            _load_to_the_brim(self.search, challenger.plan, self.until)
            self.holder = self.search.best
        return False

    def _is_about_cost(self, rival: FlatPlan) -> bool:
        counted = self.search.lookups.instance.surcharge and rival.routes < self.holder.routes
        return rival.shortfall == self.holder.shortfall and not counted

    def _catch_up(self, steps: int) -> None:
        """A challenger may be ahead only by its further steps, so the holder gets as many."""
        search, plan = self.search, self.holder
        while steps > 0 and not search.over():
            anneal = search.annealed(plan, search.parameters.contest_heat, min(steps, PIECE_STEPS))
            plan, steps = anneal.end, steps - PIECE_STEPS
            self.holder = min(self.holder, anneal.best or plan, key=lambda rival: rival.rank)
        search.offer(self.holder)


def _load_to_the_brim(search: Search, plan: FlatPlan, until: float) -> None:
    """The plan's vehicles may hold all its parcels only by weight, whatever the distance."""
    instance, stops = search.lookups.instance, plan.stops()
    counts = (instance.counts - search.lookups.idle_vehicles(plan)).tolist()
    stops = lightest_that_fit(instance, instance.problem.required(stops))
    until = (search.budget.spent() + until) / 2
    fit_exactly(search, plan, counts, stops, lambda: search.budget.spent() < until)
