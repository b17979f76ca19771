"""The questions on marriage and fertility."""

import re
from functools import partial

import numpy as np

from fucaraccio.dialogue.question import Script
from fucaraccio.dialogue.scripts.parts import sections
from fucaraccio.dialogue.scripts.parts.form import Form, Menu, menu
from fucaraccio.dialogue.scripts.parts.values import Index, Values
from fucaraccio.language import tr
from fucaraccio.model import calibration
from fucaraccio.model.initial_population import refuse_childless
from fucaraccio.model.methods import METHODS
from fucaraccio.report.listing.input_tables import input_table
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import Array, Time
from fucaraccio.scenario.catalogue import MARRIAGE
from fucaraccio.scenario.variable import Variable

WAYS: dict[int, tuple[Variable, ...]] = {
    1: (*MARRIAGE, v.CONTROL),
    2: (*MARRIAGE, v.MARITAL_LEVEL, v.MARITAL_CONTROL),
    3: (*MARRIAGE, v.TFR),
    6: (v.TFR, v.MEAN_AGE),
    4: (v.TFR,),
    5: (v.ASFR,),
    7: (v.BIRTHS,),
}
FACTORS, NO_FACTORS, OBSERVED = 1, 2, 3
TFR_TAG = "TGF|TFR"
_NO_BIRTHS = {v.EVER_MARRIED: 0, v.CONTROL: 1, v.MARITAL_LEVEL: 0, v.TFR: 0}


def ask_fertility(form: Form) -> Script[None]:
    form.enter(sections.FERTILITY, 0, 0.85)
    ways = [1] * len(form.run.groups)
    if form.run.method != "1988":
        ways = yield from form.ways(_ways_menu(more=form.offers(v.MEAN_AGE, v.BIRTHS)), dict(WAYS))
        yield from form.option("fertility_by", _timing_menu())
    targets = np.array(form.run[v.TFR])  # total fertility rates typed in place of the control
    for group in form.groups():
        keeps_mean_age = ways[group] == 3 and form.saved_cells(v.MEAN_AGE, group) is not None
        for variable in (*WAYS[ways[group]], *[v.MEAN_AGE] * keeps_mean_age):
            yield from _values(form, variable, group, targets[group]).ask()
        yield from _settle(form, group, targets[group])
    if any(WAYS[way][0] not in (v.ASFR, v.BIRTHS) for way in ways) or (
        form.saved and form.saved.given(v.FERTILITY_FACTOR).any()
    ):
        yield from _ask_factors(form, ways, targets)


def _ways_menu(*, more: bool) -> Menu:
    options = tr(
        "NUPCIALIDAD Y GRADO GENERAL DE CONTROL, COMO EN 1988|NUPCIALIDAD, M Y m DE COALE-TRUSSELL|"
        "NUPCIALIDAD Y TASA GLOBAL|SOLO LA TASA GLOBAL DE FECUNDIDAD|TASAS OBSERVADAS POR EDAD",
        "MARRIAGE AND GENERAL DEGREE OF CONTROL, AS IN 1988|MARRIAGE, AND COALE-TRUSSELL M AND m|"
        "MARRIAGE AND TOTAL FERTILITY|ONLY THE TOTAL FERTILITY RATE|OBSERVED RATES BY AGE",
    )
    options += more * tr(
        "|TASA GLOBAL Y EDAD MEDIA DE LA FECUNDIDAD|NACIMIENTOS DE UN ANO, POR EDAD DE LA MADRE",
        "|TOTAL FERTILITY AND MEAN AGE AT CHILDBEARING|A YEAR'S BIRTHS, BY THE MOTHER'S AGE",
    )
    about = tr(
        "4 es lo más breve: la forma por edad sale del modelo de Coale-Trussell con una nupcialidad "
        "latinoamericana. 5 es lo más exacto, si tiene las tasas.",
        "4 is the shortest: the age pattern follows from the Coale-Trussell model with a Latin American "
        "marriage pattern. 5 is the most accurate, if you have the rates.",
    )
    return menu(
        "fertility",
        tr("PARA LA FECUNDIDAD VA A INGRESAR", "FOR FERTILITY YOU WILL ENTER"),
        options.split("|"),
        about,
    )


def _timing_menu() -> Menu:
    options = tr("EN CADA FECHA|EN CADA QUINQUENIO", "AT EACH DATE|IN EACH FIVE-YEAR PERIOD").split("|")
    about = tr(
        "Por fecha (1980, 1985...) se interpola entre fechas; por quinquenio (1980-1985) es como la publican "
        "Naciones Unidas y el CELADE.",
        "By date (1980, 1985...) it is interpolated between dates; by period (1980-1985) is how the United "
        "Nations and CELADE publish it.",
    )
    return menu("fertility_by", tr("DA LA FECUNDIDAD", "FERTILITY IS GIVEN"), options, about, default=1)


def _values(form: Form, variable: Variable, group: int, targets: Array) -> Values:
    values = Values(form, variable, group)
    plain = values.read
    solves = variable == v.CONTROL and form.run.method == "1988"

    def read(text: str, index: Index) -> float:
        tagged = re.match(rf"({TFR_TAG}) *", text, re.IGNORECASE) if solves else None
        tfr = v.TFR.parse(text[tagged.end() :], "revised") if tagged else np.nan
        if tagged:
            value = calibration.control_for(tfr, calibration.natural_tfr(form.part(group))[0, index[0]])
        else:
            value = plain(text, index)
        if index[0] == 0 and _NO_BIRTHS.get(variable) == value:
            refuse_childless(form.part(group), np.ones(1, bool))
        targets[index[0]] = tfr
        return value

    values.read = read
    if solves:
        values.tag = TFR_TAG
        values.heading += (
            tr(
                "(O DEME LA TASA GLOBAL Y YO LO CALCULO. EJ. TGF 4.5)",
                "(OR GIVE TOTAL FERTILITY AND I SOLVE FOR IT, E.G. TFR 4.5)",
            ),
        )
    return values


def _settle(form: Form, group: int, targets: Array, *, observed: bool = False) -> Script[None]:
    """Calibrate a group to what was observed, and tell its total fertility."""
    part = form.part(group)
    solved = ~np.isnan(targets)
    if solved.any():
        part = part.with_values(v.TFR, targets)
    if observed and part.method != "1988":
        part = yield from form.attempt(partial(calibration.with_fertility_factors, part, np.ones(1, bool)))
    elif observed or solved.any():
        part = (yield from form.attempt(partial(calibration.calibrate, part))).scenario
    if observed or solved.any():
        form.take(part, group)
        for variable in [v.CONTROL] * bool(solved.any()) + [v.FERTILITY_FACTOR] * observed:
            yield from form.feedback(partial(input_table, part, variable))
    yield from form.inspect(partial(_total_fertility, form, group))


def _total_fertility(form: Form, group: int) -> str:
    part = form.part(group)
    tfr = METHODS[part.method].fertility(part).tfr
    refuse_childless(part, tfr[:, 0] == 0)
    figures = ", ".join(f"{year}: {value:.2f}" for year, value in zip(part.times(Time.FERTILITY), tfr[0], strict=True))
    return f"{tr('Tasa global de fecundidad', 'Total fertility rate')}:\n{figures}"


def _ask_factors(form: Form, ways: list[int], targets: Array) -> Script[None]:
    form.enter(sections.FERTILITY, 0.85, 1)
    structure = Menu(
        "fertility_factors",
        tr(
            "(3 CALCULA LOS FACTORES CON SUS TASAS OBSERVADAS POR EDAD)",
            "(3 WORKS OUT THE FACTORS FROM YOUR OBSERVED RATES BY AGE)",
        ),
        3,
        tr(
            "El modelo da una forma por edad que puede no ser la observada. 1 pide ocho factores por grupo "
            "(tasa observada / tasa del modelo); 3 pide las tasas del año inicial y los calcula; 2 no corrige.",
            "The model gives an age pattern that may not be the observed one. 1 asks for eight factors a group "
            "(observed rate / model rate); 3 asks for the first year's rates and works them out; 2 corrects nothing.",
        ),
        tr(
            "1 MODIFICA LA ESTRUCTURA DE FECUNDIDAD  2 CONTINUA?",
            "1 CHANGE THE AGE PATTERN OF FERTILITY  2 CONTINUE?",
        ),
        NO_FACTORS,
    )
    choices = yield from form.ways(structure, {FACTORS: [v.FERTILITY_FACTOR]}, NO_FACTORS)
    for group in form.groups():
        if choices[group] == NO_FACTORS or (choices[group] == OBSERVED and WAYS[ways[group]][0] in (v.ASFR, v.BIRTHS)):
            continue
        values = Values(form, v.FERTILITY_FACTOR if choices[group] == FACTORS else v.ASFR, group)
        values.times, values.default = [0], "1" * (choices[group] == FACTORS)
        yield from values.ask()
        if choices[group] == OBSERVED:
            targets[group, 0] = np.nan  # the rates themselves now say what the first date's total is
        yield from _settle(form, group, targets[group], observed=choices[group] == OBSERVED)
