"""The revised method's life tables: from a model, entered by infant mortality or e0, or as observed."""

import numpy as np

from fucaraccio.language import tr
from fucaraccio.model.arrays import by_way, ratio
from fucaraccio.model.mortality import death_rates, observed, smoothing, two_parameters
from fucaraccio.model.mortality.life_table import RADIX, LifeTable, survival_ratios
from fucaraccio.model.mortality.models import families
from fucaraccio.model.mortality.models.families import Levels
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.checks import refuse
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable

USUAL_SEX_RATIO = 1.05


def life_tables_revised(scenario: Scenario) -> LifeTable:
    return by_way(
        smoothing.with_smooth_rates(scenario),
        (
            (v.E0, _from_e0),
            (v.INFANT_MORTALITY, _from_infant_mortality),
            (v.MX, lambda part: _table(*observed.observed(part[v.MX], are_rates=True))),
            (v.QX, lambda part: _table(*observed.observed(part[v.QX], are_rates=False))),
            (
                v.SURVIVORS,
                lambda part: _table(*observed.observed(observed.as_probabilities(part[v.SURVIVORS]), are_rates=False)),
            ),
            (v.PERSON_YEARS, lambda part: _table(*observed.by_size(part[v.PERSON_YEARS], observed.from_person_years))),
        ),
    )


def _infant_mortality(alive: Array) -> Array:
    q0 = 1 - alive[..., 1] / RADIX
    return (q0[..., 0] + USUAL_SEX_RATIO * q0[..., 1]) / (1 + USUAL_SEX_RATIO)


def _table(alive: Array, lived: Array) -> LifeTable:
    survival = survival_ratios(lived, open_group_survives=True)
    open_group_age = 100 + ratio(lived[..., -1], alive[..., -1])
    return LifeTable(alive, lived, survival, open_group_age, _infant_mortality(alive))


def _standard_levels(scenario: Scenario) -> Levels:
    """The user's table moved up and down by Brass's logit, with β = 1."""
    are_rates = bool(scenario.given(v.STANDARD_MX).any())
    alive, lived = observed.observed(scenario[v.STANDARD_MX if are_rates else v.STANDARD_QX][:1], are_rates=are_rates)
    standard = np.clip(alive[..., 1:] / RADIX, 1e-12, 1 - 1e-9)
    odds = (1 - standard) / standard * np.exp(np.linspace(8, -14, 881))[:, None, None]
    staying = np.concatenate([np.ones_like(odds[..., :1]), 1 / (1 + odds)], axis=-1)
    open_rate = np.maximum(ratio(alive[..., -1], lived[..., -1]), 0.01)
    moved = open_rate * (1 - staying[..., -1]) / (1 - standard[..., -1])
    return death_rates.columns(1 - staying[..., 1:] / staying[..., :-1], moved)


def _levels(scenario: Scenario) -> Levels:
    model = scenario.option("mortality_model")
    return _standard_levels(scenario) if model == "standard" else families.published_levels(model)


def _position(scenario: Scenario, variable: Variable, target: Array, by_level: Array) -> Array:
    """Where the targets fall among the levels of an indicator that rises with the level."""
    refuse(
        scenario,
        variable,
        (target < by_level[0]) | (target > by_level[-1]),
        lambda: tr(
            f"el modelo de mortalidad elegido no llega a esa {variable.label}. Elija otro (mortality_model).",
            f"the chosen mortality model does not reach that {variable.label}. Choose another (mortality_model).",
        ),
    )
    return np.interp(target, by_level, np.arange(len(by_level)))


def _between(levels: Levels, position: Array) -> Levels:
    """A mixture of the two nearest levels. Both e0 and q(0) are linear in it, so targets are met exactly."""
    below = np.minimum(position.astype(np.intp), len(levels[0]) - 2)
    weight = np.ascontiguousarray((position - below).T)
    column = np.ascontiguousarray((2 * below + np.arange(2)).T)

    def mixed(by_level: Array) -> Array:
        by_row = np.ascontiguousarray(by_level.reshape(-1, by_level.shape[-1]).T)
        steps = by_row[:, 2:] - by_row[:, :-2]
        return (by_row.take(column, axis=1) + weight * steps.take(column, axis=1)).T

    return mixed(levels[0]), mixed(levels[1])


def _from_infant_mortality(scenario: Scenario) -> LifeTable:
    levels, target = _levels(scenario), scenario[v.INFANT_MORTALITY]
    position = _position(scenario, v.INFANT_MORTALITY, -target, -_infant_mortality(levels[0]))
    return _table(*_between(levels, np.stack([position, position], axis=-1)))._replace(infant_mortality=target)


def _from_e0(scenario: Scenario) -> LifeTable:
    model, published, e0 = scenario.option("mortality_model"), _levels(scenario), scenario[v.E0]
    levels = families.with_least_infant_mortality(published)
    by_level = levels[1].sum(axis=-1) / RADIX
    own = np.stack([_position(scenario, v.E0, e0[..., sex], by_level[:, sex]) for sex in range(2)], axis=-1)
    if model not in families.LOG_QUADRATIC:
        return _table(*_between(levels, own))
    position, both = two_parameters.linked(model, own), scenario.given(v.INFANT_MORTALITY)
    if both.any():
        infants = np.where(both[:, None], scenario[v.INFANT_MORTALITY], 0.1)
        position[both] = _position(scenario, v.INFANT_MORTALITY, -infants, -_infant_mortality(published[0]))[
            both, :, None
        ]
    young = _between((published[0][..., :3], published[1][..., :2]), position)
    alive, lived, reached = two_parameters.completed(model, position, young, e0)
    refuse(
        scenario,
        v.E0,
        ~reached & both[:, None, None],
        lambda: tr(
            "ninguna tabla del modelo tiene a la vez esa esperanza de vida y esa mortalidad infantil. Corrija una, "
            "o dé solo una.",
            "no table of the model has both that life expectancy and that infant mortality. Correct one, or give "
            "only one.",
        ),
    )
    if not reached.all():  # the sexes are too far apart to be linked
        alive, lived = (
            np.where(reached[..., None], *pair) for pair in zip((alive, lived), _between(levels, own), strict=True)
        )
    return _table(alive, lived)
