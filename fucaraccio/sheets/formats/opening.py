"""Which format a file is in. Its contents tell, not its name: offices save web pages and text as .xls."""

import re
from pathlib import Path

from fucaraccio import names, storage
from fucaraccio.errors import at
from fucaraccio.language import printable, tr
from fucaraccio.sheets.formats import delimited, pc_axis, web_page
from fucaraccio.sheets.formats.grid import Grid

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_grids(path: Path, note: storage.Tell) -> list[Grid]:
    data, source = storage.read_bytes(path), printable(str(path))
    with at(source):
        is_binary = b"\0" in data[:400] and not storage.encoding_of(data).startswith("utf-16")
        if data.startswith(_WORKBOOK_MARKS) or (is_binary and path.suffix.lower() in names.WORKBOOKS):
            from fucaraccio.sheets.formats import workbook

            return workbook.grids(data, source)
        if storage.encoding_of(data) == "cp1252":  # nothing in a file marks its code page
            note(tr(f"{source}: se leyó como Windows-1252.", f"{source}: read as Windows-1252."))
        text = storage.decode(data)
        if pc_axis.recognises(text):
            return [pc_axis.grid(text, source)]
        if re.match(r"\s*<", text) and re.search(r"<table\b", text, re.IGNORECASE):
            return [web_page.grid(text, source)]
        return [delimited.grid(text, source)]
