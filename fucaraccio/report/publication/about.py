"""What a page says about its figures: whose they are, what they assume, and how they were made."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby, islice

import numpy as np

from fucaraccio.language import tr
from fucaraccio.report.publication import assumptions, markup
from fucaraccio.report.publication.assumptions import Assumption
from fucaraccio.report.publication.figures import Edition
from fucaraccio.report.table import Table
from fucaraccio.scenario import levels

MOST_ASSUMPTIONS = 400  # rows
MOST_TIMES = 12  # columns that fit across a printed page


def heading(edition: Edition) -> str:
    """The lines under the title."""
    counts = Counter(area.level_name for area in edition.areas[1:] if area.level_name)
    places = ", ".join(f"{markup.number(count)} {levels.noun(level, count)}" for level, count in counts.items())
    years = f"{min(run.years[0] for run in edition.runs)}-{max(run.years[-1] for run in edition.runs)}"
    scope = [places]
    if years not in edition.title:
        scope.insert(0, f"{tr('Proyección de población', 'Population projection')}, {years}")
    if len(edition.runs) > 1:
        scope.append(f"{tr('Escenarios', 'Scenarios')}: {', '.join(run.name for run in edition.runs)}")
    source = f"{tr('Fuente', 'Source')}: {edition.source}" if edition.source else ""
    lines = [" · ".join(filter(None, each)) for each in (scope, [edition.author, _date(edition)], [source])]
    return "<header>" + "".join(f"<p>{escape(line)}</p>" for line in lines if line) + "</header>"


def _date(edition: Edition) -> str:
    months = tr(
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "January February March April May June July August September October November December",
    )
    day, month, year = edition.date.day, months.split()[edition.date.month - 1], edition.date.year
    return tr(f"{day} de {month} de {year}", f"{day} {month} {year}")


def assumed(edition: Edition) -> str:
    scenarios, shown = [run.result.answers for run in edition.runs], [area.name for area in edition.areas]
    title = tr("Supuestos", "Assumptions")
    if len(scenarios) == 1:
        return markup.section(title, _tables(assumptions.assumptions(scenarios[0], shown, by_age=False)))
    sections = [markup.section(title, [markup.table(assumptions.differences(scenarios))], "")]
    if shared := list(_tables(assumptions.shared(scenarios, shown, by_age=False))):
        sections.append(markup.section(tr("Supuestos comunes", "Shared assumptions"), shared))
    return "".join(sections)


def _figure(value: float) -> str:
    if abs(value) >= 1000:
        return markup.number(value)
    return np.format_float_positional(value + 0.0, precision=4, fractional=False, trim="-")


def _tables(found: Iterable[Assumption]) -> Iterator[str]:
    for label, each in groupby(found, key=lambda each: each.label):
        rows: dict[tuple[str, str], dict[str, str]] = {}
        for row in islice(each, MOST_ASSUMPTIONS + 1):
            cells = zip(row.times, map(_figure, row.values), strict=True)
            rows.setdefault((", ".join(filter(None, (row.area, row.sex))), row.age), {}).update(cells)
        if next(each, None) is not None:
            too_many = tr(
                f"{label}: son demasiadas cifras para esta página. Están en el libro de Excel.",
                f"{label}: the figures are too many for this page. They are in the workbook.",
            )
            yield markup.notes([too_many])
            continue
        all_times = sorted({time for row in rows.values() for time in row})
        stubs = 2 if any(age for _, age in rows) else 1
        for start in range(0, len(all_times), MOST_TIMES):
            times = all_times[start : start + MOST_TIMES]
            header = [
                *(tr("Área", "Area"), tr("Edad", "Age"))[:stubs],
                *(time or tr("Valor", "Value") for time in times),
            ]
            body = [[*whose[:stubs], *(row.get(time, "") for time in times)] for whose, row in rows.items()]
            yield markup.table(Table([label], [header], body))


def warnings(edition: Edition) -> str:
    said = _once(edition, [assumptions.warnings(run.result) for run in edition.runs])
    if not said:
        return ""
    return markup.section(tr("Avisos", "Warnings"), [markup.notes(said)], "warnings")


def method(edition: Edition, more: Sequence[str], *, is_fine: bool) -> str:
    said = _once(edition, [assumptions.method(run.result, is_fine=is_fine) for run in edition.runs])
    per_year = tr(
        "Los nacimientos, las defunciones y la migración son por año: el promedio de los años de cada período.",
        "Births, deaths and migration are per year: the mean of the years in each period.",
    )
    notes = markup.notes([*said, per_year, assumptions.general_note(), *more])
    return markup.section(tr("Método", "Method"), [notes], "")


def _once(edition: Edition, by_run: list[list[str]]) -> list[str]:
    """Each remark once; with its runs' names, unless it holds for them all."""
    said = []
    for remark in dict.fromkeys(remark for each in by_run for remark in each):
        names = [run.name for run, each in zip(edition.runs, by_run, strict=True) if remark in each]
        said.append(remark if len(names) == len(by_run) else f"{', '.join(names)}: {remark}")
    return said
