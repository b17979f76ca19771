"""A file that is open in Excel, or a full disk, can be mended while the results wait."""

import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from fucaraccio.errors import InputError
from fucaraccio.language import tr

if TYPE_CHECKING:
    from fucaraccio.dialogue.consoles.plain import Console


def until_done(save: Callable[[], None], console: "Console | None" = None) -> None:
    """Only a terminal is offered another try."""
    while True:
        try:
            return save()
        except InputError as error:
            is_watched = console.interactive if console else sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()
            if not (is_watched and _wants_another_try(str(error), console)):
                raise


def _wants_another_try(problem: str, console: "Console | None") -> bool:
    from fucaraccio.dialogue.consoles.opening import open_console
    from fucaraccio.dialogue.engine.conversation import Conversation
    from fucaraccio.dialogue.question import Question, asking, one_of

    console = console or open_console(None)
    console.say(problem, "red")
    prompt = tr("1 INTENTO GRABAR OTRA VEZ 2 SALGO?", "1 TRY SAVING AGAIN 2 QUIT?")
    again = Question("retry", prompt, one_of(2), problem, default="1", at_end="2")
    return Conversation(partial(asking, again), console).run() == 1
