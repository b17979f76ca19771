"""A run under the other method."""

from dataclasses import replace

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.calibration import with_fertility_factors
from fucaraccio.model.fertility.schedules import AGES_IN_GROUP, Fertility
from fucaraccio.model.methods import METHODS
from fucaraccio.model.mortality.life_table import largest_factors
from fucaraccio.model.paths import with_rates
from fucaraccio.scenario import checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, TO_80
from fucaraccio.scenario.catalogue import BAND_OPTIONS
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.restating import restated
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.storage import Tell


def converted(scenario: Scenario, method: str, tell: Tell) -> Scenario:
    """What users tune their answers to is kept: total fertility, and the rates behind any fertility factors.

    The result still holds observed data if the method is that of 1988: calibrate it.
    """
    if method == scenario.method:
        return scenario
    tell(
        tr(
            "Se conserva la tasa global de fecundidad de cada fecha; su forma por edad y la mortalidad cambian.",
            "Total fertility at each date is kept; its age pattern and mortality change.",
        )
    )
    found = resolve(scenario)
    rates = found.run if scenario.method == "1988" else with_rates(found, len(scenario.groups))
    return restated(scenario, _converted(found.run, METHODS[scenario.method].fertility(rates), method, tell))


def _converted(scenario: Scenario, fertility: Fertility, method: str, tell: Tell) -> Scenario:
    corrected = scenario.given(v.FERTILITY_FACTOR)
    for variable in (v.CONTROL, v.MARITAL_LEVEL, v.MARITAL_CONTROL, v.FERTILITY_FACTOR, v.MEAN_AGE, v.BIRTHS):
        scenario = scenario.with_values(variable, np.nan)
    scenario = scenario.with_options(method=method).with_values(v.TFR, fertility.tfr)
    widths = STEP / AGES_IN_GROUP if method == "1988" else AGES_IN_GROUP / STEP
    scenario = scenario.with_values(v.ASFR, fertility.rates[corrected] * widths, corrected)
    if method == "1988":
        if scenario.option("fertility_by") == "period":
            raise checks.beyond_1988("fertility_by = period")
        dropped = ("mortality_model", *BAND_OPTIONS)
        options = {key: value for key, value in scenario.options.items() if key not in dropped}
        return to_80(replace(scenario, options=options))
    if corrected.any():
        scenario = with_fertility_factors(scenario, corrected)
    return _on_west(scenario, tell) if scenario.given(v.SURVIVAL_FACTOR).any() else scenario


def _on_west(scenario: Scenario, tell: Tell) -> Scenario:
    tell(
        tr(
            "Los factores de supervivencia son relativos al modelo Oeste: se conserva ese modelo, y se recorta "
            "el factor que lleve la supervivencia sobre 1.",
            "The survival factors are relative to the West model: that model is kept, and any factor that "
            "lifts survival above 1 is cut back.",
        )
    )
    scenario = scenario.with_options(mortality_model="west")
    largest = largest_factors(METHODS[scenario.method].life_tables(scenario))
    return scenario.with_values(v.SURVIVAL_FACTOR, np.minimum(scenario[v.SURVIVAL_FACTOR], largest))


def to_80(scenario: Scenario) -> Scenario:
    """The run with its population above 80 summed into 80+."""
    people, last = np.array(scenario[v.POPULATION_BY_AGE]), TO_80.size - 1
    people[..., last] += np.nansum(people[..., last + 1 :], axis=-1)
    people[..., last + 1 :] = np.nan
    return scenario.with_values(v.POPULATION_BY_AGE, people)
