"""NAME.LST: the run's inputs and tables as fixed-width text."""

from collections.abc import Iterable, Iterator

from fucaraccio import __version__
from fucaraccio.language import tr
from fucaraccio.model.results import Projection
from fucaraccio.report import boundary_notes
from fucaraccio.report import table as layout
from fucaraccio.report.listing.input_tables import input_tables
from fucaraccio.report.listing.result_tables import DETAILED_GROUPS, ResultTables, is_detailed
from fucaraccio.report.notices import described, for_the_listing, noun_of_1988
from fucaraccio.report.table import Table
from fucaraccio.scenario.catalogue import OPTIONS
from fucaraccio.scenario.scenario import Scenario


def settings(scenario: Scenario) -> list[str]:
    options = scenario.chosen_options()
    if scenario.method != "1988":
        options["mortality_model"] = scenario.option("mortality_model")
    return [f"{OPTIONS[key].label}: {value}" for key, value in options.items() if key not in ("kind", "method")]


def tables(result: Projection) -> Iterator[Table]:
    scenario = result.scenario
    notes = settings(scenario) + for_the_listing(result)
    if scenario.method != "1988":
        notes.insert(0, f"fucaraccio {__version__}")
    if not is_detailed(scenario):
        notes.append(
            tr(
                f"Con más de {DETAILED_GROUPS} grupos van solo los resúmenes; --detail pide todo.",
                f"With more than {DETAILED_GROUPS} groups only the summaries go here; --detail asks for all.",
            )
        )
    title = tr("PROYECCION DE POBLACION", "POPULATION PROJECTION")
    about = described(scenario, noun_of_1988(scenario) if scenario.method == "1988" else "")
    yield Table([f"FUCARACCIO. {title}: {scenario.name}", about], [], [], notes)
    yield Table([tr("DATOS INICIALES", "INPUT DATA")], [], [])
    yield from input_tables(scenario, by_age=is_detailed(scenario))
    yield from boundary_notes.tables(scenario)
    yield Table([tr("RESULTADOS", "RESULTS")], [], [])
    skipped = set(scenario.skipped_tables)
    yield from (table for table in ResultTables(result) if table.key not in skipped)


def encoded(tables: Iterable[Table]) -> Iterator[bytes]:
    """UTF-8 with Windows line ends on every system, so that the same run gives the same bytes."""
    for table in tables:
        yield ("\r\n".join(layout.lines(table)) + "\r\n\r\n\r\n").encode()
