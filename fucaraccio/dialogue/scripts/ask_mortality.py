"""The questions on mortality."""

from functools import partial

import numpy as np

from fucaraccio.dialogue.question import Script
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.form import Form, Menu, menu
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.language import tr
from fucaraccio.model.calibration import calibrate
from fucaraccio.model.methods import METHODS
from fucaraccio.model.mortality.life_table import check_factor, largest_factors, with_factors
from fucaraccio.report.listing.input_tables import input_table
from fucaraccio.scenario import checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.catalogue import MORTALITY_MODELS
from fucaraccio.scenario.variable import Variable

NEWER = {7: (v.SURVIVORS,), 8: (v.PERSON_YEARS,), 9: (v.DEATHS,)}
WAYS = {
    6: (v.E0, v.INFANT_MORTALITY),
    1: (v.SURVIVAL_TO_1,),
    2: (v.INFANT_MORTALITY,),
    3: (v.E0,),
    4: (v.MX,),
    5: (v.QX,),
    **NEWER,
}
FACTORS, NO_FACTORS = 1, 2
OBSERVED = {3: v.QX, 4: v.MX}


def _ways_menu(method: str, *, more: bool) -> Menu:
    def between(variable: Variable) -> str:
        low, high = variable.range_text(method).split(tr(" a ", " to "))
        return tr(f"VALOR ENTRE {low} Y {high}", f"A VALUE BETWEEN {low} AND {high}")

    options = [
        f"{tr('PROBAB. SOBREVIVENCIA HASTA EDAD 1', 'PROBABILITY OF SURVIVING TO AGE 1')}: {between(v.SURVIVAL_TO_1)}",
        f"{v.INFANT_MORTALITY.prompt}: {between(v.INFANT_MORTALITY)}",
    ]
    about = tr(
        "La mortalidad infantil y la sobrevivencia hasta la edad 1 suman uno: use la que tenga a mano. Con ella "
        "el programa elige una tabla de vida modelo para cada sexo.",
        "Infant mortality and survival to age 1 add up to one: use whichever you have. From it the program "
        "chooses a model life table for each sex.",
    )
    if method == "1988":
        return menu("mortality", tr("PARA AMBOS SEXOS VA A INGRESAR", "FOR BOTH SEXES YOU WILL ENTER"), options, about)
    options += [f"{WAYS[way][0].prompt}, {tr('POR SEXO', 'BY SEX')}" for way in (3, 4, 5)]
    if more:
        options.append(tr("ESPERANZA DE VIDA Y MORTALIDAD INFANTIL", "LIFE EXPECTANCY AND INFANT MORTALITY"))
        options += [str(each.prompt) for (each,) in NEWER.values()]
    about += tr(" La esperanza de vida la elige mejor.", " Life expectancy chooses it better.")
    return menu("mortality", tr("PARA LA MORTALIDAD VA A INGRESAR", "FOR MORTALITY YOU WILL ENTER"), options, about)


def ask_mortality(form: Form) -> Script[None]:
    form.enter(sections.MORTALITY, 0, 0.7)
    both = form.saved and (form.saved.given(v.E0) & form.saved.given(v.INFANT_MORTALITY)).any()
    more = bool(both) or form.offers(v.SURVIVORS, v.PERSON_YEARS, v.DEATHS)
    ways = yield from form.ways(_ways_menu(form.run.method, more=more), dict(WAYS))
    if form.run.method != "1988" and {1, 2, 3, 6, 9} & set(ways):
        yield from _ask_model(form)
    for group in form.groups():
        for variable in WAYS[ways[group]]:
            if not variable.by_sex:
                yield from _ask_infants(form, variable, group, named=len(WAYS[ways[group]]) > 1)
            else:
                yield from Values(form, variable, group).ask()
                yield from form.attempt(partial(checks.check_values, form.part(group), variable))
        yield from form.inspect(partial(_life_expectancy, form, group))
    yield from _ask_factors(form)


def _ask_infants(form: Form, variable: Variable, group: int, *, named: bool) -> Script[None]:
    noun = "REGION" if form.run.regional else tr("GRUPO", "GROUP")
    values = Values(
        form, variable, group, (f"{tr('ENTRE DATO', 'ENTER THE VALUE FOR')} {noun} {form.run.groups[group]}",)
    )
    values.heading += (str(variable.prompt),) * named
    values.labels, values.year_width = [str(year) for year in form.run.dates], 4
    cells = form.cells(v.INFANT_MORTALITY, group)
    if variable == v.SURVIVAL_TO_1 and (saved := form.saved_cells(v.INFANT_MORTALITY, group)) is not None:
        values.saved = np.round(1 - saved, 12)
    yield from values.ask(cells)
    if variable == v.SURVIVAL_TO_1:
        cells[:] = np.round(1 - cells, 12)  # or 1 - .98881 would fall a hair outside the range


def _ask_model(form: Form) -> Script[None]:
    about = tr(
        "El modelo da la forma por edad de la mortalidad. 1 es el que mejor reproduce a América Latina; 2, a los "
        "países de Europa y América del Norte. Las familias de Coale-Demeny subestiman hoy a los mayores de 80.",
        "The model gives the age pattern of mortality. 1 reproduces Latin America best; 2, the countries of Europe "
        "and North America. Coale and Demeny's families now give too few people over 80.",
    )
    title = tr("MODELO DE MORTALIDAD", "MORTALITY MODEL")
    yield from form.option("mortality_model", menu("model", title, list(MORTALITY_MODELS.values()), about, default=1))
    if form.run.option("mortality_model") == "standard":
        forms = (v.STANDARD_MX, v.STANDARD_QX)
        about = tr(
            "Una tabla de vida por sexo, que el programa sube o baja de nivel con el logito de Brass.",
            "One life table for each sex, whose level the program moves up or down with Brass's logit.",
        )
        saved = next((n for n, each in enumerate(forms, 1) if form.saved_cells(each, 0) is not None), 0)
        title = tr("VA A INGRESAR", "YOU WILL ENTER")
        variable = forms[
            (yield from form.choose(menu("standard", title, [each.prompt for each in forms], about), saved)) - 1
        ]
        yield from Values(form, variable, 0).ask()
        yield from form.attempt(partial(checks.check_values, form.part(0), variable))


def _life_expectancy(form: Form, group: int) -> str:
    part = form.part(group)
    e0 = with_factors(part, METHODS[part.method].life_tables(part)).e0[0]
    figures = ", ".join(f"{year}: {women:.1f}/{men:.1f}" for year, (women, men) in zip(part.dates, e0, strict=False))
    return f"{tr('Esperanza de vida, mujeres/hombres', 'Life expectancy, women/men')}:\n{figures}"


def _factors_menu(method: str) -> Menu:
    heading = tr(
        "1 ENTRA FACTORES DE CORRECCION PARA LAS RELACIONES DE SUPERVIVENCIA",
        "1 ENTER CORRECTION FACTORS FOR THE SURVIVAL RATIOS",
    )
    about = tr(
        "1 pide 17 factores por sexo y grupo (relación observada / relación del modelo); 2 no corrige.",
        "1 asks for 17 factors for each sex and group (observed ratio / model ratio); 2 corrects nothing.",
    )
    if method != "1988":
        return Menu(
            "survival_factors",
            heading,
            2,
            about,
            tr("2 CONTINUA SIN CORREGIR?", "2 CONTINUE UNCORRECTED?"),
            NO_FACTORS,
        )
    more = tr(
        "(3 CALCULA LOS FACTORES CON SU TABLA DE Q(X), 4 CON SU TABLA DE M(X))",
        "(3 WORKS OUT THE FACTORS FROM YOUR TABLE OF Q(X), 4 FROM YOUR TABLE OF M(X))",
    )
    about += tr(
        " 3 y 4 piden la tabla de vida observada del primer quinquenio.",
        " 3 and 4 ask for the observed life table of the first period.",
    )
    prompt = tr("2 USA COALE-DEMENY, MODELO OESTE SIN CORREGIR?", "2 USE COALE-DEMENY, MODEL WEST, UNCORRECTED?")
    return Menu("survival_factors", f"{more}\n{heading}", 4, about, prompt, NO_FACTORS)


def _ask_factors(form: Form) -> Script[None]:
    form.enter(sections.MORTALITY, 0.7, 1)
    choices = yield from form.ways(_factors_menu(form.run.method), {FACTORS: [v.SURVIVAL_FACTOR]}, NO_FACTORS)
    for group in form.groups():
        if choices[group] == NO_FACTORS:
            continue
        yield from (_factors(form, group) if choices[group] == FACTORS else _observed(form, group, choices[group]))
        yield from form.inspect(partial(_life_expectancy, form, group))


def _factors(form: Form, group: int) -> Script[None]:
    largest = largest_factors(METHODS[form.run.method].life_tables(form.part(group)))[0]
    values = Values(form, v.SURVIVAL_FACTOR, group)
    plain = values.read
    values.read = lambda text, index: check_factor(plain(text, index), largest[index[1:]])
    values.default = "1"
    yield from values.ask()


def _observed(form: Form, group: int, choice: int) -> Script[None]:
    values = Values(form, OBSERVED[choice], group)
    values.times = [0]
    yield from values.ask()
    part = (yield from form.attempt(partial(calibrate, form.part(group)))).scenario
    form.take(part, group)
    yield from form.feedback(partial(input_table, part, v.SURVIVAL_FACTOR))
