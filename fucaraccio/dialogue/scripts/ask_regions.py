"""The questions on regions' labour markets. The 1988 paper prints none: these are ours, in its voice."""

from functools import partial

import numpy as np

from fucaraccio.dialogue.question import Script
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.ask_pattern import ask_pattern
from fucaraccio.dialogue.scripts.parts.form import FEEDBACK_GROUPS, Form, menu
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import tr
from fucaraccio.model.areas import labour
from fucaraccio.model.initial_population import initial_population
from fucaraccio.model.methods import METHODS
from fucaraccio.report.table import grouped
from fucaraccio.scenario import checks
from fucaraccio.scenario import regional_variables as r

DEMAND = {1: r.LABOUR_DEMAND, 2: r.DEMAND_GROWTH}


def ask_regions(form: Form) -> Script[None]:
    form.enter(sections.ACTIVITY, 0, 0.9)
    for region in form.groups():
        for end in (0, 1):
            yield from ask_pattern(form, r.MEN_ACTIVITY, region, end)
        yield from ask_pattern(form, r.WOMEN_ACTIVITY, region)
        values = Values(form, r.ACTIVITY_TFR, region)
        if len(form.run.groups) <= FEEDBACK_GROUPS:  # the region's own fertility, not the last region's TAI
            form.texts.pop(values.id((0, 0, 0), region - 1), None)
            values.default = f"{METHODS[form.run.method].fertility(form.part(region)).tfr[0, 0]:.2f}"
        yield from values.ask()
    yield from ask_pattern(form, r.REFERENCE_ACTIVITY, 0, default=3)
    yield from Values(form, r.REFERENCE_TFR, 0).ask()
    yield from form.attempt(partial(checks.check_reference, form.run))

    form.enter(sections.DEMAND, 0, 0.5)
    options = tr(
        "PERSONAS EN CADA FECHA|TASA DE CRECIMIENTO, A PARTIR DE LA OFERTA INICIAL",
        "PEOPLE AT EACH DATE|A GROWTH RATE, STARTING FROM THE INITIAL SUPPLY",
    ).split("|")
    title = tr("PARA LA DEMANDA DE FUERZA DE TRABAJO VA A INGRESAR", "FOR LABOUR DEMAND YOU WILL ENTER")
    choices = menu("demand", title, options, f"1: {r.LABOUR_DEMAND.help} 2: {r.DEMAND_GROWTH.help}")
    ways = yield from form.ways(choices, {way: [each] for way, each in DEMAND.items()})
    for region in form.groups():
        yield from form.inspect(partial(_initial_supply, form, region))
        yield from Values(form, DEMAND[ways[region]], region).ask()

    form.enter(sections.DEMAND, 0.5, 1)
    for region in form.groups():
        yield from Values(form, r.PROPENSITY, region).ask()
        yield from ask_pattern(form, r.MIGRANT_SHARE, region)
    options = tr(
        "ABIERTO: LO QUE SOBRA O FALTA SE INTERCAMBIA CON EL EXTERIOR|CERRADO: LLEGAN TANTOS COMO SALEN",
        "OPEN: THE REMAINDER IS EXCHANGED WITH THE OUTSIDE|CLOSED: AS MANY ARRIVE AS LEAVE",
    ).split("|")
    about = tr(
        "En el modelo de 1988 los saldos de las regiones no tienen por qué sumar cero. Con 2 solo se mueve el "
        "menor de los totales de salidas y de llegadas, y cada emigrante llega a otra región.",
        "In the 1988 model the regions' balances need not sum to zero. With 2 only the smaller of all departures "
        "and all arrivals moves, and every emigrant arrives in another region.",
    )
    title = tr("EL SISTEMA DE REGIONES ES", "THE SYSTEM OF REGIONS IS")
    yield from form.option("closed_system", menu("closed_system", title, options, about, default=1))


def _initial_supply(form: Form, region: int) -> str:
    part = form.part(region)
    people = initial_population(part, METHODS[part.method].schedules(part))
    activity = np.stack([part[r.WOMEN_ACTIVITY], part[r.MEN_ACTIVITY][:, 0]], axis=1)
    supply = grouped(labour.supply(people, activity)[0])
    return tr(
        f"\nOferta de fuerza de trabajo en {part.first_year}, {part.group_label(0)}: {supply}",
        f"\nLabour supply in {part.first_year}, {part.group_label(0)}: {supply}",
    )
