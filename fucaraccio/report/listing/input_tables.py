"""A run's answers as tables."""

from collections.abc import Iterator

import numpy as np

from fucaraccio.language import tr
from fucaraccio.report.listing.result_tables import stub
from fucaraccio.report.table import Table, side_by_side
from fucaraccio.scenario import proportions
from fucaraccio.scenario.axes import SEX_NAMES, SINGLE_AGES, Mask
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable
from fucaraccio.scenario.written_proportions import in_order


def _cells(values: list[float], variable: Variable) -> list[str]:
    digits = 13 if variable.people else 6
    return ["" if value != value else f"{value:.{digits}g}" for value in values]


def input_table(scenario: Scenario, variable: Variable, rows: Mask | None = None) -> Table:
    """Groups down and time across; or, for a variable by age, ages down and all the rest across."""
    groups = np.flatnonzero(scenario.given(variable) if rows is None else rows)[: 1 if variable.shared else None]
    names = [tr("TODAS", "ALL") if variable.shared else scenario.groups[group] for group in groups]
    times = scenario.times(variable.time) or [""]
    sexes = [str(name) for name in SEX_NAMES] if variable.by_sex else [""]
    title = [f"{variable.key}: {variable.label}"]
    values = scenario[variable][groups]
    if variable.ages is None:
        header = side_by_side((stub(scenario), ""), *((time, sex) for time in times for sex in sexes))
        flat = values.reshape(len(names), -1).tolist()
        body = [[name, *_cells(row, variable)] for name, row in zip(names, flat, strict=True)]
        return Table(title, [row for row in header if any(row)], body)
    columns = values.reshape(-1, variable.ages.size)
    ages = variable.ages.first(int((~np.isnan(columns)).any(axis=0).sum()))
    labels = ((name, time, sex) for name in names for time in times for sex in sexes)
    header = side_by_side((stub(scenario), "", ""), *labels)
    cells = (_cells(column, variable) for column in columns[:, : ages.size].tolist())
    return Table(title, [row for row in header if any(row)], side_by_side(ages.labels, *cells))


def _proportions(scenario: Scenario, variable: Variable, *, is_detailed: bool) -> Iterator[Table]:
    """As they were given; those of single groups only in a detailed listing."""
    hidden = set() if is_detailed else set(scenario.groups)
    rows = [
        [place, proportions.sex_name(each.sex), str(each.year or ""), each.age_label, *_cells([each.value], variable)]
        for place, figures in proportions.by_place(scenario.proportions, variable.key).items()
        for each in in_order(figures)
        if place not in hidden
    ]
    if rows:
        header = [stub(scenario), *tr("SEXO AÑO EDAD TASA", "SEX YEAR AGE RATE").split()]
        yield Table([f"{variable.key}: {variable.label}"], [header], rows)


def input_tables(scenario: Scenario, *, by_age: bool) -> Iterator[Table]:
    for variable in scenario.stored():
        if (by_age or variable.ages is None or variable.shared) and variable.ages != SINGLE_AGES:
            yield input_table(scenario, variable)
    for variable in proportions.RATES.values():
        yield from _proportions(scenario, variable, is_detailed=by_age)
    if scenario.part_of:
        title = tr("part_of: grupos que se suman", "part_of: groups that are added up")
        yield Table([title], [[stub(scenario), tr("SUMA", "SUM")]], list(scenario.part_of.items()))
