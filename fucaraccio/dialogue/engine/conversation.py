"""Runs a script against a console.

The state of a dialogue is the list of answers given. Going back drops the last one and runs the script
again; resuming starts from a saved list; jumping starts afresh and takes known answers until it arrives.
"""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Generic

from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine import jumps, typed
from fucaraccio.dialogue.engine.journal import Journal
from fucaraccio.dialogue.question import (
    OnlyNew,
    Question,
    Refusal,
    Result,
    Script,
    Show,
    numbered_lines,
    one_of,
)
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
        self.waiting: deque[str] = deque()  # the rest of a series or a paste
        self.supplied: dict[str, str] = {}  # answers from a file
        self.arrived: jumps.Arrived | None = None  # while jumping
        self.refused = False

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
                event = script.send(reply)
            except StopIteration as end:
                return end.value
            reply, live = None, position == len(self.given)
            if isinstance(event, Question):
                reply, last = self._reply(event, position), event
                position += 1
            elif isinstance(event, Refusal) and last:
                del self.given[position - 1 :]
                self._refuse(last, event.error)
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
        if self.arrived and remembered and not (self.refused or self.waiting or question.id in self.supplied):
            try:
                return self._accept(question, remembered, save=False)
            except InputError as error:
                self.console.refuse(question, error)
        self.console.introduce(question)
        while True:
            try:
                return self._accept(question, self._next_text(question, remembered), save=True)
            except AmbiguousError as error:
                self._clarify(question, error)
            except InputError as error:
                self._refuse(question, error)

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
        try:
            if self.journal:
                self.journal.record(self.given)
        except InputError as error:  # the answers are still in memory: say so once, and let the user go on
            self.journal = None
            warning = tr("Sus respuestas ya no se guardan al darlas.", "Your answers are no longer saved as given.")
            self.console.say(f"{error} {warning}", "red")

    def _refuse(self, question: Question, error: InputError) -> None:
        self.console.refuse(question, error)
        self.refused = True
        if left := len(self.waiting):
            self.console.note(
                tr(
                    f"Corrija este valor y siguen los otros {left}; < los descarta.",
                    f"Correct this value and the other {left} will follow; < discards them.",
                )
            )

    def _next_text(self, question: Question, remembered: str) -> str:
        refused, self.refused = self.refused, False
        if question.id in self.supplied:
            return self.console.echo(question, self.supplied.pop(question.id))
        if self.waiting and not refused:
            return self.console.echo(question, self.waiting.popleft())
        self._save()
        while True:
            line = self.console.ask(question, remembered or question.default)
            if line == HELP:
                self.console.note(question.help)
            elif line == BACK:
                self._go_back()
            elif line.startswith(JUMP) and question.place.sections:
                self._jump(line[1:], question)
            elif question.from_file and typed.file_name(line):
                script = question.from_file(typed.file_name(line), self.console.interactive)
                with suppress(BeforeTheStart):
                    self.supplied |= Conversation(script, self.console).run(may_leave=True)
                self.console.introduce(question)
                return self._next_text(question, remembered)
            else:
                first, *others = typed.answers_in(line, question)
                if others:
                    self.waiting = deque(others)
                return first

    def _forget_the_queue(self) -> None:
        self.waiting.clear()
        self.supplied.clear()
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

    def _clarify(self, question: Question, error: AmbiguousError) -> None:
        if not self.console.interactive:  # asking would take the next line, which answers something else
            self.console.refuse(question, error)
        options = numbered_lines(["; ".join(reading) for reading in error.readings])
        heading = (tr("¿CUAL DE LOS DOS QUISO DECIR?", "WHICH OF THE TWO DID YOU MEAN?"), options)

        def script() -> Script[int]:
            return (
                yield Question(
                    "reading",
                    "?",
                    one_of(2),
                    error.problem,
                    heading,
                    place=question.place._replace(sections=()),
                )
            )

        try:
            self.waiting.extendleft(
                reversed(error.readings[Conversation(script, self.console).run(may_leave=True) - 1])
            )
        except BeforeTheStart:
            self.waiting.clear()
        self.console.introduce(question)
