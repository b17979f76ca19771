"""Standard errors, by hand."""

import numpy as np
import pytest

from fucaraccio.cohort.estimates import Ratios


def test_each_column_has_the_error_of_its_own_mean_over_all_batches():
    ratios = Ratios(["a", "b"])
    ratios.add([[1, 0], [3, 0]], np.ones((2, 2)))
    ratios.add([[5, 0], [7, 8]], np.ones((2, 2)))
    found = ratios.estimate()
    assert found.value == pytest.approx([4, 2])
    assert found.error == pytest.approx(np.sqrt([9 + 1 + 1 + 9, 4 + 4 + 4 + 36]) / 4)
