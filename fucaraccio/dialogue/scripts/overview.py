"""A review in a terminal: the run's answers on one screen, and then only the questions that the user picks."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from fucaraccio import numerals
from fucaraccio.dialogue.engine import jumps
from fucaraccio.dialogue.question import OnlyNew, Place, Question, Result, Script, Show
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.errors import InputError
from fucaraccio.language import folded, listed, tr
from fucaraccio.report.notices import described
from fucaraccio.report.table import Table, grouped
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Time
from fucaraccio.scenario.changes import find_group
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable

DONE = "0"
_UNASKED = (v.SINGLE_AGE_POPULATION, v.PREVIOUS_YEAR, v.PREVIOUS_POPULATION)
_ALSO_ASKED_AS = {v.INFANT_MORTALITY.key: v.SURVIVAL_TO_1.key}


class Pick(NamedTuple):
    key: str = ""  # what the questions' ids start with
    section: int | None = None
    group: int | None = None

    def takes(self, question: Question) -> bool:
        is_topic = question.id.split("/")[0] in (self.key, _ALSO_ASKED_AS.get(self.key))
        is_group = self.group is None or question.place.group in (None, self.group)
        return is_group and (is_topic or question.place.section == self.section)


def _number(value: float) -> str:
    return grouped(value) if abs(value) >= 1000 else f"{value:.4g}"


def _in_brief(run: Scenario, variable: Variable) -> str:
    """A series by its ends, and several groups by their range at each end."""
    values = run[variable][run.given(variable)]
    if variable.people and variable.time is Time.NONE:
        return _number(np.nansum(values))
    if variable.ages:
        return tr("por edad", "by age")
    ends = values.reshape(len(values), max(len(run.times(variable.time)), 1), -1)[:, [0, -1]]
    ranges = (dict.fromkeys((_number(np.nanmin(end)), _number(np.nanmax(end)))) for end in ends.swapaxes(0, 1))
    return " → ".join(dict.fromkeys(tr(" a ", " to ").join(each) for each in ranges))


def _rows(run: Scenario) -> dict[str, tuple[str, str]]:
    rows = {
        "years": (tr("años de proyección", "years of projection"), str(run.years)),
        "first_year": (tr("año inicial", "first year"), str(run.first_year)),
        "groups": (tr("grupos", "groups"), listed(run.groups, 3)[:30]),
    }
    return rows | {each.key: (str(each.label), _in_brief(run, each)) for each in run.stored() if each not in _UNASKED}


def _place(run: Scenario) -> Place:
    return Place(sections.of(revised=run.method != "1988", regional=run.regional), groups=run.groups)


def _picked(text: str, run: Scenario) -> Pick | str:
    """DONE, or else an empty text for every question in turn."""
    word, _, name = text.lstrip("> ").partition(" ")
    keys, group = list(_rows(run)), find_group(run.groups, name.strip()) if name.strip() else None
    if folded(word) in (DONE, "fin", "end"):
        return DONE
    if folded(word) in ("t", "todas", "a", "all"):
        return ""
    if numerals.is_number(word):
        return Pick(keys[numerals.whole(word, 1, len(keys)) - 1], None, group)
    if (section := jumps.section_of(folded(word), _place(run))) is None:
        raise InputError(_help(run))
    return Pick("", section, group)


def _help(run: Scenario) -> str:
    names = listed(_place(run).sections[1:-1])
    return tr(
        f"Escriba el número de una fila; con un grupo detrás (7 {run.groups[-1]}) se pregunta solo ese grupo. Para dar "
        f"algo de otra forma, o agregarlo, escriba su sección: {names}. T recorre todas las preguntas y 0 termina.",
        f"Write a row's number; with a group after it (7 {run.groups[-1]}) only that group is asked. To give "
        f"something in another way, or add it, write its section: {names}. A goes through all questions; 0 ends.",
    )


def _overview(run: Scenario, number: int) -> Question:
    rows = [[f"{row:>2} {label}", value] for row, (label, value) in enumerate(_rows(run).values(), 1)]
    heading = tr(
        "UNA FILA (7), FILA Y GRUPO (7 1) O UNA SECCION (mortalidad); T TODAS; 0 LISTO",
        "A ROW (7), A ROW AND GROUP (7 1) OR A SECTION (mortality); A ALL; 0 DONE",
    )
    return Question(
        f"overview/{number}",
        tr("QUE CAMBIO ?", "WHAT SHALL I CHANGE ?"),
        partial(_picked, run=run),
        _help(run),
        (heading,),
        saved=DONE if number else tr("T", "A"),
        place=Place() if number else _place(run),
        exhibit=Table([f"{run.name}: {described(run)}"], [], rows),
    )


def _only(pick: Pick, script: Script[Result], prefix: str) -> Script[Result]:
    """The script, with its saved answers taken for all that was not picked."""
    reply, was_asked = None, False
    while True:
        try:
            event = script.send(reply)
        except StopIteration as end:
            return end.value
        reply = None
        if isinstance(event, Question):
            try:
                was_asked = pick.takes(event) or not event.saved
                reply = None if was_asked else event.parse(event.saved)
            except InputError:
                was_asked = True
            if was_asked:
                series = event.series and event.series._replace(ids=[prefix + each for each in event.series.ids])
                from_file = event.from_file and partial(_renamed, event.from_file, prefix)
                reply = yield event._replace(id=prefix + event.id, place=Place(), series=series, from_file=from_file)
        elif not isinstance(event, OnlyNew) and (was_asked or not isinstance(event, Show) or event.style == "yellow"):
            yield event


def _renamed(
    from_file: Callable[[str, bool], Callable[[], Script[dict[str, str]]]], prefix: str, name: str, interactive: bool
) -> Callable[[], Script[dict[str, str]]]:
    reading = from_file(name, interactive)

    def script() -> Script[dict[str, str]]:
        return {prefix + key: text for key, text in (yield from reading()).items()}

    return script


def reviewed(run: Scenario, asked_again: Callable[[Scenario], Script[Scenario]]) -> Script[Scenario]:
    for number in count():
        pick = yield _overview(run, number)
        if pick == DONE:
            break
        if not isinstance(pick, Pick):
            yield Show(how_to_walk)
            return (yield from asked_again(run))
        run = yield from _only(pick, asked_again(run), f"{number}:")
    return run


def how_to_walk() -> str:
    return tr(
        "Enter conserva cada respuesta; > salta a una sección o grupo.",
        "Enter keeps each answer; > jumps to a section or group.",
    )
