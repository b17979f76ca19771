"""What lessons are made of."""

from collections.abc import Callable, Generator, Sequence
from random import Random
from typing import Any, NamedTuple

from fucaraccio import storage
from fucaraccio.dialogue.question import Chart, Event, OnlyNew, Place, Question, Result, Script, Show, relayed
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.form import Form
from fucaraccio.report.table import Table
from fucaraccio.scenario import changes
from fucaraccio.scenario.loading import load
from fucaraccio.scenario.scenario import Scenario


class Exercise(NamedTuple):
    """A number to work out; or, with `options`, one to choose, counting from 1."""

    question: str
    answer: float
    hint: str
    working: str
    decimals: int = 0
    options: Sequence[str] = ()

    @property
    def solution(self) -> str:
        return self.options[int(self.answer) - 1] if self.options else f"{self.answer:.{self.decimals}f}"


class Aside(NamedTuple):
    """What a printed exercise leaves out: advice on the keys, or what gives an answer away, which its key shows."""

    show: Show
    in_key: bool = True


class Numbers:
    """A lesson's figures: as it is taught, or drawn anew for a printed exercise."""

    def __init__(self, seed: str | None = None) -> None:
        self._random = None if seed is None else Random(seed)

    def __call__(self, usual: float, low: float, high: float, decimals: int = 0) -> float:
        return round(low + (high - low) * self._random.random(), decimals) if self._random else usual


Lesson = Generator[Event | Exercise | Aside, Any, None]


def example(name: str) -> Scenario:
    return load(storage.shipped("examples", f"{name}.toml"))


def changed(scenario: Scenario, *settings: str) -> Scenario:
    for setting in settings:
        scenario = changes.apply(scenario, changes.parse_setting(setting))
    return scenario


def explain(text: str) -> Show:
    return Show(lambda: f"\n{text}", "")


def exhibit(table: Table) -> Show:
    return Show(lambda: table, "")


def picture(lines: Callable[[], Sequence[str]]) -> Show:
    return Show(lambda: Chart(["", *lines()]), "")


def compute(question: str, answer: float, decimals: int, how: str, why: str) -> Exercise:
    return Exercise(question, float(answer), how, f"{how} {why}".strip(), decimals)


def predict(question: str, options: str, answer: int, hint: str, why: str) -> Exercise:
    """A choice among `options`, which are separated by bars."""
    return Exercise(question, answer, hint, why, options=options.split("|"))


def guided(script: Script[Result], suggestions: Sequence[tuple[str, str]] = ()) -> Script[Result]:
    """Part of the real questionnaire inside a lesson: no jumping out of it, and other defaults where suggested."""

    def relay(event: Event) -> Script[Any]:
        if isinstance(event, Question):
            event = event._replace(place=Place(), saved=dict(suggestions).get(event.id, event.saved))
        return None if isinstance(event, OnlyNew) else (yield event)

    return relayed(script, relay)


def form_of(scenario: Scenario) -> Form:
    """A form that already holds a run, whose answers are the defaults."""
    form = Form(scenario, [sections.GENERAL], scenario)
    for group in range(len(scenario.groups)):
        form.take(scenario.select([group]), group)
    return form
