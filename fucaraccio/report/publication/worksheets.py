"""Sheets that are ready to hand over: a title, units, formats, frozen headings, filters and print set-up."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from fucaraccio.report.publication.green_corners import GreenCorners
from fucaraccio.sheets.formats.grid import FORMULA
from fucaraccio.sheets.out.excel import write_text

HEADING = 3  # the row of the headings
TEXT, GENERAL, YEAR, PROSE = -1, -2, -3, -4  # in place of a column's decimals
STORED_DECIMALS = 4  # what a cell holds, however few it shows
PAGE_WIDTH = 110  # in characters, of a column of sentences
_LONGEST_NAME = 31  # Excel's limit for a sheet
_WIDEST_LABEL = 60
_COLUMNS_ON_A_PAGE = 15
_LINE = 15  # points
Column = tuple[str, int]  # its heading, and its decimals
Row = tuple[Sequence[str | int], Sequence[float]]  # the cells that say what it is about, and its figures


class Sheet(NamedTuple):
    name: str
    title: str
    subject: str  # under the title, and in the index
    columns: Sequence[Column]
    rows: Iterable[Row]


def height_of(text: str, width: int) -> int:
    """In points, of wrapped text: Excel does not fit a row to it on opening."""
    return _LINE * (1 + len(text) // width) + 3


class Writer:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.contents: list[tuple[str, str]] = []  # each sheet's name and subject
        self.title, self.subject = (
            book.add_format({"bold": True, "font_size": 14}),
            book.add_format({"font_color": "#555555"}),
        )
        self.literal, self.wrapped = (
            book.add_format({"quote_prefix": True}),
            book.add_format({"text_wrap": True, "valign": "top"}),
        )
        heading = {"bold": True, "bg_color": "#DDE8F0", "text_wrap": True, "valign": "top", "bottom": 1}
        self.headings = [book.add_format(heading | {"align": side}) for side in ("left", "right")]
        self.formats = {places: book.add_format({"num_format": f"#,##{0:.{places}f}"}) for places in range(5)}
        self.formats[YEAR] = book.add_format({"num_format": "0", "align": "left"})
        self.formats[TEXT], self.formats[PROSE] = book.add_format({"valign": "top"}), self.wrapped

    def _free_name(self, wanted: str) -> str:
        """A level's name is the user's, and Excel takes only some."""
        plain = " ".join(re.sub(r"[][:*?/\\'\x00-\x1f]", " ", wanted).split())
        taken = {sheet.name.lower() for sheet in self.book.worksheets()}
        name, number = plain[:_LONGEST_NAME].strip(), 1
        while name.lower() in taken:
            number += 1
            name = f"{plain[: _LONGEST_NAME - len(str(number)) - 1].strip()} {number}"
        return name

    def blank(self, name: str) -> Any:
        sheet = self.book.add_worksheet(self._free_name(name))
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def begin(self, name: str, title: str, subject: str) -> Any:
        sheet = self.blank(name)
        write_text(sheet, 0, 0, title, self.title)
        write_text(sheet, 1, 0, subject, self.subject)
        self.contents.append((sheet.name, subject))
        return sheet

    def write(self, content: Sheet, *, filtered: bool = True, corners: GreenCorners | None = None) -> Any:
        """Whoever adds to the sheet brings its `corners`, and hides them afterwards."""
        sheet, columns = self.begin(content.name, content.title, content.subject), content.columns
        noted = corners or GreenCorners()
        sheet.fit_to_pages(-(-len(columns) // _COLUMNS_ON_A_PAGE), 0)
        sheet.set_row(HEADING, min(height_of(max((heading for heading, _ in columns), key=len), 14), 5 * _LINE))
        for column, (heading, decimals) in enumerate(columns):
            sheet.set_column(column, column, 18 if len(heading) > 9 else 12, self.formats.get(decimals))
            write_text(sheet, HEADING, column, heading, self.headings[decimals not in (TEXT, YEAR, PROSE)])
            noted.note(HEADING, column, heading)
        last, widths = self._fill(sheet, content, noted)
        for column, width in widths.items():
            kind = columns[column][1]
            width = PAGE_WIDTH if kind == PROSE else min(width + 4, _WIDEST_LABEL)
            sheet.set_column(column, column, width, self.formats.get(kind))
        sheet.repeat_rows(HEADING)
        if filtered:
            stubs = sum(columns[column][1] != PROSE for column in widths)
            sheet.freeze_panes(HEADING + 1, stubs)
            sheet.autofilter(HEADING, 0, last, len(columns) - 1)
            sheet.repeat_columns(0, max(stubs - 1, 0))
        if corners is None:
            noted.hide(sheet)
        return sheet

    def _fill(self, sheet: Any, content: Sheet, corners: GreenCorners) -> tuple[int, dict[int, int]]:
        """Gives the last row, and the longest text of each column of labels."""
        row, write_number, widths = HEADING, sheet.write_number, dict[int, int]()
        has_prose = content.columns[-1][1] == PROSE
        for row, (labels, figures) in enumerate(content.rows, HEADING + 1):
            if not widths:
                widths = {column: len(content.columns[column][0]) for column in range(len(labels))}
            if has_prose:
                sheet.set_row(row, height_of(str(labels[-1]), PAGE_WIDTH))
            for column, label in enumerate(labels):
                if isinstance(label, str):
                    write_text(sheet, row, column, label, self.literal if FORMULA.match(label) else None)
                    corners.note(row, column, label)
                    if len(label) > widths[column]:
                        widths[column] = len(label)
                else:
                    write_number(row, column, label)
            for column, value in enumerate(figures, len(labels)):
                if value == value:
                    write_number(row, column, value)
        return row, widths

    def notes(self, name: str, title: str, subject: str, lines: Iterable[str]) -> None:
        sheet = self.begin(name, title, subject)
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, PAGE_WIDTH)
        for row, line in enumerate(lines, HEADING):
            sheet.set_row(row, height_of(line, PAGE_WIDTH))
            write_text(sheet, row, 0, line, self.wrapped)

    def lines(self, sheet: Any, title: str, rows: int, columns: Iterable[int]) -> Any:
        """A native chart of some columns of a sheet, against its first."""
        chart, columns = self.book.add_chart({"type": "line"}), list(columns)
        for column in columns:
            cells = ([sheet.name, HEADING + 1, each, HEADING + rows, each] for each in (0, column))
            chart.add_series({"name": [sheet.name, HEADING, column], "categories": next(cells), "values": next(cells)})
        chart.set_title({"name": title, "name_font": {"size": 12}})
        chart.set_legend({"position": "bottom"} if len(columns) > 1 else {"none": True})
        chart.set_y_axis({"major_gridlines": {"visible": True, "line": {"color": "#E2E2E2"}}})
        chart.show_blanks_as("span")
        return chart
