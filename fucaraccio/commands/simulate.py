"""`fucaraccio simulate`: a cohort's reproductive histories, from a preset or a questionnaire."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from fucaraccio import names
from fucaraccio.cohort import fermod, presets, relevance, simulation
from fucaraccio.cohort.preset import Preset
from fucaraccio.cohort.women import Women
from fucaraccio.commands.shared import cohorts, output, runs
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.scripts.naming import Start
from fucaraccio.errors import InputError
from fucaraccio.language import printable, tr
from fucaraccio.report.screen import cohort_tables, display
from fucaraccio.scenario import checks
from fucaraccio.sheets.out import writing


def run(arguments: Namespace) -> None:
    settings = [f"{key}={value}" for key in ("women", "seed") if (value := getattr(arguments, key)) is not None]
    if arguments.preset is None:
        return _questionnaire(arguments, settings)
    document, path = presets.document_of(arguments.preset)
    document = cohorts.changed(document, [*runs.joined(arguments.set), *settings])
    preset = presets.from_document(document, path)
    if arguments.group:
        checks.check_names([arguments.group])
    if arguments.name is not None:
        names.claim(arguments.name, force=arguments.force)
    if arguments.fermod and (arguments.histories or arguments.name):
        raise InputError(
            tr(
                "--fermod no tiene historias individuales ni se guarda. Quite --histories y --as.",
                "--fermod has no individual histories and is not saved. Remove --histories and --as.",
            )
        )
    notices = (relevance.for_fermod if arguments.fermod else relevance.notices)(preset, presets.own_keys(document))
    results = fermod.expected(preset) if arguments.fermod else _simulated(preset, arguments)
    name = arguments.name or printable(Path(arguments.preset).stem)
    tables = list(cohort_tables.tables(name, preset, results, by_expectation=arguments.fermod))
    if arguments.name is not None:
        cohorts.save(name, document, tables)
    if output.form(arguments, "table") == "table":
        output.show_or_write(tables, arguments.output)
    else:
        output.write_long_table(arguments, cohort_tables.rows(results, arguments.group), tr("cohorte", "cohort"))
    for notice in notices:
        display.tell(notice)
    if arguments.name is not None:
        display.tell(runs.saved_line(name))
    return None


def _simulated(preset: Preset, arguments: Namespace) -> simulation.Results:
    if not arguments.histories:
        return simulation.measured(cohorts.batches(preset))
    dialect = writing.Dialect(excel=arguments.excel)
    with output.opened(arguments.histories) as file:

        def recorded() -> Iterator[Women]:
            file.write(dialect.heading(cohort_tables.HISTORY_COLUMNS))
            for number, women in enumerate(cohorts.batches(preset)):
                file.write(dialect.lines(cohort_tables.history_rows(women, 1 + number * simulation.BATCH)))
                yield women

        return simulation.measured(recorded())


def _questionnaire(arguments: Namespace, settings: list[str]) -> None:
    from fucaraccio.commands.shared.opening import from_the_name
    from fucaraccio.commands.shared.session import hold

    flags = ("set", "fermod", "histories", "name", "output", "format", "excel", "group")
    if settings or any(getattr(arguments, flag) for flag in flags):
        raise InputError(
            tr(
                "esas opciones piden una cohorte: fucaraccio simulate latin-america ... Sin ellas hay un cuestionario.",
                "those options need a cohort: fucaraccio simulate latin-america ... Without them it asks questions.",
            )
        )

    def interview(start: Start, console: Console, known: dict[str, str]) -> None:
        hold(start, console, {"cohort": True}, known)

    from_the_name(arguments, interview)
