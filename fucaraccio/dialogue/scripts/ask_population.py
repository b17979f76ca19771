"""The questions on the initial population."""

from functools import partial

import numpy as np

from fucaraccio.dialogue.question import Script
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.form import Form, Menu, menu
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import Text, tr
from fucaraccio.scenario import checks
from fucaraccio.scenario import variables as v

TOTAL, BY_AGE, BY_SEX = 1, 2, 3
_WOMEN = v.POPULATION._replace(key="women", prompt=Text("TOTAL DE MUJERES", "WOMEN IN ALL"), bounds=(1, v.MOST_PEOPLE))
_MEN = v.POPULATION._replace(key="men", prompt=Text("TOTAL DE HOMBRES", "MEN IN ALL"))


def _entry_menu(form: Form) -> Menu:
    whose = (
        tr("DE CADA REGION", "OF EACH REGION")
        if form.run.regional
        else tr("DE CADA GRUPO SOCIAL", "OF EACH SOCIAL GROUP")
    )
    options = [
        tr(
            "TOTAL DE AMBOS SEXOS, EL PROGRAMA PARTICIONA LOS SEXOS\n  Y ESTIMA LA ESTRUCTURA INICIAL DE EDAD",
            "TOTAL OF BOTH SEXES, THE PROGRAM SPLITS THE SEXES\n  AND ESTIMATES THE INITIAL AGE STRUCTURE",
        ),
        tr("VALORES ABSOLUTOS DE POBLACION POR EDAD", "ABSOLUTE NUMBERS OF PEOPLE BY AGE"),
        *[tr("TOTALES POR SEXO", "TOTALS BY SEX")] * (form.run.method != "1988"),
    ]
    title = tr(
        f"TIENE LAS SIGUIENTES OPCIONES PARA ENTRAR DATOS DE POBLACION\n{whose}",
        f"YOU HAVE THE FOLLOWING OPTIONS FOR ENTERING THE POPULATION\n{whose}",
    )
    about = tr(
        "Con un total, las edades se toman de la población estable, que solo se parece a la real si la "
        "fecundidad ha cambiado poco. Si tiene un censo, use 2: mujeres por edad y luego hombres.",
        "With a total, the ages are taken from the stable population, which is like the real one only if "
        "fertility has changed little. If you have a census, use 2: women by age and then men.",
    )
    return menu("population", title, options, about)


def ask_population(form: Form) -> Script[None]:
    form.enter(sections.POPULATION)
    ways = yield from form.ways(_entry_menu(form), {BY_AGE: [v.POPULATION_BY_AGE]}, TOTAL)
    for group in form.groups():
        if ways[group] == BY_SEX:
            sexes = np.empty((2, 1, 1, 1))
            for variable, cell in zip((_WOMEN, _MEN), sexes, strict=True):
                yield from Values(form, variable, group).ask(cell)
            masculinity = partial(v.MASCULINITY.check, (sexes[1] / sexes[0]).item(), form.run.method)
            form.cells(v.MASCULINITY, group)[:] = yield from form.attempt(masculinity)
            form.cells(v.POPULATION, group)[:] = sexes.sum()
            continue
        yield from Values(form, v.POPULATION if ways[group] == TOTAL else v.POPULATION_BY_AGE, group).ask()
        yield from form.attempt(partial(checks.check_people, form.part(group)))
        if ways[group] == TOTAL:
            yield from Values(form, v.MASCULINITY, group).ask()
    if form.run.method != "1988" and set(ways) != {BY_AGE}:
        about = tr(
            "La estable crece a la tasa que implican la fecundidad y la mortalidad iniciales; la estacionaria "
            "no crece, y sigue solo a la tabla de vida.",
            "The stable one grows at the rate that initial fertility and mortality imply; the stationary one "
            "does not grow, and follows the life table alone.",
        )
        options = tr("ESTABLE|ESTACIONARIA", "STABLE|STATIONARY").split("|")
        title = tr("ESTRUCTURA INICIAL DE EDAD", "INITIAL AGE STRUCTURE")
        yield from form.option("start", menu("start", title, options, about, default=1))
