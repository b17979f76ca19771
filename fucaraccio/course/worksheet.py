"""A lesson as two pages to print: the exercise, and its key."""

from collections.abc import Iterator
from html import escape

from fucaraccio.course.teaching import Aside, Exercise, Lesson
from fucaraccio.dialogue.question import Chart, Question, Show
from fucaraccio.language import tr
from fucaraccio.report.publication import markup
from fucaraccio.report.table import Table


def _shown(show: Show) -> str:
    item = show.render()
    if isinstance(item, Table):
        return markup.table(item)
    if isinstance(item, Chart):
        return "<pre>" + escape("\n".join(item.lines[1:])) + "</pre>"
    return f'<p class="lines">{escape(item.strip())}</p>'


def _exercise(number: int, exercise: Exercise, *, solved: bool) -> str:
    options = "".join(f"<li>{escape(option)}</li>" for option in exercise.options)
    answer = f"<p><b>{escape(exercise.solution)}.</b> {escape(exercise.working)}</p>"
    blank = f'<p class="blank">{tr("Respuesta:", "Answer:")}</p>'
    asked = f"<p><b>{number}.</b> {escape(exercise.question)}</p>" + f'<ol type="a">{options}</ol>' * bool(options)
    return f'<div class="exercise">{asked}{answer if solved else blank}</div>'


def _datum(question: Question, text: str) -> str:
    title = " ".join(question.heading[-1:]).split("\n")[0]
    label = " ".join([*title.split(), *question.prompt.rstrip("?").split()])
    return f'<p class="datum">{escape(label)}: <b>{escape(text)}</b></p>'


def _parts(lesson: Lesson, *, solved: bool) -> Iterator[str]:
    """The questionnaire's questions take the answers that the lesson offers; those that are figures are stated."""
    reply, number, is_secret = None, 0, False
    while True:
        try:
            event = lesson.send(reply)
        except StopIteration:
            return
        reply = None
        if isinstance(event, Question):
            reply = event.parse(text := event.saved or event.default)
            if (event.left or isinstance(reply, float)) and (solved or not is_secret):
                yield _datum(event, text)
        elif isinstance(event, Exercise):
            number, is_secret = number + 1, True
            yield _exercise(number, event, solved=solved)
        elif isinstance(event, Aside):
            is_secret = is_secret and event.in_key
            yield _shown(event.show) if solved and event.in_key else ""
        elif isinstance(event, Show) and not event.style:  # not the questionnaire's own remarks
            is_secret = False
            yield _shown(event)


def page(title: str, lesson: Lesson, seed: int, *, solved: bool) -> str:
    kind = tr("Clave", "Key") if solved else tr("Nombre: ____________________", "Name: ____________________")
    opening = markup.notes([tr(f"Versión {seed}. {kind}", f"Version {seed}. {kind}")])
    return markup.document(title, opening + '<div class="sheet">' + "\n".join(_parts(lesson, solved=solved)) + "</div>")
