"""Runs side by side: the answers that differ, and what they do to the population."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fucaraccio import language
from fucaraccio.language import Text, listed, tr
from fucaraccio.model.indicators import INDICATORS
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly.breakdown import years_of
from fucaraccio.outputs.declared import FROM_RATES, OUTPUTS
from fucaraccio.outputs.view import View
from fucaraccio.report import migration_notes
from fucaraccio.report.table import Table, grouped
from fucaraccio.report.terms import choice_in_words, readable
from fucaraccio.scenario import proportions
from fucaraccio.scenario.axes import SEXES, TOTAL, Array, Time
from fucaraccio.scenario.catalogue import BY_KEY, MIGRANTS, MIGRATION, OPTIONS, STORED, TEXT_OPTIONS
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.resolution import Resolved, resolved
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.targets import Target
from fucaraccio.scenario.variable import Variable
from fucaraccio.scenario.written_proportions import as_text, in_order

MOST_ROWS = 24  # of one variable's differences, and of groups
_OTHER_LABELS = {
    "years": Text("años", "years"),
    "groups": Text("grupos", "groups"),
    "part_of": Text("áreas mayores", "larger areas"),
    "target_population": Text("metas", "targets"),
}


class Answer(NamedTuple):
    """What a row of differences is about."""

    key: str
    sex: str = ""
    place: str = ""

    @property
    def label(self) -> str:
        declared = BY_KEY.get(self.key) or proportions.RATES.get(self.key) or OPTIONS.get(self.key)
        return str(declared.label if declared else _OTHER_LABELS[self.key])

    def with_label(self, label: str) -> str:
        text = f"{label}, {proportions.sex_name(self.sex)}" if self.sex else label
        return f"{self.place}: {text}" if self.place else text


_TARGETS = Answer("target_population")


def _by_key(answer: Answer) -> str:
    """As --set takes it. The years and the groups are no settings."""
    if answer.key in ("years", "groups"):
        return answer.label
    return ".".join(filter(None, (answer.place, answer.key, answer.sex)))


def _in_words(answer: Answer) -> str:
    """The short e0 is every demographer's word, and leaves room for the runs."""
    return answer.with_label(answer.key if answer.key == "e0" else answer.label)


def _figure(value: float) -> str:
    return f"{readable(value):.12g}"


def _side_by_side(variable: Variable, runs: Sequence[Scenario], series: Sequence[Array]) -> list[Array]:
    """Series by time and age, at the times that they all have. Where none is common, they are left whole."""
    times = [run.times(variable.time) for run in runs]
    common = [time for time in times[0] if all(time in each for each in times)]
    if variable.time is Time.ENDS or not common:
        return [each[:1] if (each == each[0]).all() else each for each in series]
    return [each[[own.index(time) for time in common]] for each, own in zip(series, times, strict=True)]


def _ends(run: Scenario, variable: Variable, series: Array) -> str:
    """The first and the last figure of a series by time and age; its ages are added up."""
    series = run.to_the_last_year(variable.time, series)[1]
    sums = np.nansum(series[~np.isnan(series).all(axis=1)], axis=1)
    if not sums.size:
        return "-"
    first, last = _figure(sums[0]), _figure(sums[-1])
    if variable.time is not Time.NONE and not (variable.people or variable.ages):
        first, last = f"{sums[0]:.4g}", f"{sums[-1]:.4g}"
    text = first if np.allclose(sums, sums[0], rtol=1e-12, atol=0) else f"{first} → {last}"
    return f"{tr('suma', 'sum')} {text}" if variable.ages else text


def _texts(scenarios: Sequence[Scenario], variable: Variable, sex: int, rows: Sequence[int]) -> list[str] | None:
    """One group's values in each run, or None if no two runs differ in years that both have."""
    shape = (-1, 2 if variable.by_sex else 1, variable.ages.size if variable.ages else 1)
    values = [each[variable][row].reshape(shape)[:, sex] for each, row in zip(scenarios, rows, strict=True)]
    pairs = (
        _side_by_side(variable, runs, series)
        for runs, series in zip(combinations(scenarios, 2), combinations(values, 2), strict=True)
    )
    if all(np.array_equal(one, other, equal_nan=True) for one, other in pairs):
        return None
    texts = [_ends(run, variable, series) for run, series in zip(scenarios, values, strict=True)]
    given = [each[~np.isnan(each)] for each in values]
    if len(set(texts)) == len({each.tobytes() for each in given}):
        return texts
    shortest = min(each.size for each in given if each.size)
    columns = np.array([each[:shortest] for each in given if each.size])
    place = int((columns != columns[0]).any(axis=0).argmax())
    tells = len({_figure(value) for value in columns[:, place]}) == len(set(columns[:, place]))
    figure = _figure if tells else "{:.7g}".format
    return [f"{text} ({figure(each[place])})" if each.size else text for text, each in zip(texts, given, strict=True)]


def _differing_places(
    runs: Sequence[Resolved], variable: Variable, sex: int, groups: dict[str, list[int]]
) -> dict[str, list[str]]:
    """Those that state the variable in some run, with what holds there in each, where that differs."""
    areas = [{name: row for row, name in enumerate(each.tree.names) if not each.tree.is_group[row]} for each in runs]
    places = {
        name: [each[name] for each in areas] for name in reversed(areas[0]) if all(name in each for each in areas)
    }
    stating, tables = [each.statements.table.states(variable) for each in runs], [each.places for each in runs]
    return {
        name: texts
        for name, rows in (places | groups).items()
        if any(states[row] for states, row in zip(stating, rows, strict=True))
        and (texts := _texts(tables, variable, sex, rows))
    }


def _years(targets: Sequence[Target]) -> str:
    first, last = targets[0].year, targets[-1].year
    return str(first) if first == last else f"{first}-{last}"


def _described(targets: Sequence[Target], *, with_figures: bool) -> str:
    """One place's, in order of years: the runs that they come from, and the figures of those that were typed."""
    parts = []
    for run in dict.fromkeys(target.run for target in targets):
        some = [target for target in targets if target.run == run]
        totals = dict.fromkeys(grouped(np.nansum(each.people)) for each in (some[0], some[-1]))
        figures = f": {' → '.join(totals)}" if with_figures or not run else ""
        parts.append(f"{run} {_years(some)}{figures}".lstrip())
    return "; ".join(parts) or "-"


def _differing_targets(scenarios: Sequence[Scenario], heading: Callable[[Answer], str]) -> list[list[str]]:
    """By place, those of the years in which they differ. Places of which the same is said go together."""
    figures = [{(each.label, each.people.tobytes()) for each in run.targets} for run in scenarios]
    differing = {label for label, _ in set.union(*figures) - set.intersection(*figures)}
    by_place: dict[str, list[list[Target]]] = defaultdict(lambda: [[] for _ in scenarios])
    for number, run in enumerate(scenarios):
        for target in sorted(run.targets, key=lambda target: target.year):
            if target.label in differing:
                by_place[target.area][number].append(target)
    alike = defaultdict(list)
    for place, runs in by_place.items():
        texts = [_described(targets, with_figures=False) for targets in runs]
        if len(set(texts)) == 1:
            texts = [_described(targets, with_figures=True) for targets in runs]
        alike[tuple(texts)].append(place)
    return [
        [
            f"{heading(_TARGETS)} ({listed(places, 3)})" if places[1:] else heading(_TARGETS._replace(place=places[0])),
            *texts,
        ]
        for texts, places in alike.items()
    ]


def _differing_proportions(scenarios: Sequence[Scenario], key: str) -> dict[str, list[str]]:
    """By place, the first of its figures that is not in every run."""
    runs, found = [proportions.by_place(each.proportions, key) for each in scenarios], {}
    for place in dict.fromkeys(place for run in runs for place in run):
        given = [set(run.get(place, ())) for run in runs]
        if any(figure.sex for each in given for figure in each):
            given = [{one for sex in SEXES for one in proportions.without(each, key, [place], sex)} for each in given]
        if all(each == given[0] for each in given):
            continue
        own = [in_order(list(each - set.intersection(*given))) for each in given]
        found[place] = [(as_text(each[:1], _figure) or "-") + (" ..." if each[1:] else "") for each in own]
    return found


def _left_out(what: str, more: int) -> list[str]:
    return [tr(f"{what} difiere en {more} grupos más.", f"{what} differs in {more} more groups.")] if more > 0 else []


def _in_five_years() -> str:
    return tr("La migración neta va en personas por quinquenio.", "Net migration is in people for each five years.")


def _differing_facts(scenarios: Sequence[Scenario], choice: Callable[[str], str]) -> dict[str, list[str]]:
    """By key: the options, and what else holds for a whole run."""
    facts = {
        key: [choice(each.option(key)) for each in scenarios]
        for key in OPTIONS
        if key not in ("mortality_model", "until", *TEXT_OPTIONS)
    }
    facts["mortality_model"] = [
        choice("west (1988)" if each.method == "1988" else each.option("mortality_model")) for each in scenarios
    ]
    facts["years"] = [f"{each.first_year}-{each.last_year}" for each in scenarios]
    facts["groups"] = [listed(each.groups, 3) for each in scenarios]
    facts = {key: texts for key, texts in facts.items() if len(set(texts)) > 1}
    if len({frozenset(each.part_of.items()) for each in scenarios}) > 1:
        facts["part_of"] = [listed(list(dict.fromkeys(each.part_of.values())), 3) or "-" for each in scenarios]
    return facts


def differences(scenarios: Sequence[Scenario]) -> Table:
    """For the screen. The keys serve in English, and where all runs are of 1988, as in their listings."""
    if language.current() == "en" or all(each.method == "1988" for each in scenarios):
        return worded_differences(scenarios, _by_key, str)
    return worded_differences(scenarios, _in_words, choice_in_words)


def worded_differences(
    scenarios: Sequence[Scenario], heading: Callable[[Answer], str], choice: Callable[[str], str]
) -> Table:
    """`heading` names a row, and `choice` an option's value."""
    rows = [[heading(Answer(key)), *texts] for key, texts in _differing_facts(scenarios, choice).items()]
    notes = [
        tr(
            "Una serie se muestra por su primer y último valor; si no basta, sigue entre paréntesis el primero "
            "que difiere.",
            "A series is shown by its first and last value; where that does not tell, the first value that "
            "differs follows in brackets.",
        )
    ]
    of_targets = _differing_targets(scenarios, heading)
    rows += of_targets[:MOST_ROWS]
    notes += _left_out(heading(_TARGETS), len(of_targets) - MOST_ROWS)
    runs = [resolved(Statements.of(without_copies(each))) for each in scenarios]
    groups, migrating = common_groups(scenarios), set[str]()
    for variable in STORED:
        if not any(variable.key in each.places.values for each in runs):
            continue
        for number, sex in enumerate(SEXES if variable.by_sex else [""]):
            found, answer = _differing_places(runs, variable, number, groups), Answer(variable.key, sex)
            if variable in MIGRATION:
                migrating.update(found)
            if found and variable in MIGRANTS and _in_five_years() not in notes:
                notes.append(_in_five_years())
            is_general = found.keys() == groups.keys() or (found.keys() == {TOTAL} and not variable.people)
            if found and is_general and len({tuple(texts) for texts in found.values()}) == 1:
                rows.append([heading(answer), *next(iter(found.values()))])
                continue
            rows += [[heading(answer._replace(place=name)), *texts] for name, texts in list(found.items())[:MOST_ROWS]]
            notes += _left_out(heading(answer), len(found) - MOST_ROWS)
    for key in proportions.RATES:
        found = _differing_proportions(scenarios, key)
        for name, texts in list(found.items())[:MOST_ROWS]:
            rows.append([heading(Answer(key, place="" if name == TOTAL else name)), *texts])
        notes += _left_out(heading(Answer(key)), len(found) - MOST_ROWS)
    notes += dict.fromkeys(note for run in runs for note in migration_notes.within_totals(run, migrating))
    if not rows:
        notes = [tr("Ninguna: las respuestas son las mismas.", "None: the answers are the same.")]
    title = tr("RESPUESTAS QUE DIFIEREN", "ANSWERS THAT DIFFER")
    return Table([title], [["", *(each.name for each in scenarios)]], rows, notes)


def common_groups(scenarios: Sequence[Scenario]) -> dict[str, list[int]]:
    """Each group that all runs have, with its place in each: by name, or else by position."""
    places = [{name: row for row, name in enumerate(each.groups)} for each in scenarios]
    shared = {name: [each[name] for each in places] for name in places[0] if all(name in each for each in places)}
    if not shared and len({len(each) for each in places}) == 1 and not any(each.levels for each in scenarios):
        return {name: [row] * len(places) for name, row in places[0].items()}
    return shared


def last_common_year(results: Sequence[Projection]) -> int | None:
    """It may lie between the dates of the runs that go on beyond it."""
    year = min(result.scenario.last_year for result in results)
    return year if all(result.dates[0] <= year for result in results) else None


def effects(results: Sequence[Projection]) -> Iterator[Table]:
    header = [["", *(result.scenario.name for result in results)]]
    common = last_common_year(results)
    shared, dates = [] if common is None else [common], [years_of(result, yearly=False) for result in results]
    groups = common_groups([result.scenario for result in results])
    is_by_group = bool(shared) and 1 < len(groups) <= MOST_ROWS
    views = [
        View(result, yearly=not {*shared} <= {*own}, is_rounded=is_by_group)
        for result, own in zip(results, dates, strict=True)
    ]
    figures = [{key: (view.totals if key == "population" else view[key])[-1] for key in INDICATORS} for view in views]
    years = sorted({year for own in dates for year in own})

    def value(run: int, key: str, year: int) -> float | None:
        return figures[run][key][views[run].years.index(year)] if year in (*dates[run], *shared) else None

    def row(label: object, key: str, year: int) -> list[str]:
        values = (value(run, key, year) for run in range(len(results)))
        return [str(label), *("-" if each is None else grouped(each, OUTPUTS[key].decimals) for each in values)]

    title = tr("POBLACION TOTAL", "TOTAL POPULATION")
    yield Table([title], header, [row(year, "population", year) for year in years])
    for year in shared or sorted({view.years[-1] for view in views}):
        rows = [row(OUTPUTS[key].heading, key, year) for key in INDICATORS]
        people = [value(run, "population", year) for run in range(len(results))]
        if people[0]:
            change = ("-" if each is None else f"{100 * (each / people[0] - 1):+z.1f}" for each in people[1:])
            rows.insert(1, [tr("Respecto de la primera, %", "Against the first, %"), "", *change])
        for output in FROM_RATES:
            if any(output.exists_in(result) for result in results):
                counts = (
                    grouped(view[output.key][-1, view.years.index(year)])
                    if view.has(output.key) and year in view.years
                    else "-"
                    for view in views
                )
                rows.append([output.heading, *counts])
        yield Table([tr(f"EFECTO EN {year}", f"EFFECT IN {year}")], header, rows)
    if is_by_group:  # in the whole people of the summary and the reports, who add up
        totals = [view.whole.totals[:, view.years.index(shared[0])] for view in views]
        rows = [
            [name, *(grouped(each[at]) for each, at in zip(totals, places, strict=True))]
            for name, places in groups.items()
        ]
        yield Table([tr(f"POBLACION POR GRUPO EN {shared[0]}", f"POPULATION BY GROUP IN {shared[0]}")], header, rows)
