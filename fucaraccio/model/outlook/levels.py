"""The level of a series, by which the outlook moves it, and its figures at another level.

Cells go by series, time and age. Rates of fertility and migration by age keep their pattern; a life table's death
rates fall fastest at the ages where the model's do.
"""

from functools import cache

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.model.mortality import observed
from fucaraccio.model.mortality.life_table import RADIX
from fucaraccio.model.mortality.models import families
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Array
from fucaraccio.scenario.carried import LIFE_TABLES
from fucaraccio.scenario.variable import Variable

WIDTHS = np.array([1, 4, *[STEP] * 20])  # of a life table's rows
PATTERN_BETWEEN = (68, 82)  # the women's e0 between which the model's fall in death rates is measured
LARGEST_FALL, HALVINGS = 8, 18  # the search for a fall, in units of that one, ends within .001 years of e0


def level(variable: Variable, cells: Array, sex: int) -> Array:
    if variable in LIFE_TABLES:
        return _e0(variable, cells, sex)
    if variable == v.ASFR:
        return np.asarray(STEP * cells.sum(axis=-1))
    return np.asarray(np.abs(cells).sum(axis=-1)) if variable.ages else cells[..., 0]


def at_level(variable: Variable, cells: Array, sex: int, wanted: Array) -> Array:
    if not variable.ages:
        return wanted[..., None]
    if variable not in LIFE_TABLES:
        return cells * ratio(wanted, level(variable, cells, sex))[..., None]
    fall = np.zeros_like(wanted)
    for halving in range(1, HALVINGS + 1):
        is_short = _e0(variable, _fallen(variable, cells, fall), sex) < wanted
        fall += np.where(is_short, LARGEST_FALL, -LARGEST_FALL) / 2**halving
    return _fallen(variable, cells, fall)


def _e0(variable: Variable, cells: Array, sex: int) -> Array:
    tables = np.stack([cells, cells], axis=-2)  # life tables are made for two sexes at once
    if variable == v.PERSON_YEARS:
        lived = observed.by_size(tables, observed.from_person_years)[1]
    elif variable == v.SURVIVORS:
        lived = observed.observed(observed.as_probabilities(tables), are_rates=False)[1]
    else:
        lived = observed.observed(tables, are_rates=variable == v.MX)[1]
    return np.asarray(lived[..., sex, :].sum(axis=-1) / RADIX)


@cache
def _pattern_of_the_fall() -> Array:
    """By row, in logs."""
    e0 = families.published_levels("log-quadratic")[1][:, 0].sum(axis=-1) / RADIX
    high, low = families.rates("log-quadratic")[np.searchsorted(e0, PATTERN_BETWEEN)]
    return np.asarray(np.log(high / low).mean(axis=0).clip(min=0))


def _fallen(variable: Variable, cells: Array, fall: Array) -> Array:
    """A table's column with its death rates lowered. It may end at any open age, with nan after it."""
    kept = np.exp(-fall[..., None] * _pattern_of_the_fall())
    if variable == v.MX:
        return cells * kept
    if variable == v.QX:
        return np.asarray(1 - (1 - cells) ** kept)
    if variable == v.SURVIVORS:
        staying = ratio(cells[..., 1:], np.nan_to_num(cells[..., :-1])).clip(max=1) ** kept[..., :-1]
        return np.where(np.isnan(cells), np.nan, np.cumprod(np.concatenate([cells[..., :1], staying], -1), axis=-1))
    return _fallen_person_years(cells, kept)


def _fallen_person_years(cells: Array, kept: Array) -> Array:
    radix = observed.radix_of(cells[..., :2].sum(axis=-1), cells[..., 10])[..., None]
    is_open = ~np.isnan(cells) & np.isnan(np.concatenate([cells[..., 1:], np.full_like(radix, np.nan)], axis=-1))
    alive = np.concatenate([radix, cells / WIDTHS], axis=-1)  # at birth, and in the middle of each row
    staying = ratio(alive[..., 1:], np.nan_to_num(alive[..., :-1]))
    # The open group is as the row before it times s / (1 - s), where s is the share that stays five years more.
    lasting = (staying / (1 + staying)) ** kept
    staying = np.where(is_open, ratio(lasting, 1 - lasting), staying.clip(max=1) ** kept)
    return np.where(np.isnan(cells), np.nan, radix * np.cumprod(staying, axis=-1) * WIDTHS)
