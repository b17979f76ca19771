"""Lesson 4: three groups, and when two of them may be added up (Fucaraccio 1988, IV.b)."""

from dataclasses import replace

import numpy as np

from fucaraccio.course.teaching import (
    Lesson,
    Numbers,
    changed,
    compute,
    example,
    exhibit,
    explain,
    predict,
)
from fucaraccio.language import Text, tr
from fucaraccio.model.projection import project
from fucaraccio.report.listing.input_tables import input_table
from fucaraccio.report.listing.result_tables import ResultTables
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import STEP, Time

TITLE = Text("Tres grupos, y cuándo se pueden sumar dos", "Three groups, and when two may be added up")


def lesson(number: Numbers) -> Lesson:
    sizes = (f"{group}.population={10 * number(200, 100, 600):g}" for group in "123")
    result = project(changed(example("EJEMPLO"), *sizes))
    run = result.scenario
    yield explain(
        tr(
            "Cada grupo social se proyecta como una población cerrada: nadie pasa de uno a otro. Cuando un grupo "
            "adquiere todos los rasgos de otro, y los conserva, se suman. Este es el ejemplo de 1988; en los tres "
            "grupos todas se casan y nadie controla.",
            "Each social group is projected as a closed population: nobody moves from one to another. When a group "
            "takes on all the traits of another, and keeps them, they are added up. This is the example of 1988; in "
            "all three groups everyone marries and nobody controls.",
        )
    )
    traits = (v.MARRIAGE_AGE, v.YEARS_TO_HALF, v.INFANT_MORTALITY)
    for variable in traits:
        yield exhibit(input_table(run, variable))
    start = next(
        t for t in range(len(run.dates)) if all((run[each][0, t:] == run[each][1, t:]).all() for each in traits)
    )
    year = run.dates[start]
    yield predict(
        tr("¿Desde qué año se pueden sumar los grupos 1 y 2?", "From which year may groups 1 and 2 be added up?"),
        "|".join(map(str, run.dates)),
        start + 1,
        tr("Las filas 1 y 2 deben coincidir en los tres cuadros.", "Rows 1 and 2 must agree in all three tables."),
        tr(
            f"La mortalidad se iguala antes, pero el ritmo del matrimonio recién en {year}.",
            f"Mortality becomes the same earlier, but the pace of marriage only in {year}.",
        ),
    )
    yield exhibit(list(ResultTables(result).summaries())[-1])
    series = {each.key: run[each][:1, start:] for each in run.stored() if each.time is not Time.NONE}
    people = np.pad(result.population[:2, start].sum(axis=0), ((0, 0), (0, 4)), constant_values=np.nan)
    values = series | {v.POPULATION_BY_AGE.key: people[None]}
    joint = replace(run, first_year=year, years=run.years - STEP * start, groups=("1+2",), values=values)
    yield compute(
        tr(
            f"Junto los dos en {year} y los proyecto como uno. ¿Cuántos son en {run.dates[-1]}?",
            f"I join the two in {year} and project them as one. How many are they in {run.dates[-1]}?",
        ),
        project(joint).total_population[0, -1],
        1,
        tr("Es la suma de las filas 1 y 2.", "It is the sum of rows 1 and 2."),
        tr(
            "Con las mismas tasas da igual sumar antes o después. Para ver sumas en sus resultados:\n"
            "  fucaraccio examples\n  fucaraccio replay EJEMPLO --as SUMA --set 1.part_of=A --set 2.part_of=A",
            "With the same rates it is all one to add before or after. To see sums in your results:\n"
            "  fucaraccio examples\n  fucaraccio replay EJEMPLO --as SUM --set 1.part_of=A --set 2.part_of=A",
        ),
    )
