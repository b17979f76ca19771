"""Each assumption that holds for a place, and where it comes from."""

import textwrap
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from fucaraccio.language import listed, tr
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.fertility.coale_trussell import mean_age
from fucaraccio.model.fertility.variants import SIGNS, STEPS
from fucaraccio.model.methods import BIRTH_SHARES_1988
from fucaraccio.model.mortality.revised_tables import USUAL_SEX_RATIO
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import last_step
from fucaraccio.report import migration_notes
from fucaraccio.report.screen import outlook_paths
from fucaraccio.report.table import grouped
from fucaraccio.report.terms import as_typed, choice_in_words
from fucaraccio.scenario import catalogue, hierarchy, patterns, proportions
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEX_NAMES, SEXES, TOTAL, Array, Time
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.redrawing import redrawn
from fucaraccio.scenario.resolution import NOBODY, resolved
from fucaraccio.scenario.statements import Statements, marked
from fucaraccio.scenario.variable import Variable
from fucaraccio.scenario.written_proportions import as_text

_LINKS = {"split_from": "separado de", "merged_into": "unido a"}


class Line(NamedTuple):
    what: str
    value: str
    origin: str


def _number(value: float) -> str:
    return grouped(value) if abs(value) >= 1000 else f"{value:z.4g}"


def _ends(series: Array) -> str:
    known = series[~np.isnan(series)]
    if not known.size:
        return "-"
    first, last = _number(known[0]), _number(known[-1])
    return first if {_number(each) for each in known} == {first} else f"{first} → {last}"


def _in_brief(variable: Variable, values: Array) -> str:
    """A series by its ends; head counts by age, by their sum."""
    if variable.ages and not variable.people:
        return tr("por edad", "by age")
    if variable.ages:
        values = np.nansum(values, axis=-1)
    if not variable.by_sex:
        return _ends(np.atleast_1d(values))
    return ", ".join(f"{name} {_ends(np.atleast_1d(values[..., sex]))}" for sex, name in enumerate(SEX_NAMES))


def _default() -> str:
    return tr("por omisión", "default")


class _Explainer:
    def __init__(self, result: Projection, label: str) -> None:
        self.found = resolved(Statements.of(without_copies(result.answers)))
        self.tree, self.run, self.label = self.found.tree, result.scenario, label
        self.from_outlook: dict[tuple[str, str], list[str]] = {}
        for series, _, marks in marked(result.answers):
            self.from_outlook.setdefault(series[:2], []).append(outlook_paths.origin(self.run, series, marks))
        self.row = self.tree.names.index(label)
        self.members = self.tree.within(self.row)[self.tree.is_group]
        self.outcome = sums(result, {label: np.flatnonzero(self.members).tolist()})
        self.added = None if result.target_adjustment is None else last_step.adjustment(result).added[self.members]
        self.is_revised, self.is_group = self.run.method != "1988", bool(self.tree.is_group[self.row])
        self.earlier = redrawn(self.run)
        self.has_censuses = (
            bool(self.earlier.given(v.PREVIOUS_POPULATION)[self.members].any()) and len(self.run.groups) > 1
        )

    def _whose(self, row: int) -> str:
        name = self.tree.names[row]
        if name == TOTAL:
            return tr("de toda la corrida", "the whole run's")
        return tr("propio", "its own") if row == self.row else tr(f"de {name}", f"from {name}")

    def _origin(self, variable: Variable, row: int) -> str:
        sources = dict.fromkeys(self.found.source(variable)[row].tolist())
        origin = tr(" y ", " and ").join(self._whose(each) for each in sources if each != NOBODY)
        if variable in catalogue.MIGRANTS and row not in sources:
            origin += tr(": su parte, según su población", ": its share, by population")
            if self.is_group and any(
                each.shares[row] and each.counted[each.area == each.area[row]].any() for each in self.found.exchanges
            ):
                origin += tr(
                    ", menos lo que traigan las tasas de sus vecinos", ", less what its neighbours' rates bring"
                )
        places = [self.tree.names[each] for each in sources if each != NOBODY]
        return "; ".join([origin, *self._outlook(places, variable)])

    def stated(self, *variables: Variable) -> Iterator[Line]:
        places, own = self.found.places, self.found.statements.table
        for variable in variables:
            label, inside = str(variable.label), self.tree.within(self.row) & ~self.tree.only(self.label)
            if variable in catalogue.MIGRANTS:
                label += tr(", por quinquenio", ", in five years")
            if variable.shared and variable.key in self.run.values:
                yield Line(label, _in_brief(variable, self.run[variable][0]), self._whose(len(self.tree.names) - 1))
                continue
            if places.states(variable)[self.row]:
                yield Line(label, _in_brief(variable, places[variable][self.row]), self._origin(variable, self.row))
            elif variable.people and (theirs := self.run.given(variable) & self.members).any():
                total = np.nansum(self.run[variable][theirs], axis=0)
                yield Line(label, _in_brief(variable, total), tr("la suma de sus partes", "the sum of its parts"))
            if variable.people and variable.time is Time.NONE and self.run.given(variable)[self.members].all():
                continue
            if names := list(compress(self.tree.names, inside & own.states(variable))):
                whose = tr(f"tienen el suyo ({len(names)})", f"these have their own ({len(names)})")
                yield Line(label, "", "; ".join([f"{whose}: {listed(names, 5)}", *self._outlook(names, variable)]))

    def _outlook(self, places: list[str], variable: Variable) -> list[str]:
        return list(
            dict.fromkeys(text for place in places for text in self.from_outlook.get((place, variable.key), ()))
        )

    def _with_path(self, counts: Variable) -> Iterator[Line]:
        if not self.is_group or (area := self.found.path_over(counts)[self.row]) == NOBODY:
            return
        role = tr(
            f"da el nivel del área; las diferencias salen de {counts.label}",
            f"gives the area's level; {counts.label} give the differences",
        )
        for variable in (*catalogue.rivals(counts), v.MEAN_AGE) if counts == v.BIRTHS else catalogue.rivals(counts):
            if self.found.places.states(variable)[area]:
                value = _in_brief(variable, self.found.places[variable][area])
                yield Line(str(variable.label), value, f"{self._origin(variable, area)}: {role}")

    def _is_compared(self, variables: tuple[Variable, ...]) -> bool:
        return self.has_censuses and self.label != TOTAL and not self.found.statements.says(variables)[self.row]

    def _censuses(self) -> str:
        year = f"{self.run[v.PREVIOUS_YEAR][0]:.0f}"
        return tr(f"los censos de {year} y {self.run.first_year}", f"the censuses of {year} and {self.run.first_year}")

    def _all_give(self, *variables: Variable) -> bool:
        return bool(np.any([self.run.given(each) for each in variables], axis=0)[self.members].all())

    def _is_as_stated(self, variable: Variable, outcome: Array) -> bool:
        return bool(np.allclose(self.found.places[variable][self.row], outcome, rtol=1e-3))

    def population(self) -> Iterator[Line]:
        yield from self.stated(v.POPULATION, v.MASCULINITY, v.POPULATION_BY_AGE)
        if self.run.given(v.POPULATION)[self.members].any():
            stable = self.run.option("start") == "stable"
            shape = tr("estable", "stable") if stable else tr("estacionaria", "stationary")
            yield Line(tr("estructura inicial", "initial structure"), shape, self._option("start"))
        yield from self.stated(v.PREVIOUS_POPULATION)
        yield from self._boundaries()

    def _boundaries(self) -> Iterator[Line]:
        inside = set(compress(self.run.groups, self.members))
        linked = {name for family in self.run.boundaries.families() if inside & set(family) for name in family}
        for place, key, partners in self.run.boundaries.links():
            if place in linked:
                yield Line(
                    tr(_LINKS[key], key),
                    "; ".join(partners),
                    self._whose(self.row) if place == self.label else tr(f"de {place}", f"of {place}"),
                )
        if self.label in linked:
            people = _in_brief(v.PREVIOUS_POPULATION, self.earlier[v.PREVIOUS_POPULATION][self.row])
            how = tr("su parte del conjunto, cohorte por cohorte", "its share of the whole, cohort by cohort")
            yield Line(
                tr("censo anterior, con los límites de hoy", "earlier census, on today's boundaries"), people, how
            )

    def _option(self, key: str) -> str:
        return self._whose(len(self.tree.names) - 1) if key in self.run.chosen_options() else _default()

    def fertility(self) -> Iterator[Line]:
        yield from self.stated(*catalogue.MARRIAGE, *catalogue.FERTILITY, v.MEAN_AGE, v.FERTILITY_FACTOR)
        yield from self._with_path(v.BIRTHS)
        if sign := SIGNS.get(self.run.option("variant")):
            steps = " → ".join(f"{sign * step:+g}" for step in STEPS)
            yield Line(str(catalogue.OPTIONS["variant"].label), steps, tr("de toda la corrida", "the whole run's"))
        follows = tr("resulta de lo anterior", "follows from the above")
        if self._is_compared(catalogue.FERTILITY):
            how = tr(
                "niños por mujer en el censo, frente a su área", "children per woman in the census, against its area"
            )
            yield Line(
                str(v.TFR.label),
                _ends(self.outcome.tfr[0]),
                f"{follows}, {tr('con', 'with')} {self._censuses()}: {how}",
            )
        elif not self._is_as_stated(v.TFR, self.outcome.tfr[0]):
            yield Line(str(v.TFR.label), _ends(self.outcome.tfr[0]), follows)
        if not self._all_give(v.MEAN_AGE):
            if not self._all_give(v.ASFR, v.BIRTHS, v.MARRIAGE_AGE):
                setting = f"--set {as_typed(v.MEAN_AGE)}"
                follows = tr(
                    f"{_default()}: la del modelo para esa tasa global. Dé la suya con replay {setting}=EDAD",
                    f"{_default()}: the model's for that total fertility. Give yours with replay {setting}=AGE",
                )
            yield Line(str(v.MEAN_AGE.label), _ends(mean_age(self.outcome.asfr[0]).round(1)), follows)
        yield from self.stated(v.SEX_RATIO_AT_BIRTH)
        if not self._all_give(v.SEX_RATIO_AT_BIRTH):
            girls, boys = BIRTH_SHARES_1988
            usual = USUAL_SEX_RATIO if self.is_revised else boys / girls
            yield Line(str(v.SEX_RATIO_AT_BIRTH.label), _number(usual), _default())

    def mortality(self) -> Iterator[Line]:
        yield from self.stated(*catalogue.MORTALITY, v.STANDARD_MX, v.STANDARD_QX, v.SURVIVAL_FACTOR)
        yield from self._with_path(v.DEATHS)
        follows = tr("resulta de lo anterior", "follows from the above")
        if not self._all_give(v.MX, v.QX, v.SURVIVORS, v.PERSON_YEARS):
            model = choice_in_words(self.run.option("mortality_model") if self.is_revised else "west")
            yield Line(str(catalogue.OPTIONS["mortality_model"].label), model, self._option("mortality_model"))
        for variable, values in (
            (v.E0, self.outcome.e0[0].round(1)),
            (v.INFANT_MORTALITY, self.outcome.infant_mortality[0]),
        ):
            if not self._is_as_stated(variable, values):
                yield Line(str(variable.label), _in_brief(variable, values), follows)

    def _keeps_its_migrants(self) -> bool:
        outcome = self.outcome.net_migration[0]
        given = migration_notes.counted(self.found, self.row, len(outcome))
        return given is not None and bool(np.abs(outcome - given).max() <= migration_notes.NOTICEABLE)

    def migration(self) -> Iterator[Line]:
        stated = list(self.stated(*catalogue.MIGRATION))
        yield from stated
        sources = [tr("lo anterior", "the above")] if stated else []
        if self._is_compared(catalogue.MIGRATION):
            sources.append(self._censuses())
        if self.run.regional:
            sources.append(tr("el mercado de trabajo", "the labour market"))
        added = self.outcome.target_adjustment
        if added is not None and np.abs(added).max() > migration_notes.NOTICEABLE and not self._keeps_its_migrants():
            sources.append(tr("las metas", "the targets"))
        origin = tr("resulta de ", "follows from ") + tr(" y ", " and ").join(sources) if sources else _default()
        what = tr("migrantes netos por quinquenio", "net migrants in each period")
        yield Line(what, _ends(self.outcome.net_migration[0].round()), origin)
        yield from self.stated(r.MIGRANT_SHARE)
        if stated and not self._all_give(r.MIGRANT_SHARE, v.NET_MIGRATION_BY_AGE, v.MIGRATION_RATE_BY_AGE):
            yield Line(str(r.MIGRANT_SHARE.label), str(patterns.MIXED.label).lower(), _default())
        if stated:
            is_even = self.run.option("migration_timing") == "even"
            when = tr("al comienzo y al final", "at the start and the end") if is_even else tr("al final", "at the end")
            yield Line(str(catalogue.OPTIONS["migration_timing"].label), when, self._option("migration_timing"))

    def labour(self) -> Iterator[Line]:
        yield from self.stated(*(each for each in catalogue.STORED if each.regional))

    def proportions(self) -> Iterator[Line]:
        inside = set(compress(self.tree.names, self.tree.within(self.row))) - {self.label}
        for key, variable in proportions.RATES.items():
            given, label = proportions.by_place(self.run.proportions, key), str(variable.label)
            (origins,) = proportions.origins(self.run.proportions, key, [self.label], self.run.part_of)
            for place in dict.fromkeys(filter(None, origins)):
                figures = given[place]
                for sex in (sex for sex, origin in zip(SEXES, origins, strict=True) if origin != place):
                    figures = list(proportions.without(figures, key, [place], sex))
                yield Line(label, as_text(figures, _number), self._whose(self.tree.names.index(place)))
            if names := [place for place in given if place in inside]:
                whose = tr(f"tienen la suya ({len(names)})", f"these have their own ({len(names)})")
                yield Line(label, "", f"{whose}: {listed(names, 5)}")
            elif given and not any(origins):
                yield Line(label, "", tr("falta", "missing"))

    def targets(self) -> Iterator[Line]:
        for area in dict.fromkeys((self.label, *hierarchy.above(self.label, self.run.part_of), TOTAL)):
            if found := {each.year: float(np.nansum(each.people)) for each in self.run.targets if each.area == area}:
                value = " → ".join(
                    dict.fromkeys(f"{grouped(found[year])} ({year})" for year in (min(found), max(found)))
                )
                yield Line(str(v.TARGET_POPULATION.label), value, self._whose(self.tree.names.index(area)))
        inside = set(compress(self.tree.names, self.tree.within(self.row))) - {self.label}
        if names := list(dict.fromkeys(each.area for each in self.run.targets if each.area in inside)):
            whose = tr(f"tienen la suya ({len(names)})", f"these have their own ({len(names)})")
            yield Line(str(v.TARGET_POPULATION.label), "", f"{whose}: {listed(names, 5)}")
        if self.added is not None:
            how = tr(
                "las metas mandan sobre lo anterior; las tasas se muestran antes del ajuste",
                "the targets overrule the above; rates are shown before the adjustment",
            )
            yield Line(tr("personas agregadas en total", "people added in all"), grouped(self.added.sum()), how)


def explanation(result: Projection, label: str, width: int) -> Iterator[str]:
    explainer, run = _Explainer(result, label), result.scenario
    place = run.places.by_label.get(label)
    dates = f"{run.first_year}-{run.last_year}"
    yield f"{run.name}, {dates}: {place.described if place else tr('el total', 'the total')}"
    sections = {
        tr("POBLACION", "POPULATION"): explainer.population,
        tr("FECUNDIDAD", "FERTILITY"): explainer.fertility,
        tr("MORTALIDAD", "MORTALITY"): explainer.mortality,
        tr("MIGRACION", "MIGRATION"): explainer.migration,
        tr("TRABAJO", "LABOUR"): explainer.labour,
        tr("HOGARES, ALUMNOS Y FUERZA DE TRABAJO", "HOUSEHOLDS, PUPILS AND LABOUR FORCE"): explainer.proportions,
        tr("METAS", "TARGETS"): explainer.targets,
    }
    for title, section in sections.items():
        if lines := list(section()):
            yield title
        for what, value, origin in lines:
            text = f"{what}: {value} [{origin}]" if value else f"{what}: {origin}"
            yield from textwrap.wrap(
                text, width, initial_indent="  ", subsequent_indent="      ", break_on_hyphens=False
            )
