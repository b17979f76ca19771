"""Lesson 5: the desk procedure for correction factors (Fucaraccio 1988, IV.d), on Donoso's Chile 1970."""

import numpy as np

from fucaraccio import storage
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
from fucaraccio.model.arrays import ratio
from fucaraccio.model.methods import METHODS
from fucaraccio.report.listing.schedule_tables import fertility_table
from fucaraccio.report.screen import charts
from fucaraccio.report.table import Table, fixed, side_by_side
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import FERTILE_AGES, STEP
from fucaraccio.sheets.assemble.lookup import looked_up
from fucaraccio.sheets.tables import TableFile

TITLE = Text("Factores de corrección en el escritorio: Chile 1970", "Correction factors at the desk: Chile 1970")


def lesson(number: Numbers) -> Lesson:
    method, asked = METHODS["1988"], int(number(3, 2, 5))  # 25-29
    entry, final, half = number(14, 13, 15), number(88, 85, 95), number(7, 6, 8)
    run = changed(
        example("APENDICE2"),
        "name=Chile 1970",
        "first_year=1970",
        f"marriage_age={entry}",
        f"ever_married={final / 100}",
        f"years_to_half_married={half}",
    )
    observed = looked_up(
        TableFile(storage.shipped("published", "donoso-1979.csv")).read(), v.ASFR, run, 0, lambda _: None
    )[0][0, 0]
    tfr, natural = STEP * observed.sum(), method.fertility(run).tfr[0, 0]
    header = tr("EDAD|OBSERVADA|MODELO", "AGE|OBSERVED|MODEL").split("|")
    columns = [FERTILE_AGES.labels, fixed(observed, 4)]
    yield explain(
        tr(
            "Si conoce las tasas por edad, el modelo puede reproducirlas en dos pasos: primero el nivel, con el "
            "control; después la forma, con un factor por edad.",
            "If you know the rates by age, the model can reproduce them in two steps: first the level, through "
            "control; then the shape, with a factor for each age.",
        )
    )
    total = tr(f"Suma: {observed.sum():.4f}", f"Sum: {observed.sum():.4f}")
    yield exhibit(Table(["CHILE 1970 (DONOSO 1979)"], [header[:2]], side_by_side(*columns), [total]))
    yield compute(
        tr("¿Cuál es la tasa global de fecundidad observada?", "What is the observed total fertility rate?"),
        tfr,
        2,
        tr("Es cinco veces la suma.", "It is five times the sum."),
        tr("Una mujer pasa cinco años en cada grupo.", "A woman spends five years in each group."),
    )
    yield compute(
        tr(
            f"Supongo ingreso al matrimonio a los {entry:g}, {final:g}% de casadas y la mitad casada en {half:g} años: "
            f"sin control resultan {natural:.3f} hijos. ¿Qué control da la tasa observada?",
            f"I assume entry into marriage at {entry:g}, {final:g}% married and half of them in {half:g} years: with "
            f"no control that gives {natural:.3f} children. What control gives the observed rate?",
        ),
        1 - tfr / natural,
        2,
        f"1 - {tfr:.3f} / {natural:.3f}.",
        tr(
            "En 1988 se buscaba por tanteo, con corridas de cinco años.",
            "In 1988 it was found by trial, with five-year runs.",
        ),
    )
    run = run.with_values(v.CONTROL, 1 - tfr / natural)
    model = method.fertility(run).rates[0, 0]
    factors = ratio(observed, model)
    title = tr("MISMO NIVEL, DISTINTA FORMA", "THE SAME LEVEL, ANOTHER SHAPE")
    series = dict(zip(header[1:], (observed, model), strict=True))
    yield picture(lambda: [title, *charts.bars(FERTILE_AGES.labels, series, 4)])
    age = FERTILE_AGES.labels[asked]
    yield compute(
        tr(f"¿Cuál es el factor de {age}?", f"What is the factor for {age}?"),
        factors[asked],
        2,
        tr("Es la tasa observada dividida por la del modelo.", "It is the observed rate divided by the model's."),
        tr("Así salen los ocho que pide el cuestionario.", "So come all eight that the questionnaire asks for."),
    )
    form = form_of(run.with_values(v.FERTILITY_FACTOR, factors.round(4)))
    yield from guided(Values(form, v.FERTILITY_FACTOR, 0).ask())
    schedules = method.schedules(form.run)
    yield Aside(exhibit(fertility_table(form.run, schedules, 0, 0)))
    gap = np.abs(schedules.fertility.rates[0, 0] - observed).max()
    closing = tr(
        f"Las tasas corregidas difieren de las observadas a lo más en {gap:.4f}. Hoy el programa hace todo esto "
        f"solo: responda TGF {tfr:.2f} al control, y 3 a la pregunta de la estructura.",
        f"The corrected rates differ from the observed ones by at most {gap:.4f}. Today the program does all this "
        f"itself: answer TFR {tfr:.2f} for control, and 3 at the question on the age pattern.",
    )
    yield Aside(explain(closing))
