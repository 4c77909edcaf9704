"""A vehicle's day as a plan states it: its steps, without what can be worked out from them."""

from typing import NamedTuple

from hfcvrp.model.steps import Position, State, Step, StepType


class Event(NamedTuple):
    """The fields are those of `Step`. A break has no id."""

    type: StepType
    id: str
    start: float
    end: float | None = None  # None: as long as the table says that it takes
    charged: float = 0.0  # of a `charge` alone
    state: State = ""
    reported: bool = False
    parcels: tuple[str, ...] = ()
    giver: str = ""
    position: Position | None = None
    avoids: tuple[str, ...] | None = None

    @property
    def over(self) -> float:
        return self.start if self.end is None else self.end


def event_of(step: Step) -> Event:
    """Of a step that has times."""
    event = Event._make(getattr(step, name) for name in Event._fields)
    return event._replace(
        id="" if step.type == "break" else step.id,
        charged=step.charged if step.type == "charge" else 0.0,
    )
