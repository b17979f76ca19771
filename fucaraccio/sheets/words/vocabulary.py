"""The words by which tables name their columns, variables, sexes and years, in Spanish and English."""

import re
from typing import NamedTuple

from fucaraccio.language import folded
from fucaraccio.scenario.catalogue import FITTED, LETTERS, OPTIONS, STORED
from fucaraccio.sheets.words.age_labels import FOOTNOTE

When = tuple[int, int | None]  # a date, or a period's start and end


def word(cell: object) -> str:
    return " ".join(re.sub(r"[_\-().:]", " ", folded(str(cell))).split()) if cell is not None else ""


def _meanings(**words: str) -> dict[str, str]:
    return {each: meaning for meaning, listed in words.items() for each in listed.split(", ")}


_ROLES = _meanings(
    group="group, groups, grupo, grupos, grupo social, region, area, zona, pais, country, municipio, "
    "municipality, comuna, provincia, province, departamento, estado, state, location, nombre, name",
    variable="variable, variables, indicador, indicator",
    year="year, years, ano, anos, anio, periodo, period, quinquenio, fecha, date",
    sex="sex, sexo, gender, genero",
    age="x",
    value="value, values, valor, valores, numero, number, tasa, rate, factor, n",
)
_AGE_HEADER = re.compile(r"((grupos?|tramos?|rangos?)( quinquenal(es)?)? (de )?)?(edad(es)?|etarios?|ages?)\b.{0,25}")
SEX_WORDS = _meanings(
    female="female, females, woman, women, f, mujer, mujeres, femenino, femenina, fem, muj",
    male="male, males, man, men, h, v, hombre, hombres, varon, varones, masculino, masculina, masc, hom",
    m="m",  # mujer or male: the other letter in the table tells which
    both="ambos, ambos sexos, both, both sexes",
)
TOTAL_WORDS = {
    "total",
    "totales",
    "totals",
    "todos",
    "todas",
    "all",
    "todas las edades",
    "all ages",
    "total general",
    "total pais",
    "total del pais",
    "todo el pais",
    "total nacional",
    "grand total",
    "national total",
}
NOTE_OF_THOUSANDS = re.compile(r"\b(en miles|in thousands)\b")
# What stands where a figure should: ..., (25), 25*, s/d, NA, #REF!
NO_FIGURE = re.compile(r"\W+|\([\d.,]+\)|[\d., ]+\*+|[ns]\W?[ad]\W?|#\S+|nan|null", re.IGNORECASE)
_UNITS = {
    "per thousand": r"por mil\b|por 1 ?000|per (1,? ?000|thousand)|‰",
    "per cent": r"por ciento|por 100\b|porcentajes?|per ?cent|%",
    "thousands": r"\bmiles\b|\bthousands\b",
}
_UNIT_IN_HEADING = re.compile(r"\([^()]*\)|\b(en miles|in thousands|por mil|per thousand)\b", re.IGNORECASE)
NOTE = re.compile(r"(fuentes?|notas?|sources?|notes?|elaboracion|observaciones)\b|[*#]|\(?\w[)/] ")

VARIABLES = {variable.name: variable for variable in (*FITTED, *reversed(STORED))}
SETTINGS = (*(key for key in OPTIONS if key not in ("kind", "fertility_by")), "part_of")
# What other commands write, and what published tables carry beside the data: read past, with a note.
RESULTS = {
    *("births", "deaths", "birth_rate", "death_rate", "growth_rate", "survival_ratio", "closed_population"),
    *("labour_supply", "theoretical_unemployment", "mean_square_error", "percent_error", "verdict"),
    *("fitted_marital_asfr", "fitted_ever_married", "level_by_ratio", "control_by_ratio", "m_by_age"),
    *("control_by_ratio_and_age", "children_ever_born", "mean_birth_interval", "mean_open_interval"),
    *("wolfers_interval", "woman_weighted_interval", "parity_share", "progression_ratio", "sterile_share"),
    *("estimated_sterile_share", "married_share", "mean_age_at_marriage", "mean_age_at_sterility"),
    *("mean_age_at_menopause", "mean_fecundability", "mean_postpartum", "postpartum_deviation"),
    *("children_by_duration", "interval_by_order", "lx", "dx", "tx", "ex", "px", "ax", "percent"),
}
_NAMES = (
    {word(label): variable.name for variable in STORED + FITTED for label in (*variable.label, variable.key)}
    | {word(name): name for name in (*VARIABLES, *SETTINGS, *RESULTS)}
    | {f"{word(name)} se": name for name in RESULTS}
    | _meanings(
        population="habitantes, personas, people, pop, poblacion total, total population",
        masculinity="indice de masculinidad, razon de sexos, relacion de masculinidad, sex ratio",
        tfr="tgf, fecundidad global",
        asfr="fecundidad, fertility, tef, tasa de fecundidad, tasas de fecundidad, fertility rate",
        marital_asfr="fecundidad marital, fecundidad matrimonial, marital fertility",
        e0="esperanza de vida, esperanza de vida al nacer, life expectancy, life expectancy at birth",
        infant_mortality="tasa de mortalidad infantil, tmi, infant mortality rate, imr",
        mx="nmx, m x",
        qx="nqx, q x",
        net_migration="saldo migratorio",
        activity_rate="tasa de actividad, tasas de actividad",
        labour_demand="labor demand, demanda",
        births="nacimientos",
        deaths="defunciones, muertes",
        lx="nlx, l x",
        dx="ndx, d x",
        ex="e x",
        percent="%, porcentaje, percentage, tfr se, asfr se",
    )
)
# In a title, the first of these that appears says what the table holds.
_TITLES = {
    "marital_asfr": r"fecundidad (marital|matrimonial)|marital fertility",
    "fertility_factor": r"factor.*(fecundidad|fertility)|fertility factor",
    "survival_factor": r"factor.*(superviv|survival)|survival factor",
    "asfr": r"fecundidad|fertility",
    "activity_rate": r"tasas? de (actividad|participacion)|(activity|participation) rate",
    "ever_married": r"alguna vez (casada|unida)|ever married",
    "qx": r"\bn?qx\b|probabilidad(es)? de (morir|muerte)|probabilit(y|ies) of dying",
    "mx": r"\bn?mx\b|tasas?( \w+)? de mortalidad|(death|mortality) rate",
    "net_migration": r"migracion neta|saldos? migratorio|net migration",
    "births": r"^(?!.*(poblacion|population)).*\b(nacimientos|births)\b",
    "deaths": r"^(?!.*(poblacion|population)).*\b(defunciones|deaths)\b",
}
_TITLES_WITHOUT_AGE = {
    "tfr": r"global de fecundidad|\bt(gf|fr)\b|total fertility",
    "infant_mortality": r"mortalidad infantil|infant mortality",
    "e0": r"esperanza de vida|life expectancy",
}
_PERIOD = re.compile(r"(?<!\d)([12]\d{3})(?:\.0)?(?: ?(?:[-–/]|a|to) ?(\d{4}|\d{2}))?(?!\d)")


def role_of(cell: object) -> str:
    """What a column with this heading describes: group, variable, year, sex, age or value."""
    text = word(cell)
    return "age" if _AGE_HEADER.fullmatch(text) else _ROLES.get(text, "")


def variable_of(cell: object) -> str:
    text = re.sub(r"^(parity share) after \d+ years$", r"\1", word(cell))
    return LETTERS.get(str(cell).strip()) or _NAMES.get(text, "")


def _first_found(patterns: dict[str, str], text: str) -> str:
    return next((name for name, pattern in patterns.items() if re.search(pattern, word(text))), "")


def variable_in_title(title: str, *, by_age: bool) -> str:
    return _first_found(_TITLES if by_age else _TITLES_WITHOUT_AGE | _TITLES, title)


def unit_in(text: str) -> str:
    """`thousands`, `per thousand` or `per cent`, where a title or a heading says so."""
    return _first_found(_UNITS, text)


def years_in(title: str) -> set[int]:
    return {int(year) for year in re.findall(r"\b(?:19|20)\d\d\b", title)}


def _when(found: re.Match[str]) -> When:
    start = int(found[1])
    if not found[2]:
        return (start, None)
    end = int(found[2]) if len(found[2]) == 4 else start + (int(found[2]) - start) % 100
    return (start, start + 5 if end == start + 4 else end)  # 2020-2024 are five calendar years


def when_of(cell: object) -> When | None:
    found = _PERIOD.fullmatch(str(getattr(cell, "year", cell)).strip())
    return _when(found) if found else None


class Facets(NamedTuple):
    """What a heading says of the numbers under it. Empty where it does not say."""

    variable: str = ""
    group: str = ""
    when: When | None = None
    sex: str = ""
    age: str = ""  # as written
    unit: str = ""

    def over(self, other: "Facets") -> "Facets":
        return Facets._make(mine or theirs for mine, theirs in zip(self, other, strict=True))


def facets_of(cell: object) -> Facets:
    """Read a heading like `1980`, `Mujeres`, `e0 hombres` or `Rural, hombres 2020`."""
    text, when, sex, unit = str(cell).strip(), None, "", ""
    for found in _UNIT_IN_HEADING.finditer(text) if not variable_of(text) else ():
        if stated := unit_in(found[0]):
            text, unit = text.replace(found[0], "").strip(), stated
    if word(text) in SEX_WORDS:
        return Facets(sex=SEX_WORDS[word(text)], unit=unit)
    if not variable_of(text):
        if period := _PERIOD.search(text):
            text, when = text[: period.start()] + text[period.end() :], _when(period)
        for token in re.findall(r"(?i)ambos sexos|both sexes|[^\W_]{3,}", text):
            if word(token) in SEX_WORDS:
                text, sex = text.replace(token, ""), SEX_WORDS[word(token)]
        if when or sex:
            text = FOOTNOTE.sub("", text)
            text = re.sub(r"(?i)(^|\s)(de|en|in|of|censo|census|año|year)\s*$", "", text).strip(" ,;:/_-()")
    if role_of(text) in ("value", "sex", "year"):
        text = ""
    variable = variable_of(text)
    return Facets(variable, "" if variable else text, when, sex, unit=unit)
