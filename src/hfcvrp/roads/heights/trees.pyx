"""The shortest paths from one door of a `Graph` to all others, by Dijkstra's method."""

from libc.math cimport INFINITY

import numpy as np

cdef enum:
    ANY_ARC = -1


cdef class Trees:
    """Holds one tree at a time, so each thread needs its own.

    `amounts` has a row for each arc, which is summed along the paths. Where one of OSRM's own
    lines from the door is known, the tree follows it whatever the weights say.
    """

    def __init__(self, arcs, amounts):
        self.first, self.heads, self.weights = arcs.first, arcs.heads, arcs.weights
        self.first_known, self.known, self.amounts = arcs.first_known, arcs.known, amounts
        vertices, count = len(arcs.first) - 1, len(arcs.heads)
        self.doors = len(arcs.first_known) - 1
        self.first_end, self.first_start = vertices - 2 * self.doors, vertices - self.doors
        # Most vertices have one way in, apart from their own door's, and need not queue.
        inner = arcs.heads[: arcs.first[self.first_start]]
        sole = np.full(vertices, ANY_ARC, np.int64)
        sole[inner] = np.arange(len(inner))
        sole[np.bincount(inner, minlength=vertices) != 1] = ANY_ARC
        self.sole_arc, self.only_arc = sole, sole.copy()
        self.arc_to, self.parent, self.stack, self.order = np.zeros((4, vertices), np.int64)
        self.heap, self.heap_cost = np.zeros(count + 1, np.int64), np.zeros(count + 1)
        self.cost, self.totals = np.zeros(vertices), np.zeros((vertices, amounts.shape[1]))
        self.reached = np.zeros(vertices, np.uint8)

    def sums(self, const int64_t[::1] doors):
        """Shape (amounts, these doors, all doors); inf where no path leads."""
        found = np.full((self.totals.shape[1], len(doors), self.doors), np.inf)
        cdef double[:, :, ::1] sums = found
        cdef Py_ssize_t row, door, column
        with nogil:
            for row in range(doors.shape[0]):
                self.grow(doors[row], -1)
                for door in range(self.doors):
                    if self.reached[self.first_end + door]:
                        for column in range(sums.shape[0]):
                            sums[column, row, door] = self.totals[self.first_end + door, column]
        return found

    def too_cheap(self, const int64_t[::1] doors):
        """For each arc, the most by which it undercuts a known line from these doors."""
        found = np.zeros(self.heads.shape[0])
        cdef double[::1] gains = found
        cdef int64_t row, tail, head, arc
        with nogil:
            for row in range(doors.shape[0]):
                self.grow(doors[row], -1)
                for tail in range(self.first_end):
                    for arc in range(self.first[tail], self.first[tail + 1]):
                        head = self.heads[arc]
                        if self.reached[head] and self.arc_to[head] != arc:
                            gains[arc] = max(
                                gains[arc], self.cost[head] - self.cost[tail] - self.weights[arc]
                            )
        return found

    cdef void grow(self, Py_ssize_t door, Py_ssize_t goal) noexcept nogil:
        """Until the vertex `goal` is reached; -1: to the end."""
        cdef int64_t at, arc, vertex, start = self.first_start + door
        for vertex in range(self.cost.shape[0]):
            self.cost[vertex], self.reached[vertex] = INFINITY, False
            self.only_arc[vertex] = self.sole_arc[vertex]
        for at in range(self.first_known[door], self.first_known[door + 1]):
            self.only_arc[self.heads[self.known[at]]] = self.known[at]
        for arc in range(self.first[start], self.first[start + 1]):
            self.only_arc[self.heads[arc]] = arc
        for at in range(self.totals.shape[1]):
            self.totals[start, at] = 0
        self.cost[start], self.parent[start], self.queued, self.settled = 0, -1, 0, 0
        self.settle(start)
        while self.queued and not (goal >= 0 and self.reached[goal]):
            vertex = self.pop()
            if not self.reached[vertex]:
                self.settle(vertex)

    cdef void settle(self, int64_t vertex) noexcept nogil:
        """Fix its path, and that of each vertex beyond it that has no other way in."""
        cdef int64_t arc, head, column, waiting = 1
        cdef double cost
        self.stack[0] = vertex
        while waiting:
            waiting -= 1
            vertex = self.stack[waiting]
            self.reached[vertex], self.order[self.settled] = True, vertex
            self.settled += 1
            if self.parent[vertex] >= 0:
                for column in range(self.totals.shape[1]):
                    self.totals[vertex, column] = (
                        self.totals[self.parent[vertex], column]
                        + self.amounts[self.arc_to[vertex], column]
                    )
            for arc in range(self.first[vertex], self.first[vertex + 1]):
                head, cost = self.heads[arc], self.cost[vertex] + self.weights[arc]
                if self.only_arc[head] == arc:
                    self.stack[waiting] = head
                    waiting += 1
                elif (
                    self.only_arc[head] == ANY_ARC
                    and cost < self.cost[head]
                    and not self.reached[head]
                ):
                    self.push(head, cost)
                else:
                    continue
                self.cost[head], self.parent[head], self.arc_to[head] = cost, vertex, arc

    cdef void push(self, int64_t vertex, double cost) noexcept nogil:
        cdef Py_ssize_t at = self.queued, above
        self.queued += 1
        while at:
            above = (at - 1) >> 1
            if self.heap_cost[above] <= cost:
                break
            self.heap[at], self.heap_cost[at] = self.heap[above], self.heap_cost[above]
            at = above
        self.heap[at], self.heap_cost[at] = vertex, cost

    cdef int64_t pop(self) noexcept nogil:
        cdef int64_t nearest = self.heap[0]
        cdef Py_ssize_t at = 0, below = 1, last = self.queued - 1
        self.queued = last
        while below < last:
            below += self.heap_cost[below + 1] < self.heap_cost[below]
            if self.heap_cost[below] >= self.heap_cost[last]:
                break
            self.heap[at], self.heap_cost[at] = self.heap[below], self.heap_cost[below]
            at, below = below, 2 * below + 1
        self.heap[at], self.heap_cost[at] = self.heap[last], self.heap_cost[last]
        return nearest
