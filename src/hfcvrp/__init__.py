"""A route planner for parcel fleets that mix electric and combustion vans.

problem = hfcvrp.read("X-n101-k25.vrp")
plan = hfcvrp.solve(problem, time_limit=5, seed=1)
"""

__all__ = ["InputError", "Plan", "Problem", "VehicleType", "read", "solve"]

# Until `commands.main` runs, Ctrl-C prints a traceback. So this imports nothing, not even typing.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from hfcvrp.api import read, solve
    from hfcvrp.model.errors import InputError
    from hfcvrp.model.fleet import VehicleType
    from hfcvrp.model.plan import Plan
    from hfcvrp.model.problem import Problem
else:
    # Imported on first use, so that `hfcvrp --help` does not wait for NumPy.
    _HOMES = {
        "InputError": "model.errors",
        "Plan": "model.plan",
        "Problem": "model.problem",
        "VehicleType": "model.fleet",
        "read": "api",
        "solve": "api",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
