"""The period that a purchase is judged over, and what money is worth within it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum

from hfcvrp.model.errors import InputError
from hfcvrp.model.fleet import VehicleType
from hfcvrp.model.limits import MAX_VEHICLES
from hfcvrp.studies.purchase.winter import Winter


@dataclass(frozen=True, kw_only=True)
class Terms:
    """Each field is the option of the same name."""

    years: int = 5
    days_per_year: float = 250
    discount: float = 0  # percent a year
    winter: float | None = None  # percent of an EV's range and battery that the cold takes
    winter_temperature: float | None = None  # °C
    spare: int = 0  # vehicles in reserve, on top of every mix

    def __post_init__(self) -> None:
        for holds, otherwise in (
            (1 <= self.years <= 100, "--years must be from 1 to 100"),
            (0 < self.days_per_year <= 366, "--days-per-year must be above 0, up to 366"),
            (0 <= self.discount <= 100, "--discount is a percentage from 0 to 100"),
            (0 <= (self.winter or 0) < 100, "--winter is a percentage from 0 to under 100"),
            (
                self.winter is None or self.winter_temperature is None,
                "--winter and --winter-temperature would count the cold twice. Give one.",
            ),
            (0 <= self.spare <= MAX_VEHICLES, f"--spare must be from 0 to {MAX_VEHICLES:,}"),
        ):
            if not holds:
                raise InputError(otherwise)

    @property
    def season(self) -> Winter | None:
        """The winter that each day is planned in too, if any."""
        if self.winter is None and self.winter_temperature is None:
            return None
        return Winter(self.winter or 0, self.winter_temperature)

    @cached_property
    def annuity(self) -> float:
        """Today's worth of 1 paid at the end of each year."""
        return fsum(self.worth(year) for year in range(1, self.years + 1))

    def worth(self, year: int) -> float:
        """Today's worth of 1 paid at the end of that year."""
        return (1 + self.discount / 100) ** -year

    def of_daily(self, amount: float) -> float:
        """Today's worth of paying this on every working day."""
        return amount * self.days_per_year * self.annuity

    def of_owning(self, fleet: Sequence[VehicleType], counts: Sequence[int]) -> dict[str, float]:
        """What the vehicles cost even if they never leave, by kind of cost."""
        resale = summed(fleet, counts, "resale") * self.worth(self.years)
        return {
            "vehicles": summed(fleet, counts, "price") - resale,
            "yearly": summed(fleet, counts, "cost_per_year") * self.annuity,
        }


def summed(fleet: Sequence[VehicleType], counts: Sequence[int], field: str) -> float:
    """One of a vehicle's amounts, over all vehicles."""
    return fsum((getattr(kind, field) or 0) * n for kind, n in zip(fleet, counts, strict=True))


def tidy(amount: float) -> float:
    """Cut to 12 digits, so that the order of a sum breaks no tie."""
    return float(f"{amount:.12g}")


def payback_years(extra_price: float, yearly_saving: float) -> float | None:
    """Until lower running costs have repaid the extra price. Resale is not counted."""
    if extra_price <= 0:
        return 0
    return extra_price / yearly_saving if yearly_saving > 0 else None
