"""Ready-made age patterns of activity and of migrants, for users who have none of their own."""

from typing import NamedTuple

import numpy as np

from fucaraccio.language import Text
from fucaraccio.scenario import regional_variables as r
from fucaraccio.scenario.axes import STEP, TO_80, TO_100, Array


class Pattern(NamedTuple):
    key: str
    label: Text
    values: Array


# The population on which the migrants' patterns are laid, by five-year age group: their shares over it are rates.
THINNING = np.maximum(1 - (np.arange(TO_100.size) + 0.5) * STEP / 85, 0.1)


def rogers_castro(children: float, descent: float, base: float) -> Array:
    """Shares by age group of a model migration schedule (Rogers and Castro 1981).

    Their fundamental parameters are a1 = .02, α1 = .1, a2 = .06, α2 = .1, μ2 = 20, λ2 = .4 and c = .003;
    `children` is a1, `descent` α2 and `base` c. The curve gives rates, so it is laid on a population that
    thins out in a straight line to age 85 in order to give people.
    """
    age = np.arange(TO_80.size * STEP) + 0.5
    labour = 0.06 * np.exp(-descent * (age - 20) - np.exp(-0.4 * (age - 20)))
    people = (children * np.exp(-0.1 * age) + labour + base) * (1 - age / 85)
    return people.reshape(-1, STEP).sum(axis=1) / people.sum()


def _migrants(key: str, label: Text, women: float, ages: Array) -> Pattern:
    return Pattern(key, label, np.outer([women, 1 - women], ages).round(5))


def _activity(key: str, label: Text, *percent_from_age_10: int) -> Pattern:
    return Pattern(key, label, np.array([0, 0, *percent_from_age_10]) / 100)


_YOUNG = rogers_castro(children=0.002, descent=0.15, base=0.0005)
# Spreads the totals of net migration when a run gives no distribution.
MIXED = _migrants(
    "mixed",
    Text("TRABAJADORES, ALGUNOS CON HIJOS", "WORKERS, SOME WITH CHILDREN"),
    0.5,
    rogers_castro(0.01, 0.12, 0.001),
)
MIGRANTS = (
    _migrants("families", Text("FAMILIAS COMPLETAS", "WHOLE FAMILIES"), 0.5, rogers_castro(0.02, 0.1, 0.003)),
    _migrants("young-adults", Text("ADULTOS JOVENES", "YOUNG ADULTS"), 0.5, _YOUNG),
    _migrants("mostly-women", Text("SOBRE TODO MUJERES", "MOSTLY WOMEN"), 0.75, _YOUNG),
    MIXED,
)

# Invented round figures with the usual shapes, not estimates for any country.
MEN = (
    _activity(
        "long",
        Text("ENTRADA TEMPRANA Y RETIRO TARDIO", "EARLY ENTRY AND LATE RETIREMENT"),
        *(20, 70, 92, 97, 98, 98, 97, 96, 94, 90, 84, 72, 58, 42, 25),
    ),
    _activity(
        "short",
        Text("MAS ESCUELA Y JUBILACION", "MORE SCHOOLING AND PENSIONS"),
        *(2, 38, 80, 94, 97, 97, 96, 94, 89, 79, 58, 32, 18, 10, 4),
    ),
)
WOMEN = (
    _activity(
        "low",
        Text("PARTICIPACION BAJA", "LOW PARTICIPATION"),
        *(5, 22, 30, 28, 26, 25, 24, 22, 19, 16, 12, 8, 5, 3, 1),
    ),
    _activity(
        "medium",
        Text("PARTICIPACION MEDIA", "MEDIUM PARTICIPATION"),
        *(3, 26, 50, 54, 53, 53, 51, 47, 40, 31, 21, 12, 7, 4, 1),
    ),
    _activity(
        "high",
        Text("PARTICIPACION ALTA", "HIGH PARTICIPATION"),
        *(1, 28, 68, 78, 77, 78, 79, 77, 71, 59, 36, 15, 7, 3, 1),
    ),
)

FOR = {
    r.MEN_ACTIVITY.key: MEN,
    r.WOMEN_ACTIVITY.key: WOMEN,
    r.REFERENCE_ACTIVITY.key: WOMEN,
    r.MIGRANT_SHARE.key: MIGRANTS,
}


def named(key: str, name: str) -> Array | None:
    """The ready-made pattern of a variable that has this name, if there is one."""
    return next((pattern.values for pattern in FOR.get(key, ()) if pattern.key == name), None)
