"""The Latin American pattern of the United Nations' Model Life Tables for Developing Countries (1982).

½ logit q(x) is the pattern's mean plus a multiple of the first principal component. The tables end at
85; Kannisto's logistic takes them on to 100+.
"""

import numpy as np

from fucaraccio.model.mortality import closing
from fucaraccio.scenario.axes import Array

# Ages 0, 1-4, 5-9 ... 80-84, women first. Model-transcribed from a public R port of MORTPAK's BESTFT.
# fmt: off
PATTERN = np.array([
    (-1.22452, -1.45667, -2.13881, -2.46676, -2.31810, -2.14505, -2.03883, -1.93924, -1.83147, -1.74288,
     -1.62385, -1.47924, -1.28721, -1.07443, -.83152, -.59239, -.35970, -.08623),
    (-1.12977, -1.49127, -2.13005, -2.40748, -2.21892, -2.01157, -1.93591, -1.86961, -1.76133, -1.64220,
     -1.49651, -1.34160, -1.15720, -.96945, -.74708, -.52259, -.29449, -.04031),
])
FIRST_COMPONENT = np.array([
    (.18289, .31406, .31716, .30941, .32317, .32626, .30801, .29047, .25933, .22187, .19241, .17244, .15729,
     .14282, .12711, .11815, .11591, .09772),
    (.23686, .36077, .33445, .30540, .28931, .28678, .27950, .28023, .26073, .23626, .20794, .17804, .15136,
     .13217, .12243, .11457, .10445, .08878),
])
# fmt: on
# The model has no link between the sexes. Ours: infant boys' odds of dying stay as they are in the pattern.
_SAME_INFANT_ODDS = FIRST_COMPONENT[0, 0] / FIRST_COMPONENT[:, 0]


def levels() -> tuple[Array, Array]:
    loading = np.linspace(5.5, -22, 551)[:, None] * _SAME_INFANT_ODDS
    odds = np.exp(2 * (PATTERN + loading[..., None] * FIRST_COMPONENT))
    return closing.on_its_own_slope(odds / (1 + odds))
