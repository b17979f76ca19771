"""The 1988 program's life tables: Coale and Demeny's West, entered by infant mortality."""

import numpy as np

from fucaraccio.model.mortality.life_table import LifeTable, linear_columns, survival_ratios
from fucaraccio.model.mortality.models.coale_demeny import FAMILIES, regressions
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import MALE, Array
from fucaraccio.scenario.scenario import Scenario

# Levels 1 to 24, from the listing in Fucaraccio's draft: survival to age 1, women's e10, men's e10.
# fmt: off
SURVIVAL_TO_1, *E10 = np.array([
    (.60722, .64086, .67118, .69872, .72392, .74711, .76856, .78849, .80708, .82447, .84080, .85617, .87087,
     .88476, .89740, .90962, .92137, .93265, .94343, .95372, .96395, .97321, .98162, .98881),
    (21.4533, 25.3754, 28.9097, 32.1208, 35.0584, 37.7623, 40.2636, 42.5858, 44.7539, 46.7815, 48.6847,
     50.4761, 52.1420, 53.4050, 54.6196, 55.8942, 57.2253, 58.6101, 60.0338, 61.4918, 63.0562, 65.5690,
     68.7847, 73.0274),
    (21.9107, 25.4898, 28.7146, 31.6436, 34.3237, 36.7914, 39.0730, 41.1934, 43.1701, 45.0189, 46.7578,
     48.3920, 49.9120, 51.0648, 52.1719, 53.3354, 54.5506, 55.8118, 57.1131, 58.4436, 59.8713, 62.1631,
     65.0970, 68.9669),
])
# fmt: on
LOGARITHMIC_ABOVE = np.array([63, 59])

# The author's two transpositions, without which his printed tables do not come out.
COEFFICIENTS = np.array(FAMILIES["west"])
COEFFICIENTS[MALE, 0, 9] = 0.25409  # a1 at 40; published as .25049
COEFFICIENTS[MALE, 2, 6] = 5.2606  # a2 at 25; published as 5.2660


def dying(infant_mortality: Array) -> Array:
    """q(x) by sex at ages 0, 1-4 ... 75-79."""
    e10 = np.stack([np.interp(1 - infant_mortality, SURVIVAL_TO_1, levels) for levels in E10], axis=-1)
    line, log = regressions(COEFFICIENTS, e10)
    logarithmic = (line < 0) | np.asfortranarray(e10 > LOGARITHMIC_ABOVE)[..., None]
    return np.where(line > log, (line + log) / 2, np.where(logarithmic, log, line))


def columns(q: Array) -> tuple[Array, Array]:
    """l(x) and L(x) to 80+."""
    alive, lived = linear_columns(q)
    lived[..., -1] = 3.725 * alive[..., -1] + 0.0000625 * alive[..., -1] ** 2
    return alive, lived


def life_tables_1988(scenario: Scenario) -> LifeTable:
    infant_mortality = scenario[v.INFANT_MORTALITY]
    alive, lived = columns(dying(infant_mortality))
    open_group_age = 80.92 + 0.6 * lived[..., -1] / alive[..., -1]
    survival = survival_ratios(lived, open_group_survives=False)
    return LifeTable(alive, lived, survival, open_group_age, infant_mortality)
