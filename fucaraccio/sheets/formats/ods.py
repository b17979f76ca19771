"""OpenDocument workbooks. Calamine would read an error as zero, and fill the rectangle out to any stray cell."""

import re
from contextlib import suppress
from datetime import date, datetime
from itertools import product
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from fucaraccio import limits
from fucaraccio.sheets.formats.grid import PerCent, Position, Thousands, Uncomputed
from fucaraccio.sheets.formats.sheet import LAST_COLUMN, Sheet

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER, _FO = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle", "xsl-fo-compatible")
)
_LIBREOFFICE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_POINTS = {"pt": 1, "cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72}
_POINTS_PER_SPACE = 3
_MOST_SPACES = 1000  # in a row; the file gives only their number


class _Style(NamedTuple):
    kind: type[float] = float
    indent: int = 0
    hidden: bool = False


_PLAIN = _Style()


def sheets(archive: ZipFile) -> list[Sheet]:
    parts = [
        ElementTree.fromstring(archive.read(name))
        for name in ("styles.xml", "content.xml")
        if name in archive.namelist()
    ]
    styles = _styles(parts)
    return [_sheet(table, styles) for table in parts[-1].iterfind(f".//{_OFFICE}spreadsheet/{_TABLE}table")]


def _styles(parts: list[Element]) -> dict[str | None, _Style]:
    kinds: dict[str | None, type[float]] = {}
    for part in parts:
        for each in part.iter(f"{_NUMBER}number-style"):
            if any(float(number.get(f"{_NUMBER}display-factor", 1)) > 1 for number in each):
                kinds[each.get(f"{_STYLE}name")] = Thousands
    styles: dict[str | None, _Style] = {}
    for part in parts:
        for each in part.iter(f"{_STYLE}style"):
            style = styles.get(each.get(f"{_STYLE}parent-style-name"), _PLAIN)
            if number_format := each.get(f"{_STYLE}data-style-name"):
                style = style._replace(kind=kinds.get(number_format, float))
            stated = {key: value for properties in each for key, value in properties.attrib.items()}
            margin = re.fullmatch(r"([\d.]+)(pt|cm|mm|in)", stated.get(f"{_FO}margin-left", ""))
            if margin and stated.get(f"{_FO}text-align") != "end":
                style = style._replace(indent=round(float(margin[1]) * _POINTS[margin[2]] / _POINTS_PER_SPACE))
            styles[each.get(f"{_STYLE}name", "")] = style._replace(hidden=stated.get(f"{_TABLE}display") == "false")
    return styles


def _lines(table: Element, kind: str, hidden: set[int]) -> list[tuple[range, Element]]:
    """Each row or column, with the positions over which it is repeated. The hidden ones are noted."""
    lines, start = [], 0
    for line in table.iter(f"{_TABLE}table-{kind}"):
        span = range(start, start + int(line.get(f"{_TABLE}number-{kind}s-repeated", 1)))
        if line.get(f"{_TABLE}visibility", "visible") != "visible":
            hidden.update(span[:LAST_COLUMN])
        lines.append((span, line))
        start = span.stop
    return lines


def _sheet(table: Element, styles: dict[str | None, _Style]) -> Sheet:
    sheet = Sheet(table.get(f"{_TABLE}name", ""), styles.get(table.get(f"{_TABLE}style-name"), _PLAIN).hidden)
    of_column = {
        column: line.get(f"{_TABLE}default-cell-style-name")
        for span, line in _lines(table, "column", sheet.hidden_columns)
        for column in span[:LAST_COLUMN]
    }
    cells: dict[Position, Any] = {}
    for rows, line in _lines(table, "row", sheet.hidden_rows):
        end = 0
        for cell in line:
            start, end = end, end + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if (value := _value(cell)) == "":
                continue
            limits.CELLS.check(len(cells) + len(rows) * (end - start))
            for position in product(rows, range(start, end)):
                style = styles.get(cell.get(f"{_TABLE}style-name") or of_column.get(position[1]), _PLAIN)
                cells[position] = style.kind(value) if type(value) is float else value
                if style.indent:
                    sheet.indents[position] = style.indent
    sheet.fill(cells)
    return sheet


def _value(cell: Element) -> object:
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    text = "\n".join(map(_text, cell.findall(f"{_TEXT}p")))
    if "error" in (kind, cell.get(_LIBREOFFICE_TYPE)) or (formula and re.match(r"#[^#]|Err:\d", text)):
        return text if text.startswith("#") else f"#{text or 'N/A'}"
    if (number := cell.get(f"{_OFFICE}value")) and kind != "string":
        return PerCent(number) if kind == "percentage" else float(number)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if moment := cell.get(f"{_OFFICE}date-value"):
        with suppress(ValueError):
            return datetime.fromisoformat(moment) if "T" in moment else date.fromisoformat(moment)
    if formula and not kind and not len(cell):
        return Uncomputed(formula.removeprefix("of:"))
    return cell.get(f"{_OFFICE}string-value") or text


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
