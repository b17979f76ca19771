"""Writing NAME.toml, with comments so that a demographer can edit it by hand."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fucaraccio.language import tr
from fucaraccio.numerals import exact
from fucaraccio.scenario import borrowed, carried, proportions
from fucaraccio.scenario.axes import SEXES, TOTAL, Time
from fucaraccio.scenario.catalogue import BY_KEY, OPTIONS, SUBJECTS
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.loading import FORMAT, GAP
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements, marked
from fucaraccio.scenario.targets import Target
from fucaraccio.scenario.variable import Variable
from fucaraccio.scenario.written_proportions import toml_lines

COMMENTED_GROUPS = 50


def dumps(scenario: Scenario) -> str:
    has_new_options = any(OPTIONS[key].reader for key in scenario.chosen_options())
    has_new_options |= scenario.has_outlook or bool(scenario.carried or scenario.borrowed.topics)
    has_new_options |= any(target.band or target.run for target in scenario.targets)
    if scenario.codes or scenario.levels or scenario.proportions or any(scenario.boundaries) or has_new_options:
        scenario, number = without_copies(scenario), FORMAT
    elif scenario.method == "1988":  # group by group, as its questions go
        scenario, number = resolve(scenario).run, 1
    else:
        number = 1 if scenario.has_copies or _means_the_same_in_format_1(scenario) else FORMAT
    return "".join(f"{line}\n" for line in _lines(scenario, number))


def _means_the_same_in_format_1(scenario: Scenario) -> bool:
    """Each subject is either the whole run's or the groups', and no group's own could pass for a copy."""
    general = scenario.areas.get(TOTAL, {})
    if scenario.areas.keys() - {TOTAL} or any(BY_KEY[key].people for key in general):
        return False
    for subject in SUBJECTS:
        keys = {variable.key for variable in subject}
        if keys & general.keys() and keys & scenario.values.keys():
            return False
    gathered = without_copies(replace(scenario, has_copies=True))
    return gathered.areas.keys() == scenario.areas.keys() and gathered.values.keys() == scenario.values.keys()


def _string(text: str) -> str:
    """Names are printable, so only these two characters need escaping."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _lines(scenario: Scenario, number: int) -> Iterator[str]:
    yield tr(
        "# Respuestas de una corrida de fucaraccio. Puede editarlas (con punto decimal: 0.15)\n"
        "# y recalcular con: fucaraccio replay NOMBRE",
        "# The answers of a fucaraccio run. You may edit them (with a decimal point: 0.15)\n"
        "# and compute again with: fucaraccio replay NAME",
    )
    yield f"format = {number}"
    options = {"kind": scenario.option("kind"), "method": scenario.method} | scenario.chosen_options()
    if scenario.method != "1988":  # written out, so that a run outlives a change of default
        options["mortality_model"] = scenario.option("mortality_model")
    for key, value in options.items():
        yield f"{key} = {_string(value)}  # {OPTIONS[key].label}: {', '.join(OPTIONS[key].values)}".removesuffix(": ")
    yield f"first_year = {scenario.first_year}"
    yield f"years = {scenario.years}"
    if scenario.skipped_tables:
        yield tr("# Cuadros que no se graban en el .LST", "# Tables left out of the .LST")
        yield f"skipped_tables = [{', '.join(map(_string, scenario.skipped_tables))}]"
    yield from _borrowed(scenario.borrowed)
    yield from _places(Statements.of(scenario))
    yield from _gone(scenario)
    yield from _marks(scenario)
    for target in scenario.targets:
        yield from _target(target)


def _borrowed(record: borrowed.Borrowed) -> Iterator[str]:
    if record.topics:
        yield tr(
            "# Supuestos tomados de otra corrida. Con --targets OTRA, las cifras que no haya cambiado siguen a esa.",
            "# Assumptions taken from another run. With --targets OTHER, the figures left unchanged follow it.",
        )
        topics = ", ".join(map(_string, record.topics))
        yield f"{borrowed.KEY} = {{ run = {_string(record.run)}, topics = [{topics}] }}"


def _target(target: Target) -> Iterator[str]:
    yield f"\n[[target]]\ngroup = {_string(target.area)}\nyear = {target.year}"
    if target.run:
        yield f"run = {_string(target.run)}"
    if len(target.ages) > 1:
        yield f"ages = {list(target.ages)}"
    for key, row in zip(SEXES if len(target.people) > 1 else ["population"], target.people.tolist(), strict=True):
        if row[0] == row[0]:
            counts = ", ".join(exact(count, count=True) for count in row)
            yield f"{key} = [{counts}]" if len(row) > 1 else f"{key} = {counts}"
    if target.band:
        yield f"band = [{', '.join(exact(end, count=True) for end in target.band)}]"
    if target.yearly is not None:
        for sex, row in zip(SEXES, target.yearly.tolist(), strict=True):
            yield f"yearly.{sex} = [{_numbers(row, count=True)}]"


def _gone(scenario: Scenario) -> Iterator[str]:
    if scenario.boundaries.gone:
        yield tr(
            "\n# Lugares que están solo en el censo anterior. Cuentan si los nombra merged_into o split_from.",
            "\n# Places that only the earlier census has. They count if merged_into or split_from names them.",
        )
    for place in scenario.boundaries.gone:
        texts = {"name": place.label, "code": place.code, "part_of": place.part_of} | scenario.texts(place.label)
        yield "\n[[gone]]"
        yield from (f"{key} = {_string(text)}" for key, text in texts.items() if text)
        for sex, people in zip(SEXES, place.people, strict=True):
            yield f"{sex} = [{_numbers(people[~np.isnan(people)].tolist(), count=True)}]"


def _marks(scenario: Scenario) -> Iterator[str]:
    if not scenario.carried:
        return
    yield tr(
        "\n# Cuáles de las cifras de arriba puso la perspectiva. Edítelas arriba, no aquí: la que cambie pasa a ser\n"
        "# suya, y replay NOMBRE --outlook --as NUEVO sigue desde ella.",
        "\n# Which of the figures above are the outlook's. Edit them above, not here: one that you change becomes\n"
        "# yours, and replay NAME --outlook --as NEW goes on from it.",
    )
    for series, _, marks in marked(scenario):
        yield from carried.toml_lines(series, _string(series.place), marks)


def _places(statements: Statements) -> Iterator[str]:
    """The whole run's rates go at the top. Its head counts cannot, since there they would be each group's."""
    tree, table = statements
    stating, total = {variable: table.states(variable) for variable in table.stated()}, len(tree.names) - 1
    for variable, rows in stating.items():
        if variable.shared or (rows[total] and not variable.people):
            yield from _entry(table, variable, 0 if variable.shared else total, is_commented=True)
    by_span = proportions.by_place(table.proportions)
    yield from _proportions(by_span.pop(TOTAL, []), is_commented=True)
    for row, name in enumerate(tree.names):
        own = [each for each, rows in stating.items() if rows[row] and not each.shared and (each.people or row < total)]
        texts = table.texts(name)
        if tree.is_group[row] or own or texts or name in by_span:
            yield f"\n[[{'group' if tree.is_group[row] else 'area'}]]\nname = {_string(name)}"
            yield from (f"{key} = {_string(text)}" for key, text in texts.items())
            for variable in own:
                yield from _entry(table, variable, row, is_commented=row < COMMENTED_GROUPS or row == total)
            yield from _proportions(by_span.get(name, []), is_commented=row < COMMENTED_GROUPS)


def _proportions(figures: list[proportions.Proportion], *, is_commented: bool) -> Iterator[str]:
    if figures and is_commented:
        yield tr("# proporciones por tramo de edad; en las demás, 0", "# proportions by age span; at other ages, 0")
    yield from toml_lines(figures)


def _numbers(values: list[float], *, count: bool) -> str:
    """As `exact` writes each, at less cost."""
    text = (", ".join(map(repr, values)) + ",").replace(".0,", ",")[:-1].replace("nan", _string(GAP))
    return ", ".join(exact(value, count=True) for value in values) if count and "." in text else text


def _entry(scenario: Scenario, variable: Variable, group: int, *, is_commented: bool) -> Iterator[str]:
    values, ages = scenario.blocks(variable, group)
    if is_commented:
        axes = (scenario.times(variable.time), ages.labels if ages else [])
        along = [", ".join(axis if len(axis) < 5 else [*axis[:2], "...", axis[-1]]) for axis in axes if axis]
        yield "# " + "; ".join([str(variable.label), *along])
    for sex in range(values.shape[1]):
        if not variable.people and np.isnan(values[:, sex]).all():
            continue
        key = f"{variable.key}.{SEXES[sex]}" if variable.by_sex else variable.key
        if ages:
            items = [f"[{_numbers(row, count=variable.people)}]" for row in values[:, sex].tolist()]
        else:
            items = [_numbers(values[:, sex, 0].tolist(), count=variable.people)]
        if variable.time is Time.NONE:
            yield f"{key} = {items[0]}"
        elif ages:
            yield f"{key} = [\n" + "".join(f"    {item},\n" for item in items) + "]"
        else:
            yield f"{key} = [{items[0]}]"
