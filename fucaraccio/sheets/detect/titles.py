"""What the lines above a table say of it."""

import re
from collections.abc import Sequence

from fucaraccio.language import folded
from fucaraccio.scenario import levels
from fucaraccio.scenario.axes import SEXES, TOTAL
from fucaraccio.sheets.formats.grid import Row, text_of
from fucaraccio.sheets.reading import Facets, Span
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_of
from fucaraccio.sheets.words.footnotes import unmarked

_AREA = re.compile(r"(?i)area ?# ?\S+ +(.+)")  # Redatam's heading of each area
# The numbers of tables, of editions and of files, and the dates on which they were made.
_NO_YEAR = re.compile(
    r"(?i)(prospects|revisi[oó]n)\W+(the )?\d{4}|(cuadro|tabel?a|table) \d{4}|\S*\d[-/.]\d+[-/.]\d\S*|"
    r"[^\W\d]+[-_]?\d{4}-\d+"
)
_ISSUED = re.compile(r"(?i)\b(publi(shed|cad[oa])|released|updated|corte)\b.{0,45}?\b\d{4}")
_COUNTED = re.compile(
    r"(?<!censo de )\b(poblacion|populacao|population|personas|pessoas|defunciones|muertes|obitos|deaths|deces)\b"
    r"(?! (and housing|census|division))"
    r"( (residente|censada|estimada|femenina|masculina|agee))?( (de|of|among))?( (ninos|children))?"
)
_INFANTS = re.compile(r"infant deaths|(defunciones|muertes|obitos) infanti")
_LONGEST_AGE = 7  # words
_NAMED_AREA = re.compile(r"(\w+) (?:del?|do|da|of) ((?:[A-ZÁÉÍÓÚÑ][^\W\d]+ ?(?:(?:del?|la) (?=[A-Z]))?)+)")
_NUMBERING = re.compile(r"(?i)^(cuadro|tabla|tabela|table)\s+(n\W{0,2}\s*)?[\d.\-]+\W*")


def line_of(row: Row) -> str:
    """A row as one line of text. Two cells that are a name and its value become `name: value`."""
    cells = [" ".join(text_of(cell).split()) for cell in row if cell != ""]
    return (": " if len(cells) == 2 and words.role_of(cells[0]) else " ").join(cells)


def stated_in(line: str) -> Facets:
    """What a line like `Sex: Females`, `Período:2024` or `AREA # 01 Quirmal` states."""
    if area := _AREA.fullmatch(line.replace(":", "")):
        return Facets(place=(area[1],))
    if words.word(line) in ("resumen", "summary"):
        return Facets(place=(TOTAL,))
    name, _, value = (part.strip(" :") for part in re.sub(r"\[\w+\]", "", line).partition(":"))
    role = words.role_of(name) if value else ""
    if role == "group":
        return Facets(place=(TOTAL if words.is_a("total", value) else unmarked(value),))
    if role == "sex":
        return Facets(sex="both" if words.is_a("total", value) else words.sex_of(value))
    return Facets(when=phrases.when_of(value)) if role == "year" and not _NO_YEAR.search(value) else Facets()


def _is_about_people(line: str) -> bool:
    return bool(
        words.variable_in_title(line, by_age=False)
        or any(words.sex_of(token) for token in re.findall(r"[a-z]{3,}", words.word(line)))
        or re.search(r"(?i)\b(cens|recensement|persons\b|personas\b|pessoas\b)", line)
    )


def text_in(lines: Sequence[str]) -> list[str]:
    """The lines, less what they say of the file itself and less the notes of a table above."""
    kept = [re.split(r"(?i)last modified", line)[0].strip() for line in lines]
    return [line for line in kept if line and not words.is_a("about_the_file", line) and not words.is_a("note", line)]


def facets_in(lines: Sequence[str], *, by_age: bool) -> Facets:
    stated = Facets()
    for line in lines:
        stated = stated_in(line).over(stated)
    title = " ".join(lines)
    sexes = {words.sex_of(token) for token in re.findall(r"[a-z]{3,}", words.word(title))} & set(SEXES)
    asides = [line for line in lines if re.match(r"[^:]{1,20}:", line) and not words.is_caption(line.split(":")[0])]
    dated = _NO_YEAR.sub("", " ".join(line for line in lines if line not in asides or _is_about_people(line)))
    years = phrases.years_in(_ISSUED.sub("", dated)) or phrases.years_in(dated)
    variable = words.variable_in_title(title, by_age=by_age)
    found = Facets(
        variable=variable,
        age=_age_in(title) if variable in ("population", "deaths") and not by_age else None,
        when=years.pop() if len(years) == 1 else None,
        sex=sexes.pop() if len(sexes) == 1 else "",
        unit=words.unit_in(title),
    )
    return stated.over(found)


def _age_in(title: str) -> Span | None:
    """The ages that follow the name of what is counted: `Población de 60 años y más`."""
    text = folded(title)
    if _INFANTS.search(text) and len(_COUNTED.findall(text)) == 1 and not re.search(r"(and|y|e) infant", text):
        return (0, 1)
    counted = _COUNTED.search(text)
    tokens = re.split(r"[,.;:(]", text[counted.end() :])[0].split() if counted else []
    for end in range(min(len(tokens), _LONGEST_AGE), 0, -1):
        label = " ".join(tokens[:end])
        if re.search(r"\b(anos?|ans?|years?|age[sd]?|under|over)\b", label) and (span := span_of(label)):
            return None if re.search(r"\d{4}", label) or tokens[end : end + 1] in (["y"], ["and"]) else span
    return None


def area_in(title: str) -> str:
    """`Salta`, of a title that says `Provincia de Salta`."""
    return next((name.strip() for level, name in _NAMED_AREA.findall(title) if levels.in_heading(level)), "")


def differences(titles: Sequence[str]) -> list[str]:
    """What each title says that the others do not: the words between those with which all begin and end."""
    split = [_NUMBERING.sub("", title).split() for title in titles]
    for end in (0, -1):
        while all(split) and len({each[end] for each in split}) == 1:
            for each in split:
                each.pop(end)
    return [unmarked(" ".join(each).strip(" .,;:-")) for each in split]
