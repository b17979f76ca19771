"""Tables whose titles, units or headings change what their figures mean. All are invented, and worked by hand."""

import shlex
from pathlib import Path

import pytest

from fucaraccio.sheets.assemble.merging import merged
from fucaraccio.sheets.long.timing import timing_in
from fucaraccio.sheets.tables import TableFile
from fucaraccio.sheets.words.vocabulary import unit_in
from tests.helpers import run
from tests.sheets.invented import PEOPLE, as_csv, as_workbook, by_age, read

IN_THOUSANDS = [["0-14", 41.5, 38.7], ["15-64", 120.4, 123.9], ["65+", 22.7, 30.5]]
SEXES = ["Age", "Males", "Females"]


def said(rows, *flags):
    return run("--lang", "en", "read", as_csv(rows), "--format", "csv", *flags)


def values(rows, *flags, variable=None):
    found = read(as_csv(rows), *flags)
    return [value for key, value in found.items() if key[1] == variable or (not variable and key[1] != "part_of")]


def advice(rows):
    """The first flags that the stop suggests."""
    message = " ".join(said(rows).refused("Settle it with").err.split())
    return shlex.split(message.split("say, ")[-1].split(" or ")[0].removesuffix("."))


@pytest.mark.parametrize(
    "unit", ["000s", "Thousands", "en milliers", "Miles de personas", "em milhares", "(000)", "x 1000"]
)
@pytest.mark.parametrize("column", [1, 2])
@pytest.mark.parametrize("is_above", [True, False])
def test_a_lone_unit_holds_for_both_sexes(unit, column, is_above):
    lone = [unit if each == column else "" for each in range(3)]
    headings = [lone, SEXES] if is_above else [SEXES, lone]
    found = read(as_workbook({"Sheet1": [["Population, 2023"], *headings, *IN_THOUSANDS]}))
    assert sum(found.values()) == 184_600 + 193_100
    assert {key[0] for key in found} == {""}


@pytest.mark.parametrize(
    ("text", "unit"),
    [("Unidade: 10³", "thousands"), ("Óbitos por 10³", "per-thousand"), ("pour 100 000", "per-hundred-thousand")],
)
def test_units_in_signs(text, unit):
    assert unit_in(text) == unit


def test_a_unit_that_reaches_one_sex_stops():
    rows = [["Population, 2023"], ["Age", "Males", "Females (thousands)"], *IN_THOUSANDS]
    assert sum(values(rows, *advice(rows))) == 377_700


def test_a_stray_heading_does_not_lose_a_sex():
    said([["Population, 2023"], ["", "", "Provisoire"], SEXES, *IN_THOUSANDS]).refused("a whole sex")


def test_few_people_with_decimals_may_be_thousands():
    assert "--unit thousands" in said([["Population, 2023"], SEXES, *IN_THOUSANDS]).succeeded().err


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Average annual net number of migrants", [600, 1000]),
        ("Saldo migratorio medio anual", [600, 1000]),
        ("Solde migratoire annuel moyen", [600, 1000]),
        ("Média anual de nascimentos", [600, 1000]),
        ("Saldo migratorio", [120, 100]),
        ("Tasa de migración neta quinquenal (por mil)", [24, 20]),
    ],
)
def test_flows_are_restated_for_their_period(title, expected):
    assert values([[title], ["Provincia", "2015-2020", "2020-2030"], ["Alba", 120, 100]]) == expected


@pytest.mark.parametrize(
    "title",
    [
        "Annual report: births",
        "Births and mean age of mothers",
        "Saldo migratorio, hipótesis media",
        "Tasa de migración por grupos quinquenales",
        "Net migration rate by five-year period",
    ],
)
def test_words_about_something_else_restate_nothing(title):
    assert timing_in(title) == timing_in(title, is_rate=True) == ""


@pytest.mark.parametrize(
    ("title", "in_five_years"),
    [
        ("Saldo migratorio anual, 2010-2020", 600),
        ("Saldo migratorio, 2010-2020", 60),
        ("Saldo migratorio anual, 2022", 600),
    ],
)
def test_migrants_dated_by_their_title_become_a_periods(title, in_five_years):
    table = TableFile(Path(as_csv([[title], ["Provincia", "Total"], ["Alba", 120], ["Brea", -70]]))).read()
    assert merged([table]).variables["net_migration"]["Alba"][None, ""][None].value == in_five_years


@pytest.mark.parametrize(
    ("title", "years"),
    [
        ("Healthy life expectancy at birth, 2022", 57.6),
        ("Espérance de vie sans incapacité, 2022", 63.8),
        ("Esperanza de vida a los 20 años, 2022", 60.4),
        ("Esperança de vida aos 65 anos, 2022", 19.4),
        ("Life expectancy of pensioners, 2022", 19.4),
    ],
)
def test_other_life_expectancies_are_not_e0(title, years):
    said([[title], ["Area", "Males", "Females"], ["Alba", years, years + 3]]).refused("life expectancy at birth")


def test_of_life_expectancies_at_several_ages_that_at_birth_is_offered():
    rows = [["Espérance de vie"], ["Année", "à 0 an", "à 20 ans"], [2021, 79.2, 59.8], [2022, 79.3, 59.9]]
    assert read(as_csv(rows), *advice(rows)) == {("", "e0", "2021", "", ""): 79.2, ("", "e0", "2022", "", ""): 79.3}


def test_an_indented_town_is_not_counted_twice():
    rows = [
        ["Population, 2021"],
        ["Region", "Male", "Female"],
        ["Alba", 900, 950],
        ["   Brea", 130, 150],
        ["Cima", 70, 80],
    ]
    assert sum(values(rows, *advice(rows))) == 2000
    assert sum(values(rows, "--column", "A=group")) == 2280


@pytest.mark.parametrize(
    ("title", "names"),
    [
        ("Population by variant", ["Low", "Medium", "High"]),
        ("Población", ["Hipótesis baja", "Hipótesis media", "Hipótesis alta"]),
        ("Population", ["Scénario bas", "Scénario central", "Scénario haut"]),
    ],
)
def test_variants_are_not_places(title, names):
    rows = [[title], ["Year", *names], [2025, 10300, 10400, 10500], [2030, 10100, 10380, 10650]]
    found = read(as_csv(rows), *advice(rows))
    assert found == {("", "population", "2025", "", ""): 10400, ("", "population", "2030", "", ""): 10380}


def test_social_strata_are_not_variants():
    assert values([["Población por estrato"], ["Año", "Bajo", "Medio", "Alto"], [2025, 7300, 4400, 1500]]) == [
        7300,
        4400,
        1500,
    ]


def test_a_title_that_begins_with_a_code_keeps_its_year():
    found = read(
        as_csv([["MYE2: Females by age, mid-2022"], ["Name", "0-14", "15-64", "65+"], ["Alba", 310, 920, 240]])
    )
    assert found["Alba", "population", "2022", "female", "65+"] == 240


def test_fertility_per_hundred_women():
    rows = [["Année", "15-24", "25-29", "30-34", "35-39", "40-49"], [2020, 2.1, 10.3, 12.5, 6.9, 0.9]]
    assert values([["Fécondité: naissances pour 100 femmes"], *rows]) == [0.021, 0.103, 0.125, 0.069, 0.009]
    assert "--unit per-thousand" not in said([["Fécondité"], *rows]).refused("per-hundred").err


def test_the_advice_for_an_unknown_breakdown_keeps_everyone():
    headings = [["Municipio", "Edad", "Nativos", "", "Foráneos", ""], ["", "", *["Hombres", "Mujeres"] * 2]]
    rows = [["Población, 2021"], *headings]
    for name, first in (("Alba", 0), ("Brea", 2)):
        rows += [
            [name, one[0], *one[2:], *other[2:]] for one, other in zip(by_age(first), by_age(first + 1), strict=True)
        ]
    assert sum(values(rows, *advice(rows))) == PEOPLE.sum()


def test_ages_cut_short_are_not_taken_for_unknown_ages():
    rows, everyone = [["Municipio", "Sexo", "Total", *range(90)]], 0
    for number, (name, sex) in enumerate((name, sex) for name in ("Alba", "Brea", "Cima") for sex in "HM"):
        ages = [2000 + 371 * number - 17 * age for age in range(90)]
        rows.append([name, sex, sum(ages) + 900, *ages])
        everyone += sum(ages) + 900
    said(rows).refused("90+ seems to be missing")
    assert sum(values(rows, "--label", "89=89+")) == pytest.approx(everyone)


def test_an_area_that_lacks_a_part_stops():
    rows = [
        ["Province", "Municipality", "Males", "Females"],
        *(["North", "Total", 9000, 9100], ["North", "Alba", 3100, 3200], ["North", "Brea", 1500, 1600]),
        *(["South", "Total", 700, 900], ["South", "Cima", 300, 400], ["South", "Duna", 400, 500]),
    ]
    assert sum(values(rows, *advice(rows))) == 11_000


@pytest.mark.parametrize(
    ("title", "heading", "stops"),
    [
        ("Population by region, 2020 (10 000 persons)", "Population", True),
        ("Population by county, 2020 (in hundreds)", "Population", True),
        ("Nacimientos por provincia. Primer semestre de 2022", "Nacimientos", True),
        ("Live births, January to September 2022", "Births", True),
        ("Live births, January to December 2022", "Births", False),
        ("Población por provincia. Primer trimestre de 2022", "Población", False),
    ],
)
def test_odd_units_and_parts_of_a_year_stop(title, heading, stops):
    Path("t.csv").write_text(f'"{title}"\nRegion,{heading}\nAlba,2189\nBrea,1387\n', encoding="utf-8")
    assert bool(run("read", "t.csv", "--format", "csv").status) == stops
