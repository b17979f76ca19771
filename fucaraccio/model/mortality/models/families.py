"""The models by name, each as its tables from high mortality to low."""

from functools import cache

import numpy as np

from fucaraccio.model.mortality import death_rates
from fucaraccio.model.mortality.life_table import RADIX
from fucaraccio.model.mortality.models import coale_demeny, log_quadratic, un_latin_american
from fucaraccio.scenario.axes import Array

Levels = tuple[Array, Array]  # l(x) and L(x) by level, sex and row
LEAST_INFANT_MORTALITY = 0.001
LOG_QUADRATIC = ("latin-america", "log-quadratic")
# Women's life expectancies that each was published for, or fitted to.
RANGES = (
    {"un-latin-american": (35, 75)}
    | dict.fromkeys(coale_demeny.FAMILIES, (20, 80))
    | dict.fromkeys(LOG_QUADRATIC, (20, 87))
)


@cache
def published_levels(model: str) -> Levels:
    if model in LOG_QUADRATIC:
        return log_quadratic.levels(regional=model == "latin-america")
    return un_latin_american.levels() if model == "un-latin-american" else coale_demeny.levels(model)


def with_least_infant_mortality(levels: Levels) -> Levels:
    """Carried far beyond its range, a model would have almost no infant die."""
    alive, lived = (each.copy() for each in levels)
    kept = np.minimum(RADIX * (1 - LEAST_INFANT_MORTALITY) / alive[..., 1:2], 1)
    alive[..., 1:] *= kept
    lived *= kept
    return alive, lived


def under_five(indicator: str, value: float, sex: int) -> tuple[Array, Array]:
    """l(x) at 0, 1 and 5, and L(x) at 0 and 1-4, of the model table with this `rate`, `risk` or `years` under 5."""
    alive, lived = (each[:, sex] / RADIX for each in published_levels("log-quadratic"))
    years, risk = lived[:, :2].sum(axis=-1), 1 - alive[:, 2]
    rising = {"rate": -risk / years, "risk": -risk, "years": years}[indicator]
    at = value if indicator == "years" else -value
    found = np.array([np.interp(at, rising, column) for column in (*alive[:, :3].T, *lived[:, :2].T)])
    return found[:3], found[3:]


@cache
def rates(model: str) -> Array:
    return death_rates.central(*published_levels(model))
