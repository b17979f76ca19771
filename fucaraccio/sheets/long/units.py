"""What a figure is multiplied by for its unit."""

from fucaraccio.scenario.variable import Variable
from fucaraccio.scenario.variables import MIGRATION_RATE, TFR
from fucaraccio.sheets.formats.grid import PerCent, Thousands
from fucaraccio.sheets.reading import BASES, MULTIPLES, Facets

# Cells whose number format shows a unit, and which hold the figure itself: the unit is not applied to them.
_SHOWN_IN = {"per-cent": PerCent, "thousands": Thousands}


def factor(variable: Variable, unit: str, *, is_own: bool) -> float:
    """A unit over several variables, like a life table's radix, counts only for those that usually come in it."""
    if unit in MULTIPLES:
        return MULTIPLES[unit] if variable.people else 1
    base = BASES[unit]
    if variable.name == TFR.name:  # `is_in_full` spares the figures that are per woman
        return 1 / base
    if is_own and variable.name == MIGRATION_RATE.name:  # which is kept per thousand
        return 1000 / base
    if unit == "per-hundred" and variable.per:  # which, unlike per cent, is never a distribution
        return 1 / base
    # Not per cent: fertility given so is as often a distribution as a rate.
    return 1 / base if base == variable.per or (is_own and base > variable.per == 1000) else 1


def is_in_full(cell: object, value: float | None, facets: Facets) -> bool:
    """Whether a figure needs no unit. Beside rates by age per thousand, their sum is mostly given per woman."""
    if facets.variable == TFR.name:
        return value is not None and value <= TFR.bounds[1]
    return isinstance(cell, _SHOWN_IN.get(facets.unit, ()))
