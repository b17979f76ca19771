"""What a published run assumed, and what its reader must know, in today's words."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from fucaraccio import __version__
from fucaraccio.language import tr
from fucaraccio.model.bands.trajectories import has_bands, number_of, seed_of
from fucaraccio.model.results import Projection
from fucaraccio.report import notices, proportion_notes, routine, second_look
from fucaraccio.report.screen import comparison, outlook_paths
from fucaraccio.report.table import Table
from fucaraccio.report.terms import choice_in_words, in_words, readable
from fucaraccio.scenario import hierarchy
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEX_NAMES, TOTAL, Ages
from fucaraccio.scenario.catalogue import BAND_OPTIONS, BY_KEY, OPTIONS, TEXT_OPTIONS
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.proportions import RATES, sex_name
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable
from fucaraccio.scenario.written_proportions import in_order

MOST_VALUES = 200_000  # of one variable
FEW_SPANS = 60  # of one rate, over all its places and sexes
_COUNTED = (v.POPULATION_BY_AGE, v.SINGLE_AGE_POPULATION, v.PREVIOUS_POPULATION, v.PREVIOUS_YEAR)
_MARK = re.compile("^(AVISO|WARNING|NOTE): ")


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
        **dict.fromkeys(RATES, tr("proporción", "proportion")),
    }
    return _capital(variable.label) + (f" ({units[variable.name]})" if variable.name in units else "")


def assumptions(scenario: Scenario, shown: Sequence[str], *, by_age: bool = True) -> Iterator[Assumption]:
    """Those that hold for the places `shown`, each once, at the place that it was given for."""
    return map(_rounded, _exact(scenario, shown, by_age=by_age))


def shared(scenarios: Sequence[Scenario], shown: Sequence[str], *, by_age: bool = True) -> Iterator[Assumption]:
    """Those that all the runs have alike, for the years that they have in common."""
    first, *others = (
        {each[:4] + (() if each.label != _target_label() else (*each.times,)): each for each in found}
        for found in (_exact(scenario, shown, by_age=by_age) for scenario in scenarios)
    )
    for key, assumption in first.items():
        if not all(key in other for other in others):
            continue
        series = [dict(zip(run[key].times, run[key].values, strict=True)) for run in (first, *others)]
        times = [time for time in assumption.times if all(time in each for each in series)]
        values = np.array([[each[time] for time in times] for each in series])
        if times and np.allclose(values, values[0], rtol=1e-12, atol=0):
            yield _rounded(assumption._replace(times=times, values=values[0].tolist()))


def _rounded(assumption: Assumption) -> Assumption:
    return assumption._replace(values=[readable(value) for value in assumption.values])


def _target_label() -> str:
    return tr("Meta de población", "Population target")


def _exact(scenario: Scenario, shown: Sequence[str], *, by_age: bool) -> Iterator[Assumption]:
    (tree, table), names = Statements.of(without_copies(scenario)), set(shown)
    wanted = {area for name in names for area in hierarchy.above(name, scenario.part_of)} | names | {TOTAL}
    rows = np.array([name in wanted for name in tree.names]) | (names == {TOTAL})
    for variable in table.stated():
        places = np.flatnonzero(table.states(variable) & rows)
        places = places[:1] if variable.shared else places[np.argsort(tree.depth[places], kind="stable")]
        if variable in _COUNTED or (variable.ages and not by_age) or table[variable][places].size > MOST_VALUES:
            continue
        for place in places.tolist():
            block, ages = table.blocks(variable, place)
            times, block = scenario.to_the_last_year(variable.time, block)
            area = tree.names[place]
            if variable.shared or area == TOTAL:
                area = "Total" if variable.people else tr("Todos", "All")
            for sex, age in np.ndindex(block.shape[1:]):
                who = _capital(SEX_NAMES[sex]) if variable.by_sex else ""
                series = zip(times or [""], block[:, sex, age].tolist(), strict=True)
                if said := {time: value for time, value in series if value == value}:
                    span = ages.labels[age] if ages else ""
                    yield Assumption(_label(variable), area, who, span, list(said), list(said.values()))
    yield from _proportions(scenario, set(compress(tree.names, rows)), by_age=by_age)
    for target in scenario.targets:
        if target.area in names and (by_age or len(target.ages) == 1):
            for (sex, age), people in np.ndenumerate(target.people):
                who = _capital(SEX_NAMES[sex]) if len(target.people) > 1 else ""
                span = Ages(target.ages).labels[age] if len(target.ages) > 1 else ""
                area = "Total" if target.area == TOTAL else target.area
                if not np.isnan(people):
                    yield Assumption(_target_label(), area, who, span, [str(target.year)], [people])


def _proportions(scenario: Scenario, places: set[str], *, by_age: bool) -> Iterator[Assumption]:
    """Their few spans are shown even without `by_age`. A figure with no year holds at all."""
    for key, variable in RATES.items():
        figures = [each for each in scenario.proportions if each.key == key and each.place in places]
        found: dict[tuple[str, str, str], Assumption] = {}
        for each in in_order(figures):
            area = tr("Todos", "All") if each.place == TOTAL else each.place
            axes = (area, _capital(sex_name(each.sex)), each.age_label)
            series = found.setdefault(axes, Assumption(_label(variable), *axes, [], []))
            series.times.append(str(each.year or ""))
            series.values.append(each.value)
        if len(figures) <= MOST_VALUES and (by_age or len(found) <= FEW_SPANS):
            yield from found.values()


def warnings(result: Projection) -> list[str]:
    """What calls for action. They go under a heading of their own, and so without the screen's mark."""
    return [_capital(_MARK.sub("", text)) for text in notices.of_the_figures(result, in_words)]


def _of_the_bands(scenario: Scenario) -> str:
    number, seed = number_of(scenario), seed_of(scenario)
    return tr(
        f"Los intervalos del 80% salen de {number} trayectorias (semilla {seed}), en las que la fecundidad, la "
        "mortalidad y la migración se apartan de los supuestos como lo han hecho en los países desde 1950. Dan por "
        "buenos el censo, las tasas de partida y las metas escritas.",
        f"The 80% intervals come from {number} trajectories (seed {seed}), in which fertility, mortality and migration "
        "stray from the assumptions as they have in countries since 1950. They take the census, the starting rates "
        "and typed targets as right.",
    )


def method(result: Projection, *, is_fine: bool) -> list[str]:
    """Routine notes. `is_fine`: the report shows single years or ages."""
    scenario, options = result.scenario, result.scenario.chosen_options()
    if scenario.method != "1988":
        options["mortality_model"] = scenario.option("mortality_model")
    found = [f"{notices.described(scenario)}; fucaraccio {__version__}."]
    found += [
        f"{_capital(OPTIONS[key].label)}: {choice_in_words(value)}."
        for key, value in options.items()
        if key not in ("kind", "method", "detail", "fertility_by", "until", "outlook", *BAND_OPTIONS, *TEXT_OPTIONS)
    ]
    found += outlook_paths.method(result.answers)
    found += second_look.extrapolated_by_the_outlook(result)
    if has_bands(scenario):
        found.append(_of_the_bands(scenario))
    if result.population_low is not None and has_bands(scenario):
        year = int(scenario[v.PREVIOUS_YEAR][0])
        found.append(
            tr(
                f"La migración y la fecundidad de cada área salen de su cambio desde el censo de {year}.",
                f"Each area's migration and fertility come from its change since the census of {year}.",
            )
        )
    elif result.population_low is not None:
        year = int(scenario[v.PREVIOUS_YEAR][0])
        found.append(
            tr(
                f"La migración y la fecundidad de cada área salen de su cambio desde el censo de {year}. El intervalo "
                "del 80% da por buenas las metas y los supuestos generales, y no incluye errores censales. En censos "
                "reales de cinco países, con la escala 1, contuvo entre el 57% y el 88% de los lugares.",
                f"Each area's migration and fertility come from its change since the census of {year}. The 80% "
                "interval takes the targets and general assumptions as right, and leaves out census errors. On real "
                "censuses of five countries, at a scale of 1, it held from 57% to 88% of the places.",
            )
        )
    if is_fine:
        found.append(
            tr(
                "Los años intermedios y las edades simples se interpolan por cohortes desde la proyección quinquenal.",
                "Years between dates and single ages are interpolated along cohorts from the five-year projection.",
            )
        )
        found += notices.of_single_ages(result)
    found += notices.implied_mean_age(result, is_published=True)
    found += proportion_notes.method(result, in_words)
    return found + [_capital(note.text) for note in routine.notes(result, in_words)]


def general_note() -> str:
    return tr(
        "Las personas están redondeadas de modo que todo suma. Un período va de la fecha del censo en su primer año a "
        "la misma fecha del último. Los supuestos extensos se omiten.",
        "People are rounded so that everything adds up. A period runs from the census date in its first year to the "
        "same date in its last. Lengthy assumptions are left out.",
    )


def _heading(answer: comparison.Answer) -> str:
    variable = BY_KEY.get(answer.key) or RATES.get(answer.key)
    return answer.with_label(_label(variable) if variable else _capital(answer.label))


def differences(scenarios: Sequence[Scenario]) -> Table:
    """The comparison's table of answers, in words in either language."""
    table = comparison.worded_differences(scenarios, _heading, choice_in_words)
    return table._replace(title=[tr("Supuestos que difieren", "Assumptions that differ")])
