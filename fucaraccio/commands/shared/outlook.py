"""Showing the outlook's paths before a run is saved: with a question in a terminal, and without one in a pipe."""

import sys
from functools import partial

from fucaraccio.report.screen import display, outlook_paths
from fucaraccio.scenario import checks
from fucaraccio.scenario.scenario import Scenario


def shown(scenario: Scenario, *, kept_years: int = 0) -> Scenario:
    """`kept_years` are those that were projected already, if the run has been made longer."""
    checks.check(scenario)
    if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        from fucaraccio.dialogue.consoles.opening import open_console
        from fucaraccio.dialogue.engine.conversation import Conversation
        from fucaraccio.dialogue.scripts.ask_outlook import accepted

        script = partial(accepted, scenario, kept_years=kept_years)
        answered: Scenario = Conversation(script, open_console(None)).run()
        return answered
    if lines := outlook_paths.chart(scenario):
        display.draw([*lines, ""])
    for remark in outlook_paths.remarks(scenario):
        display.tell(remark)
    return scenario
