"""PC-Axis (.px) files, as a row for each figure under the names of its dimensions."""

import math
import re
from itertools import product
from typing import Any

from fucaraccio import limits
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.sheets.formats.grid import Grid, squared

_DATA = re.compile(r"(?m)^\s*DATA\s*=")
_STATEMENT = re.compile(r'([A-Z-]+)(\[[^\]]*\])?(?:\("([^"]*)"[^=]*\))?\s*=((?:"[^"]*"|[^";])*);')


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*[A-Z-]+\s*=", text) and re.search(r"(?m)^\s*(STUB|HEADING)\s*=", text))


def grid(text: str, source: str) -> Grid:
    head, *data = _DATA.split(text, maxsplit=1)
    keys = {
        (key, subject): [each.strip() for each in re.findall(r'"([^"]*)"', re.sub(r'"\s*\n\s*"', "", value))]
        for key, language, subject, value in _STATEMENT.findall(head)
        if not language
    }
    names = [*keys.get(("STUB", ""), []), *keys.get(("HEADING", ""), [])]
    values = {subject.strip(): labels for (key, subject), labels in keys.items() if key == "VALUES"}
    labels = [values.get(name, []) for name in names]
    figures = [_figure(word) for word in re.findall(r"[^\s,;]+", data[0] if data else "")]
    expected, found = math.prod(map(len, labels)), len(figures)
    if found != expected or not found:
        raise InputError(
            tr(
                f"el archivo PC-Axis anuncia {expected} cifras y trae {found}. Descárguelo de nuevo, o como CSV.",
                f"the PC-Axis file announces {expected} figures and holds {found}. Download it again, or as CSV.",
            )
        )
    limits.CELLS.check(found * (len(names) + 1))
    rows: list[list[Any]] = [keys.get((key, ""), [])[:1] for key in ("TITLE", "CONTENTS", "UNITS")]
    rows += [[], [*names, "value"], *([*row, figure] for row, figure in zip(product(*labels), figures, strict=True))]
    return Grid(source, "", squared(rows))


def _figure(word: str) -> float | str:
    return float(word) if re.fullmatch(r"-?\d{1,30}(\.\d+)?", word, re.ASCII) else word.strip('"')
