"""Series for the outlook to carry on, where a run has only a census, or counts of births and deaths."""

from dataclasses import replace

import numpy as np

from fucaraccio.model.arrays import ratio
from fucaraccio.model.mortality import smoothing
from fucaraccio.model.mortality.revised_tables import life_tables_revised
from fucaraccio.model.outlook.carrying import carried_on
from fucaraccio.model.paths import with_rates
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE, FERTILE, STEP, Array, Mask
from fucaraccio.scenario.carried import Carried
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.resolution import NOBODY, Resolved, resolved
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable

MOTHERS, PEAK = slice(3, 10), slice(5, 7)  # ages 15-49 and 25-34
MULTIPLIER, PER_SHARE_AT_PEAK = 10.65, -12.55
LEAST_MULTIPLIER = 3  # where most women are 25-34, as in a camp, the line leaves the range that it was fitted to
ENOUGH_WOMEN = 1000  # with fewer, chance alone moves a place's figure by more than 5%


def implied_tfr(people: Array, survival: Array | float = 1) -> Array:
    """Hauer and Schmertmann's (2020) xTFR, from people by sex and age and the survival from birth to ages 0-4."""
    children, women = people[..., 0].sum(axis=-1) / survival, people[..., FEMALE, MOTHERS].sum(axis=-1)
    multiplier = MULTIPLIER + PER_SHARE_AT_PEAK * ratio(people[..., FEMALE, PEAK].sum(axis=-1), women)
    return np.asarray(np.maximum(multiplier, LEAST_MULTIPLIER) * ratio(children, women))


def lacking_fertility(run: Scenario) -> Mask:
    """Of a resolved run, the groups whose census can stand for it. None if it has no children or no mothers."""
    rows = run.given(v.POPULATION_BY_AGE) & ~checks.any_given(run, catalogue.FERTILITY)
    return rows if implied_tfr(run[v.POPULATION_BY_AGE][rows].sum(axis=0)) > 0 else np.zeros_like(rows)


def begun(scenario: Scenario) -> Scenario:
    """The run with the outlook on, and its paths written."""
    scenario = with_implied_fertility(carried_on(scenario.with_options(outlook="yes")))
    return carried_on(_with_paths_over_counts(scenario), [v.MEAN_AGE.key])


def with_implied_fertility(scenario: Scenario) -> Scenario:
    """Large places get their own, and the rest that of all together. So do all, where two censuses tell them apart."""
    found = resolved(Statements.of(without_copies(scenario)))
    run, tree, statements = found.run, found.tree, found.statements
    lacking = lacking_fertility(run)
    if not lacking.any():
        return scenario
    people = np.array(run[v.POPULATION_BY_AGE][lacking])
    people[..., 0] /= _survival_of_children(run.select(lacking))
    own = np.zeros(len(tree.names))
    own[np.flatnonzero(lacking)] = implied_tfr(people)
    if len(run.groups) > 1:
        is_small = people[:, FEMALE, MOTHERS].sum(axis=-1) < ENOUGH_WOMEN
        own[np.flatnonzero(lacking)[is_small | run.given(v.PREVIOUS_POPULATION).any()]] = 0
        if not own[np.flatnonzero(lacking)].all():
            own[tree.is_total] = implied_tfr(people.sum(axis=0))
    own, year = own.round(3).clip(*v.TFR.bounds), run.first_year - STEP / 2
    new = [
        Carried(tree.names[row], v.TFR.key, 0, year, own[row].item(), is_implied=True)
        for row in np.flatnonzero(own).tolist()
    ]
    stated = statements.stating(v.TFR, own[own > 0, None], own > 0).scenario()
    return carried_on(replace(stated, carried=(*scenario.carried, *new)), [v.MEAN_AGE.key])


def _survival_of_children(run: Scenario) -> Array | float:
    """By group and sex, in the first period."""
    if not checks.any_given(run, catalogue.MORTALITY).all():
        return 1  # the run is refused later, for that reason
    for variable in (*catalogue.MORTALITY, v.POPULATION_BY_AGE):
        checks.check_values(run, variable)
    return life_tables_revised(run).survival[:, 0, :, 0]


def _with_paths_over_counts(scenario: Scenario) -> Scenario:
    """Counts are of one year. Their pooled rates become the whole run's path, and they give each place's difference."""
    for counts, variable in ((v.BIRTHS, v.TFR), (v.DEATHS, v.MX)):
        found = resolved(Statements.of(without_copies(scenario)))
        tree, run = found.tree, found.run
        if not (run.given(counts) & (found.path_over(counts) == NOBODY)).any():
            continue
        checks.check_answers(run)
        statements = found.statements.stating(variable, _pooled(found, counts), tree.is_total)
        year = run.middles(variable.time)[0]
        new = [Carried(tree.names[-1], variable.key, sex, year) for sex in range(1 + variable.by_sex)]
        scenario = carried_on(replace(statements.scenario(), carried=(*scenario.carried, *new)), ())
    return scenario


def _pooled(found: Resolved, counts: Variable) -> Array:
    """Total fertility, or death rates, of all the groups that have counts."""
    counted = found.run.given(counts)
    run = with_rates(found, len(found.run.groups)).select(counted)
    if counts == v.BIRTHS:
        women = run[v.POPULATION_BY_AGE][:, FEMALE, FERTILE] + 1e-9
        return np.asarray(STEP * np.average(run[v.ASFR][:, 0], axis=0, weights=women).sum())
    return np.asarray(np.average(run[v.MX][:, 0], axis=0, weights=smoothing.exposure(run) + 1e-9))
