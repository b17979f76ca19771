"""The HTML report: one page that needs no other file, for a run or a comparison."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape

from fucaraccio import __version__, language
from fucaraccio.language import tr
from fucaraccio.model.areas.sums import sums
from fucaraccio.model.indicators import INDICATORS, indicators
from fucaraccio.model.results import Projection
from fucaraccio.report.listing.input_tables import input_tables
from fucaraccio.report.listing.lst_file import settings
from fucaraccio.report.listing.result_tables import ResultTables, is_detailed
from fucaraccio.report.notices import described, notices
from fucaraccio.report.publication import svg
from fucaraccio.report.screen import comparison
from fucaraccio.report.screen.summary import ENDS, main_figures
from fucaraccio.report.table import Table
from fucaraccio.scenario.axes import Array

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 62rem;
  margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { margin-bottom: .2rem } h2 { margin-top: 2.2rem; border-bottom: 1px solid #ccc }
.grid { display: grid; gap: 1.2rem 2rem; grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)) }
figure { margin: 0; break-inside: avoid } figcaption, h3 { font-size: .95rem; font-weight: 600; margin: .8rem 0 .3rem }
svg { width: 100%; font-size: 12px } svg text { fill: #444 } svg line { stroke: #e2e2e2 }
svg polyline { fill: none; stroke-width: 2 }
.legend { list-style: none; margin: 0; padding: 0; font-size: .85rem }
.legend li { display: inline-block; margin-right: 1em }
.legend i { display: inline-block; width: .8em; height: .8em; margin-right: .35em }
.scroll { overflow: auto; max-height: 36rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: .9rem }
th, td { padding: .15rem .7rem; text-align: right; white-space: nowrap } th:first-child { text-align: left }
thead th { background: #eef2f5 } tbody th { font-weight: normal } tbody tr { border-bottom: 1px solid #eee }
.note, footer { color: #666; font-size: .85rem } footer { margin-top: 3rem }
@media print { .scroll { max-height: none; overflow: visible } }
"""
CHARTED_GROUPS = len(svg.COLOURS)
Line = tuple[str, Projection, int]  # a name, and the row of a projection that is drawn under it


def _table(table: Table) -> str:
    head = "".join("<tr>" + "".join(f"<th>{escape(c)}</th>" for c in row) + "</tr>" for row in table.header)
    body = "".join(
        f"<tr><th>{escape(row[0])}</th>" + "".join(f"<td>{escape(c)}</td>" for c in row[1:]) + "</tr>"
        for row in table.rows
    )
    title = f"<h3>{escape(' '.join(table.title))}</h3>" if table.title else ""
    grid = f'<div class="scroll"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>' if body else ""
    return f"<div>{title}{grid}{_notes(table.notes)}</div>"


def _notes(notes: Iterable[str]) -> str:
    return "".join(f'<p class="note">{escape(note)}</p>' for note in notes)


def _section(title: str, parts: Iterable[str], layout: str = "grid") -> str:
    return f'<h2>{escape(title)}</h2><div class="{layout}">' + "\n".join(parts) + "</div>"


def _curves(lines: Sequence[Line]) -> Iterator[str]:
    def chart(title: object, pick: Callable[[Projection, int], Array]) -> str:
        series = []
        for name, result, row in lines:
            values, dates = pick(result, row), result.dates
            years = [date + 2.5 for date in dates[:-1]] if len(values) < len(dates) else dates
            series.append(svg.Series(name, years, values))
        return svg.lines(str(title), series)

    yield chart(INDICATORS["population"][0], lambda p, row: p.population[row].sum(axis=(1, 2)))
    yield chart(tr("Hijos por mujer", "Children per woman"), lambda p, row: p.tfr[row])
    title = tr("Esperanza de vida, promedio de ambos sexos", "Life expectancy, mean of the sexes")
    yield chart(title, lambda p, row: p.e0[row].mean(axis=-1))
    yield chart(INDICATORS["dependency_ratio"][0], lambda p, row: indicators(p.population[row])["dependency_ratio"])


def _pyramids(shown: Sequence[tuple[Projection, int]]) -> str:
    widest = max(svg.percents(totals.population[-1, date]).max() for totals, date in shown)
    figures = (
        svg.pyramid(f"{totals.scenario.name}, {totals.dates[date]}", totals.population[-1, date], totals.ages, widest)
        for totals, date in shown
    )
    return _section(tr("Pirámides", "Pyramids"), figures)


def _one_run(result: Projection) -> Iterator[str]:
    scenario, tables = result.scenario, ResultTables(result)
    yield f"<p>{escape(described(scenario))}</p>" + _notes(settings(scenario) + notices(result))
    yield _table(main_figures(tables.totals))
    yield _pyramids([(tables.totals, date) for date in ENDS])
    yield _section("Total", _curves([("Total", tables.totals, -1)]))
    if len(result.groups) > 1:
        largest = sorted((-result.total_population[:, 0]).argsort(kind="stable")[:CHARTED_GROUPS])
        title = tr("Por grupo", "By group")
        if len(largest) < len(result.groups):
            title = tr(f"Los {len(largest)} grupos mayores", f"The {len(largest)} largest groups")
        yield _section(title, _curves([(result.groups[row], result, row) for row in largest]))
    yield _section(tr("Cuadros", "Tables"), map(_table, tables.summaries()), "")
    inputs = input_tables(scenario, by_age=is_detailed(scenario))
    yield _section(tr("Datos iniciales", "Input data"), map(_table, inputs), "")


def _comparison(results: Sequence[Projection]) -> Iterator[str]:
    totals = [sums(result) for result in results]
    for result in results:
        name = result.scenario.name
        yield _notes(f"{name}: {text}" for text in (described(result.scenario), *notices(result)))
    tables = (comparison.differences([result.scenario for result in results]), *comparison.effects(results))
    yield _section(tr("Evolución", "Over time"), _curves([(each.scenario.name, each, -1) for each in totals]))
    yield _pyramids([(totals[0], 0), *((each, -1) for each in totals)])
    yield _section(tr("Cuadros", "Tables"), map(_table, tables), "")


def page(results: Sequence[Projection]) -> str:
    title = escape(" · ".join(result.scenario.name for result in results))
    body = "\n".join(_one_run(results[0]) if len(results) == 1 else _comparison(results))
    return (
        f'<!DOCTYPE html>\n<html lang="{language.current()}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{STYLE}</style></head>\n<body><h1>{title}</h1>\n{body}\n"
        f"<footer>fucaraccio {__version__}</footer></body></html>\n"
    )
