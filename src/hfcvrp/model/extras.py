"""Optional packages, imported when first needed."""

from importlib import import_module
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
