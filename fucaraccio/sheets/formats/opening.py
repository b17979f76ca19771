"""Which format a file is in. Its contents tell, not its name: offices save web pages and text as .xls."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from fucaraccio import names, storage
from fucaraccio.errors import at
from fucaraccio.language import printable
from fucaraccio.sheets.formats import delimited, pc_axis, web_page
from fucaraccio.sheets.formats.dots import without_dots
from fucaraccio.sheets.formats.grid import Grid

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DECLARED = re.compile(rb"""(?i)(?:\bCODEPAGE\s*=|<meta\b[^>]*charset=|<\?xml\b[^>]*encoding=)\s*["']?([\w-]+)""")


def _text(data: bytes, source: str, note: storage.Tell) -> str:
    """PC-Axis files and web pages name their code page, and go on naming it when an editor has saved them as UTF-8."""
    if not storage.is_unicode(data) and (declared := _DECLARED.search(data[:10_000])):
        with suppress(LookupError, UnicodeError):
            encoding = codecs.lookup(declared[1].decode()).name
            data = data.decode("cp1252" if encoding == "iso8859-1" else encoding).encode()  # as browsers take it
    if storage.encoding_of(data) == "cp1252":
        note(storage.code_page_note(source))
    return storage.decode(data)


def read_grids(path: Path, note: storage.Tell) -> list[Grid]:
    return [without_dots(grid) for grid in _as_written(path, note)]


def _as_written(path: Path, note: storage.Tell) -> list[Grid]:
    data, source = storage.read_bytes(path), printable(str(path))
    with at(source):
        is_binary = b"\0" in data[:400] and not storage.encoding_of(data).startswith("utf-16")
        if data.startswith(_WORKBOOK_MARKS) or (is_binary and path.suffix.lower() in names.WORKBOOKS):
            from fucaraccio.sheets.formats import workbook

            return workbook.grids(data, source, note)
        text = _text(data, source, note)
        if pc_axis.recognises(text):
            return [pc_axis.grid(text, source)]
        if web_page.recognises(text):
            return [web_page.grid(text, source)]
        return [delimited.grid(text, source)]
