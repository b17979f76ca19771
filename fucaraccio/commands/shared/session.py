"""All that follows a run's name: its interview, and then reports, variants and comparisons until the user is done."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

from fucaraccio import language, locking, names
from fucaraccio.commands.shared import cohorts, interview, output, reports, runs, variants
from fucaraccio.commands.shared.interview import Header
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine.conversation import BeforeTheStart, Conversation
from fucaraccio.dialogue.engine.journal import waiting
from fucaraccio.dialogue.question import Question, Script, asking
from fucaraccio.dialogue.scripts import ask_report, what_next
from fucaraccio.dialogue.scripts.naming import Plan, Start, offer_to_resume
from fucaraccio.errors import InputError
from fucaraccio.language import listed, tr
from fucaraccio.outputs.view import Selection
from fucaraccio.report import overruling
from fucaraccio.report.screen import cohort_tables, comparison
from fucaraccio.scenario.loading import load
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
    desk = _Desk(start.name, console)
    if start.plan is Plan.REUSE:
        interview.reuse(start.name, console)
        desk.warned.add(start.name)
    elif start.plan in (Plan.NEW, Plan.RESUME, Plan.REVIEW):
        original = interview.carry_out(start, console, header, known, named_here=named_here).get("original")
        desk.warned.add(start.name)
        if original and names.answers_path(original).exists():
            desk.base = original
            desk.compare([original, start.name])
    else:
        desk.step(start.plan)
    while console.interactive and (plan := desk.next_plan()):
        with suppress(BeforeTheStart):
            desk.step(plan)


class _Desk:
    """The runs at hand after an interview."""

    def __init__(self, name: str, console: Console) -> None:
        self.console, self.base = console, name  # every variant starts from the base
        self.in_view = [name]  # a report compares them all
        self.current = name  # the one that is exported, or compared with others
        self.warned: set[str] = set()  # the runs whose warnings have been said
        self.about: dict[str, str] = {}  # the reports' title and source, once known
        self.boundaries: str | None = None
        self.was_map_offered = False

    def _run(self, script: Callable[[], Script[Any]]) -> Any:
        return Conversation(script, self.console).run(may_leave=True)

    def _ask(self, question: Question) -> Any:
        return self._run(partial(asking, question))

    @cached_property
    def _has_variants(self) -> bool:
        path = names.answers_path(self.base)
        with suppress(InputError):  # whatever is done with it next will tell
            return not runs.is_cohort(path) and not variants.obstacle(load(path))
        return False

    def next_plan(self) -> Plan | None:
        self.console.go_on()
        question = what_next.next_step(self.in_view, variants_of=self.base if self._has_variants else "")
        try:
            return Conversation(partial(asking, question), self.console).run()
        except KeyboardInterrupt:  # everything is saved
            return None

    def step(self, plan: Plan) -> None:
        try:
            if plan is Plan.VARIANT:
                self._variant()
            elif plan is Plan.HIGH_AND_LOW:
                self._high_and_low()
            elif plan is Plan.COMPARE:
                self.compare([*self._ask(what_next.other_runs(self.current)), self.current])
            elif plan is Plan.EXPORT:
                _export(self.current)
            else:
                self._report(".html" if plan is Plan.PAGE else ".xlsx")
        except InputError as error:
            self.console.say(" ".join([str(error), *getattr(error, "__notes__", ())]), "red")

    def _variant(self) -> None:
        header = interview.review_of_run(self.base) | {"original": self.base}
        name = self._ask(what_next.variant_name(self.base))
        interview.carry_out(Start(name, Plan.NEW), self.console, header, {})
        self.warned.add(name)
        earlier = self.in_view if self.in_view[0] == self.base else [self.base]
        self.compare([*earlier, name])

    def _high_and_low(self) -> None:
        with self.console.working():
            results = variants.variants_of(medium := runs.projected(self.base))
        others = [each.scenario.name for each in results if not runs.may_take_its_name(each.answers)]
        if others and self._ask(what_next.replace_them(others)) != 1:
            return
        for result in results:
            with locking.claimed(names.run_name(result.scenario.name)), self.console.working():
                runs.save(result)
            self.warned.add(result.scenario.name)
            self.console.say(runs.saved_line(result.scenario.name))
        self.compare([self.base, *(result.scenario.name for result in results)], is_told_apart=False)
        self.current = self.base
        if medium.scenario.targets:
            self.console.note(
                tr(
                    "En las variantes, las metas suben y bajan con la fecundidad: solo la media suma las originales.",
                    "In the variants the targets rise and fall with fertility: only the medium meets the first ones.",
                )
            )

    def compare(self, chosen: list[str], *, is_told_apart: bool = True) -> None:
        """`is_told_apart` lists the answers that differ."""
        if simulated := cohorts.simulated(chosen):
            self.console.present(cohort_tables.side_by_side(simulated))
        else:
            with self.console.working():
                results = runs.side_by_side(chosen)
            answers = [each.answers for each in results]
            if is_told_apart:
                self.console.present(comparison.differences(answers))
            for table in comparison.effects(results):
                self.console.present(table)
            for warning in self.console.unsaid(overruling.cancelled(answers)):
                self.console.say(warning, "yellow")
        self.in_view, self.current, shown = chosen, chosen[-1], listed(chosen)
        self.console.note(
            tr(f"\nEl informe y el libro comparan {shown}.", f"\nThe report and the workbook compare {shown}.")
        )

    def _report(self, suffix: str) -> None:
        if self.console.interactive and not runs.is_cohort(names.find_run(self.base)):
            self._ask_about_the_report(with_map=suffix == ".html")
        boundaries = self.boundaries if suffix == ".html" else None
        try:
            with self.console.working():
                reports.of_runs(
                    self.in_view, suffix=suffix, about=self.about, boundaries=boundaries, warned=self.warned
                )
        except InputError:
            self.was_map_offered = False  # the fault may be its file's
            raise
        self.warned.update(self.in_view)

    def _ask_about_the_report(self, *, with_map: bool) -> None:
        scenario = load(names.answers_path(self.base))
        if not self.about:
            self.about = {key: text for key in ("title", "source") if (text := scenario.option(key))}
        if not self.about:
            self.about = self._run(partial(ask_report.title_and_source, self.base))
            if self.about != {"title": self.base, "source": ""}:
                runs.save_options(scenario, self.about)
        if with_map and not self.was_map_offered and len(scenario.groups) > 1:
            if files := ask_report.boundary_files():
                self.boundaries = self._ask(ask_report.boundaries(files))
            else:
                self.console.note(ask_report.how_to_get_a_map())
            self.was_map_offered = True


def _export(name: str) -> None:
    simulated = cohorts.simulated([name])
    rows = cohort_tables.rows(simulated[name], "") if simulated else ResultRows(runs.projected(name), Selection())
    with output.opened(f"{name}-{tr('resultados', 'results')}.csv") as file:
        writing.write_csv(file, rows, writing.Dialect(excel=language.current() == "es", guarded=True))
