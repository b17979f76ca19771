"""Total fertility for a hundred or a thousand women. The tables are invented."""

import pytest

from tests.helpers import run
from tests.sheets.invented import as_csv, read


@pytest.mark.parametrize(
    ("title", "heading", "written"),
    [
        ("Indicateur conjoncturel de fécondité (pour 100 femmes)", "Indicateur conjoncturel de fécondité", 182.3),
        ("", "ICF (pour 100 femmes)", 182.3),
        ("", "ICF pour 100 femmes", 182.3),
        ("", "Tasa global de fecundidad por 1.000 mujeres", 1823),
        ("", "TGF (hijos por mil mujeres)", 1823),
        ("", "Taxa de fecundidade total por mil mulheres", 1823),
        ("", "Total fertility rate per 1,000 women", 1823),
        ("Tasas de fecundidad (por mil)", "TGF", 1.823),
    ],
)
def test_it_is_brought_to_one_woman(title, heading, written):
    assert read(as_csv([[title], ["Año", heading], [2020, written]])) == {("", "tfr", "2020", "", ""): 1.823}


@pytest.mark.parametrize("written", [1.5, 1500])
def test_beside_rates_by_age_per_thousand(written):
    ages = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
    rows = [
        ["Tasas de fecundidad por edad (por mil)"],
        ["Año", *ages, "TGF"],
        [2020, 20, 60, 90, 80, 40, 9, 1, written],
    ]
    found = read(as_csv(rows))
    assert (found["", "tfr", "2020", "", ""], found["", "asfr", "2020", "", "25-29"]) == (1.5, 0.09)


def test_without_a_unit_it_stops_and_names_one():
    table = as_csv([["Año", "TGF"], [2020, 182.3]])
    run("--lang", "en", "read", table).refused("182.3 is not a total fertility rate", "--unit per-hundred")
    assert list(read(table, "--unit", "per-hundred").values()) == [1.823]


def test_a_slip_is_not_scaled_away():
    table = as_csv([["Año", "TGF (por mil)"], [2020, 1.8], [2021, 18.2]])
    run("--lang", "en", "read", table).refused("row 3", "18.2 is not a total fertility rate")
