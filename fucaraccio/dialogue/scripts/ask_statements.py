"""Asking for assumptions once at each place that states them, however many groups follow it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fucaraccio.dialogue.question import Script, Show
from fucaraccio.dialogue.scripts.ask_fertility import ask_fertility
from fucaraccio.dialogue.scripts.ask_migration import ask_migration
from fucaraccio.dialogue.scripts.ask_mortality import ask_mortality
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.as_projected import Follower
from fucaraccio.dialogue.scripts.parts.form import Form
from fucaraccio.dialogue.scripts.parts.going_on import marks_of
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import Text, tr
from fucaraccio.model.fertility.coale_trussell import with_counted_births
from fucaraccio.model.mortality.smoothing import with_smooth_rates
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import TOTAL, Time
from fucaraccio.scenario.resolution import Resolved, resolved
from fucaraccio.scenario.restating import differing
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.stating import Change, planned
from fucaraccio.scenario.variable import Variable

# Each section's questions, the topic that it is about, and what else it asks.
SECTIONS: dict[Text, tuple[Callable[[Form], Script[None]], Sequence[Variable], Sequence[Variable]]] = {
    sections.FERTILITY: (ask_fertility, catalogue.FERTILITY, (*catalogue.MARRIAGE, v.MEAN_AGE, v.FERTILITY_FACTOR)),
    sections.MORTALITY: (ask_mortality, catalogue.MORTALITY, (v.SURVIVAL_FACTOR, v.STANDARD_MX, v.STANDARD_QX)),
    sections.MIGRATION: (ask_migration, catalogue.MIGRATION, (v.SEX_RATIO_AT_BIRTH, r.MIGRANT_SHARE)),
}


def _view(found: Resolved, rows: Sequence[int]) -> Scenario:
    """Some places as the groups of a run, each with what holds there. An area has its members' people."""
    tree, view = found.tree, found.places.select(rows)
    for number, row in enumerate(rows):
        if tree.is_group[row]:
            continue
        here, members = np.arange(len(rows)) == number, found.run.select(tree.within(row)[tree.is_group])
        if members.given(v.POPULATION_BY_AGE).all():
            people = members[v.POPULATION_BY_AGE]
            size = int((~np.isnan(people)).sum(axis=-1).min())
            summed = np.full(people.shape[1:], np.nan)
            summed[:, :size] = np.add.reduceat(np.nansum(people, axis=0), np.arange(size), axis=-1)
            view = view.with_values(v.POPULATION_BY_AGE, summed, here)
    for variable in found.run.stored():
        if variable.shared:
            view = view.with_values(variable, found.run[variable][0])
    view = view.with_values(v.ASFR, np.nan, view.states(v.TFR))
    everyone = tr("TODOS", "ALL")
    return replace(view.renamed({TOTAL: everyone}), part_of={}, carried=())


def _form(view: Scenario, saved: Scenario | None, asked: Sequence[Variable]) -> Form:
    form = Form(view, sections.of(revised=view.method != "1988", regional=False), saved, terminal=True, of_places=True)
    form.values.update({key: np.array(each) for key, each in view.values.items() if catalogue.BY_KEY[key] not in asked})
    return form


def _under_review(found: Resolved, rows: Sequence[int], view: Scenario, asked: Sequence[Variable]) -> Form:
    form = _form(view, view, asked)
    form.marks = marks_of(found.statements.scenario(), [found.tree.names[row] for row in rows])
    return form


def _follower(found: Resolved, rows: Sequence[int], variable: Variable) -> Follower | None:
    """A lone place whose figures for that variable's topic are not just those that its area gives it."""
    if len(rows) == 1 and (place := Follower(found, rows[0], variable)).differs():
        return place
    return None


def _as_projected(place: Follower, view: Scenario, asked: Sequence[Variable]) -> Script[Form]:
    form = _under_review(place.found, [place.row], place.with_its_figures(view), asked)
    if not place.goes_by_the_outlook():
        form.marks = {}
    yield Show(place.remark, "yellow")
    return form


def _with_marks(statements: Statements, form: Form, rows: Sequence[int]) -> Statements:
    """With the series that the form of those places has left to the outlook."""
    if not form.run.carried:
        return statements
    names = {label: statements.tree.names[row] for label, row in zip(form.run.groups, rows, strict=True)}
    carried = {each[:3]: each for each in (*statements.table.carried, *form.run.renamed(names).carried)}
    return statements._replace(
        table=replace(statements.table, carried=tuple(carried.values())).with_options(outlook="yes")
    )


def _stating(statements: Statements, variables: Sequence[Variable]) -> list[int]:
    """From the total down."""
    rows = np.flatnonzero(statements.says(variables))
    return rows[np.argsort(statements.tree.depth[rows], kind="stable")].tolist()


def _checked(form: Form, statements: Statements) -> Script[Scenario]:
    run = statements.scenario()
    yield from form.attempt(partial(checks.check, run))
    return run


def ask_variable(run: Scenario, variable: Variable, place: str = "", *, as_projected: bool = False) -> Script[Scenario]:
    """Of one place, or of each that states it. A place that follows another may be offered it `as_projected`."""
    statements = Statements.of(run)
    tree = statements.tree
    rows = [tree.names.index(place)] if place else _stating(statements, [variable])[: 1 if variable.shared else None]
    found, asked = resolved(statements), [variable] if variable.ragged else []
    view = _view(found, rows)
    if as_projected and (follower := _follower(found, rows, variable)):
        form, variable = (yield from _as_projected(follower, view, asked)), follower.variable
    else:
        form = _under_review(found, rows, view, asked)
    view = form.saved or view
    for number, row in enumerate(rows):
        values = Values(form, variable, number)
        if not place and not variable.ragged:
            values.sexes = _sexes_stated(statements, variable, row)
        yield from values.ask()
        new = form.run[variable][number]
        for sex in _sexes_changed(variable, view[variable][number], new):
            change = planned(statements, variable, "" if variable.shared else tree.names[row], sex)
            if not place and not variable.shared:  # the others that state it are being asked too
                nobody = np.zeros_like(change.rows)
                change = Change(variable, change.place, sex, tree.only(change.place), nobody, nobody)
            for remark in change.remarks(statements):
                yield Show(partial(str, remark), "yellow")
            statements = change.made(statements, change.spread(statements, new))
    return (yield from _checked(form, _with_marks(statements, form, rows)))


def _sexes_stated(statements: Statements, variable: Variable, row: int) -> list[int]:
    return np.flatnonzero(~np.isnan(statements.table.blocks(variable, row)[0]).all(axis=(0, 2))).tolist()


def _sexes_changed(variable: Variable, old: np.ndarray, new: np.ndarray) -> list[str]:
    """A rate that changed for one sex alone goes on following the larger area for the other."""
    same = np.isclose(old, new, rtol=1e-12, atol=0, equal_nan=True)
    if same.all():
        return []
    if variable.by_sex and not variable.ages and not variable.people and same.all(axis=0).any():
        return ["male" if same[:, 0].all() else "female"]
    return [""]


def ask_added_years(run: Scenario, years: int) -> Script[Scenario]:
    """Each series over the new years, with its last value as the answer offered."""
    statements = Statements.of(run.lasting(years))
    form = _form(run, None, ())
    for variable in statements.table.stated() if years > run.years else ():
        if variable.time in (Time.NONE, Time.ENDS):
            continue
        held = statements.table[variable][:, -1].reshape(len(statements.tree.names), -1)
        rows = [row for row in _stating(statements, [variable]) if not np.isnan(held[row]).all()]
        view = _view(resolved(statements), rows)
        form, figures = _form(view, view, ()), np.array(statements.table[variable])
        for number, row in enumerate(rows):
            values = Values(form, variable, number)
            values.sexes = _sexes_stated(statements, variable, row)
            values.times = range(len(run.times(variable.time)), len(view.times(variable.time)))
            yield from values.ask()
            is_silent = np.isnan(figures[row]) & (form.run[variable][number] == view[variable][number])
            figures[row] = np.where(is_silent, np.nan, form.run[variable][number])
        statements = _with_marks(statements.stating(variable, figures, np.ones(len(figures), bool)), form, rows)
    return (yield from _checked(form, statements))


def ask_section(
    run: Scenario, section: Text, places: Sequence[str] = (), *, is_new: bool = False, as_projected: bool = False
) -> Script[Scenario]:
    """Of these places; or of each that states its topic, unless by counts of births or deaths under an area's path."""
    ask, topic, others = SECTIONS[section]
    statements = Statements.of(run)
    tree, paths = statements.tree, [variable for variable in topic if variable not in catalogue.EVENTS]
    rows = _stating(statements, paths if (statements.says(paths) & ~tree.is_group).any() else topic)
    if places or not rows:
        rows = [tree.names.index(place) for place in places or [TOTAL]]
    found, asked = resolved(statements), (*topic, *others)
    view = _view(found, rows)
    given = next((variable for variable in topic if view.states(variable).any()), topic[0])
    if is_new:
        form = _form(view, None, asked)
    elif as_projected and (follower := _follower(found, rows, given)):
        form = yield from _as_projected(follower, view, asked)
    else:
        form = _under_review(found, rows, view, asked)
    view = form.saved or view
    yield from ask(form)
    answers = _rates_for_areas(form.run, ~tree.is_group[rows])
    frame = replace(statements.table, options=answers.options)
    statements = _with_marks(statements._replace(table=statements.table.refitted(frame)), form, rows)
    for subject in (topic, *((variable,) for variable in others)):
        changed = differing(view, answers, subject)
        if is_new:  # what the tables gave, and was not asked, stays
            changed &= checks.any_given(answers, subject)
        for number in np.flatnonzero(changed).tolist():
            here = tree.is_group if subject[0].shared else np.arange(len(tree.names)) == rows[number]
            for variable in subject:
                if variable in catalogue.EVENTS and not answers.states(variable)[number] and len(run.groups) > 1:
                    continue  # a rate overrules them, and they still weigh the others'
                statements = statements.stating(variable, answers[variable][number], here)
            if subject is catalogue.MIGRATION and not (statements.says(subject) | tree.is_total)[rows[number]]:
                statements = statements.without_migration(here)
    if is_new:
        return statements.scenario()
    return (yield from _checked(form, statements))


def _rates_for_areas(answers: Scenario, is_area: np.ndarray) -> Scenario:
    """An area's births or deaths give its rates, which its members then follow."""
    for counts, rates in ((v.BIRTHS, v.ASFR), (v.DEATHS, v.MX)):
        for row in np.flatnonzero(is_area & answers.given(counts)).tolist():
            alone, here = answers.select([row]), np.arange(len(is_area)) == row
            found = with_counted_births(alone) if counts == v.BIRTHS else with_smooth_rates(alone)
            answers = answers.with_values(rates, found[rates], here).with_values(counts, np.nan, here)
    return answers
