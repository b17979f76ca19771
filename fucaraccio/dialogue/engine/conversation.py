"""Runs a script against a console.

The state of a dialogue is the list of answers given. Going back drops the last one and runs the script
again; resuming starts from a saved list; jumping starts afresh and takes known answers until it arrives.
"""

from collections import deque
from collections.abc import Callable
from typing import Any, Generic

from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine import jumps, typed
from fucaraccio.dialogue.engine.answering import Answers
from fucaraccio.dialogue.engine.journal import Journal
from fucaraccio.dialogue.question import OnlyNew, Question, Refusal, Result, Script, Show
from fucaraccio.errors import AmbiguousError, InputError
from fucaraccio.language import tr

BACK, HELP, JUMP = "<", "?", ">"


class BeforeTheStart(Exception):
    """The user went back from the first question."""


class _RunAgain(Exception):
    pass


class Conversation(Generic[Result]):
    def __init__(
        self,
        script: Callable[[], Script[Result]],
        console: Console,
        journal: Journal | None = None,
        known: dict[str, str] | None = None,
    ) -> None:
        self.script, self.console, self.journal = script, console, journal
        self.given = list(journal.given) if journal else []
        self.known = known if known is not None else {}  # every answer ever given: the defaults
        self.known.update(journal.known if journal else {})
        self._is_unsaved = False
        self.answers = Answers(console, self.aside)
        self.arrived: jumps.Arrived | None = None  # while jumping
        # Called with a refusal and the answers so far, the refused ones too. It may raise, to leave the script.
        self.on_refusal: Callable[[InputError, dict[str, str]], None] | None = None

    def aside(self, script: Callable[[], Script[Any]]) -> Any:
        """A short dialogue within this one, which nothing typed ahead answers. None if the user goes back from it."""
        ahead, self.console.ahead = self.console.ahead, deque()
        try:
            return Conversation(script, self.console).run(may_leave=True)
        except BeforeTheStart:
            return None
        finally:
            self.console.ahead.extendleft(reversed(ahead))

    def run(self, *, may_leave: bool = False) -> Result:
        while True:
            try:
                return self._run_once()
            except _RunAgain:
                self.console.start_afresh()
            except BeforeTheStart:
                if may_leave:
                    raise
                self.console.note(tr("Esta es la primera pregunta.", "This is the first question."))

    def _run_once(self) -> Result:
        script, position, reply = self.script(), 0, None
        last: Question | None = None
        while True:
            try:
                with self.console.working():
                    event = script.send(reply)
            except StopIteration as end:
                return end.value
            reply, live = None, position == len(self.given)
            if isinstance(event, Question):
                reply, last = self._reply(event, position), event
                position += 1
            elif isinstance(event, Refusal) and last:
                text = self.given[position - 1][1]
                del self.given[position - 1 :]
                self._refuse(last, event.error, text)
                raise _RunAgain
            elif isinstance(event, Show) and live and not self.arrived:
                self.console.present(event.render(), event.style)
            elif isinstance(event, OnlyNew) and live and not self.arrived:
                self.arrived = jumps.at_the_end

    def _reply(self, question: Question, position: int) -> Any:
        if position < len(self.given):
            asked, text = self.given[position]
            try:
                if asked == question.id:
                    return question.parse(text)
            except InputError:
                pass
            del self.given[position:]
        if self.arrived and self.arrived(question.place):
            self.arrived = None
        remembered = self.known.get(question.id) or question.saved
        if self.arrived and remembered and not self.answers.cover(question):
            try:
                return self._accept(question, remembered, save=False)
            except InputError as error:
                self.console.refuse(question, error)
        self.console.introduce(question)
        while True:
            text = ""
            try:
                text = self._next_text(question, remembered)
                return self._accept(question, text, save=True)
            except AmbiguousError as error:
                self.answers.clarify(question, error)
            except InputError as error:
                self._refuse(question, error, text)

    def _accept(self, question: Question, text: str, *, save: bool) -> Any:
        if not text:
            raise InputError(tr("falta la respuesta. Escriba ? para ver la ayuda.", "no answer. Write ? for help."))
        value = question.parse(text)
        self.given.append((question.id, text))
        self.known[question.id] = text
        if save:
            self._save()
        return value

    def _save(self) -> None:
        if not self.journal:
            return
        was_unsaved, self._is_unsaved = self._is_unsaved, False
        try:
            self.journal.record(self.given)
        except InputError as error:  # the answers are still in memory: say so once, and let the user go on
            self._is_unsaved = True
            warning = tr(
                "Sus últimas respuestas no están guardadas; seguiré intentándolo.",
                "Your last answers are not saved; I will keep trying.",
            )
            if not was_unsaved:
                self.console.say(f"{error} {warning}", "red")
        if was_unsaved and not self._is_unsaved:
            self.console.note(
                tr("Todas sus respuestas vuelven a estar guardadas.", "All your answers are saved again.")
            )

    def _refuse(self, question: Question, error: InputError, text: str) -> None:
        self.console.refuse(question, error)
        if self.on_refusal:
            ids = question.series.ids[-question.left :] if question.series else [question.id]
            refused = dict(zip(ids, (text, *self.answers.waiting), strict=False)) if text else {}
            self.on_refusal(error, dict(self.given) | refused | self.answers.supplied)
            self.console.introduce(question._replace(exhibit=None))
        self.answers.hold(question)

    def _next_text(self, question: Question, remembered: str) -> str:
        while (text := self.answers.ready(question)) is None:
            self._save()
            line = self.answers.line(question, remembered or question.default)
            if line == HELP:
                self.console.note(question.help)
            elif line == BACK:
                self._go_back()
            elif line.startswith(JUMP) and question.place.sections:
                self._jump(line[1:], question)
            elif question.from_file and not line.startswith(JUMP) and typed.file_name(line):
                self.answers.from_file(typed.file_name(line), question)
            elif (text := self.answers.first_in(line, question)) is not None:
                break
        return text

    def _forget_the_queue(self) -> None:
        self.answers.forget()
        self.arrived = None

    def _go_back(self) -> None:
        self._forget_the_queue()
        if not self.given:
            raise BeforeTheStart
        self.given.pop()
        raise _RunAgain

    def _jump(self, text: str, question: Question) -> None:
        if not text.strip():
            self.console.note(jumps.guide(question.place))
            return
        arrived = jumps.destination(text, question.place)
        self._forget_the_queue()
        self.arrived, self.given = arrived, []
        raise _RunAgain
