"""The outlook in a terminal: its paths, before they are accepted."""

from dataclasses import replace
from functools import partial

from fucaraccio.dialogue.question import Chart, Refusal, Script, Show, offer
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.outlook import starting
from fucaraccio.model.outlook.carrying import carried_on, held_after
from fucaraccio.report.screen import outlook_paths
from fucaraccio.scenario.scenario import Scenario


def with_paths_accepted(run: Scenario) -> Script[Scenario]:
    """The run with the outlook's paths, which are shown first; or with each series held."""
    try:
        run = starting.begun(run)
    except InputError as error:
        yield Refusal(error)
        raise
    return (yield from accepted(run))


def accepted(run: Scenario, *, kept_years: int = 0) -> Script[Scenario]:
    """Of a run that has been made longer, the first `kept_years` stay whatever the answer."""
    lines = outlook_paths.chart(run)
    for remark in outlook_paths.remarks(run):
        yield Show(partial(str, remark), "yellow")
    if not lines:
        return run
    yield Show(partial(Chart, lines))
    options = tr("SI|NO: CADA SERIE QUEDA EN SU ULTIMA CIFRA", "YES|NO: EACH SERIES STAYS AT ITS LAST FIGURE")
    if kept_years:
        year = run.first_year + kept_years
        options = tr(
            f"SI|NO: DESPUES DE {year}, CADA SERIE QUEDA EN SU ULTIMA CIFRA",
            f"YES|NO: AFTER {year}, EACH SERIES STAYS AT ITS LAST FIGURE",
        )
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
    if kept_years:
        return held_after(run, kept_years)
    return replace(carried_on(run, moving=False), carried=()).with_options(outlook="no")
