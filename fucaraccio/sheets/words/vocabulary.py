"""Looking words up in words.toml."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

from fucaraccio.language import folded
from fucaraccio.scenario.catalogue import BAND_OPTIONS, BY_KEY, FITTED, LETTERS, OPTIONS, STORED, TEXT_OPTIONS
from fucaraccio.scenario.places import BOUNDARY_TEXTS, TEXTS
from fucaraccio.scenario.proportions import RATES
from fucaraccio.scenario.variables import TARGET_POPULATION
from fucaraccio.sheets.formats.grid import text_of

VARIABLES = {variable.name: variable for variable in (*FITTED, TARGET_POPULATION, *RATES.values(), *reversed(STORED))}
SETTINGS = (*(key for key in OPTIONS if key not in ("kind", "fertility_by")), *TEXTS)
DERIVED = "derived"
RATES_OF_FLOWS = {"net_migration": "migration_rate", "births": DERIVED, "deaths": DERIVED}  # no crude rate serves
_ALSO_HEADINGS = ("code", "level", "until", *BAND_OPTIONS, *TEXT_OPTIONS)  # variables only in a column of variables
# Units in signs, which the patterns cannot see: they are matched without punctuation.
_PER_THOUSAND = re.compile(r"(?i)\b(por|per|pour) 10(³|\^3)")
_THOUSANDS = re.compile(r"(?i)\(['’]?000s?\)|^['’]000s?$|^000s$|\b10(³|\^3)|(?<!\w)[x×] ?1[ .,]?000\b(?![ .,]?0)")
_MILLIONS = re.compile(r"\b10(⁶|\^6)")
_SYMBOL = re.compile(r"(?<=s): ?[BND]$")  # of births and deaths
_BEFORE_POR = re.compile(r"(?i)[),](?= *por\b)")  # `(personas), por año` is not `personas por año`
_LONGEST_SYMBOL = 2  # letters: so short a name is a variable only when it stands alone
# What other commands write: read past, with a note.
_RESULTS = (
    *("birth_rate", "death_rate", "growth_rate", "survival_ratio", "closed_population"),
    *("deaths_by_age", "births_by_age", "target_adjustment", "wolfers_mean_interval"),
    *("labour_supply", "theoretical_unemployment", "mean_square_error", "percent_error", "verdict"),
    *("households", "pupils", "labour_force"),
    *("fitted_marital_asfr", "fitted_ever_married", "level_by_ratio", "control_by_ratio", "m_by_age"),
    *("control_by_ratio_and_age", "children_ever_born", "mean_birth_interval", "mean_open_interval"),
    *("wolfers_interval", "woman_weighted_interval", "parity_share", "progression_ratio", "sterile_share"),
    *("estimated_sterile_share", "married_share", "mean_age_at_marriage", "mean_age_at_sterility"),
    *("mean_age_at_menopause", "mean_fecundability", "mean_postpartum", "postpartum_deviation"),
    *("children_by_duration", "interval_by_order", "parity_deviation", "parity_skewness", "interval_deviation"),
    *("months_to_birth", "months_to_birth_deviation", "estimated_sterile_share_by_conception"),
)


@lru_cache(maxsize=1 << 16)
def word(cell: object) -> str:
    """A cell as the patterns see it."""
    return " ".join(re.sub(r"[_\-().:,]", " ", folded(text_of(cell))).split())


@cache
def _sections() -> dict[str, dict[str, re.Pattern[str]]]:
    sections = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
    return {
        section: {meaning: re.compile("|".join(patterns)) for meaning, patterns in meanings.items()}
        for section, meanings in sections.items()
    }


@lru_cache(maxsize=1 << 16)
def _meaning(section: str, text: str) -> str:
    return next((meaning for meaning, pattern in _sections()[section].items() if pattern.fullmatch(text)), "")


def _found(section: str, text: str) -> str:
    return next((meaning for meaning, pattern in _sections()[section].items() if pattern.search(word(text))), "")


def age_words(meaning: str) -> str:
    """A pattern for the words that have one meaning in labels of ages."""
    return f"(?:{_sections()['ages'][meaning].pattern})"


def is_a(kind: str, cell: object) -> bool:
    pattern = _sections()["kinds"][kind]
    if pattern.fullmatch(word(cell)):
        return True
    return kind in ("total", "unknown") and all(map(pattern.fullmatch, _languages(cell)))


def _languages(cell: object) -> list[str]:
    """A cell as the patterns see each of its languages: `Hommes / Males`."""
    return [word(part) for part in cell.split("/")] if isinstance(cell, str) and "/" in cell else [word(cell)]


def role_of(cell: object) -> str:
    """What a column with this heading describes. `GEO/AGE` names the column, then the row; so does `AGE: Age`."""
    if text_variable_of(cell) in BOUNDARY_TEXTS:
        return "value"
    return _meaning("roles", word(cell)) or _meaning(
        "roles", word(re.split(r"[/\\]|(?<=[A-Z]): (?=[A-Z][a-z])", str(cell))[0])
    )


def sex_of(cell: object) -> str:
    sexes = {_meaning("sexes", text) for text in _languages(cell)}
    return sexes.pop() if len(sexes) == 1 else ""


@cache
def _names() -> dict[str, str]:
    variables = (*BY_KEY.values(), *FITTED, TARGET_POPULATION, *RATES.values())
    return (
        {word(label): variable.name for variable in variables for label in (*variable.label, variable.key)}
        | {word(name): name for name in (*VARIABLES, *SETTINGS) if name not in _ALSO_HEADINGS}
        | {word(name): DERIVED for name in _RESULTS}
        | {word(name + end): DERIVED for name in (*VARIABLES, *_RESULTS) for end in ("_low", "_high")}
    )


def variable_of(cell: object) -> str:
    """Only the case tells M from m, and l(x) from L(x)."""
    if text_variable_of(cell) in BOUNDARY_TEXTS:
        return text_variable_of(cell)
    text = str(cell).strip()
    name = LETTERS.get(text) or _names().get(word(cell)) or _meaning("variables", word(cell))
    return "person_years" if name == "survivors" and re.match(r"L[ (_]?x", text) else name


@cache
def _qualifiers() -> tuple[re.Pattern[str], re.Pattern[str]]:
    plain = _sections()["qualifiers"]["plain"].pattern
    return re.compile(rf" (?:{plain})$"), re.compile(rf"^(?:{plain})(?: del?| d[oau]s?| of(?: the)?)? ")


@lru_cache(maxsize=1 << 14)
def qualified_variable_of(text: str) -> str:
    """The variable of `Saldo migratorio medio anual`, or of `Muertes anuales: D`, which ends in its symbol."""
    rests = [word(_SYMBOL.sub("", text))]
    for rest in rests:  # the list grows, by each way to drop one more qualifier
        if len(rest) > _LONGEST_SYMBOL and (name := _names().get(rest) or _meaning("variables", rest)) in VARIABLES:
            return name
        rests += {pattern.sub("", rest) for pattern in _qualifiers()} - set(rests)
    return ""


def text_variable_of(cell: object) -> str:
    """The text variable of a place that a cell in a column of variables names."""
    return _meaning("texts", word(cell))


def variable_in_title(title: str, *, by_age: bool) -> str:
    return ("" if by_age else _found("titles_without_age", title)) or _found("titles", title)


def variable_in_name(name: str) -> str:
    """The variable that a supposed place speaks of. `Población indígena` is a group, and healthy life is no e0."""
    variable = variable_in_title(name, by_age=False)
    if variable in ("", "other"):
        return "net_migration" if is_a("names_migration", name) else ""
    return "" if variable == "population" or subject_in(name) == "healthy" else variable


def subject_in(title: str) -> str:
    """One of the subjects in words.toml, where a title says so."""
    return _found("subjects", title)


def unit_in(text: str) -> str:
    """One of the units in words.toml, where a title or a heading says so."""
    return _found("units", _with_signs_in_words(text))


def _with_signs_in_words(text: str) -> str:
    text = _PER_THOUSAND.sub("per thousand", text)
    return _MILLIONS.sub(" millions ", _THOUSANDS.sub(" thousands ", text))


def only_unit_in(cell: object) -> str:
    """The unit of a cell that says nothing else: `en milliers`, `(000)`."""
    if not isinstance(cell, str) or not is_a("only_a_unit", text := _with_signs_in_words(cell)):
        return ""
    return unit_in(text) or unit_in(f"{word(text)}s")


def timings_in(text: str) -> set[str]:
    """The timings in words.toml of which a title or a heading has words."""
    patterns = _sections()["timing"]
    rest = patterns["aside"].sub(" ", word(_BEFORE_POR.sub(" | ", text)))
    return {timing for timing, pattern in patterns.items() if timing != "aside" and pattern.search(rest)}


def is_variant(name: str, title: str) -> bool:
    """`Hipótesis alta`, or `High` under a title that speaks of variants."""
    return is_a("names_variants", name) or (is_a("variant", name) and is_a("names_variants", title))


def is_dash(cell: object) -> bool:
    return cell in ("-", "–", "—", "−")


def is_no_figure(cell: object) -> bool:
    """A mark that says there is no figure: ..., :, s/d, NA, #N/A."""
    return isinstance(cell, str) and 0 < len(cell) < 9 and (not re.search(r"\w", cell) or is_a("no_figure", cell))


def is_caption(text: str) -> bool:
    """Whether a heading tells what the table is about, and does not name a place."""
    return _is_a_level(text) or any(is_a("in_caption", token) for token in word(text).split())


def _is_a_level(text: str) -> bool:
    """`Departamento`, over the names of several."""
    return role_of(text) == "group"
