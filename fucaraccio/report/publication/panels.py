"""What the page shows of an area. Python draws the first area from this list, and the page's script any other."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fucaraccio.language import tr
from fucaraccio.report.publication.figures import FLOWS, Edition

_STRUCTURE = ("percent_under_15", "percent_15_to_64", "percent_65_and_over", "dependency_ratio")
_RATES = ("e0_female", "e0_male", "infant_mortality", "birth_rate", "death_rate", "migration_rate", "growth_rate")
_LABOUR = ("labour_supply", "labour_demand", "theoretical_unemployment")
ENDS = ("population_low", "population_high")


class Column(NamedTuple):
    run: int
    key: str
    label: str


class Panel(NamedTuple):
    kind: str  # "lines" or "table" of its columns; "pyramid" of a run; "ages"
    title: str
    columns: Sequence[Column] = ()
    band: bool = False  # the first column's interval is drawn


def panels(edition: Edition) -> dict[str, list[Panel]]:
    """By section."""
    pyramids = [
        Panel("pyramid", run.name if len(edition.runs) > 1 else tr("Pirámide", "Pyramid"), [Column(at, "", "")])
        for at, run in enumerate(edition.runs)
    ]
    ages = Panel("ages", tr("Población por sexo y edad", "Population by sex and age"))
    charts, tables = (_of_one if len(edition.runs) == 1 else _of_several)(edition)
    return {
        tr("Población", "Population"): [charts[0], *pyramids],
        tr("Evolución", "Over time"): charts[1:],
        tr("Cuadros", "Tables"): [*tables, ages],
    }


def _of_one(edition: Edition) -> tuple[list[Panel], list[Panel]]:
    series = edition.runs[0].series

    def panel(kind: str, title: str, *keys: str) -> Iterator[Panel]:
        if columns := [Column(0, key, series[key].label) for key in keys if key in series]:
            yield Panel(kind, title, columns, keys == ("population",) and ENDS[0] in series)

    flows, labour = tr("Componentes del cambio (personas)", "Components of change (people)"), tr("Trabajo", "Labour")
    charts = [
        *panel("lines", tr("Población total (personas)", "Total population (people)"), "population"),
        *panel("lines", flows, *FLOWS),
        *panel("lines", tr("Estructura por edad", "Age structure"), *_STRUCTURE[:3]),
        *panel("lines", series["tfr"].label, "tfr"),
        *panel("lines", tr("Esperanza de vida al nacer", "Life expectancy at birth"), *_RATES[:2]),
        *panel("lines", labour, *_LABOUR[:2]),
    ]
    by_date = series["tfr"].times != series["growth_rate"].times
    tables = [
        *panel(
            "table",
            tr("Población y estructura", "Population and structure"),
            "population",
            *ENDS,
            *_STRUCTURE,
            *["tfr"] * by_date,
        ),
        *panel("table", flows, *FLOWS),
        *panel("table", tr("Indicadores", "Indicators"), *["tfr"] * (not by_date), *_RATES),
        *panel("table", labour, *_LABOUR),
    ]
    return charts, tables


def _of_several(edition: Edition) -> tuple[list[Panel], list[Panel]]:
    def panel(kind: str, key: str) -> Iterator[Panel]:
        if columns := [Column(at, key, run.name) for at, run in enumerate(edition.runs) if key in run.series]:
            yield Panel(kind, edition.runs[columns[0].run].series[key].label, columns)

    moves = any(run.series["net_migration"].values.any() for run in edition.runs)
    flows = FLOWS[: 2 + moves]
    charted = ("population", "tfr", "e0_female", "dependency_ratio", *flows, _LABOUR[2])
    listed = ("population", "percent_under_15", "percent_65_and_over", *flows)
    return [each for key in charted for each in panel("lines", key)], [
        each for key in listed for each in panel("table", key)
    ]
