"""`fucaraccio read`: what it shows, its flags, and its doubts."""

from pathlib import Path

import pytest

from tests.helpers import AGES, SAMPLES, long_table, run, saved, text_of, write
from tests.sheets.invented import MEN, PLACES, WOMEN, as_csv, as_workbook, by_age, census, read, total

HEAD = ["Edad", "Total", "Hombres", "Mujeres"]
PLAIN = [HEAD, ["Total", *total()], *by_age()]
RATES = "group,variable,year,sex,age,value\n,tfr,,,,2.1\n,e0,,female,,78\n,e0,,male,,72\n"


def imported(*tables, first_year=("--first-year", 2020)):
    return run("import", *tables, write("r.csv", RATES), "--as", "X", "--method", "revised", *first_year, "--years", 5)


def test_it_shows_roles_people_and_what_became_of_every_number():
    rows = [["Población 2020"], [*HEAD, "Viviendas"], *([*row, 7] for row in PLAIN[1:]), ["Fuente: INE", 2021]]
    shown = " ".join(run("read", as_csv(rows), "--lang", "en").succeeded().out.split())
    assert "C Hombres population.male" in shown and "E Viviendas skip" in shown
    assert f"2020: {sum(WOMEN):,} women".replace(",", " ") in shown
    assert "34 used, 20 checked as totals, 19 left out" in shown
    assert 'row 21, "Fuente: INE" (1), column "Viviendas" (18)' in shown


CODED = [
    ["Lugar", "S", "G", "K"],
    *(["Quirmal", sex, i + 1, n] for sex, ns in ((1, MEN), (2, WOMEN)) for i, n in enumerate(ns)),
]
DECODING = ["--column", "S=sex", "--column", "G=age", "--label", "S.1=male", "--label", "S.2=female", "--year", 2020]
DECODING += [word for i, age in enumerate(AGES) for word in ("--label", f"G.{i + 1}={age}")]


def test_corrections_are_saved_beside_the_table_and_import_uses_them():
    assert read(as_csv(CODED), *DECODING, "--save") == read("t.csv") == census(["Quirmal"], "2020")
    assert "t.csv.reading.toml" in imported("t.csv").succeeded().err
    assert saved("X")["group"][0]["population_by_age"] == {"female": WOMEN, "male": MEN}
    assert read("t.csv", "--year", 1990) == census(["Quirmal"], "1990")


def test_the_first_format_of_a_saved_reading_still_opens():
    write("t.csv.reading.toml", text_of(SAMPLES / "format-1.reading.toml"))
    assert read(as_csv([["Edad", "A", "B"], *([a, m / 1000, w / 1000] for a, _, m, w in by_age())])) == census(
        [""], "2020"
    )


def test_only_takes_a_heading_or_a_role():
    table = as_csv(
        [
            ["Provincia", "Variante", *HEAD],
            *(r for i in (0, 1) for v, at in (("Alta", 3), ("Media", i)) for r in by_age(at, before=[PLACES[i], v])),
        ]
    )
    run("read", table).refused("Variante", "--only Variante=Media")
    assert read(table, "--only", "variante=media") == census(PLACES[:2])
    assert read(table, "--only", "Variante=Media", "--only", "group=quirmal") == census(PLACES[:1])


@pytest.mark.parametrize(
    ("rows", "flags", "words"),
    [
        (CODED, DECODING[:4], ["fila 2, columna B", "--label S.1=female"]),
        (CODED, DECODING[:8], ["códigos", "--label G.2="]),
        ([["Edad", "Hombres", "Mujeres"], *([age, 0.01, 0.02] for age in AGES)], [], ['"Hombres"', "--variable"]),
        ([["Edad", "Hombres", "Mujeres"], *([age, 50 / 17, 50 / 17] for age in AGES)], [], ["--variable"]),
        (
            [["Edad", "Hombres", "Mujeres"], *([age, 0.5 * 1.4**i, 0.4 * 1.4**i] for i, age in enumerate(AGES))],
            [],
            ["--variable"],
        ),
        ([["Año", "Hombres", "Mujeres"], [2020, 69.5, 74.5], [2025, 70.5, 75.5]], [], ["--variable"]),
        ([["Emigrantes por edad"], *PLAIN], [], ["--variable"]),
        ([["Tasas de fecundidad"], ["Edad", "Tasa"], *([age, 80] for age in AGES[3:10])], [], ["--unit per-thousand"]),
        (
            [["Sexo", "Edad", "Norte", "Cociente"], *(["Hombres", a, m, 0.5] for a, _, m, _ in by_age())],
            [],
            ["--column Cociente=skip"],
        ),
        (by_age(), [], ["sin encabezado", "--column B=skip"]),
        (PLAIN, ["--column", "Hombers=skip"], ['no tiene "Hombers"', '"Hombres"']),
        (PLAIN, ["--column", "Hombres=populaton"], ["¿Quiso decir population?"]),
        (PLAIN, ["--label", "Total"], ["--label", "signo ="]),
        (PLAIN, ["--sheet", "Datos"], ["--sheet"]),
        (PLAIN, ["--year", "ayer"], ["--year"]),
        ([*PLAIN[:5], *PLAIN[6:]], [], ["el total dice", "--label Total=skip"]),
    ],
)
def test_a_doubt_stops_and_names_the_flag_that_settles_it(rows, flags, words):
    run("read", as_csv(rows), *flags).refused(*words)


def test_a_table_with_no_headings_is_read_by_the_letters_of_its_columns():
    flags = ["--column", "B=skip", "--column", "C=population.male", "--column", "D=population.female"]
    assert read(as_csv(by_age()), *flags) == census([""])


def test_a_workbook_of_several_tables_asks_which():
    book = as_workbook(
        {"1": [["Región", *HEAD[1:]], ["Quirmal", *total()]], "2": [["Comuna", *HEAD], *by_age(before=["Quirmal"])]}
    )
    run("read", book).refused("--sheet 1 o --sheet 2")
    assert read(book, "--sheet", 2) == census(["Quirmal"])


def test_head_counts_with_three_decimals_get_a_warning():
    table = as_csv([HEAD, *([age, *(n / 1000 for n in ns)] for age, *ns in by_age())])
    assert "--unit thousands" in run("read", table).succeeded().out
    assert read(table, "--unit", "thousands") == census([""])


def test_an_untitled_table_is_not_the_population_where_another_is():
    other = as_csv([["Edad", "Hombres", "Mujeres"], *([age, 5, 6] for age in AGES)], "otra.csv")
    imported(as_csv([["Población"], *PLAIN]), other).refused("otra.csv", "--variable")
    imported("t.csv", as_csv([["Población"], HEAD, *by_age(1)], "otra.csv")).refused("dato repetido")


def test_one_table_does_not_overrule_another_unannounced():
    mine = write("m.csv", "Tasa global de fecundidad\nAño,Valor\n2020,3\n2025,3\n")
    assert (
        "AVISO: tasa global de fecundidad de m.csv vale, donde lo da, en lugar del de r.csv"
        in imported(as_csv(PLAIN), mine).succeeded().err
    )


def test_a_table_of_many_countries_serves_the_one_of_the_census():
    rows = [
        ["Country Name", "Indicator Name", 2020, 2025],
        *(
            [name, "Fertility rate, total (births per woman)", 3, 2.5 if name == "Quirmal" else ""]
            for name in ("Quirmal", *"ABCDEFG")
        ),
    ]
    outcome = imported(as_csv([["País", *HEAD], *by_age(before=["QUIRMAL"])]), as_csv(rows, "w.csv")).succeeded()
    assert [(group["name"], group["tfr"]) for group in saved("X")["group"]] == [("QUIRMAL", [3, 2.5])]
    assert "se omiten 7 lugares" in outcome.err


def test_broad_ages_keep_their_counts_and_come_close_to_the_true_ones():
    true = [round(9000 * 0.93**i) for i in range(13)]
    rows = [
        ["Edad", "Hombres", "Mujeres"],
        *([f"{5 * a}-{5 * b - 1}", *[sum(true[a:b])] * 2] for a, b in ((0, 3), (3, 6), (6, 9), (9, 13))),
        ["65+", 12000, 12000],
    ]
    assert "se dividieron con un modelo" in imported(as_csv(rows)).succeeded().err
    men = saved("X")["group"][0]["population_by_age"]["male"]
    assert (sum(men[:3]), sum(men[13:])) == pytest.approx((sum(true[:3]), 12000))
    assert men[:13] == pytest.approx(true, rel=0.06)


def test_flags_correct_a_single_table():
    imported(as_csv(PLAIN), first_year=("--year", 2020)).refused("--save")
    assert not Path("X.toml").exists()


@pytest.mark.parametrize(
    ("unit", "written"),
    [
        ("por mil", -5),
        ("por cien", -0.5),
        ("%", -0.5),
        ("por 10 000", -50),
        ("per 100,000", -500),
        ("por cem mil", -500),
    ],
)
@pytest.mark.parametrize("form", ["{} ({})", "{} {}"])
def test_a_migration_rate_is_read_in_the_unit_that_it_states(form, unit, written):
    rows = [["Indicador", "2020-2025"], [form.format("Tasa neta de migración", unit), written], ["TGF", 2.5]]
    table = long_table(run("read", as_csv(rows), "--format", "csv").succeeded().out)
    assert table == {("", "migration_rate", "2020-2025", "", ""): -5, ("", "tfr", "2020-2025", "", ""): 2.5}


@pytest.mark.parametrize(("unit", "written"), [("por mil", 4), ("por diez mil", 40), ("por 100 000 habitantes", 400)])
def test_death_rates_are_read_in_the_unit_of_their_title(unit, written):
    rows = [[f"Tasas de mortalidad {unit}"], ["Edad", "Hombres", "Mujeres"], *([age, written, written] for age in AGES)]
    assert set(long_table(run("read", as_csv(rows), "--format", "csv").succeeded().out).values()) == {0.004}


@pytest.mark.parametrize("name", ["de los cuales: cabecera", "Of which urban", "dos quais indígenas"])
def test_a_part_of_another_place_is_not_counted_again(name):
    places = {"Alto": 3, "Bajo": 7, name: 2}
    rows = [
        [place, age, k * men, k * women]
        for place, k in places.items()
        for age, men, women in zip(AGES, MEN, WOMEN, strict=True)
    ]
    table = as_csv([["Distrito", "Edad", "Hombres", "Mujeres"], *rows])
    run("read", table).refused(name, "dos veces", "--label")
    kept = long_table(run("read", table, "--label", f"{name}=skip", "--format", "csv").succeeded().out)
    assert sum(kept.values()) == 10 * (sum(MEN) + sum(WOMEN))


def test_a_life_tables_radix_is_not_the_unit_of_its_probabilities():
    rows = [["Tabla de vida, por 100 000 nacidos"], ["Edad", "qx", "lx"]]
    rows += [[age, 0.5, 100_000 / 2**row] for row, age in enumerate(AGES)]
    table = long_table(run("read", as_csv(rows), "--format", "csv").succeeded().out)
    assert {value for key, value in table.items() if key[1] == "qx"} == {0.5}


@pytest.mark.parametrize(("unit", "expected"), [("", -5), (" (%)", -50)])
def test_per_cent_in_the_title_of_several_indicators_is_not_a_migration_rates_unit(unit, expected):
    rows = [["Tasas y porcentajes"], ["Indicador", "2020-2025"], [f"Tasa neta de migración{unit}", -5], ["TGF", 2.5]]
    table = long_table(run("read", as_csv(rows), "--format", "csv").succeeded().out)
    assert table["", "migration_rate", "2020-2025", "", ""] == expected


def test_thousands_of_people_hold_beside_a_rates_unit_in_the_title():
    rows = [["Población en miles, y casos por 100 000"], HEAD, *by_age()]
    table = long_table(run("read", as_csv(rows), "--format", "csv").succeeded().out)
    assert sum(table.values()) == 1000 * (sum(MEN) + sum(WOMEN))


def test_figures_that_look_like_years_are_data_beside_an_age():
    rows = [["Mujeres", "Hombres", "Edad"], [2300, 2400, "0-14"], [3700, 4000, "15-64"], [900, 700, "65+"]]
    assert read(as_csv(rows), "--year", 2020)["", "population", "2020", "male", "0-14"] == 2400


def test_rates_per_hundred_are_told():
    table = as_csv([["Edad", "Tasa de fecundidad"], *([age, 12.5] for age in AGES[3:9])])
    assert read(table, "--unit", "per-hundred")["", "asfr", "", "", "20-24"] == 0.125


def test_many_numbers_outside_the_table_stop_it():
    lost = [[], ["Anexo", "Otros"], ["Código", "Nota"], *([f"{n}", 9000 + 37 * n, 800 + n] for n in range(101, 112))]
    table = as_csv([["Edad", "Total", "Hombres", "Mujeres"], *by_age(), *lost])
    run("read", table, "--year", 2020).refused("--skip-rows")
    assert read(table, "--year", 2020, "--skip-rows", "19-40")["", "population", "2020", "male", "0-4"] == MEN[0]
