"""Lesson 8: what the method alone changes."""

from dataclasses import replace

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
    picture,
    predict,
)
from fucaraccio.language import Text, tr
from fucaraccio.model.areas.labour import to_80
from fucaraccio.model.conversion import converted
from fucaraccio.model.projection import project
from fucaraccio.report.screen import charts, comparison
from fucaraccio.report.table import grouped
from fucaraccio.scenario.axes import FERTILE_AGES

TITLE = Text("El método revisado: qué cambia solo por el método", "The revised method: what the method alone changes")


def lesson(number: Numbers) -> Lesson:
    today = ("first_year=2020", "years=30", "population=1000000", "marriage_age=14", "years_to_half_married=8")
    control = number(0.72, 0.55, 0.78, 2)
    old = replace(changed(example("APENDICE2"), *today, f"control={control}", "infant_mortality=.012"), name="M1988")
    results = [project(old), project(replace(converted(old, "revised", lambda _: None), name="REV"))]
    commands = (
        "  fucaraccio examples\n  fucaraccio replay EJEMPLO --method revised --as REV\n  fucaraccio compare EJEMPLO REV"
    )
    yield explain(
        tr(
            "El método de 1988 es para poblaciones jóvenes. Tomo una de hoy, inventada: un millón de personas, "
            f"{control:.0%} "
            f"de control y mortalidad infantil de 12 por mil. Con la misma tasa global, cambio el método. Con uno "
            f"de los ejemplos se hace así:\n{commands}",
            "The 1988 method was made for young populations. I take one of today, invented: a million people, "
            f"{control:.0%} "
            f"control and infant mortality of 12 per 1000. Keeping its fertility, I change the method. With one of the "
            f"examples it is done so:\n{commands}",
        )
    )
    oldest = [to_80(result.population[0, -1])[:, -1].sum() for result in results]
    yield predict(
        tr(
            "¿Qué método da más personas de 80 y más en 2050?",
            "Which method gives more people aged 80 and over in 2050?",
        ),
        tr("El de 1988|El revisado", "That of 1988|The revised one"),
        1 + int(oldest[1] > oldest[0]),
        tr("¿Hasta qué edad vivía la gente en 1988?", "To what age did people live in 1988?"),
        tr(
            f"Son {grouped(oldest[0])} contra {grouped(oldest[1])}. En 1988 todos los de 80 y más mueren dentro del "
            "quinquenio; el revisado los sigue hasta 100 y más.",
            f"It is {grouped(oldest[0])} against {grouped(oldest[1])}. In 1988 everyone aged 80 and over dies within "
            "the period; the revised method follows them to 100 and over.",
        ),
    )
    rates = [result.asfr[0, 0] for result in results]
    bars = charts.bars(FERTILE_AGES.labels, dict(zip(("M1988", "REV"), rates, strict=True)), 4)
    yield picture(lambda: [tr("TASAS DE FECUNDIDAD", "FERTILITY RATES"), *bars])
    yield compute(
        tr(
            "A los 40-44, ¿cuántas veces cabe la tasa revisada en la de 1988?",
            "At 40-44, how many times does the revised rate go into that of 1988?",
        ),
        np.divide(*(each[6].round(4) for each in rates)),
        1,
        tr("Divida la de 1988 por la revisada.", "Divide that of 1988 by the revised one."),
        tr(
            "Las parejas controlan cuando ya tienen hijos: por eso el revisado baja más las edades altas.",
            "Couples control once they have children: so the revised method lowers the older ages more.",
        ),
    )
    yield Aside(exhibit(list(comparison.effects(results))[1]))
