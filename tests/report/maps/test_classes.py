"""The legend says what the colours are."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fucaraccio import language
from fucaraccio.report.maps.classes import ABOVE_ZERO, BELOW_ZERO, NO_DATA, classes_of, colour_of


def starts(values, decimals=0):
    return [each.start for each in classes_of(np.array(values, float), decimals)]


def test_limits_are_round():
    assert starts([1.43, 1.8, 2.1, 2.37], 2) == [None, 1.6, 1.8, 2.0, 2.2]
    assert starts([150, 900, 2_000, 7_000, 900_000]) == [None, 1_000, 10_000, 100_000]
    assert starts([-25, 3, 12, 31]) == [None, -20, -10, 0, 0.5, 10, 20, 30]


@pytest.mark.slow
@given(st.lists(st.integers(-(10**7), 10**7) | st.integers(0, 30), min_size=1), st.integers(0, 3), st.booleans())
def test_each_value_is_in_the_range_that_its_colour_stands_for(numbers, decimals, is_change):
    language.use("en")
    values = (np.array(numbers) / 10**decimals).round(decimals)
    classes = classes_of(values, decimals, is_change=is_change)
    labels = {each.colour: each.label.replace("\xa0", "") for each in classes}
    assert len(labels) == len(classes) and colour_of(np.nan, classes) == NO_DATA
    for value in values:
        colour = colour_of(value, classes)
        ends = [float(end) for end in re.findall(r"-?[\d.]+", labels[colour])]
        assert {
            "under N": value < ends[0],
            "N to under N": ends[0] <= value < ends[-1],
            "over N, under N": ends[0] < value < ends[-1],
            "over N": value > ends[0],
            "N or more": value >= ends[0],
            "N – N": ends[0] <= value <= ends[-1],
            "N": value == ends[0],
        }[re.sub(r"-?[\d.]+", "N", labels[colour])]
        if is_change:
            assert (colour in BELOW_ZERO, colour in ABOVE_ZERO) == (value < 0, value > 0)
