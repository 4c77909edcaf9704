"""Two ruined routes trade ends at their gaps (2-opt*)."""

from hfcvrp.engine.instance cimport Data
from hfcvrp.engine.rng cimport below
from hfcvrp.rules.entries cimport tidied
from hfcvrp.rules.lanes cimport RouteArrays, entries_of
from hfcvrp.rules.summaries cimport would_trade
from hfcvrp.stages.refine.moves.runs cimport append_run, rejoining
from hfcvrp.stages.refine.state.proposals cimport Proposal, is_lawful
from hfcvrp.stages.refine.state.working_plan cimport carries, kind_of, load_of, write_route


cdef bint exchange_tails(WorkingPlan* plan, double allowance) noexcept nogil:
    """Join head to tail, or head to head and tail to tail, if that adds under `allowance`."""
    if plan.n_touched < 2:
        return False
    cdef const Data* data = plan.arrays.data
    cdef int other = 1 + below(&plan.rng, plan.n_touched - 1)
    cdef int slot_a = plan.touched[0], slot_b = plan.touched[other]
    cdef const RouteArrays* a = &plan.routes[slot_a]
    cdef const RouteArrays* b = &plan.routes[slot_b]
    if a.size == 0 or b.size == 0:
        return False
    cdef int cut_a = min(plan.cut[0], a.size), cut_b = min(plan.cut[other], b.size)
    cdef double head_a = load_of(plan, entries_of(a) + 1, cut_a)
    cdef double head_b = load_of(plan, entries_of(b) + 1, cut_b)
    cdef bint straight = _carried(plan, a, b, head_a + b.load - head_b)
    cdef bint reversing = data.reversible and _carried(plan, a, b, head_a + head_b)
    straight = straight and rejoining(plan, a, cut_a, b, cut_b, False) < allowance
    reversing = reversing and rejoining(plan, a, cut_a, b, cut_b, True) < allowance
    if straight and reversing:
        straight = below(&plan.rng, 2)
    elif not (straight or reversing):
        return False

    cdef int* new_a = plan.scratch
    cdef int* new_b = append_run(new_a, a, 0, cut_a, False)
    cdef int* end
    if straight:
        new_b = append_run(new_b, b, cut_b, b.size, False)
        end = append_run(append_run(new_b, b, 0, cut_b, False), a, cut_a, a.size, False)
    else:
        new_b = append_run(new_b, b, 0, cut_b, True)
        end = append_run(append_run(new_b, a, cut_a, a.size, True), b, cut_b, b.size, False)
    cdef int size_a = new_b - new_a, size_b = end - new_b
    if data.reloading:
        size_a, size_b = tidied(new_a, size_a), tidied(new_b, size_b)
    if would_trade(kind_of(plan, a), new_a, size_a, kind_of(plan, b), new_b, size_b):
        slot_a, slot_b = slot_b, slot_a  # each keeps its tail, and they trade heads
    if not is_lawful(plan, Proposal(plan.routes[slot_a].kind, new_a, size_a, a, b)):
        return False
    cdef const RouteArrays* donor = a if straight else b
    if not is_lawful(plan, Proposal(plan.routes[slot_b].kind, new_b, size_b, b, donor)):
        return False
    write_route(plan, slot_a, new_a, size_a)
    write_route(plan, slot_b, new_b, size_b)
    plan.cut[other] = cut_b if straight else max(size_b - (b.size - cut_b), 0)
    return True


cdef inline bint _carried(
    const WorkingPlan* plan, const RouteArrays* a, const RouteArrays* b, double load_a
) noexcept nogil:
    """Whether the two vehicles can carry their loads if the first takes `load_a`."""
    return carries(plan, a.kind, load_a) and carries(plan, b.kind, a.load + b.load - load_a)
