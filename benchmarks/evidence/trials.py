"""One kind of day: the sides that are run on it, and how each comparison stands."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random

from evidence.days.day import Source
from evidence.sequential import Design, Finding, Result
from evidence.workers import Record, Side


@dataclass(eq=False)
class Comparison:
    """A changed side against its trial's baseline."""

    side: Side
    records: dict[int, tuple[Record, Record]] = field(default_factory=dict)  # baseline first
    finding: Finding | None = None  # at the latest look
    looks_taken: int = 0
    error: str = ""
    ended: bool = False

    def judged(self) -> list[tuple[Record, Record]]:
        """The pairs that the finding rests on."""
        return [self.records[number] for number in range(self.finding.pairs if self.finding else 0)]


@dataclass(eq=False)
class Trial:
    """Every changed side is paired with the same run of the baseline, on the same day and core."""

    name: str
    sources: Sequence[Source]  # taken in turn
    baseline: Side | None  # None: each side is only measured, and stands in as its own baseline
    comparisons: list[Comparison]
    design: Design
    begun: int = 0  # days

    def open(self) -> list[Comparison]:
        return [each for each in self.comparisons if not each.ended]

    def next_look(self) -> int:
        """0 once every comparison has ended."""
        return min((self.design.looks[each.looks_taken] for each in self.open()), default=0)

    def order(self, number: int) -> list[Side]:
        """Shuffled, and reversed on the next day: each side precedes any other half the time."""
        turn = sum(divmod(number, len(self.sources)))
        sides = [each.side for each in self.comparisons] + [self.baseline] * bool(self.baseline)
        Random(turn // 2).shuffle(sides)
        return sides[::-1] if turn % 2 else sides

    def needs(self, side: Side) -> bool:
        return any(side in (each.side, self.baseline) for each in self.open())

    def add(self, number: int, records: dict[Side, Record]) -> list[Comparison]:
        """Take in a day's runs. Returns the comparisons that have news."""
        news = []
        for each in self.open():
            pair = records[self.baseline or each.side], records[each.side]
            each.records[number] = pair
            if error := pair[0].get("error") or pair[1].get("error"):
                each.error, each.ended = error, True
            if each.error or self._look(each):
                news.append(each)
        return news

    def _look(self, each: Comparison) -> bool:
        """Days count in their own order, so the verdict does not depend on which ends first."""
        before, looks = each.looks_taken, self.design.looks
        while not each.ended and all(n in each.records for n in range(looks[each.looks_taken])):
            pairs = [each.records[number] for number in range(looks[each.looks_taken])]
            each.finding = self.design.judge([(_result(a), _result(b)) for a, b in pairs])
            each.looks_taken += 1
            each.ended = each.finding.verdict != "undecided" or each.looks_taken == len(looks)
        return each.looks_taken > before


def _result(record: Record) -> Result:
    return Result(record["priority"], record["left"], record["cost"])
