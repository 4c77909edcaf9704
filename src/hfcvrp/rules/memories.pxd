"""Scratch memory for the rules, which each thread gets when it first asks."""


cdef struct Memories:
    void* each[256]  # as `MAX_THREADS`
    void* owner  # the list that keeps them alive


cdef void* kept_zeros(dict shared, size_t size) except NULL
cdef Memories* memories_for(str use, dict shared) except NULL
cdef void* memory_of(Memories* memories, size_t size) noexcept nogil
