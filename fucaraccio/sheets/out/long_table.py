"""The long table (group, variable, year, sex, age, value), and a run's answers as its rows."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from fucaraccio.scenario.axes import SEXES, TO_100, Ages
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.proportions import by_place
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variables import PREVIOUS_POPULATION, PREVIOUS_YEAR, TARGET_POPULATION

COLUMNS = ("group", "variable", "year", "sex", "age", "value")
CODE_COLUMNS = ("code", "level", "part_of")
Label = tuple[str, str, str, str]  # variable, year, sex, age
ALL = ("",)


class Rows(NamedTuple):
    """Rows of one group. Many groups may share one list of labels."""

    group: str
    labels: Sequence[Label]
    values: Sequence[float | str]
    texts: Sequence[str] = ()  # what follows the value on every row, like the group's code


def labelled(
    variable: str, years: Sequence[str] = ALL, sexes: Sequence[str] = ALL, ages: Sequence[str] = ALL
) -> list[Label]:
    return [(variable, year, sex, age) for year, sex, age in product(years or ALL, sexes, ages)]


def with_codes(table: Iterable[Rows], scenario: Scenario) -> Iterator[Rows]:
    for rows in table:
        texts = scenario.texts(rows.group)
        yield rows._replace(texts=[texts.get(key, "") for key in CODE_COLUMNS])


def _gone_rows(scenario: Scenario) -> Iterator[Rows]:
    codes = scenario.boundaries.among(scenario.places).codes if scenario.boundaries.gone else {}
    for place in scenario.boundaries.gone:
        size = sum(count == count for count in place.people[0].tolist())
        year = f"{scenario[PREVIOUS_YEAR][0]:.0f}"
        labels = labelled(PREVIOUS_POPULATION.name, [year], SEXES, TO_100.first(size).labels)
        texts = {"code": codes.get(place.label, ""), "part_of": place.part_of} | scenario.texts(place.label)
        texts = {key: text for key, text in texts.items() if text}
        labels += [(key, "", "", "") for key in texts]
        yield Rows(place.label, labels, [*place.people[:, :size].ravel().tolist(), *texts.values()])


def input_rows(scenario: Scenario) -> Iterator[Rows]:
    """Rows from which `import` builds the same run. Options are listed only where they are not the default."""
    options = {key: value for key, value in scenario.chosen_options().items() if key not in ("kind", "fertility_by")}
    tree, table = Statements.of(resolve(scenario).run if scenario.method == "1988" else without_copies(scenario))
    stating = {variable: table.states(variable) for variable in table.stated() if variable != PREVIOUS_YEAR}
    for row, name in (*enumerate(tree.names), (0, "")):
        labels: list[Label] = []
        values: list[float | str] = []
        for variable, rows in stating.items():
            if rows[row] and variable.shared == (not name):
                block, ages = table.blocks(variable, row)
                years = scenario.times(variable.time)
                if variable == PREVIOUS_POPULATION:
                    years = [f"{scenario[PREVIOUS_YEAR][0]:.0f}"]
                if variable.name in ("population", "masculinity", "activity_rate"):
                    years = years or [str(scenario.first_year)]
                sexes = SEXES if variable.by_sex else (variable.sex,)
                cells = zip(
                    labelled(variable.name, years, sexes, ages.labels if ages else ALL), block.flat, strict=True
                )
                said = {label: float(value) for label, value in cells if value == value}
                labels, values = [*labels, *said], [*values, *said.values()]
        texts = scenario.texts(name) if name else options
        yield Rows(name, [*labels, *((key, "", "", "") for key in texts)], [*values, *texts.values()])
    yield from _gone_rows(scenario)
    for place, figures in by_place(scenario.proportions).items():
        labels = [(each.key, str(each.year or ""), each.sex, each.age_label) for each in figures]
        yield Rows(place, labels, [each.value for each in figures])
    for target in scenario.targets:
        spans = Ages(target.ages).labels if len(target.ages) > 1 else ALL
        for sex, people in zip(SEXES if len(target.people) > 1 else ALL, target.people.tolist(), strict=True):
            if people[0] == people[0]:
                yield Rows(target.area, labelled(TARGET_POPULATION.name, [str(target.year)], [sex], spans), people)
