"""Tables often give the same thing for one place in two ways. The more detailed one is used, and the user is told."""

from collections.abc import Collection

import numpy as np

from fucaraccio.errors import at
from fucaraccio.language import tr
from fucaraccio.model import calibration
from fucaraccio.model.conversion import to_80
from fucaraccio.model.fertility import fitting
from fucaraccio.model.mortality.models.families import LOG_QUADRATIC
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Mask
from fucaraccio.scenario.resolution import at_its_level
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.assemble.regrouping import Note


def _in_order(*variables: Variable) -> list[tuple[Variable, tuple[Variable, ...]]]:
    return [(winner, variables[rank:]) for rank, winner in enumerate(variables, 1)]


_ALWAYS = (
    (v.POPULATION_BY_AGE, (v.POPULATION, v.MASCULINITY)),
    *_in_order(*catalogue.MIGRANTS[::-1], *catalogue.MIGRATION_RATES[::-1]),
    *_in_order(v.MX, v.QX, v.PERSON_YEARS, v.SURVIVORS, v.E0),
    (v.ASFR, (v.MEAN_AGE,)),
    (v.STANDARD_MX, (v.STANDARD_QX,)),
)
_REVISED = (
    *((table, (v.INFANT_MORTALITY,)) for table in (v.MX, v.QX, v.PERSON_YEARS, v.SURVIVORS)),
    (v.TFR, (v.CONTROL, v.MARITAL_LEVEL, v.MARITAL_CONTROL)),
    (v.MARITAL_LEVEL, (v.CONTROL,)),
)


def with_models_to_correct(statements: Statements) -> Statements:
    """Observed rates by age correct a model of fertility, so a place that has one of the two gets its area's other."""
    tree, table = statements
    models = (v.CONTROL, v.MARITAL_LEVEL, v.MARITAL_CONTROL)
    if table.method == "1988" or not (statements.says(models).any() and statements.says([v.ASFR]).any()):
        return statements
    wider = tree.nearest(statements.says(catalogue.FERTILITY))[tree.parent]
    for own, others in (([v.ASFR], models), (models, [v.ASFR])):
        rows = Statements(tree, table).says(own) & ~statements.says([*others, v.TFR]) & (wider >= 0) & ~tree.is_total
        for variable in others:
            statements = statements.stating(variable, table[variable][wider[rows]], rows)
    return statements


def settled(scenario: Scenario, note: Note, held: Collection[str] = ()) -> Scenario:
    """`held` names the variables whose series stop short of the run."""
    revised = scenario.method != "1988"
    pairs = scenario.option("mortality_model") in LOG_QUADRATIC and v.INFANT_MORTALITY.name not in held
    rules = _ALWAYS + _REVISED * revised + ((v.E0, (v.INFANT_MORTALITY,)),) * (revised and not pairs)
    if not revised and scenario.option("fertility_by") == "period":
        raise checks.beyond_1988(tr("fecundidad por quinquenio", "fertility by period"))
    scenario = _with_fits(scenario, note)
    for winner, losers in rules:
        for loser in losers:
            if (both := scenario.states(winner) & scenario.states(loser)).any():
                note(tr(f"Se usa {winner.key} y no {loser.key}.", f"{winner.key} is used and not {loser.key}."))
                scenario = scenario.with_values(loser, np.nan, both)
    if not revised:
        return to_80(scenario)
    if (scenario.given(v.E0) & scenario.given(v.INFANT_MORTALITY)).any():
        note(tr("El modelo cumple a la vez e0 e infant_mortality.", "The model meets both e0 and infant_mortality."))
    if (both := scenario.given(v.ASFR) & scenario.given(v.TFR)).any():
        scenario = _scaled_to_total(scenario, both, note)
    return scenario


def _scaled_to_total(scenario: Scenario, groups: Mask, note: Note) -> Scenario:
    """Rates by age give the pattern, and tfr the level."""
    part = scenario.select(groups)
    rates = part[v.ASFR]
    sums = STEP * rates.sum(axis=-1)
    if (np.abs(part[v.TFR] - sums) > calibration.AGREEMENT * sums).any():
        note(tr("asfr da la forma por edad y tfr el nivel.", "asfr gives the age pattern and tfr the level."))
    return at_its_level(scenario, groups)


def _with_fits(scenario: Scenario, note: Note) -> Scenario:
    """Answers that are missing are estimated from marital rates and proportions married, as `fit` does."""
    fertility = checks.any_given(scenario, [way[0] for way in catalogue.FERTILITY_WAYS])
    wanted = {
        v.MARRIED_BY_AGE: (catalogue.MARRIAGE, ~checks.any_given(scenario, catalogue.MARRIAGE)),
        v.MARITAL_ASFR: ((v.MARITAL_LEVEL, v.MARITAL_CONTROL), ~fertility & (scenario.method != "1988")),
    }
    for source, (answers, lacking) in wanted.items():
        if source.key not in scenario.values:
            continue
        groups = lacking & ~np.isnan(scenario[source][:, 0]).all(axis=-1)
        if groups.any():
            fits = np.array([_fits(scenario, source, group) for group in np.flatnonzero(groups).tolist()])
            for answer, values in zip(answers, np.moveaxis(fits, -1, 0), strict=True):
                scenario = scenario.with_values(answer, values, groups)
            keys = ", ".join(answer.key for answer in answers)
            note(tr(f"Del ajuste de {source.key} salen {keys}.", f"Fitting {source.key} gives {keys}."))
        else:
            note(tr(f"{source.key} no hace falta; lo usa fit.", f"{source.key} is not needed; fit uses it."))
        scenario = scenario.with_values(source, np.nan)
    return scenario


def _fits(scenario: Scenario, source: Variable, group: int) -> list[tuple[float, ...]]:
    """The answers at each date. A date without data, or with the same, keeps those of the date before."""
    answers: list[tuple[float, ...]] = []
    schedules = scenario[source][group]
    for time, observed in enumerate(schedules):
        if time and (np.isnan(observed).all() or np.array_equal(observed, schedules[time - 1], equal_nan=True)):
            answers.append(answers[-1])
            continue
        with at(*scenario.where(source, [group, time])):
            married = source == v.MARRIED_BY_AGE
            answers.append(fitting.fit_marriage(observed)[:3] if married else fitting.fit_marital(observed)[:2])
    return answers
