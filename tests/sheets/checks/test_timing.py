"""Whether a flow is of one year or of a whole period. The tables are invented, and worked by hand."""

import pytest

from tests.helpers import run
from tests.sheets.invented import as_csv, read

PER_YEAR, PER_PERIOD = "net_migration=per-year", "net_migration=per-period"


def told(table):
    return " ".join(run("--lang", "en", "read", table, "--format", "csv").succeeded().err.split())


def titled(title, heading="Quirmal"):
    return as_csv([[title], ["Período", heading], ["2020-2025", 500], ["2025-2030", 400]])


def by_bare_years(title):
    return as_csv([[title], ["Región", 2022, 2027, 2032], ["Quirmal", 5000, 4000, 3000]])


def by_year(table, *flags):
    return {key[2]: value for key, value in read(table, *flags).items()}


@pytest.mark.parametrize(
    "heading",
    [
        "Average net migration per period",
        "Average five-year net migration",
        "Saldo migratorio promedio quinquenal",
        "Saldo migratorio promedio del quinquenio",
        "Nacimientos promedio por quinquenio",
        "Solde migratoire en moyenne par période",
    ],
)
def test_words_of_a_period_win_over_an_average(heading):
    table = as_csv([["Período", heading], ["2020-2025", 500]])
    assert list(read(table).values()) == [500]
    assert "is taken as the total of 5 years" in told(table) and "=per-year" in told(table)
    assert list(read(table, "--column", "B=per-year").values()) == [2500]


@pytest.mark.parametrize(
    ("title", "heading", "years"),
    [
        ("Saldo migratorio promedio por quinquenio, 2020-2030", "Quirmal", 1),
        ("Average net migration per five-year period, 2020-2030", "Quirmal", 1),
        ("Média de nascimentos por quinquênio", "Quirmal", 1),
        ("Moyenne quinquennale du solde migratoire", "Quirmal", 1),
        ("Saldo migratorio quinquenal por año", "Quirmal", 1),
        ("Componentes por quinquenio", "Saldo migratorio promedio", 1),
        ("Componentes anuales y quinquenales", "Saldo migratorio del quinquenio", 1),
        ("Componentes por quinquenio", "Saldo migratorio por año", 5),
        ("Saldo migratorio medio anual por quinquenio", "Quirmal", 5),
        ("Saldo migratorio promedio por año, por quinquenio", "Quirmal", 5),
        ("Average annual net migration by five-year period", "Quirmal", 5),
        ("Solde migratoire annuel moyen par période", "Quirmal", 5),
        ("Promedio de nacimientos del período 2020-2030", "Quirmal", 5),
        ("Nacimientos promedio, todos los grupos quinquenales", "Quirmal", 5),
    ],
)
def test_title_and_heading_together(title, heading, years):
    assert list(read(titled(title, heading)).values()) == [500 * years, 400 * years]


@pytest.mark.parametrize("above", ["Quinquenio", "Período quinquenal", "Five-year period", "Por quinquenio"])
def test_a_heading_over_the_periods_leaves_them_yearly(above):
    rows = [["Saldo migratorio anual"], ["", above], ["Región", "2020-2025", "2025-2030"], ["Quirmal", 500, 400]]
    assert list(read(as_csv(rows)).values()) == [2500, 2000]


def test_an_average_five_year_rate_is_of_five_years():
    assert list(read(titled("Average five-year net migration rate")).values()) == [100, 80]


@pytest.mark.parametrize(
    "title", ["Saldo migratorio por año", "Saldo migratório por ano", "Saldo migratorio (personas), por año"]
)
def test_by_year_leaves_bare_years_as_they_are(title):
    table = by_bare_years(title)
    assert by_year(table) == {"2022": 5000, "2027": 4000, "2032": 3000}
    assert "WARNING" in told(table) and f"--column {PER_YEAR}" in told(table)
    assert by_year(table, "--column", PER_YEAR) == {"2022-2023": 5000, "2027-2028": 4000, "2032-2033": 3000}


@pytest.mark.parametrize(
    "title",
    [
        "Saldo migratorio anual",
        "Saldo migratorio (personas por año)",
        "Net migration per year",
        "Solde migratoire par an",
    ],
)
def test_bare_years_taken_as_single_years_are_told(title):
    table = by_bare_years(title)
    assert by_year(table) == {"2022-2023": 5000, "2027-2028": 4000, "2032-2033": 3000}
    assert f"--column {PER_PERIOD}" in told(table)
    assert by_year(table, "--column", PER_PERIOD) == {"2022": 5000, "2027": 4000, "2032": 3000}


def test_a_yearly_series_by_year_needs_no_word():
    table = as_csv([["Saldo migratorio por año"], ["Región", 2022, 2023, 2024], ["Quirmal", 50, 40, 30]])
    assert by_year(table) == {"2022": 50, "2023": 40, "2024": 30}
    assert "--column" not in told(table)
