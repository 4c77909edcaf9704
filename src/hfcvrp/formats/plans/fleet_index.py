"""Finds the vehicles that a file names in today's fleet."""

from hfcvrp.formats.text.ids import IdIndex
from hfcvrp.model.feedback import Feedback
from hfcvrp.model.problem import Problem


class FleetIndex:
    """Vehicles by name."""

    def __init__(self, problem: Problem) -> None:
        self.names = [problem.vehicles.name(number) for number in range(len(problem.vehicles))]
        self.index = IdIndex(self.names)

    def find(self, name: str) -> int | None:
        # `van` and `van-1` are one vehicle, before and after its row's count passes 1.
        found = map(self.index.find, (name, f"{name}-1", name.removesuffix("-1")))
        return next((vehicle for vehicle in found if vehicle is not None), None)

    def find_all(self, names: list[str], label: str, feedback: Feedback) -> list[int | None]:
        """A plan made while the fleet had no names calls each vehicle by its number."""
        found = list(map(self.find, names))
        if set(found) == {None}:
            numbers = {str(vehicle + 1): vehicle for vehicle in range(len(self.names))}
            if numbers.keys() >= set(names):
                feedback.notice(f"{label}: vehicles are taken by their number in the fleet")
                return [numbers[name] for name in names]
        return found

    def spelling(self, name: str) -> str:
        vehicle = self.find(name)
        return name if vehicle is None else self.names[vehicle]
