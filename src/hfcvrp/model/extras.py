"""Optional packages, imported when first needed."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from threading import Thread
from types import ModuleType

from hfcvrp.model.errors import InputError


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """The module, or an error that gives the command that installs it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f"{purpose} needs the package {module.partition('.')[0]} ({error}). "
            f'In the hfcvrp checkout, run: pip install ".[{extra}]"'
        ) from None


@contextmanager
def importing(*modules: str) -> Iterator[None]:
    """Imports them meanwhile, for a body that mostly waits. `require` tells of a failure."""

    def load() -> None:
        for module in modules:
            with suppress(ImportError):
                import_module(module)

    thread = Thread(target=load)
    thread.start()
    try:
        yield
    finally:
        thread.join()
