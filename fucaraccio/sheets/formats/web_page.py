"""The tables of a web page, one under another. Redatam and others export them under the name of a workbook."""

import re
from html.parser import HTMLParser

from fucaraccio import limits
from fucaraccio.sheets.formats.grid import Grid, stripped

_WIDEST = 1000
_FIXED_SPACE = "\xa0"


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.cells: dict[tuple[int, int], str] = {}
        self.row, self.column = -1, 0
        self.inside = self.unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.unseen = tag in ("style", "script", "title")
        if tag in ("tr", "row"):
            self.row, self.column = self.row + 1, 0
        elif tag in ("td", "th", "cell"):
            stated = {
                key: min(int(text), _WIDEST) for key, text in attrs if text and text.isdecimal() and len(text) < 9
            }
            self.column = stated.get("ss:index", self.column + 1) - 1
            while (self.row, self.column) in self.cells:
                self.column += 1
            for down in range(stated.get("rowspan", 1 + stated.get("ss:mergedown", 0))):
                for across in range(stated.get("colspan", 1 + stated.get("ss:mergeacross", 0))):
                    self.cells[self.row + down, self.column + across] = ""
            limits.CELLS.check(len(self.cells))
            self.inside = True

    def handle_endtag(self, tag: str) -> None:
        self.unseen = False
        if tag in ("td", "th", "cell", "table"):
            self.inside = False

    def handle_data(self, data: str) -> None:
        if data.strip() and not self.unseen:
            if not self.inside:  # a title
                self.row, self.column = self.row + 1, 0
            key = (self.row, self.column)
            self.cells[key] = f"{self.cells.get(key, '')} {data}"
        elif self.inside and _FIXED_SPACE in data:
            key = (self.row, self.column)
            self.cells[key] = self.cells.get(key, "") + data


def _shown(text: str) -> str:
    """A browser joins spaces, but for the fixed ones with which a label is indented."""
    before = text[: len(text) - len(text.lstrip())]
    return " " * before.count(_FIXED_SPACE) + " ".join(text.split())


def recognises(text: str) -> bool:
    """Some servers put a title before the first tag."""
    if not re.search(r"(?i)<table\b", text):
        return False
    return bool(re.match(r"\s*<", text) or re.search(r"(?is)<tr\b[^<]*<t[dh]\b", text))


def grid(text: str, source: str) -> Grid:
    parser = _Tables()
    parser.feed(text.replace("<![", "<!-"))  # Office's conditional comments are not HTML
    filled = {key: _shown(cell) for key, cell in parser.cells.items() if cell.strip() and min(key) >= 0}
    height, width = (max((key[axis] for key in filled), default=-1) + 1 for axis in (0, 1))
    limits.CELLS.check(height * width)
    rows, indents = stripped([[filled.get((r, c), "") for c in range(width)] for r in range(height)])
    return Grid(source, "", rows, indents=indents)
