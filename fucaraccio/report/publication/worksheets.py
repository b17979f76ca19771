"""Sheets that are ready to hand over: a title, units, formats, frozen headings, filters and print set-up."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from fucaraccio.sheets.formats.grid import FORMULA
from fucaraccio.sheets.out.excel import write_text

HEADING = 3  # the row of the headings
TEXT, GENERAL, YEAR = -1, -2, -3  # in place of a column's decimals
Row = tuple[Sequence[str | int], Sequence[float]]  # the cells that say what it is about, and its figures


class Sheet(NamedTuple):
    name: str
    title: str
    unit: str
    columns: Sequence[tuple[str, int]]  # each heading, and its decimals
    rows: Iterable[Row]


class Writer:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.title, self.unit = (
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

    def begin(self, name: str, title: str, unit: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576", "two_digit_text_year": "A1:XFD1048576"})
        write_text(sheet, 0, 0, title, self.title)
        write_text(sheet, 1, 0, unit, self.unit)
        return sheet

    def write(self, content: Sheet, *, filtered: bool = True) -> Any:
        sheet, columns = self.begin(content.name, content.title, content.unit), content.columns
        sheet.fit_to_pages(-(-len(columns) // 15), 0)
        sheet.set_row(HEADING, 15 * min(4, 1 + max(len(heading) for heading, _ in columns) // 12) + 3)
        for column, (heading, decimals) in enumerate(columns):
            sheet.set_column(column, column, 12 + 4 * (len(heading) > 9), self.formats.get(decimals))
            write_text(sheet, HEADING, column, heading, self.headings[decimals not in (TEXT, YEAR)])
        row, stubs, write_number = HEADING, 0, sheet.write_number
        widths = [len(heading) for heading, _ in columns]
        for row, (labels, figures) in enumerate(content.rows, HEADING + 1):
            for column, label in enumerate(labels):
                if isinstance(label, str):
                    write_text(sheet, row, column, label, self.literal if FORMULA.match(label) else None)
                    widths[column] = max(widths[column], len(label))
                else:
                    write_number(row, column, label)
            for column, value in enumerate(figures, stubs := len(labels)):
                if value == value:
                    write_number(row, column, value)
        for column in range(stubs):
            sheet.set_column(column, column, min(widths[column] + 4, 60), self.formats.get(columns[column][1]))
        sheet.repeat_rows(HEADING)
        if filtered:
            sheet.freeze_panes(HEADING + 1, stubs)
            sheet.autofilter(HEADING, 0, row, len(columns) - 1)
            sheet.repeat_columns(0, max(stubs - 1, 0))
        return sheet

    def notes(self, name: str, title: str, lines: Iterable[str]) -> None:
        sheet = self.begin(name, title, "")
        sheet.set_column(0, 0, 100)
        for row, line in enumerate(lines, 2):
            sheet.set_row(row, 15 * (1 + len(line) // 95) + 4)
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
