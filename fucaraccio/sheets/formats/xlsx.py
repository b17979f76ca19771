"""Workbooks of Excel 2007 and later. Calamine gives the values; what it does not tell is looked up in the XML."""

import io
import posixpath
import re
from collections.abc import Iterator
from functools import cache
from html import unescape
from typing import Any, NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fucaraccio.sheets.formats.grid import Position, Uncomputed
from fucaraccio.sheets.formats.sheet import (
    LAST_COLUMN,
    SPACES_PER_INDENT,
    Sheet,
    check_size,
    shown_as,
    strays_among,
)

_HIDDEN = re.compile(r'<(?:\w+:)?(row|col) ([^>]*\bhidden="(?:1|true)"[^>]*)>')
_CELL = r'<(?:\w+:)?c (?=[^>]*\br="([A-Z]+)(\d+)")'
_FORMULA = re.compile(
    _CELL + r'(?![^>]*t="str")[^>/]*>\s*<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*)</[^>]*>)\s*'
    r"(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></[^>]*>)?\s*</(?:\w+:)?c>"
)
_ERROR = re.compile(_CELL + r'[^>]*t="e"[^>/]*>.*?v>([^<]+)<', re.DOTALL)
_FILLED = _CELL + r"[^>/]*>\s*<[^/]"
_NUMBER = re.compile(r'<(?![^>]*\bt="[^n])[^>]*>.*?v>([-+.\deE]+)<', re.DOTALL)
_FAR_RIGHT = re.compile(r' r="(?:[B-Z][A-Z]|[A-Z]{3})\d+"[^>/]*>')
_TAIL, _ENOUGH = 20_000, 50  # characters at a sheet's end, and the cells among which a stray would stand out
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


class _Style(NamedTuple):
    kind: type[float]
    indent: int


class _Unseen(NamedTuple):
    """What calamine does not tell of a sheet's cells."""

    texts: dict[Position, str]  # errors, and formulas without a value
    kinds: dict[Position, type[float]]


def sheets(archive: ZipFile, data: bytes) -> list[Sheet]:
    styles, found, trimmed = _styles(archive), {}, {}
    for name, path in _paths(archive).items():
        sheet, xml = Sheet(name), archive.read(path).decode(errors="replace")
        if _may_have_strays(xml):
            xml = _without_strays(xml, sheet)
        if sheet.strays:
            trimmed[path] = xml
        _note_hidden(xml, sheet)
        found[name] = sheet, _unseen(xml, styles, sheet)
    book = CalamineWorkbook.from_filelike(_repacked(archive, trimmed) if trimmed else io.BytesIO(data))
    filled = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet, unseen = found.get(about.name) or (Sheet(about.name), _Unseen({}, {}))
            sheet.hidden = about.visible != SheetVisibleEnum.Visible
            _fill(sheet, book.get_sheet_by_name(about.name).to_python(skip_empty_area=False), unseen)
            filled.append(sheet)
    return filled


def _fill(sheet: Sheet, rows: list[list[Any]], unseen: _Unseen) -> None:
    sheet.rows = rows
    for (row, column), kind in unseen.kinds.items():
        if row < len(rows) and column < len(rows[row]) and type(rows[row][column]) in (int, float):
            rows[row][column] = kind(rows[row][column])
    for (row, column), text in unseen.texts.items():
        sheet.put(row, column, text)


@cache
def _column(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _position(cell: re.Match[str]) -> Position:
    return int(cell[2]) - 1, _column(cell[1])


def _paths(archive: ZipFile) -> dict[str, str]:
    """Where each sheet's XML is. The binary .xlsb has none."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/") for link in links}
    paths = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        stated = {key.rpartition("}")[2]: value for key, value in sheet.attrib.items()}
        if targets.get(stated.get("id")) in archive.namelist():
            paths[stated["name"]] = targets[stated["id"]]
    return paths


def _styles(archive: ZipFile) -> dict[str, _Style]:
    """By their number, the styles that indent a cell or change its unit."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN_FORMATS | {
        each.get("numFmtId", ""): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    styles = {}
    for number, each in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        aligned = next((alignment.attrib for alignment in each.iterfind("{*}alignment")), {})
        indent = 0 if aligned.get("horizontal") == "right" else int(aligned.get("indent", 0))
        kind = shown_as(codes.get(each.get("numFmtId", ""), ""))
        if indent or kind is not float:
            styles[str(number)] = _Style(kind, indent * SPACES_PER_INDENT)
    return styles


def _may_have_strays(xml: str) -> bool:
    """A quick look at the far columns and the last rows, which spares most large sheets the listing of their cells."""
    end = xml.rfind("sheetData>")
    last = [_position(cell) for cell in re.finditer(_FILLED, xml[max(0, end - _TAIL) : end])]
    return len(last) < _ENOUGH or bool(strays_among(last) or _FAR_RIGHT.search(xml))


def _without_strays(xml: str, sheet: Sheet) -> str:
    """Calamine fills the whole rectangle, so a stray cell in a far corner would exhaust the memory."""
    starts = {_position(cell): cell.start() for cell in re.finditer(_FILLED, xml)}
    for position in sorted(strays_among(starts), key=starts.__getitem__, reverse=True):
        start = starts.pop(position)
        end = next(re.compile(r"</(?:\w+:)?c>").finditer(xml, start)).end()
        number = _NUMBER.match(xml[start:end])
        sheet.strays[position] = float(number[1]) if number else ""
        xml = xml[:start] + xml[end:]
    check_size(starts)
    return xml


def _repacked(archive: ZipFile, changed: dict[str, str]) -> io.BytesIO:
    with ZipFile(packed := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, changed.get(name) or archive.read(name))
    packed.seek(0)
    return packed


def _note_hidden(xml: str, sheet: Sheet) -> None:
    for kind, attributes in _HIDDEN.findall(xml) if "hidden=" in xml else ():
        stated = {key: int(number) for key, number in re.findall(r'\b(r|min|max)="(\d+)"', attributes)}
        if kind == "col":
            sheet.hidden_columns.update(range(stated["min"] - 1, min(stated["max"], LAST_COLUMN)))
        elif "r" in stated:
            sheet.hidden_rows.add(stated["r"] - 1)


def _styled(xml: str, styles: dict[str, _Style]) -> Iterator[tuple[Position, _Style]]:
    if styles:
        for cell in re.finditer(_CELL + rf'[^>]*\bs="({"|".join(styles)})"[^>/]*>', xml):
            yield _position(cell), styles[cell[3]]


def _unseen(xml: str, styles: dict[str, _Style], sheet: Sheet) -> _Unseen:
    unseen = _Unseen({}, {})
    for cell in _FORMULA.finditer(xml) if re.search(r"[<:]f[ >]", xml) else ():
        unseen.texts[_position(cell)] = Uncomputed(f"={unescape(cell[3] or '')}")
    for cell in _ERROR.finditer(xml) if 't="e"' in xml else ():
        unseen.texts.setdefault(_position(cell), cell[3])
    for position, style in _styled(xml, styles):
        if style.kind is not float:
            unseen.kinds[position] = style.kind
        if style.indent:
            sheet.indents[position] = style.indent
    return unseen
