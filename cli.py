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


def launch() -> int:
    python = os.path.join(VENV, "bin", "python")
    # The second test ends a loop, should .venv hold a Python that is no virtual environment.
    inside = os.path.realpath(sys.prefix) == os.path.realpath(VENV) or sys.executable == python
    if not inside and os.access(python, os.X_OK):
        os.execv(python, [python, os.path.join(ROOT, "cli.py"), *sys.argv[1:]])
    if not is_built():
        return refuse("the solver is not compiled yet")
    sys.path[0] = os.path.dirname(PACKAGE)  # in place of the root, where hfcvrp.pyx is no package
    try:
        from hfcvrp.commands.main import main

        return main()
    except ModuleNotFoundError as error:
        return refuse(f"{error.name} is not installed")
    except KeyboardInterrupt:  # before `main` took over the signal
        return 130


if __name__ == "__main__":
    sys.exit(launch())
