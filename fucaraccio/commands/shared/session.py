"""All that follows a run's name: its interview, and then reports, variants and comparisons until the user is done."""

from contextlib import suppress
from functools import partial
from typing import Any

from fucaraccio import language, names
from fucaraccio.commands.shared import cohorts, interview, output, reports, runs
from fucaraccio.commands.shared.interview import Header
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine.conversation import BeforeTheStart, Conversation
from fucaraccio.dialogue.engine.journal import waiting
from fucaraccio.dialogue.question import Question, asking
from fucaraccio.dialogue.scripts import what_next
from fucaraccio.dialogue.scripts.naming import Plan, Start, offer_to_resume
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.outputs.view import Selection
from fucaraccio.report import overruling
from fucaraccio.report.screen import cohort_tables, comparison
from fucaraccio.sheets.out import writing
from fucaraccio.sheets.out.result_rows import ResultRows


def resume_or_hold(name: str, console: Console, header: Header) -> None:
    """For a run that the command line has named."""
    journal = waiting(name) if console.interactive else None
    if start := Conversation(partial(offer_to_resume, name, journal), console).run():
        hold(start, console, header, {}, named_here=False)
    else:
        console.note(tr("Repita el comando con otro --as.", "Give the command again with another --as."))


def hold(start: Start, console: Console, header: Header, known: dict[str, str], *, named_here: bool = True) -> None:
    in_view = [start.name]  # the last is the current run; a report compares them all
    if start.plan is Plan.REUSE:
        interview.reuse(start.name, console)
    elif start.plan in (Plan.NEW, Plan.RESUME, Plan.REVIEW):
        original = interview.carry_out(start, console, header, known, named_here=named_here).get("original")
        if original and names.answers_path(original).exists():
            in_view = _compared(original, start.name, console)
    else:
        in_view = _step(start.plan, in_view, console)
    while console.interactive and (plan := _next_plan(in_view, console)):
        with suppress(BeforeTheStart):
            in_view = _step(plan, in_view, console)


def _ask(question: Question, console: Console) -> Any:
    return Conversation(partial(asking, question), console).run(may_leave=True)


def _next_plan(in_view: list[str], console: Console) -> Plan | None:
    console.go_on()
    try:
        return Conversation(partial(asking, what_next.next_step(in_view)), console).run()
    except KeyboardInterrupt:  # everything is saved
        return None


def _step(plan: Plan, in_view: list[str], console: Console) -> list[str]:
    name = in_view[-1]
    try:
        if plan is Plan.VARIANT:
            header = interview.review_of_run(name) | {"original": name}
            variant = _ask(what_next.variant_name(name), console)
            interview.carry_out(Start(variant, Plan.NEW), console, header, {})
            return _compared(name, variant, console)
        if plan is Plan.COMPARE:
            return _compared(_ask(what_next.other_run(name), console), name, console)
        if plan is Plan.EXPORT:
            _export(name)
        else:
            reports.of_runs(in_view, suffix=".html" if plan is Plan.PAGE else ".xlsx")
    except InputError as error:
        console.say(" ".join([str(error), *getattr(error, "__notes__", ())]), "red")
    return in_view


def _compared(first: str, second: str, console: Console) -> list[str]:
    if simulated := cohorts.simulated([first, second]):
        console.present(cohort_tables.side_by_side(simulated))
    else:
        results = runs.side_by_side([first, second])
        for table in (comparison.differences([each.answers for each in results]), *comparison.effects(results)):
            console.present(table)
        for warning in overruling.cancelled([each.answers for each in results]):
            console.say(warning, "yellow")
    console.note(tr("\nEl informe y el libro comparan las dos.", "\nThe report and the workbook compare the two."))
    return [first, second]


def _export(name: str) -> None:
    simulated = cohorts.simulated([name])
    rows = cohort_tables.rows(simulated[name], "") if simulated else ResultRows(runs.projected(name), Selection())
    with output.opened(f"{name}-{tr('resultados', 'results')}.csv") as file:
        writing.write_csv(file, rows, writing.Dialect(excel=language.current() == "es", guarded=True))
