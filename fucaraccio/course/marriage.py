"""Lesson 2: from marriage to fertility."""

import numpy as np

from fucaraccio.course.teaching import (
    Aside,
    Lesson,
    Numbers,
    changed,
    compute,
    example,
    exhibit,
    explain,
    form_of,
    guided,
    picture,
)
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import Text, tr
from fucaraccio.model.fertility.nuptiality import married_1988, standard_frequency
from fucaraccio.model.fertility.schedules import NATURAL_1988
from fucaraccio.model.methods import METHODS
from fucaraccio.report.listing.schedule_tables import fertility_table
from fucaraccio.report.screen import charts
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.catalogue import MARRIAGE

TITLE = Text("Del matrimonio a la fecundidad", "From marriage to fertility")
AGE = 25


def lesson(number: Numbers) -> Lesson:
    yield explain(
        tr(
            "La fecundidad a cada edad es la de las casadas, por la proporción que ya se casó. Tres números describen "
            "el matrimonio y uno el control.",
            "Fertility at each age is that of married women, times the share who have married. Three numbers describe "
            "marriage and one control.",
        )
    )
    invitation = tr(
        "Déme los de una población que conozca, o acepte los propuestos.",
        "Give me those of a population that you know, or take the ones offered.",
    )
    yield Aside(explain(invitation), in_key=False)
    offered = changed(
        example("APENDICE2"),
        f"marriage_age={number(14, 12, 17):g}",
        f"ever_married={number(0.9, 0.8, 0.98, 2)}",
        f"years_to_half_married={number(7, 5, 10):g}",
        f"control={number(0.3, 0.1, 0.6, 2)}",
    )
    form = form_of(offered)
    answers = (*MARRIAGE, v.CONTROL)
    for variable in answers:
        values = Values(form, variable, 0)
        values.times = [0]
        yield from guided(values.ask())
    run = form.run
    entry, final, half, control = (run[variable][0, 0] for variable in answers)
    k, i = half / 10, AGE - 11
    g = standard_frequency(np.array(max(AGE - entry, 0) / k)) / k * (entry < AGE)
    by_age = married_1988(np.array([entry]), np.array([half]))[0]
    married, natural, ages = by_age[i - 1], NATURAL_1988[i - 1], range(12, 12 + len(by_age))
    yield picture(
        lambda: charts.beside(
            charts.curve(tr("Ya casadas, por edad", "Married, by age"), ages, final * by_age, 2),
            charts.curve(tr("Fecundidad natural de una casada", "A wife's natural fertility"), ages, NATURAL_1988, 2),
        )
    )
    h = (AGE - entry - 6.06 * k) / k
    formulas = (
        f"  k = {half:g} / 10 = {k:g}\n"
        f"  h = ({AGE} - {entry:g} - 6.06 k) / k = {h:.3f}\n"
        f"  g = 0.19465 / k * exp(-0.174 h - exp(-0.2881 h)) = {g:.4f}\n"
        f"  G = {married:.4f}\n"
        f"  n = 0.02592 * {i}^0.75133 * (39 - {i})^0.54287 * exp(-0.06497 * {i}) = {natural:.4f}"
    )
    yield explain(
        tr(
            f"Con sus números, a los {AGE} años (la edad {i}, desde los 12):\n{formulas}\nk es el ritmo frente al "
            "patrón sueco; g, las que se casan a esa edad; G, la suma de g hasta ahí; n, la fecundidad natural de una "
            f"casada. La tasa es f = n * C * G * (1 - control), con C = {final:g} y control = {control:g}.",
            f"With your numbers, at age {AGE} (age number {i}, from 12):\n{formulas}\nk is the pace against the "
            "Swedish pattern; g, those who marry at that age; G, the sum of g so far; n, a married woman's natural "
            f"fertility. The rate is f = n * C * G * (1 - control), with C = {final:g} and control = {control:g}.",
        )
    )
    yield compute(
        tr(f"¿Cuánto vale f a los {AGE} años?", f"What is f at age {AGE}?"),
        natural * final * married * (1 - control),
        3,
        f"{natural:.4f} * {final:g} * {married:.4f} * (1 - {control:g}).",
        tr("El cuadro promedia f en cada grupo de edad.", "The table averages f over each age group."),
    )
    schedules = METHODS["1988"].schedules(run)
    yield exhibit(fertility_table(run, schedules, 0, 0))
    rates = final * by_age * NATURAL_1988 * (1 - control)
    yield picture(lambda: charts.curve(tr("La tasa f, por edad", "The rate f, by age"), ages, rates, 2))
    more = (1 + control) / 2
    yield compute(
        tr(
            f"Si el control subiera a {more:g}, ¿cuál sería la tasa global?",
            f"If control rose to {more:g}, what would total fertility be?",
        ),
        METHODS["1988"].fertility(run.with_values(v.CONTROL, more)).tfr[0, 0],
        2,
        tr(
            f"Las que no controlan bajan a la mitad, y con ellas la tasa de {schedules.fertility.tfr[0, 0]:.2f}.",
            f"Those who do not control are halved, and with them the rate of {schedules.fertility.tfr[0, 0]:.2f}.",
        ),
        tr(
            "El método de 1988 baja todas las edades por igual; en la realidad bajan más las mayores.",
            "The 1988 method lowers every age alike; in reality the older ages fall more.",
        ),
    )
