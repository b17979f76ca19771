"""`fucaraccio`: the questionnaire. Nothing heavy is imported until the name has been given."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial

from fucaraccio.dialogue.consoles.plain import Console, open_console
from fucaraccio.dialogue.engine.conversation import BeforeTheStart, Conversation
from fucaraccio.dialogue.scripts.naming import Start, ask_name

Interview = Callable[[Start, Console, dict[str, str]], None]


def run(arguments: Namespace) -> None:
    def interview(start: Start, console: Console, known: dict[str, str]) -> None:
        from fucaraccio.commands.shared.interview import carry_out

        options = {"method": arguments.method or "1988"} | ({"detail": "yes"} if arguments.detail else {})
        carry_out(start, console, {"options": options}, known)

    from_the_name(arguments, interview)


def from_the_name(arguments: Namespace, interview: Interview) -> None:
    """Ask the name and hold the interview, again if the user goes back as far as the name."""
    console, names, known = open_console(arguments.transcript), dict[str, str](), dict[str, str]()
    while True:
        script = partial(ask_name, interactive=console.interactive, force=arguments.force)
        start = Conversation(script, console, known=names).run()
        try:
            return interview(start, console, known)
        except BeforeTheStart:
            console.start_afresh()
