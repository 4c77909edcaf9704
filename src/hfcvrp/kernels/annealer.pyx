"""Ruin and recreate under simulated annealing, in short jobs that run on all threads."""

from cython.parallel cimport prange, threadid
from libc.math cimport INFINITY, log
from libc.stdint cimport uint64_t
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

from hfcvrp.kernels.arena cimport Arena
from hfcvrp.kernels.draft cimport Draft, Layout, n_routed
from hfcvrp.kernels.recreate cimport insert_cheapest
from hfcvrp.kernels.rng cimport seeded, uniform
from hfcvrp.kernels.ruin cimport remove_strings
from hfcvrp.kernels.table cimport Table, commit, cost_change, settle, undo
from hfcvrp.kernels.tails cimport cross_tails
from hfcvrp.kernels.terrain cimport Terrain
from hfcvrp.kernels.vehicles cimport change_vehicle
from hfcvrp.kernels.workspace cimport Workspace, load, release, store

import numpy as np

cdef int BATCH = 64  # steps between looks at the clock and at the prices
cdef double FORBIDDING = 1e22  # a price that no gain can pay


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
    bint strict
    long long accepted


cdef class Job:
    """Some steps on a draft at one temperature.

    Afterwards `end` is where the walk stands, `best` the best valid draft on its way (or None),
    `steps` how many it took, and the prices are adapted. A strict job never exceeds a limit.
    """

    cdef Work work
    cdef Arena arena
    cdef readonly Draft start, end, _best

    def __init__(
        self, Draft start, idle, *, temperature, steps, seconds, prices, strict, urgency=None, focus=(), cooling=1
    ):
        self.arena = Arena()
        self.start, self.end, self._best = start, Draft(start.size), Draft(start.size)
        self.work.start, self.work.end = &start.layout, &self.end.layout
        self.work.best = &self._best.layout
        self.work.idle = <int*>self.arena.hold(idle, np.int32)
        self.work.urgency = <double*>self.arena.hold(urgency, np.float64)
        self.work.temperature, self.work.steps, self.work.seconds = temperature, steps, seconds
        self.work.load_price, self.work.range_price = prices
        self.work.strict, self.work.cooling = strict, cooling ** (BATCH / <double>max(steps, 1))
        if len(focus):
            self.work.focus, self.work.n_focus = <int*>self.arena.hold(focus, np.int32), len(focus)

    @property
    def best(self):
        return self._best if self._best.layout.valid else None

    @property
    def steps(self):
        return self.work.steps

    @property
    def accepted(self):
        return self.work.accepted

    @property
    def prices(self):
        """Of a unit of overload, and of distance beyond the range."""
        return self.work.load_price, self.work.range_price


cdef class Annealer:
    cdef readonly Terrain terrain
    cdef readonly int threads
    cdef list workspaces
    cdef Arena arena
    cdef Table** tables
    cdef uint64_t seed, jobs_run

    def __init__(self, Terrain terrain, int threads, uint64_t seed):
        cdef int i
        self.terrain, self.threads, self.seed = terrain, threads, seed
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
        cdef int i, count = len(jobs)
        for i in range(count):
            works[i] = &(<Job?>jobs[i]).work
            works[i].stream = self.jobs_run
            self.jobs_run += 1
            for workspace in self.workspaces:
                workspace.reserve(works[i].start)
        for i in prange(count, nogil=True, schedule="dynamic", num_threads=self.threads):
            _anneal(self.tables[threadid()], works[i], self.seed)


cdef void _anneal(Table* table, Work* work, uint64_t seed) noexcept nogil:
    cdef double until = _now() + work.seconds
    cdef long long done = 0
    table.rng = seeded(seed, work.stream)
    table.urgency = work.urgency
    load(table, work.start, work.idle)
    if work.n_focus:
        table.seeds, table.n_seeds = work.focus, work.n_focus
    _set_prices(table, work)
    _keep_if_best(table, work.best)
    while done < work.steps and table.n_members:
        if _step(table, work.temperature):
            work.accepted += 1
            _keep_if_best(table, work.best)
        done += 1
        if done % BATCH == 0:
            if _now() > until:
                break
            work.temperature *= work.cooling
            if not work.strict:
                _adapt_prices(table, work)
    work.steps = done
    store(table, work.end)
    release(table)


cdef inline bint _step(Table* table, double temperature) noexcept nogil:
    cdef const double* knob = &table.ground.knob[0]
    cdef double allowance = -temperature * log(1 - uniform(&table.rng))
    remove_strings(table)
    if uniform(&table.rng) < knob[5]:
        cross_tails(table)
    if table.ground.data.n_kinds > 1 and uniform(&table.rng) < knob[6]:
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


cdef inline void _adapt_prices(Table* table, Work* work) noexcept nogil:
    """Raise a price while its limit is broken, and lower it while not."""
    cdef const double* knob = &table.ground.knob[0]
    cdef double up = 1 + knob[7] * knob[8], down = 1 - knob[7] * (1 - knob[8])
    work.load_price *= up if table.overloaded > knob[9] * table.n_used else down
    work.range_price *= up if table.overlong > knob[9] * table.n_used else down
    work.load_price = min(max(work.load_price, 1e-20), FORBIDDING)
    work.range_price = min(max(work.range_price, 1e-20), FORBIDDING)
    _set_prices(table, work)


cdef inline void _set_prices(Table* table, const Work* work) noexcept nogil:
    table.query.load_price = FORBIDDING if work.strict else work.load_price
    table.query.range_price = FORBIDDING if work.strict else work.range_price


cdef inline double _now() noexcept nogil:
    cdef timespec now
    clock_gettime(CLOCK_MONOTONIC, &now)
    return now.tv_sec + now.tv_nsec * 1e-9
