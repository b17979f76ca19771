"""Writing NAME.toml, with comments so that a demographer can edit it by hand."""

from collections.abc import Iterator

from fucaraccio.language import tr
from fucaraccio.numerals import exact
from fucaraccio.scenario.axes import SEXES, Time
from fucaraccio.scenario.catalogue import OPTIONS
from fucaraccio.scenario.loading import FORMAT
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable

COMMENTED_GROUPS = 50


def dumps(scenario: Scenario) -> str:
    return "".join(f"{line}\n" for line in _lines(scenario))


def _string(text: str) -> str:
    """Names are printable, so only these two characters need escaping."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _lines(scenario: Scenario) -> Iterator[str]:
    yield tr(
        "# Respuestas de una corrida de fucaraccio. Puede editarlas (con punto decimal: 0.15)\n"
        "# y recalcular con: fucaraccio replay NOMBRE",
        "# The answers of a fucaraccio run. You may edit them (with a decimal point: 0.15)\n"
        "# and compute again with: fucaraccio replay NAME",
    )
    yield f"format = {FORMAT}"
    options = {"kind": scenario.option("kind"), "method": scenario.method} | scenario.chosen_options()
    if scenario.method != "1988":  # written out, so that a run outlives a change of default
        options["mortality_model"] = scenario.option("mortality_model")
    for key, value in options.items():
        yield f"{key} = {_string(value)}  # {OPTIONS[key].label}: {', '.join(OPTIONS[key].values)}"
    yield f"first_year = {scenario.first_year}"
    yield f"years = {scenario.years}"
    if scenario.skipped_tables:
        yield tr("# Cuadros que no se graban en el .LST", "# Tables left out of the .LST")
        yield f"skipped_tables = [{', '.join(map(_string, scenario.skipped_tables))}]"
    given = {variable: scenario.given(variable) for variable in scenario.stored()}
    for variable in given:
        if variable.shared:
            yield from _entry(scenario, variable, 0)
    for group, name in enumerate(scenario.groups):
        yield f"\n[[group]]\nname = {_string(name)}"
        if name in scenario.part_of:
            yield f"part_of = {_string(scenario.part_of[name])}"
        for variable, groups in given.items():
            if groups[group] and not variable.shared:
                yield from _entry(scenario, variable, group)
    for name in dict.fromkeys(scenario.part_of.values()):
        if name in scenario.part_of:
            yield f"\n[[area]]\nname = {_string(name)}\npart_of = {_string(scenario.part_of[name])}"
    for target in scenario.targets:
        yield f"\n[[target]]\ngroup = {_string(target.area)}\nyear = {target.year}"
        if len(target.ages) > 1:
            yield f"ages = {list(target.ages)}"
        for key, row in zip(SEXES if len(target.people) > 1 else ["population"], target.people.tolist(), strict=True):
            if row[0] == row[0]:
                counts = ", ".join(exact(count, count=True) for count in row)
                yield f"{key} = [{counts}]" if len(row) > 1 else f"{key} = {counts}"


def _numbers(values: list[float], *, count: bool) -> str:
    """As `exact` writes each, at less cost."""
    text = (", ".join(map(repr, values)) + ",").replace(".0,", ",")[:-1]
    return ", ".join(exact(value, count=True) for value in values) if count and "." in text else text


def _entry(scenario: Scenario, variable: Variable, group: int) -> Iterator[str]:
    values, ages = scenario.blocks(variable, group)
    if group < COMMENTED_GROUPS:
        axes = (scenario.times(variable.time), ages.labels if ages else [])
        along = [", ".join(axis if len(axis) < 5 else [*axis[:2], "...", axis[-1]]) for axis in axes if axis]
        yield "# " + "; ".join([str(variable.label), *along])
    for sex in range(values.shape[1]):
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
