from collections.abc import Sequence

from numpy.random import Generator

from hfcvrp.kernels.draft import Draft
from hfcvrp.kernels.terrain import Terrain

def split(terrain: Terrain, draft: Draft, parts: int, rng: Generator) -> list[Draft]: ...
def join(drafts: Sequence[Draft]) -> Draft: ...
def around(terrain: Terrain, draft: Draft, stop: int, size: int) -> Draft: ...
