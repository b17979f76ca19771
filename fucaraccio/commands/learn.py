"""`fucaraccio learn`: the guided course."""

from argparse import Namespace
from contextlib import suppress
from functools import partial

from fucaraccio import numerals
from fucaraccio.course import (
    cohort,
    factors,
    first_run,
    life_table,
    marriage,
    policy,
    regions,
    revised,
    small_areas,
    three_groups,
)
from fucaraccio.dialogue.consoles.opening import open_console
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine.conversation import BeforeTheStart, Conversation
from fucaraccio.dialogue.question import Question, Script, numbered_lines
from fucaraccio.errors import at
from fucaraccio.language import tr

LESSONS = (first_run, marriage, life_table, three_groups, factors, policy, regions, revised, cohort, small_areas)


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
        Conversation(lesson.lesson, console).run(may_leave=from_menu)
        console.say(tr(f"\nFin de la lección {number}.", f"\nEnd of lesson {number}."), "bold")


def run(arguments: Namespace) -> None:
    with at(tr("lección", "lesson")):
        number = numerals.whole(arguments.lesson, 1, len(LESSONS)) if arguments.lesson else 0
    console = open_console(arguments.transcript)
    if number:
        _teach(number, console, from_menu=False)
        return
    while number := Conversation(partial(_menu, (number + 1) % (len(LESSONS) + 1)), console).run():
        _teach(number, console, from_menu=True)
