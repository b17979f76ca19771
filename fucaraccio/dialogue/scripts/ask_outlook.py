"""The outlook in a terminal: the fertility that a census implies, and the paths before they are accepted."""

from dataclasses import replace
from functools import partial

from fucaraccio.dialogue.question import Chart, Refusal, Script, Show, offer
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.outlook import starting
from fucaraccio.model.outlook.carrying import carried_on
from fucaraccio.report.screen import outlook_paths
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.scenario import Scenario


def takes_implied_fertility(census: Scenario) -> Script[bool]:
    run = resolve(census).run
    lacking = starting.lacking_fertility(run)
    if not census.has_outlook or not lacking.any():
        return False
    tfr = starting.implied_tfr(run[v.POPULATION_BY_AGE][lacking].sum(axis=0))
    heading = tr(
        f"FALTA LA FECUNDIDAD. LOS NINOS Y MUJERES DEL CENSO IMPLICAN UNOS {tfr:.1f} HIJOS\n"
        "POR MUJER; MAS, SI EL CENSO OMITIO NINOS",
        f"FERTILITY IS MISSING. THE CENSUS'S CHILDREN AND WOMEN IMPLY ABOUT {tfr:.1f} CHILDREN\n"
        "PER WOMAN; MORE, IF THE CENSUS MISSED CHILDREN",
    )
    options = tr("PARTIR DE ESA CIFRA|DAR LA MIA", "START FROM THAT FIGURE|GIVE MY OWN")
    about = tr(
        "Es la de los cinco años anteriores al censo (Hauer y Schmertmann 2020). Se le suman luego los niños que "
        "murieron, pero no los omitidos.",
        "It is that of the five years before the census (Hauer and Schmertmann 2020). Children who died are then added "
        "to it, but not those who were missed.",
    )
    return bool((yield offer("implied_fertility", heading, options.split("|"), about)) == 1)


def with_paths_accepted(run: Scenario) -> Script[Scenario]:
    """The run with the outlook's paths, which are shown first; or with each series held."""
    try:
        run = starting.begun(run)
    except InputError as error:
        yield Refusal(error)
        raise
    return (yield from accepted(run))


def accepted(run: Scenario) -> Script[Scenario]:
    lines = outlook_paths.chart(run)
    for remark in outlook_paths.remarks(run):
        yield Show(partial(str, remark), "yellow")
    if not lines:
        return run
    yield Show(partial(Chart, lines))
    options = tr("SI|NO: CADA SERIE QUEDA EN SU ULTIMA CIFRA", "YES|NO: EACH SERIES STAYS AT ITS LAST FIGURE")
    about = tr(
        "Así se han movido desde 1950 los países con esos niveles. Las cifras quedan en el archivo .toml, donde puede "
        "cambiarlas.",
        "This is how countries at those levels have moved since 1950. The figures go in the .toml file, where you can "
        "change them.",
    )
    if (
        yield offer("outlook", tr("ACEPTA ESTAS TRAYECTORIAS", "DO YOU ACCEPT THESE PATHS"), options.split("|"), about)
    ) == 1:
        return run
    return replace(carried_on(run, moving=False), carried=()).with_options(outlook="no")
