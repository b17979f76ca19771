"""What a published run assumed, and what its reader must know, in today's words."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fucaraccio.language import Text, tr
from fucaraccio.model.results import Projection
from fucaraccio.report.notices import described, notices, of_single_ages
from fucaraccio.report.screen import comparison
from fucaraccio.report.table import Table
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEX_NAMES, TOTAL, Ages
from fucaraccio.scenario.catalogue import BY_KEY, OPTIONS
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable

MOST_VALUES = 200_000  # of one variable
_COUNTED = (v.POPULATION_BY_AGE, v.SINGLE_AGE_POPULATION, v.PREVIOUS_POPULATION, v.PREVIOUS_YEAR)
_WORDS = {
    "groups": Text("grupos", "groups"),
    "regions": Text("regiones", "regions"),
    "revised": Text("revisado", "revised"),
    "date": Text("fecha", "date"),
    "period": Text("quinquenio", "period"),
    "latin-america": Text("América Latina", "Latin America"),
    "log-quadratic": Text("log-cuadrático", "log-quadratic"),
    "un-latin-american": Text("latinoamericano de la ONU", "the UN's Latin American"),
    "west": Text("Oeste", "West"),
    "west (1988)": Text("Oeste (1988)", "West (1988)"),
    "north": Text("Norte", "North"),
    "south": Text("Sur", "South"),
    "east": Text("Este", "East"),
    "standard": Text("tabla estándar", "standard table"),
    "stable": Text("estable", "stable"),
    "stationary": Text("estacionaria", "stationary"),
    "end": Text("al final del quinquenio", "at the end of the period"),
    "even": Text("mitad al comienzo y mitad al final", "half at the start and half at the end"),
    "yes": Text("sí", "yes"),
}


class Assumption(NamedTuple):
    label: str
    area: str
    sex: str
    age: str
    times: list[str]  # [""] where it does not go by time
    values: list[float]


def _capital(text: object) -> str:
    return str(text) if str(text)[1:2] in "(Lx" else str(text)[:1].upper() + str(text)[1:]


def _label(variable: Variable) -> str:
    units = {
        "infant_mortality": tr("probabilidad", "probability"),
        "control": tr("proporción de las casadas", "share of married women"),
        "e0": tr("años", "years"),
        "marriage_age": tr("años", "years"),
        "tfr": tr("hijos por mujer", "children per woman"),
        "asfr": tr("anual por mujer", "per woman and year"),
        "net_migration": tr("personas por quinquenio", "people in five years"),
        "migration_rate": tr("anual por mil", "per 1000 a year"),
        "masculinity": tr("hombres por mujer", "men per woman"),
    }
    return _capital(variable.label) + (f" ({units[variable.name]})" if variable.name in units else "")


def assumptions(scenario: Scenario, shown: Sequence[str], *, by_age: bool = True) -> Iterator[Assumption]:
    """Of the groups that are `shown`. What they all share is given once."""
    names = set(shown)
    rows = np.array([name in names for name in scenario.groups]) | names.isdisjoint(scenario.groups)
    for variable in scenario.stored():
        groups = np.flatnonzero(scenario.given(variable) & rows)
        if variable in _COUNTED or not groups.size or (variable.ages and not by_age):
            continue
        values = np.nan_to_num(scenario[variable][groups])
        is_shared = groups.size == rows.sum() > 1 and bool((values == values[0]).all()) and not variable.people
        for group in groups[: 1 if is_shared else None].tolist() if is_shared or values.size <= MOST_VALUES else ():
            block, ages = scenario.blocks(variable, group)
            area, label = tr("Todos", "All") if is_shared else scenario.groups[group], _label(variable)
            for sex, age in np.ndindex(block.shape[1:]):
                who = _capital(SEX_NAMES[sex]) if variable.by_sex else ""
                times = scenario.times(variable.time) or [""]
                yield Assumption(label, area, who, ages.labels[age] if ages else "", times, block[:, sex, age].tolist())
    for target in scenario.targets:
        if target.area in names and (by_age or len(target.ages) == 1):
            for (sex, age), people in np.ndenumerate(target.people):
                who = _capital(SEX_NAMES[sex]) if len(target.people) > 1 else ""
                span = Ages(target.ages).labels[age] if len(target.ages) > 1 else ""
                area = "Total" if target.area == TOTAL else target.area
                if not np.isnan(people):
                    yield Assumption(
                        tr("Meta de población", "Population target"), area, who, span, [str(target.year)], [people]
                    )


def notes(result: Projection, *, is_fine: bool) -> list[str]:
    scenario, options = result.scenario, result.scenario.chosen_options()
    if scenario.method != "1988":
        options["mortality_model"] = scenario.option("mortality_model")
    found = [f"{described(scenario)}."]
    found += [
        f"{_capital(OPTIONS[key].label)}: {_WORDS.get(value, value)}."
        for key, value in options.items()
        if key not in ("kind", "method", "detail", "fertility_by")
    ]
    if result.population_low is not None:
        year = int(scenario[v.PREVIOUS_YEAR][0])
        found.append(
            tr(
                f"La migración y la fecundidad de cada área salen de su cambio desde el censo de {year}. El intervalo "
                "del 80% da por buenas las metas y los supuestos generales, y no incluye errores censales.",
                f"Each area's migration and fertility come from its change since the census of {year}. The 80% "
                "interval takes the targets and general assumptions as right, and leaves out census errors.",
            )
        )
    if is_fine:
        found.append(
            tr(
                "Los años intermedios y las edades simples se interpolan por cohortes desde la proyección quinquenal.",
                "Years between dates and single ages are interpolated along cohorts from the five-year projection.",
            )
        )
        found += of_single_ages(result)
    return found + notices(result)


def general_note() -> str:
    return tr(
        "Las personas están redondeadas de modo que todo suma. Un período va de la fecha del censo en su primer año a "
        "la misma fecha del último. Los supuestos extensos se omiten; fucaraccio export --inputs los da todos.",
        "People are rounded so that everything adds up. A period runs from the census date in its first year to the "
        "same date in its last. Lengthy assumptions are left out; fucaraccio export --inputs gives them all.",
    )


def differences(scenarios: Sequence[Scenario]) -> Table:
    """The comparison's table of answers, with words for its keys."""
    table, rows = comparison.differences(scenarios), []
    others = {"part_of": tr("áreas mayores", "larger areas"), "target_population": tr("metas", "targets")}
    for name, *cells in table.rows:
        group, _, key = name.rpartition(".")
        label = (
            _label(BY_KEY[key])
            if key in BY_KEY
            else _capital(OPTIONS[key].label if key in OPTIONS else others.get(key, key))
        )
        rows.append(
            [
                f"{group}: {label}" if group else label,
                *(str(_WORDS.get(cell, cell)) if key in OPTIONS else cell for cell in cells),
            ]
        )
    said = [
        _label(BY_KEY[key]) + note[len(key) :] if (key := note.split()[0]) in BY_KEY else note for note in table.notes
    ]
    return table._replace(title=[tr("Supuestos que difieren", "Assumptions that differ")], rows=rows, notes=said)
