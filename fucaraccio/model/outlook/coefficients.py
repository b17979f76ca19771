"""The outlook's coefficients, as `python -m tests.benchmarks.outlook_fit FOLDER` prints them.

Fitted to 92 countries in 1950-2020, from United Nations, World Population Prospects 2024 and, for the mean age at
childbearing, 2019 (CC BY 3.0 IGO). Changes are for five years, and go along straight lines between the levels.
"""

from typing import NamedTuple

TFR_LEVELS = (1.2, 1.7, 2.2, 3, 4.5, 6, 7.5)
E0_LEVELS = (45, 60, 70, 75, 85)  # of women
MEAN_AGE_LEVELS = (1.5, 2.5, 4)  # of total fertility


class Coefficients(NamedTuple):
    fertility_change: tuple[float, ...]  # in logs, at TFR_LEVELS
    own_fertility_kept: tuple[float, ...]  # of the last departure from it, late and early in the transition
    own_fertility_fading: float
    e0_gain: tuple[float, ...]  # women's, at E0_LEVELS
    gap_closing: float  # men's extra gain for each year of the gap beyond the usual
    mean_age_change: tuple[float, ...]  # at MEAN_AGE_LEVELS
    mean_age_pull: float  # towards the usual age
    migration_kept: tuple[float, ...]  # of the last period's, and of the one before
    migration_fading: float


FITTED = Coefficients(
    fertility_change=(0.054, -0.028, -0.074, -0.092, -0.124, -0.06, -0.047),
    own_fertility_kept=(0.271, 0.852),
    own_fertility_fading=0.358,
    e0_gain=(2.734, 2.313, 1.347, 0.894, 1.04),
    gap_closing=0.126,
    mean_age_change=(0.572, -0.063, -0.081),
    mean_age_pull=0.004,
    migration_kept=(0.595, 0.168),
    migration_fading=0.822,
)
