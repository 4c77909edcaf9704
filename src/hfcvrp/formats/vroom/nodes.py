"""Numbers a request's places as a problem's nodes: starts, further ends, and then tasks."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from hfcvrp.formats.vroom.request import Place, Task, Vehicle
from hfcvrp.model.errors import InputError
from hfcvrp.model.geometry import Floats
from hfcvrp.model.limits import MAX_MATRIX_NODES

ANYWHERE = "anywhere"  # the depot of the vehicles with no start; its legs take nothing


def marked_id(task_type: str, number: object) -> str:
    """The id of a shipment's end whose number another task has too, like `p7`."""
    return f"{task_type[0]}{number}"


def vehicle_names(ids: Iterable[int]) -> Iterator[str]:
    """VROOM lets two vehicles have one id. The second is then called like `7 (2)`."""
    uses = Counter[int]()
    for number in ids:
        uses[number] += 1
        yield f"{number}" + f" ({uses[number]})" * (uses[number] > 1)


class Nodes:
    def __init__(self, vehicles: Sequence[Vehicle], tasks: Sequence[Task]) -> None:
        self.tasks = tasks
        self.places: list[Place] = []
        self.ids: list[str] = []
        self._bases: dict[object, int] = {}  # by site; None: anywhere
        for start in filter(None, (vehicle.start for vehicle in vehicles)):
            self._add(start.site, start, f"depot {len(self.ids) + 1}")
        for end in filter(None, (vehicle.end for vehicle in vehicles if not vehicle.start)):
            self._add(None, end, ANYWHERE)  # a map needs some position for it
        self.anywhere = self._bases.get(None)
        self.depots = range(len(self.ids))
        for end in filter(None, (vehicle.end for vehicle in vehicles)):
            self._add(end.site, end, f"end {len(self.ids) - len(self.depots) + 1}")
        self.parking = range(len(self.depots), len(self.ids))
        self.first_task = len(self.ids)
        self.of_task = {task: node for node, task in enumerate(tasks, self.first_task)}
        uses = Counter(task.id for task in tasks)
        for task in tasks:
            plain = task.type == "job" or uses[task.id] == 1
            self.ids.append(str(task.id) if plain else marked_id(task.type, task.id))
            self.places.append(task.place)
        if len(self) > MAX_MATRIX_NODES:
            raise InputError(
                f"jobs, shipments and vehicles have {len(self):,} tasks, starts and ends; "
                f"the limit is {MAX_MATRIX_NODES:,}"
            )

    def __len__(self) -> int:
        return len(self.ids)

    def _add(self, site: object, place: Place, name: str) -> None:
        if site not in self._bases:
            self._bases[site] = len(self.ids)
            self.places.append(place)
            self.ids.append(name)

    def start(self, vehicle: Vehicle) -> int:
        return self._bases[vehicle.start.site if vehicle.start else None]

    def end(self, vehicle: Vehicle) -> int | None:
        return self._bases[vehicle.end.site] if vehicle.end else None

    def task(self, node: int) -> Task:
        return self.tasks[node - self.first_task]

    def sites(self) -> list[int]:
        """The same number for nodes at one place."""
        numbers: dict[object, int] = {}
        return [
            -1 if node == self.anywhere else numbers.setdefault(place.site, len(numbers))
            for node, place in enumerate(self.places)
        ]

    def positions(self) -> Floats | None:
        """None unless every node has one."""
        each = [place.position for place in self.places]
        return None if None in each else np.array(each)
