"""`fucaraccio explain`: each assumption that holds for a place, and where it comes from."""

from argparse import Namespace

from fucaraccio.commands.shared import runs
from fucaraccio.report.screen import display
from fucaraccio.report.screen.explanation import explanation
from fucaraccio.scenario.axes import TOTAL


def run(arguments: Namespace) -> None:
    with display.working():
        result = runs.projected(arguments.run)
        places, name = result.scenario.places, arguments.place or TOTAL
        lines = list(explanation(result, places.find(name, by_number=True), display.width()))
    for line in lines:
        display.say(line)
    for remark in places.namesakes(name):
        display.tell(remark)
