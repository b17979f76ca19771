"""The run that a questionnaire is filling in, and the kinds of question that fill it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fucaraccio.dialogue.question import Place, Question, Refusal, Script, Show, numbered_lines, one_of
from fucaraccio.dialogue.scripts.parts.going_on import Marks
from fucaraccio.errors import InputError
from fucaraccio.language import Text
from fucaraccio.report.listing.schedule_tables import unit
from fucaraccio.scenario.axes import Array
from fucaraccio.scenario.catalogue import BY_KEY, OPTIONS
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable

FEEDBACK_GROUPS = 200  # more than this come from a pipe, where nobody reads it


class Menu(NamedTuple):
    id: str
    heading: str
    size: int
    help: str
    prompt: str = "?"
    default: int = 0


def menu(key: str, title: str, options: Sequence[object], about: str, default: int = 0) -> Menu:
    return Menu(key, f"{title}\n{numbered_lines(options)}", len(options), about, default=default)


class Form:
    def __init__(
        self,
        run: Scenario,
        sections: Sequence[Text],
        saved: Scenario | None,
        *,
        terminal: bool = False,
        of_places: bool = False,
        is_typed: bool = False,
    ) -> None:
        """Only a `terminal` is offered what the first release did not ask, so that piped answers keep their order.

        `of_places`: its groups stand for places of any level. If it `is_typed`, a person answers, even where the
        questions are those of a pipe.
        """
        self.terminal, self.of_places = terminal, of_places
        self.is_typed = is_typed or terminal
        self.values: dict[str, Array] = {}
        self.run = replace(run, values=self.values)
        self.sections, self.saved = sections, saved
        self.place, self.span = Place(sections, 0, None, run.groups), (0.0, 0.0)
        self.texts: dict[str, str] = {}
        self.marks: Marks = {}  # the saved figures that the outlook wrote

    def offers(self, *variables: Variable) -> bool:
        """Whether to offer these newer ways: in a terminal, or to keep them in a run under review."""
        return self.terminal or bool(self.saved and any(each.key in self.saved.values for each in variables))

    def enter(self, section: Text, start: float = 0, end: float = 1) -> None:
        """Move to a section, or to the part of it between `start` and `end`."""
        number = self.sections.index(section)
        self.span = ((number + start) / len(self.sections), (number + end) / len(self.sections))
        self.place = self.place._replace(section=number, group=None, progress=self.span[0])

    def groups(self) -> Iterator[int]:
        start, end = self.span
        for group in range(len(self.run.groups)):
            self.place = self.place._replace(group=group, progress=start + (end - start) * group / len(self.run.groups))
            yield group
        self.place = self.place._replace(group=None, progress=end)

    def title(self, group: int) -> str:
        return self.run.groups[group] if self.of_places else f"{unit(self.run)} {self.run.groups[group]}"

    def part(self, group: int) -> Scenario:
        return self.run.select(slice(group, group + 1))

    def cells(self, variable: Variable, group: int) -> Array:
        """A writable view of a group's values, by time, sex and age."""
        if variable.key not in self.values:
            self.values[variable.key] = np.array(self.run[variable])
        ages = variable.ages.size if variable.ages else 1
        return self.values[variable.key].reshape(len(self.run.groups), -1, 1 + variable.by_sex, ages)[group]

    def take(self, part: Scenario, group: int) -> None:
        """Replace a group's values with those of its one-group run."""
        for key in self.values.keys() | part.values.keys():
            self.cells(BY_KEY[key], group).flat[:] = part[BY_KEY[key]].ravel()

    def saved_cells(self, variable: Variable, group: int) -> Array | None:
        group = 0 if variable.shared else group
        if self.saved and group < len(self.saved.groups) and variable.key in self.saved.values:
            cells = self.saved.blocks(variable, group)[0]
            return cells if cells.size and not np.isnan(cells).all() else None
        return None

    def feedback(self, render: Callable[[], Any]) -> Script[None]:
        if len(self.run.groups) <= FEEDBACK_GROUPS and not self._awaits_the_outlook():
            yield Show(render)

    def _awaits_the_outlook(self) -> bool:
        """Until the last question, a series that was left to it stands at its last figure."""
        return any(not series.figures for series in self.run.carried)

    def inspect(self, work: Callable[[], str]) -> Script[None]:
        """Feedback whose working out may find fault with the last answer."""
        if len(self.run.groups) <= FEEDBACK_GROUPS:
            yield from self.feedback(partial(str, (yield from self.attempt(work))))

    def attempt(self, work: Callable[[], Any]) -> Script[Any]:
        """Do something that may find fault with the last answer."""
        try:
            return work()
        except InputError as error:
            yield Refusal(error)

    def choose(self, menu: Menu, saved: int = 0, heading: tuple[str, ...] = ()) -> Script[int]:
        default, earlier = str(menu.default or ""), str(saved or "")
        parse = one_of(menu.size)
        return (
            yield Question(
                menu.id, menu.prompt, parse, menu.help, (*heading, menu.heading), default, earlier, self.place
            )
        )

    def option(self, key: str, menu: Menu) -> Script[None]:
        values = OPTIONS[key].values
        choice = yield from self.choose(menu, values.index(self.saved.option(key)) + 1 if self.saved else 0)
        self.run = self.run.with_options(**{key: values[choice - 1]})

    def ways(self, menu: Menu, telltales: dict[int, Sequence[Variable]], otherwise: int = 0) -> Script[list[int]]:
        """Each group's choice. It is asked once, unless the groups of the run under review differ in it.

        A saved group's choice is the first whose `telltales` it all gives.
        """
        saved = [otherwise] * len(self.saved.groups) if self.saved else []
        for choice, variables in reversed(telltales.items()) if self.saved else ():
            assert self.saved
            for group in np.flatnonzero(np.all([self.saved.given(each) for each in variables], axis=0)).tolist():
                saved[group] = choice
        if len(set(saved)) < 2:
            return [(yield from self.choose(menu, saved[0] if saved else 0))] * len(self.run.groups)
        chosen = []
        for group in self.groups():
            earlier = saved[group] if group < len(saved) else 0
            chosen.append(
                (yield from self.choose(menu._replace(id=f"{menu.id}/{group}"), earlier, (self.title(group),)))
            )
        return chosen
