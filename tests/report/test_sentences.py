"""The sentences on an area, from invented figures."""

from types import SimpleNamespace

import numpy as np
import pytest

from fucaraccio import language
from fucaraccio.report.publication import sentences
from fucaraccio.report.publication.figures import Series

YEARS = [2020, 2025, 2030, 2035]
PERIODS = ["2020-2025", "2025-2030", "2030-2035"]


def figures(people=(1000, 1100, 1200, 1250), old=(10, 20), young=(30, 25), deaths=(5, 5, 5), name="A"):
    given = {"population": people, "percent_65_and_over": old, "percent_under_15": young}
    given |= {"births": (10, 10, 10), "deaths": deaths}
    series = {key: Series(key, 0, PERIODS, np.array([values], float)) for key, values in given.items()}
    return SimpleNamespace(name=name, years=YEARS, series=series, natural_change=10 - np.array([deaths]))


def said(**given):
    language.use("en")
    return " ".join(sentences.of_area(None, figures(**given), 0)).replace("\xa0", " ")


def test_a_growing_place():
    assert said() == (
        "The population grows from 1 000 people in 2020 to 1 250 in 2035: 25.0% more. "
        "It still grows in the last period, 2030-2035. "
        "The population ages: people aged 65 and over go from 10.0% to 20.0% of the total, and those under 15 from "
        "30.0% to 25.0%. Births outnumber deaths throughout the projection."
    )


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"people": (1000, 900, 850, 800)}, "20.0% fewer. It loses people in every period."),
        ({"people": (1000, 1200, 1100, 900)}, "peaks around 2025, with 1 200 people"),
        ({"people": (1000, 900, 800, 950)}, "lowest around 2030, with 800 people"),
        ({"people": (1000, 1100, 1200, 1200)}, "largest around 2030"),
        ({"people": (1000, 1002, 1001, 1001)}, "much as it starts: 1 000 people in 2020 and 1 001 in 2035. The pop"),
        ({"people": (0, 0, 0, 0)}, "It has no people"),
        ({"people": (0, 200, 400, 600)}, "is 0 in 2020 and 600 in 2035. These are too few"),
        ({"people": (300, 100, 10, 0)}, "is 300 in 2020 and 0 in 2035. These are too few"),
        ({"old": (20, 10), "young": (20, 25)}, "gets younger"),
        ({"old": (10, 11), "young": (20, 30)}, ". People aged 65"),
        ({"deaths": (5, 11, 12)}, "from the period 2025-2030 on"),
        ({"deaths": (11, 11, 12)}, "Deaths outnumber births throughout"),
        ({"deaths": (11, 11, 5)}, "only in 2020-2030"),
        ({"deaths": (11, 5, 11)}, "first outnumber births in 2020-2025, but not always"),
        ({"deaths": (11, 10.3, 10.02)}, "Deaths outnumber births throughout"),
        ({"deaths": (9.8, 9.9, 9.7)}, "Births outnumber deaths throughout"),
        ({"people": (1000, 1200, 900, 1100)}, "with 1 200 people that year. "),
        ({"deaths": (5, 10, 10)}, "do not come to outnumber"),
    ],
)
def test_each_course_has_its_words(given, words):
    assert words in said(**given)


def test_a_comparison_gives_its_range():
    runs = [figures((500, 600, 700, 900), name="ALTA"), figures((500, 500, 500, 450), name="BAJA")]
    assert sentences.of_comparison(SimpleNamespace(runs=runs, common_end=(2035, [[900], [450]])), 0) == [
        "En 2035 la población va de 450 (BAJA) a 900 (ALTA): una diferencia de 450."
    ]
