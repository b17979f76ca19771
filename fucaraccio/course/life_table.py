"""Lesson 3: from infant mortality to a life table and a stable population."""

import numpy as np

from fucaraccio.course.teaching import changed, compute, example, exhibit, explain, form_of, guided, predict
from fucaraccio.dialogue.question import Chart, Script, Show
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


def lesson() -> Script[None]:
    yield explain(
        tr(
            "Donde mueren muchos niños también mueren muchos adultos. Coale y Demeny resumieron esa regularidad en "
            "tablas modelo, y el programa elige una con un solo número.",
            "Where many infants die, many adults die too. Coale and Demeny summed up that regularity in model tables, "
            "and the program chooses one from a single number.",
        )
    )
    form = form_of(changed(example("APENDICE2"), "marriage_age=14", "years_to_half_married=7", "infant_mortality=.1"))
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
    yield from compute(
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
    yield from compute(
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
    yield from predict(
        tr(
            "Con tasas constantes, la población llega a una estructura estable. ¿Qué la envejece más?",
            "Under constant rates, a population reaches a stable structure. Which ages it more?",
        ),
        tr(
            "La mitad de la mortalidad infantil|La mitad de la fecundidad",
            "Half the infant mortality|Half the fertility",
        ),
        1 + int(by_births > by_deaths),
        tr(
            f"Los de 65 y más pasan de {now:.1f}% a {by_deaths:.1f}% con menos muertes, y a {by_births:.1f}% con menos "
            "nacimientos. Salvar niños ensancha la base de la pirámide; tener menos la angosta.",
            f"Those aged 65 and over go from {now:.1f}% to {by_deaths:.1f}% with fewer deaths, and to {by_births:.1f}% "
            "with fewer births. Saving children widens the base of the pyramid; having fewer narrows it.",
        ),
    )
    yield Show(lambda: Chart(["", *charts.pyramids(people[1:], ["(1)", "(2)"])]))
