#!/usr/bin/env python3
"""hfcvrp from a checkout. Switches to .venv if it must, or says to run `make build`."""

import os
import sys

ROOT = os.path.dirname(os.path.realpath(__file__))
VENV = os.path.join(ROOT, ".venv")
PACKAGE = os.path.join(ROOT, "src", "hfcvrp")


def is_built() -> bool:
    """Whether the pipeline is compiled for the Python that is running."""
    from importlib.machinery import EXTENSION_SUFFIXES

    return any(os.path.exists(os.path.join(PACKAGE, "hfcvrp" + end)) for end in EXTENSION_SUFFIXES)


def refuse(cause: str) -> int:
    print(f"hfcvrp: error: {cause}. Run `make build` in {ROOT}", file=sys.stderr)
    return 2


def hold_ctrl_c(held: bool) -> None:
    """A Python that is still starting up would print a traceback. The hold outlasts an exec."""
    import signal

    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK if held else signal.SIG_UNBLOCK, [signal.SIGINT])


def launch() -> int:
    python = os.path.join(VENV, "bin", "python")
    # The second test ends a loop, should .venv hold a Python that is no virtual environment.
    inside = os.path.realpath(sys.prefix) == os.path.realpath(VENV) or sys.executable == python
    if not inside and os.access(python, os.X_OK):
        hold_ctrl_c(True)
        os.execv(python, [python, os.path.join(ROOT, "cli.py"), *sys.argv[1:]])
    hold_ctrl_c(False)
    if not is_built():
        return refuse("the solver is not compiled yet")
    sys.path[0] = os.path.dirname(PACKAGE)  # in place of the root, where hfcvrp.pyx is no package
    try:
        from hfcvrp.commands.main import main

        return main()
    except ModuleNotFoundError as error:
        return refuse(f"{error.name} is not installed")


if __name__ == "__main__":
    try:
        sys.exit(launch())
    except KeyboardInterrupt:  # before `main` could catch it
        sys.exit(130)
