"""The start of a questionnaire. Nothing heavy is imported until the name has been given."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial

from fucaraccio.dialogue.consoles.opening import open_console
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.engine.conversation import BeforeTheStart, Conversation
from fucaraccio.dialogue.scripts.naming import Start, ask_name

Interview = Callable[[Start, Console, dict[str, str]], None]


def from_the_name(arguments: Namespace, interview: Interview) -> None:
    """Ask the name and hold the interview, again if the user goes back as far as the name."""
    console, names, known = open_console(arguments.transcript, arguments.answers), dict[str, str](), dict[str, str]()
    while True:
        script = partial(ask_name, interactive=console.interactive, force=arguments.force)
        start = Conversation(script, console, known=names).run()
        try:
            return interview(start, console, known)
        except BeforeTheStart:
            console.start_afresh()
