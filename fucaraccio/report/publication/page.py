"""The HTML report: one page that needs no other file, for a run or a comparison."""

from collections.abc import Iterator, Mapping
from html import escape
from itertools import groupby, islice
from typing import Any, NamedTuple

import numpy as np

from fucaraccio.language import tr
from fucaraccio.report.publication import assumptions, markup, svg
from fucaraccio.report.publication.figures import GROUPS, Edition, Figures
from fucaraccio.report.publication.markup import number
from fucaraccio.report.publication.panels import ENDS, Panel, panels
from fucaraccio.report.table import Table
from fucaraccio.scenario.axes import FEMALE, MALE, Array

MOST_ASSUMPTIONS = 400  # rows


class Addition(NamedTuple):
    """A section from elsewhere, such as the map. Its script works through `Page`, which page.js describes."""

    html: str  # it follows the summary
    data: Mapping[str, Any]  # joins the page's
    script: str  # runs once, in a function of its own, when the data are ready; the page is then redrawn
    style: str


def _words() -> dict[str, str]:
    keys = (
        "men",
        "women",
        "age",
        "year",
        "period",
        "area",
        "interval",
        "outline",
        "more",
        "none",
        "groups",
        "larger",
        "change",
    )
    words = tr(
        "Hombres|Mujeres|Edad|Año|Período|Área|Intervalo del 80%|contorno|Mostrar más|Ningún área con ese nombre|"
        "Grupos|Áreas mayores|Cambio (%)",
        "Men|Women|Age|Year|Period|Area|80% interval|outline|Show more|No area of that name|Groups|Larger areas|"
        "Change (%)",
    )
    return dict(zip(keys, words.split("|"), strict=True))


def _shown_year(edition: Edition) -> int:
    return min(run.years[-1] for run in edition.runs)


def _nearest(run: Figures, year: int) -> int:
    return int(np.abs(np.array(run.years) - year).argmin())


def _drawn(edition: Edition, panel: Panel) -> str:
    """For the first area. page.js does the same for the others."""
    words, year = _words(), _shown_year(edition)
    if panel.kind == "ages":
        return markup.table(_by_age(edition, panel.title, year))
    if panel.kind == "pyramid":
        run = edition.runs[panel.columns[0].run]
        at, widest = _nearest(run, year), max(svg.percents(each.pyramid[0]).max() for each in edition.runs)
        title = f"{panel.title} {run.years[at]} ({words['outline']}: {run.years[0]})".strip()
        return svg.pyramid(title, run.pyramid[0, at], run.pyramid[0, 0], run.pyramid_ages, widest)
    series = [(column.label, edition.runs[column.run].series[column.key]) for column in panel.columns]
    if panel.kind == "lines":
        lines = [
            svg.Line(label, [svg.middle(time) for time in each.times], each.values[0].round(each.decimals))
            for label, each in series
        ]
        band = [edition.runs[0].series[key].values[0].round() for key in ENDS if panel.band]
        return svg.lines(panel.title, lines, band if band and (band[0] < band[1]).any() else (), words["interval"])
    series = [(label, each) for label, each in series if not np.isnan(each.values[0]).all()]
    times = sorted({time for _, each in series for time in each.times})
    cells = [
        dict(zip(each.times, (number(value, each.decimals) for value in each.values[0]), strict=True))
        for _, each in series
    ]
    header = [words["period" if "-" in times[0] else "year"], *(label for label, _ in series)]
    return markup.table(
        Table([panel.title], [header], [[time, *(each.get(time, "") for each in cells)] for time in times])
    )


def _by_age(edition: Edition, title: str, year: int) -> Table:
    words, runs = _words(), edition.runs
    shown = [(runs[0], 0)] * (len(runs) == 1) + [(run, _nearest(run, year)) for run in runs]
    columns = [(run, at, sex) for run, at in shown for sex in (MALE, FEMALE)]
    header = [
        f"{run.name * (len(runs) > 1)} {words['men' if sex == MALE else 'women']} {run.years[at]}".strip()
        for run, at, sex in columns
    ]
    rows = [
        [age, *(number(run.by_age[0, at, sex, row]) for run, at, sex in columns)]
        for row, age in enumerate(runs[0].ages)
    ]
    return Table([title], [[words["age"], *header]], rows)


def _ranking(edition: Edition) -> list[tuple[str, int, Array]]:
    """Each column's heading, decimals, and values by area."""
    first, year = edition.runs[0], _shown_year(edition)
    start, columns = first.series["population"].values[:, 0], []
    for run in edition.runs:
        at, name = _nearest(run, year), f"{run.name} " * (len(edition.runs) > 1)
        people = run.series["population"].values
        change = 100 * (people[:, at] / np.where(people[:, 0] > 0, people[:, 0], np.nan) - 1)
        columns += [(f"{name}{run.years[at]}", 0, people[:, at]), (f"{name}{_words()['change']}", 1, change)]
    for key in ("percent_under_15", "percent_65_and_over") * (len(edition.runs) == 1):
        columns.append((f"{first.series[key].label}, {year}", 1, first.series[key].values[:, -1]))
    return [(f"{first.series['population'].label} {first.years[0]}", 0, start), *columns]


def _listed(values: Array, decimals: int) -> list[Any]:
    if not decimals and not np.isnan(values).any():
        return values.round().astype(np.int64).tolist()
    return np.where(np.isnan(values), np.array(None), values.round(decimals)).tolist()


def _indicators(edition: Edition) -> list[dict[str, Any]]:
    series = {key: each for run in edition.runs for key, each in run.series.items()}
    return [
        {"key": key, "label": each.label, "decimals": each.decimals, "isCount": each.is_count}
        for key, each in series.items()
        if not key.endswith(("_low", "_high"))
    ]


def _data(edition: Edition) -> dict[str, Any]:
    sections = panels(edition)
    runs = [
        {
            "name": run.name,
            "years": run.years,
            "series": {
                key: [each.decimals, each.times, _listed(each.values, each.decimals)]
                for key, each in run.series.items()
            },
            "pyramid": _listed(run.pyramid.reshape(len(edition.areas), -1), 0),
            "byAge": None if run.ages == run.pyramid_ages else _listed(run.by_age.reshape(len(edition.areas), -1), 0),
        }
        for run in edition.runs
    ]
    return {
        "words": _words(),
        "colours": svg.COLOURS,
        "names": edition.names,
        "codes": edition.codes,
        "parents": [area.parent for area in edition.areas],
        "isGroup": [int(area.level == GROUPS) for area in edition.areas],
        "levels": [area.level for area in edition.areas],
        "levelNames": [area.level_name for area in edition.areas],
        "indicators": _indicators(edition),
        "year": _shown_year(edition),
        "ages": edition.runs[0].ages,
        "pyramidAges": edition.runs[0].pyramid_ages,
        "sections": list(sections.items()),
        "ranking": [[label, decimals, _listed(values, decimals)] for label, decimals, values in _ranking(edition)],
        "runs": runs,
    }


def _controls(edition: Edition) -> str:
    search, parts = tr("Buscar un área", "Find an area"), tr("Ir a una de sus partes", "Go to one of its parts")
    finding = (
        f'<div class="find"><label>{search} <input id="search" type="search" autocomplete="off"></label>'
        f'<div id="found" aria-live="polite"></div></div><label>{parts} <select id="parts"></select></label>'
    )
    year = f'<label>{_words()["year"]}: <output id="shown"></output> <input id="year" type="range"></label>'
    return f'<nav id="controls" hidden>{finding * (len(edition.areas) > 1)}{year}</nav>'


def _areas(edition: Edition) -> str:
    columns = _ranking(edition)
    cells = [[number(value, decimals) for value in values.tolist()] for _, decimals, values in columns]
    title = tr("Población de cada área", "Population of each area")
    table = Table(
        [title],
        [[_words()["area"], *(label for label, _, _ in columns)]],
        list(zip(edition.names, *cells, strict=True)),
    )
    return markup.section(
        tr("Áreas", "Areas"),
        [f'<div id="ranking" data-title="{title}"></div><noscript>{markup.table(table)}</noscript>'],
        "",
    )


def _assumed(edition: Edition) -> Iterator[str]:
    scenarios = [run.result.answers for run in edition.runs]
    if len(scenarios) > 1:
        yield markup.table(assumptions.differences(scenarios))
        return
    found = assumptions.assumptions(scenarios[0], [area.name for area in edition.areas], by_age=False)
    for label, each in groupby(found, key=lambda each: each.label):
        rows: dict[str, dict[str, str]] = {}
        for row in islice(each, MOST_ASSUMPTIONS + 1):
            cells = (number(value) if abs(value) >= 1000 else f"{value:.4g}" for value in row.values)
            rows.setdefault(", ".join(filter(None, (row.area, row.sex))), {}).update(zip(row.times, cells, strict=True))
        times = sorted({time for row in rows.values() for time in row})
        if next(each, None) is None:
            body = [[name, *(row.get(time, "") for time in times)] for name, row in rows.items()]
            yield markup.table(
                Table([label], [[_words()["area"], *(time or tr("Valor", "Value") for time in times)]], body)
            )


def page(edition: Edition, *, is_fine: bool, addition: Addition | None = None) -> str:
    addition = addition or Addition("", {}, "", "")
    said = [
        f"{run.name}: {note}" if len(edition.runs) > 1 else note
        for run in edition.runs
        for note in assumptions.notes(run.result, is_fine=is_fine)
    ]
    view = "".join(
        markup.section(title, (_drawn(edition, panel) for panel in each)) for title, each in panels(edition).items()
    )
    body = [
        f"<p>{tr('Proyección de población', 'Population projection')}. "
        f"{escape(said[0]) * (len(edition.runs) == 1)}</p>",
        _controls(edition),
        f'<p id="trail" tabindex="-1"><strong>{escape(edition.names[0])}</strong></p>',
        addition.html,
        f'<div id="view">{view}</div>',
        _areas(edition) if len(edition.areas) > 1 else "",
        markup.section(tr("Supuestos", "Assumptions"), _assumed(edition), "grid" * (len(edition.runs) == 1)),
        markup.section(tr("Notas", "Notes"), [markup.notes([*said, assumptions.general_note()])], ""),
    ]
    return markup.document(
        edition.title,
        "\n".join(body),
        _data(edition) | dict(addition.data),
        more_script=addition.script,
        more_style=addition.style,
    )
