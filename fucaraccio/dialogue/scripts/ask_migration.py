"""The revised method's questions on the sex ratio at birth and on net migration."""

from fucaraccio.dialogue.question import Script
from fucaraccio.dialogue.scripts.parts import per_year, sections
from fucaraccio.dialogue.scripts.parts.ask_pattern import ask_pattern
from fucaraccio.dialogue.scripts.parts.form import Form, menu
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import tr
from fucaraccio.model.mortality.revised_tables import USUAL_SEX_RATIO
from fucaraccio.scenario import patterns
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v

NEWER = {4: v.NET_MIGRATION_BY_SEX, 5: v.MIGRATION_RATE, 6: v.MIGRATION_RATE_BY_SEX, 7: v.MIGRATION_RATE_BY_AGE}
WAYS = {2: v.NET_MIGRATION, 3: v.NET_MIGRATION_BY_AGE, **NEWER}


def ask_migration(form: Form) -> Script[None]:
    form.enter(sections.MIGRATION, 0, 0.3)
    options = tr(
        f"{USUAL_SEX_RATIO} NINOS POR NINA|LA DOY PARA CADA QUINQUENIO",
        f"{USUAL_SEX_RATIO} BOYS PER GIRL|I WILL GIVE IT FOR EACH PERIOD",
    ).split("|")
    title = tr("MASCULINIDAD AL NACER", "SEX RATIO AT BIRTH")
    ways = yield from form.ways(
        menu("sex_ratio", title, options, str(v.SEX_RATIO_AT_BIRTH.help), 1), {2: [v.SEX_RATIO_AT_BIRTH]}, 1
    )
    for group in form.groups():
        if ways[group] == 2:
            yield from Values(form, v.SEX_RATIO_AT_BIRTH, group).ask()
    form.enter(sections.MIGRATION, 0.3, 1)
    options = tr(
        "NO HAY|TOTALES POR QUINQUENIO, REPARTIDOS CON UN PATRON|POR SEXO Y EDAD",
        "THERE IS NONE|TOTALS BY PERIOD, SPREAD BY A PATTERN|BY SEX AND AGE",
    ).split("|")
    if form.is_typed:
        options[1] = tr("PERSONAS POR ANO, REPARTIDAS CON UN PATRON", "PEOPLE A YEAR, SPREAD BY A PATTERN")
    if form.offers(*NEWER.values()):
        options += tr(
            "TOTALES POR SEXO|UNA TASA ANUAL POR MIL|TASAS POR SEXO|TASAS POR SEXO Y EDAD",
            "TOTALS BY SEX|A YEARLY RATE PER 1000|RATES BY SEX|RATES BY SEX AND AGE",
        ).split("|")
    title = tr("MIGRACION NETA", "NET MIGRATION")
    if form.run.regional:
        title += tr(", APARTE DE LA QUE MUEVE EL TRABAJO", ", APART FROM THAT DRIVEN BY WORK")
    choices = menu("migration", title, options, str(per_year.HELP if form.is_typed else v.NET_MIGRATION.help), 1)
    ways = yield from form.ways(choices, {way: [each] for way, each in WAYS.items()}, 1)
    for group in form.groups():
        if ways[group] in WAYS:
            values = Values(form, WAYS[ways[group]], group)
            values.default = "0"
            yield from values.ask()
        if ways[group] in WAYS and not WAYS[ways[group]].ages and not form.run.regional:
            yield from ask_pattern(form, r.MIGRANT_SHARE, group, default=len(patterns.MIGRANTS))
    if form.terminal and set(ways) != {1}:
        options = tr(
            "AL FINAL DEL QUINQUENIO|LA MITAD AL COMIENZO Y LA MITAD AL FINAL",
            "AT THE END OF THE PERIOD|HALF AT THE START AND HALF AT THE END",
        ).split("|")
        about = tr(
            "Con 1 la edad es la del final, y en ese quinquenio no nacen hijos de migrantes ni mueren migrantes. "
            "Con 2 sí.",
            "With 1 the age is that at the end, and in that period migrants have no children and do not die. With 2 "
            "they do.",
        )
        yield from form.option(
            "migration_timing",
            menu("migration_timing", tr("LOS MIGRANTES SE CUENTAN", "MIGRANTS ARE COUNTED"), options, about, 1),
        )
    elif form.saved:
        form.run = form.run.with_options(migration_timing=form.saved.option("migration_timing"))
