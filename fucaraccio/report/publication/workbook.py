"""The report as a workbook: an index, a summary, each level's sheets, the assumptions and the method."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, BinaryIO

from fucaraccio import __version__
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.results import Projection
from fucaraccio.model.yearly import breakdown
from fucaraccio.outputs.view import Selection
from fucaraccio.report.publication import assumptions, figures, sentences, summary_sheet
from fucaraccio.report.publication.assumptions import Assumption
from fucaraccio.report.publication.figures import GROUPS, Edition
from fucaraccio.report.publication.level_sheets import Level, Watch
from fucaraccio.report.publication.worksheets import GENERAL, HEADING, PAGE_WIDTH, TEXT, Row, Sheet, Writer, height_of
from fucaraccio.sheets.out import excel

_LINK_WIDTH = 34  # characters: the longest name of a sheet, and a margin
_TITLE_SIZE = 18  # points, where other text has 11


def check_size(results: Sequence[Projection], choice: Selection) -> None:
    years = sum(len(breakdown.years_of(result, yearly=choice.yearly)) for result in results)
    rows = 2 * years * sum(area.level == GROUPS for area in figures.areas_for(results, choice.groups))
    if rows >= excel.SHEET_ROWS - HEADING:
        flags = tr("--groups, o sin --yearly", "--groups, or without --yearly") if choice.yearly else "--groups"
        raise InputError(excel.too_large(rows, flags))


def write(file: BinaryIO, edition: Edition, watch: Watch, *, is_fine: bool) -> None:
    with excel.workbook(file) as book:
        book.set_properties(
            {
                "title": edition.title,
                "author": edition.author,
                "comments": f"fucaraccio {__version__}",
                "created": excel.CREATED,
            }
        )
        writer = Writer(book)
        index = writer.blank(tr("Índice", "Index"))
        summary_sheet.write(writer, edition)
        for level in sorted({area.level for area in edition.areas}):
            for sheet in Level(edition, level, watch).sheets():
                writer.write(sheet)
        if len(edition.runs) > 1:
            writer.write(_differences(edition), filtered=False)
            writer.write(_shared(edition))
        writer.write(_assumed(edition))
        method = _once(edition, lambda result: assumptions.method(result, is_fine=is_fine))
        subject = tr("Cómo se hizo la proyección y cómo leerla", "How the projection was made, and how to read it")
        writer.notes(tr("Método", "Method"), edition.title, subject, [*method, assumptions.general_note()])
        _fill_index(writer, index, edition)


def _once(edition: Edition, notes_of: Callable[[Projection], list[str]]) -> list[str]:
    """A note that every run has is said once; any other, under its run's name."""
    notes = [(run.name, notes_of(run.result)) for run in edition.runs]
    common = [note for note in notes[0][1] if all(note in own for _, own in notes)]
    return [*dict.fromkeys(common), *(f"{name}: {note}" for name, own in notes for note in own if note not in common)]


def _paragraphs(edition: Edition) -> Iterator[tuple[str, list[str]]]:
    """The index's text, each part under its heading."""
    whole = edition.names[0]
    if compared := sentences.of_comparison(edition, 0):
        yield whole, compared
    for run in edition.runs:
        yield f"{whole}: {run.name}" if len(edition.runs) > 1 else whole, sentences.of_area(edition, run, 0)
    if warnings := _once(edition, assumptions.warnings):
        yield tr("Avisos", "Warnings"), warnings


def _fill_index(writer: Writer, sheet: Any, edition: Edition) -> None:
    book, row = writer.book, 0
    title = book.add_format({"bold": True, "font_size": _TITLE_SIZE, "text_wrap": True, "valign": "top"})
    heading = book.add_format({"bold": True, "font_size": 12, "bottom": 1})
    sheet.hide_gridlines(2)
    sheet.set_portrait()
    sheet.set_column(0, 0, _LINK_WIDTH)
    sheet.set_column(1, 1, PAGE_WIDTH - _LINK_WIDTH)

    def line(text: str, style: Any, scale: float = 1) -> None:
        nonlocal row
        sheet.set_row(row, scale * height_of(text, int(PAGE_WIDTH / scale)))
        sheet.merge_range(row, 0, row, 1, "", style)
        excel.write_text(sheet, row, 0, text, style)
        row += 1

    line(edition.title, title, _TITLE_SIZE / 11)
    about = {tr("Fuente", "Source"): edition.source, tr("Autor", "Author"): edition.author}
    for label, text in (about | {tr("Fecha", "Date"): edition.date.isoformat()}).items():
        if text:
            line(f"{label}: {text}", writer.wrapped)
    for name, said in _paragraphs(edition):
        row += 1
        line(name, heading)
        for sentence in said:
            line(sentence, writer.wrapped)
    row += 1
    line(tr("Hojas", "Sheets"), heading)
    for at, (name, subject) in enumerate(writer.contents, row):
        sheet.write_url(at, 0, f"internal:'{name}'!A1", string=name)
        excel.write_text(sheet, at, 1, subject)


def _differences(edition: Edition) -> Sheet:
    table = assumptions.differences([run.result.answers for run in edition.runs])
    columns = [(heading or tr("Supuesto", "Assumption"), TEXT) for heading in table.header[0]]
    rows: list[Row] = [(row, ()) for row in table.rows]
    subject = ". ".join([table.title[0], *(note.rstrip(".") for note in table.notes)])
    return Sheet(tr("Diferencias", "Differences"), edition.title, subject, columns, rows)


def _shared(edition: Edition) -> Sheet:
    found = assumptions.shared([run.result.answers for run in edition.runs], [area.name for area in edition.areas])
    subject = tr("Supuestos iguales en todos los escenarios", "Assumptions that all the scenarios share")
    return _of_assumptions(tr("Supuestos comunes", "Shared assumptions"), edition, subject, [("", found)])


def _assumed(edition: Edition) -> Sheet:
    names = [area.name for area in edition.areas]
    found = [(run.name, assumptions.assumptions(run.result.answers, names)) for run in edition.runs]
    return _of_assumptions(tr("Supuestos", "Assumptions"), edition, tr("Lo que se supuso", "What was assumed"), found)


def _of_assumptions(
    name: str, edition: Edition, subject: str, by_run: Sequence[tuple[str, Iterable[Assumption]]]
) -> Sheet:
    skipped = 0 if len(by_run) > 1 else 1  # one run needs no column for its name
    headings = tr("Escenario|Supuesto|Área|Sexo|Edad|Año o período", "Scenario|Assumption|Area|Sex|Age|Year or period")
    columns = [*((each, TEXT) for each in headings.split("|")[skipped:]), (tr("Valor", "Value"), GENERAL)]
    rows = (
        ([run, each.label, each.area, each.sex, each.age, time][skipped:], [value])
        for run, found in by_run
        for each in found
        for time, value in _held(each)
    )
    subject += tr(". Sin año: vale para toda la proyección", ". With no year: it holds throughout")
    return Sheet(name, edition.title, subject, columns, islice(rows, excel.SHEET_ROWS - HEADING - 1))


def _held(assumption: Assumption) -> Iterable[tuple[str, float]]:
    is_constant = len(assumption.times) > 1 and len(set(assumption.values)) == 1
    return [("", assumption.values[0])] if is_constant else zip(assumption.times, assumption.values, strict=True)
