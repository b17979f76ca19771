"""`fucaraccio import`: a run from users' spreadsheets."""

import codecs
import sys
from argparse import Namespace
from contextlib import suppress
from functools import partial

from fucaraccio import names, replacing
from fucaraccio.commands.shared import outlook, output, runs, tables
from fucaraccio.errors import InputError, at
from fucaraccio.language import listed, printable, tr
from fucaraccio.model.outlook.carrying import carried_on
from fucaraccio.model.outlook.starting import begun
from fucaraccio.model.projection import project
from fucaraccio.model.results import Projection
from fucaraccio.report import boundary_notes
from fucaraccio.report.notices import implied_mean_age
from fucaraccio.report.screen import display, keys
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.saving import dumps
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.sheets.assemble.importing import NoHorizon, Wanted, imported
from fucaraccio.sheets.assemble.merging import merged
from fucaraccio.sheets.corrections import Doubt
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.out import excel
from fucaraccio.sheets.out.writing import Dialect
from fucaraccio.sheets.tables import Table, TableFile

MODERN = 2000  # whoever starts from this year on seldom wants the 1988 method without saying so


def run(arguments: Namespace) -> None:
    name = names.claim(arguments.name, force=arguments.force)
    with at("--first-year"):
        first_year = checks.parse_first_year(arguments.first_year) if arguments.first_year else 0
    with at("--years"):
        years = checks.parse_years(arguments.years) if arguments.years else 0
    with at("--previous-year"):
        previous_year = checks.parse_first_year(arguments.previous_year) if arguments.previous_year else 0
    with at("--until"):
        until = checks.parse_first_year(arguments.until) if arguments.until else 0
        if until and years:
            raise InputError(tr("no va con --years. Deje uno.", "it does not go with --years. Keep one."))
    needs_revised = previous_year or arguments.targets or arguments.trajectories or arguments.outlook
    method = arguments.method or ("revised" if needs_revised else "")
    wanted = Wanted(name, method, first_year, years, previous_year, until, arguments.outlook)
    files = tables.opened(arguments)
    if arguments.changes is not None:
        _check_changes_file(arguments.changes, files)
    other = runs.run_to_meet(arguments.targets)
    try:
        if sys.stdin and sys.stdin.isatty():
            scenario = _in_a_terminal(files, wanted, arguments, other)
        else:
            scenario = _unasked(files, wanted, other)
        if scenario is None:
            return
        scenario = runs.calibrated(_flagged(scenario, arguments, other))
        if scenario.has_outlook:
            scenario = outlook.shown(begun(scenario))
        elif other and _has_borrowed_an_outlook(scenario, other.answers):  # not begun: the tables' series stay
            scenario = outlook.shown(scenario.with_options(outlook="yes"))
        with display.working():
            result = project(scenario)
    except InputError as error:
        sources = [printable(str(file.path)) for file in files]
        if not error.where or not error.where[0].startswith(tuple(sources)):
            error.where.insert(0, listed(sources))
        if isinstance(error, Doubt) and len(files) > 1:
            command = f"fucaraccio read {printable(str(error.table))} --save"
            error.problem += tr(
                f" Con varias tablas, esa opción va en: {command}",
                f" With several tables, that flag goes in: {command}",
            )
        raise
    runs.save_and_show(result)
    _write_changes(scenario, arguments.changes)
    if "method" not in scenario.options and scenario.first_year >= MODERN:
        display.tell(
            tr(
                "Se usó el método de 1988. Para datos actuales, agregue --method revised.",
                "The 1988 method was used. For today's data, add --method revised.",
            )
        )
    for remark in implied_mean_age(result):
        display.tell(remark)


def _has_borrowed_an_outlook(scenario: Scenario, other: Scenario) -> bool:
    """A table that says `outlook, no` has the last word."""
    return bool(scenario.borrowed.topics) and other.has_outlook and "outlook" not in scenario.options


def _check_changes_file(path: str, files: list[TableFile]) -> None:
    with at("--changes"):
        written = names.output_path(path, workbook=names.is_workbook(path))
        if written.exists() and any(written.samefile(file.path) for file in files):
            raise InputError(tr("es una de las tablas. Use otro nombre.", "it is one of the tables. Use another name."))
        replacing.check(written)


def _write_changes(scenario: Scenario, path: str | None) -> None:
    if path is None:
        return
    columns, rows = ("group", "variable", "note", "value"), boundary_notes.records(scenario)
    with output.opened(path, workbook=names.is_workbook(path)) as file:
        if names.is_workbook(path):
            excel.write_workbook(file, columns, rows, scenario.name)
        else:
            dialect = Dialect(guarded=True)
            file.write(codecs.BOM_UTF8 + dialect.lines([columns, *rows]))  # the mark is for Excel's sake


def _flagged(scenario: Scenario, arguments: Namespace, other: Projection | None) -> Scenario:
    scenario = scenario.with_options(**runs.band_options(arguments))
    return runs.with_targets(scenario.with_options(detail="yes") if arguments.detail else scenario, other)


def _unasked(files: list[TableFile], wanted: Wanted, other: Projection | None) -> Scenario:
    read = [file.read() for file in files]
    for table in read:
        tables.tell_reading(table)
    if other is None or wanted.method == "1988":
        return _imported(merged(read, wanted.first_year, wanted.method), wanted)
    return _completed(_with_a_horizon(read, wanted, other.answers), other.answers)


def _imported(entries: Entries, wanted: Wanted) -> Scenario:
    try:
        return imported(entries, wanted)
    finally:
        _tell_notes(entries)


def _tell_notes(entries: Entries) -> None:
    for note in entries.notes:
        keys.tell(note)


def _with_a_horizon(read: list[Table], wanted: Wanted, other: Scenario) -> Scenario:
    """Where the tables do not make a run, it takes the last year of the one to be met."""
    entries, name = merged(read, wanted.first_year, wanted.method), printable(other.name)
    if wanted.years or wanted.until or entries.options.get("until"):
        return _imported(entries, wanted)
    topics = catalogue.FERTILITY, catalogue.MORTALITY
    if all(any(each.name in entries.variables for each in topic) for topic in topics):
        with suppress(NoHorizon):
            scenario = imported(entries, wanted)
            _tell_notes(entries)
            return scenario
        entries = merged(read, wanted.first_year, wanted.method)  # the attempt has taken some of them out
    until = other.last_year
    display.tell(tr(f"Se proyecta hasta {until}, como {name}.", f"It goes to {until}, as {name} does."))
    return _imported(entries, wanted._replace(until=until))


def _completed(scenario: Scenario, other: Scenario) -> Scenario:
    """With the assumptions of the run to be met, if it lacks some. They go before what its census implies."""
    from fucaraccio.dialogue.scripts.ask_census import lacks_assumptions
    from fucaraccio.sheets.assemble import borrowing

    if not lacks_assumptions(scenario):
        return scenario
    lent, name = borrowing.with_assumptions_of(without_copies(carried_on(scenario)), other), printable(other.name)
    if topics := listed(str(each.name) for each in borrowing.borrowed_topics(lent)):
        display.tell(
            tr(
                f"Lo que las tablas no traen se toma de {name}: {topics}.",
                f"What the tables lack is taken from {name}: {topics}.",
            )
        )
    return lent


def _in_a_terminal(
    files: list[TableFile], wanted: Wanted, arguments: Namespace, other: Projection | None
) -> Scenario | None:
    """None if the assumptions had to be asked, and the run has been saved with them."""
    from fucaraccio.commands.shared.session import resume_or_hold
    from fucaraccio.dialogue.consoles.opening import open_console
    from fucaraccio.dialogue.engine.conversation import Conversation
    from fucaraccio.dialogue.scripts.ask_census import from_tables, lacks_assumptions
    from fucaraccio.dialogue.scripts.parts.ask_table import Consultation
    from fucaraccio.dialogue.scripts.short_way import borrowed

    console = open_console(None)
    last_year = other.scenario.last_year if other else 0
    reading = partial(from_tables, Consultation(files, interactive=True), wanted, last_year=last_year)
    scenario = Conversation(reading, console).run()
    if not lacks_assumptions(scenario):
        return scenario
    _write_changes(scenario, arguments.changes)
    if scenario.method == "1988":
        resume_or_hold(wanted.name, console, {"census": dumps(_flagged(scenario, arguments, other))})
        return None
    census = without_copies(carried_on(_flagged(scenario, arguments, other)))
    lent = Conversation(partial(borrowed, census, other), console).run()
    if isinstance(lent, Projection):
        runs.save_and_show(lent)
    else:
        resume_or_hold(wanted.name, console, {"census": dumps(lent), "today": True})
    return None
