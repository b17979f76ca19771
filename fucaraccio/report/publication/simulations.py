"""Simulated cohorts as a page or a workbook, alone or side by side."""

from collections.abc import Iterator, Mapping
from typing import BinaryIO, NamedTuple

import numpy as np

from fucaraccio.cohort.simulation import Results
from fucaraccio.language import tr
from fucaraccio.report.publication import markup, svg
from fucaraccio.report.publication.worksheets import TEXT, Sheet, Writer
from fucaraccio.report.screen.cohort_tables import MAIN, side_by_side
from fucaraccio.report.table import Table
from fucaraccio.sheets.out import excel


class Curve(NamedTuple):
    name: str
    title: str
    stub: str
    decimals: int
    rows: dict[str, list[float]]  # by label, then by cohort


def _curves(cohorts: Mapping[str, Results]) -> Iterator[Curve]:
    kinds = {
        "asfr": (
            tr(
                "Fecundidad|Nacimientos por mujer y año, por edad|Edad",
                "Fertility|Births per woman and year, by age|Age",
            ),
            4,
        ),
        "parity_share": (
            tr(
                "Paridez|Proporción de mujeres por hijos a los 50 años|Hijos",
                "Parity|Share of women by children at age 50|Children",
            ),
            3,
        ),
        "children_by_duration": (
            tr("Duración|Hijos por años de matrimonio|Años", "Duration|Children by years of marriage|Years"),
            2,
        ),
        "sterile_share": (
            tr("Esterilidad|Proporción estéril, por edad|Edad", "Sterility|Share sterile, by age|Age"),
            3,
        ),
    }
    for key, (words, decimals) in kinds.items():
        found = [dict(zip(*results[key][:2], strict=True)) for results in cohorts.values()]
        labels = sorted({label for each in found for label in each if label}, key=svg.middle)
        rows = {label: [float(each.get(label, np.nan)) for each in found] for label in labels}
        while rows and not any(value >= 0.0005 for value in next(reversed(rows.values()))):
            rows.popitem()
        name, title, stub = words.split("|")
        if rows:
            yield Curve(name, title, stub, decimals, rows)


def page(cohorts: Mapping[str, Results]) -> str:
    charts, tables = [], []
    for curve in _curves(cohorts):
        places, values = np.array([svg.middle(label) for label in curve.rows]), np.array(list(curve.rows.values())).T
        lines = [
            svg.Line(name, places[~np.isnan(each)].tolist(), each[~np.isnan(each)])
            for name, each in zip(cohorts, values, strict=True)
        ]
        charts.append(svg.lines(curve.title, [line for line in lines if line.years]))
        rows = [[label, *(markup.number(value, curve.decimals) for value in row)] for label, row in curve.rows.items()]
        tables.append(markup.table(Table([curve.title], [[curve.stub, *cohorts]], rows)))
    body = [
        markup.section(tr("Cohorte simulada", "Simulated cohort"), [markup.table(side_by_side(cohorts))], ""),
        markup.section(tr("Gráficos", "Charts"), charts),
        markup.section(tr("Cuadros", "Tables"), tables),
    ]
    return markup.document(" · ".join(cohorts), "\n".join(body))


def write(file: BinaryIO, cohorts: Mapping[str, Results]) -> None:
    main = [
        (
            [str(label)],
            [
                dict(zip(*each[key][:2], strict=True)).get("", np.nan) if key in each else np.nan
                for each in cohorts.values()
            ],
        )
        for key, (label, _) in MAIN.items()
    ]
    with excel.workbook(file) as book:
        writer, title = Writer(book), " · ".join(cohorts)
        columns = [(tr("Indicador", "Indicator"), TEXT), *((name, 3) for name in cohorts)]
        writer.write(
            Sheet(tr("Resumen", "Summary"), title, tr("Cohorte simulada", "Simulated cohort"), columns, main),
            filtered=False,
        )
        for curve in _curves(cohorts):
            columns = [(curve.stub, TEXT), *((name, curve.decimals) for name in cohorts)]
            sheet = writer.write(
                Sheet(curve.name, title, curve.title, columns, [([label], row) for label, row in curve.rows.items()])
            )
            sheet.insert_chart(
                4, len(columns) + 1, writer.lines(sheet, curve.title, len(curve.rows), range(1, len(columns)))
            )
