"""A run's results or answers as rows of the long table: group, variable, year, sex, age, value."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from fucaraccio.model.areas.sums import sums
from fucaraccio.model.methods import METHODS
from fucaraccio.model.results import Projection
from fucaraccio.scenario.axes import FERTILE_AGES, SEXES, TO_80, Ages, Array, Time
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variables import PREVIOUS_POPULATION, PREVIOUS_YEAR, TARGET_POPULATION

COLUMNS = ("group", "variable", "year", "sex", "age", "value")
Label = tuple[str, str, str, str]  # variable, year, sex, age
ALL = ("",)


class Rows(NamedTuple):
    """Rows of one group. Many groups may share one list of labels."""

    group: str
    labels: Sequence[Label]
    values: Sequence[float | str]


def labelled(
    variable: str, years: Sequence[str] = ALL, sexes: Sequence[str] = ALL, ages: Sequence[str] = ALL
) -> list[Label]:
    return [(variable, year, sex, age) for year, sex, age in product(years or ALL, sexes, ages)]


def _results(result: Projection) -> Iterator[tuple[list[Label], Array]]:
    scenario, people = result.scenario, result.population
    dates, periods, fertile = (scenario.times(time) for time in (Time.DATE, Time.PERIOD, Time.FERTILITY))
    yield labelled("population", dates, SEXES, result.ages), people
    yield labelled("population", dates, SEXES), people.sum(axis=-1)
    yield labelled("population", dates), result.total_population
    for key in (
        "births",
        "deaths",
        "net_migration",
        "birth_rate",
        "death_rate",
        "growth_rate",
        "infant_mortality",
    ):
        yield labelled(key, periods), getattr(result, key)
    yield labelled("e0", periods, SEXES), result.e0
    yield (
        labelled("survival_ratio", periods, SEXES, METHODS[scenario.method].life_ages.labels),
        result.survival_ratio,
    )
    yield labelled("tfr", fertile), result.tfr
    yield labelled("asfr", fertile, ALL, FERTILE_AGES.labels), result.asfr
    if result.closed_population is not None and result.activity_rate is not None:
        yield labelled("closed_population", dates), result.closed_population.sum(axis=(2, 3))
        yield labelled("activity_rate", dates, SEXES, TO_80.labels), result.activity_rate
        for key in ("labour_supply", "labour_demand", "theoretical_unemployment"):
            yield labelled(key, dates), getattr(result, key)


def result_rows(result: Projection) -> Iterator[Rows]:
    for part in (result, sums(result)):
        blocks = list(_results(part))
        labels = [label for each, _ in blocks for label in each]
        for row, group in enumerate(part.groups):
            yield Rows(group, labels, [value for _, each in blocks for value in each[row].ravel().tolist()])


def input_rows(scenario: Scenario) -> Iterator[Rows]:
    """Rows from which `import` builds the same run. Options are listed only where they are not the default."""
    options = scenario.chosen_options()
    options = {key: value for key, value in options.items() if key not in ("kind", "fertility_by")}
    given = {variable: scenario.given(variable) for variable in scenario.stored() if variable != PREVIOUS_YEAR}
    for group, name in (*enumerate(scenario.groups), (0, "")):
        labels: list[Label] = []
        values: list[float | str] = []
        for variable, groups in given.items():
            if groups[group] and variable.shared == (not name):
                block, ages = scenario.blocks(variable, group)
                years = scenario.times(variable.time)
                if variable == PREVIOUS_POPULATION:
                    years = [f"{scenario[PREVIOUS_YEAR][0]:.0f}"]
                if variable.name in ("population", "masculinity", "activity_rate"):
                    years = years or [str(scenario.first_year)]
                sexes = SEXES if variable.by_sex else (variable.sex,)
                labels += labelled(variable.name, years, sexes, ages.labels if ages else ALL)
                values += block.ravel().tolist()
        texts = {"part_of": scenario.part_of.get(name, "")} if name else options
        labels += [(key, "", "", "") for key, text in texts.items() if text]
        yield Rows(name, labels, [*values, *filter(None, texts.values())])
    for area in dict.fromkeys(scenario.part_of.values()):
        if area in scenario.part_of:
            yield Rows(area, labelled("part_of"), [scenario.part_of[area]])
    for target in scenario.targets:
        spans = Ages(target.ages).labels if len(target.ages) > 1 else ALL
        for sex, people in zip(SEXES if len(target.people) > 1 else ALL, target.people.tolist(), strict=True):
            if people[0] == people[0]:
                yield Rows(target.area, labelled(TARGET_POPULATION.name, [str(target.year)], [sex], spans), people)
