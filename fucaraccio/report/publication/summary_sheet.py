"""The workbook's summary: the whole population by year, its pyramids, and their charts."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from fucaraccio.language import tr
from fucaraccio.report.publication import svg
from fucaraccio.report.publication.figures import Edition, Figures, Series
from fucaraccio.report.publication.green_corners import GreenCorners
from fucaraccio.report.publication.level_sheets import change
from fucaraccio.report.publication.worksheets import HEADING, STORED_DECIMALS, YEAR, Sheet, Writer
from fucaraccio.scenario.axes import FEMALE, MALE
from fucaraccio.sheets.out import excel

_MOST_TICKS = 8  # on an axis
_WIDTH, _HEIGHT, _GAP = 440, 400, 10  # pixels: a chart has room for every age of a pyramid
_CHART_ROWS = 21  # from one chart's top to the next
_GRID = {"visible": True, "line": {"color": "#E2E2E2"}}


def _changes(run: Figures) -> list[Series]:
    people, since = run.series["population"], f"{tr('Cambio desde', 'Change since')} {run.years[0]}"
    gained, percent = change(people.values[:1], people.values[:1, :1])
    return [
        Series(f"{since} ({tr('personas', 'people')})", 0, people.times, gained),
        Series(f"{since} (%)", 1, people.times, percent),
    ]


def _shown(runs: Sequence[Figures]) -> tuple[list[Series], range]:
    """The columns, with each run's population first; and which of them tell of ageing."""
    if len(runs) == 1:
        series = runs[0].series
        structure = [series[key] for key in ("percent_under_15", "percent_65_and_over", "dependency_ratio")]
        return [series["population"], *_changes(runs[0]), *structure], range(4, 6)
    shown = [
        run.series[key]._replace(label=f"{run.name}: {run.series[key].label}")
        for key in ("population", "percent_65_and_over")
        for run in runs
    ]
    return shown, range(len(runs) + 1, 2 * len(runs) + 1)


def write(writer: Writer, edition: Edition) -> None:
    (shown, ageing), corners = _shown(edition.runs), GreenCorners()
    years = sorted({year for run in edition.runs for year in run.years})
    cells = [dict(zip(each.times, each.values[0].round(STORED_DECIMALS).tolist(), strict=True)) for each in shown]
    rows = [([year], [each.get(str(year), np.nan) for each in cells]) for year in years]
    columns = [(tr("Año", "Year"), YEAR), *((each.label, each.decimals) for each in shown)]
    subject = f"{edition.names[0]}: {tr('cifras principales y gráficos', 'main figures and charts')}"
    content = Sheet(tr("Resumen", "Summary"), edition.title, subject, columns, rows)
    sheet = writer.write(content, filtered=False, corners=corners)
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 1)
    sheet.set_portrait()
    top, lines_of_charts = HEADING + len(years) + 2, math.ceil((3 + len(edition.runs)) / 2)
    people = range(1, len(edition.runs) + 1)
    charts = [
        _over_years(writer, sheet, tr("Población (personas)", "Population (people)"), years, people),
        _over_years(writer, sheet, tr("Estructura por edad (%)", "Age structure (%)"), years, ageing),
        *_pyramids(writer, sheet, edition, top + _CHART_ROWS * lines_of_charts, corners),
    ]
    corners.hide(sheet)
    for number, chart in enumerate(charts):
        chart.set_size({"width": _WIDTH, "height": _HEIGHT})
        sheet.insert_chart(top + _CHART_ROWS * (number // 2), 0, chart, {"x_offset": (_WIDTH + _GAP) * (number % 2)})


def _step(span: float) -> int:
    """The smallest round distance between ticks that does not crowd an axis."""
    steps = (digit * 10**power for power in range(4) for digit in (1, 2, 5))
    return next(step for step in steps if span <= step * _MOST_TICKS)


def _over_years(writer: Writer, sheet: Any, title: str, years: Sequence[int], columns: Iterable[int]) -> Any:
    """Years are a scale and not labels, so that a short last step is drawn short."""
    chart, columns = writer.book.add_chart({"type": "scatter", "subtype": "straight"}), list(columns)
    for number, column in enumerate(columns):
        times, values = ([sheet.name, HEADING + 1, each, HEADING + len(years), each] for each in (0, column))
        line = {"color": svg.COLOURS[number % len(svg.COLOURS)], "width": 2.25}
        chart.add_series({"name": [sheet.name, HEADING, column], "categories": times, "values": values, "line": line})
    step = _step(years[-1] - years[0])
    first, last = step * math.floor(years[0] / step), step * math.ceil(years[-1] / step)
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_legend({"position": "bottom"} if len(columns) > 1 else {"none": True})
    chart.set_x_axis({"min": first, "max": last, "major_unit": step, "num_format": "0"})
    chart.set_y_axis({"min": 0, "num_format": "#,##0", "major_gridlines": _GRID})
    chart.show_blanks_as("span")
    return chart


def _pyramids(writer: Writer, sheet: Any, edition: Edition, top: int, corners: GreenCorners) -> Iterator[Any]:
    """Their figures go under the charts; men's are negative, and shown without the sign."""
    shown = [(edition.runs[0], 0), *((run, -1) for run in edition.runs)]
    ages, unsigned = edition.runs[0].pyramid_ages, writer.book.add_format({"num_format": "0.0;0.0"})
    is_comparison = len(edition.runs) > 1
    titles = [f"{run.name} {run.years[at]}" if is_comparison and at else str(run.years[at]) for run, at in shown]
    sexes = tr("Hombres|Mujeres", "Men|Women").split("|")
    shares = np.concatenate([svg.percents(run.pyramid[0, at])[[MALE, FEMALE]] * [[-1], [1]] for run, at in shown])
    sheet.set_row(top, 33)
    for column, heading in enumerate([tr("Edad", "Age"), *(f"{sex} {title} (%)" for title in titles for sex in sexes)]):
        excel.write_text(sheet, top, column, heading, writer.headings[column > 0])
    for row, (age, cells) in enumerate(zip(ages, shares.T.round(3).tolist(), strict=True), top + 1):
        sheet.write_string(row, 0, age)
        corners.note(row, 0, age)
        sheet.write_row(row, 1, cells, unsigned)
    step = _step(2 * np.abs(shares).max())
    widest = step * max(math.ceil(np.abs(shares).max() / step), 1)
    for number, title in enumerate(titles):
        chart = writer.book.add_chart({"type": "bar"})
        for side, sex in enumerate(sexes):
            labels, values = ([sheet.name, top + 1, each, top + len(ages), each] for each in (0, 1 + 2 * number + side))
            chart.add_series(
                {
                    "name": sex,
                    "categories": labels,
                    "values": values,
                    "overlap": 100,
                    "gap": 10,
                    "fill": {"color": svg.COLOURS[side]},
                }
            )
        chart.set_title({"name": f"{tr('Pirámide', 'Pyramid')}, {title} (%)", "name_font": {"size": 12}})
        chart.set_x_axis(
            {"num_format": "0;0", "min": -widest, "max": widest, "major_unit": step, "major_gridlines": _GRID}
        )
        chart.set_y_axis({"label_position": "low", "interval_unit": 1, "num_font": {"size": 8}})
        chart.set_legend({"position": "bottom"})
        yield chart
