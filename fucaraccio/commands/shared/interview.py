"""Holding a named run's interview to its end, whether it is new, resumed or a review."""

import tomllib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from fucaraccio import locking, names, storage
from fucaraccio.commands.shared import runs
from fucaraccio.commands.shared.retrying import until_done
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine import journal as journals
from fucaraccio.dialogue.engine.conversation import BeforeTheStart, Conversation
from fucaraccio.dialogue.engine.journal import Journal
from fucaraccio.dialogue.question import Chart, Script, asking
from fucaraccio.dialogue.scripts import overview, switching, what_next
from fucaraccio.dialogue.scripts.naming import Plan, Start
from fucaraccio.dialogue.scripts.parts import per_year
from fucaraccio.dialogue.scripts.questionnaire import questionnaire
from fucaraccio.errors import InputError
from fucaraccio.model.conversion import converted
from fucaraccio.model.results import Projection
from fucaraccio.report import overruling
from fucaraccio.report import table as layout
from fucaraccio.report.listing import earlier_listing
from fucaraccio.report.notices import implied_mean_age, notices
from fucaraccio.report.screen import display
from fucaraccio.report.screen.summary import summary
from fucaraccio.scenario.loading import from_document, unchecked
from fucaraccio.scenario.saving import dumps
from fucaraccio.scenario.scenario import Scenario

# What is being asked: "options" and "review" for a run, "census", or "cohort". "chosen" if a flag gave the method,
# "terminal" if the questions are those of a terminal, and "original" for the run of which it is a variant.
# "by_place" if shared assumptions are asked once; a journal without it holds answers group by group.
# "as_projected" if a place that follows another is offered what it has in the projection, and not the other's figures.
# "short" if a census goes by the short way; a journal without it names every file first, and is offered each table.
# "today" if a "census" is asked the short way's figures, and not the questionnaire's sections.
Header = dict[str, Any]


class _Switch(Exception):
    """The user chose the revised method; the argument is the answers so far."""


def review_of(scenario: Scenario) -> Header:
    options = {key: scenario.option(key) for key in ("method", "detail")}
    return {"options": options, "review": dumps(scenario), "by_place": True, "as_projected": True}


def review_of_run(name: str) -> Header:
    document = storage.read_toml(path := names.answers_path(name))
    if document.get("kind") == "cohort":
        return {"cohort": True, "review": document}
    return review_of(from_document(document, path))


def reuse(name: str, console: Console) -> None:
    if runs.is_cohort(path := names.answers_path(name)):
        from fucaraccio.commands.shared import cohorts

        return cohorts.replay(storage.read_toml(path), path, name, [], answers=False)
    result = runs.projected(name)
    for warning in earlier_listing.differences(result, names.listing_path(name)):
        display.tell(warning)
    return _finish(result, console, answers=False)


def carry_out(
    start: Start, console: Console, header: Header, known: dict[str, str], *, named_here: bool = True
) -> Header:
    """Ask, compute and save. Gives the header of what was asked in the end."""
    name, is_revising = start.name, header.get("options", {}).get("method") == "revised"
    header = (review_of_run(name) if start.plan is Plan.REVIEW else header) | dict.fromkeys(
        ("terminal", "short"), console.interactive
    )
    with _journal(start, header, console) as journal:
        header = journal.header if journal else header
        if "review" in header and not header.get("cohort") and not header.get("terminal"):
            console.note(overview.how_to_walk())
        if start.journal:
            known.update(per_year.by_year(*pair) for pair in start.journal.known.items())
        outcome = _ask(name, header, console, journal, known, may_leave=named_here, is_revising=is_revising)
        if header.get("cohort"):
            from fucaraccio.commands.shared import cohorts

            cohorts.finish(name, outcome, console)
        else:
            result, remarks = outcome
            _finish(result, console, also=[*_cancelled(name, header, result.answers), *remarks])
    return header


def _cancelled(name: str, header: Header, run: Scenario) -> list[str]:
    """After a review: the changes that its targets cancel."""
    is_compared_next = "original" in header  # and the comparison tells
    before = _under_review(name, header) if run.targets and not is_compared_next else None
    return list(overruling.cancelled([before, run])) if before else []


@contextmanager
def _journal(start: Start, header: Header, console: Console) -> Iterator[Journal | None]:
    """It is removed when the run is saved. Whatever else ends the interview says where the answers are."""
    with locking.claimed(start.name):
        if not console.interactive:
            yield None
            return
        # Read again: another dialogue may have added to it since it was offered.
        journal = journals.unfinished(start.name) if start.plan is Plan.RESUME else None
        if journal:
            journal.reword(per_year.by_year)
        journal = journal or Journal(start.name, header).begin(display.tell)
        try:
            yield journal
        except BeforeTheStart:
            journal.close()
            raise
        except (KeyboardInterrupt, InputError) as end:
            end.add_note(journal.leave())
            raise
        journal.close()


def _ask(
    name: str,
    header: Header,
    console: Console,
    journal: Journal | None,
    known: dict[str, str],
    *,
    may_leave: bool,
    is_revising: bool,
) -> Any:
    conversation = Conversation(_script(name, header, console), console, journal, known)

    def offer_to_switch(error: InputError, answers: dict[str, str]) -> None:
        if switching.is_beyond_1988(error) and conversation.aside(partial(asking, switching.on_refusal())) == 1:
            raise _Switch(answers)

    if not journal or header.get("cohort"):
        return conversation.run(may_leave=may_leave)
    answers, conversation.on_refusal = dict(journal.given), offer_to_switch
    if not is_revising or _method(name, header) == "revised" or switching.is_revised_in(answers):
        try:
            return conversation.run(may_leave=may_leave)
        except _Switch as switch:
            answers = switch.args[0]
    console.note(switching.what_changes())
    answers = switching.as_revised(answers, _under_review(name, header))
    is_typed = answers.get("kind", "1") in ("1", "2")  # such answers keep the order of a pipe's
    kept = {"short": header.get("short", False), "terminal": not is_typed}
    journal.restart(_revised(name, header, console) | kept, answers)
    conversation = Conversation(_script(name, journal.header, console), console, journal)
    conversation.answers.supplied = answers
    return conversation.run(may_leave=may_leave)


def _under_review(name: str, header: Header) -> Scenario | None:
    return from_document(tomllib.loads(header["review"]), Path(f"{name}.partial")) if "review" in header else None


def _method(name: str, header: Header) -> str:
    if "census" in header:
        return unchecked(tomllib.loads(header["census"]), name).method
    return str(header.get("options", {}).get("method"))


def _revised(name: str, header: Header, console: Console) -> Header:
    if "census" in header:
        return {"census": dumps(unchecked(tomllib.loads(header["census"]), name).with_options(method="revised"))}
    if saved := _under_review(name, header):
        return review_of(converted(saved, "revised", console.note))
    return {"options": header.get("options", {}) | {"method": "revised"}, "chosen": True}


def _script(name: str, header: Header, console: Console) -> Callable[[], Script[Any]]:
    if header.get("cohort"):
        from fucaraccio.dialogue.scripts.ask_cohort import ask_cohort

        return partial(ask_cohort, header.get("review"))
    return partial(_of_a_run, name, header, is_typed=console.interactive)


def _of_a_run(name: str, header: Header, *, is_typed: bool) -> Script[tuple[Projection, list[str]]]:
    """The result, and what is to be said beside it."""
    remarks: list[str] = []
    if "census" in header:
        from fucaraccio.dialogue.scripts.ask_census import ask_assumptions
        from fucaraccio.dialogue.scripts.short_way import from_today

        census = unchecked(tomllib.loads(header["census"]), name)
        script = from_today(census, takes_names=False) if header.get("today") else ask_assumptions(census)
        return (yield from script), remarks
    flags = {"terminal": bool(header.get("terminal")), "is_chosen": bool(header.get("chosen", True))}
    flags |= {
        "by_place": bool(header.get("by_place")),
        "as_projected": bool(header.get("as_projected")),
        "is_short": bool(header.get("short")),
        "is_typed": is_typed,
    }
    script = questionnaire(name, header.get("options", {}), _under_review(name, header), tell=remarks.append, **flags)
    return (yield from script), remarks


def _finish(result: Projection, console: Console, *, answers: bool = True, also: Sequence[str] = ()) -> None:
    """In a terminal the charts give way, so that the figures, the warnings and the next question share one screen."""
    with console.working():
        until_done(partial(runs.save, result, answers=answers), console)
    with console.working():
        said = console.unsaid([*notices(result), *(implied_mean_age(result) if answers else ()), *also])
    saved = runs.saved_line(result.scenario.name)
    taken = len(layout.wrapped("\n".join([*said, saved]), display.width())) + what_next.LINES
    console.say("")
    with console.working():
        chart = Chart(summary(result, display.height() - taken))
    console.present(chart)
    for notice in said:
        display.tell(notice)
    console.say(saved)
