"""Lesson 12: a forecast from a census and two figures, and how far to trust it."""

import numpy as np

from fucaraccio.course.teaching import Lesson, Numbers, changed, compute, example, explain, picture, predict
from fucaraccio.language import Text, tr
from fucaraccio.model.outlook import carrying, starting
from fucaraccio.model.projection import project
from fucaraccio.outputs.view import View
from fucaraccio.report.screen import charts, outlook_paths
from fucaraccio.report.table import grouped
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.scenario import Scenario

TITLE = Text("La perspectiva: un pronóstico con dos cifras", "The outlook: a forecast from two figures")
YEARS = 30


def _held(tfr: float, e0: float) -> Scenario:
    """The example's municipalities as one country, whose rates never change."""
    towns = example("MUNICIPIOS")
    run = Scenario("PAIS", towns.first_year, YEARS, (tr("País", "Country"),), {}, {"method": "revised"})
    run = run.with_values(v.POPULATION_BY_AGE, towns[v.POPULATION_BY_AGE].sum(axis=0, keepdims=True))
    return changed(run, f"tfr={tfr}", f"e0.female={e0}", f"e0.male={e0 - 5}")


def lesson(number: Numbers) -> Lesson:
    tfr, e0 = number(3.2, 2.8, 4.5, 1), number(72, 66, 76)
    held = _held(tfr, e0)
    run = carrying.carried_on(starting.begun(carrying.with_repeats_to_carry(held)))
    view, year = View(project(run)), run.last_year
    yield explain(
        tr(
            f"Un país inventado tiene un censo, {tfr:g} hijos por mujer, y mujeres que viven {e0:g} años. La "
            "perspectiva continúa esas cifras como lo hicieron desde 1950 los países que pasaron por ese nivel.",
            f"An invented country has a census, {tfr:g} children per woman, and women who live {e0:g} years. The "
            "outlook carries those figures on as the countries that passed through that level did since 1950.",
        )
    )
    yield picture(lambda: outlook_paths.chart(run))
    people, with_rates_held = view.totals[-1, -1], project(held).total_population[0, -1]
    yield predict(
        tr(
            f"Frente a dejar las tasas como están hoy, ¿cómo queda la población en {year}?",
            f"Against holding today's rates, how does the population come out in {year}?",
        ),
        tr("Más chica|Más grande", "Smaller|Larger"),
        1 + int(people > with_rates_held),
        tr(
            "¿Qué pesa más: los que no nacen, o los que no mueren?", "Which weighs more: fewer births, or fewer deaths?"
        ),
        tr(
            f"Son {grouped(people)} contra {grouped(with_rates_held)}.",
            f"It is {grouped(people)} against {grouped(with_rates_held)}.",
        ),
    )
    low, high = (view[f"population_{end}"][-1] for end in ("low", "high"))
    yield picture(lambda: charts.curve(tr("Población", "Population"), view.years, view.totals[-1], 0, 6, (low, high)))
    ends = np.round([low[-1], high[-1], people], -3)
    yield compute(
        tr(
            f"De cada 10 futuros, 8 terminan entre {grouped(ends[0])} y {grouped(ends[1])}. ¿Qué por ciento del "
            f"pronóstico, {grouped(ends[2])}, mide esa banda?",
            f"Of every 10 futures, 8 end between {grouped(ends[0])} and {grouped(ends[1])}. What per cent of the "
            f"forecast, {grouped(ends[2])}, is that band's width?",
        ),
        100 * (ends[1] - ends[0]) / ends[2],
        0,
        tr("Reste los extremos, y divida por el pronóstico.", "Subtract the ends, and divide by the forecast."),
        tr("La banda no incluye los errores del censo.", "The band leaves out the census's errors."),
    )
    commands = (
        "  fucaraccio examples\n  fucaraccio import municipios-2022.csv tasas.csv --outlook --as PAIS\n"
        "  fucaraccio report PAIS --variants"
    )
    yield explain(
        tr(
            f"Las variantes alta y baja no son bandas: dicen qué pasaría con medio hijo más o menos. "
            f"Pruebe:\n{commands}",
            f"The high and low variants are not bands: they say what half a child more or less would do. "
            f"Try:\n{commands}",
        )
    )
