"""What a heading or a label says: `1980`, `Mujeres`, `Hombres_0`, `PopMale`, `Rural, hombres 2020`."""

import re
from collections.abc import Iterable
from functools import lru_cache

from fucaraccio.sheets.formats.grid import is_number, text_of
from fucaraccio.sheets.reading import Facets, When
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_of
from fucaraccio.sheets.words.footnotes import FOOTNOTE

_YEARS = r"((?:1[6-9]|2[0-4])\d\d)(?:\.0)?(?:(?: ?(?:[-–/]|a|to) ?|[ _](?=\d{4}))(\d{4}|\d{2}))?"
_PERIOD = re.compile(rf"(?<!\d){_YEARS}(?!\d)", re.ASCII)
_WHEN = re.compile(rf"(?:(?:ano|year|censo|census|yr|x|y) ?)?{_YEARS}(?: ?\[yr\d+\]| ?\(?[a-z]\)?| \d)?", re.ASCII)
_DATE = re.compile(
    r"(\d{4})-\d\d-\d\d.*|\d\d?[/.-]\d\d?[/.-](\d{4})|(?:\d\d? \w+ (?:\w+ ){0,2}|[a-z]+ \d\d?,? )(\d{4})", re.ASCII
)
_UNIT = re.compile(
    r"(?i)\([^()]*\)|\b(en miles|in thousands|en millones|in millions|por mil|per thousand)\b|(?<= )['’]000s?$"
)
_TOWNS = ("Miles", "MILES")  # that are spelt like a unit
_JOINT = re.compile(
    r"_|(?<=[a-z]{2})(?=[A-Z][a-z]|\d)|(?<=^[MFHTmfh])(?=\d)|(?<=^POB)(?=FEM|TOT)|(?<=^PO[BP])(?=\d)|(?<=[a-z\d])(?=[MFH]$)"
)
# The day to which figures refer, or the mark of a footnote: (em 01/07), (12).
_ASIDE = re.compile(
    r"(?i)(?<=[^\W\d]) ?\((?:(?:em|al?|au|at|on|as of) \d\d?(?:[/.]\d\d?|\w* (?:de )?[^\W\d]+)|\d\d?)\)"
)
_LONGEST_NAME = 6  # words, of a variable that stands before an age
_DAY = re.compile(r"[0-3]?\d(?:st|nd|rd|th|er|o|°)?")
_DAY_AND_MONTH = re.compile(r"[0-3]?\d[/.-][0-3]?\d[/.-]")
_TWELVE_MONTHS = re.compile(r"\b12 (months|meses|mois)\b")
_TOKEN = re.compile(r"(?i)ambos (?:l?os )?sexos|both sexes|(?:les )?deux sexes|[^\W\d_]+")


def _when(found: re.Match[str]) -> When:
    start = int(found[1])
    if not found[2]:
        return (start, None)
    end = int(found[2]) if len(found[2]) == 4 else start + (int(found[2]) - start) % 100
    return (start, start + 5 if end == start + 4 else end)  # 2020-2024 are five calendar years


@lru_cache(maxsize=1 << 12)
def when_of(cell: object) -> When | None:
    text = FOOTNOTE.sub("", text_of(getattr(cell, "year", cell))).strip().lower().replace("ñ", "n")
    if date := _DATE.fullmatch(text):
        if is_part_of_a_year(text):
            return None
        text = date[1] or date[2] or date[3]
    if found := _WHEN.fullmatch(text):
        return _when(found)
    found = _PERIOD.search(text)
    if found and re.search("[a-z]", text) and not _less_the_date(f"{text[: found.start()]} {text[found.end() :]}"):
        return _when(found)
    return None


def _less_the_date(text: str) -> str:
    """What stood beside a year, less its last words if they belong to the date: `al 30 de junio de`, `Census`."""
    tokens = text.split()
    months = sum(words.is_a("month", part) for part in words.word(text).split())
    if months > 1:  # from one to another
        return " ".join(tokens)

    def belongs(token: str) -> bool:
        return bool(_DAY_AND_MONTH.fullmatch(token)) or all(map(is_of_a_date, words.word(token).split()))

    def is_of_a_date(part: str) -> bool:
        is_day = months > 0 and bool(_DAY.fullmatch(part))
        return is_day or words.is_a("month", part) or words.is_a("beside_a_year", part)

    while tokens and belongs(tokens[-1]):
        tokens.pop()
    return " ".join(tokens)


def dates_among(cells: Iterable[object]) -> dict[object, When]:
    """Labels that differ only in their year are dates, whatever their words: `Stand 2020`, `Stand 2021`.

    None is, if another has other words beside its year, as places do: `Chile 1952`, `Chile 1960`, `Perú 1961`.
    """
    dates, wordings = {}, set()
    for cell in cells:
        text = FOOTNOTE.sub("", text_of(cell))
        if not when_of(cell) and len(found := list(_PERIOD.finditer(text))) == 1:
            dates[cell] = _when(found[0])
            wordings.add(words.word(_PERIOD.sub(" ", text)))
    return dates if len(wordings) == 1 and len(set(dates.values())) > 1 else {}


def is_part_of_a_year(cell: object) -> bool:
    """`2023 Q1`, `Ene-Jun 2023`."""
    parts = _TWELVE_MONTHS.sub("", words.word(_PERIOD.sub(" ", text_of(cell)))).replace("/", " ").split()
    months = sum(words.is_a("month", part) for part in parts)
    return months > 1 or any(words.is_a("part_of_a_year", part) for part in parts)


def names_a_day(cell: object) -> bool:
    parts = words.word(_PERIOD.sub(" ", text_of(cell))).split()
    return any(map(_DAY.fullmatch, parts)) and any(words.is_a("month", part) for part in parts)


def years_in(title: str) -> set[When]:
    return {_when(found) for found in _PERIOD.finditer(title) if 1800 <= int(found[1]) <= 2100}


@lru_cache(maxsize=1 << 14)
def facets_of(cell: object, *, ages: bool = False) -> Facets:
    """Words that are not understood come back as a place. Bare numbers and ranges are ages only if `ages`."""
    if (unit := words.only_unit_in(cell)) and cell not in _TOWNS:
        return Facets(unit=unit)
    if ages and (span := span_of(cell)):
        return Facets(age=span)
    if when := when_of(cell):
        return Facets(when=when)
    text = " ".join(text_of(cell).split())
    if words.variable_of(undecorated := _ASIDE.sub("", FOOTNOTE.sub("", text))):
        text = undecorated
    if sex := words.sex_of(FOOTNOTE.sub("", text)):
        return Facets(sex=sex)
    if is_number(text) or span_of(text):
        return Facets(place=(text,))
    plain = _parts(text, ages=ages)
    if plain.place and (apart := _JOINT.sub(" ", text)) != text:
        split = _parts(apart, ages=ages)
        if split.sex or split.variable or split.age or not split.place:
            return split
    return plain


def _without_unit(text: str) -> tuple[str, str]:
    unit = ""
    for found in _UNIT.finditer(text):
        if stated := words.unit_in(found[0]):
            text, unit = text.replace(found[0], "").strip(), stated
    return text, unit


def _without_date(text: str) -> tuple[str, When | None]:
    period = _PERIOD.search(text)
    if not period:
        return text, None
    text = text[: period.start()] + text[period.end() :]
    rest = _less_the_date(text)
    return rest if _variable_in(rest) or words.sex_of(rest) else text, _when(period)


def _parts(text: str, *, ages: bool) -> Facets:
    text, unit = _without_unit(text)
    if (variable := words.variable_of(text)) == "masculinity":
        return Facets(variable, unit=unit)
    text, when = _without_date(text)
    if not variable and words.qualified_variable_of(text) == "tfr":  # whose `per 100 women` is no sex
        return Facets("tfr", when=when, unit=unit or words.unit_in(text))
    text, sex = _without_sex(text)
    if when or sex:
        text = re.sub(r"(?i)(^|\s)(de|en|in|of|censo|census|año|year)\s*$", "", FOOTNOTE.sub("", text))
        text = " ".join(text.strip(" ,;:/_-()").split())
    said = Facets(when=when, sex=sex, unit=unit)
    if variable := variable or _variable_in(text):
        return _as_a_rate(said._replace(variable=variable, unit=unit or words.unit_in(text)))
    name, _, last = text.rpartition(" ")
    if words.is_a("residence", last) and _variable_in(name) not in ("", "population"):
        return said._replace(variable=_variable_in(name), place=(last,))
    if words.is_a("derived", text):
        return said._replace(variable=words.DERIVED)
    if words.role_of(text) in ("value", "sex", "year", "age") and not span_of(text):
        return said
    return _with_age(text, said) if ages else said._replace(place=(text,) if text else ())


def _as_a_rate(said: Facets) -> Facets:
    """`Saldo migratorio (por mil)` counts no migrants."""
    if said.unit.startswith("per-"):
        return said._replace(variable=words.RATES_OF_FLOWS.get(said.variable, said.variable))
    return said


def _variable_in(text: str) -> str:
    return words.variable_of(text) or words.qualified_variable_of(FOOTNOTE.sub("", text))


def _without_sex(text: str) -> tuple[str, str]:
    """A lone letter is a sex only beside an age or a variable."""
    found = [token for token in _TOKEN.finditer(text) if words.sex_of(token[0])]
    if len({words.sex_of(token[0]) for token in found}) != 1:
        return text, ""
    rest = (text[: found[0].start()] + text[found[0].end() :]).strip()
    if len(found[0][0]) < 3 and not (span_of(rest) or _variable_in(rest) or _with_age(rest, Facets()).age):
        return text, ""
    return rest, words.sex_of(found[0][0])


def _with_age(text: str, said: Facets) -> Facets:
    """`0-4`, `Total 0-4`, `Population ages 00-04`."""
    name, _, bracketed = text.removesuffix(")").partition("(")
    if words.is_a("age_class", name) and span_of(bracketed):
        return said._replace(age=span_of(bracketed))
    tokens = text.removesuffix(", total").split()
    for cut in range(min(len(tokens), _LONGEST_NAME + 1)):
        before, span = " ".join(tokens[:cut]), span_of(" ".join(tokens[cut:]))
        if span and (not before or words.is_a("total", before) or words.variable_of(before)):
            both = "both" if words.is_a("total", before) else ""
            return said._replace(age=span, variable=words.variable_of(before), sex=said.sex or both)
    return said._replace(place=(text,) if text else ())
