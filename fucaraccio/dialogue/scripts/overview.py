"""A review in a terminal: the run's answers on one screen, and then only the questions that the user picks."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from fucaraccio import names, numerals
from fucaraccio.dialogue.engine import jumps
from fucaraccio.dialogue.question import Event, OnlyNew, Place, Question, Result, Script, Show, relayed
from fucaraccio.dialogue.scripts import ask_outlook, ask_proportions, ask_statements
from fucaraccio.dialogue.scripts.parts import per_year, sections
from fucaraccio.errors import InputError, unknown
from fucaraccio.language import folded, listed, tr
from fucaraccio.model.outlook.carrying import carried_on, lengthened
from fucaraccio.report.notices import described
from fucaraccio.report.table import Table, grouped
from fucaraccio.scenario import checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Array, Time
from fucaraccio.scenario.catalogue import BY_KEY, MIGRANTS, MIGRATION_RATES
from fucaraccio.scenario.copies import without_copies
from fucaraccio.scenario.proportions import RATES
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.targets import runs_of
from fucaraccio.scenario.variable import Variable

DONE = "0"
_END_WORDS = ("fin", "end")
FEW_GROUPS = 8
_UNASKED = (v.SINGLE_AGE_POPULATION, v.PREVIOUS_YEAR, v.PREVIOUS_POPULATION)
_ALSO_ASKED_AS = {v.INFANT_MORTALITY.key: v.SURVIVAL_TO_1.key}


class Pick(NamedTuple):
    key: str = ""  # what the questions' ids start with
    section: int | None = None
    group: int | None = None
    place: str = ""  # the label of that group, or of a larger area

    def takes(self, question: Question) -> bool:
        is_topic = question.id.split("/")[0] in (self.key, _ALSO_ASKED_AS.get(self.key))
        is_group = self.group is None or question.place.group in (None, self.group)
        return is_group and (is_topic or question.place.section == self.section)


def _number(value: float) -> str:
    return grouped(value) if abs(value) >= 1000 else f"{value:.4g}"


def _in_brief(run: Scenario, variable: Variable) -> str:
    """A series by its ends, several groups by their range at each end, and the sexes as women/men."""
    values = run[variable][run.states(variable)]
    if variable.people and variable.time is Time.NONE:
        return _number(np.nansum(values))
    if variable.ages:
        return tr("por edad", "by age")
    if variable in MIGRANTS:
        values = values / STEP
    by_time = values.reshape(len(values), max(len(run.times(variable.time)), 1), -1).swapaxes(0, 1)
    by_time = run.to_the_last_year(variable.time, by_time)[1]
    ends = by_time[np.flatnonzero(~np.isnan(by_time).all(axis=(1, 2)))[[0, -1]]]
    return " → ".join(dict.fromkeys("/".join(map(_range, end.T)) for end in ends))


def _range(values: Array) -> str:
    if np.isnan(values).all():
        return "-"
    return tr(" a ", " to ").join(dict.fromkeys((_number(np.nanmin(values)), _number(np.nanmax(values)))))


def _label(variable: Variable) -> str:
    if variable in MIGRANTS:
        return f"{variable.label}, {per_year.UNIT}"
    if variable in MIGRATION_RATES:
        return f"{variable.label}, {tr('por mil al año', 'per 1000 a year')}"
    if variable == v.E0:
        return tr("esperanza de vida, muj./hom.", "life expectancy, women/men")
    return str(variable.label)


def _rows(run: Scenario) -> dict[str, tuple[str, str]]:
    span = f"{run.last_year - run.first_year}, {tr('hasta', 'until')} {run.last_year}"
    rows = {
        "years": (tr("años de proyección", "years of projection"), span),
        "first_year": (tr("año inicial", "first year"), str(run.first_year)),
        "groups": (tr("grupos", "groups"), listed(run.groups, 3)[:30]),
    }
    table = Statements.of(run).table
    rows |= {each.key: (_label(each), _in_brief(table, each)) for each in table.stated() if each not in _UNASKED}
    return rows | {ask_proportions.KEY: ask_proportions.row(run)}


def _place(run: Scenario) -> Place:
    return Place(sections.of(revised=run.method != "1988", regional=run.regional), groups=run.groups)


def _picked(text: str, run: Scenario, *, by_place: bool) -> Pick | str:
    """DONE, or else an empty text for every question in turn."""
    word, _, name = re.sub("(?i)^(fuerza) de trabajo|^(labour) force", r"\1\2", text.lstrip("> ")).partition(" ")
    keys, place = list(_rows(run)), run.places.find(name.strip(), by_number=True) if name.strip() else ""
    group = run.groups.index(place) if place in run.groups else None
    is_last_row = numerals.is_number(word) and numerals.parse(word) == len(keys)
    if is_last_row or folded(word) in ask_proportions.WORDS:
        return Pick(ask_proportions.WORDS.get(folded(word), ask_proportions.KEY), place=place)
    if place and group is None and not by_place:
        raise unknown(name.strip(), run.groups)
    if folded(word) in (DONE, *_END_WORDS):
        return DONE
    if folded(word) in ("t", "todas", "a", "all"):
        return ""
    if numerals.is_number(word):
        return Pick(keys[numerals.whole(word, 1, len(keys)) - 1], None, group, place)
    if (section := jumps.section_of(folded(word), _place(run))) is None:
        raise InputError(_help(run))
    return Pick("", section, group, place)


def _help(run: Scenario) -> str:
    parts = listed(_place(run).sections[1:-1])
    return tr(
        f"Escriba el número de una fila; con un grupo detrás (7 {run.groups[-1]}) se pregunta solo ese grupo. Para dar "
        f"algo de otra forma, o agregarlo, escriba su sección: {parts}; u hogares, alumnos o fuerza de trabajo. "
        "T recorre todas las preguntas y 0 termina.",
        f"Write a row's number; with a group after it (7 {run.groups[-1]}) only that group is asked. To give "
        f"something in another way, or add it, write its section: {parts}; or households, pupils or labour force. "
        "A goes through all questions; 0 ends.",
    )


def _overview(run: Scenario, number: int, *, by_place: bool) -> Question:
    rows = [[f"{row:>2} {label}", value] for row, (label, value) in enumerate(_rows(run).values(), 1)]
    heading = tr(
        "UNA FILA (7), FILA Y GRUPO (7 1) O UNA SECCION (mortalidad); T TODAS; 0 LISTO",
        "A ROW (7), A ROW AND GROUP (7 1) OR A SECTION (mortality); A ALL; 0 DONE",
    )
    return Question(
        f"overview/{number}",
        tr("QUE CAMBIO ?", "WHAT SHALL I CHANGE ?"),
        partial(_picked, run=run, by_place=by_place),
        _help(run),
        (heading,),
        saved=DONE if number else tr("T", "A"),
        place=Place() if number else _place(run),
        exhibit=Table([f"{run.name}: {described(run)}"], [], rows),
    )


def _only(pick: Pick | None, script: Script[Result], prefix: str) -> Script[Result]:
    """The script, with its saved answers taken for all that was not picked. None picks everything."""
    was_asked = has_ended = False

    def relay(event: Event) -> Script[Any]:
        nonlocal was_asked, has_ended
        if isinstance(event, Question):
            if event.saved and (has_ended or (pick and not pick.takes(event))):
                with suppress(InputError):
                    was_asked = False
                    return event.parse(event.saved)
            was_asked = True
            series = event.series and event.series._replace(ids=[prefix + each for each in event.series.ids])
            from_file = event.from_file and partial(_renamed, event.from_file, prefix)
            is_the_end, answer = yield event._replace(
                id=prefix + event.id,
                parse=partial(_or_the_end, event),
                place=Place(),
                series=series,
                from_file=from_file,
            )
            has_ended |= is_the_end
            return answer
        if not isinstance(event, OnlyNew) and (was_asked or not isinstance(event, Show) or event.style == "yellow"):
            yield event
        return None

    return relayed(script, relay)


def _or_the_end(question: Question, text: str) -> tuple[bool, Any]:
    """Whether the text is `>end`, which keeps this answer and the rest; and the answer."""
    if not text.startswith(">"):
        return False, question.parse(text)
    if not question.saved:
        raise InputError(tr("aquí no hay respuesta que conservar: déla.", "there is no answer to keep here: give one."))
    if folded(text[1:].strip()) not in _END_WORDS:
        raise InputError(
            tr(
                "aquí solo vale >fin, que conserva el resto de las respuestas.",
                "only >end works here, and it keeps the rest of the answers.",
            )
        )
    return True, question.parse(question.saved)


def _renamed(
    from_file: Callable[[str, bool], Callable[[], Script[dict[str, str]]]], prefix: str, name: str, interactive: bool
) -> Callable[[], Script[dict[str, str]]]:
    reading = from_file(name, interactive)

    def script() -> Script[dict[str, str]]:
        return {prefix + key: text for key, text in (yield from reading()).items()}

    return script


def _shares_assumptions(run: Scenario) -> bool:
    """A few social groups keep the questions of 1988, and so do regions' labour markets."""
    if run.regional or (run.method == "1988" and len(run.groups) <= FEW_GROUPS):
        return False
    return bool(without_copies(run).areas) or len(run.groups) > FEW_GROUPS


def _moves_people_unasked(run: Scenario) -> bool:
    """Two censuses, or targets, give its places migration that nobody stated."""
    has_either = bool(run.targets) or v.PREVIOUS_POPULATION.key in run.values
    return has_either and len(run.groups) > 1 and run.method != "1988" and not run.regional


def reviewed(
    run: Scenario, asked_again: Callable[[Scenario], Script[Scenario]], *, by_place: bool, as_projected: bool
) -> Script[Scenario]:
    by_place = by_place and (_shares_assumptions(run) or (as_projected and _moves_people_unasked(run)))
    is_told_of_targets = not run.targets
    for number in count():
        run = without_copies(run) if by_place else run
        had_outlook = run.has_outlook
        pick = yield _overview(run if by_place else resolve(run).run, number, by_place=by_place)
        if pick == DONE:
            break
        if not is_told_of_targets and _may_be_cancelled(run, pick):
            is_told_of_targets = True
            yield Show(partial(_held_by_targets, run), "yellow")
        if not isinstance(pick, Pick) and by_place:
            run = yield from _every_assumption(run, f"{number}:")
            return _with_paths_written(run) if had_outlook else run
        if not isinstance(pick, Pick):
            yield Show(how_to_walk)
            run = yield from asked_again(run)
            return _with_paths_written(run) if had_outlook else run
        for remark in run.places.namesakes(pick.place):
            yield Show(partial(str, remark), "yellow")
        if pick.key in (ask_proportions.KEY, *RATES):
            run = yield from _only(None, ask_proportions.ask_proportions(run, pick.key, pick.place), f"{number}:")
        elif by_place and (script := _at_its_places(run, pick, as_projected=as_projected)):
            run = yield from _only(None, script, f"{number}:")
        else:
            run = yield from _only(pick, asked_again(run), f"{number}:")
        run = _with_paths_written(run)
    return run


def _with_paths_written(run: Scenario) -> Scenario:
    """Those of the series just left to the outlook, so that the next overview shows them."""
    keys = {series.key for series in run.carried if not series.figures}
    if not keys:
        return run
    return carried_on(run, [v.MEAN_AGE.key] if v.TFR.key in keys else ())


def _may_be_cancelled(run: Scenario, pick: Pick | str) -> bool:
    """Whether it asks for an assumption that moves the population."""
    if not isinstance(pick, Pick):
        return True
    if pick.section is not None:
        return _place(run).sections[pick.section] in ask_statements.SECTIONS
    return pick.key in BY_KEY and BY_KEY[pick.key].time is not Time.NONE


def _held_by_targets(run: Scenario) -> str:
    if not (others := listed(runs_of(run.targets))):
        return tr(
            "Esta corrida cumple metas: lo que cambie aquí no moverá esos totales.",
            "This run meets targets: what you change here will not move those totals.",
        )
    command = f"fucaraccio replay {names.shell_word(run.name)} --as"
    return tr(
        f"Los totales son los de {others}: lo que cambie aquí solo reparte esa gente de otro modo. Para moverlos, haga "
        f"la variante de {others}, y luego:\n  {command} NUEVA --targets VARIANTE",
        f"The totals are those of {others}: what you change here only shares those people out otherwise. To move them, "
        f"make the variant of {others}, and then:\n  {command} NEW --targets VARIANT",
    )


def _at_its_places(run: Scenario, pick: Pick, *, as_projected: bool) -> Script[Scenario] | None:
    """None for what only groups have, like their population."""
    if pick.key == "years":
        return _horizon(run)
    if pick.key in BY_KEY and BY_KEY[pick.key] not in (v.POPULATION, v.POPULATION_BY_AGE):
        return ask_statements.ask_variable(run, BY_KEY[pick.key], pick.place, as_projected=as_projected)
    section = None if pick.section is None else _place(run).sections[pick.section]
    return (
        ask_statements.ask_section(run, section, [pick.place] if pick.place else (), as_projected=as_projected)
        if section in ask_statements.SECTIONS
        else None
    )


def _horizon(run: Scenario) -> Script[Scenario]:
    wanted = reaching(run, (yield years_question(run, takes_a_year=True)))
    if run.has_outlook and wanted.years > run.years:
        return (yield from ask_outlook.accepted(lengthened(run, wanted), kept_years=run.years))
    run = yield from ask_statements.ask_added_years(run, wanted.years)
    return run.with_options(until=wanted.option("until"))


def reaching(run: Scenario, answer: int) -> Scenario:
    """The run with that many years, or that last year."""
    return run.until(answer) if answer >= checks.EARLIEST_YEAR else run.lasting(answer)


def _every_assumption(run: Scenario, prefix: str) -> Script[Scenario]:
    yield Show(partial(tr, "Enter conserva cada respuesta.", "Enter keeps each answer."))
    wanted = reaching(run, (yield years_question(run, takes_a_year=True)))
    run = lengthened(run, wanted) if run.has_outlook and wanted.years > run.years else wanted
    return (yield from _only(None, _every_section(run), prefix))


def _every_section(run: Scenario) -> Script[Scenario]:
    for section in _place(run).sections:
        if section in ask_statements.SECTIONS:
            run = yield from ask_statements.ask_section(run, section)
    return run


def years_question(saved: Scenario | None, *, takes_a_year: bool = False) -> Question:
    or_a_year = tr(" O dé el último año, como 2050.", " Or give the last year, like 2050.") if takes_a_year else ""
    first_year, earlier = (saved.first_year, str(saved.years)) if saved else (0, "")
    if saved and takes_a_year and saved.last_step < 1:
        earlier = str(saved.last_year)
    return Question(
        "years",
        tr("NUMERO DE ANOS DE PROYECCION. MINIMO 5 ?", "NUMBER OF YEARS OF PROJECTION. AT LEAST 5 ?"),
        partial(checks.parse_years_or_year, first_year=first_year) if takes_a_year else checks.parse_years,
        tr(
            "El plazo de la proyección: un múltiplo de 5, hasta 300. Lo habitual es de 15 a 50.",
            "How far to project: a multiple of 5, up to 300. It is usually from 15 to 50.",
        )
        + or_a_year,
        saved=earlier,
    )


def how_to_walk() -> str:
    return tr(
        "Enter conserva cada respuesta; > salta a una sección o grupo.",
        "Enter keeps each answer; > jumps to a section or group.",
    )
