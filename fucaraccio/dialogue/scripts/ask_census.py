"""From users' tables to a run: their doubts, and then the assumptions that they lack."""

from dataclasses import replace
from functools import partial

import numpy as np

from fucaraccio.dialogue.question import Question, Refusal, Script, Show, numbered_lines, one_of
from fucaraccio.dialogue.scripts.ask_fertility import ask_fertility
from fucaraccio.dialogue.scripts.ask_migration import ask_migration
from fucaraccio.dialogue.scripts.ask_mortality import ask_mortality
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.ask_table import Consultation
from fucaraccio.dialogue.scripts.parts.form import Form, menu
from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.model.projection import project
from fucaraccio.model.results import Projection
from fucaraccio.scenario import catalogue, checks, inheritance
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.catalogue import BY_KEY
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.sheets.assemble.importing import NoHorizon, Wanted, imported
from fucaraccio.sheets.assemble.merging import merged
from fucaraccio.sheets.entries import Entries

_TOPICS = (catalogue.FERTILITY_WAYS, catalogue.MORTALITY_WAYS)


def from_tables(consultation: Consultation, wanted: Wanted) -> Script[Scenario]:
    """The run that the tables describe, which may still lack its assumptions."""
    tables = yield from consultation.settled(lambda tables: (merged(tables, wanted.first_year), tables)[1])
    entries = merged(tables, wanted.first_year, "revised")
    given = {name for name in entries.variables if not name.endswith(("population", "masculinity"))}
    if not given and not wanted.method and "method" not in entries.options:
        wanted = wanted._replace(method=(yield from _ask_method()))
    if not wanted.first_year:
        wanted = wanted._replace(first_year=(yield from _ask_first_year(entries, alone=not given)))
    told = {note for table in tables for note in table.entries.notes}
    while True:
        entries = merged(tables, wanted.first_year, wanted.method)
        try:
            scenario = imported(entries, wanted)
            break
        except NoHorizon:
            if wanted.years:
                raise
            about = tr("El plazo de la proyección: un múltiplo de 5.", "How far to project: a multiple of 5.")
            prompt = tr("NUMERO DE ANOS DE PROYECCION ?", "NUMBER OF YEARS OF PROJECTION ?")
            wanted = wanted._replace(years=(yield Question("years", prompt, checks.parse_years, about, (), "30")))
    for note in entries.notes:
        if note not in told:
            yield Show(partial(str, note))
    return scenario


def _ask_method() -> Script[str]:
    options = tr(
        "EL REVISADO, PARA POBLACIONES DE HOY|EL DE 1988", "THE REVISED ONE, FOR TODAY'S POPULATIONS|THAT OF 1988"
    )
    about = tr(
        "El revisado parte de la tasa global de fecundidad y la esperanza de vida, y llega a los 100 años. El de 1988 "
        "pide nupcialidad, control natal y mortalidad infantil.",
        "The revised one starts from total fertility and life expectancy, and goes to age 100. That of 1988 asks for "
        "marriage, birth control and infant mortality.",
    )
    heading = (tr("CON QUE METODO PROYECTO", "BY WHICH METHOD SHALL I PROJECT"), numbered_lines(options.split("|")))
    return ("revised", "1988")[(yield Question("method", "?", one_of(2), about, heading, "1")) - 1]


def _ask_first_year(entries: Entries, *, alone: bool) -> Script[int]:
    """0 where the tables leave no choice."""
    counted = sorted({when[0] for name, _, when, _, _ in entries.blocks() if name == "population" and when})
    if len(counted) == 1 or (not counted and any(when for _, _, when, _, _ in entries.blocks())):
        return 0

    def parse(text: str) -> int:
        year = checks.parse_first_year(text)
        if counted and year not in counted:
            years = listed(counted, 40)
            raise InputError(
                tr(f"las tablas traen la población de {years}.", f"the tables give the population of {years}.")
            )
        return year

    heading = tr("LA TABLA NO DICE DE QUE ANO ES LA POBLACION", "THE TABLE DOES NOT SAY THE YEAR OF ITS POPULATION")
    if counted:
        heading = tr(f"HAY POBLACION DE {listed(counted)}", f"THERE IS A POPULATION FOR {listed(counted)}")
    about = tr("El año de la población de la que se parte.", "The year of the population from which to start.")
    default = str(counted[-1]) if counted and (alone or len(counted) == 2) else ""
    return (yield Question("first_year", tr("ANO INICIAL ?", "FIRST YEAR ?"), parse, about, (heading,), default))


def lacks_assumptions(scenario: Scenario) -> bool:
    counted = checks.any_given(scenario, [way[0] for way in catalogue.POPULATION_WAYS]).all()
    return bool(counted) and not all(_has(scenario, ways) for ways in _TOPICS)


def _has(scenario: Scenario, ways: catalogue.Ways) -> bool:
    return any(way[0].key in scenario.values for way in ways)


def ask_assumptions(census: Scenario) -> Script[Projection]:
    """The questionnaire's sections for whatever the tables lack, asked once for all groups or for each."""
    revised, together = census.method != "1988", False
    parts = [sections.GENERAL, sections.FERTILITY, sections.MORTALITY, *[sections.MIGRATION] * revised, sections.TABLES]
    form = Form(census, parts, None)
    if len(census.groups) > 1:
        options = tr(
            "LOS MISMOS PARA TODOS LOS GRUPOS|DISTINTOS PARA CADA GRUPO",
            "THE SAME FOR ALL GROUPS|DIFFERENT FOR EACH GROUP",
        )
        about = tr(
            "Con 1 se preguntan una sola vez; luego puede cambiar los de un grupo con replay --set. La migración, "
            "si la da, es la del total y se reparte.",
            "With 1 they are asked only once; you can later change one group's with replay --set. Migration, if you "
            "give it, is that of the total and is shared out.",
        )
        title = tr("FALTAN LOS SUPUESTOS. VA A DARLOS", "THE ASSUMPTIONS ARE MISSING. YOU WILL GIVE THEM")
        together = (yield from form.choose(menu("together", title, options.split("|"), about, 1))) == 1
    known = _as_one(census) if together else census
    form = Form(known, parts, None, terminal=True)
    form.values.update({key: np.array(values) for key, values in known.values.items()})
    if not _has(census, catalogue.FERTILITY_WAYS):
        yield from ask_fertility(form)
    if not _has(census, catalogue.MORTALITY_WAYS):
        yield from ask_mortality(form)
    if revised and not _has(census, catalogue.MIGRATION_WAYS):
        yield from ask_migration(form)
    run = _for_all(census, form.run) if together else form.run
    try:
        return project(run)
    except InputError as error:
        yield Refusal(error)
        raise


def _as_one(census: Scenario) -> Scenario:
    whole = replace(census.select(slice(1)), groups=(tr("TODOS", "ALL"),), part_of={})
    counts = (v.POPULATION, v.POPULATION_BY_AGE)
    return replace(
        whole,
        values={
            **whole.values,
            **{
                key: each.sum(axis=0, keepdims=True)
                for key, each in census.values.items()
                if BY_KEY[key] in counts and _is_alike(each)
            },
        },
    )


def _is_alike(values: Array) -> bool:
    return bool((np.isnan(values) == np.isnan(values[0])).all())


def _for_all(census: Scenario, answers: Scenario) -> Scenario:
    run = replace(census, options=answers.options)
    everyone = np.ones(len(census.groups), bool)
    for variable in answers.stored():
        if variable.key not in census.values:
            given = answers[variable][0]
            run = run.with_values(
                variable, inheritance.shared_out(census, given, everyone) if variable.people else given
            )
    return run
