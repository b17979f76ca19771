"""Holding a named run's interview to its end, whether it is new, resumed or a review."""

import tomllib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from fucaraccio import names, storage
from fucaraccio.commands.shared import runs
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine.conversation import BeforeTheStart, Conversation
from fucaraccio.dialogue.engine.journal import Journal, unfinished
from fucaraccio.dialogue.question import Chart, Question, Script, one_of
from fucaraccio.dialogue.scripts.naming import Plan, Start, offer_to_resume
from fucaraccio.dialogue.scripts.questionnaire import questionnaire
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.results import Projection
from fucaraccio.report.screen import display
from fucaraccio.scenario.loading import from_document, unchecked
from fucaraccio.scenario.saving import dumps
from fucaraccio.scenario.scenario import Scenario

Header = dict[str, Any]  # what is being asked: "options" and "review" for a run, "census", or "cohort"


def review_of(scenario: Scenario) -> Header:
    options = {key: scenario.option(key) for key in ("method", "detail")}
    return {"options": options, "review": dumps(scenario)}


def resume_or_hold(name: str, console: Console, header: Header) -> None:
    """The interview of a run that the command line has named."""
    journal = unfinished(name) if console.interactive else None
    if start := Conversation(partial(offer_to_resume, name, journal), console).run():
        carry_out(start, console, header, {}, named_here=False)
    else:
        console.note(tr("Repita el comando con otro --as.", "Give the command again with another --as."))


def carry_out(
    start: Start, console: Console, header: Header, known: dict[str, str], *, named_here: bool = True
) -> None:
    name = start.name
    if start.plan in (Plan.REUSE, Plan.REVIEW):
        path = names.answers_path(name)
        document = storage.read_toml(path)
        if document.get("kind") == "cohort":
            from fucaraccio.commands.shared import cohorts

            if start.plan is Plan.REUSE:
                return cohorts.replay(document, path, name, [], answers=False)
            header = {"cohort": True, "review": document}
        elif start.plan is Plan.REUSE:
            return _finish(runs.projected(name), console, answers=False)
        else:
            header = review_of(from_document(document, path))
    header = header | {"terminal": console.interactive}
    journal = start.journal or (Journal(name, header).begin(display.tell) if console.interactive else None)
    script, finish = _interview(name, journal.header if journal else header)
    if "review" in header and not header.get("cohort"):
        console.note(
            tr(
                "Enter conserva cada respuesta; > salta a una sección o grupo.",
                "Enter keeps each answer; > jumps to a section or group.",
            )
        )
    try:
        outcome = Conversation(script, console, journal, known).run(may_leave=named_here)
        while not _finished(partial(finish, outcome, console), console):
            pass
    except BeforeTheStart:
        if journal:
            journal.close()
        raise
    except KeyboardInterrupt as interrupt:
        if journal and journal.given:
            interrupt.add_note(
                tr(
                    f"Sus respuestas están guardadas: para continuar, dé otra vez el nombre {name}.",
                    f"Your answers are saved: to go on, give the name {name} again.",
                )
            )
        elif journal and not journal.known:
            journal.close()
        raise
    if journal:
        journal.close()
    return None


def _interview(name: str, header: Header) -> tuple[Callable[[], Script[Any]], Callable[[Any, Console], None]]:
    if header.get("cohort"):
        from fucaraccio.commands.shared import cohorts
        from fucaraccio.dialogue.scripts.ask_cohort import ask_cohort

        return partial(ask_cohort, header.get("review")), partial(cohorts.finish, name)
    if "census" in header:
        from fucaraccio.dialogue.scripts.ask_census import ask_assumptions

        return partial(ask_assumptions, unchecked(tomllib.loads(header["census"]), name)), _finish
    saved = from_document(tomllib.loads(header["review"]), Path(f"{name}.partial")) if "review" in header else None
    return partial(
        questionnaire, name, header.get("options", {}), saved, terminal=bool(header.get("terminal"))
    ), _finish


def _finished(finish: Callable[[], None], console: Console) -> bool:
    """A file that is open in Word, or a full disk, can be mended while the answers wait."""
    try:
        finish()
    except InputError as error:
        if not console.interactive:
            raise
        console.say(problem := str(error), "red")

        def script() -> Script[int]:
            prompt = tr("1 INTENTO GRABAR OTRA VEZ 2 SALGO?", "1 TRY SAVING AGAIN 2 QUIT?")
            return (yield Question("retry", prompt, one_of(2), problem, default="1", at_end="2"))

        if Conversation(script, console).run() == 2:
            raise
        return False
    return True


def _finish(result: Projection, console: Console, *, answers: bool = True) -> None:
    runs.save(result, answers=answers)
    console.say("")
    console.present(Chart(runs.closing_screen(result)))
