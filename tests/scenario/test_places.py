"""Places are known by code, or by level and name. The census is an invented twin of Chile's."""

import csv

import pytest

from fucaraccio import load
from tests.helpers import ROOT, exported, run, text_of, write
from tests.sheets.invented import as_csv, as_workbook, by_age, total

CHILE = ROOT.parent / "shared" / "cases" / "real" / "ine_chile_D1.xlsx"
RATES = "variable,sex,value\ntfr,,1.5\ne0,female,84\ne0,male,79\n"
COMMUNES = [
    (7, "Maule", 71, "Talca", 7101, "Talca", 0),
    (7, "Maule", 71, "Talca", 7105, "Maule", 1),
    (11, "Tolvea", 111, "Tolvea", 11101, "Tolvea", 1),
    (11, "Tolvea", 112, "Brezal", 11201, "Belmar", 0),
]


def twin():
    figures = ["Grupos de edad", "Población censada", "Hombres", "Mujeres"]

    def rows(at, *names):
        return [[*names, "Total", *total(at)], *by_age(at, before=names)]

    levels = ["Código región", "Región", "Código provincia", "Provincia", "Código comuna", "Comuna"]
    return as_workbook(
        {
            "3": [[*levels[:2], *figures], *rows([0, 1], 7, "Maule"), *rows([0, 1], 11, "Tolvea")],
            "4": [
                [*levels, *figures],
                *rows([0, 1, 1, 0], *[0, "País"] * 3),
                *(row for *names, at in COMMUNES for row in rows(at, *names)),
            ],
        }
    )


def imported(book, sheet, name, *words):
    with open(book, "rb") as source, open(f"{name}.xlsx", "wb") as copy:
        copy.write(source.read())
    run("read", f"{name}.xlsx", "--sheet", sheet, "--year", 2024, "--save").succeeded()
    tables = (f"{name}.xlsx", write("rates.csv", RATES))
    return run("import", *tables, *words, "--as", name, "--force", "--method", "revised", "--years", 10)


def communes(*rows):
    return imported(twin(), 4, "COM", as_csv(list(rows), "own.csv"))


def fertility():
    results = exported("COM")
    return [round(results[name, "tfr", "2024", "", ""], 6) for name in ("Talca", "Maule", "Tolvea", "Belmar")]


@pytest.mark.slow
@pytest.mark.parametrize(
    "book", [twin, pytest.param(CHILE.resolve, marks=pytest.mark.skipif(not CHILE.exists(), reason="no census here"))]
)
def test_communes_are_held_to_their_regions_and_a_namesake_stays_a_town(book):
    imported(book(), 3, "REG").succeeded()
    run("replay", "REG", "--as", "MORE", "--set", "Maule.net_migration=900").succeeded()
    imported(book(), 4, "COM", "--targets", "MORE").succeeded()
    regions, towns = exported("MORE"), exported("COM")
    for theirs, ours in (("total", "total"), ("Maule", "Maule (Región)")):
        assert towns[ours, "population", "2034", "", ""] == pytest.approx(regions[theirs, "population", "2034", "", ""])
    assert towns["Maule", "population", "2034", "", ""] < 1.3 * towns["Maule", "population", "2024", "", ""]


def test_codes_and_levels_reach_the_export_and_name_a_place():
    imported(twin(), 4, "COM").succeeded()
    out = run("export", "COM", "--codes", "--variables", "births", "--groups", "07105", "región:maule", "71").out
    found = {(row["group"], row["code"], row["level"], row["part_of"]) for row in csv.DictReader(out.splitlines())}
    assert found == {
        ("Maule", "7105", "Comuna", "Talca (Provincia)"),
        ("Talca (Provincia)", "71", "Provincia", "Maule (Región)"),
        ("Maule (Región)", "7", "Región", ""),
    }
    run("report", "COM").succeeded()
    assert '"7105"' in text_of("COM.html")


@pytest.mark.slow_but_first
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["Región", "TGF"], ["Maule", 3]], [3, 3, 1.5, 1.5]),
        ([["Comuna", "TGF"], ["MAULE", 3]], [1.5, 3, 1.5, 1.5]),
        ([["Province", "TFR"], ["Tolvea", 3]], [1.5, 1.5, 3, 1.5]),
        ([["Departamento", "TGF"], ["Maule", 2], ["Tolvea", 3]], [2, 2, 3, 3]),
        ([["Código", "Comuna", "TGF"], ["07105", "Villa Maule", 3], ["11201", "Belmar", 2]], [1.5, 3, 1.5, 2]),
        ([["Código", "Provincia", "TGF"], [7, "Brezal", 3]], [1.5, 1.5, 1.5, 3]),
        ([["group", "tfr"], ["Maule", 3], ["Belmar", 2]], [1.5, 3, 1.5, 2]),
        ([["group", "tfr"], ["Región:Tolvea", 3]], [1.5, 1.5, 3, 3]),
        ([["group", "tfr"], ["Maule (Región)", 3]], [3, 3, 1.5, 1.5]),
    ],
)
def test_a_table_goes_to_the_places_of_its_level(rows, expected):
    communes(*rows).succeeded()
    assert fertility() == expected


def test_a_name_of_two_places_stops_and_the_flag_offered_settles_it():
    communes(["group", "tfr"], ["Maule", 3]).refused("más de un lugar", "--label", "Maule=Comuna:Maule")
    run("read", "own.csv", "--label", "Maule=Comuna:Maule", "--save").succeeded()
    communes(["group", "tfr"], ["Maule", 3]).succeeded()
    assert fertility() == [1.5, 3, 1.5, 1.5]


def test_a_level_that_the_census_lacks_is_not_taken_for_its_namesakes():
    census = [
        ["Comuna", "Edad", "Total", "Hombres", "Mujeres"],
        *by_age(0, before=["Talca"]),
        *by_age(1, before=["Maule"]),
    ]
    own = as_csv([["Provincia", "TGF"], ["Talca", 3]], "own.csv")
    words = ("--as", "X", "--method", "revised", "--first-year", 2024, "--years", 5)
    run("import", as_csv(census), write("rates.csv", RATES), own, *words).refused("Provincia", "solo se llama igual")


def test_a_number_that_is_a_code_and_a_position_is_refused():
    imported(twin(), 3, "REG").succeeded()
    run("replay", "REG", "--as", "A", "--set", "Maule.code=2").succeeded()
    run("replay", "A", "--as", "B", "--set", "2.tfr=3").refused('"Maule", "Tolvea"')
    run("replay", "A", "--as", "B", "--set", "code:2.tfr=3").succeeded()
    assert exported("B")["Maule", "tfr", "2024", "", ""] == pytest.approx(3)


def test_runs_are_compared_by_place_and_not_by_label():
    imported(twin(), 3, "REG").succeeded()
    run("replay", "REG", "--as", "B", "--set", "Maule.name=Otra", "Tolvea.name=Maule", "Otra.tfr=3").succeeded()
    assert "Maule: tasa global de fecundidad" in run("compare", "REG", "B").succeeded().out
    assert load("B.toml").groups == ("Otra", "Maule")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["Provincia", "Town", "TGF"], ["Talca", "Maule", 3], ["Brezal", "Belmar", 2]], [1.5, 3, 1.5, 2]),
        (
            [["Región", "Comuna", "TGF"], ["Maule", "Total", 3], ["Maule", "Talca", 1], ["Tolvea", "Total", 2]],
            [1, 3, 2, 2],
        ),
    ],
)
def test_a_column_of_towns_is_never_dropped_for_its_areas(rows, expected):
    communes(*rows).succeeded()
    assert fertility() == expected


def test_a_table_of_migrants_need_not_list_every_member_of_its_total():
    rows = [["group", "variable", "value"], ["total", "net_migration", 2000], ["Belmar", "net_migration", 100]]
    communes(*rows).succeeded()
    found = [exported("COM")[name, "net_migration", "2024-2029", "", ""] for name in ("total", "Belmar")]
    assert found == pytest.approx([2000, 100])
