"""Ruin and recreate under simulated annealing, in short jobs that run on all threads."""

from cython.parallel cimport prange, threadid
from libc.math cimport log
from libc.stdint cimport uint64_t
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

from hfcvrp.kernels.arena cimport Arena
from hfcvrp.kernels.draft cimport Draft, Layout, n_routed
from hfcvrp.kernels.instance cimport CHECKED
from hfcvrp.kernels.recreate cimport insert_cheapest
from hfcvrp.kernels.rng cimport seeded, uniform
from hfcvrp.kernels.ruin cimport remove_strings
from hfcvrp.kernels.table cimport Table, commit, cost_change, settle, undo
from hfcvrp.kernels.tails cimport cross_tails
from hfcvrp.kernels.terrain cimport Terrain
from hfcvrp.kernels.vehicles cimport change_vehicle
from hfcvrp.kernels.workspace cimport Workspace, load, release, store

from math import isclose

import numpy as np

from hfcvrp.kernels.draft import draft_of

cdef int BATCH = 64  # steps between looks at the clock, the temperature and the prices
cdef double CROSSING = 0.5  # share of the steps that try to cross two routes' tails
cdef double CHANGING = 0.2  # ... and that try another vehicle
cdef double FORBIDDING = 1e22  # a price that no gain can pay
# A price rises while its limit is broken and falls while not, so that it holds 70% of the time.
cdef double PRICE_RISE = 1.014, PRICE_FALL = 0.994


cdef struct Work:
    const Layout* start
    Layout* end
    Layout* best
    const int* idle
    const double* urgency
    const int* focus
    int n_focus
    uint64_t stream
    long long steps
    double seconds
    double temperature
    double cooling  # the factor on it for each batch
    double load_price
    double range_price


cdef class Job:
    """Some steps on a draft, as the temperature falls by the factor `cooling`.

    `prices` are those of a unit of overload and of distance beyond the range; an infinite one
    makes its limit hard. Ruins centre on the stops in `focus`, if any are given. Afterwards `end`
    is where the walk stands, `best` the best valid draft on its way (or None), `steps` how many
    it took, and the prices are adapted.
    """

    cdef Work work
    cdef Arena arena
    cdef Draft _best
    cdef readonly Draft start, end

    def __init__(
        self, Draft start, idle, *, temperature, steps, seconds, prices,
        cooling=1, urgency=None, focus=(),
    ):
        self.arena = Arena()
        self.start, self.end, self._best = start, Draft(start.size), Draft(start.size)
        self.work.start, self.work.end = &start.layout, &self.end.layout
        self.work.best = &self._best.layout
        self.work.idle = <int*>self.arena.hold(idle, np.int32)
        self.work.urgency = <double*>self.arena.hold(urgency, np.float64)
        self.work.focus, self.work.n_focus = <int*>self.arena.hold(focus, np.int32), len(focus)
        self.work.temperature, self.work.cooling = temperature, cooling ** (BATCH / <double>steps)
        self.work.steps, self.work.seconds = steps, seconds
        self.work.load_price, self.work.range_price = [min(price, FORBIDDING) for price in prices]

    @property
    def best(self):
        return self._best if self._best.layout.valid else None

    @property
    def steps(self):
        return self.work.steps

    @property
    def prices(self):
        prices = self.work.load_price, self.work.range_price
        return [price if price < FORBIDDING else np.inf for price in prices]


cdef class Annealer:
    cdef Terrain terrain
    cdef list workspaces
    cdef Arena arena
    cdef Table** tables
    cdef uint64_t seed, jobs_run

    def __init__(self, Terrain terrain, int threads, uint64_t seed):
        cdef int i
        self.terrain, self.seed = terrain, seed
        self.workspaces = [Workspace(terrain) for _ in range(threads)]
        self.arena = Arena()
        self.tables = <Table**>self.arena.zeros(threads, sizeof(Table*))
        for i in range(threads):
            self.tables[i] = (<Workspace>self.workspaces[i]).table

    def run(self, list jobs):
        """Do the jobs. Which thread takes which has no bearing on the results."""
        cdef Arena arena = Arena()
        cdef Work** works = <Work**>arena.zeros(len(jobs), sizeof(Work*))
        cdef Workspace workspace
        cdef int i, count = len(jobs), threads = len(self.workspaces)
        for i in range(count):
            works[i] = &(<Job?>jobs[i]).work
            works[i].stream = self.jobs_run
            self.jobs_run += 1
            for workspace in self.workspaces:
                workspace.reserve(works[i].start)
        for i in prange(count, nogil=True, schedule="dynamic", num_threads=threads):
            _anneal(self.tables[threadid()], works[i], self.seed)
        if CHECKED:
            for job in jobs:
                _verify(self.terrain, job)


cdef void _anneal(Table* table, Work* work, uint64_t seed) noexcept nogil:
    cdef double until = _now() + work.seconds
    cdef long long done = 0
    load(table, work.start, work.idle)
    table.rng = seeded(seed, work.stream)
    table.urgency = work.urgency
    table.query.load_price, table.query.range_price = work.load_price, work.range_price
    if work.n_focus:
        table.seeds, table.n_seeds = work.focus, work.n_focus
    _keep_if_best(table, work.best)
    while done < work.steps:
        if _step(table, work.temperature):
            _keep_if_best(table, work.best)
        done += 1
        if done % BATCH == 0:
            if _now() > until:
                break
            work.temperature *= work.cooling
            table.query.load_price = _adapt(&work.load_price, table.overloaded)
            table.query.range_price = _adapt(&work.range_price, table.overlong)
    work.steps = done
    store(table, work.end)
    release(table)


cdef inline bint _step(Table* table, double temperature) noexcept nogil:
    """The rise in cost that it may make is drawn first, so that a hopeless step ends early."""
    cdef double allowance = -temperature * log(1 - uniform(&table.rng))
    remove_strings(table)
    allowance *= table.ground.sites[table.removed[0]].heat
    if uniform(&table.rng) < CROSSING:
        cross_tails(table)
    if table.ground.data.n_kinds > 1 and uniform(&table.rng) < CHANGING:
        change_vehicle(table)
    if insert_cheapest(table, allowance) and settle(table) and cost_change(table) < allowance:
        commit(table)
        return True
    undo(table)
    return False


cdef inline void _keep_if_best(const Table* table, Layout* best) noexcept nogil:
    if table.overloaded or table.overlong:
        return
    cdef int absent = best.n_stops - n_routed(best)
    if not best.valid or table.n_absent < absent:
        store(table, best)
    elif table.n_absent == absent and table.cost < best.cost * (1 - 1e-12):
        store(table, best)


cdef inline double _adapt(double* price, bint broken) noexcept nogil:
    if price[0] < FORBIDDING:
        price[0] *= PRICE_RISE if broken else PRICE_FALL
    return price[0]


cdef inline double _now() noexcept nogil:
    cdef timespec now
    clock_gettime(CLOCK_MONOTONIC, &now)
    return now.tv_sec + now.tv_nsec * 1e-9


cdef void _verify(Terrain terrain, Job job) except *:
    """No stop was lost, and what the steps added up is what the routes really cost."""
    real = draft_of(terrain.instance, job.end.tours(), job.start.stops())
    assert sorted(job.end.stops()) == sorted(job.start.stops())
    assert real.valid == job.end.valid
    assert isclose(real.cost, job.end.cost, rel_tol=1e-9, abs_tol=1e-9 * job.start.cost)
