"""What some of OSRM's lines tell of the roads: which courses and turns it takes, at what cost."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from hfcvrp.model.geometry import Flags, Floats
from hfcvrp.roads.client import Annotated
from hfcvrp.roads.heights.atlas import Atlas
from hfcvrp.roads.ways import Ids

# A first guess at a turn, after OSRM's car profile. The lines' own times correct it.
_SHARP_TURN_SECONDS, _U_TURN_SECONDS = 7.5, 20.0
_U_TURN_DOUBT = 10.0  # times that of another turn
_TRUST_IN_GUESS = 0.1  # more follows the lines less closely; less fits their rounding
_FITTING_STEPS = 60
_ENTRY_WEIGHT = 3276.7  # OSRM's max_turn_weight, which vehicle.lua asks at a gate or private road
_USUAL_PACE = 0.1  # seconds a metre, for a way that lines only touch


class Survey:
    """A turn is the number `course before * atlas.size + course after`."""

    def __init__(self, atlas: Atlas) -> None:
        self.atlas = atlas
        self.turns: Ids = np.empty(0, np.int64)  # sorted
        # For each line: its two doors, and its first and last course.
        self.lines: Ids = np.empty((0, 4), np.int64)
        # A line and a turn of it, for the turns that may offer a choice or take time.
        self.choices: Ids = np.empty((0, 2), np.int64)
        self._turning = np.empty(0)  # for each line, the seconds that are on no course
        # For each course the metres, seconds and weight of the most of it that a line drove.
        self._driven = np.full((3, atlas.size), -1.0, np.float32)

    def add(self, doors: Ids, lines: Sequence[Annotated]) -> None:
        """`doors` has a tail and a head for each line."""
        atlas = self.atlas
        counts = np.array([len(line.metres) for line in lines])
        nodes = np.fromiter(chain.from_iterable(line.nodes for line in lines), np.int64)
        figures = np.array(
            [
                np.fromiter(chain.from_iterable(getattr(line, name) for line in lines), float)
                for name in ("metres", "seconds", "weights")
            ]
        )
        owners = np.repeat(np.arange(len(lines)), counts)
        turning = [line.duration for line in lines] - np.bincount(owners, figures[1], len(lines))
        tails = np.arange(len(owners)) + owners
        courses = atlas.courses(nodes[tails], nodes[tails + 1])
        known = courses >= 0
        courses, figures = courses[known], figures[:, known]
        kept, firsts, owners = np.unique(owners[known], return_index=True, return_inverse=True)
        if not len(kept):
            return
        more = np.flatnonzero(figures[0].astype(np.float32) > self._driven[0, courses])
        more = more[np.argsort(figures[0, more], kind="stable")]
        self._driven[:, courses[more]] = figures[:, more]
        before, after = courses[:-1], courses[1:]
        within, turns = owners[:-1] == owners[1:], before * atlas.size + after
        choices = np.column_stack([owners[1:] + len(self.lines), turns])
        choices = choices[within & self._is_choice(before, after)]
        ends = courses[firsts], courses[np.append(firsts[1:], len(courses)) - 1]
        turns = np.sort(np.append(self.turns, turns[within]))
        self.turns = turns[np.diff(turns, prepend=-1) != 0]
        self.choices = np.vstack([self.choices, choices])
        self.lines = np.vstack([self.lines, np.column_stack([doors[kept], *ends])])
        self._turning = np.append(self._turning, turning[kept])

    def courses(self) -> tuple[Ids, Floats, Floats, Floats]:
        """Those seen, in order, with the metres, seconds and weight of the whole of each."""
        seen = np.flatnonzero(self._driven[0] >= 0)
        metres, (driven, *costs) = np.hypot(*self.atlas.steps(seen).T), self._driven[:, seen]
        # OSRM rounds to tenths of a second, so a short stretch takes the pace of its whole way.
        ways = 2 * self.atlas.stretches.way[seen // 2] + seen % 2
        length = np.bincount(ways, driven)[ways] + 0.01
        paces = ((np.bincount(ways, cost)[ways] + 0.01 * _USUAL_PACE) / length for cost in costs)
        seconds, weights = (metres * pace for pace in paces)
        return seen, metres, seconds, np.where(driven > metres - 0.5, costs[1], weights)

    def turn_costs(self) -> tuple[Floats, Floats]:
        """The seconds and weight of each of `turns`. OSRM tells only their sum along a line."""
        from scipy.sparse import csr_matrix

        atlas, (seconds, weights) = self.atlas, np.zeros((2, len(self.turns)))
        at = np.flatnonzero(self._is_choice(*np.divmod(self.turns, atlas.size)))
        before, after = np.divmod(self.turns[at], atlas.size)
        one, other = (np.arctan2(*atlas.steps(courses).T) / np.pi for courses in (before, after))
        bend, back = np.abs((other - one + 1) % 2 - 1), before == after ^ 1
        guess = _SHARP_TURN_SECONDS / (1 + np.exp(6.5 - 13 * bend))
        guess = guess * (atlas.at_junction[before] | back) + _U_TURN_SECONDS * back
        doubt = np.where(back, _U_TURN_DOUBT, 1.0)
        lines, turns = self.choices[:, 0], np.searchsorted(self.turns[at], self.choices[:, 1])
        taken = csr_matrix((doubt[turns], (lines, turns)), (len(self.lines), len(at)))
        seconds[at] = guess + doubt * _ridge(taken, self._turning - taken @ (guess / doubt))
        entering = atlas.at_gate[before] | (atlas.limited[after] & ~atlas.limited[before])
        weights[at] = np.where(entering, _ENTRY_WEIGHT, seconds[at])
        return seconds, weights

    def _is_choice(self, before: Ids, after: Ids) -> Flags:
        atlas = self.atlas
        notable = atlas.at_junction[before] | atlas.at_tagged[before] | (before == after ^ 1)
        return np.asarray(notable | (atlas.limited[before] != atlas.limited[after]))


def _ridge(matrix: Any, wanted: Floats) -> Floats:
    """Damped least squares, by conjugate gradients.

    SciPy's solvers call BLAS, whose threads take a hundred times as long on a busy machine.
    """
    transposed = matrix.T
    found, rest = np.zeros(matrix.shape[1]), transposed @ wanted
    direction, size = rest, (rest * rest).sum()
    for _ in range(_FITTING_STEPS):
        if size < 1e-9:
            break
        change = transposed @ (matrix @ direction) + _TRUST_IN_GUESS**2 * direction
        step = size / (direction * change).sum()
        found, rest = found + step * direction, rest - step * change
        size, earlier = (rest * rest).sum(), size
        direction = rest + size / earlier * direction
    return found
