"""Proportions as they are typed (`women 2030 6-11:.97 12-17:.85`), and as the answers file has them."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any

from fucaraccio import numerals
from fucaraccio.errors import InputError, at
from fucaraccio.language import folded, quoted, tr
from fucaraccio.scenario import proportions
from fucaraccio.scenario.axes import SEX_NAMES, SEXES
from fucaraccio.scenario.proportions import BEYOND_ALL_AGES, BOTH, EVERY_YEAR, RATES, Proportion

NONE = "none"
_SEX_WORDS = {"both": BOTH, "ambos": BOTH} | {
    word: sex for sex, names in zip(SEXES, SEX_NAMES, strict=True) for word in (sex, *names)
}
_YEAR = re.compile("[123][0-9]{3}")
_SPAN = re.compile(r"([0-9]{1,3})(?:-([0-9]{1,3})|(\+))?")


def _span(text: str) -> tuple[int, int | None]:
    if found := _SPAN.fullmatch(text):
        first, last = int(found[1]), int(found[2] or found[1])
        if first <= last < BEYOND_ALL_AGES:
            return first, None if found[3] else last + 1
    raise InputError(
        tr(
            f"{quoted(text)} no es un tramo de edad. Escriba, por ejemplo, 5, 6-11 o 65+.",
            f"{quoted(text)} is not an age span. Write, for example, 5, 6-11 or 65+.",
        )
    )


def _how_to_type(word: str, key: str) -> InputError:
    return InputError(
        tr(f"no se entiende {quoted(word)}. ", f"{quoted(word)} is not understood. ") + f"{RATES[key].help} {syntax()}"
    )


def syntax() -> str:
    return tr(
        "Delante de los tramos pueden ir un sexo y un año: mujeres 2020 15+:.4 2050 15+:.5 hombres 15+:.7.",
        "A sex and a year may go before the spans: women 2020 15+:.4 2050 15+:.5 men 15+:.7.",
    )


def parsed(key: str, place: str, text: str, sex: str = BOTH) -> list[Proportion]:
    """A sex or a year holds until the next; a sex starts again with no year. `sex` is the only one allowed."""
    if folded(text) in (NONE, "no"):
        return []
    found: list[Proportion] = []
    current, year, waiting = sex, EVERY_YEAR, text
    spaced = re.sub(r"(?<![0-9]{4})(?<=[0-9+]) *: *", ":", re.sub(" +%", "%", text.replace("–", "-")))
    for word in re.split(r"[;,]?\s+|;|(?<=[0-9]{4}):(?=[0-9]+[-+:])", spaced.strip(" ;,")):
        ages, _, value = word.partition(":")
        if not value and folded(ages) in _SEX_WORDS and sex in (BOTH, _SEX_WORDS[folded(ages)]):
            current, year, waiting = _SEX_WORDS[folded(ages)], EVERY_YEAR, word
        elif not value and _YEAR.fullmatch(ages):
            year, waiting = int(ages), word
        elif value:
            with at(quoted(word)):
                found.append(Proportion(key, place, current, year, _span(ages), RATES[key].parse(value, "revised")))
            waiting = ""
        else:
            raise _how_to_type(word, key)
    if waiting or not found:
        raise _how_to_type(waiting, key)
    for each in (BOTH, *SEXES):
        proportions.check_series([figure for figure in found if figure.sex == each])
    return found


def in_order(figures: Sequence[Proportion]) -> list[Proportion]:
    return sorted(figures, key=lambda each: (each.key, each.sex, each.year, each.span[0]))


def as_text(figures: Sequence[Proportion], number: Callable[[float], str] = numerals.exact) -> str:
    """One place's figures of one rate, as `parsed` reads them."""
    words = []
    for sex, of_a_sex in groupby(in_order(figures), lambda each: each.sex):
        words.append(proportions.sex_name(sex))
        for year, of_a_year in groupby(of_a_sex, lambda each: each.year):
            words += [str(year or ""), *(f"{each.age_label}:{number(each.value)}" for each in of_a_year)]
    return " ".join(filter(None, words))


def toml_lines(figures: Sequence[Proportion]) -> Iterator[str]:
    """One place's figures: a line for each rate, sex and year."""
    for key, of_a_rate in groupby(in_order(figures), lambda each: each.key):
        series = {
            axes: ", ".join(f'"{each.age_label}" = {numerals.exact(each.value)}' for each in spans)
            for axes, spans in groupby(of_a_rate, lambda each: (each.sex, each.year))
        }
        has_sexes, has_years = (any(axis) for axis in zip(*series, strict=True))
        for (sex, year), spans in series.items():
            path = [key]
            if has_sexes:
                path.append(sex or "both")
            if has_years:
                path.append(str(year or "always"))
            yield f"{'.'.join(path)} = {{ {spans} }}"


def from_toml(key: str, place: str, written: Any) -> list[Proportion]:
    with at(key):
        return parsed(key, place, written) if isinstance(written, str) else list(_nested(key, place, written))


def _nested(key: str, place: str, written: Any, sex: str = BOTH, year: int = EVERY_YEAR) -> Iterator[Proportion]:
    if not isinstance(written, dict) or not written:
        form = f'{key} = {{ "15-24" = 0.4, "25+" = 0.6 }}'
        raise InputError(tr(f"se escribe así: {form}", f"it is written like this: {form}"))
    for word, inner in written.items():
        if word in _SEX_WORDS and sex == BOTH:
            yield from _nested(key, place, inner, _SEX_WORDS[word], year)
        elif (word == "always" or _YEAR.fullmatch(word)) and year == EVERY_YEAR:
            yield from _nested(key, place, inner, sex, EVERY_YEAR if word == "always" else int(word))
        else:
            span = _span(word)
            with at(word):
                value = RATES[key].check(numerals.parse(str(inner)), "revised")
            yield Proportion(key, place, sex, year, span, value)
