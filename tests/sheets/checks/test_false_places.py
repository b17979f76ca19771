"""Variables and dates that look like the names of places. The tables are invented, and worked by hand."""

import pytest

from tests.helpers import run
from tests.sheets.invented import as_csv, read

PERIODS = [["2010-2015", 2000], ["2015-2020", -300]]  # the first figure looks like a year
MIGRANTS = ("", "net_migration", "2010-2015", "", ""), ("", "net_migration", "2015-2020", "", "")


def said(rows, *flags):
    return run("--lang", "en", "read", as_csv(rows), "--format", "csv", *flags)


@pytest.mark.parametrize(
    ("heading", "years"),
    [
        ("Migración neta anual", 5),
        ("Migración neta anual: M", 5),
        ("Migración neta (personas por año)", 5),
        ("Migración neta por año", 5),
        ("Saldo migratorio anual", 5),
        ("Promedio anual del saldo migratorio", 5),
        ("Saldo migratório médio anual", 5),
        ("Migração líquida anual", 5),
        ("Solde migratoire annuel moyen", 5),
        ("Average annual net migration", 5),
        ("Net migration per year", 5),
        ("Saldo migratorio del quinquenio", 1),
        ("Estimated net migration (persons)", 1),
    ],
)
def test_a_qualified_variable_is_that_variable(heading, years):
    assert read(as_csv([["Período", heading], *PERIODS])) == dict(
        zip(MIGRANTS, [2000 * years, -300 * years], strict=True)
    )


@pytest.mark.parametrize(
    "heading", ["Saldo migratorio interno", "Net international migration", "Migration apparente", "Migração anotada"]
)
def test_an_unknown_qualifier_stops_and_its_flag_settles_it(heading):
    rows = [["Período", heading], *PERIODS]
    said(rows).refused("does not look like a place", f"{heading}=net_migration")
    assert read(as_csv(rows), "--column", f"{heading}=net_migration") == dict(zip(MIGRANTS, [2000, -300], strict=True))


def test_a_place_may_bear_the_name_of_a_variable():
    rows = [["Municipio", "Población 2020"], ["Tres Nacimientos", 510], ["Tolvea", 320]]
    assert read(as_csv(rows))["Tres Nacimientos", "population", "2020", "", ""] == 510


def test_urban_and_rural_births_are_births():
    found = read(as_csv([["Año", "Nacimientos urbanos", "Nacimientos rurales"], [2020, 510, 320]]))
    assert found == {("urbanos", "births", "2020", "", ""): 510, ("rurales", "births", "2020", "", ""): 320}


def test_m_beside_h_is_a_sex():
    found = read(as_csv([["Período", "Migración neta: H", "Migración neta: M"], ["2010-2015", 510, 320]]))
    assert {key[3]: value for key, value in found.items()} == {"male": 510, "female": 320}


def test_a_printed_table_of_indicators():
    """Symbols follow the names, some figures stand on a label's second line, and the page says that it is the last."""
    rows = [
        ["Indicadores demográficos, 2020-2025"],
        ["", "", "Conclusión."],
        ["Indicadores demográficos", "Quirmal", "Tolvea"],
        ["Nacimientos anuales: B", 9300, 4100],
        ["Tasa bruta de natalidad:"],
        ["b (por mil)", 21.5, 17.5],
        ["Tasa global de fecundidad", 2.6, 2.1],
        ["Esperanza de vida al nacer:"],
        ["Hombres", 71.5, 72.5],
        ["Mujeres", 77.5, 78.5],
        ["Migración neta anual: M", -700, 120],
    ]
    found = read(as_csv(rows))
    assert {(key[1], key[3]): value for key, value in found.items() if key[0] == "Tolvea"} == {
        ("births", ""): 20500,
        ("tfr", ""): 2.1,
        ("e0", "male"): 72.5,
        ("e0", "female"): 78.5,
        ("net_migration", ""): 600,
    }


@pytest.mark.parametrize("which", ["net_migration", "B", "Migración neta anual"])
def test_a_flag_says_that_a_flow_is_of_the_whole_period(which):
    rows = [["Período", "Migración neta anual"], *PERIODS]
    assert "--column net_migration=per-period" in " ".join(said(rows).err.split())
    assert list(read(as_csv(rows), "--column", f"{which}=per-period").values()) == [2000, -300]


def test_a_flag_says_that_a_flow_is_yearly_and_is_saved():
    table = as_csv([["Migración neta (en miles)"], ["Período", "Quirmal", "Tolvea"], ["2010-2020", 3, -1]])
    run("read", table, "--column", "net_migration=per-year", "--save").succeeded()
    assert {key[0]: value for key, value in read(table).items()} == {"Quirmal": 30_000, "Tolvea": -10_000}
    assert list(read(table, "--column", "net_migration=per-period").values()) == [3000, -1000]


def test_a_flag_says_what_time_a_rate_is_of():
    table = as_csv([["Period", "Net migration rate"], ["2010-2020", 25]])
    assert list(read(table, "--column", "migration_rate=per-period").values()) == [2.5]
    table = as_csv([["Five-year net migration rate"], ["Period", "Net migration rate"], ["2010-2015", 25]])
    assert list(read(table).values()) == [5]
    assert list(read(table, "--column", "migration_rate=per-year").values()) == [25]


def test_a_timing_for_what_the_table_lacks_is_refused():
    said([["Período", "Migración neta"], *PERIODS], "--column", "births=per-year").refused("is not a flow")


DATES = [
    "YE Jun {}",
    "Year ended June {}",
    "12 months to June {}",
    "FY{}",
    "{}p",
    "{} (e)",
    "{} (est.)",
    "Al 30 de junio de {}",
    "Al 30/06/{}",
    "30-Jun-{}",
    "Año terminado en junio de {}",
    "Em 1º de julho de {}",
    "Au 1er janv. {}",
    "YE Mar {}",
    "Situación a junio de {}",
    "Snapshot taken 30 June {}",
]


@pytest.mark.parametrize("wording", DATES)
def test_dates_across(wording):
    rows = [["Population"], ["Sex", wording.format(2021), wording.format(2022)], ["Males", 510, 520]]
    assert read(as_csv([*rows, ["Females", 610, 620]])) == {
        ("", "population", year, sex, ""): count
        for year, sex, count in [("2021", "male", 510), ("2022", "male", 520), ("2021", "female", 610)]
    } | {("", "population", "2022", "female", ""): 620}


@pytest.mark.parametrize("heading", ["", "Year ending"])
@pytest.mark.parametrize("wording", [*DATES, "Stichtag {}"])
def test_dates_down(wording, heading):
    rows = [["Births"], [heading, "Births"], [wording.format(2021), 2000], [wording.format(2022), 2100]]
    assert read(as_csv(rows)) == {("", "births", "2021", "", ""): 2000, ("", "births", "2022", "", ""): 2100}


def test_other_figures_of_later_years_are_not_dates():
    rows = [["Población"], ["Región", 2010, 2011, "Viviendas 2020", "Viviendas 2021"], ["Quirmal", 510, 520, 130, 140]]
    found = read(as_csv([*rows, ["Tolvea", 310, 320, 80, 90]]))
    assert {key[2] for key in found} == {"2010", "2011"}


def test_migrants_of_a_year_ended_are_not_those_of_five():
    rows = [["Year ending", "Net migration"], ["YE Jun 2015", 510], ["YE Jun 2020", 320]]
    assert {key[2]: value for key, value in read(as_csv(rows)).items()} == {"2015-2016": 510, "2020-2021": 320}


def test_places_with_their_years_stay_places():
    rows = [["Population"], ["Sex", "Quirmal 2010", "Quirmal 2020", "Tolvea 2015"], ["Males", 510, 520, 330]]
    found = read(as_csv([*rows, ["Females", 610, 620, 340]]))
    assert {(key[0], key[2]) for key in found} == {("Quirmal", "2010"), ("Quirmal", "2020"), ("Tolvea", "2015")}


@pytest.mark.parametrize("wording", ["{} Q1", "Ene-Jun {}", "9 months to June {}", "1 semestre de {}"])
def test_part_of_a_year_is_neither_a_year_nor_a_place(wording):
    first, second = wording.format(2021), wording.format(2022)
    said([["Births"], ["Region", first, second], ["Quirmal", 510, 520], ["Tolvea", 310, 320]]).refused(first)
    said([["Births"], ["Sex", first, second], ["Males", 510, 520], ["Females", 310, 320]]).refused(first)
    said([["Births"], ["", "Births"], [first, 510], [second, 520]]).refused(first)


def test_a_first_figure_that_looks_like_a_year_is_a_figure():
    found = read(as_csv([["Población, 2020"], ["Provincia", "Censados"], ["Quirmal", 1987], ["Tolvea", 320]]))
    assert {(key[0], key[2]): value for key, value in found.items()} == {
        ("Quirmal", "2020"): 1987,
        ("Tolvea", "2020"): 320,
    }


def test_a_later_figure_that_looks_like_a_year_is_a_figure():
    found = read(as_csv([["Comarca", "Población 2020"], ["Quirmal", 512], ["Tolvea", 1987], ["Brezalia", 320]]))
    assert {key[0]: value for key, value in found.items() if key[2] == "2020"} == {
        "Quirmal": 512,
        "Tolvea": 1987,
        "Brezalia": 320,
    }


@pytest.mark.parametrize(
    "heading", ["Saldo migratorio anual (por mil)", "Tasa anual de migración neta", "Taux annuel de migration nette"]
)
def test_migrants_per_thousand_are_a_rate(heading):
    assert read(as_csv([["Período", heading], ["2010-2015", 2.5]])) == {
        ("", "migration_rate", "2010-2015", "", ""): 2.5
    }


def test_births_per_thousand_are_no_births():
    found = read(as_csv([["Año", "TGF", "Nacimientos anuales (por mil)"], [2020, 2.5, 21.5]]))
    assert found == {("", "tfr", "2020", "", ""): 2.5}


@pytest.mark.parametrize(
    "names", [("Población alta", "Población media", "Población baja"), ("Con migración", "Sin migración", "Otros")]
)
def test_social_groups_stay_groups(names):
    found = read(as_csv([["Población, 2020"], ["Sexo", *names], ["Hombres", 510, 320, 77], ["Mujeres", 530, 340, 79]]))
    assert {key[0] for key in found} == set(names)


def test_a_title_of_migrants_per_thousand_stops():
    rows = [["Saldo migratorio (por mil habitantes)"], ["Provincia", "2010-2015"], ["Quirmal", 2.5], ["Tolvea", -1.5]]
    said(rows).refused("seems to hold rates", "--variable migration_rate")
    assert list(read(as_csv(rows), "--variable", "migration_rate").values()) == [2.5, -1.5]


def test_a_population_classed_by_its_fertility_has_those_groups():
    rows = [
        ["Población 1990"],
        ["Sexo", "Fecundidad alta", "Fecundidad baja"],
        ["Hombres", 100, 300],
        ["Mujeres", 110, 320],
    ]
    found = read(as_csv(rows))
    assert found["Fecundidad alta", "population", "1990", "male", ""] == 100
    assert found["Fecundidad baja", "population", "1990", "female", ""] == 320
