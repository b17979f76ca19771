"""Lesson 7: regions, with migration driven by the labour market (Fucaraccio 1988, VI)."""

from fucaraccio.course.teaching import changed, compute, example, exhibit, explain, form_of, guided, predict
from fucaraccio.dialogue.question import Script
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import Text, tr
from fucaraccio.model.projection import project
from fucaraccio.report.listing.result_tables import ResultTables
from fucaraccio.scenario import regional_variables as r

TITLE = Text("Regiones: el trabajo mueve a la gente", "Regions: work moves people")
SIERRA = 2


def lesson() -> Script[None]:
    form = form_of(changed(example("REGIONES"), "years=10"))
    name, year = form.run.groups[SIERRA], form.run.dates[1]
    yield explain(
        tr(
            "Cada quinquenio, una región se proyecta primero cerrada. Sus tasas de actividad dan la oferta de fuerza "
            "de trabajo; lo que excede a la demanda es la desocupación teórica, y una parte emigra. Estas tres "
            f"regiones son inventadas. Elija cuánto responde {name}.",
            "In each period a region is first projected closed. Its activity rates give the labour supply; what "
            "exceeds demand is theoretical unemployment, and part of it emigrates. These three regions are invented. "
            f"Choose how strongly {name} responds.",
        )
    )
    yield from guided(Values(form, r.PROPENSITY, SIERRA).ask())
    result, propensity = project(form.run), form.run[r.PROPENSITY][SIERRA]
    tables = {table.key: table for table in ResultTables(result).summaries()}
    yield exhibit(tables["summary/labour_supply"])
    yield exhibit(tables["summary/labour_demand"])
    yield from compute(
        tr(f"¿Cuál es el saldo migratorio de {name} en {year}?", f"What is the net migration of {name} in {year}?"),
        result.net_migration[SIERRA, 0] - result.capped_emigration[SIERRA, 0],
        0,
        tr(f"Es -{propensity:g} * (oferta - demanda).", f"It is -{propensity:g} * (supply - demand)."),
        tr(
            "Negativo es que se van; nunca salen de una edad más de los que hay.",
            "Negative means that they leave; never more of an age than there are.",
        ),
    )
    yield exhibit(tables["summary/net_migration"])
    closed = project(changed(form.run, "closed_system=yes"))
    total = closed.net_migration[:, 0].sum()
    yield from predict(
        tr("Si se cierra el sistema, el total de ese cuadro...", "If the system is closed, the total of that table..."),
        tr("No cambia|Es cero", "Does not change|Is zero"),
        1 + int(abs(total) < 1e-3),
        tr(
            "Cada emigrante llega a otra región: se mueve solo el menor de los totales de salidas y de llegadas.",
            "Every emigrant arrives in another region: only the smaller of all departures and all arrivals moves.",
        ),
    )
    yield exhibit(next(table for table in ResultTables(closed).summaries() if table.key == "summary/net_migration"))
