"""The pipeline: clustering, tree search, tabu search, refinement, and the final check."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from time import monotonic

from hfcvrp import clustering, mcts, refine, tabu
from hfcvrp.engine.appraisal import appraise, made_valid
from hfcvrp.engine.budget import Budget
from hfcvrp.engine.instance import Instance
from hfcvrp.engine.simplified import simplified
from hfcvrp.engine.threads import HAS_OPENMP
from hfcvrp.engine.tour import Tour
from hfcvrp.model.errors import InputError
from hfcvrp.model.plan import Assignment, MoveCount, Plan, Stage
from hfcvrp.model.problem import Problem
from hfcvrp.model.records.fields import Trait
from hfcvrp.model.settings import Like, Listener, Settings, Staying, default_time_limit
from hfcvrp.model.system import available_cores
from hfcvrp.rules.hours.needs import is_forecast
from hfcvrp.rules.scoring import score

# The most that each stage may take of the time left when it starts.
SHARES = {
    "paper": {"clustering": 0.3, "mcts": 0.95, "tabu": 1.0},
    "full": {"clustering": 0.01, "mcts": 0.008, "tabu": 0.007, "refine": 1.0},
}
LEAST_SECONDS = 0.2  # for the search, if reading took nearly all of the limit
CLOSING_SECONDS_PER_STOP = 8e-6  # kept back for the check and the output
CHARGING_SECONDS_PER_STOP = 6e-5  # ... and for placing chargers with more care than the search
TIMING_SECONDS_PER_STOP = 4e-5  # ... and for timing routes so, under the rules of hours


def run(
    problem: Problem,
    settings: Settings,
    *,
    start: Assignment | None = None,
    began: float | None = None,
    listener: Listener | None = None,
    interrupted: Callable[[], bool] | None = None,
    like: Like | None = None,
    staying: Staying | None = None,
) -> Plan:
    """Plan the day. The plan has passed the scorer, and is no worse than a valid `start`.

    The time limit counts from `began`, on time.monotonic(). Once `interrupted()` is true the
    stages hurry to the best plan they have. `like` and `balance` may then add to its cost,
    and so may `staying`, whose tolls count in the costs of the stages.
    """
    if settings.balance is not None and like is not None:
        raise InputError("--like and --balance each spend the same extra cost. Choose one of them.")
    if settings.balance is not None and problem.rostered:
        rule, *_ = problem.rules_in_use(Trait.ROSTER).values()
        raise InputError(f"--balance cannot limit the days of a fleet with {rule}")
    like = like if like and like.usual else None
    began = monotonic() if began is None else began
    threads = (settings.threads or available_cores()) if HAS_OPENMP else 1
    settings = replace(settings, threads=threads)
    instance = Instance(simplified(problem), settings.fewest_vehicles, staying and staying.usual)
    instance.toll = staying.toll if staying else 0
    stages = _Stages(instance, settings, began, listener, interrupted, like is not None)
    tours = None if start is None else made_valid(instance, instance.tours(start))
    if settings.method == "full":  # refinement needs the most, and the other stages share them
        instance.neighbours(settings.parameters.neighbours, threads, stages.whole.expired)

    if tours is None or settings.method == "paper":
        clusters = clustering.cluster(instance, settings, stages.begin("clustering"))
        stages.end()
        found = mcts.search(instance, clusters, settings, stages.begin("mcts"))
        stages.end(found)
        if tours is None or appraise(instance, found) < appraise(instance, tours):
            tours = found
        tours = tabu.improve(instance, tours, settings, stages.begin("tabu"))
        stages.end(tours)
    if settings.method == "full":
        budget = stages.begin("refine")
        refined = refine.refine(instance, tours, settings, budget, resumed=start is not None)
        tours = min(refined, tours, key=lambda rival: appraise(instance, rival))
        stages.end(tours)

    plan = score(problem, instance.assignment(tours))
    if settings.balance is not None:
        budget = stages.begin("balance")
        plan = refine.balance(plan, settings, budget)
        stages.end(instance.tours(plan.assignment))
    if like is not None:
        plan = replace(plan, stages=tuple(stages.record))
        plan = refine.familiar(plan, start, like, settings, stages.begin("like"))
        stages.end(instance.tours(plan.assignment))
    if plan.faults:
        raise RuntimeError(f"the search broke a rule, which is a bug: {plan.faults[0]}")
    return replace(
        plan,
        method=settings.method,
        seed=settings.seed,
        fewest_vehicles=settings.fewest_vehicles,
        seconds=monotonic() - began,
        stages=tuple(stages.record),
    )


class _Stages:
    """Shares out the budget, and records what each stage did with its part."""

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        began: float,
        listener: Listener | None,
        interrupted: Callable[[], bool] | None,
        liking: bool,
    ) -> None:
        self.instance, self.settings = instance, settings
        self.liking = settings.parameters.liking * liking  # its share of time and iterations
        limit, stops = settings.time_limit, len(instance.stops)
        if limit is None:
            limit = inf if settings.iterations else default_time_limit(stops)
        deadline = max(began + limit, monotonic() + min(LEAST_SECONDS, limit / 4))
        deadline -= CLOSING_SECONDS_PER_STOP * stops
        care = CHARGING_SECONDS_PER_STOP * bool(instance.problem.chargers)
        care += TIMING_SECONDS_PER_STOP * is_forecast(instance.problem)
        deadline -= min(care * stops, limit / 10)
        self.whole = Budget(
            deadline, interrupted=interrupted, listener=listener, run_deadline=began + limit
        )
        self.record = []
        self.best = None, None  # cost, undelivered

    def begin(self, name: str) -> Budget:
        method, iterations = self.settings.method, None
        share = SHARES[method].get(name, 1.0)
        if name == "balance":
            iterations = self.settings.iterations
        elif name == "like":
            iterations = self._iterations(self.liking)
        elif name == ("mcts" if method == "paper" else "refine"):
            iterations = self._iterations(1 - self.liking)
            share *= 1 - self.liking
            share *= 1 if self.settings.balance is None else 1 - self.settings.parameters.balancing
        elif name == "mcts":
            tuned, steps = self.settings.parameters, self.settings.iterations or inf
            visits = min(tuned.first_plan_visits, tuned.first_plan_share * steps)
            iterations = max(int(visits) // max(len(self.instance.stops), 100), 1)
        self.budget = self.whole.share(name, share, iterations)
        self.budget.report(*self.best)
        return self.budget

    def _iterations(self, share: float) -> int | None:
        steps = self.settings.iterations
        return steps if steps is None or share == 1 else max(round(share * steps), 1)

    def end(self, tours: list[Tour] | None = None) -> None:
        if tours is not None:
            rank = appraise(self.instance, tours)
            self.best = self.instance.real_cost(rank.cost), rank.undelivered
        budget = self.budget
        moves = tuple([MoveCount(name, *map(int, sums)) for name, sums in budget.moves.items()])
        budget.moves.clear()
        self.record.append(Stage(budget.stage, budget.elapsed(), *self.best, budget.done, moves))
