"""Where the next answer comes from: a file, the rest of a series or a paste, lines typed ahead, or the keyboard."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from fucaraccio import numerals
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine import typed
from fucaraccio.dialogue.question import Question, Script, asking, offer
from fucaraccio.errors import AmbiguousError, InputError
from fucaraccio.language import tr

if TYPE_CHECKING:
    from fucaraccio.dialogue.engine.pasting import Paste

Aside = Callable[[Callable[[], Script[Any]]], Any]  # holds a short dialogue; None if the user goes back from it
PERIODS = 2  # of the two meanings of two life expectancies


def _which_one() -> str:
    return tr("¿CUAL DE LOS DOS QUISO DECIR?", "WHICH OF THE TWO DID YOU MEAN?")


def _may_be_both_sexes(cells: list[str]) -> bool:
    """Life expectancy seldom falls, and men's is nearly always the lower."""
    with suppress(InputError):
        return len(cells) == 2 and numerals.parse(cells[1]) < numerals.parse(cells[0])
    return False


class Answers:
    def __init__(self, console: Console, aside: Aside) -> None:
        self.console, self._aside = console, aside
        self.supplied: dict[str, str] = {}  # by question
        self.waiting: deque[str] = deque()  # for the rest of a series
        self.paste: Paste | None = None  # for the questions after that
        self.held = False  # until a refused answer is corrected

    def cover(self, question: Question) -> bool:
        return bool(self.held or self.waiting or self.paste or question.id in self.supplied)

    def forget(self) -> None:
        self.waiting.clear()
        self.supplied.clear()
        self.paste = None

    def hold(self, question: Question) -> None:
        """After a refusal, nothing that was given in advance may take the place of the correction."""
        self.held, ahead = True, self.console.ahead
        if not question.series and ahead:
            self.console.note(tr("Descarto las líneas que seguían.", "The lines that followed are discarded."))
            ahead.clear()
        if left := len(self.waiting) + len(ahead) + (len(self.paste.cells) if self.paste else 0):
            self.console.note(
                tr(
                    f"Corrija este valor y siguen los otros {left}; < los descarta.",
                    f"Correct this value and the other {left} will follow; < discards them.",
                )
            )

    def ready(self, question: Question) -> str | None:
        """An answer that was given in advance."""
        if question.id in self.supplied:
            return self.console.echo(question, self.supplied.pop(question.id))
        if self.paste and not (self.held or self.waiting):
            from fucaraccio.dialogue.engine.pasting import next_answers

            paste, self.paste = self.paste, None
            if taken := self._aside(partial(next_answers, paste, question)):
                self.waiting, self.paste = deque(taken[0]), taken[1] if taken[1].cells else None
            self.console.introduce(question)
        if self.held or not self.waiting:
            return None
        self.console.echo(question, question.shown(self.waiting[0]))
        return self.waiting.popleft()

    def line(self, question: Question, default: str) -> str:
        """What was typed. A burst of lines at a series comes as one paste."""
        held, self.held, ahead = self.held, False, self.console.ahead
        if was_ahead := bool(ahead) and not held:
            line = ahead.popleft()
            self.console.echo(question, line or question.shown(default))
            line = line or default
        else:
            earlier, self.console.ahead = ahead, deque()
            line = self.console.ask(question, default)
            ahead = self.console.ahead
            ahead.extend(earlier * (line != "<"))
        series, rows = question.series, [line]
        if series and not held and (series.by_age or not was_ahead) and line != default and typed.is_cell(line):
            while ahead and typed.is_cell(ahead[0]) and (ahead[0] or (series.by_age and any(ahead))):
                rows.append(ahead.popleft())
        return "\n".join(rows)

    def first_in(self, line: str, question: Question) -> str | None:
        """The line's one answer; or None, if it holds several and they now wait their turn."""
        if not self.console.interactive:
            first, *others = typed.answers_in(line, question)
            self.waiting = deque(others) or self.waiting
            return first
        is_pasted = "\n" in line or "\t" in line
        if not is_pasted and len(cells := typed.answers_in(line, question)) == 1:
            return cells[0]
        from fucaraccio.dialogue.engine.pasted_cells import cells_in
        from fucaraccio.dialogue.engine.pasting import Paste

        self.waiting.clear()
        cells = list(cells_in(line.split("\n"), question)) if is_pasted else cells
        is_doubtful = question.takes_both_sexes and ":" not in line and _may_be_both_sexes(cells)
        if is_doubtful and (choice := self._sexes_or_periods(*cells, question=question)) != PERIODS:
            return "/".join(cells) if choice else None
        self.paste = Paste(tuple(cells))
        return None

    def _sexes_or_periods(self, first: str, second: str, *, question: Question) -> int | None:
        options = tr(
            f"MUJERES {first} Y HOMBRES {second}, EN ESTE QUINQUENIO|MUJERES {first}, Y {second} EN EL SIGUIENTE",
            f"WOMEN {first} AND MEN {second}, IN THIS PERIOD|WOMEN {first}, AND {second} IN THE NEXT",
        )
        about = tr(
            "Aquí van primero todos los quinquenios de las mujeres, y después los de los hombres.",
            "Here all the women's periods come first, and then the men's.",
        )
        choice: int | None = self._aside(partial(asking, offer("sexes", _which_one(), options.split("|"), about, "")))
        self.console.introduce(question)
        return choice

    def from_file(self, name: str, question: Question) -> None:
        assert question.from_file
        self.supplied |= self._aside(question.from_file(name, self.console.interactive)) or {}
        self.console.introduce(question)

    def clarify(self, question: Question, error: AmbiguousError) -> None:
        if not self.console.interactive:  # asking would take the next line, which answers something else
            self.console.refuse(question, error)
        which = offer("reading", _which_one(), ["; ".join(reading) for reading in error.readings], error.problem, "")
        if choice := self._aside(partial(asking, which)):
            self.waiting.extendleft(reversed(error.readings[choice - 1]))
        else:
            self.forget()
        self.console.introduce(question)
