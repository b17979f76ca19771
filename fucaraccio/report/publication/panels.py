"""What the page shows of an area. Python draws the first area from this list, and the page's script any other.

The usual results have their place here. Any other that a run publishes gets a chart and a table of its own.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fucaraccio.language import tr
from fucaraccio.outputs.declared import ENDS, OUTPUTS
from fucaraccio.report.publication.figures import FLOWS, Edition, Figures

_AGE_GROUPS = ("percent_under_15", "percent_15_to_64", "percent_65_and_over")
_STRUCTURE = ("population", *_AGE_GROUPS, "dependency_ratio")
_E0 = ("e0_female", "e0_male")
_RATES = ("tfr", *_E0, "infant_mortality", "birth_rate", "death_rate", "migration_rate", "growth_rate")
_LABOUR = ("labour_supply", "labour_demand", "theoretical_unemployment")
_PLACED = {*_STRUCTURE, *FLOWS, *_RATES, *_LABOUR}


class Column(NamedTuple):
    run: int
    key: str
    label: str
    time: str = ""  # the only one that is shown


class Panel(NamedTuple):
    kind: str  # "lines" or "table" of its columns; "last", a table of runs side by side; "pyramid" of a run; "ages"
    title: str
    columns: Sequence[Column] = ()


def panels(edition: Edition) -> dict[str, list[Panel]]:
    """By section."""
    pyramids = [
        Panel("pyramid", run.name if len(edition.runs) > 1 else tr("Pirámide", "Pyramid"), [Column(at, "", "")])
        for at, run in enumerate(edition.runs)
    ]
    ages = Panel("ages", tr("Población por sexo y edad", "Population by sex and age"))
    charts, tables = _of_one(edition.runs[0]) if len(edition.runs) == 1 else _of_several(edition)
    return {
        tr("Población", "Population"): [charts[0], *pyramids],
        tr("Evolución", "Over time"): charts[1:],
        tr("Cuadros", "Tables"): [*tables, ages],
    }


def indicators(runs: Iterable[Figures]) -> list[str]:
    """The keys of all their series, but for the ends of bands."""
    return list(dict.fromkeys(key for run in runs for key in run.series if not key.endswith(ENDS)))


def _with_ends(run: Figures, keys: Iterable[str]) -> list[str]:
    return [key + end for key in keys for end in ("", *ENDS) if key + end in run.series]


def _of_one(run: Figures) -> tuple[list[Panel], list[Panel]]:
    series = run.series

    def chart(title: str, *keys: str) -> Iterator[Panel]:
        if columns := [Column(0, key, series[key].label) for key in keys if key in series]:
            yield Panel("lines", title, columns)

    def table(title: str, *keys: str) -> Iterator[Panel]:
        if columns := [Column(0, key, series[key].label) for key in _with_ends(run, keys)]:
            yield Panel("table", title, columns)

    flows = tr("Componentes del cambio (personas por año)", "Components of change (people per year)")
    labour = tr("Trabajo", "Labour")
    charts = [
        *chart(tr("Población total (personas)", "Total population (people)"), "population"),
        *chart(flows, *FLOWS),
        *chart(tr("Estructura por edad (%)", "Age structure (%)"), *_AGE_GROUPS),
        *chart(series["tfr"].label, "tfr"),
        *chart(tr("Esperanza de vida al nacer (años)", "Life expectancy at birth (years)"), *_E0),
        *chart(labour, *_LABOUR[:2]),
    ]
    by_date = [key for key in _RATES if "-" not in series[key].times[0]]
    tables = [
        *table(tr("Población y estructura", "Population and structure"), *_STRUCTURE, *by_date),
        *table(flows, *FLOWS),
        *table(tr("Indicadores", "Indicators"), *(key for key in _RATES if key not in by_date)),
        *table(labour, *_LABOUR),
    ]
    for output in OUTPUTS.values():
        keys = [key for key in indicators([run]) if series[key].output == output.key and key not in _PLACED]
        charts += chart(output.heading, *keys)
        tables += table(output.heading, *keys)
    return charts, tables


def _of_several(edition: Edition) -> tuple[list[Panel], list[Panel]]:
    runs = edition.runs

    def panels_of(kind: str, keys: Iterable[str]) -> Iterator[Panel]:
        for key in keys:
            if columns := [Column(at, key, run.name) for at, run in enumerate(runs) if key in run.series]:
                yield Panel(kind, runs[columns[0].run].series[key].label, columns)

    flows = ["births", "deaths"]
    if any(run.series["net_migration"].values.any() for run in runs):
        flows.append("net_migration")
    others = [key for key in indicators(runs) if key not in _PLACED]
    charted = ("population", "tfr", "e0_female", "dependency_ratio", *flows, "theoretical_unemployment", *others)
    listed = ("population", "percent_under_15", "percent_65_and_over", *flows, *others)
    return list(panels_of("lines", charted)), [*panels_of("table", listed), _at_the_end(runs)]


def _at_the_end(runs: Sequence[Figures]) -> Panel:
    """Every series, at the last time that the runs share; where they share none, at each run's own."""
    columns = []
    for key in indicators(runs):
        found = {at: run.series[key] for at, run in enumerate(runs) if key in run.series}
        shared = set.intersection(*(set(each.times) for each in found.values()))
        for at, each in found.items():
            time = max(shared or each.times)
            columns.append(Column(at, key, f"{each.label}, {time}", time))
    return Panel("last", tr("Todos los indicadores, al final", "Every indicator, at the end"), columns)
