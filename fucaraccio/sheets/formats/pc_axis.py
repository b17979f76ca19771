"""PC-Axis (.px) files, as a row for each figure under the names of its dimensions.

After Statistics Sweden's "PX-file format specification", AXIS-VERSION 2013.
"""

import math
import re
from itertools import product
from typing import Any

from fucaraccio import limits
from fucaraccio.errors import InputError
from fucaraccio.language import quoted, tr
from fucaraccio.sheets.formats.grid import Grid, stripped

_DATA = re.compile(r"(?m)(?:^|(?<=;))[ \t]*DATA\s*=")
_STATEMENT = re.compile(r'([A-Z][A-Z\d-]*)(?:\[([^\]]*)\])?(?:\(\s*"([^"]*)"[^=]*\))?\s*=((?:"[^"]*"|[^";])*);')
_WORD = re.compile(r'"[^"\n]*"|[^\s,;"]+')
_LANGUAGES = ("es", "pt", "en", "fr")  # those whose headings are understood
_PLACES = re.compile(
    r"(?i)\b(regi[oóaã]|munici|provin|comun|commun|depart|district|distrit|count[yr]|canton|[aá]rea|geo|territor)"
)
Keywords = dict[tuple[str, str], list[str]]  # by keyword and subject
Columns = dict[str, list[str]]  # by heading, a text for each value of one dimension


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*[A-Z-]+\s*=", text) and re.search(r"(?m)(^|;)[ \t]*(STUB|HEADING)\s*=", text))


def grid(text: str, source: str) -> Grid:
    head, *data = _DATA.split(text, maxsplit=1)
    main, keywords = _languages(head)
    figures = _figures(main, _WORD.findall(data[0]) if data else [])
    if len(_dimensions(keywords)) > 1 and len(_contents(keywords)) == 1:
        shown = [name for name in _dimensions(keywords) if name != _one(keywords, "CONTVARIABLE")]
    else:
        shown = _dimensions(keywords)
    columns = [_columns(keywords, name) for name in shown]
    headings = [heading for each in columns for heading in each]
    limits.CELLS.check(len(figures) * (len(headings) + 1))
    labels = product(*(zip(*each.values(), strict=True) for each in columns))
    rows: list[list[Any]] = [[line] for line in _titles(keywords)]
    rows += [[], [*headings, "value"]]
    rows += ([*sum(row, ()), figure] for row, figure in zip(labels, figures, strict=True))
    cells, indents = stripped(rows)
    return Grid(source, "", cells, indents=indents)


def _languages(head: str) -> tuple[Keywords, Keywords]:
    """The keywords in the file's main language, and in the one to read: another, if only that is understood."""
    languages: dict[str, Keywords] = {"": {}}
    for key, language, subject, value in _STATEMENT.findall(head):
        texts = re.findall(r'"([^"]*)"', re.sub(r'"\s*\n\s*"', "", value)) or [value]
        if key == "TIMEVAL" and (span := re.search(r'A1\s*,\s*"(\d{4})"?\s*-\s*"?(\d{4})"', value)):
            texts = [str(year) for year in range(int(span[1]), int(span[2]) + 1)]
        languages.setdefault(language[:2].lower(), {})[key, subject.strip()] = texts
    main = languages[""]
    if _one(main, "LANGUAGE")[:2].lower() not in _LANGUAGES:
        for language in _LANGUAGES:
            if language in languages and _shape(languages[language]) == _shape(main):
                return main, languages[language]
    return main, main


def _one(keywords: Keywords, key: str, subject: str = "") -> str:
    return keywords.get((key, subject), [""])[0].strip()


def _dimensions(keywords: Keywords, keys: tuple[str, ...] = ("STUB", "HEADING")) -> list[str]:
    return [name.strip() for key in keys for name in keywords.get((key, ""), [])]


def _values(keywords: Keywords, name: str) -> list[str]:
    return keywords.get(("VALUES", name)) or keywords.get(("TIMEVAL", name), [])


def _shape(keywords: Keywords) -> list[int]:
    return [len(_values(keywords, name)) for name in _dimensions(keywords)]


def _contents(keywords: Keywords) -> list[str]:
    """The things that the table measures, each of which may have a unit of its own."""
    return [content.strip() for content in _values(keywords, _one(keywords, "CONTVARIABLE"))]


def _unit(keywords: Keywords, content: str) -> str:
    return _one(keywords, "UNITS", content) or _one(keywords, "UNITS")


def _titles(keywords: Keywords) -> list[str]:
    title, contents = _one(keywords, "TITLE") or _one(keywords, "DESCRIPTION"), _contents(keywords)
    if len(contents) > 1:
        return [title, _one(keywords, "CONTENTS"), ""]
    if contents:
        return [title, contents[0], _unit(keywords, contents[0])]
    return [title, _one(keywords, "CONTENTS"), _one(keywords, "UNITS")]


def _columns(keywords: Keywords, name: str) -> Columns:
    values = _values(keywords, name)
    if name == _one(keywords, "CONTVARIABLE"):
        return {name: values, "unit": [_unit(keywords, content) for content in _contents(keywords)]}
    years = keywords.get(("TIMEVAL", name), [])
    if len(years) == len(values) and all(re.fullmatch(r"\d{4}", year) for year in years):
        # The labels may be periods, of which TIMEVAL has only one year.
        return {name if name.lower() in ("año", "ano", "periodo", "período", "time") else "year": values}
    codes = [code.strip() for code in keywords.get(("CODES", name), [])]
    if (_PLACES.search(name) or ("MAP", name) in keywords) and _tell_more(codes, values):
        return {"code": codes, name: values}
    return {name: values}


def _tell_more(codes: list[str], names: list[str]) -> bool:
    """Not if they only number the list, nor if the names carry them."""
    if len(codes) != len(names) or codes in ([str(n + start) for n in range(len(codes))] for start in (0, 1)):
        return False
    return 2 * sum(code in name for code, name in zip(codes, names, strict=True)) < len(codes)


def _figures(keywords: Keywords, words: list[str]) -> list[float | str]:
    expected = math.prod(_shape(keywords))
    limits.CELLS.check(expected)
    if words and expected and any(key == "KEYS" for key, _ in keywords):
        words = _without_keys(keywords, words)
    if len(words) != expected or not words:
        raise _damaged(
            tr(f"anuncia {expected} cifras y trae {len(words)}", f"announces {expected} figures and holds {len(words)}")
        )
    return [float(word) if re.fullmatch(r"-?\d{1,30}(\.\d+)?", word, re.ASCII) else word.strip('"') for word in words]


def _without_keys(keywords: Keywords, words: list[str]) -> list[str]:
    """With KEYS, each row starts with its values or codes of the stub, and rows of zeros are left out."""
    stub = _dimensions(keywords, ("STUB",))
    keys = [
        keywords.get(("CODES", name), []) if _one(keywords, "KEYS", name) == "CODES" else _values(keywords, name)
        for name in stub
    ]
    width = math.prod(_shape(keywords)[len(stub) :])
    rows: dict[tuple[str, ...], list[str]] = {key: [] for key in product(*(map(str.strip, each) for each in keys))}
    for start in range(0, len(words), len(stub) + width):
        key = tuple(word.strip('"').strip() for word in words[start : start + len(stub)])
        figures = words[start + len(stub) : start + len(stub) + width]
        if key not in rows or rows[key] or len(figures) < width:
            row = quoted(", ".join(key))
            raise _damaged(
                tr(
                    f"trae una fila desconocida, repetida o incompleta: {row}",
                    f"has an unknown, repeated or incomplete row: {row}",
                )
            )
        rows[key] = figures
    return [word for figures in rows.values() for word in figures or ["0"] * width]


def _damaged(problem: str) -> InputError:
    return InputError(
        tr(
            f"el archivo PC-Axis {problem}. Descárguelo de nuevo, o como CSV.",
            f"the PC-Axis file {problem}. Download it again, or as CSV.",
        )
    )
