"""The program's entry. It imports nothing before it can catch Ctrl-C."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def main(argv: "Sequence[str] | None" = None, command: "Sequence[str]" = ()) -> int:
    try:
        from hfcvrp.commands.program import run

        return run(argv, command)
    except KeyboardInterrupt:  # before `run` has taken over the signal, or after it gave it back
        return 130


def vroom() -> int:
    """The program `hfcvrp-vroom`."""
    return main(command=["vroom"])
