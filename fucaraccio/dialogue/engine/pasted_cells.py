"""The cells of a paste: its figures, without the labels and totals that came along."""

import re
from collections.abc import Sequence
from itertools import takewhile, zip_longest

from fucaraccio import numerals
from fucaraccio.dialogue.question import Question, Series
from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.scenario.axes import SEX_NAMES, SEXES
from fucaraccio.sheets.words import vocabulary
from fucaraccio.sheets.words.age_labels import span_of
from fucaraccio.sheets.words.phrases import facets_of, when_of

MANY = 10  # among this many ages, none equals the sum of the others by chance
Rows = Sequence[Sequence[str]]


def is_word(cell: str, question: Question) -> bool:
    """A heading or a note, rather than a figure, a slip like `1x`, or a mark like `n.d.`."""
    is_tagged = question.tag and re.match(question.tag, cell, re.IGNORECASE)
    return bool(re.search(r"[^\W\d_]{3}", cell)) and not (is_tagged or vocabulary.is_no_figure(cell))


def check_sex(heading: str, series: Series) -> None:
    if series.sex and facets_of(heading).sex not in ("", "m", series.sex):
        asked = SEX_NAMES[SEXES.index(series.sex)]
        raise InputError(
            tr(
                f"lo pegado dice {quoted(heading)}, y aquí van {asked}. Pegue la columna de {asked}.",
                f"the paste says {quoted(heading)}, and {asked} go here. Paste the column of {asked}.",
            )
        )


def is_of_men(cell: str) -> bool:
    return facets_of(cell).sex == "male"


def total_among(values: Sequence[float]) -> int | None:
    """The place of the first value or the last, if it is the sum of the others within their rounding."""
    slack = len(values) / 2 if all(value.is_integer() for value in values) else len(values) / 20
    for place in (0, len(values) - 1) if sum(map(bool, values)) > 3 else ():
        if abs(sum(values) - 2 * values[place]) <= min(slack, abs(values[place]) / 100):
            return place
    return None


def cells_in(lines: Sequence[str], question: Question) -> list[str]:
    """A row or a column as it is; of a block, the column that its labels and headings point to."""
    rows = [[cell.strip() for cell in line.split("\t")] for line in lines]
    columns = [list(column) for column in zip_longest(*rows, fillvalue="")]
    if len(rows) == 1:
        return rows[0]
    if len(columns := [column for column in columns if any(column)]) == 1:
        return columns[0]
    rows = [list(row) for row in zip(*columns, strict=True) if any(row)]
    for block in (rows, list(zip(*rows, strict=True))) if question.series else ():
        if cells := _from_block(block, question):
            return cells
    raise InputError(
        tr(
            "pegó varias filas y columnas, y su orden es dudoso. Pegue una sola fila o columna.",
            "you pasted several rows and columns, whose order is in doubt. Paste one row or one column.",
        )
    )


def _from_block(rows: Rows, question: Question) -> list[str]:
    series = question.series
    assert series
    headings = list(takewhile(lambda row: not any(map(numerals.is_number, row[1:])), rows))
    body = [row for row in rows[len(headings) :] if any(row[1:]) or not is_word(row[0], question)]
    expected = series.labels[-question.left :]
    parts = [row for row in body if not vocabulary.is_a("total", row[0])]
    is_labelled = bool(parts) and _are_labels([row[0] for row in parts], expected, by_age=series.by_age)
    figures = range(is_labelled, len(rows[0]))
    sexes = [[facets_of(row[column]).sex for row in headings] for column in range(len(rows[0]))]
    by_sex = {sex: [column for column in figures if sex in sexes[column]] for sex in SEXES}
    chosen = list(figures) if len(figures) == 1 else by_sex.get(series.sex, [])
    if len(chosen) != 1 or not (is_labelled or all(numerals.is_number(row[0]) for row in body)):
        return []
    if is_labelled:
        _check_labels([row[0] for row in parts], expected, by_age=series.by_age)
    if series.sex == "female" and len(figures) > 1 and len(expected) == len(series.labels):
        chosen += by_sex["male"] * (len(by_sex["male"]) == 1)
    cells = []
    for column in chosen:
        cells += [row[column] for row in headings if is_word(row[column], question)]
        cells += ["male"] * (column != chosen[0] and not any(map(is_of_men, cells)))
        cells += [row[column] for row in parts]
    return cells


def _are_labels(cells: Sequence[str], expected: Sequence[str], *, by_age: bool) -> bool:
    if not by_age:
        return all(map(when_of, cells))
    if all(map(numerals.is_number, cells)):  # a life table's x
        return all(re.match(rf"{re.escape(cell)}\b", label) for cell, label in zip(cells, expected, strict=False))
    return sum(not numerals.is_number(cell) and bool(span_of(cell)) for cell in cells) > len(cells) / 2


def _check_labels(cells: Sequence[str], expected: Sequence[str], *, by_age: bool) -> None:
    for cell, label in zip(cells, expected, strict=False):
        found, wanted = (span_of(cell), span_of(label)) if by_age else (when_of(cell), when_of(label))
        only_the_start = numerals.is_number(cell) or label.endswith("+") or not by_age
        if not (found and wanted and (found == wanted or (only_the_start and found[0] == wanted[0]))):
            raise InputError(
                tr(
                    f"lo pegado trae {quoted(cell)} donde se pide {label}. Pegue las filas que se piden, o dé el "
                    "nombre del archivo.",
                    f"the paste has {quoted(cell)} where {label} is asked for. Paste the rows asked for, or give the "
                    "file's name.",
                )
            )
