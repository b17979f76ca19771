"""Today's fertility, life expectancy and migration, one answer each. The outlook carries them on."""

import os
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from fucaraccio import folder, names, numerals
from fucaraccio.dialogue.question import Event, Question, Script, Show, offer, relayed
from fucaraccio.dialogue.scripts.ask_statements import ask_section
from fucaraccio.dialogue.scripts.parts import per_year, sections
from fucaraccio.dialogue.scripts.parts.recalling import Named
from fucaraccio.errors import InputError
from fucaraccio.language import Text, folded, quoted, tr
from fucaraccio.model.outlook import paths, starting
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, TOTAL
from fucaraccio.scenario.carried import Carried
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.sharing import sizes
from fucaraccio.scenario.statements import Statements
from fucaraccio.scenario.variable import Variable

_TODAY = "today/"  # what these questions' ids start with
OTHER_WAYS = "+"
CENSUS_WORDS = ("censo", "census")
MOST_MIGRANTS = 0.1  # of the population in one year; beyond it the figure is surely of something else


def named(text: str, assumed: str = "population") -> Named | None:
    """The table or the finished run of that name."""
    name = text.strip("\"'")
    if os.path.isfile(name):
        return Named(Path(name), name.lower().endswith(".toml"), assumed)
    finished = [each.name for each in folder.runs() if each.is_finished]
    run = name if name in finished else folder.namesake(name)
    return Named(names.answers_path(run), is_run=True) if run and run in finished else None


def figure_or_name(text: str, parse: Callable[[str], Any], assumed: str = "population") -> Any:
    if not numerals.is_number(text) and (found := named(text, assumed)):
        return found
    if re.search(r"[^\W\d_]{2}", text):
        raise InputError(
            tr(
                f"{quoted(text)} no es una cifra, ni un archivo o una corrida de esta carpeta. Tab completa el nombre.",
                f"{quoted(text)} is neither a figure nor a file or a run of this folder. Tab completes the name.",
            )
        )
    return parse(text)


def names_starting(text: str) -> list[str]:
    return [*folder.tables_starting(text), *folder.runs_starting(text)]


def _question(variable: Variable, prompt: str, parse: Callable[[str], Any], about: str, default: str = "") -> Question:
    def read(text: str) -> Any:
        if text == OTHER_WAYS or (folded(text) in CENSUS_WORDS and default in CENSUS_WORDS):
            return text if text == OTHER_WAYS else None
        return figure_or_name(text, parse, variable.name)

    heading = tr(
        "LAS CIFRAS DE HOY, PARA TODA LA POBLACION\n(O EL NOMBRE DE UNA TABLA QUE LAS TRAIGA; + DA OTRAS FORMAS)",
        "TODAY'S FIGURES, FOR THE WHOLE POPULATION\n(OR THE NAME OF A TABLE THAT HAS THEM; + GIVES OTHER WAYS)",
    )
    about += tr(
        " Con + puede darla año por año, por edad o lugar por lugar.",
        " With + you can give it year by year, by age or place by place.",
    )
    return Question(_TODAY + variable.key, prompt, read, about, (heading,), default, completions=names_starting)


def lacks(run: Scenario, topic: Sequence[Variable]) -> bool:
    given = checks.any_given(resolve(run).run, topic)
    return not (given.any() if topic is catalogue.MIGRATION else given.all())


def overruled(answered: Collection[str], names: Collection[str]) -> Script[None]:
    """Warn of the questions already answered that a table with these variables speaks of too."""
    for variable, topic in (
        (v.TFR, catalogue.FERTILITY),
        (v.E0, catalogue.MORTALITY),
        (v.NET_MIGRATION, catalogue.MIGRATION),
    ):
        if _TODAY + variable.key in answered and any(each.name in names for each in topic):
            warning = tr(
                f"AVISO: donde la tabla la da, vale su cifra y no la que usted escribió: {variable.label}.",
                f"WARNING: where the table gives it, its figure holds and not the one you typed: {variable.label}.",
            )
            yield Show(partial(str, warning), "yellow")


def _without_names(event: Event) -> Script[Any]:
    """For `import`, whose tables are those of its command line."""
    if not (isinstance(event, Question) and event.id.startswith(_TODAY)):
        return (yield event)

    def parse(text: str) -> Any:
        if isinstance(answer := event.parse(text), Named):
            raise InputError(
                tr(
                    "aquí va la cifra. Para usar ese archivo, agréguelo al comando import.",
                    "the figure goes here. To use that file, add it to the import command.",
                )
            )
        return answer

    heading = tr(
        "LAS CIFRAS DE HOY, PARA TODA LA POBLACION (+ DA OTRAS FORMAS)",
        "TODAY'S FIGURES, FOR THE WHOLE POPULATION (+ GIVES OTHER WAYS)",
    )
    return (yield event._replace(parse=parse, heading=(heading,), completions=None))


def ask_today(run: Scenario, *, takes_names: bool = True) -> Script[Scenario]:
    """Whatever the tables lack."""
    return _lacking(run) if takes_names else relayed(_lacking(run), _without_names)


def _lacking(run: Scenario) -> Script[Scenario]:
    for topic, ask in (
        (catalogue.FERTILITY, _fertility),
        (catalogue.MORTALITY, _mortality),
        (catalogue.MIGRATION, _migration),
    ):
        if lacks(run, topic):
            run = yield from ask(run)
    return run


def _starting_at(run: Scenario, variable: Variable, figures: Sequence[float]) -> Scenario:
    """With the whole run's first figure, one for each sex, and the rest of the series left to the outlook."""
    statements = Statements.of(run)
    place = run.groups[0] if len(run.groups) == 1 else TOTAL
    values = np.broadcast_to(figures, run.shape(variable))
    stated = statements.stating(variable, values, np.array(statements.tree.names) == place).scenario()
    new = [Carried(place, variable.key, sex, run.middles(variable.time)[0]) for sex in range(len(figures))]
    return replace(stated, carried=(*run.carried, *new))


def _in_other_ways(run: Scenario, section: Text, topic: Sequence[Variable]) -> Script[Scenario]:
    places: Sequence[str] = run.groups
    if checks.any_given(resolve(run).run, topic).any():  # those that lack it follow the whole
        places = [TOTAL]
    elif len(run.groups) > 1:
        options = tr("UNA VEZ, PARA TODOS|LUGAR POR LUGAR", "ONCE, FOR ALL|PLACE BY PLACE").split("|")
        about = tr(
            "Con 1, luego puede cambiar la de un lugar en una variante.",
            "With 1, you can later change one place's in a variant.",
        )
        heading = tr(f"VA A DAR LA {section}", f"YOU WILL GIVE {section}").upper()
        if (yield offer(f"together/{topic[0].key}", heading, options, about)) == 1:
            places = [TOTAL]
    return (yield from ask_section(run, section, places, is_new=True))


def _total_fertility(text: str) -> float:
    if not (tfr := v.TFR.parse(text, "revised")):
        raise InputError(tr("debe ser mayor que 0, como 1.8.", "it must be above 0, like 1.8."))
    return tfr


def _fertility(run: Scenario) -> Script[Scenario]:
    prompt, about, default = tr("HIJOS POR MUJER ?", "CHILDREN PER WOMAN ?"), str(v.TFR.help), ""
    groups = resolve(run).run
    if (lacking := starting.lacking_fertility(groups)).any():
        tfr = starting.implied_tfr(groups[v.POPULATION_BY_AGE][lacking].sum(axis=0))
        prompt = tr(
            f"HIJOS POR MUJER (EL CENSO SUGIERE {tfr:.1f}) ?", f"CHILDREN PER WOMAN (CENSUS: ABOUT {tfr:.1f}) ?"
        )
        default = tr(*CENSUS_WORDS)
        about += tr(
            " Enter parte de la que implican los niños y las mujeres del censo: queda baja si omitió niños.",
            " Enter starts from what the census's children and women imply: too low, if it missed children.",
        )
    answer = yield _question(v.TFR, prompt, _total_fertility, about, default)
    if answer == OTHER_WAYS:
        return (yield from _in_other_ways(run, sections.FERTILITY, catalogue.FERTILITY))
    return run if answer is None else _starting_at(run, v.TFR, [answer])


def _life_expectancies(text: str) -> list[float]:
    words = re.split(r"\s*[/;]\s*|,?\s+", text)
    if len(words) > 2:
        raise InputError(
            tr(
                "dé una cifra, o dos: la de las mujeres y la de los hombres, como 81 76.",
                "give one figure, or two: women's and men's, like 81 76.",
            )
        )
    figures = [v.E0.parse(word, "revised") for word in words]
    if len(figures) == 1:
        figures = [figures[0] + paths.USUAL_GAP / 2, figures[0] - paths.USUAL_GAP / 2]
        for figure in figures:
            v.E0.check(figure, "revised")
    return figures


def _mortality(run: Scenario) -> Script[Scenario]:
    prompt = tr("ESPERANZA DE VIDA, MUJERES Y HOMBRES, EJ. 81 76 ?", "LIFE EXPECTANCY, WOMEN AND MEN, E.G. 81 76 ?")
    about = tr(
        f"Al nacer, en años. Con una sola cifra, las mujeres viven {paths.USUAL_GAP:g} años más que los hombres.",
        f"At birth, in years. With one figure alone, women live {paths.USUAL_GAP:g} years longer than men.",
    )
    answer = yield _question(v.E0, prompt, _life_expectancies, about)
    if answer == OTHER_WAYS:
        return (yield from _in_other_ways(run, sections.MORTALITY, catalogue.MORTALITY))
    women, men = answer
    yield Show(partial(tr, f"Mujeres, {women:g}; hombres, {men:g}.", f"Women, {women:g}; men, {men:g}."))
    if men > women:
        warning = tr(
            "AVISO: casi siempre viven más las mujeres, y van primero. Con < lo corrige.",
            "WARNING: women nearly always live longer, and they go first. < lets you mend it.",
        )
        yield Show(partial(str, warning), "yellow")
    return _starting_at(run, v.E0, answer)


def _yearly_migrants(text: str, people: float) -> float:
    migrants = v.NET_MIGRATION.parse(text, "revised")
    if not float(migrants).is_integer():
        raise InputError(
            tr("dé un número entero de personas. Para una tasa, +.", "give a whole number of people. For a rate, +.")
        )
    if abs(migrants) > MOST_MIGRANTS * people:
        raise InputError(
            tr(
                f"es más del {MOST_MIGRANTS:.0%} de la población en un solo año. Si es así, déla con +.",
                f"that is over {MOST_MIGRANTS:.0%} of the population in a single year. If so it is, give it with +.",
            )
        )
    return migrants


def _migration(run: Scenario) -> Script[Scenario]:
    prompt = f"{per_year.PROMPT} ?"
    about = tr(
        "Los que llegan en un año menos los que se van, sin contar a quienes se mudan entre sus lugares; negativa si "
        "se van más. Vale para el primer quinquenio, y luego se atenúa.",
        "Those who arrive in a year minus those who leave, not counting moves among your places; negative if more "
        "leave. It holds for the first five years, and then fades.",
    )
    answer = yield _question(v.NET_MIGRATION, prompt, partial(_yearly_migrants, people=sizes(run).sum()), about, "0")
    if answer == OTHER_WAYS:
        return (yield from _in_other_ways(run, sections.MIGRATION, catalogue.MIGRATION))
    return _starting_at(run, v.NET_MIGRATION, [STEP * answer]) if answer else run
