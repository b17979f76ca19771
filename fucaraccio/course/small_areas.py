"""Lesson 10: municipalities from two censuses, adding up to their provinces."""

from dataclasses import replace

import numpy as np

from fucaraccio.course.teaching import (
    Lesson,
    Numbers,
    compute,
    example,
    exhibit,
    explain,
    predict,
)
from fucaraccio.language import Text, tr
from fucaraccio.model.projection import project
from fucaraccio.report.table import Table, grouped, side_by_side
from fucaraccio.scenario import variables as v

TITLE = Text("Municipios con dos censos y las metas de su provincia", "Municipalities from two censuses and targets")


def lesson(number: Numbers) -> Lesson:
    run = example("MUNICIPIOS")
    scale = np.array([number(1, 0.94, 1.06, 3) for _ in run.groups])
    run = run.with_values(v.PREVIOUS_POPULATION, (run[v.PREVIOUS_POPULATION] * scale[:, None, None]).round())
    blind = replace(run.with_values(v.PREVIOUS_POPULATION, np.nan).with_values(v.PREVIOUS_YEAR, np.nan), targets=())
    result, year, first = project(run), int(run[v.PREVIOUS_YEAR][0]), run.first_year
    yield explain(
        tr(
            "Un municipio no suele tener tasas propias, pero sí dos censos. Quienes tenían 10-14 años en el primero "
            "tienen 20-24 en el segundo: si faltan más que en la provincia, se fueron. Los datos son inventados.",
            "A municipality seldom has rates of its own, but it has two censuses. Those aged 10-14 at the first are "
            "20-24 at the second: if more are missing than in the province, they left. The data are invented.",
        )
    )
    before, after = run[v.PREVIOUS_POPULATION][:4, :, 2].sum(axis=1), run[v.POPULATION_BY_AGE][:4, :, 4].sum(axis=1)
    rows = side_by_side(run.groups[:4], *([grouped(each) for each in column] for column in (before, after)))
    yield exhibit(Table([tr("UNA COHORTE", "ONE COHORT")], [["", f"10-14, {year}", f"20-24, {first}"]], rows))
    place = int((after / before).argmin())
    name = run.groups[place]
    yield compute(
        tr(f"¿Cuál es la razón de esa cohorte en {name}?", f"What is that cohort's ratio in {name}?"),
        after[place] / before[place],
        2,
        tr("Divida los de 20-24 por los de 10-14.", "Divide those aged 20-24 by those aged 10-14."),
        tr("El programa la compara con la de la provincia.", "The program sets it against the province's."),
    )
    with_it, without = result.total_population[place, -1], project(blind).total_population[place, -1]
    yield predict(
        tr(
            f"Frente a darle las tasas del país, ¿cómo queda {name} con los dos censos?",
            f"Against giving it the country's rates, how does {name} come out with both censuses?",
        ),
        tr("Más chico|Más grande", "Smaller|Larger"),
        1 + int(with_it > without),
        tr("¿Retuvo a sus jóvenes, o los perdió?", "Did it keep its young, or lose them?"),
        tr(
            f"Son {grouped(with_it)} contra {grouped(without)}. La tendencia pasada sigue, cada vez más débil.",
            f"It is {grouped(with_it)} against {grouped(without)}. The past trend goes on, ever weaker.",
        ),
    )
    assert result.population_low is not None and result.population_high is not None
    columns = (result.population_low[:, -1], result.total_population[:, -1], result.population_high[:, -1])
    yield exhibit(
        Table(
            [tr(f"POBLACION EN {run.dates[-1]}", f"POPULATION IN {run.dates[-1]}")],
            [tr(",Desde,Proyección,Hasta", ",From,Projection,To").split(",")],
            side_by_side(run.groups, *([grouped(each) for each in column] for column in columns)),
        )
    )
    yield predict(
        tr(
            "De diez municipios, ¿cuántos espera que terminen fuera de su intervalo?",
            "Of ten municipalities, how many do you expect to end outside their intervals?",
        ),
        tr("Ninguno|Dos|Cinco", "None|Two|Five"),
        2,
        tr("Son intervalos del 80%.", "They are 80% intervals."),
        tr(
            "Es un intervalo del 80%, y da por buena la meta de la provincia. Pruebe:\n"
            "  fucaraccio examples\n  fucaraccio report MUNICIPIOS",
            "It is an 80% interval, and takes the province's target as right. Try:\n"
            "  fucaraccio examples\n  fucaraccio report MUNICIPIOS",
        ),
    )
