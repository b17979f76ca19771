"""A script that starts again whenever the user names one more table, without asking or saying anything twice."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from fucaraccio.dialogue.question import Event, Question, Result, Script, Show, relayed
from fucaraccio.errors import InputError
from fucaraccio.report.screen.keys import without_keys


class Named(NamedTuple):
    """An answer that is the name of a table or of a run."""

    path: Path
    is_run: bool = False
    assumed: str = "population"  # what the table holds, if it does not say


class _NameGiven(Exception):
    def __init__(self, named: Named) -> None:
        self.named = named


def _with_its_text(parse: Callable[[str], Any], text: str) -> tuple[Any, str]:
    return parse(text), text


class Recall:
    def __init__(self) -> None:
        self._answers: dict[tuple[object, ...], str] = {}
        self._said: set[str] = set()
        self._names = Counter[str]()  # given at each question, which then comes back under another id

    def answered(self) -> set[str]:
        return {str(key[0]) for key in self._answers}

    def through(self, script: Script[Result]) -> Script[Result | Named]:
        """What the script gives; or, as soon as there is one, the name that was given at one of its questions."""
        try:
            return (yield from relayed(script, partial(self._relay, dict(self._answers))))
        except _NameGiven as given:
            return given.named

    def _relay(self, earlier: dict[tuple[object, ...], str], event: Event) -> Script[Any]:
        if isinstance(event, Question):
            reply = yield from self._answer(event, earlier)
            if isinstance(reply, Named):
                self._names[event.id] += 1
                raise _NameGiven(reply)
            return reply
        if not (isinstance(event, Show) and isinstance(text := event.render(), str)):
            yield event
        elif text not in self._said:
            self._said.add(text)
            yield Show(partial(without_keys, text), event.style)
        return None

    def _answer(self, question: Question, earlier: dict[tuple[object, ...], str]) -> Script[Any]:
        key = (question.id, question.heading, question.prompt)
        if key in earlier:
            try:
                return question.parse(earlier[key])
            except InputError:
                pass  # it does not go with the new table
        asked = question.id + "+" * self._names[question.id]
        value, text = yield question._replace(id=asked, parse=partial(_with_its_text, question.parse))
        if not isinstance(value, Named):
            self._answers[key] = text
        return value
