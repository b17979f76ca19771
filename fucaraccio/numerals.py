"""Numbers as people write them: `.61`, `0,61`, `1.234.567`, `1 234 567`, `15%`."""

import math
import re

from fucaraccio.errors import AmbiguousError, InputError
from fucaraccio.language import quoted, tr

_SPELLINGS = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "\u2019": "'"})
_SIMPLE = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_PLAIN = re.compile(r"-?\d+([.,]\d*)?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?", re.ASCII)
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_PARTS = {"%": "e-2", "‰": "e-3"}
OTHER_MARK = {".": ",", ",": "."}


class Doubtful(float):
    """A number that was written like `2.000`, and so has two readings if it counts people."""

    text: str


def noting_doubt(text: str) -> float:
    """A TOML file's float."""
    if text[-4:-3] != "." or not _TWO_READINGS.fullmatch(text):
        return float(text)
    number = Doubtful(text)
    number.text = text
    return number


def parse(text: str, *, count: bool = False, decimal: str = "") -> float:
    """Read one number. A head count like `2.000` has two readings unless the `decimal` mark is known."""
    clean = text.translate(_SPELLINGS).strip()
    exponent = "" if count else _PARTS.get(clean[-1:], "")
    if exponent:
        clean = clean[:-1].strip()
    if count and (doubt := _TWO_READINGS.fullmatch(clean)):
        whole, small = clean.replace(doubt[1], ""), clean.replace(",", ".")
        if not decimal:
            small = exact(float(small), count=True)
            raise AmbiguousError(
                tr(
                    f"{quoted(clean)} puede ser {whole} o {small}. Escríbalo de una de esas dos formas.",
                    f"{quoted(clean)} may be {whole} or {small}. Write it in one of those two ways.",
                ),
                ([whole], [small]),
            )
        return float(small if doubt[1] == decimal else whole)
    value = math.nan
    if (simple := _SIMPLE.fullmatch(clean)) and not (exponent and simple[2]):
        value = float(clean.replace(",", ".") + exponent)
    elif grouped := _GROUPED.fullmatch(clean):
        value = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}{exponent}")
    if not math.isfinite(value):
        raise InputError(
            tr(
                f"{quoted(text)} no es un número. Escriba, por ejemplo, 12, .61 o 0,61.",
                f"{quoted(text)} is not a number. Write, for example, 12, .61 or 0,61.",
            )
        )
    return value + 0.0  # no minus zero


def is_number(text: str) -> bool:
    if len(text) < 30 and _PLAIN.fullmatch(text):
        return True
    try:
        parse(text)
    except InputError:
        return False
    return True


def whole(text: str, low: int, high: float = math.inf) -> int:
    """Read a whole number within bounds. Here `1.000` can only be a thousand."""
    doubt = _TWO_READINGS.fullmatch(text.strip())
    value = parse(text, count=True, decimal=OTHER_MARK[doubt[1]] if doubt else "")
    if not value.is_integer() or not low <= value <= high:
        bounds = f"{low} - {high}" if high < math.inf else tr(f"{low} o más", f"{low} or more")
        raise InputError(
            tr(
                f"{quoted(text)} no sirve. Escriba un número entero ({bounds}).",
                f"{quoted(text)} will not do. Write a whole number ({bounds}).",
            )
        )
    return int(value)


def decimal_mark(text: str) -> str:
    """The decimal mark that a number gives away, if it does: `0,5` and `1.234.567` both tell of a comma."""
    clean = text.translate(_SPELLINGS).strip(" %‰")
    if _TWO_READINGS.fullmatch(clean):
        return ""
    if _SIMPLE.fullmatch(clean):
        return "." if "." in clean else "," if "," in clean else ""
    grouped = _GROUPED.fullmatch(clean)
    return (grouped[3] or OTHER_MARK.get(grouped[2], "")) if grouped else ""


def exact(value: float, *, count: bool = False) -> str:
    """The shortest text that `parse` reads back as the same number."""
    text = repr(float(value)).removesuffix(".0")
    return f"{text}0" if count and _TWO_READINGS.fullmatch(text) else text


def brief(value: float) -> str:
    """A number in a message, in the original's style: `.045`."""
    text = f"{value:.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.7g}"
    return re.sub(r"^(-?)0\.", r"\1.", text)


def series(text: str, length: int, *, count: bool = False, last_step: float = 1) -> list[float]:
    """Several numbers separated by spaces, or `a:b` for a straight line of `length` points.

    The line reaches b after that share of its `last_step`, and goes on to the end of it.
    """
    if ":" not in text:
        return [parse(word, count=count) for word in text.split()]
    first, last = (parse(end, count=count) for end in text.split(":", 1))
    if length < 2:
        raise InputError(
            tr(
                "a:b traza una recta entre varias fechas, y aquí va un solo valor. Escriba un número.",
                "a:b draws a line across several dates, and only one value goes here. Write one number.",
            )
        )
    steps = length - 2 + last_step
    *inner, end = (float(f"{first + (last - first) * step / steps:.12g}") for step in range(1, length))
    return [first, *inner, last if last_step == 1 else end]
