"""The two methods, each a set of model functions."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fucaraccio.model.fertility.coale_trussell import fertility_revised
from fucaraccio.model.fertility.schedules import Fertility, fertility_1988
from fucaraccio.model.fertility.variants import varied
from fucaraccio.model.mortality.life_table import LifeTable, with_factors
from fucaraccio.model.mortality.models.west_1988 import life_tables_1988
from fucaraccio.model.mortality.revised_tables import USUAL_SEX_RATIO, life_tables_revised
from fucaraccio.model.stable import Stable, intrinsic_growth, stable
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE, LIFE_TO_80, LIFE_TO_100, MALE, TO_80, TO_100, Ages, Array
from fucaraccio.scenario.scenario import Scenario

BIRTH_SHARES_1988 = np.array([0.48848, 0.51152])  # inferred from the printed tables


class Schedules(NamedTuple):
    """All that a method makes of a run's answers before anyone is projected."""

    fertility: Fertility
    life: LifeTable
    birth_shares: Array  # by group, period and sex
    stable: Stable  # of the first date's fertility and the first period's mortality


class Method(NamedTuple):
    ages: Ages
    life_ages: Ages
    fertility: Callable[[Scenario], Fertility]
    life_tables: Callable[[Scenario], LifeTable]  # before the survival factors
    birth_shares: Callable[[Scenario], Array]
    growth_from: tuple[int, int]  # whose intrinsic rate shapes the stable population of each sex

    def schedules(self, scenario: Scenario) -> Schedules:
        fertility, shares = self.fertility(scenario), self.birth_shares(scenario)
        life = with_factors(scenario, self.life_tables(scenario))
        lived = life.person_years[:, 0]
        growth, exists = intrinsic_growth(lived, fertility.rates[:, 0], shares[:, 0])
        population = stable(lived, life.open_group_age[:, 0], growth[:, self.growth_from], exists)
        return Schedules(varied(scenario, fertility), life, shares, population)


def _shares_1988(scenario: Scenario) -> Array:
    return np.broadcast_to(BIRTH_SHARES_1988, (*scenario[v.SEX_RATIO_AT_BIRTH].shape, 2))


def _shares_revised(scenario: Scenario) -> Array:
    girls = 1 / (1 + scenario.filled(v.SEX_RATIO_AT_BIRTH, USUAL_SEX_RATIO))
    return np.stack([girls, 1 - girls], axis=-1)


METHODS = {
    "1988": Method(TO_80, LIFE_TO_80, fertility_1988, life_tables_1988, _shares_1988, (FEMALE, MALE)),
    "revised": Method(TO_100, LIFE_TO_100, fertility_revised, life_tables_revised, _shares_revised, (FEMALE, FEMALE)),
}
