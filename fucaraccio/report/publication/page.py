"""The HTML report: one page that needs no other file, for a run or a comparison."""

from collections.abc import Mapping
from html import escape
from typing import Any, NamedTuple

import numpy as np

from fucaraccio.language import tr
from fucaraccio.outputs.declared import ENDS
from fucaraccio.report.publication import about, age_question, markup, packing, sentences, svg
from fucaraccio.report.publication.figures import GROUPS, Area, Edition, Figures
from fucaraccio.report.publication.markup import number
from fucaraccio.report.publication.panels import Column, Panel, indicators, panels
from fucaraccio.report.table import Table
from fucaraccio.scenario import levels
from fucaraccio.scenario.axes import FEMALE, MALE, Array

MOST_BYTES = 14_900_000  # single ages take what the rest leaves of this, so that the page can be sent by mail
MOST_AREAS_WITHOUT_SCRIPT = 500


class Addition(NamedTuple):
    """A section from elsewhere, such as the map. Its script works through `Page`, which page.js describes."""

    html: str  # it follows the summary
    data: Mapping[str, Any]  # joins the page's
    script: str  # runs once, in a function of its own, when the data are ready; the page is then redrawn
    style: str


def _words() -> dict[str, str]:
    return {
        "men": tr("Hombres", "Men"),
        "women": tr("Mujeres", "Women"),
        "age": tr("Edad", "Age"),
        "year": tr("Año", "Year"),
        "period": tr("Período", "Period"),
        "area": tr("Área", "Area"),
        "indicator": tr("Indicador", "Indicator"),
        "interval": tr("Intervalo del 80%", "80% interval"),
        "outline": tr("contorno", "outline"),
        "more": tr("Mostrar más", "Show more"),
        "none": tr("Ningún área con ese nombre", "No area of that name"),
        "change": tr("Cambio (%)", "Change (%)"),
    }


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
    if panel.kind == "last":
        return markup.table(_side_by_side(edition, panel))
    columns = [each for each in panel.columns if not np.isnan(edition.runs[each.run].series[each.key].values[0]).all()]
    if not columns:
        return ""
    if panel.kind == "lines":
        return svg.lines(panel.title, [_line(edition, column) for column in columns], words["interval"])
    series = [(column.label, edition.runs[column.run].series[column.key]) for column in columns]
    times = sorted({time for _, each in series for time in each.times})
    cells = [
        dict(
            zip(
                each.times, (number(value, each.decimals) for value in each.values[0].round(each.decimals)), strict=True
            )
        )
        for _, each in series
    ]
    header = [words["period" if "-" in times[0] else "year"], *(label for label, _ in series)]
    return markup.table(
        Table([panel.title], [header], [[time, *(each.get(time, "") for each in cells)] for time in times])
    )


def _line(edition: Edition, column: Column) -> svg.Line:
    all_series = edition.runs[column.run].series
    series = all_series[column.key]
    known = ~np.isnan(series.values[0])
    keys = [column.key + end for end in ("", *ENDS) if column.key + end in all_series]
    values, *band = (all_series[key].values[0, known].round(series.decimals) for key in keys)
    if band and (np.isnan(band).any() or not (band[0] < band[1]).any()):
        band = []
    return svg.Line(column.label, np.array(list(map(svg.middle, series.times)))[known].tolist(), values, band)


def _side_by_side(edition: Edition, panel: Panel) -> Table:
    rows: dict[str, list[str]] = {}
    for run, key, label, time in panel.columns:
        series = edition.runs[run].series[key]
        cells = rows.setdefault(label, [""] * len(edition.runs))
        cells[run] = number(series.values[0, series.times.index(time)].round(series.decimals), series.decimals)
    header = [_words()["indicator"], *(run.name for run in edition.runs)]
    return Table([panel.title], [header], [[label, *cells] for label, cells in rows.items()])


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
        {"key": key, "label": series[key].label, "decimals": series[key].decimals, "isCount": series[key].is_count}
        for key in indicators(edition.runs)
    ]


def _summary(edition: Edition, row: int) -> list[tuple[str, list[str]]]:
    """Lists of sentences, each under its heading if it needs one."""
    if len(edition.runs) == 1:
        return [("", sentences.of_area(edition, edition.runs[0], row))]
    by_run = [(run.name, sentences.of_area(edition, run, row)) for run in edition.runs]
    return [("", sentences.of_comparison(edition, row)), *by_run]


def _summary_html(edition: Edition) -> str:
    parts = []
    for heading, said in _summary(edition, 0):
        if heading:
            parts.append(f"<p><strong>{escape(heading)}.</strong> {escape(' '.join(said))}</p>")
        else:
            parts.append("<ul>" + "".join(f"<li>{escape(sentence)}</li>" for sentence in said) + "</ul>")
    return f'<div id="summary">{"".join(parts)}</div>'


def _kind(area: Area) -> tuple[str, str]:
    """What one place of its level is called, and what several are."""
    if not area.level_name and area.level != GROUPS:
        return tr("Área", "Area"), tr("Áreas mayores", "Larger areas")
    one, several = (levels.noun(area.level_name, count) for count in (1, 2))
    return one[0].upper() + one[1:], several[0].upper() + several[1:]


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
    kinds = [_kind(area) for area in edition.areas]
    distinct = list(dict.fromkeys(kinds))
    summaries = [_summary(edition, row) for row in range(len(edition.areas))]
    return {
        "words": _words() | age_question.words(),
        "colours": svg.COLOURS,
        "names": edition.names,
        "codes": edition.codes,
        "parents": [area.parent for area in edition.areas],
        "isGroup": [int(area.level == GROUPS) for area in edition.areas],
        "levels": [area.level for area in edition.areas],
        "levelNames": [area.level_name for area in edition.areas],
        "kindNames": distinct,
        "kinds": [distinct.index(kind) for kind in kinds],
        "indicators": _indicators(edition),
        "year": _shown_year(edition),
        "ages": edition.runs[0].ages,
        "pyramidAges": edition.runs[0].pyramid_ages,
        "sections": list(sections.items()),
        "ranking": [[label, decimals, _listed(values, decimals)] for label, decimals, values in _ranking(edition)],
        **packing.if_long({"runs": runs, "summaries": summaries}),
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
    title = tr("Población y cambio", "Population and change")
    table = Table(
        [title],
        [[_words()["area"], *(label for label, _, _ in columns)]],
        list(zip(edition.names, *cells, strict=True))[:MOST_AREAS_WITHOUT_SCRIPT],
    )
    kinds = {_kind(area)[1] for area in edition.areas[1:]}
    return markup.section(
        kinds.pop() if len(kinds) == 1 else tr("Áreas", "Areas"),
        [f'<div id="ranking" data-title="{title}"></div><noscript>{markup.table(table)}</noscript>'],
        "",
    )


def page(edition: Edition, *, is_fine: bool, addition: Addition | None = None) -> str:
    """`is_fine`: its tables have single years or ages."""
    addition = addition or Addition("", {}, "", "")
    view = "".join(
        markup.section(title, (_drawn(edition, panel) for panel in each)) for title, each in panels(edition).items()
    )
    body = [
        about.heading(edition),
        _controls(edition),
        f'<p id="trail" tabindex="-1"><strong>{escape(edition.names[0])}</strong></p>',
        _summary_html(edition),
        addition.html,
        age_question.html(),
        f'<div id="view">{view}</div>',
        _areas(edition) if len(edition.areas) > 1 else "",
        about.assumed(edition),
        about.warnings(edition),
    ]
    data = _data(edition) | dict(addition.data)

    def document(method: str, ages: dict[str, Any]) -> str:
        text = "\n".join([*body, method])
        return markup.document(
            edition.title, text, data | {"singleAges": ages}, more_script=addition.script, more_style=addition.style
        )

    ages = age_question.data(edition, MOST_BYTES - len(document("", {}).encode()))
    is_interpolated = is_fine or bool(ages["blocks"])
    return document(about.method(edition, age_question.note(ages["incomplete"]), is_fine=is_interpolated), ages)
