"""Lesson 9: fertility from the ground up, and a projection with it."""

import numpy as np

from fucaraccio import numerals
from fucaraccio.cohort import presets, schedules
from fucaraccio.cohort.simulation import simulate
from fucaraccio.course.teaching import (
    Aside,
    Lesson,
    Numbers,
    compute,
    example,
    exhibit,
    explain,
    picture,
    predict,
)
from fucaraccio.dialogue.question import Question
from fucaraccio.language import Text, tr
from fucaraccio.model.projection import project
from fucaraccio.report.screen import charts
from fucaraccio.report.table import Table, fixed, grouped
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FERTILE_AGES

TITLE = Text("La fecundidad mujer por mujer: simular una cohorte", "Fertility woman by woman: simulating a cohort")
WOMEN = 10_000


def lesson(number: Numbers) -> Lesson:
    yield explain(
        tr(
            "Entre dos nacimientos pasan tres tiempos: la infecundidad posparto, la espera hasta concebir y el "
            "embarazo. Con una probabilidad mensual p de concebir, la espera media es 1 / p - 1 meses.",
            "Three spells lie between two births: post-partum infecundity, the wait for a conception, and pregnancy. "
            "With a monthly probability p of conceiving, the mean wait is 1 / p - 1 months.",
        )
    )
    pause, p = number(4, 2, 12), number(0.2, 0.1, 0.3, 2)
    yield compute(
        tr(
            f"Con {pause:g} meses de posparto, p = {p}, 9 de embarazo y sin pérdidas, ¿cuánto dura el intervalo?",
            f"With {pause:g} months post-partum, p = {p}, 9 of pregnancy and no losses, how long is the interval?",
        ),
        pause + (1 / p - 1) + 9,
        1,
        f"{pause:g} + (1 / {p} - 1) + 9.",
        tr(
            "La simulación agrega pérdidas, esterilidad, viudez y divorcio.",
            "The simulation adds losses, sterility, widowhood and divorce.",
        ),
    )
    yield explain(
        tr(
            "En la cohorte latinoamericana de Ridley el posparto dura menos de 4 meses. La lactancia lo alarga.",
            "In Ridley's Latin American cohort the post-partum pause lasts under 4 months. Nursing lengthens it.",
        )
    )
    prompt = tr(
        "MESES DE POSPARTO CON LACTANCIA PROLONGADA, DE 8 A 24 ?",
        "MONTHS POST-PARTUM WITH LONG BREASTFEEDING, 8 TO 24 ?",
    )
    about = tr("Lo habitual es de 10 a 18.", "It is usually from 10 to 18.")
    offered = f"{number(12, 8, 20):g}"
    months = yield Question(
        "months", prompt, lambda text: schedules.number(numerals.parse(text), 8, 24), about, (), offered, offered
    )
    basic = presets.changed(presets.based_on("latin-america"), "women", WOMEN)
    cohorts = [
        simulate(presets.from_document(each))
        for each in (basic, presets.changed(basic, "postpartum.live_birth", {"mean": months}))
    ]
    tfr = [cohort["tfr"].value.item() for cohort in cohorts]
    yield predict(
        tr(
            "El posparto se multiplica. La tasa global de fecundidad...",
            "Post-partum infecundity is multiplied. Total fertility...",
        ),
        tr("Baja a menos de la mitad|Baja, pero menos|Sube", "Falls to under half|Falls, but by less|Rises"),
        1 + int(tfr[1] > tfr[0] / 2) + int(tfr[1] > tfr[0]),
        tr("El embarazo y la espera no cambian.", "Pregnancy and the wait do not change."),
        tr(
            f"Pasa de {tfr[0]:.2f} a {tfr[1]:.2f}: el posparto es solo una parte del intervalo.",
            f"It goes from {tfr[0]:.2f} to {tfr[1]:.2f}: post-partum infecundity is only part of the interval.",
        ),
    )
    run = example("EJEMPLO").with_options(method="revised").with_values(v.CONTROL, np.nan)
    people = [
        project(run.with_values(v.ASFR, np.append(0, cohort["asfr"].value))).total_population[:, -1].sum()
        for cohort in cohorts
    ]
    rows = [
        [tr("Tasa global", "Total fertility"), *fixed(tfr, 2)],
        [
            tr("Intervalo, meses", "Interval, months"),
            *fixed((each["mean_birth_interval"].value[0] for each in cohorts), 1),
        ],
        [tr(f"EJEMPLO en {run.dates[-1]}", f"EJEMPLO in {run.dates[-1]}"), *map(grouped, people)],
    ]
    commands = f"  fucaraccio simulate latin-america --as L --set postpartum.live_birth.mean={months:g}"
    note = tr(
        f"Para hacerlo usted:\n{commands}\ny responda L donde el cuestionario pide las tasas por edad.",
        f"To do it yourself:\n{commands}\nand answer L where the questionnaire asks for the rates by age.",
    )
    title = tr(f"{grouped(WOMEN)} MUJERES SIMULADAS", f"{grouped(WOMEN)} SIMULATED WOMEN")
    series = dict(zip(("RIDLEY", tr("LACTANCIA", "NURSING")), (each["asfr"].value for each in cohorts), strict=True))
    bars = charts.bars(FERTILE_AGES.labels[1:], series, 3)
    yield Aside(picture(lambda: [tr("TASAS DE FECUNDIDAD", "FERTILITY RATES"), *bars]))
    yield Aside(exhibit(Table([title], [["", *series]], rows, [note])))
