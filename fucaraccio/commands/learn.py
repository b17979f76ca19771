"""`fucaraccio learn`: the guided course."""

from argparse import Namespace
from contextlib import suppress
from functools import partial
from pathlib import Path

from fucaraccio import names, numerals
from fucaraccio.commands.shared import output
from fucaraccio.course import (
    by_hand,
    cohort,
    factors,
    first_run,
    life_table,
    marriage,
    outlook,
    policy,
    regions,
    revised,
    small_areas,
    three_groups,
)
from fucaraccio.course.teaching import Numbers
from fucaraccio.course.tutor import tutored
from fucaraccio.dialogue.consoles.opening import open_console
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine.conversation import BeforeTheStart, Conversation
from fucaraccio.dialogue.question import Question, Script, numbered_lines
from fucaraccio.errors import InputError, at
from fucaraccio.language import tr

LESSONS = (
    first_run,
    marriage,
    life_table,
    three_groups,
    factors,
    policy,
    regions,
    revised,
    cohort,
    small_areas,
    by_hand,
    outlook,
)


def _menu(following: int) -> Script[int]:
    options = numbered_lines([each.TITLE for each in LESSONS]) + tr("\n0 Salir", "\n0 Quit")
    about = tr(
        "Cada lección toma unos minutos y no escribe archivos.", "Each lesson takes a few minutes and writes no files."
    )
    parse = partial(numerals.whole, low=0, high=len(LESSONS))
    return (
        yield Question("lesson", "?", parse, about, (tr("LECCIONES", "LESSONS"), options), str(following), at_end="0")
    )


def _teach(number: int, console: Console, *, from_menu: bool) -> None:
    lesson = LESSONS[number - 1]
    console.say(f"\n{tr('LECCION', 'LESSON')} {number}. {lesson.TITLE}", "bold")
    with suppress(BeforeTheStart):
        conversation = Conversation(lambda: tutored(lesson.lesson(Numbers()), terminal=console.interactive), console)
        conversation.run(may_leave=from_menu)
        console.say(tr(f"Fin de la lección {number}.", f"End of lesson {number}."), "bold")


def _write_worksheet(number: int, arguments: Namespace) -> None:
    from fucaraccio.course import worksheet

    with at("--seed"):
        seed = numerals.whole(arguments.seed or "1", 0, 2**32)
    path = Path(arguments.output or tr(f"ejercicio-{number}-{seed}.html", f"exercise-{number}-{seed}.html"))
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(tr("el ejercicio es una página: dé un .html.", "the exercise is a page: give an .html."), "-o")
    key = names.output_path(str(path.with_stem(f"{path.stem}-{tr('clave', 'key')}")))
    lesson = LESSONS[number - 1]
    title = f"{tr('Lección', 'Lesson')} {number}. {lesson.TITLE}"
    for target, solved in ((path, False), (key, True)):
        with output.opened(str(target)) as file:
            script = lesson.lesson(Numbers(f"{number}/{seed}"))
            file.write(worksheet.page(title, script, seed, solved=solved).encode())


def run(arguments: Namespace) -> None:
    with at(tr("lección", "lesson")):
        number = numerals.whole(arguments.lesson, 1, len(LESSONS)) if arguments.lesson else 0
    if arguments.worksheet and number:
        _write_worksheet(number, arguments)
        return
    if arguments.worksheet or arguments.seed or arguments.output:
        example = "fucaraccio learn 2 --worksheet --seed 7"
        raise InputError(tr(f"un ejercicio se pide así: {example}", f"a worksheet is asked for like this: {example}"))
    console = open_console(arguments.transcript, arguments.answers)
    if number:
        _teach(number, console, from_menu=False)
        return
    while number := Conversation(partial(_menu, (number + 1) % (len(LESSONS) + 1)), console).run():
        _teach(number, console, from_menu=True)
