"""Scratch memory for the rules, which each thread gets when it first asks."""

from cython.parallel cimport threadid

from hfcvrp.rules.limits cimport address

import numpy as np


cdef void* kept_zeros(dict shared, size_t size) except NULL:
    block = np.zeros(size, np.uint8)
    shared.setdefault("blocks", []).append(block)
    return address(block)


cdef Memories* memories_for(str use, dict shared) except NULL:
    """All the kinds that share `shared` get the same."""
    if use not in shared:
        shared[use] = <size_t>kept_zeros(shared, sizeof(Memories))
    cdef Memories* memories = <Memories*><size_t>shared[use]
    cdef list owner = shared["blocks"]
    memories.owner = <void*>owner
    return memories


cdef void* memory_of(Memories* memories, size_t size) noexcept nogil:
    """This thread's, zeroed at first. The size must be the same each time."""
    cdef int thread = threadid()
    if not memories.each[thread]:
        with gil:
            block = np.zeros(size, np.uint8)
            (<list>memories.owner).append(block)
            memories.each[thread] = address(block)
    return memories.each[thread]
