"""Parse the arguments, run a command, and turn its end into an exit code."""

import os
import sys
import time
from collections.abc import Sequence
from importlib import import_module

from hfcvrp.commands import exits
from hfcvrp.commands.display.plain import complain, warnings_as_notices
from hfcvrp.commands.interrupts import Interrupted, Interrupts
from hfcvrp.model.errors import InputError
from hfcvrp.model.system import prepare_streams, reader_left

# Processor time includes any program that this one replaced by exec, so no more is believed.
_LONGEST_START_UP = 0.3


def run(argv: Sequence[str] | None, command: Sequence[str] = ()) -> int:
    """`command` goes before the arguments."""
    began = time.monotonic()
    if argv is None:
        began -= min(time.process_time(), _LONGEST_START_UP)
    # The search has threads of its own; BLAS would start more, only to compete with them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # By default an idle OpenMP thread spins for milliseconds, which starves it on a busy machine.
    os.environ.setdefault("GOMP_SPINCOUNT", "20000")
    prepare_streams()
    with Interrupts() as interrupts, warnings_as_notices():
        try:
            code = _run([*command, *(sys.argv[1:] if argv is None else argv)], began, interrupts)
        except InputError as error:
            complain(error)
            code = exits.BAD_INPUT
        except MemoryError:
            complain("there is not enough memory")
            code = exits.BAD_INPUT
        except OSError as error:
            if reader_left(error):
                code = exits.READER_LEFT
            else:
                complain(f"{error.filename or 'the system failed'}: {error.strerror or error}")
                code = exits.BAD_INPUT
        except (Interrupted, ImportError):  # a compiled module that is interrupted fails to import
            if not interrupts.signal:
                raise
        _release_streams()
        return exits.SIGNALLED + interrupts.signal if interrupts.signal else code


def _run(argv: Sequence[str], began: float, interrupts: Interrupts) -> int:
    if argv and argv[0] == "vroom":  # it answers even a wrong flag in JSON
        from hfcvrp.commands.vroom.command import run as answer

        return answer(argv[1:], began, interrupts)
    from hfcvrp.commands.parsers import parse  # only now, so that an early Ctrl-C is handled

    command, args = parse(argv)
    args.began, args.interrupts = began, interrupts
    code: int = import_module(f"hfcvrp.commands.{command}").run(args)
    return code


def _release_streams() -> None:
    """Drop output that could not be written, or Python would try again at exit and complain."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
