"""The rates that give households, pupils and the labour force: typed by span, or from a table."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from fucaraccio import folder
from fucaraccio.dialogue.question import Question, Refusal, Script, Show, offer
from fucaraccio.errors import InputError
from fucaraccio.language import folded, listed, printable, tr
from fucaraccio.report import proportion_notes
from fucaraccio.scenario import proportions, written_proportions
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.scenario.proportions import RATES, Proportion
from fucaraccio.scenario.scenario import Scenario

KEY = "proportions"
WORDS = {folded(name).split()[0]: key for key, variable in RATES.items() for name in variable.prompt}


def row(run: Scenario) -> tuple[str, str]:
    """For the overview of a review."""
    given = [str(each.prompt).lower() for key, each in RATES.items() if proportions.by_place(run.proportions, key)]
    label = tr("hogares, alumnos, fuerza de trabajo", "households, pupils, labour force")
    return label, listed(given) or tr("sin tasas", "no rates")


def ask_proportions(run: Scenario, key: str, place: str) -> Script[Scenario]:
    """With no place, those of the whole run."""
    if key not in RATES:
        heading = tr("QUE QUIERE CALCULAR", "WHAT DO YOU WANT TO WORK OUT")
        about = tr(
            "Cada uno sale de multiplicar la población proyectada por las proporciones que usted dé.",
            "Each is the projected population times the proportions that you give.",
        )
        key = list(RATES)[(yield offer(KEY, heading, [each.prompt for each in RATES.values()], about)) - 1]
    place = place or (run.groups[0] if _is_its_own(run, key) else TOTAL)
    answer = yield _question(run, key, place)
    try:
        figures = (yield from _from_a_table(run, key, place, answer)) if isinstance(answer, Path) else answer
    except InputError as error:
        yield Refusal(error)
        raise
    replaced = {each.place for each in figures} or {place}
    run = replace(run, proportions=(*proportions.without(run.proportions, key, replaced), *figures))
    for warning in proportion_notes.of_a_rate(run, RATES[key]):
        yield Show(partial(str, warning), "yellow")
    return run


def _is_its_own(run: Scenario, key: str) -> bool:
    return len(run.groups) == 1 and run.groups[0] in proportions.by_place(run.proportions, key)


def _question(run: Scenario, key: str, place: str) -> Question:
    variable, own = RATES[key], proportions.by_place(run.proportions, key).get(place, [])

    def parse(text: str) -> Path | list[Proportion]:
        name = text.strip("\"'")
        return Path(name) if os.path.isfile(name) else written_proportions.parsed(key, place, text)

    whose = tr("toda la corrida", "the whole run") if place == TOTAL else place
    rest = tr(
        "Las edades que no dé valen cero. Puede dar el nombre de una tabla; no quita las tasas.",
        "Ages that you do not give count as zero. You may give a table's name; none takes the rates away.",
    )
    return Question(
        f"{key}/{place}",
        tr("TRAMOS, O UN ARCHIVO ?", "SPANS, OR A FILE ?"),
        parse,
        f"{variable.help} {written_proportions.syntax()} {rest}",
        (f"{str(variable.label).upper()}: {whose}", str(variable.help), written_proportions.syntax()),
        default=written_proportions.as_text(own) or tr("no", "none"),
        completions=folder.tables_starting,
    )


def _from_a_table(run: Scenario, key: str, place: str, path: Path) -> Script[list[Proportion]]:
    from fucaraccio.dialogue.scripts.parts.ask_table import Consultation
    from fucaraccio.scenario.matching import Matching
    from fucaraccio.sheets.assemble.proportions import taken
    from fucaraccio.sheets.tables import TableFile

    (table,) = yield from Consultation([TableFile(path, assumed=key)], interactive=True).settled(list)
    held = listed(table.entries.variables)
    figures = [each for each in taken(table.entries, regional=False) if each.key == key]
    if not figures:
        raise InputError(tr(f"no trae {key}. Trae: {held}.", f"it has no {key}. It has: {held}."), printable(str(path)))
    advice = tr("Ponga su nivel en el encabezado, o sus códigos.", "Put their level in the heading, or their codes.")
    theirs = proportions.by_place(figures)
    ours = Matching(table.entries.places, run.places).settled(advice) | {TOTAL: TOTAL if len(theirs) > 1 else place}
    if strangers := listed((name for name in theirs if name not in ours), 6):
        if len(theirs) > 1 and theirs.keys().isdisjoint(ours):
            problem = tr(
                f"sus lugares no están en la corrida: {strangers}.", f"its places are not in the run: {strangers}."
            )
            raise InputError(problem, printable(str(path)))
        if len(theirs) == 1:
            ours[strangers] = place
            remark = tr(
                f"Las tasas de {strangers} se toman para {place}.", f"The rates of {strangers} are taken for {place}."
            )
        else:
            remark = tr(
                f"AVISO: no están en la corrida: {strangers}.", f"WARNING: these are not in the run: {strangers}."
            )
        yield Show(partial(str, remark), "yellow")
    return [each._replace(place=ours[each.place]) for each in figures if each.place in ours]
