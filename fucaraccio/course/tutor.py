"""A lesson as a dialogue: its exercises asked, marked and counted."""

from collections import Counter
from contextlib import suppress
from functools import partial

from fucaraccio import numerals
from fucaraccio.course.teaching import Aside, Exercise, Lesson
from fucaraccio.dialogue.question import Question, Script, Show, numbered_lines, one_of
from fucaraccio.errors import InputError
from fucaraccio.language import folded, tr

_GIVING_UP = ("no se", "nose", "i don't know", "i dont know", "don't know", "dont know")


def _chosen(text: str, exercise: Exercise) -> int:
    """By its number, or by words that only it has."""
    with suppress(InputError):
        return one_of(len(exercise.options))(text)
    named = [n for n, option in enumerate(exercise.options, 1) if f" {folded(text)} " in f" {folded(option)} "]
    return named[0] if len(named) == 1 else one_of(len(exercise.options))(text)


def _is_right(text: str, exercise: Exercise) -> bool | None:
    """Right is within rounding of the figures on the screen, by either reading of `5.223`. None is giving up."""
    if folded(text) in _GIVING_UP:
        return None
    if exercise.options:
        return _chosen(text, exercise) == exercise.answer
    readings = [numerals.parse(text)]
    with suppress(InputError):
        readings += [numerals.parse(text, count=True, decimal=mark) for mark in ".,"]
    margin = max(1.5 * 10**-exercise.decimals, abs(exercise.answer) >= 100)
    return any(abs(each - exercise.answer) <= margin for each in readings)


def _asked(exercise: Exercise, *, terminal: bool) -> Script[int]:
    """The try at which it was solved, or 0. A pipe has one try, so that its answers keep their order."""
    heading = (exercise.question, *[numbered_lines(exercise.options)] * bool(exercise.options))
    question = Question(exercise.question, "?", partial(_is_right, exercise=exercise), exercise.hint, heading)
    if terminal:
        keys = tr("Enter muestra la solución", "Enter shows the solution")
        question = question._replace(default=tr("no sé", "I don't know"), hint=keys)
    tries, is_right = 1, (yield question)
    if terminal and is_right is False:
        yield Show(lambda: tr("Todavía no. Pista: ", "Not yet. A hint: ") + exercise.hint, "yellow")
        tries, is_right = 2, (yield question._replace(id=f"{question.id}/again"))
    solution = f'"{exercise.solution}"' if exercise.options else exercise.solution
    opening = {
        True: tr(f"Correcto: {solution}.", f"Right: {solution}."),
        False: tr(f"No: es {solution}.", f"No: it is {solution}."),
        None: tr(f"Es {solution}.", f"It is {solution}."),
    }[is_right]
    yield Show(lambda: f"{opening} {exercise.working}", "green" if is_right else "yellow")
    return tries * bool(is_right)


def _pause(number: int) -> Question:
    about = tr("Lo que sigue puede llenar la pantalla.", "What follows may fill the screen.")
    return Question(f"pause/{number}", tr("SIGO ?", "GO ON ?"), str, about, default=tr("sí", "yes"))


def _score(solved: Counter[int]) -> str:
    right, total = solved[1] + solved[2], solved.total()
    again = tr(f" ({solved[2]} al segundo intento)", f" ({solved[2]} at the second try)") * bool(solved[2])
    return tr(f"\nAciertos: {right} de {total}{again}.", f"\nScore: {right} of {total}{again}.")


def tutored(lesson: Lesson, *, terminal: bool) -> Script[None]:
    solved: Counter[int] = Counter()
    reply, is_verdict_last = None, False
    while True:
        try:
            event = lesson.send(reply)
        except StopIteration:
            break
        reply, event = None, event.show if isinstance(event, Aside) else event
        if isinstance(event, Exercise):
            solved[(yield from _asked(event, terminal=terminal))] += 1
        else:
            if terminal and is_verdict_last and isinstance(event, Show):
                yield _pause(solved.total())
            reply = yield event
        is_verdict_last = isinstance(event, Exercise)
    yield Show(partial(_score, solved), "bold")
