"""What lessons are made of."""

from collections.abc import Sequence

from fucaraccio import numerals, storage
from fucaraccio.dialogue.question import OnlyNew, Place, Question, Result, Script, Show, numbered_lines, one_of
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.form import Form
from fucaraccio.language import tr
from fucaraccio.report.table import Table
from fucaraccio.scenario import changes
from fucaraccio.scenario.loading import load
from fucaraccio.scenario.scenario import Scenario


def example(name: str) -> Scenario:
    return load(storage.shipped("examples", f"{name}.toml"))


def changed(scenario: Scenario, *settings: str) -> Scenario:
    for setting in settings:
        scenario = changes.apply(scenario, changes.parse_setting(setting))
    return scenario


def explain(text: str) -> Show:
    return Show(lambda: f"\n{text}", "")


def exhibit(table: Table) -> Show:
    return Show(lambda: table)


def _verdict(right: bool, answer: str, why: str) -> Show:
    opening = tr("Correcto.", "Right.") if right else tr(f"No: es {answer}.", f"No: it is {answer}.")
    return Show(lambda: f"{opening} {why}", "green" if right else "yellow")


def compute(question: str, answer: float, decimals: int, how: str, why: str) -> Script[None]:
    """Ask for a number. It is right if it is within rounding of the figures on the screen."""
    given = yield Question(question, "?", numerals.parse, how, (question,))
    yield _verdict(abs(given - answer) <= 1.5 * 10**-decimals, f"{answer:.{decimals}f}", f"{how} {why}".strip())


def predict(question: str, options: str, answer: int, why: str) -> Script[None]:
    """Ask for a choice among `options`, which are separated by bars."""
    choices = options.split("|")
    about = tr("Elija la que le parezca; luego verá por qué.", "Choose the one you think; you will then see why.")
    given = yield Question(question, "?", one_of(len(choices)), about, (question, numbered_lines(choices)))
    yield _verdict(given == answer, str(answer), why)


def guided(script: Script[Result], suggestions: Sequence[tuple[str, str]] = ()) -> Script[Result]:
    """Part of the real questionnaire inside a lesson: no jumping out of it, and other defaults where suggested."""
    reply = None
    while True:
        try:
            event = script.send(reply)
        except StopIteration as end:
            return end.value
        if isinstance(event, Question):
            event = event._replace(place=Place(), saved=dict(suggestions).get(event.id, event.saved))
        reply = None if isinstance(event, OnlyNew) else (yield event)


def form_of(scenario: Scenario) -> Form:
    """A form that already holds a run, whose answers are the defaults."""
    form = Form(scenario, [sections.GENERAL], scenario)
    for group in range(len(scenario.groups)):
        form.take(scenario.select([group]), group)
    return form
