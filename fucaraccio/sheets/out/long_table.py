"""The long table (group, variable, year, sex, age, value), and a run's answers as its rows."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from fucaraccio.scenario.axes import SEXES, Ages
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
