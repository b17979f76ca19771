"""A report's figures, found as a reader finds them: by the headings of their row and column."""

import html
import io
import re
from pathlib import Path

import openpyxl

from tests.helpers import text_of


def workbook_figures(path):
    """By area, heading and time. A heading in the sheets of ages is (sex, age), with "" for both sexes."""
    found = {}
    whole = io.BytesIO(Path(path).read_bytes())  # read only, it would hold the file open, and Windows not replace it
    for sheet in openpyxl.load_workbook(whole, read_only=True):
        kind, _, level = sheet.title.partition(" - ")
        if not level or kind == "En palabras":
            continue
        headings, *rows = list(sheet.values)[3:]
        for row in rows:
            cells = dict(zip(headings, row, strict=False))
            area, time = row[headings[0] == "Código"], str(cells.get("Año") or cells.get("Período") or "")
            for heading, value in cells.items():
                if not isinstance(value, int | float) or heading == "Año":
                    continue
                if kind == "Población":
                    where = area, kind, heading
                elif kind in ("Edad", "Sexo y edad"):
                    where = area, (cells.get("Sexo", "").lower(), heading), time
                else:
                    where = area, heading, time
                assert found.setdefault(where, value) == value
    return found


def page_tables(path):
    """What the page shows of its first area before any script runs, by column and row."""
    found = {}
    for table in re.findall(r"(?s)<table.*?</table>", text_of(path).partition("<script")[0]):
        headings, *rows = (
            [html.unescape(re.sub("<.*?>", "", cell)) for cell in re.findall(r"(?s)<t[hd]\b[^>]*>(.*?)</t[hd]>", row)]
            for row in re.findall(r"(?s)<tr.*?</tr>", table)
        )
        for stub, *cells in rows:
            for heading, cell in zip(headings[1:], cells, strict=False):
                if re.fullmatch(r"[-+−]?[\d\s]+([.,]\d+)?", cell):
                    found[heading, stub] = float(re.sub(r"\s", "", cell).replace("−", "-").replace(",", "."))
    return found
