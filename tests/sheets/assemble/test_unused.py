"""Tables of which an import takes nothing. They are invented."""

import shlex

import pytest

from tests.helpers import exported, run
from tests.sheets.invented import as_csv, as_workbook, by_age, total

OFFICIAL = [["Provincia", 2027, 2032], ["Norte", 240_000, 250_000]]
RATES = [["tfr", "", 2], ["e0", "female", 78], ["e0", "male", 72]]


def imported(*tables):
    rows = [*by_age(0, before=["Norte", "Quirmal"]), *by_age(1, before=["Norte", "Tolvea"])]
    census = as_csv([["Población, 2022"], ["Provincia", "Municipio", "Edad", "Total", "Hombres", "Mujeres"], *rows])
    rates = as_csv([["variable", "sex", "value"], *RATES], "rates.csv")
    flags = ("--method", "revised", "--first-year", "2022", "--years", "10", "--as", "X", "--force")
    return run("--lang", "en", "import", census, rates, *tables, *flags).succeeded().err


def warning(said):
    return next((line for line in said.splitlines() if line.startswith("WARNING: no figure of")), "")


@pytest.mark.parametrize(
    "write",
    [
        lambda: as_csv(OFFICIAL, "official.csv"),
        lambda: as_workbook({"Cuadro 1": [["Proyección de población"], *OFFICIAL]}, "the totals.xlsx"),
        lambda: as_csv([["Provincia", 2022, 2032], ["Norte", total([0, 1])[0], 250_000]], "official.csv"),
    ],
)
def test_later_people_are_warned_of_with_the_command_that_makes_them_targets(write):
    table = write()
    said = warning(imported(table))
    assert table in said
    run(*shlex.split(said.partition(": fucaraccio ")[2])).succeeded()
    assert not warning(imported(table))
    assert exported("X")["total", "population", "2032", "", ""] == pytest.approx(250_000, abs=1)


@pytest.mark.parametrize("heading", ["Población", "Nacimientos"])
def test_other_unused_tables_are_warned_of(heading):
    said = warning(imported(as_csv([["Municipio", "Año", heading], ["Quirmal", 2012, 900]], "old.csv")))
    assert "old.csv" in said and "target_population" not in said


def test_totals_that_check_the_census_are_used():
    assert not warning(imported(as_csv([["Provincia", "Población 2022"], ["Norte", total([0, 1])[0]]], "sums.csv")))
