"""Lesson 7: regions, with migration driven by the labour market (Fucaraccio 1988, VI)."""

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
    predict,
)
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import Text, tr
from fucaraccio.model.projection import project
from fucaraccio.report.listing.result_tables import ResultTables
from fucaraccio.scenario import regional_variables as r

TITLE = Text("Regiones: el trabajo mueve a la gente", "Regions: work moves people")
SIERRA = 2


def lesson(number: Numbers) -> Lesson:
    run = changed(example("REGIONES"), "years=10")
    offered = run[r.PROPENSITY].copy()
    offered[SIERRA] = number(offered[SIERRA], 0.3, 0.9, 2)
    form = form_of(run.with_values(r.PROPENSITY, offered))
    name, year = form.run.groups[SIERRA], form.run.dates[1]
    yield explain(
        tr(
            "Cada quinquenio, una región se proyecta primero cerrada. Sus tasas de actividad dan la oferta de fuerza "
            "de trabajo; lo que excede a la demanda es la desocupación teórica, y una parte emigra. Estas tres "
            f"regiones son inventadas. La propensión dice cuánto responde {name}.",
            "In each period a region is first projected closed. Its activity rates give the labour supply; what "
            "exceeds demand is theoretical unemployment, and part of it emigrates. These three regions are invented. "
            f"The propensity says how strongly {name} responds.",
        )
    )
    yield from guided(Values(form, r.PROPENSITY, SIERRA).ask())
    result, propensity = project(form.run), form.run[r.PROPENSITY][SIERRA]
    tables = {table.key: table for table in ResultTables(result).summaries()}
    yield exhibit(tables["summary/labour_supply"])
    yield exhibit(tables["summary/labour_demand"])
    yield compute(
        tr(f"¿Cuál es el saldo migratorio de {name} en {year}?", f"What is the net migration of {name} in {year}?"),
        result.net_migration[SIERRA, 0] - result.capped_emigration[SIERRA, 0],
        0,
        tr(f"Es -{propensity:g} * (oferta - demanda).", f"It is -{propensity:g} * (supply - demand)."),
        tr(
            "Negativo es que se van; nunca salen de una edad más de los que hay.",
            "Negative means that they leave; never more of an age than there are.",
        ),
    )
    yield Aside(exhibit(tables["summary/net_migration"]))
    closed = project(changed(form.run, "closed_system=yes"))
    total = closed.net_migration[:, 0].sum()
    yield predict(
        tr("Si se cierra el sistema, la suma de los saldos...", "If the system is closed, the sum of net migration..."),
        tr("No cambia|Es cero", "Does not change|Is zero"),
        1 + int(abs(total) < 1e-3),
        tr("Cerrado, nadie entra al país ni sale de él.", "Closed, nobody enters the country or leaves it."),
        tr(
            "Cada emigrante llega a otra región: se mueve solo el menor de los totales de salidas y de llegadas.",
            "Every emigrant arrives in another region: only the smaller of all departures and all arrivals moves.",
        ),
    )
    yield Aside(exhibit(next(each for each in ResultTables(closed).summaries() if each.key == "summary/net_migration")))
