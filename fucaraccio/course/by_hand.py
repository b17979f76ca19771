"""Lesson 11: one step of a projection, worked by hand."""

from fucaraccio.course.teaching import Aside, Lesson, Numbers, changed, compute, example, exhibit, explain
from fucaraccio.language import Text, tr
from fucaraccio.model.projection import project
from fucaraccio.report.table import Table, fixed, grouped, side_by_side
from fucaraccio.scenario.axes import FEMALE, FERTILE, STEP

TITLE = Text("Un quinquenio de proyección, a mano", "One period of a projection, by hand")
AGE = 4  # 20-24


def lesson(number: Numbers) -> Lesson:
    run = changed(
        example("APENDICE2"),
        f"population={1000 * number(20, 10, 40):g}",
        "marriage_age=14",
        "years_to_half_married=7",
        f"control={number(0.4, 0.2, 0.6, 2)}",
        f"infant_mortality={number(0.06, 0.03, 0.1, 3)}",
    )
    result, (first, last) = project(run), run.dates
    women, survival, rates = result.population[0, :, FEMALE], result.survival_ratio[0, 0, FEMALE], result.asfr[0, 0]
    start, ratios, shown = women[0].round(), survival[1:].round(4), slice(1, FERTILE.stop)
    yield explain(
        tr(
            "Proyectar es repetir tres cuentas: los vivos envejecen cinco años y algunos mueren; las mujeres tienen "
            "hijos; los que sobreviven forman el grupo 0-4. La población es inventada, cerrada y de tasas constantes.",
            "To project is to repeat three sums: the living grow five years older and some die; women have children; "
            "those who survive make up ages 0-4. The population is invented, closed, and its rates are constant.",
        )
    )
    header = tr(f"Edad|En {first}|Sobreviven 5 años|Hijos por año", f"Age|In {first}|Survive 5 years|Births a year")
    columns = (result.ages[shown], fixed(start[shown], 0), fixed(ratios[shown], 4), fixed([0, *rates], 4))
    yield exhibit(Table([tr("MUJERES", "WOMEN")], [header.split("|")], side_by_side(*columns)))
    yield compute(
        tr(f"¿Cuántas mujeres de 25-29 años hay en {last}?", f"How many women aged 25-29 are there in {last}?"),
        start[AGE] * ratios[AGE],
        0,
        tr(
            f"Son las de 20-24 en {first}, por su relación de sobrevivencia.",
            f"They are those aged 20-24 in {first}, times their survival ratio.",
        ),
        f"{start[AGE]:.0f} * {ratios[AGE]:.4f}.",
    )
    rate = rates[AGE - FERTILE.start].round(4)
    yield compute(
        tr(
            f"¿Cuántos hijos tienen en {first} las de 20-24?", f"How many children do those aged 20-24 have in {first}?"
        ),
        start[AGE] * rate,
        0,
        tr("Son las mujeres por su tasa anual.", "It is the women times their yearly rate."),
        f"{start[AGE]:.0f} * {rate:.4f}.",
    )
    before, after = (women[:, FERTILE] * rates).sum(axis=1).round(1)
    births = STEP * (before + after) / 2
    yield compute(
        tr(
            f"Sumando las edades nacen {before} niños en {first}, y {after} en {last}. ¿Cuántos en el quinquenio?",
            f"Over all ages {before} children are born in {first}, and {after} in {last}. How many in the period?",
        ),
        births,
        0,
        tr("Es cinco veces el promedio de los dos años.", "It is five times the mean of the two years."),
        f"5 * ({before} + {after}) / 2.",
    )
    share, lives = (women[1, 0] / result.births[0, 0] / survival[0]).round(4), survival[0].round(4)
    yield compute(
        tr(
            f"De los nacidos, {share} son niñas, y {lives} de ellas llegan a {last}. ¿Cuántas tienen 0-4 entonces?",
            f"Of those born, {share} are girls, and {lives} of them live to {last}. How many are 0-4 then?",
        ),
        births * share * lives,
        0,
        tr("Multiplique los nacimientos por las dos proporciones.", "Multiply the births by both shares."),
        f"{births:.1f} * {share} * {lives}.",
    )
    rows = [
        [tr(f"Mujeres de 25-29 en {last}", f"Women aged 25-29 in {last}"), grouped(women[1, AGE + 1], 1)],
        [tr("Nacimientos", "Births"), grouped(result.births[0, 0], 1)],
        [tr(f"Niñas de 0-4 en {last}", f"Girls aged 0-4 in {last}"), grouped(women[1, 0], 1)],
    ]
    note = tr("Con los hombres se hace igual, y se vuelve a empezar.", "The same is done for men, and it starts again.")
    yield Aside(exhibit(Table([tr("LO QUE DA EL PROGRAMA", "WHAT THE PROGRAM GIVES")], [], rows, [note])))
