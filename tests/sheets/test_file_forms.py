"""Files as people really save them read the same as clean ones."""

import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fucaraccio.sheets.words.age_labels import span_of
from tests.helpers import AGES, run, saved, write

WOMEN, MEN = [1_200_000 - 70_000 * i for i in range(17)], [1_250_500 - 75_000 * i for i in range(17)]
HEADER = ["group", "variable", "year", "sex", "age", "value"]
REST = [
    ["", "marriage_age", "", "", "", 14.5],
    ["", "ever_married", "", "", "", 0.9],
    ["", "control", "", "", "", 0.25],
]
REST += [["", "years_to_half_married", "", "", "", 7], ["", "infant_mortality", "1980-1985", "", "", 0.045]]
PEOPLE = [
    ["Perú", "population", 1980, sex, age, n]
    for sex, ns in (("female", WOMEN), ("male", MEN))
    for age, n in zip(AGES, ns, strict=True)
]
LONG = [HEADER, *PEOPLE, *REST]
WIDE = [["Edad", "Hombres", "Mujeres"], *map(list, zip(AGES, MEN, WOMEN, strict=True))]
ACROSS = [["Sexo", *AGES], ["Hombres", *MEN], ["Mujeres", *WOMEN]]
DATES = {"5-9": datetime.datetime(2024, 9, 5), "10-14": datetime.datetime(2014, 10, 1)}


def text(rows, delimiter=",", number=str, end="\n"):
    return "".join(delimiter.join(c if isinstance(c, str) else number(c) for c in row) + end for row in rows)


def spanish(number):
    return str(number) if number == 1980 else f"{number:,}".translate(str.maketrans(",.", ".,"))


def relabelled(rows, labels):
    return [[labels.get(cell, cell) for cell in row] for row in rows]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save("t.xlsx")
    return "t.xlsx"


def imported(table, *more):
    if isinstance(table, bytes):
        Path("t.csv").write_bytes(table)
    return run("import", "t.csv" if isinstance(table, bytes) else table, *more, "--as", "X")


def wide(rows, *more, **options):
    table = rows if isinstance(rows, str) else text(rows, **options).encode()
    return imported(table, write("rest.csv", text([HEADER, *REST])), *more)


def assert_is_the_clean_run(outcome, name="Perú"):
    outcome.succeeded()
    assert (saved("X")["first_year"], saved("X")["years"]) == (1980, 5)
    assert saved("X")["group"] == [
        {
            "name": name,
            "population_by_age": {"female": WOMEN, "male": MEN},
            "marriage_age": [14.5] * 2,
            "ever_married": [0.9] * 2,
        }
        | {"years_to_half_married": [7] * 2, "control": [0.25] * 2, "infant_mortality": [0.045]}
    ]


IN_SPANISH = dict(zip(HEADER, ["Grupo", "Variable", "Año", "Sexo", "Edad", "Valor"], strict=True))
IN_SPANISH |= {
    "female": "Mujeres",
    "male": "Hombres",
    "population": "Población",
    "infant_mortality": "Mortalidad infantil",
}
IN_SPANISH |= {age: age.replace("-", " a ").replace("+", " y más") for age in AGES}
TOTALS = [
    ["Perú", "population", 1980, "female", "Total", sum(WOMEN)],
    ["Perú", "population", 1980, "", "", sum(WOMEN + MEN)],
]
TOTALS += [["total", "population", 1980, "male", "0-4", MEN[0]]]
LONG_FORMS = {
    **{encoding: text(LONG).encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "CRLF": text(LONG, end="\r\n").encode(),
    "CR": text(LONG, end="\r").encode(),
    "tabs": text(LONG, "\t").encode(),
    "semicolons, decimal commas and thousands": text(LONG, ";", spanish).encode(),
    "sep line": b"sep=;\n" + text(LONG, ";").encode(),
    "quoted English thousands": text(LONG, number=lambda n: str(n) if n == 1980 else f'"{n:,}"').encode(),
    "spaces in thousands": text(
        LONG, number=lambda n: str(n) if n == 1980 else f"{n:,}".replace(",", "\u00a0")
    ).encode(),
    "upper case": text(LONG).upper().replace("PERÚ", "Perú", 1).encode(),
    "Spanish": text(relabelled(LONG, IN_SPANISH)).encode(),
    "H and M": text(relabelled(LONG, {"female": "M", "male": "H"})).encode(),
    "F and M": text(relabelled(LONG, {"female": "F", "male": "M"})).encode(),
    "decomposed accents": text(LONG).replace("ú", "u\u0301", 3).encode(),
    "a sum of the whole column": text([*LONG, ["Total", "", "", "", "", 1]]).encode(),
    "padded cells": text(LONG, " , ").encode(),
    "other column order": text([row[::-1] for row in LONG]).encode(),
    "titles, notes and empty rows": text(
        [["Censo, 1980"], [], *LONG[:9], [""] * 6, *LONG[9:], [], ["Fuente: INE", " 1981"], ["Cifras provisionales"]]
    ).encode(),
    "total rows": text([*LONG, *TOTALS]).encode(),
    "ages as written dates": text(relabelled(LONG, {"5-9": "05-sep", "10-14": "oct-14"})).encode(),
    "ages as numeric dates": text(relabelled(LONG, {"5-9": "05/09/2024", "10-14": "2014-10-01"})).encode(),
}


@pytest.mark.parametrize("data", LONG_FORMS.values(), ids=LONG_FORMS)
def test_long_tables(data):
    assert_is_the_clean_run(imported(data))


def test_a_workbook_with_ages_that_became_dates():
    assert_is_the_clean_run(imported(workbook(Notas=[["Lea esto"]], Datos=relabelled(LONG, DATES))))


def split(label, parts):
    """The wide table with one age group given in parts."""
    row = next(row for row in WIDE if row[0] == label)
    pieces = [
        [part, *(n // 10 if i else n - (len(parts) - 1) * (n // 10) for n in row[1:])] for i, part in enumerate(parts)
    ]
    return [piece for each in WIDE for piece in (pieces if each is row else [each])]


WIDE_FORMS = {
    "plain": WIDE,
    "no heading over the ages": [["", "Hombres", "Mujeres"], *WIDE[1:]],
    "totals": [
        ["Grupos de edad", "Ambos sexos", "Hombres", "Mujeres"],
        ["Total", sum(WOMEN + MEN), sum(MEN), sum(WOMEN)],
        *([a, m + w, m, w] for a, m, w in WIDE[1:]),
    ],
    "titles": [["Población por sexo y edad", " censo"], [], *WIDE, ["Nota: sin omisión", " 1981"]],
    "under 1 and 1-4": split("0-4", ["<1", "1-4"]),
    "menores de 1": split("0-4", ["Menores de 1 año", "1 a 4 años"]),
    "single ages": split("20-24", [20, 21, 22, 23, 24]),
    "higher open group": split("80+", ["80-84", "85-89", "90-94", "95-99", "100-104", "105 and over"]),
    "first ages alone": [WIDE[0], *([5 * i, m, w] for i, (_, m, w) in enumerate(WIDE[1:]))],
    "years across": [
        ["Age", 1980, "", 1985, ""],
        ["", "Male", "Female", "Male", "Female"],
        *([*row, 1, 1] for row in WIDE[1:]),
    ],
    "sex and year in one heading": [["Age", "Hombres 1980", "1980 women"], *WIDE[1:]],
    "sexes in blocks": [
        ["Edad", 1980],
        ["Hombres"],
        *(row[:2] for row in WIDE[1:]),
        ["Mujeres", sum(WOMEN)],
        *(row[::2] for row in WIDE[1:]),
    ],
    "sex in a merged column": [
        ["Sexo", "Edad", "Población"],
        *(
            [s * (a == "0-4"), a, n]
            for s, ns in (("Hombres", MEN), ("Mujeres", WOMEN))
            for a, n in zip(AGES, ns, strict=True)
        ),
    ],
    "a column of remarks": [[*WIDE[0], "Observaciones"], *([*row, "revisado"] for row in WIDE[1:])],
    "derived columns": [
        [*WIDE[0], "%", "Índice de masculinidad"],
        *([*row, 5.5, 98.1] for row in [["Total", sum(MEN), sum(WOMEN)], *WIDE[1:]]),
    ],
    "ages headed Grupo": [["Grupo", "Hombres", "Mujeres"], *WIDE[1:]],
    "ages between the sexes": [[m, a, w] for a, m, w in WIDE],
    "ages last": [[m, w, a] for a, m, w in WIDE],
    "footnote marks": relabelled(WIDE, {"Hombres": "Hombres 1/", "Mujeres": "Mujeres (a)", "80+": "80 y más*"}),
    "broad ages": [*WIDE, ["0-14", sum(MEN[:3]), sum(WOMEN[:3])], ["65 y más", sum(MEN[13:]), sum(WOMEN[13:])]],
    "single ages under their group": [*WIDE[:6], *split("20-24", [20, 21, 22, 23, 24])[5:]],
    "thousands in the headings": [
        ["Edad", "Hombres (miles)", "Mujeres en miles", "Hombres (%)"],
        *([a, m / 1000, w / 1000, 5] for a, m, w in WIDE[1:]),
    ],
    "ages across": ACROSS,
    "ages across, as first ages": [["Sexo", *range(0, 85, 5)], *ACROSS[1:]],
    "ages across, as dates": relabelled(ACROSS, {"5-9": "05-sep", "10-14": "2014-10-01"}),
    "ages across, with totals": [
        ["Cuadro 3"],
        ["", "Total", "Grupos de edad"],
        ["", "", *AGES],
        ["Ambos sexos", sum(MEN + WOMEN), *(m + w for _, m, w in WIDE[1:])],
        *([sex, sum(people), *people] for sex, *people in ACROSS[1:]),
    ],
    "sex and age in one heading": [[f"{sex} {age}" for sex in WIDE[0][1:] for age in AGES], MEN + WOMEN],
}


@pytest.mark.parametrize("rows", WIDE_FORMS.values(), ids=WIDE_FORMS)
@pytest.mark.parametrize("kind", ["csv", "semicolons", "xlsx"])
def test_wide_tables(rows, kind):
    options = (
        {"delimiter": ";", "number": lambda n: str(n) if n in (1980, 1985) else spanish(n)}
        if kind == "semicolons"
        else {}
    )
    assert_is_the_clean_run(wide(workbook(Hoja1=rows) if kind == "xlsx" else rows, **options), "1")


def test_sheets_may_be_sexes_or_groups():
    sheets = {
        "Hombres": [["Edad", "Perú"], *(row[:2] for row in WIDE[1:])],
        "Mujeres": [["Edad", "PERÚ"], *(row[::2] for row in WIDE[1:])],
    }
    assert_is_the_clean_run(wide(workbook(**sheets)))
    wide(workbook(Norte=WIDE, Sur=WIDE), "--force").succeeded()
    assert [group["name"] for group in saved("X")["group"]] == ["Norte", "Sur"]


def test_a_column_of_names_is_the_groups_whatever_its_heading():
    assert_is_the_clean_run(wide([["Cantón", *WIDE[0]], *(["Perú", *row] for row in WIDE[1:])]))


def test_groups_down_and_ages_across_under_each_sex():
    gap = [""] * len(AGES)
    rows = [["Código", "Cantón", "Hombres", *gap, "Mujeres", *gap], ["", "", "Total", *AGES, "Total", *AGES]]
    rows += [[code, name, sum(MEN), *MEN, sum(WOMEN), *WOMEN] for code, name in ((101, "Perú"), ("", "Total"))]
    assert_is_the_clean_run(wide(workbook(Hoja1=relabelled(rows, DATES))))


@pytest.mark.parametrize("names", [["0-3", "4-6", "7-9", "10+"], [str(number) for number in range(1, 46)]])
def test_groups_that_are_numbered_or_go_by_schooling_are_not_ages(names):
    wide([["Variable", *names], ["population", *[5000] * len(names)], ["masculinity", *[1] * len(names)]]).succeeded()
    assert [group["name"] for group in saved("X")["group"]] == names


NAMED_FORMS = {
    "a name with its totals above the ages": [WIDE[0], ["Perú", sum(MEN), sum(WOMEN)], [], *WIDE[1:]],
    "the country's total": [["", "Total país", "", "Perú", ""], *([*row, *row[1:]] for row in WIDE)],
    "a grand total in the column of groups": [
        ["Región", *WIDE[0]],
        *([name, *row] for name in ("Perú", "Total general") for row in WIDE[1:]),
    ],
}


@pytest.mark.parametrize("rows", NAMED_FORMS.values(), ids=NAMED_FORMS)
def test_totals_beside_a_named_group_are_not_groups(rows):
    assert_is_the_clean_run(wide(rows))


def test_of_two_columns_of_places_the_finer_names_the_groups():
    wide([["Provincia", "Comuna", *WIDE[0]], *(["Sur", name, *row] for name in "AB" for row in WIDE[1:])]).succeeded()
    assert [group["name"] for group in saved("X")["group"]] == ["A", "B"]


E0 = {"female": [74], "male": [69]}
INDICATORS = [
    ("Esperanza de vida al nacer\nPeríodo,Ambos sexos,Hombres,Mujeres\n1980-1985,71.5,69,74", "e0", E0),
    ("Indicador,1980-1985\nEsperanza de vida mujeres,74\nEsperanza de vida hombres,69", "e0", E0),
    ("Tasa de mortalidad infantil (por mil)\nPeríodo,Tasa\n1980-1985,31.5", "infant_mortality", [0.0315]),
    ("Año,Mortalidad infantil (por mil),TGF\n1980-1985,31.5,3", "infant_mortality", [0.0315]),
    ("Tasa global de fecundidad\nAño,Valor\n1980,3.1\n1985,2.8", "tfr", [3.1, 2.8]),
    (
        "\n".join(
            ["Tasa global de fecundidad y tasas por edad", "Edad,Tasa", *(f"{a},.1" for a in AGES[2:10]), "TGF,4"]
        ),
        "asfr",
        [[0.1] * 8] * 2,
    ),
]


@pytest.mark.parametrize(("table", "key", "values"), INDICATORS)
def test_tables_of_indicators(table, key, values):
    rival = "control" if key in ("tfr", "asfr") else "infant_mortality"
    rest = [row for row in REST if row[1] != rival]
    imported(text([HEADER, *PEOPLE, *rest]).encode(), write("i.csv", table), "--method", "revised").succeeded()
    assert saved("X")["group"][0][key] == values


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([*WIDE, ["Nota: cifras en miles"]], "fila 19, habla de miles"),
        ([["Censo de 1976"], *WIDE], "dice 1976; se tomó como la población de 1980"),
        (
            [["Zona", "Hombres", "Mujeres"], ["Perú", 30, 50], ["Costa", 10, 20], ["Sierra", 20, 30]],
            '"Perú" es la suma',
        ),
    ],
)
def test_what_may_be_a_mistake_gets_a_warning(rows, words):
    assert words in wide(rows).succeeded().err
    assert "AVISO" not in wide([["Censo de 1980"], *WIDE], "--force").succeeded().err


def test_a_note_of_thousands_needs_no_warning_where_the_headings_say_so():
    assert "AVISO" not in wide([*WIDE_FORMS["thousands in the headings"], ["Nota: en miles"]]).succeeded().err


def test_deaths_are_not_taken_for_a_population():
    wide([["Defunciones por edad y sexo"], *WIDE]).refused("falta población")


def test_a_row_of_small_figures_is_not_a_row_of_ages():
    wide([["Variable", "A", "B", "C"], ["population", 15, 50, 100], ["masculinity", 1, 1, 1]]).succeeded()
    assert [group["population"] for group in saved("X")["group"]] == [15, 50, 100]


def test_ready_made_patterns_can_be_named_in_a_table():
    rows = [("activity_rate", "long"), ("activity_rate", "low"), ("reference_activity_rate", "High")]
    rows += [("migrant_share", "mostly-women"), ("activity_tfr", 6), ("reference_tfr", 2)]
    rows += [("labour_demand_growth", 0.02), ("migration_propensity", 0.5)]
    imported(text([*LONG, *(["", name, "", "", "", value] for name, value in rows)]).encode()).succeeded()
    (region,) = saved("X")["group"]
    assert (region["activity_rate_male"][1][3], region["activity_rate_female"][3]) == (0.7, 0.22)
    assert sum(region["migrant_share"]["female"]) == pytest.approx(0.75, abs=1e-4)


def test_a_title_gives_the_variable_and_its_unit():
    rates = [["Tasas de fecundidad por edad (por mil)"], ["Edad", "Perú"], *([age, 100] for age in AGES[3:10])]
    outcome = imported(text(LONG).encode(), write("f.csv", text(rates)), "--method", "revised").succeeded()
    assert "f.csv: se leyó como tasa de fecundidad por edad" in outcome.err and "se multiplicó por 0.001" in outcome.err


def changed(rows, row, column, value):
    return [
        [value if (i, j) == (row - 1, column) else cell for j, cell in enumerate(cells)] for i, cells in enumerate(rows)
    ]


MISTAKES = {
    "text for a number": (changed(LONG, 4, 5, "s/d"), "fila 4, columna F", "no es un número"),
    "empty value": (changed(LONG, 4, 5, ""), "fila 4, columna F", "falta el valor"),
    "out of range": (changed(LONG, 40, 5, 45), "fila 40, columna F", "escriba .045"),
    "beyond 1988": (changed(LONG, 40, 5, 0.006), "fila 40, columna F", "--method revised"),
    "misspelt variable": (changed(LONG, 38, 1, "contrl"), "fila 38, columna B", "¿Quiso decir control?"),
    "unknown sex": (changed(LONG, 4, 3, "x"), "fila 4, columna D", "sexo"),
    "M alone": (relabelled(LONG, {"female": "M"}), "fila 2, columna D", "sexo"),
    "unknown age": (changed(LONG, 4, 4, "jóvenes"), "fila 4, columna E", "no es una edad"),
    "not a year": (changed(LONG, 4, 2, "ochenta"), "fila 4, columna C", "no es un año"),
    "doubled": ([*LONG, LONG[3]], "fila 41, columna F", "ya está en t.csv, fila 4"),
    "missing age": (LONG[:5] + LONG[6:], "fila 5, columna F", "falta la edad 20-24"),
    "missing sex": (LONG[:18] + LONG[35:], "fila 2, columna F", "hombres"),
    "missing open group": (LONG[:17] + LONG[18:], "fila 17, columna F", "falta el grupo abierto"),
    "missing date": (changed(LONG, 38, 2, 1980), "fila 38, columna F", "falta control de 1985"),
    "missing variable": (LONG[:37] + LONG[38:], "grupo Perú", "falta control natal"),
    "overlap": (changed(LONG, 4, 4, "10-19"), "fila 5, columna F", "se superponen"),
    "wrong total": ([*LONG, [*TOTALS[0][:5], sum(WOMEN) + 100]], "fila 41, columna F", "el total dice"),
    "unquoted decimal comma": (changed(LONG, 38, 5, "0,25"), "fila 38, columna G", "punto y coma"),
    "two readings": (changed(LONG, 4, 5, "1.234"), "fila 4, columna F", "--decimal"),
    "year off the grid": (changed(LONG, 38, 2, 1982), "fila 38, columna F", "va en 1980, 1985"),
    "wrong subtotal": ([*LONG, [*LONG[1][:4], "0-14", 7]], "fila 41, columna F", "el total dice 7"),
    "text under an age": (changed(changed(ACROSS, 2, 4, "s/d"), 3, 4, "s/d"), "fila 2, columna E", "no es un número"),
    "a group without figures": (
        [["Zona", "Hombres", "Mujeres"], ["Costa", 10, 20], ["Selva", "s/d", "..."]],
        "fila 3, columna B",
        "no es un número",
    ),
    "no table": ([["hola"], ["mundo"]], "t.csv", "no se encuentra una tabla"),
}


@pytest.mark.parametrize(("rows", "place", "words"), MISTAKES.values(), ids=MISTAKES)
def test_what_is_ambiguous_missing_or_doubled_is_refused_with_its_place(rows, place, words):
    imported(text(rows).encode()).refused("t.csv", place, words)
    assert not Path("X.toml").exists()


@pytest.mark.parametrize(("mark", "people"), [("comma", 1234), ("point", 1.234)])
def test_the_decimal_mark_can_be_stated(mark, people):
    imported(text(changed(LONG, 4, 5, "1.234")).encode(), "--decimal", mark).succeeded()
    assert saved("X")["group"][0]["population_by_age"]["female"][2] == people


def test_an_unknown_heading_among_ages_stops_at_that_column():
    wide(changed(ACROSS, 1, 17, "Ancianos")).refused('"Ancianos"', "--column")


def test_a_low_open_age_points_to_the_revised_method():
    rows = [*WIDE[:15], ["70+", 5, 5]]
    wide(rows).refused("--method revised")
    assert "se extendió" in wide(rows, "--method", "revised").succeeded().err


@pytest.mark.slow
def test_files_past_the_limits_are_refused_before_they_are_read():
    with Path("big.csv").open("wb") as file:
        file.truncate(200_000_001)
    imported("big.csv").refused("big.csv", "200 MB")
    with (
        zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/a.xml", "w") as member,
    ):
        for _ in range(201):
            member.write(bytes(1_000_000))
    imported("bomb.xlsx").refused("bomb.xlsx", "200 MB")
    imported(text([HEADER, *([f"g{n}", "control", "", "", "", 0] for n in range(20_001))]).encode()).refused(
        "20.000 grupos"
    )
    imported(text(changed(LONG, 40, 2, "2280-2285")).encode()).refused("300 años")


def test_damaged_files_get_a_message():
    data = Path(workbook(Datos=LONG)).read_bytes()
    Path("t.xlsx").write_bytes(data[: len(data) // 2])
    imported("t.xlsx").refused("t.xlsx", "no es un libro")
    imported(bytes(range(256)) * 4).refused("t.csv", "no es un archivo de texto")
    imported(text(LONG).encode() + b"\xe9").refused("t.csv", "UTF-8")
    imported("nada.csv").refused("nada.csv", "no existe")


@pytest.mark.slow
@given(st.data())
def test_no_damage_to_a_table_gives_a_traceback(data):
    rows = data.draw(st.sampled_from([LONG, WIDE_FORMS["years across"], WIDE_FORMS["totals"], ACROSS]))
    junk = st.one_of(
        st.text(max_size=5),
        st.sampled_from(["", "total", "e0", "qx", "80+", "1e999", "2020", '"', "part_of", "-1", "0"]),
    )
    for _ in range(data.draw(st.integers(1, 3))):
        rows = changed(rows, data.draw(st.integers(1, len(rows))), data.draw(st.integers(0, 5)), data.draw(junk))
    assert imported(text(rows).encode(errors="replace"), "--force").status in (0, 2)


@pytest.mark.parametrize(
    ("label", "span"),
    [
        ("0–4", (0, 5)),
        ("De 5 a 9 años", (5, 10)),
        ("80 o más", (80, None)),
        ("80 años y más", (80, None)),
        ("Under 1", (0, 1)),
        ("9-May", (5, 10)),
        ("14-Oct", (10, 15)),
        ("01-abr", (1, 5)),
        (45540, (5, 10)),
        (datetime.date(2024, 1, 4), (1, 5)),
        ("1980-1985", None),
        ("3-Mar", None),
        (datetime.date(2024, 3, 7), None),
        ("Total", None),
    ],
)
def test_age_labels(label, span):
    assert span_of(label) == span
