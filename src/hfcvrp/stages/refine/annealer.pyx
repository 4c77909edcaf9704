"""Ruin and recreate under simulated annealing, in short anneals that run on all threads."""

from cython.parallel cimport prange, threadid
from libc.math cimport log
from libc.stdint cimport uint64_t
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

from hfcvrp.engine.arena cimport Arena
from hfcvrp.engine.instance cimport CHECKED, compare_shortfalls
from hfcvrp.engine.rng cimport seeded, uniform
from hfcvrp.rules.limits cimport REPRICED
from hfcvrp.stages.refine.moves.ejection cimport eject_for_one
from hfcvrp.stages.refine.moves.insertion cimport insert_cheapest
from hfcvrp.stages.refine.moves.reload_shift cimport shift_reload
from hfcvrp.stages.refine.moves.reversal cimport reverse_between_gaps
from hfcvrp.stages.refine.moves.string_removal cimport remove_strings
from hfcvrp.stages.refine.moves.tail_exchange cimport exchange_tails
from hfcvrp.stages.refine.moves.trip_exchange cimport exchange_trips
from hfcvrp.stages.refine.moves.vehicle_change cimport change_vehicle
from hfcvrp.stages.refine.state.flat_plan cimport FlatPlan, FlatRoutes
from hfcvrp.stages.refine.state.lookups cimport Lookups, Tuning
from hfcvrp.stages.refine.state.working_plan cimport (
    MOVES,
    RELOAD_SHIFT,
    REVERSAL,
    TAIL_EXCHANGE,
    TRIP_EXCHANGE,
    VEHICLE_CHANGE,
    WorkingPlan,
    commit,
    cost_change,
    noted,
    sum_exactly,
    undo,
)
from hfcvrp.stages.refine.state.workspace cimport Workspace, load, release, store

from math import isclose

import numpy as np

from hfcvrp.stages.refine.state.flat_plan import flatten

cdef int BATCH = 64  # steps between looks at the clock, the temperature and the prices
cdef double FORBIDDING = 1e22  # a price that no gain can pay
# A price rises while its limit is broken and falls while not, so that it holds 70% of the time.
cdef double PRICE_RISE = 1.014, PRICE_FALL = 0.994
# As `Move` has them, then the steps in which none of these was made.
MOVE_NAMES = (
    "trip exchange", "reload shift", "reversal", "tail exchange", "vehicle change", "new trip",
    "ruin and recreation alone",
)


cdef struct Work:
    const FlatRoutes* start
    FlatRoutes* end
    FlatRoutes* best
    const int* idle
    const double* urgency
    double* weights
    double recalled_from
    const int* focus
    int n_focus
    uint64_t stream
    long long steps
    double seconds
    double temperature
    double cooling  # the factor on it for each batch
    double load_price
    double range_price
    long long counts[<int>MOVES + 1][4]  # as `MoveCount`


cdef class Anneal:
    """Some steps on a plan, as the temperature falls by the factor `cooling`.

    `prices` are those of a unit of overload and of distance beyond the range; an infinite one
    makes its limit hard. Ruins centre on the stops in `focus`, if any are given. Afterwards `end`
    is where the walk stands, `best` the best valid plan on its way (or None), `steps` how many
    it took, and the prices are adapted.

    With `weights`, one for each node, a parcel that is left ejects others every few steps, and
    the weights grow in place. Ruins pass over left parcels that are worth under `recalled_from`.
    """

    cdef Work work
    cdef Arena arena
    cdef FlatPlan _best
    cdef readonly FlatPlan start, end

    def __init__(
        self, FlatPlan start, idle, *, temperature, steps, seconds,
        prices=(np.inf, np.inf), cooling=1, urgency=None, focus=(),
        weights=None, recalled_from=0,
    ):
        self.arena = Arena()
        self.start, self.end, self._best = start, FlatPlan(start.size), FlatPlan(start.size)
        self.work.start, self.work.end = &start.flat, &self.end.flat
        self.work.best = &self._best.flat
        self.work.idle = <int*>self.arena.hold(idle, np.int32)
        self.work.urgency = <double*>self.arena.hold(urgency, np.float64)
        self.work.weights = <double*>self.arena.hold(weights, np.float64)
        self.work.recalled_from = recalled_from
        self.work.focus, self.work.n_focus = <int*>self.arena.hold(focus, np.int32), len(focus)
        self.work.temperature, self.work.cooling = temperature, cooling ** (BATCH / <double>steps)
        self.work.steps, self.work.seconds = steps, seconds
        self.work.load_price, self.work.range_price = [min(price, FORBIDDING) for price in prices]

    @property
    def best(self):
        return self._best if self._best.flat.valid else None

    @property
    def steps(self):
        return self.work.steps

    @property
    def moves(self):
        return dict(zip(MOVE_NAMES, np.array(self.work.counts), strict=True))

    @property
    def prices(self):
        prices = self.work.load_price, self.work.range_price
        return [price if price < FORBIDDING else np.inf for price in prices]


cdef class Annealer:
    cdef Lookups lookups
    cdef list workspaces
    cdef Arena arena
    cdef WorkingPlan** plans
    cdef uint64_t seed, anneals_run

    def __init__(self, Lookups lookups, int threads, uint64_t seed):
        cdef int i
        self.lookups, self.seed = lookups, seed
        self.workspaces = [Workspace(lookups) for _ in range(threads)]
        self.arena = Arena()
        self.plans = <WorkingPlan**>self.arena.zeros(threads, sizeof(WorkingPlan*))
        for i in range(threads):
            self.plans[i] = (<Workspace>self.workspaces[i]).plan

    def run(self, list anneals):
        """Do the anneals. Which thread takes which has no bearing on the results."""
        cdef Arena arena = Arena()
        cdef Work** works = <Work**>arena.zeros(len(anneals), sizeof(Work*))
        cdef Workspace workspace
        cdef int i, count = len(anneals), threads = len(self.workspaces)
        for i in range(count):
            works[i] = &(<Anneal?>anneals[i]).work
            works[i].stream = self.anneals_run
            self.anneals_run += 1
            for workspace in self.workspaces:
                workspace.reserve(works[i].start)
        for i in prange(count, nogil=True, schedule="dynamic", num_threads=threads):
            _anneal(self.plans[threadid()], works[i], self.seed)
        if CHECKED:
            for anneal in anneals:
                _verify(self.lookups, anneal)


cdef void _anneal(WorkingPlan* plan, Work* work, uint64_t seed) noexcept nogil:
    cdef double until = _now() + work.seconds
    cdef long long done = 0
    load(plan, work.start, work.idle)
    plan.rng = seeded(seed, work.stream)
    plan.urgency, plan.tried, plan.made = work.urgency, 0, 0
    plan.recalled_from = work.recalled_from
    plan.query.load_price, plan.query.range_price = work.load_price, work.range_price
    if work.n_focus:
        plan.seeds, plan.n_seeds = work.focus, work.n_focus
    _keep_if_best(plan, work.best)
    while done < work.steps:
        if work.weights != NULL and done % plan.arrays.tuning.eject_every == 0:
            if plan.n_absent and eject_for_one(plan, work.weights):
                _keep_if_best(plan, work.best)
        if _step(plan, work):
            _keep_if_best(plan, work.best)
        done += 1
        if done % BATCH == 0:
            if _now() > until:
                break
            work.temperature *= work.cooling
            plan.query.load_price = _adapt(&work.load_price, plan.overloaded)
            plan.query.range_price = _adapt(&work.range_price, plan.overlong)
    work.steps = done
    store(plan, work.end)
    release(plan)


cdef inline bint _step(WorkingPlan* plan, Work* work) noexcept nogil:
    """The rise in cost that it may make is drawn first, so that a hopeless step ends early."""
    cdef const Tuning* tuning = &plan.arrays.tuning
    cdef double allowance = -work.temperature * log(1 - uniform(&plan.rng))
    plan.walking = plan.arrays.data.traits & REPRICED and uniform(&plan.rng) < tuning.walking
    remove_strings(plan)
    allowance *= plan.arrays.sites[plan.removed[0]].heat
    if tuning.trip_exchange and uniform(&plan.rng) < tuning.trip_exchange:
        noted(plan, TRIP_EXCHANGE, exchange_trips(plan))
    elif tuning.reload_shift and uniform(&plan.rng) < tuning.reload_shift:
        noted(plan, RELOAD_SHIFT, shift_reload(plan))
    elif uniform(&plan.rng) < tuning.crossing:
        _rejoin(plan, allowance - cost_change(plan))
    if plan.arrays.data.n_kinds > 1 and uniform(&plan.rng) < tuning.vehicle_change:
        noted(plan, VEHICLE_CHANGE, change_vehicle(plan))
    cdef bint kept = (
        insert_cheapest(plan, allowance)
        and sum_exactly(plan, allowance)
        and cost_change(plan) < allowance
    )
    if tuning.counting:
        _count(plan, work, kept)
    if kept:
        commit(plan)
    else:
        undo(plan)
    return kept


cdef inline void _rejoin(WorkingPlan* plan, double allowance) noexcept nogil:
    """Join the ruined routes' parts in another way, which no run of insertions could do."""
    if uniform(&plan.rng) < plan.arrays.tuning.reversal:
        if noted(plan, REVERSAL, reverse_between_gaps(plan, allowance)):
            return
    noted(plan, TAIL_EXCHANGE, exchange_tails(plan, allowance))


cdef void _count(WorkingPlan* plan, Work* work, bint kept) noexcept nogil:
    cdef bint gained = kept and cost_change(plan) < -1e-9 * plan.cost
    cdef int move, made
    noted(plan, MOVES, not plan.made)
    for move in range(<int>MOVES + 1):
        made = plan.made >> move & 1
        work.counts[move][0] += plan.tried >> move & 1
        work.counts[move][1] += made
        work.counts[move][2] += made & kept
        work.counts[move][3] += made & gained
    plan.tried = plan.made = 0


cdef inline void _keep_if_best(const WorkingPlan* plan, FlatRoutes* best) noexcept nogil:
    if plan.overloaded or plan.overlong:
        return
    cdef int order = compare_shortfalls(&plan.shortfall, &best.shortfall) if best.valid else -1
    cdef double cost = plan.cost + plan.shortfall.outsourcing
    if order < 0 or (order == 0 and cost < best.cost * (1 - 1e-12)):
        store(plan, best)


cdef inline double _adapt(double* price, bint broken) noexcept nogil:
    if price[0] < FORBIDDING:
        price[0] *= PRICE_RISE if broken else PRICE_FALL
    return price[0]


cdef inline double _now() noexcept nogil:
    cdef timespec now
    clock_gettime(CLOCK_MONOTONIC, &now)
    return now.tv_sec + now.tv_nsec * 1e-9


cdef void _verify(Lookups lookups, Anneal anneal) except *:
    """No stop was lost, and what the steps added up is what the routes really cost."""
    real = flatten(lookups.instance, anneal.end.tours(), anneal.start.stops())
    assert sorted(anneal.end.stops()) == sorted(anneal.start.stops())
    assert (real.valid, real.shortfall) == (anneal.end.valid, anneal.end.shortfall)
    assert isclose(real.cost, anneal.end.cost, rel_tol=1e-9, abs_tol=1e-9 * abs(anneal.start.cost))
