"""Figures that the program can compute with, but that no population is likely to have."""

from collections.abc import Iterator, Sequence

import numpy as np

from fucaraccio.language import listed, tr
from fucaraccio.model import heaping
from fucaraccio.model.arrays import ratio
from fucaraccio.model.mortality.models import families
from fucaraccio.model.results import Projection
from fucaraccio.report.terms import Naming, on_screen
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE, MALE, Array, Mask, Time
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.statements import marked

TFR = (0.6, 10)  # early marriage with no control, as in the 1988 paper's examples, gives over 9
E0 = (25, 93)
INFANT_MORTALITY = (0.9, 350)  # per 1000
WOMENS_LEAD = (-3, 15)  # in e0
BOYS_PER_GIRL = (0.98, 1.2)
MEN_PER_WOMAN = (0.7, 1.4)
OLD = 13  # the age group 65-69
CLEARLY_MORE_WOMEN = 1.2  # per man, among the old; swapped sexes would show fewer
FEWEST_BOYS = 0.9  # per girl; fewer are odd whatever the old show
_MORTALITY = {variable.key: variable for variable in catalogue.MORTALITY}


def _cases(groups: Sequence[str], values: Array, wrong: Mask, decimals: int, times: Sequence[str] = ()) -> str:
    """The first few groups, each with its first figure at fault."""
    rows = np.flatnonzero(wrong.reshape(len(groups), -1).any(axis=1))
    found = []
    for row in rows[:4]:
        index = tuple(np.argwhere(np.atleast_1d(wrong[row]))[0])
        when = f", {times[index[0]]}" if times else ""
        found.append(f"{groups[row]}{when}: {np.atleast_1d(values[row])[index]:.{decimals}f}")
    more = len(rows) - len(found)
    return "; ".join(found + [tr(f"y {more} más", f"and {more} more")] * bool(more))


def _from_the_outlook(result: Projection) -> Mask:
    """By group, period and sex: the mortality that the outlook wrote.

    The first period does not count, since it shows the user's own figure even where that was for an earlier year.
    """
    written = np.zeros(result.e0.shape, bool)
    paths = [(series, marks) for series, _, marks in marked(result.answers) if series.key in _MORTALITY]
    if not paths:
        return written
    found = resolve(result.answers)
    places, periods = {name: row for row, name in enumerate(found.tree.names)}, result.births.shape[1]
    sources = {key: found.source(_MORTALITY[key])[found.tree.is_group] for key in {each.key for each, _ in paths}}
    over_deaths = found.path_over(v.DEATHS)
    for series, marks in paths:
        place, source = places[series.place], sources[series.key]
        is_its = (source == place).reshape(len(source), min(periods, source.shape[1]), -1)  # or one for all periods
        is_its = is_its | (over_deaths == place)[:, None, None]
        sexes = np.arange(2) == series.sex if _MORTALITY[series.key].by_sex else np.ones(2, bool)
        written |= is_its & marks[:, None] & sexes
    written[:, 0] = False
    return written


def warnings(result: Projection, name: Naming = on_screen) -> Iterator[str]:
    scenario, groups = result.scenario, result.groups
    periods, people = scenario.times(Time.PERIOD), result.population[:, 0].sum(axis=-1)
    sizable = people.sum(axis=-1) > 300
    looks = [
        (str(v.TFR.label), result.tfr, TFR, 2, scenario.times(Time.FERTILITY)),
        (
            tr("hombres por mujer", "men per woman"),
            np.where(sizable, people[:, MALE] / np.maximum(people[:, FEMALE], 1), 1),
            MEN_PER_WOMAN,
            2,
            [],
        ),
    ]
    is_carried = _from_the_outlook(result)
    if scenario.method != "1988":  # whose tables are all within the West model's range
        e0 = np.where(is_carried, np.nan, result.e0)
        infant_mortality = np.where(is_carried.any(axis=-1), np.nan, 1000 * result.infant_mortality)
        looks += [
            (str(v.E0.label), e0, E0, 1, periods),
            (f"{v.INFANT_MORTALITY.label} (‰)", infant_mortality, INFANT_MORTALITY, 1, periods),
            (
                tr(f"ventaja de las mujeres en {name(v.E0)}", f"women's lead in {name(v.E0)}"),
                e0[..., FEMALE] - e0[..., MALE],
                WOMENS_LEAD,
                1,
                periods,
            ),
            (str(v.SEX_RATIO_AT_BIRTH.label), scenario[v.SEX_RATIO_AT_BIRTH], BOYS_PER_GIRL, 2, periods),
        ]
    for label, values, (low, high), decimals, times in looks:
        if cases := _cases(groups, values, (values < low) | (values > high), decimals, times):
            yield tr(
                f"AVISO: {label} fuera de lo que se suele observar, de {low:g} a {high:g} ({cases}). Revise los datos.",
                f"WARNING: {label} outside what is usually seen, from {low:g} to {high:g} ({cases}). Check the data.",
            )
    yield from _children(result)
    yield from _heaping(result)
    yield from _model_range(result, name, is_carried)


def _children(result: Projection) -> Iterator[str]:
    """Sexes that were swapped show here: among children there are nearly always a few more boys."""
    girls, boys = np.moveaxis(result.scenario[v.POPULATION_BY_AGE][..., :2].sum(axis=-1), 1, 0)
    found, noise = ratio(boys, girls), 6 / np.sqrt(girls + boys + 1e-9)
    women, men = np.nansum(result.scenario[v.POPULATION_BY_AGE][..., OLD:], axis=-1).T
    fewest = np.where(women > CLEARLY_MORE_WOMEN * men, FEWEST_BOYS, 0.97)
    if cases := _cases(result.groups, found, (girls > 0) & ((found < fewest - noise) | (found > 1.22 + noise)), 2):
        yield tr(
            f"AVISO: hay un número raro de niños por niña bajo los 10 años ({cases}). ¿Están cambiados los sexos?",
            f"WARNING: there is an odd number of boys per girl under age 10 ({cases}). Are the sexes swapped?",
        )


def _heaping(result: Projection) -> Iterator[str]:
    if v.SINGLE_AGE_POPULATION.key not in result.scenario.values:
        return
    people = heaping.adults(result.scenario[v.SINGLE_AGE_POPULATION])
    rough = heaping.is_heaped(people)
    if rough.any():
        whipple, myers = (_cases(result.groups, index(people), rough, 1) for index in (heaping.whipple, heaping.myers))
        yield tr(
            f"AVISO: el censo amontona las edades en ciertos dígitos. Índice de Whipple ({whipple}); de Myers "
            f"({myers}). "
            "También los grupos de cinco años pueden estar deformados.",
            f"WARNING: the census heaps ages on certain digits. Whipple's index ({whipple}); Myers's ({myers}). "
            "The five-year groups may be distorted too.",
        )


def _beyond_the_model(result: Projection) -> Mask:
    """By group, period and sex."""
    scenario, model = result.scenario, result.scenario.option("mortality_model")
    if scenario.method == "1988" or model not in families.RANGES:
        return np.zeros(result.e0.shape, bool)
    (low, high), modelled = families.RANGES[model], checks.any_given(scenario, (v.E0, v.INFANT_MORTALITY))
    return np.asarray(modelled[:, None, None] & ((result.e0 < low - 3) | (result.e0 > high + 1e-6)))


def extrapolated_by_the_outlook(result: Projection) -> Iterator[str]:
    """For a report's method: it calls for no action, since no model reaches further."""
    model = result.scenario.option("mortality_model")
    if model in families.LOG_QUADRATIC and (_beyond_the_model(result) & _from_the_outlook(result)).any():
        high = families.RANGES[model][1]
        yield tr(
            f"Donde la esperanza de vida pasa de {high} años, el modelo de mortalidad se extrapola.",
            f"Where life expectancy passes {high} years, the mortality model is extrapolated.",
        )


def _model_range(result: Projection, name: Naming, is_carried: Mask) -> Iterator[str]:
    scenario, model = result.scenario, result.scenario.option("mortality_model")
    if scenario.method == "1988" or model not in families.RANGES:
        return
    (low, high), beyond = families.RANGES[model], _beyond_the_model(result)
    if model in families.LOG_QUADRATIC:  # whoever chose a model of a shorter range can choose one of these
        beyond &= ~is_carried
    if cases := _cases(result.groups, result.e0, beyond, 1, scenario.times(Time.PERIOD)):
        yield tr(
            f"AVISO: el modelo de mortalidad se publicó para esperanzas de vida de {low} a {high}, y aquí se extrapola "
            f"({cases}).",
            f"WARNING: the mortality model was published for life expectancies from {low} to {high}, and is used "
            f"beyond that range ({cases}).",
        )
    if (
        model not in families.LOG_QUADRATIC
        and (both := scenario.given(v.E0) & scenario.given(v.INFANT_MORTALITY)).any()
    ):
        names = listed(np.array(result.groups)[both], 4)
        yield tr(
            f"AVISO: el modelo de mortalidad cumple {name(v.E0)} pero no {name(v.INFANT_MORTALITY)} ({names}). Los "
            "log-cuadráticos cumplen ambas.",
            f"WARNING: the mortality model meets {name(v.E0)} but not {name(v.INFANT_MORTALITY)} ({names}). The "
            "log-quadratic ones meet both.",
        )
