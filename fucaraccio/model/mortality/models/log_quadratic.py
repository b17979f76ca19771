"""The log-quadratic model of Wilmoth, Zureick, Canudas-Romo, Inoue and Sawyer (2012).

log m(x) = a + b h + c h² + v k, where h is the logarithm of the probability of dying before age 5, and k is how far
adults' mortality departs from the usual at that level.
"""

import numpy as np

from fucaraccio.model.mortality import death_rates
from fucaraccio.scenario.axes import Array

# Rows a, b, c and v over the ages 0, 5-9, 10-14 ... 110+, women first. Model-transcribed from the R package
# MortCast (Ševčíková, Li and Gerland) and rounded to the four decimals of the article.
# fmt: off
COEFFICIENTS = np.array([
    [
        (-.6619, -2.5608, -3.2435, -3.1099, -2.9789, -3.0185, -3.0201, -3.1487, -3.2690, -3.5202, -3.4076,
         -3.2587, -2.8907, -2.6608, -2.2949, -2.0414, -1.7308, -1.4473, -1.1582, -.8655, -.6294, -.4282,
         -.2966),
        (.7684, 1.7937, 1.6653, 1.5797, 1.5053, 1.3729, 1.2879, 1.1071, .9339, .6642, .5556, .4461, .3988,
         .2591, .1759, .0481, -.0064, -.0531, -.0617, -.0598, -.0513, -.0341, -.0229),
        (-.0277, .1082, .1088, .1147, .1011, .0815, .0778, .0637, .0533, .0289, .0208, .0101, .0042, -.0135,
         -.0229, -.0354, -.0347, -.0327, -.0259, -.0198, -.0134, -.0075, -.0041),
        (0, .2788, .3423, .4007, .4133, .3884, .3391, .2829, .2246, .1774, .1429, .1190, .0807, .0571, .0295,
         .0114, .0033, .0040, 0, 0, 0, 0, 0),
    ],
    [
        (-.5101, -3.0435, -3.9554, -3.9374, -3.4165, -3.4237, -3.4438, -3.4198, -3.3829, -3.4456, -3.4217,
         -3.4144, -3.1402, -2.8565, -2.4114, -2.0411, -1.6456, -1.3203, -1.0368, -.7310, -.5024, -.3275,
         -.2212),
        (.8164, 1.5270, 1.2390, 1.0425, 1.1651, 1.1444, 1.0682, .9620, .8337, .6039, .4001, .1760, .0921,
         .0217, .0388, .0093, .0085, -.0183, -.0314, -.0170, -.0081, .0001, .0028),
        (-.0245, .0817, .0638, .0750, .0945, .0905, .0814, .0714, .0609, .0362, .0138, -.0128, -.0216, -.0283,
         -.0235, -.0252, -.0221, -.0219, -.0184, -.0133, -.0086, -.0048, -.0027),
        (0, .1720, .1683, .2161, .3022, .3624, .3848, .3779, .3530, .3060, .2564, .2017, .1616, .1216, .0864,
         .0537, .0316, .0061, 0, 0, 0, 0, 0),
    ],
])
# What log m(x) gains in Latin America, over the ages 0, 1-4, 5-9 ... 100+: the mean, in ten countries, of
# the UN's rates for 2020-2025 (World Population Prospects 2019) less this model's at the same e0.
# tests/benchmarks/backtest.py computes it again.
LATIN_AMERICA = np.array([
    (.68, .76, .61, .71, .50, .60, .65, .57, .44, .29, .19, .12, .08, .06, -.01, -.11, -.20, -.27, -.34, -.41,
     -.42, -.34),
    (.76, .72, .60, .69, .45, .51, .66, .61, .45, .26, .12, .01, -.07, -.16, -.22, -.29, -.32, -.34, -.35,
     -.38, -.34, -.27),
])
# fmt: on

# Below the child mortality of the tables it was fitted to, the parabola would turn up at some ages;
# from here on it follows its tangent.
TANGENT_FROM = np.log(0.003)
# The model has no link between the sexes. Ours: boys' odds of dying before 5 are a fifth higher.
BOYS_ODDS = 1.2


GIRLS_LOG_ODDS = np.linspace(1.2, -17, 600)  # of dying before 5, at each level


def columns(under_five: Array, k: Array | float = 0, scale: Array | float = 1) -> tuple[Array, Array]:
    """l(x) and L(x) from each sex's probability of dying before age 5. `scale` multiplies the rates from age 5."""
    a, b, c, v = COEFFICIENTS.swapaxes(0, 1)
    h = np.log(under_five)[..., None]
    bend = np.maximum(h, TANGENT_FROM)
    m = np.exp(a + b * h + c * bend * (2 * h - bend) + v * np.asarray(k)[..., None])
    m[..., 1:] *= np.asarray(scale)[..., None]
    q0 = death_rates.dying_as_children(m)[..., 0]
    children = np.stack([q0, 1 - (1 - under_five) / (1 - q0)], axis=-1)
    q = np.concatenate([children, death_rates.dying_in_five_years(m[..., 1:-3])], axis=-1)
    return death_rates.columns(q, 1 / death_rates.expectancy(m[..., -3:]))


def levels(
    log_odds: Array = GIRLS_LOG_ODDS, k: Array | float = 0, scale: Array | float = 1, *, regional: bool
) -> tuple[Array, Array]:
    """`regional` gives Latin America's higher mortality of children and young adults, and lower of the old."""
    odds = np.exp(log_odds)[..., None] * np.array([1, BOYS_ODDS])
    table = columns(odds / (1 + odds), k, scale)
    if not regional:
        return table
    m = death_rates.central(*table) * np.exp(LATIN_AMERICA)
    return death_rates.columns(death_rates.dying(m[..., :-1]), m[..., -1])
