"""Every end of `hfcvrp vroom` is one JSON object, whose code is the exit code."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hfcvrp.commands.display.plain import complain, emit
from hfcvrp.commands.interrupts import Interrupts
from hfcvrp.commands.vroom import flags
from hfcvrp.formats.files import check_outputs, write_whole
from hfcvrp.model.errors import InputError

INTERNAL_ERROR, INPUT_ERROR, ROUTING_ERROR = 1, 2, 3


def run(argv: Sequence[str], began: float, interrupts: Interrupts) -> int:
    output = None
    try:
        args = flags.parse(argv)
        args.began, args.interrupts = began, interrupts
        if args.output:
            inputs = filter(None, (args.input, args.roads, args.zones))
            check_outputs([Path(args.output)], map(Path, inputs))
            output = args.output
        from hfcvrp.commands.vroom.answering import answered

        answer = answered(args)
    except Exception as error:  # the caller reads JSON, whatever went wrong
        if interrupts.came():
            raise
        answer = _failure(error)
    with interrupts.deferred():
        if output:
            try:
                write_whole(output, _text(answer).encode())
                return int(answer["code"])
            except InputError as error:
                answer = _failure(error)
        emit(_text(answer))
    return int(answer["code"])


def _failure(error: Exception) -> dict[str, Any]:
    from hfcvrp.formats.vroom.travel import RoutingError

    if isinstance(error, InputError):
        code, text = ROUTING_ERROR if isinstance(error, RoutingError) else INPUT_ERROR, str(error)
    elif isinstance(error, MemoryError):
        code, text = INTERNAL_ERROR, "there is not enough memory"
    else:
        code, text = INTERNAL_ERROR, f"internal error: {type(error).__name__}: {error}"
    complain(text)
    return {"code": code, "error": text}


def _text(answer: dict[str, Any]) -> str:
    """All ASCII, since vroom-express decodes each piece of a pipe by itself."""
    return json.dumps(answer, allow_nan=False, separators=(",", ":")) + "\n"
