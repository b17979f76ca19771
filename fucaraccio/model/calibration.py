"""The desk work of chapter IV.d: from observed rates to the degree of control and the correction factors.

The scenario comes in with observed values beside its answers, perhaps at some dates only, and goes out
with the answers that reproduce them.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.arrays import ratio
from fucaraccio.model.fertility.schedules import AGES_IN_GROUP
from fucaraccio.model.methods import BIRTH_SHARES_1988, METHODS
from fucaraccio.model.mortality import death_rates
from fucaraccio.model.mortality import observed as observed_tables
from fucaraccio.model.mortality.life_table import survival_ratios
from fucaraccio.model.mortality.models import west_1988
from fucaraccio.numerals import brief
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import LIFE_TO_80, RATIO_AGES, STEP, Array, Mask
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.restating import restated
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import USE_REVISED, Variable

AGREEMENT = 0.02  # how far a total fertility rate may be from the sum of the rates given beside it


class Calibrated(NamedTuple):
    scenario: Scenario
    computed: dict[Variable, Mask]  # which groups' answers were worked out


def calibrate(stated: Scenario) -> Calibrated:
    groups = resolve(stated).run
    scenario, computed = calibrate_groups(groups)
    return Calibrated(stated if scenario is groups else restated(stated, scenario), computed)


def calibrate_groups(scenario: Scenario) -> Calibrated:
    """For groups that have all their figures."""
    computed: dict[Variable, Mask] = {}
    if scenario.method == "1988":
        observed = scenario.given(v.ASFR)
        before = scenario[v.CONTROL]
        scenario = _fertility_1988(scenario)
        computed = {v.CONTROL: (scenario[v.CONTROL] != before).any(axis=1), v.FERTILITY_FACTOR: observed}
        computed[v.SURVIVAL_FACTOR] = checks.any_given(scenario, (v.MX, v.QX))
        computed[v.INFANT_MORTALITY] = computed[v.SURVIVAL_FACTOR] & ~scenario.given(v.INFANT_MORTALITY)
        for variable in (v.MX, v.QX):
            scenario = _mortality_1988(scenario, variable)
    elif (both := scenario.given(v.ASFR) & checks.any_given(scenario, (v.CONTROL, v.MARITAL_LEVEL))).any():
        scenario = with_fertility_factors(scenario, both)
        computed = {v.FERTILITY_FACTOR: both}
    found = {variable: groups & scenario.given(variable) for variable, groups in computed.items()}
    return Calibrated(scenario, {variable: groups for variable, groups in found.items() if groups.any()})


def _complete(scenario: Scenario, variables: tuple[Variable, ...], groups: Mask) -> None:
    checks.require(scenario, variables, groups)
    for variable in variables:
        checks.check_values(scenario.select(groups), variable)


def natural_tfr(scenario: Scenario) -> Array:
    """Total fertility in the 1988 method if nobody controlled."""
    return METHODS["1988"].fertility(scenario.with_values(v.CONTROL, 0)).tfr


def control_for(tfr: float, natural: float) -> float:
    """The degree of control that gives a total fertility rate."""
    if tfr > natural * (1 + 1e-9):
        most = brief(np.floor(natural * 1000) / 1000)
        raise InputError(
            tr(
                f"no se alcanza una tasa global de {brief(tfr)}: con esa nupcialidad y sin control alguno "
                f"resulta {most}. Adelante el matrimonio o suba la proporción de casadas. {USE_REVISED}",
                f"a total fertility rate of {brief(tfr)} cannot be reached: that marriage pattern gives "
                f"{most} with no control at all. Make marriage earlier or raise the proportion married. "
                f"{USE_REVISED}",
            )
        )
    return max(1 - tfr / natural, 0.0) if natural else 0.0


def with_fertility_factors(scenario: Scenario, groups: Mask) -> Scenario:
    """Replace these groups' observed rates with the factors that reproduce them at the first date."""
    _complete(scenario, catalogue.MARRIAGE, groups)
    part = scenario.select(groups)
    observed = part[v.ASFR][:, 0]
    model = METHODS[scenario.method].fertility(part.with_values(v.ASFR, np.nan)).uncorrected[:, 0]
    checks.refuse(
        part,
        v.FERTILITY_FACTOR,
        observed > model * v.FERTILITY_FACTOR.bounds[1],
        lambda: tr(
            "el modelo casi no da nacimientos a esa edad, y ningún factor lleva a la tasa observada. "
            "Baje la edad de ingreso al matrimonio o el control.",
            "the model gives almost no births at that age, and no factor leads to the observed rate. "
            "Lower the age at entry into marriage, or the control.",
        ),
    )
    scenario = scenario.with_values(v.FERTILITY_FACTOR, ratio(observed, model), groups)
    return scenario.with_values(v.ASFR, np.nan, groups)


def _fertility_1988(scenario: Scenario) -> Scenario:
    by_age, tfr = scenario.given(v.ASFR), np.array(scenario[v.TFR])
    groups = by_age | ~np.isnan(tfr).all(axis=1)
    if not groups.any():
        return scenario
    _complete(scenario, catalogue.MARRIAGE, groups)
    control, totals = np.array(scenario[v.CONTROL]), (scenario[v.ASFR] * AGES_IN_GROUP).sum(axis=-1)
    if by_age.any():
        check_agreement(scenario, tfr[:, :1], totals[:, :1])
        # As at the desk: first match the level, then let the factors give the shape.
        solve = by_age & (np.isnan(control[:, 0]) | ~np.isnan(tfr[:, 0]))
        plain = natural_tfr(scenario.select(solve).with_values(v.FERTILITY_FACTOR, np.nan))[:, 0]
        control[solve, 0] = np.clip(1 - ratio(totals[solve, 0], plain), 0, 1)
        tfr = np.where(np.isnan(tfr) & np.isnan(control), totals, tfr)
        tfr[by_age, 0] = np.nan
        scenario = with_fertility_factors(scenario.with_values(v.CONTROL, control), by_age)
    natural = np.zeros_like(tfr)
    natural[groups] = natural_tfr(scenario.select(groups))
    for index in np.argwhere(tfr > natural).tolist():
        try:
            control_for(tfr[tuple(index)], natural[tuple(index)])
        except InputError as error:
            raise InputError(error.problem, *scenario.where(v.TFR, index)) from None
    control = np.where(np.isnan(tfr), control, np.maximum(ratio(natural - tfr, natural), 0))
    unstated = groups & np.isnan(control[:, 1:]).all(axis=1)  # observed at the first date alone: control holds
    control[unstated] = control[unstated, :1]
    return scenario.with_values(v.CONTROL, control).with_values(v.TFR, np.nan)


def check_agreement(scenario: Scenario, tfr: Array, sums: Array) -> None:
    checks.refuse(
        scenario,
        v.TFR,
        np.abs(tfr - sums) > AGREEMENT * sums,
        lambda: tr(
            "tfr no coincide con la suma de las tasas por edad (asfr). Corrija una, o deje solo una.",
            "tfr does not agree with the sum of the rates by age (asfr). Correct one, or keep only one.",
        ),
    )


def _mortality_1988(scenario: Scenario, variable: Variable) -> Scenario:
    """Survival factors from the first period's table, and infant mortality from it where none is given."""
    if variable.key not in scenario.values:
        return scenario
    infant, factors = np.array(scenario[v.INFANT_MORTALITY]), np.array(scenario[v.SURVIVAL_FACTOR])
    for group in np.flatnonzero(scenario.given(variable)).tolist():
        tables, _ = scenario.blocks(variable, group)
        first = scenario.select(slice(group, group + 1))
        first = replace(first, years=STEP, values={variable.key: first[variable][:, :1]})
        checks.check_values(first, variable)
        if tables.shape[-1] < LIFE_TO_80.size:
            raise InputError(
                tr(
                    f"el método de 1988 pide la tabla de vida hasta 80+. {USE_REVISED}",
                    f"the 1988 method needs the life table up to 80+. {USE_REVISED}",
                ),
                scenario.group_label(group),
            )
        q = _dying_1988(tables) if variable == v.MX else tables[..., : RATIO_AGES.size]
        if np.isnan(infant[group]).all():
            both_sexes = q[..., 0] @ BIRTH_SHARES_1988
            infant[group] = np.where(np.isnan(both_sexes), both_sexes[0], both_sexes)
        alive, lived = west_1988.columns(q[0])
        if variable == v.MX or tables.shape[-1] > LIFE_TO_80.size:  # the table itself tells e(80)
            own_alive, own_lived = observed_tables.observed(first[variable], are_rates=variable == v.MX)
            at_80 = LIFE_TO_80.size - 1
            lived[:, -1] = alive[:, -1] * ratio(own_lived[0, 0, :, at_80:].sum(axis=-1), own_alive[0, 0, :, at_80])
        model = west_1988.columns(west_1988.dying(infant[group, :1]))[1][0]
        observed, expected = survival_ratios(np.stack([lived, model]), open_group_survives=False)[..., :-1]
        factors[group] = observed / expected
    scenario = scenario.with_values(v.INFANT_MORTALITY, infant).with_values(v.SURVIVAL_FACTOR, factors)
    return scenario.with_values(variable, np.nan)


def _dying_1988(m: Array) -> Array:
    """q(x) to 75-79 from m(x), with deaths spread as the 1988 life table spreads them."""
    adult = m[..., 2 : RATIO_AGES.size]
    return np.concatenate([death_rates.dying_as_children(m), np.minimum(5 * adult / (1 + 2.5 * adult), 1)], axis=-1)
