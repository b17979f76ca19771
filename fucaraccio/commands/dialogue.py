"""`fucaraccio`: the questionnaire."""

from argparse import Namespace

from fucaraccio.commands.shared.opening import from_the_name
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.dialogue.scripts.naming import Start


def run(arguments: Namespace) -> None:
    def interview(start: Start, console: Console, known: dict[str, str]) -> None:
        from fucaraccio.commands.shared.session import hold

        options = {"method": arguments.method or "1988"} | ({"detail": "yes"} if arguments.detail else {})
        hold(start, console, {"options": options, "chosen": bool(arguments.method)}, known)

    from_the_name(arguments, interview)
