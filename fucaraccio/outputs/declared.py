"""Every result that a run can give."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fucaraccio.errors import unknown
from fucaraccio.language import Text
from fucaraccio.model.areas import intervals
from fucaraccio.model.arrays import ratio
from fucaraccio.model.indicators import indicators
from fucaraccio.model.methods import METHODS
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import events, from_proportions, last_step
from fucaraccio.outputs.output import Need, Output, Timing
from fucaraccio.outputs.part import Part
from fucaraccio.scenario import proportions
from fucaraccio.scenario.axes import FERTILE_AGES, STEP, TO_80, Array, age_label
from fucaraccio.scenario.variable import Variable

ENDS = ("_low", "_high")  # after a key: the ends of its band
PEOPLE, PER_CENT, PER_THOUSAND = Text("personas", "people"), Text("%", "%"), Text("anual por mil", "per 1000 a year")
_REGIONS = Need(Text("regiones", "regions"), lambda result: result.scenario.regional)
_TARGETS = Need(Text("target_population", "target_population"), lambda result: result.target_adjustment is not None)


def interval(part: Part, end: int) -> Array:
    """Of the total, given two censuses. Between dates, it keeps its width in proportion to the total."""
    run = part.projection
    values = _present((run.population_low, run.population_high)[end])
    if part.is_on_dates:
        return values
    shares = np.where(run.total_population > 0, ratio(values, run.total_population), 1)
    return part.totals * (1 + intervals.at_years(run, shares - 1, part.years))


def _by_age(shares: Array, totals: Array, part: Part) -> Array:
    """A step's events, divided as those of its five-year period are."""
    periods = (np.array(part.years[:-1]) - part.years[0]) // STEP
    return shares[:, periods] * totals.reshape(*totals.shape, *[1] * (shares.ndim - 2))


def _growth(part: Part) -> Array:
    if part.is_on_dates:
        return part.events.births - part.events.deaths + part.events.net_migration
    return np.diff(part.totals)


def _structure(key: str, part: Part) -> Array:
    return indicators(part.pyramid, part.years)[key]


def _present(values: Array | None) -> Array:
    assert values is not None  # its Need sees to that
    return values


def _events(key: str, label: Text, compute: Callable[[Part], Array]) -> Output:
    return Output(key, label, PEOPLE, Timing.STEPS, compute, is_events=True, in_plain_export=True)


def _rate(key: str, label: Text, events_of: Callable[[Part], Array], *, in_plain_export: bool = True) -> Output:
    def compute(part: Part) -> Array:
        return part.per_thousand(events_of(part))

    return Output(key, label, PER_THOUSAND, Timing.STEPS, compute, decimals=1, in_plain_export=in_plain_export)


def _share(key: str, label: Text, unit: Text = PER_CENT) -> Output:
    return Output(key, label, unit, Timing.YEARS, partial(_structure, key), decimals=1)


def _labour(key: str, label: Text, compute: Callable[[Part], Array | None]) -> Output:
    return Output(
        key, label, PEOPLE, Timing.DATES, lambda part: _present(compute(part)), need=_REGIONS, in_plain_export=True
    )


def _from_rate(key: str, label: Text, rate: Variable, unit: Text = PEOPLE) -> Output:
    def all_have_it(result: Projection) -> bool:
        run = result.scenario
        return bool(run.proportions) and not proportions.lacking(run.proportions, rate.key, run.groups, run.part_of)

    def compute(part: Part) -> Array:
        return from_proportions.counted(part.projection, rate.key, part.years)

    need = Need(Text(f"{rate.key} para todos los grupos", f"{rate.key} for every group"), all_have_it)
    return Output(key, label, unit, Timing.YEARS, compute, is_summed=True, need=need, in_plain_export=True)


FROM_RATES = (
    _from_rate("households", Text("Hogares", "Households"), proportions.HEADSHIP, Text("hogares", "households")),
    _from_rate("pupils", Text("Alumnos", "Pupils"), proportions.ENROLMENT),
    _from_rate("labour_force", Text("Fuerza de trabajo", "Labour force"), proportions.PARTICIPATION),
)
# A plain export has its rows in this order.
_ALL = (
    Output(
        "population",
        Text("Población", "Population"),
        PEOPLE,
        Timing.YEARS,
        lambda part: part.by_age,
        by_sex=True,
        ages=lambda part: [age_label(*span) for span in part.spans] or part.projection.ages,
        in_plain_export=True,
        has_fan=True,
    ),
    _events("births", Text("Nacimientos", "Births"), lambda part: part.events.births),
    _events("deaths", Text("Defunciones", "Deaths"), lambda part: part.events.deaths),
    _events("net_migration", Text("Migración neta", "Net migration"), lambda part: part.events.net_migration),
    _rate("birth_rate", Text("Natalidad", "Birth rate"), lambda part: part.events.births),
    _rate("death_rate", Text("Mortalidad", "Death rate"), lambda part: part.events.deaths),
    _rate(
        "growth_rate",
        Text("Crecimiento", "Growth"),
        _growth,
    ),
    Output(
        "infant_mortality",
        Text("Mortalidad infantil", "Infant mortality"),
        Text("por mil nacidos", "per 1000 births"),
        Timing.PERIODS,
        lambda part: part.projection.infant_mortality,
        decimals=1,
        shown_per=1000,
        in_plain_export=True,
    ),
    Output(
        "e0",
        Text("Esperanza de vida", "Life expectancy"),
        Text("años", "years"),
        Timing.PERIODS,
        lambda part: part.projection.e0,
        decimals=1,
        by_sex=True,
        in_plain_export=True,
        has_fan=True,
    ),
    Output(
        "survival_ratio",
        Text("Relación de supervivencia", "Survival ratio"),
        Text("proporción", "proportion"),
        Timing.PERIODS,
        lambda part: part.projection.survival_ratio,
        decimals=4,
        by_sex=True,
        ages=lambda part: METHODS[part.projection.scenario.method].life_ages.labels,
        in_plain_export=True,
        is_published=False,
    ),
    Output(
        "tfr",
        Text("Fecundidad", "Total fertility"),
        Text("hijos por mujer", "children per woman"),
        Timing.FERTILITY,
        lambda part: part.projection.tfr,
        decimals=2,
        in_plain_export=True,
        has_fan=True,
    ),
    Output(
        "asfr",
        Text("Fecundidad por edad", "Fertility by age"),
        Text("anual por mujer", "per woman and year"),
        Timing.FERTILITY,
        lambda part: part.projection.asfr,
        decimals=4,
        ages=lambda _: FERTILE_AGES.labels,
        in_plain_export=True,
        is_published=False,
    ),
    _labour(
        "closed_population",
        Text("Población cerrada", "Closed population"),
        lambda part: _present(part.projection.closed_population).sum(axis=(2, 3)),
    )._replace(is_published=False),
    Output(
        "activity_rate",
        Text("Tasa de actividad", "Activity rate"),
        Text("proporción", "proportion"),
        Timing.DATES,
        lambda part: _present(part.projection.activity_rate),
        decimals=4,
        by_sex=True,
        ages=lambda _: TO_80.labels,
        need=_REGIONS,
        in_plain_export=True,
        is_published=False,
    ),
    _labour("labour_supply", Text("Oferta de trabajo", "Labour supply"), lambda part: part.projection.labour_supply),
    _labour("labour_demand", Text("Demanda de trabajo", "Labour demand"), lambda part: part.projection.labour_demand),
    _labour(
        "theoretical_unemployment",
        Text("Oferta menos demanda", "Supply less demand"),
        lambda part: part.projection.theoretical_unemployment,
    ),
    *FROM_RATES,
    _rate(
        "migration_rate",
        Text("Tasa de migración neta", "Net migration rate"),
        lambda part: part.events.net_migration,
        in_plain_export=False,
    ),
    _share("percent_under_15", Text("Menores de 15 años", "Under 15")),
    _share("percent_15_to_64", Text("De 15 a 64 años", "Aged 15 to 64")),
    _share("percent_65_and_over", Text("De 65 años y más", "Aged 65 and over")),
    _share("dependency_ratio", Text("Dependencia", "Dependency"), Text("por 100 de 15 a 64", "per 100 aged 15 to 64")),
    _share("mean_growth_rate", Text("Crecimiento medio", "Mean growth"), PER_THOUSAND)._replace(is_published=False),
    Output(
        "deaths_by_age",
        Text("Defunciones por edad", "Deaths by age"),
        PEOPLE,
        Timing.STEPS,
        lambda part: _by_age(events.deaths_by_age(part.projection), part.events.deaths, part),
        by_sex=True,
        ages=lambda part: part.projection.ages,
        is_summed=True,
        is_events=True,
        is_published=False,
    ),
    Output(
        "births_by_age",
        Text("Nacimientos por edad de la madre", "Births by the mother's age"),
        PEOPLE,
        Timing.STEPS,
        lambda part: _by_age(events.births_by_age(part.projection), part.events.births, part),
        ages=lambda _: FERTILE_AGES.labels,
        is_summed=True,
        is_events=True,
        is_published=False,
    ),
    Output(
        "target_adjustment",
        Text("Personas que agregan las metas", "People added by the targets"),
        PEOPLE,
        Timing.SINCE,
        lambda part: last_step.adjustment(part.projection).added,
        is_summed=True,
        need=_TARGETS,
        is_published=False,
    ),
    Output(
        "capped_emigration",
        Text("Emigración recortada", "Capped emigration"),
        PEOPLE,
        Timing.PERIODS,
        lambda part: last_step.capped_emigration(part.projection),
        is_published=False,
    ),
)
OUTPUTS = {output.key: output for output in _ALL}


def output_named(key: str) -> tuple[Output, int | None]:
    """The output that a key names, and which end of its band if it names one."""
    for end, suffix in enumerate(ENDS):
        if key.endswith(suffix) and key.removesuffix(suffix) in OUTPUTS:
            return OUTPUTS[key.removesuffix(suffix)], end
    if key not in OUTPUTS:
        raise unknown(key, [*OUTPUTS, *(each.key + suffix for each in _ALL if each.has_fan for suffix in ENDS)])
    return OUTPUTS[key], None
