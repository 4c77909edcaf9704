"""Compare two settings or two commits on the same days and seeds. See docs/evidence.md."""

import json
import os
import shlex
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from time import strftime

# The days come from this checkout's generators, whichever hfcvrp is installed.
sys.path.insert(1, str(Path(__file__).resolve().parents[1] / "src"))

from evidence import report
from evidence.checkouts import Refusal, described
from evidence.options import parsed
from evidence.planning import planned_trials
from evidence.runner import Limits, Runner
from evidence.trials import Comparison, Trial

FAILED, REFUSED, STOPPED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    args = parsed(arguments, __doc__)
    args.out.mkdir(parents=True, exist_ok=True)
    path = args.out / f"{strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.jsonl"
    limits, code = Limits(args.seconds, args.iterations, args.threads, args.seed), 0
    trials: list[Trial] = []
    try:
        trials = planned_trials(args)
        with path.open("a", encoding="utf-8") as log:
            print(json.dumps(_heading(arguments, trials)), file=log, flush=True)
            Runner(trials, limits, log, _tell).run(max(args.cores // args.threads, 1))
    except Refusal as refusal:
        print(f"paired.py: {refusal}", file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        code = STOPPED
    tables = (report.moves if args.moves else report.comparisons)(trials)
    text = "\n\n".join([f"`paired.py {shlex.join(arguments)}`", *tables])
    path.with_suffix(".md").write_text(f"{text}\n", encoding="utf-8")
    print(f"{text}\n\nEvery run is in {path}.")
    return code or FAILED * any(each.error for trial in trials for each in trial.comparisons)


def _heading(arguments: Sequence[str], trials: list[Trial]) -> dict[str, object]:
    """The first line of the log."""
    sides = {side.name: side for trial in trials for side in trial.order(0)}
    commits = {folder: described(folder) for folder in {side.checkout for side in sides.values()}}
    told = {
        name: {
            "checkout": str(side.checkout),
            "commit": commits[side.checkout],
            "parameters": {key: str(value) for key, value in side.parameters.items()},
        }
        for name, side in sides.items()
    }
    return {"arguments": list(arguments), "sides": told}


def _tell(trial: Trial, comparison: Comparison) -> None:
    cells = report.cells(trial, comparison).values() if trial.baseline else [trial.name]
    print(" | ".join(filter(None, [comparison.side.name, *cells])), file=sys.stderr)
    if comparison.error:
        print(comparison.error, file=sys.stderr)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # `kill` also prints what is known
    raise SystemExit(main())
