"""Chooses, among the header cells that name a column, the one that is read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from hfcvrp.formats.tables.headers import GIVEN, Heading
from hfcvrp.formats.tables.window_cells import is_plain_window
from hfcvrp.formats.text import units
from hfcvrp.formats.text.faults import CellError
from hfcvrp.formats.text.hints import pasted
from hfcvrp.model.errors import quoted

BLANKS = frozenset(["", "-", "--", "–", "—", "n/a", "na", "none", "null", "nan", "\\n"])
SAMPLE = 200  # cells that are enough to tell what a column holds


@dataclass
class Choice:
    known: dict[str, Heading] = field(default_factory=dict)
    spare: list[Heading] = field(default_factory=list)  # they name a column that another gives
    unread: dict[int, str] = field(default_factory=dict)  # position -> why it cannot be read


def sample(cells: Iterable[str]) -> list[str]:
    """The first cells that hold something."""
    return list(
        islice((cell for cell in filter(None, cells) if cell.lower() not in BLANKS), SAMPLE)
    )


def choose(named: Sequence[Heading], columns: Sequence[Sequence[str]], firm_first: bool) -> Choice:
    """Raises CellError for firm headers that contradict each other.

    With `firm_first` even a vague firm name comes before any other.
    """

    def order(h: Heading) -> tuple[object, ...]:
        tier = (not h.firm, h.vague) if firm_first else (h.vague, not h.firm)
        # Yes and no under `Pickup` make it a flag, and no amount.
        return (
            h.rank != GIVEN,
            h.key != "is_pickup",
            tier,
            h.rank,
            bool(h.unit) and h.column.is_load,
        )

    choice, taken = Choice(), dict[int, str]()
    early = (heading for heading in named if not heading.column.late)
    borne_out = (_borne_out(heading, columns[heading.position]) for heading in early)
    for heading in sorted(filter(None, borne_out), key=order):
        column, holder = heading.column, taken.get(heading.position)
        if holder and heading.rank != GIVEN and not (column.shares and holder == "id"):
            continue
        chosen = choice.known.get(heading.key)
        if heading.unit and heading.unit not in column.units:
            cause = f"is not one that {column.key} can be given in"
            if heading.firm and not chosen:
                raise CellError(
                    f"the unit of {quoted(heading.text)} {cause}. "
                    f"Convert the column and call it {column.key}."
                )
            choice.unread[heading.position] = f"its unit {cause}"
        elif not chosen:
            choice.known[heading.key] = heading
            if column.key != "label":
                taken[heading.position] = heading.key
        else:
            if column.units and columns[heading.position] != columns[chosen.position]:
                _refuse_rivals(chosen, heading, columns[heading.position])
            choice.spare.append(replace(heading, firm=heading.rank == GIVEN))
    choice.spare = [h for h in choice.spare if h.position not in taken or h.key == "label"]
    return choice


def _borne_out(heading: Heading, cells: Sequence[str]) -> Heading | None:
    """The heading, unless its name is vague and its cells hold something else."""
    column = heading.column
    if units.words(heading.text)[-2:] == ("opening", "hours") and column.key == "open":
        return None if any(map(is_plain_window, sample(cells))) else heading
    if not heading.vague:
        return heading
    if heading.firm and any(map(column.fits_firmly or column.fits, filter(None, cells))):
        return heading
    if column.key in ("type", "status"):  # one depot, or one cancelled order, among thousands
        distinct = {cell.upper() for cell in set(cells)} - {""}
        lettered = column.key == "type" and {"P", "D"} <= distinct <= {"P", "D", "T"}
        fitting = lettered or any(map(column.fits, set(cells)))
    else:
        some = sample(cells)
        fitting = 2 * sum(map(column.fits, some)) >= len(some) > 0
    return replace(heading, firm=False) if fitting else None


def _refuse_rivals(chosen: Heading, other: Heading, cells: Sequence[str]) -> None:
    if not (chosen.firm and other.firm and any(cells)) or GIVEN in (chosen.rank, other.rank):
        return
    if (chosen.measure, chosen.unit) != (other.measure, other.unit) and other.column.is_load:
        return  # further measures
    if chosen.rank == other.rank or not (other.vague or other.key == "demand"):
        raise CellError(
            f"{quoted(chosen.text)} and {quoted(other.text)} both give {other.key}. "
            f"Choose one with {pasted('--column', other.key, chosen.text)} "
            f"or {pasted('--column', other.key, other.text)}."
        )
