"""How far fertility, life expectancy and migration stray from a reasoned path, four times in five.

tests/benchmarks/bands_fit.py fits the coefficients to the errors of the outlook's paths, in countries' histories since
1950 (United Nations, World Population Prospects 2019 and 2024, CC BY 3.0 IGO).
"""

from typing import NamedTuple

import numpy as np

from fucaraccio.scenario.axes import Array

TAIL = 0.1  # of the outcomes lie beyond each end of a band
NORMAL_END = 1.2815515655446004  # where that is for a standard normal


class Widening(NamedTuple):
    """The half-width after h periods is h ** growth, times the mean of what the path's levels so far call for."""

    levels: tuple[float, ...]
    widths: tuple[float, ...]  # after one period, at each of the levels
    growth: float
    persistence: float  # the correlation between one period's surprise and the next

    def half_widths(self, path: Array) -> Array:
        """By place and period, as the path is."""
        periods = np.arange(1, path.shape[1] + 1)
        return np.interp(path, self.levels, self.widths).cumsum(axis=1) / periods * periods**self.growth


class MigrationDoubt(NamedTuple):
    """The half-width of one period's net rate, per 1000 a year. It is wider where many move, and in small countries."""

    least: float
    of_the_rate: float
    by_size: float  # the power of the population
    persistence: float

    def half_widths(self, rates: Array, people: Array) -> Array:
        """`rates` are by place and period. A path that fades leaves the doubt of its highest rate so far."""
        highest = np.maximum.accumulate(np.minimum(np.abs(rates), HIGHEST_RATE), axis=1)
        size = np.clip(people, *SIZES) / USUAL_SIZE
        return (self.least + self.of_the_rate * highest) * size[:, None] ** -self.by_size


USUAL_SIZE = 1e7
SIZES, HIGHEST_RATE = (5e5, 5e8), 30  # few countries lie beyond these, so the fit says nothing there

# Fertility's widths are in logs, and life expectancy's in years, at the mean of the sexes.
FERTILITY = Widening(levels=(1.5, 3.0, 5.0, 7.0), widths=(0.105, 0.109, 0.122, 0.066), growth=0.468, persistence=0.13)
LIFE = Widening(levels=(50.0, 65.0, 80.0), widths=(2.806, 1.57, 0.481), growth=0.587, persistence=0.38)
MIGRATION = MigrationDoubt(least=4.052, of_the_rate=0.478, by_size=0.147, persistence=0.79)
BETWEEN_SEXES = 0.9  # the correlation of their errors in life expectancy
# The correlation between places of one run that each have an assumption of their own. It is a judgement: the histories
# are of whole countries.
BETWEEN_NEIGHBOURS = 0.8
