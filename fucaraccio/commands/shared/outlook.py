"""Showing the outlook's paths before a run is saved: with a question in a terminal, and without one in a pipe."""

import sys
from functools import partial

from fucaraccio.report.screen import display, outlook_paths
from fucaraccio.scenario import checks
from fucaraccio.scenario.scenario import Scenario


def shown(scenario: Scenario) -> Scenario:
    checks.check(scenario)
    if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        from fucaraccio.dialogue.consoles.opening import open_console
        from fucaraccio.dialogue.engine.conversation import Conversation
        from fucaraccio.dialogue.scripts.ask_outlook import accepted

        answered: Scenario = Conversation(partial(accepted, scenario), open_console(None)).run()
        return answered
    if lines := outlook_paths.chart(scenario):
        display.draw([*lines, ""])
    for remark in outlook_paths.remarks(scenario):
        display.tell(remark)
    return scenario
