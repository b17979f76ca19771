"""Lesson 3: from infant mortality to a life table and a stable population."""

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
    predict,
)
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import Text, tr
from fucaraccio.model.indicators import indicators
from fucaraccio.model.methods import METHODS
from fucaraccio.model.mortality.models import west_1988
from fucaraccio.model.projection import project
from fucaraccio.report.listing.schedule_tables import life_table
from fucaraccio.report.screen import charts
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FEMALE

TITLE = Text(
    "De la mortalidad infantil a la tabla de vida y la población estable",
    "From infant mortality to a life table and a stable population",
)


def lesson(number: Numbers) -> Lesson:
    yield explain(
        tr(
            "Donde mueren muchos niños también mueren muchos adultos. Coale y Demeny resumieron esa regularidad en "
            "tablas modelo, y el programa elige una con un solo número.",
            "Where many infants die, many adults die too. Coale and Demeny summed up that regularity in model tables, "
            "and the program chooses one from a single number.",
        )
    )
    form = form_of(
        changed(
            example("APENDICE2"),
            "marriage_age=14",
            "years_to_half_married=7",
            f"infant_mortality={number(0.1, 0.05, 0.2, 3)}",
        )
    )
    yield from guided(Values(form, v.INFANT_MORTALITY, 0).ask())
    run, infant = form.run, form.run[v.INFANT_MORTALITY].item()
    schedules = METHODS["1988"].schedules(run)
    e10 = np.interp(1 - infant, west_1988.SURVIVAL_TO_1, west_1988.E10[FEMALE])
    q0, lived = schedules.life.dying[0, 0, FEMALE, 0], schedules.life.person_years[0, 0, FEMALE]
    yield explain(
        tr(
            f"Sobrevive al primer año {1 - infant:g}. En el modelo Oeste eso da un índice e(10) de {e10:.2f} "
            f"en las mujeres, y una regresión por edad da cada probabilidad de morir. Para ellas, q(0) = {q0:.5f}.",
            f"{1 - infant:g} survive the first year. In model West that gives an index e(10) of {e10:.2f} for women, "
            f"and a regression for each age gives each probability of dying. For them, q(0) = {q0:.5f}.",
        )
    )
    alive = np.append(1, np.cumprod(1 - schedules.life.dying[0, 0, FEMALE, :-1]))
    alive = np.interp(np.arange(81), [0, 1, *range(5, 5 * len(alive) - 5, 5)], alive)
    title = tr("De 100 nacidas, vivas a cada edad", "Of 100 girls born, alive at each age")
    yield picture(lambda: charts.curve(title, range(81), 100 * alive, 0, 5))
    yield compute(
        tr("De 100000 niñas nacidas, ¿cuántas cumplen un año?", "Of 100000 girls born, how many reach age 1?"),
        100_000 * (1 - q0),
        0,
        "l(1) = 100000 * (1 - q(0)).",
        tr(
            "Así sigue, edad por edad; L(X) son los años que viven en cada tramo.",
            "So it goes on, age by age; L(X) is the years lived in each span.",
        ),
    )
    yield exhibit(life_table(run, schedules, 0, 0, FEMALE))
    yield compute(
        tr(
            "¿Cuántas de 1000 mujeres de 60-64 años viven cinco años después?",
            "Of 1000 women aged 60-64, how many are alive five years on?",
        ),
        1000 * lived[14] / lived[13],
        0,
        "1000 * L(65) / L(60).",
        tr(
            "Ese cociente es P(60): con él avanza la proyección.", "That ratio is P(60): the projection moves on by it."
        ),
    )
    fewer_deaths = run.with_values(v.INFANT_MORTALITY, max(infant / 2, v.INFANT_MORTALITY.range("1988")[0]))
    people = np.array([project(each).population[0, 0] for each in (run, fewer_deaths, changed(run, "control=.5"))])
    now, by_deaths, by_births = indicators(people)["percent_65_and_over"]
    yield predict(
        tr(
            f"Con esa mortalidad y {schedules.fertility.tfr[0, 0]:.1f} hijos por mujer, constantes, la población llega "
            f"a una estructura estable, con {now:.2f}% de 65 años y más. ¿Qué la envejece más?",
            f"With that mortality and {schedules.fertility.tfr[0, 0]:.1f} children per woman, both constant, the "
            f"population reaches a stable structure, with {now:.2f}% aged 65 and over. Which ages it more?",
        ),
        tr(
            "La mitad de la mortalidad infantil|La mitad de la fecundidad",
            "Half the infant mortality|Half the fertility",
        ),
        1 + int(by_births > by_deaths),
        tr("¿Qué edad tienen los que se salvan?", "How old are those who are saved?"),
        tr(
            f"Con menos nacimientos los mayores llegan a {by_births:.2f}%; con menos muertes quedan en "
            f"{by_deaths:.2f}%. Salvar niños ensancha la base de la pirámide; tener menos la angosta.",
            f"With fewer births the old come to {by_births:.2f}%; with fewer deaths they stay at {by_deaths:.2f}%. "
            "Saving children widens the base of the pyramid; having fewer narrows it.",
        ),
    )
    yield Aside(picture(lambda: charts.pyramids(people[1:], ["(1)", "(2)"])))
