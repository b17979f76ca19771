"""The outlook's paths as charts, and in words."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from fucaraccio.language import listed, tr
from fucaraccio.model.outlook import levels
from fucaraccio.report.screen import charts
from fucaraccio.scenario import catalogue, checks
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import SEX_NAMES, STEP, TOTAL, Array, Mask
from fucaraccio.scenario.carried import LIFE_TABLES, Carried
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.statements import marked

HEIGHT = 3
_DECIMALS = {v.TFR: 2, v.ASFR: 2, v.INFANT_MORTALITY: 4, **dict.fromkeys(catalogue.MIGRANTS, 0)}


def chart(scenario: Scenario) -> list[str]:
    """The series of one place: the whole run, if it has any."""
    found = [(series, cells) for series, cells, _ in marked(scenario)]
    places = list(dict.fromkeys(series.place for series, _ in found))
    if not places:
        return []
    place = TOTAL if TOTAL in places else places[0]
    title = tr("LA PERSPECTIVA", "THE OUTLOOK")
    if len(scenario.groups) > 1:
        title += f": {tr('toda la corrida', 'the whole run') if place == TOTAL else place}"
    panels = [_panel(scenario, series, cells) for series, cells in found if series.place == place]
    lines = [title]
    for first in range(0, len(panels), 2):
        lines += charts.beside(*panels[first : first + 2])
    if others := listed([each for each in places if each != place], 3):
        lines.append(tr(f"Con trayectoria propia: {others}.", f"With paths of their own: {others}."))
    return lines


def _panel(scenario: Scenario, series: Carried, cells: Array) -> list[str]:
    variable = catalogue.BY_KEY[series.key]
    given = ~np.isnan(cells[:, 0])
    cells, labels = cells[given], list(compress(scenario.times(variable.time), given))
    is_net = variable in catalogue.MIGRATION and variable.ages
    values = cells.sum(axis=-1) if is_net else levels.level(variable, cells[None], series.sex)[0]
    if is_net and not variable.people:
        values = values / cells.shape[-1]
    name = "e0" if variable in (v.E0, *LIFE_TABLES) else str(v.TFR.label if variable == v.ASFR else variable.label)
    if variable in catalogue.MIGRANTS:  # as a terminal asks for them
        name, values = tr("migración neta anual", "yearly net migration"), values / STEP
    title = f"{name}, {SEX_NAMES[series.sex]}" if variable.by_sex else name
    return charts.curve(title[: charts.PANEL], labels, values, _DECIMALS.get(variable, 1), HEIGHT)


def origin(scenario: Scenario, series: Carried, marks: Mask) -> str:
    """For a series with these marks, from when its figures are the outlook's."""
    first = scenario.times(catalogue.BY_KEY[series.key].time)[int(marks.argmax())]
    text = tr(f"la perspectiva desde {first}", f"the outlook from {first}")
    if not marks[marks.argmax() :].all():
        text += tr(", salvo lo editado", ", but for what was edited")
    if series.is_implied:
        text += tr(", a partir de los niños y mujeres del censo", ", starting from the census's children and women")
    return text


def method(scenario: Scenario) -> list[str]:
    """For a report: which assumptions are the outlook's."""
    found = dict.fromkeys(
        f"{catalogue.BY_KEY[series.key].label} ({origin(scenario, series, marks)})"
        for series, _, marks in marked(scenario)
    )
    if not found:
        return []
    which = listed(found, 10)
    return [
        tr(
            f"Siguen, desde su última cifra, la experiencia de 92 países desde 1950 (Naciones Unidas, World Population "
            f"Prospects): {which}.",
            f"These go on from their last figure by the experience of 92 countries since 1950 (United Nations, World "
            f"Population Prospects): {which}.",
        )
    ]


def remarks(scenario: Scenario) -> Iterator[str]:
    """What the outlook supposed, and what it left as it was."""
    found, run = [series for series, _, _ in marked(scenario)], resolve(scenario).run
    if implied := [series for series in found if series.is_implied]:
        figures = listed(
            [f"{each.last:.2f}" + (f" ({each.place})" if len(run.groups) > 1 else "") for each in implied], 4
        )
        yield tr(
            f"AVISO: sin dato de fecundidad, se parte de la tasa global que implican los niños y las mujeres del "
            f"censo: {figures}. Los censos suelen omitir niños: si falta el 5%, la tasa queda un 5% baja. "
            f"Si la conoce, indíquela.",
            f"WARNING: with no fertility figure, the run starts from the total fertility that the census's children "
            f"and women imply: {figures}. Censuses often miss children: if 5% are missed, it is 5% too low. If you "
            f"know it, give tfr.",
        )
    if not found:
        yield tr(
            "Sus series cubren toda la corrida: la perspectiva no agrega cifras.",
            "Your series cover the whole run: the outlook adds no figures.",
        )
    if any(series.key == v.ASFR.key for series in found):
        yield tr(
            "Las tasas de fecundidad por edad cambian de nivel y conservan su forma.",
            "Fertility rates by age change their level and keep their pattern.",
        )
    if checks.any_given(run, (v.CONTROL, v.MARITAL_LEVEL)).any():
        yield tr(
            "AVISO: la perspectiva no prolonga la nupcialidad ni el control: siguen en su última cifra. Dé la tasa "
            "global de fecundidad.",
            "WARNING: the outlook does not carry on marriage or control: they stay at their last figure. Give tfr.",
        )
