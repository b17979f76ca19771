"""Censuses in the layouts that offices and agencies use. All the figures are invented."""

import pytest

from tests.helpers import AGES, run
from tests.sheets.invented import MEN, PEOPLE, PLACES, WOMEN, as_csv, as_workbook, by_age, census, read, total, within

SEXES = ["Total", "Hombres", "Mujeres"]
TWO, ALL = census(PLACES[:2]), census(PLACES)
NESTED = ALL | within(Quirmal="Norte", Tolvea="Norte", Brezalia="Sur", Curnueco="Sur")
AREAS = {"Norte": [0, 1], "Sur": [2, 3]}
CODES = ["Y_LT5", *(f"Y{age}" for age in AGES[1:-1]), "Y_GE80"]


def section(name, place):
    return [[name, *total(place)], *by_age(place)]


def across(place):
    return [*PEOPLE[place].sum(axis=0).tolist()]


LAYOUTS = {
    "places as sections, the country first": (
        [
            ["Departamento y edad", *SEXES],
            *section("PERÚ", [0, 1, 2, 3]),
            *(r for i, p in enumerate(PLACES) for r in section(p, i)),
        ],
        ALL | within(**dict.fromkeys(PLACES, "PERÚ")),
    ),
    "two levels of sections": (
        [
            ["Edad", *SEXES],
            *(r for a, ps in AREAS.items() for r in [*section(a, ps), *(r for i in ps for r in section(PLACES[i], i))]),
        ],
        NESTED,
    ),
    "a total section before the places": (
        [["Edad", *SEXES], *section("Total", [0, 1]), *section("Quirmal", 0), *section("Tolvea", 1)],
        TWO,
    ),
    "a total section after the places": (
        [["Edad", *SEXES], *section("Quirmal", 0), *section("Tolvea", 1), *section("Total", [0, 1])],
        TWO,
    ),
    "sexes under each age": (
        [
            ["Edad y sexo", "Población"],
            *(
                r
                for age, t, m, w in [["Total", *total()], *by_age()]
                for r in ([age, t], ["Hombres", m], ["Mujeres", w])
            ),
        ],
        census([""]),
    ),
    "sexes as sections, places across": (
        [
            ["Sexo y edad", "Total", *PLACES[:2]],
            *(
                r
                for sex, rows in (("Ambos sexos", PEOPLE.sum(1)), ("Hombres", PEOPLE[:, 0]), ("Mujeres", PEOPLE[:, 1]))
                for r in [[sex], *([age, int(rows[:2, i].sum()), *rows[:2, i].tolist()] for i, age in enumerate(AGES))]
            ),
        ],
        TWO,
    ),
    "percentages beside each sex": (
        [
            ["Edad", "Hombres", "", "Mujeres", "", "Índice de masculinidad"],
            ["", "N", "%", "N", "%", ""],
            *([a, m, 2.5, w, 2.25, 98.5] for a, _, m, w in by_age()),
        ],
        census([""]),
    ),
    "a block of percentages": (
        [["Edad", *SEXES], ["Absolutos"], *by_age(), ["Porcentajes"], *([age, 5.5, 2.25, 3.25] for age in AGES)],
        census([""]),
    ),
    "unknown columns": (
        [["Edad", *SEXES, "Urbana", "Alfabetos"], *([*row, 700, 650] for row in by_age())],
        census([""]),
    ),
    "a subgroup beside everyone": (
        [["Edad", *SEXES, "Hombres indígenas", "Mujeres indígenas"], *([*row, 70, 65] for row in by_age())],
        census([""]),
    ),
    "total, urban and rural across": (
        [
            ["Edad", "Total", "", "", "Urbana", "", "", "Rural", "", ""],
            ["", *SEXES * 3],
            *([*t, *u[1:], *r[1:]] for t, u, r in zip(by_age([0, 1]), by_age(0), by_age(1), strict=True)),
        ],
        census(["Urbana", "Rural"]),
    ),
    "total, urban and rural across, in each place": (
        [
            ["Provincia", "Edad", "Total", "", "", "Urbana", "", ""],
            ["", "", *SEXES * 2],
            *([*row, 9, 5, 4] for i in (0, 1) for row in by_age(i, before=[PLACES[i]])),
        ],
        TWO,
    ),
    "total, urban and rural down, in each place": (
        [
            ["Departamento", "Área", "Edad", *SEXES],
            *(
                r
                for i in (0, 1)
                for area, at in (("Cabecera", 2), ("Resto", 3), ("Total", i))
                for r in by_age(at, before=[PLACES[i], area])
            ),
        ],
        TWO,
    ),
    "headings centred over their columns": (
        [
            ["", "", "Quirmal", "", "", "Tolvea", ""],
            ["Edad", *SEXES * 2],
            *([*q, *t[1:]] for q, t in zip(by_age(0), by_age(1), strict=True)),
        ],
        TWO,
    ),
    "two panels side by side": (
        [
            ["Edad", *SEXES, "", "Edad", *SEXES],
            *([*left, "", *right] for left, right in zip(by_age()[:9], [*by_age()[9:], []], strict=True)),
        ],
        census([""]),
    ),
    "a page break": (
        [["Cuadro 1"], ["Edad", *SEXES], *by_age()[:9], ["(continúa)"], ["Cuadro 1"], ["Edad", *SEXES], *by_age()[9:]],
        census([""]),
    ),
    "blocks told apart by their titles": (
        [
            r
            for i in (0, 1)
            for r in [
                [f"Cuadro {i + 1}. Población de {PLACES[i]}, por edad"],
                ["Edad", *SEXES],
                *by_age(i),
                ["Fuente: inventada"],
                [],
            ]
        ],
        TWO,
    ),
    "a block for each sex, stated above it": (
        [
            r
            for sex, people in (("Males", MEN), ("Females", WOMEN))
            for r in [
                ["GEO", "Quirmal"],
                ["SEX", sex],
                [],
                ["AGE/TIME", 2019],
                *map(list, zip(AGES, people, strict=True)),
                [],
            ]
        ],
        census(["Quirmal"], "2019"),
    ),
    "Redatam, with its summary": (
        [
            r
            for head, at in ((["AREA # 01", "Quirmal"], 0), (["AREA # 02", "Tolvea"], 1), (["RESUMEN"], [0, 1]))
            for r in [
                head,
                [],
                ["Edad quinquenal", "Sexo"],
                ["", *SEXES],
                *by_age(at),
                ["Total", *total(at)],
                [],
                ["NSA :", 12],
                [],
            ]
        ],
        TWO,
    ),
    "larger areas in a column, with their subtotals": (
        [
            ["Región", "Comuna", "Edad", *SEXES],
            *(
                r
                for a, ps in AREAS.items()
                for r in [
                    *by_age(ps, before=[a, "Total Región"]),
                    *(r for i in ps for r in by_age(i, before=[a, PLACES[i]])),
                ]
            ),
        ],
        NESTED,
    ),
    "the finer places first": (
        [
            ["Comuna", "Región", "Edad", *SEXES],
            *(r for a, ps in AREAS.items() for i in ps for r in by_age(i, before=[PLACES[i], a])),
        ],
        NESTED,
    ),
    "subtotals after their places": (
        [
            ["Lugar", "Edad", *SEXES],
            *(
                r
                for a, ps in AREAS.items()
                for r in [*(r for i in ps for r in by_age(i, before=[PLACES[i]])), *by_age(ps, before=[a])]
            ),
        ],
        NESTED,
    ),
    "sexes under each place, ages across": (
        [
            ["Municipio y sexo", "Total", *AGES],
            *(
                r
                for i in (0, 1)
                for r in (
                    [PLACES[i], total(i)[0], *across(i)],
                    ["Hombres", total(i)[1], *PEOPLE[i, 0].tolist()],
                    ["Mujeres", total(i)[2], *PEOPLE[i, 1].tolist()],
                )
            ),
        ],
        TWO,
    ),
    "names that repeat": (
        [
            ["Provincia", "Cantón", "Edad", *SEXES],
            *by_age(0, before=["Norte", "Bolívar"]),
            *by_age(1, before=["Sur", "Bolívar"]),
        ],
        census(["Bolívar (Norte)", "Bolívar (Sur)"]) | within(**{"Bolívar (Norte)": "Norte", "Bolívar (Sur)": "Sur"}),
    ),
    "names that only a code tells apart": (
        [
            ["Código", "Cantón", "Edad", *SEXES],
            *by_age(0, before=[101, "Bolívar"]),
            *by_age(1, before=[205, "Bolívar"]),
        ],
        census(["Bolívar (101)", "Bolívar (205)"]),
    ),
    "codes and no names": (
        [["ubigeo", "Edad", *SEXES], *by_age(0, before=[101]), *by_age(1, before=[205])],
        census(["101", "205"]),
    ),
    "Eurostat's SDMX-CSV": (
        [
            ["DATAFLOW", "LAST UPDATE", "freq", "unit", "sex", "age", "geo", "TIME_PERIOD", "OBS_VALUE", "OBS_FLAG"],
            *(
                ["ESTAT:DEMO(1.0)", "01/03/24 23:00:00", "A", "NR", sex, age, PLACES[i], 2020, n, ""]
                for i in (0, 1)
                for age, *ns in [["TOTAL", *total(i)], *by_age(i, CODES)]
                for sex, n in zip("TMF", ns, strict=True)
            ),
        ],
        census(PLACES[:2], "2020"),
    ),
    "UNdata": (
        [
            [
                "Country or Area",
                "Year",
                "Area",
                "Sex",
                "Age",
                "Record Type",
                "Reliability",
                "Source Year",
                "Value",
                "Value Footnotes",
            ],
            *(
                ["Quirmal", 2017, "Total", sex, age, "Census", "Final figure", 2019, n, 1]
                for age, *ns in by_age()
                for sex, n in zip(("Both Sexes", "Male", "Female"), ns, strict=True)
            ),
            [],
            ["footnoteSeqID", "Footnote"],
            [1, "Excluding nomads."],
        ],
        census(["Quirmal"], "2017"),
    ),
    "the World Bank's series by age": (
        [
            ["Country Name", "Country Code", "Series Name", "Series Code", "2020 [YR2020]"],
            *(
                ["Quirmal", "QUI", f"Population ages {age.replace('+', ' and above')}, {sex}", "SP.POP", n]
                for age, _, *ns in by_age()
                for sex, n in zip(("male", "female"), ns, strict=True)
            ),
            ["Quirmal", "QUI", "Population growth (annual %)", "SP.POP.GROW", 1.25],
            ["Data from database: invented"],
        ],
        census(["Quirmal"], "2020"),
    ),
    "sex and age in short headings": (
        [
            [
                "CVE",
                "NOM_MUN",
                "POBTOT",
                *(f"P_{age.replace('-', 'A').replace('+', 'YMAS')}_{sex}" for sex in "MF" for age in AGES),
            ],
            *([i + 1, PLACES[i], total(i)[0], *PEOPLE[i].ravel().tolist()] for i in (0, 1)),
        ],
        TWO,
    ),
    "sex and age in one label": (
        [
            ["Grupo", "Casos"],
            *([f"{sex} {age}", n] for age, _, *ns in by_age() for sex, n in zip(SEXES[1:], ns, strict=True)),
        ],
        census([""]),
    ),
    "a nationality with its total": (
        [
            ["Municipios", "Nacionalidad", "Sexo", "Edad", "Periodo", "Total"],
            *(
                [PLACES[i], kind, sex, age, "1 de enero de 2022", n if kind == "Total" else 3]
                for i in (0, 1)
                for kind in ("Total", "Española", "Extranjera")
                for age, *ns in by_age(i)
                for sex, n in zip(SEXES, ns, strict=True)
            ),
        ],
        census(PLACES[:2], "2022"),
    ),
    "the whole named in the column of codes": (
        [
            ["Clave", "Municipio", "Edad", *SEXES],
            *by_age([0, 1], before=["Norte", ""]),
            *by_age(0, before=[1, "Quirmal"]),
            *by_age(1, before=[2, "Tolvea"]),
        ],
        TWO | within(Quirmal="Norte", Tolvea="Norte"),
    ),
    "dates and numbers about the file": (
        [["Informe: INF-2017-2103"], ["Generado", "2024-03-01"], [], ["Edad", *SEXES], *by_age()],
        census([""]),
    ),
    "row numbers from R": (
        [["", "edad", "hombres", "mujeres"], *([i + 1, a, m, w] for i, (a, _, m, w) in enumerate(by_age()))],
        census([""]),
    ),
    "a derived row": ([["Edad", *SEXES], *by_age(), ["Edad mediana", 28.5, 27.25, 29.5]], census([""])),
}


@pytest.mark.parametrize(("rows", "expected"), LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_layout_gives_its_census(rows, expected, kind):
    assert read(as_csv(rows) if kind == "csv" else as_workbook({"Hoja1": rows})) == expected


def test_sheets_that_differ_only_in_their_titles_are_places():
    places = {"Total del país": [0, 1], "Quirmal": 0, "Tolvea": 1}
    sheets = {
        f"0{n}": [[f"Cuadro {n}. Población por edad. {name}. Año 2010"], ["Edad", *SEXES], *by_age(at)]
        for n, (name, at) in enumerate(places.items())
    }
    assert read(as_workbook(sheets)) == census(PLACES[:2], "2010")


def test_unknown_sex_and_age_are_shared_in_proportion():
    rows = [
        ["Edad", "Hombres", "Mujeres", "Ignorado"],
        ["0-14", 30, 10, 4],
        ["15-64", 20, 20, 0],
        ["65+", 7, 9, 0],
        ["Ignorada", 6, "-", "-"],
    ]
    found = read(as_csv(rows))
    assert found["", "population", "", "male", "0-14"] == pytest.approx(33 * 66 / 60)
    assert found["", "population", "", "female", "0-14"] == pytest.approx(11)
    assert sum(found.values()) == pytest.approx(106)
    assert "6 de edad ignorada se repartieron" in run("read", "t.csv").out


def test_a_village_with_no_rows_for_ages_that_have_nobody():
    rows = [["Edad", "Hombres", "Mujeres"], *([age, 2, 1] for age in range(84) if age not in (3, 47))]
    found = read(as_csv(rows))
    assert [found["", "population", "", "male", age] for age in ("3", "47", "83", "84+")] == [0, 0, 2, 0]
