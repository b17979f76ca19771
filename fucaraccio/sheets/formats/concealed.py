"""What calamine does not tell of a workbook: hidden rows and columns, errors, and formulas without a value."""

import io
import posixpath
import re
from html import unescape
from typing import NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile

from fucaraccio import limits
from fucaraccio.sheets.formats.grid import Uncomputed

_LAST_COLUMN = 16_384
_HIDDEN = re.compile(r'<(?:\w+:)?(row|col) ([^>]*\bhidden="(?:1|true)"[^>]*)>')
_CELL = r'<(?:\w+:)?c (?=[^>]*\br="([A-Z]+)(\d+)")'
_FORMULA = re.compile(
    _CELL + r'(?![^>]*t="str")[^>/]*>\s*<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*)</[^>]*>)\s*'
    r"(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></[^>]*>)?\s*</(?:\w+:)?c>"
)
_ERROR = re.compile(_CELL + r'[^>]*t="e"[^>/]*>.*?v>([^<]+)<', re.DOTALL)
_FAR = re.compile(r'\br="(?:([A-Z]{2,3})(\d+)|([A-Z])(\d{5,}))"[^>/]*>\s*<[^/]')


class Concealed(NamedTuple):
    rows: set[int]
    columns: set[int]
    cells: dict[tuple[int, int], str]


def _column(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def in_xlsx(archive: ZipFile) -> dict[str, Concealed]:
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/") for link in links}
    sheets = map(_attributes, ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"))
    return {
        sheet["name"]: _in_sheet(archive.read(paths[sheet["id"]]).decode(errors="replace"))
        for sheet in sheets
        if paths.get(sheet.get("id")) in archive.namelist()
    }


def _in_sheet(xml: str) -> Concealed:
    far = [(_column(a or c), int(b or d)) for a, b, c, d in _FAR.findall(xml)]
    if far:  # calamine fills the whole rectangle, so a stray cell in a far corner would exhaust the memory
        limits.CELLS.check((max(column for column, _ in far) + 1) * max(row for _, row in far))
    found = Concealed(set(), set(), {})
    for kind, attributes in _HIDDEN.findall(xml) if "hidden=" in xml else ():
        stated = {key: int(number) for key, number in re.findall(r'\b(r|min|max)="(\d+)"', attributes)}
        if kind == "col":
            found.columns.update(range(stated["min"] - 1, min(stated["max"], _LAST_COLUMN)))
        elif "r" in stated:
            found.rows.add(stated["r"] - 1)
    for letters, row, text in _FORMULA.findall(xml) if re.search(r"[<:]f[ >]", xml) else ():
        found.cells[int(row) - 1, _column(letters)] = Uncomputed(f"={unescape(text)}")
    for letters, row, text in _ERROR.findall(xml) if 't="e"' in xml else ():
        found.cells.setdefault((int(row) - 1, _column(letters)), text)
    return found


def in_ods(archive: ZipFile) -> dict[str, Concealed]:
    sheets = {}
    for table in ElementTree.fromstring(archive.read("content.xml")).iterfind(".//{*}table"):
        found = sheets[_attributes(table).get("name", "")] = Concealed(set(), set(), {})
        for kind, hidden in (("column", found.columns), ("row", found.rows)):
            position = 0
            for line in table.iterfind(f".//{{*}}table-{kind}"):
                stated = _attributes(line)
                repeats = int(stated.get(f"number-{kind}s-repeated", 1))
                if stated.get("visibility", "visible") != "visible":
                    hidden.update(range(position, position + min(repeats, _LAST_COLUMN)))
                _ods_cells(line, position, repeats, found)
                position += repeats
    return sheets


def _ods_cells(line: ElementTree.Element, row: int, repeats: int, found: Concealed) -> None:
    column = 0
    for stated in map(_attributes, line):
        if "formula" in stated and "value-type" not in stated:
            found.cells[row, column] = Uncomputed(stated["formula"].removeprefix("of:"))
        column += int(stated.get("number-columns-repeated", 1))
        if "value-type" in stated or "formula" in stated:
            limits.CELLS.check((row + repeats) * column)


def in_xls(data: bytes) -> dict[str, Concealed]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    return {
        sheet.name: Concealed(
            {row for row, about in sheet.rowinfo_map.items() if about.hidden},
            {column for column, about in sheet.colinfo_map.items() if about.hidden},
            {},
        )
        for sheet in book.sheets()
    }
