"""Lesson 6: a policy scenario by replay."""

from dataclasses import replace

from fucaraccio import numerals
from fucaraccio.course.teaching import (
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
from fucaraccio.dialogue.question import Question
from fucaraccio.language import Text, tr
from fucaraccio.model.projection import project
from fucaraccio.report.screen import charts, comparison
from fucaraccio.scenario import variables as v

TITLE = Text("Un escenario de política, con replay", "A policy scenario, by replay")


def lesson(number: Numbers) -> Lesson:
    base = example("EJEMPLO")
    first, last = base.dates[0], base.dates[-1]
    yield explain(
        tr(
            f"Un escenario es una corrida guardada con alguna respuesta cambiada. En el ejemplo de tres grupos nadie "
            f"controla. Suponga un programa de planificación familiar que parte de cero en {first}.",
            f"A scenario is a saved run with some answer changed. In the three-group example nobody controls. "
            f"Suppose a family planning programme that starts from nothing in {first}.",
        )
    )
    prompt = tr(f"PROPORCION DE CASADAS QUE CONTROLA EN {last} ?", f"SHARE OF MARRIED WOMEN WHO CONTROL IN {last} ?")
    offered = numerals.brief(number(0.5, 0.2, 0.8, 2))
    goal = yield Question(
        "goal", prompt, lambda text: v.CONTROL.parse(text, "1988"), v.CONTROL.explained("1988"), ("",), offered, offered
    )
    setting = f"control=0:{numerals.brief(goal)}"
    results = [project(base), project(replace(changed(base, setting), name="PLAN"))]
    commands = (
        f"  fucaraccio examples\n  fucaraccio replay EJEMPLO --as PLAN --set {setting}\n"
        "  fucaraccio compare EJEMPLO PLAN"
    )
    yield explain(
        tr(
            f"En su terminal serían dos órdenes; a:b es una recta de la primera fecha a la última:\n{commands}",
            f"In your terminal it takes two commands; a:b is a straight line from first date to last:\n{commands}",
        )
    )
    without, with_plan = (result.total_population.sum(axis=0) for result in results)
    yield predict(
        tr(
            f"Con el programa, la población de {last} será...",
            f"With the programme, the population in {last} will be...",
        ),
        tr(f"Mayor que la de {first}|Menor que la de {first}", f"Larger than in {first}|Smaller than in {first}"),
        1 if with_plan[-1] > with_plan[0] else 2,
        tr("¿Quiénes serán las madres en esos años?", "Who will be the mothers in those years?"),
        tr(
            f"Pasa de {with_plan[0]:.0f} a {with_plan[-1]:.0f}. El control llega de a poco, y las madres de estos "
            "años ya habían nacido: es la inercia demográfica.",
            f"It goes from {with_plan[0]:.0f} to {with_plan[-1]:.0f}. Control comes slowly, and the mothers of these "
            "years were already born: that is demographic momentum.",
        ),
    )
    yield exhibit(comparison.differences([result.scenario for result in results]))
    yield exhibit(list(comparison.effects(results))[1])
    series = {base.name: without, "PLAN": with_plan}
    yield picture(
        lambda: [tr("POBLACION TOTAL", "TOTAL POPULATION"), *charts.bars(list(map(str, base.dates)), series, 0)]
    )
    yield compute(
        tr(f"¿Cuántas personas menos hay en {last}?", f"How many fewer people are there in {last}?"),
        without[-1] - with_plan[-1],
        0,
        tr("Es la diferencia entre las dos poblaciones.", "It is the difference between the two populations."),
        tr(
            "Todas serían menores de 15, y por eso baja la dependencia. Para probar muchos valores, use sweep.",
            "All of them would be under 15, which is why dependency falls. To try many values, use sweep.",
        ),
    )
