"""The shipments that a move would part, or turn round, come out and are inserted anew."""

from hfcvrp.rules.entries cimport is_stop, tidied
from hfcvrp.stages.refine.state.working_plan cimport MAX_REMOVED, WorkingPlan, job_with, partner


cdef enum:
    COLLECTED = 1
    WHOLE = 2


cdef inline int mended(WorkingPlan* plan, int* entries, int count, int most) noexcept nogil:
    """Returns how many entries remain, or -1 if over `most` stops would then be out in all.

    The caller resets `plan.n_removed` if it does not make the move.
    """
    cdef int i, entry, kept = 0
    for i in range(count):
        entry = entries[i]
        if is_stop(entry) and entry == job_with(plan, entry):
            plan.marks[entry] = COLLECTED
        elif is_stop(entry) and plan.marks[partner(plan, entry)]:
            plan.marks[entry] = plan.marks[partner(plan, entry)] = WHOLE
    for i in range(count):
        entry = entries[kept] = entries[i]
        if not is_stop(entry) or partner(plan, entry) < 0 or plan.marks[entry] == WHOLE:
            kept += 1
        elif plan.n_removed < min(most, <int>MAX_REMOVED):
            plan.removed[plan.n_removed] = entry
            plan.n_removed += 1
        else:
            most = -1
        if is_stop(entry):
            plan.marks[entry] = 0
    return -1 if most < 0 else tidied(entries, kept)
