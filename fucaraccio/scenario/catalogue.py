"""All the variables and options of a run, and which of them stand in for one another."""

from collections.abc import Callable
from typing import NamedTuple

from fucaraccio import numerals
from fucaraccio.errors import InputError, unknown
from fucaraccio.language import Text, folded, tr
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.variable import Variable

MARRIAGE = (v.MARRIAGE_AGE, v.EVER_MARRIED, v.YEARS_TO_HALF)
EVENTS = (v.BIRTHS, v.DEATHS)  # a member's go together with its area's path
MIGRANTS = (v.NET_MIGRATION, v.NET_MIGRATION_BY_SEX, v.NET_MIGRATION_BY_AGE)
MIGRATION_RATES = (v.MIGRATION_RATE, v.MIGRATION_RATE_BY_SEX, v.MIGRATION_RATE_BY_AGE)
STORED = (
    *(v.POPULATION, v.MASCULINITY, v.POPULATION_BY_AGE, v.SINGLE_AGE_POPULATION),
    *(v.PREVIOUS_YEAR, v.PREVIOUS_POPULATION),
    *(
        *MARRIAGE,
        v.CONTROL,
        v.MARITAL_LEVEL,
        v.MARITAL_CONTROL,
        v.TFR,
        v.MEAN_AGE,
        v.ASFR,
        v.BIRTHS,
        v.FERTILITY_FACTOR,
    ),
    *(v.INFANT_MORTALITY, v.E0, v.MX, v.QX, v.SURVIVORS, v.PERSON_YEARS, v.DEATHS),
    *(v.STANDARD_MX, v.STANDARD_QX, v.SURVIVAL_FACTOR, v.SEX_RATIO_AT_BIRTH, *MIGRANTS, *MIGRATION_RATES),
    *(r.MEN_ACTIVITY, r.WOMEN_ACTIVITY, r.ACTIVITY_TFR, r.REFERENCE_ACTIVITY, r.REFERENCE_TFR),
    *(r.LABOUR_DEMAND, r.DEMAND_GROWTH, r.PROPENSITY, r.MIGRANT_SHARE),
)
BY_KEY = {variable.key: variable for variable in STORED}
FITTED = (v.MARITAL_ASFR, v.MARRIED_BY_AGE)

# Coale and Trussell's own letters differ only by case, which files do not keep; the keys spell them out.
LETTERS = {"M": v.MARITAL_LEVEL.key, "m": v.MARITAL_CONTROL.key}

# A group takes one way from each topic. A way is the variables that go together.
Ways = tuple[tuple[Variable, ...], ...]
POPULATION_WAYS: Ways = ((v.POPULATION, v.MASCULINITY), (v.POPULATION_BY_AGE,))
FERTILITY_WAYS: Ways = ((v.CONTROL,), (v.MARITAL_LEVEL, v.MARITAL_CONTROL), (v.TFR,), (v.ASFR,), (v.BIRTHS,))
# e0 and infant mortality may also go together.
MORTALITY_WAYS: Ways = tuple(
    (each,) for each in (v.INFANT_MORTALITY, v.E0, v.MX, v.QX, v.SURVIVORS, v.PERSON_YEARS, v.DEATHS)
)
MIGRATION_WAYS: Ways = tuple((each,) for each in (*MIGRANTS, *MIGRATION_RATES))
STANDARD_WAYS: Ways = ((v.STANDARD_MX,), (v.STANDARD_QX,))
DEMAND_WAYS: Ways = ((r.LABOUR_DEMAND,), (r.DEMAND_GROWTH,))
TOPICS = (POPULATION_WAYS, FERTILITY_WAYS, MORTALITY_WAYS, MIGRATION_WAYS, STANDARD_WAYS, DEMAND_WAYS)
FERTILITY, MORTALITY, MIGRATION = (
    tuple(variable for way in ways for variable in way) for ways in (FERTILITY_WAYS, MORTALITY_WAYS, MIGRATION_WAYS)
)
# What an area can say for its members. A subject is a topic's variables, or one variable that has no rival.
_WITH_RIVALS = [tuple(variable for way in ways for variable in way) for ways in TOPICS if ways is not STANDARD_WAYS]
SUBJECTS = (
    *_WITH_RIVALS,
    *((each,) for each in STORED if not (each.shared or each.people or any(each in some for some in _WITH_RIVALS))),
)


def rivals(variable: Variable) -> list[Variable]:
    """The variables that giving this one replaces."""
    ways = next((ways for ways in TOPICS if any(variable in way for way in ways)), ())
    return [other for way in ways if variable not in way for other in way]


class Option(NamedTuple):
    """A choice that holds for the whole run. The first of its values is the default."""

    key: str
    label: Text
    values: tuple[str, ...]
    reader: Callable[[str], str] | None = None  # for one that takes any text or number; these are new in format 2

    def parse(self, text: object) -> str:
        if self.reader:
            return self.reader(str(text).strip()) if str(text).strip() else ""
        word = folded(str(text))
        if self.values == SWITCH:
            word = _SWITCH_WORDS.get(word, word)
        if word not in self.values:
            raise unknown(text, self.values)
        return word


def _line_of_text(text: str) -> str:
    if not text.isprintable() or len(text) > LONGEST_TEXT:
        raise InputError(
            tr(
                f"debe ser una línea de texto de hasta {LONGEST_TEXT} letras.",
                f"it must be one line of text of up to {LONGEST_TEXT} letters.",
            )
        )
    return text


def _year(text: str) -> str:
    return str(numerals.whole(text, 1000, 3300))


def _interval_scale(text: str) -> str:
    scale, (low, high) = numerals.parse(text), INTERVAL_SCALES
    if not low <= scale <= high:
        raise InputError(
            tr(
                f"debe estar entre {low} y {high}: 1 deja los intervalos como están, y 1.5 los ensancha un 50%.",
                f"it must be from {low} to {high}: 1 leaves the intervals as they are, and 1.5 widens them by 50%.",
            )
        )
    return numerals.exact(scale)


def _variant(text: str) -> str:
    word = {"media": "medium", "alta": "high", "baja": "low"}.get(folded(text), folded(text))
    if word not in VARIANTS:
        raise unknown(text, VARIANTS)
    return word


VARIANTS = ("medium", "high", "low")
INTERVAL_SCALES = (0.1, 10)


def _trajectories(text: str) -> str:
    return str(numerals.whole(text, *TRAJECTORIES))


def _seed(text: str) -> str:
    return str(numerals.whole(text, 0, 2**32 - 1))


TRAJECTORIES = (10, 100_000)  # with fewer, none would lie beyond the ends of an 80% band
BAND_OPTIONS = ("trajectories", "seed")
LONGEST_TEXT = 300
TEXT_OPTIONS = {"title": Text("título", "title"), "source": Text("fuente", "source"), "author": Text("autor", "author")}
SWITCH = ("no", "yes")
_SWITCH_WORDS = {"0": "no", "false": "no", "falso": "no"} | dict.fromkeys(("1", "true", "si", "verdadero"), "yes")
MORTALITY_MODELS = {
    "latin-america": Text("LOG-CUADRATICO, AJUSTADO A AMERICA LATINA", "LOG-QUADRATIC, FITTED TO LATIN AMERICA"),
    "log-quadratic": Text("LOG-CUADRATICO", "LOG-QUADRATIC"),
    "un-latin-american": Text("PATRON LATINOAMERICANO DE NACIONES UNIDAS", "UN LATIN AMERICAN PATTERN"),
    "west": Text("COALE-DEMENY OESTE", "COALE-DEMENY WEST"),
    "north": Text("COALE-DEMENY NORTE", "COALE-DEMENY NORTH"),
    "south": Text("COALE-DEMENY SUR", "COALE-DEMENY SOUTH"),
    "east": Text("COALE-DEMENY ESTE", "COALE-DEMENY EAST"),
    "standard": Text("TABLA ESTANDAR PROPIA", "YOUR OWN STANDARD TABLE"),
}
OPTIONS = {
    option.key: option
    for option in (
        Option("kind", Text("tipo de proyección", "kind of projection"), ("groups", "regions")),
        Option("method", Text("método", "method"), ("1988", "revised")),
        Option("fertility_by", Text("fecundidad por", "fertility by"), ("date", "period")),
        Option(
            "mortality_model",
            Text("modelo de mortalidad", "mortality model"),
            tuple(MORTALITY_MODELS),
        ),
        Option("start", Text("estructura inicial", "initial structure"), ("stable", "stationary")),
        Option("migration_timing", Text("momento de la migración", "timing of migration"), ("end", "even")),
        Option("variant", Text("variante de fecundidad", "fertility variant"), VARIANTS, _variant),
        Option("closed_system", Text("sistema cerrado", "closed system"), SWITCH),
        Option("detail", Text("detalle de todos los grupos", "detail for all groups"), SWITCH),
        Option("outlook", Text("perspectiva", "outlook"), SWITCH),
        Option("until", Text("último año", "last year"), ("",), _year),
        Option("interval_scale", Text("escala de los intervalos", "scale of the intervals"), ("",), _interval_scale),
        Option("trajectories", Text("trayectorias de las bandas", "trajectories for the bands"), ("",), _trajectories),
        Option("seed", Text("semilla de las bandas", "seed of the bands"), ("",), _seed),
        *(Option(key, label, ("",), _line_of_text) for key, label in TEXT_OPTIONS.items()),
    )
}
REVISED_OPTIONS = ("fertility_by", "mortality_model", "start", "migration_timing", "variant", *BAND_OPTIONS)
