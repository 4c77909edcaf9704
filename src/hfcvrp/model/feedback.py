"""How readers and road servers answer their caller."""

from collections.abc import Callable
from dataclasses import dataclass

from hfcvrp.model.errors import InputError


def _ignore(*_: object) -> None:
    """What a caller that does not listen does with feedback."""


@dataclass(frozen=True)
class Feedback:
    """Readers never print; they call these."""

    notice: Callable[[str], None] = _ignore
    progress: Callable[[str, int, int], None] = _ignore  # what, done, total
    strict: bool = False

    def may_be_lost(self, message: str) -> None:
        """A notice that a rule or a row may have been lost, which --strict makes an error."""
        if self.strict:
            raise InputError(f"{message} (refused by --strict)")
        self.notice(message)
