import re
from pathlib import Path

from fucaraccio.report.table import Table, lines
from tests.helpers import APPENDIX, run, text_of


def many(name, groups, years=5, *flags):
    dates = years // 5 + 1
    answers = [name, 2, years, 1980, groups, 1, *["1.400.000.000", 1] * groups]
    answers += [x for value in (14, 1, 5, 0.3) for x in [value] * dates] * groups
    run(*flags, answers=[*answers, 2, 2, *[0.1] * (dates - 1) * groups, 2]).succeeded()
    return text_of(f"{name}.LST")


def test_the_listing_opens_with_the_inputs_and_is_made_for_notepad():
    run(answers=APPENDIX).succeeded()
    listing = text_of("X.LST")
    assert listing.index("marriage_age") < listing.index("TASAS ESPECIFICAS")
    assert b"\n" not in Path("X.LST").read_bytes().replace(b"\r\n", b"")


def test_wide_tables_fold_and_numbers_never_run_together():
    listing = many("X", 8, 50)
    assert max(map(len, listing.splitlines())) < 80
    assert not re.search(r"\d\.\d+\.\d", listing)
    total = listing[listing.index("POBLACION TOTAL\n") :]
    assert total.count("GRUPO") > 1 and re.findall(r"\b(?:19|20)\d\d\b", total) == [
        str(y) for y in range(1980, 2035, 5)
    ]
    assert re.search(r"^TOTAL +11200000000\.0 ", total, re.MULTILINE)


def test_above_8_groups_only_the_summaries_unless_detail_is_asked_for():
    assert "TASAS ESPECIFICAS" not in many("X", 9)
    assert many("Y", 9, 5, "--detail").count("TASAS ESPECIFICAS") == 18
    run("replay", "X", "--detail").succeeded()
    assert text_of("X.LST").count("RELAC. SUPERVIVENCIA") == 18


def test_a_regional_listing_has_its_own_tables(examples):
    run("replay", "REGIONES").succeeded()
    for heading in (
        "POBLACION CERRADA",
        "ACTIVIDAD FEMENINA",
        "ACTIVIDAD MASCULINA",
        "OFERTA DE",
        "DEMANDA DE",
        "DESOCUPACION TEORICA",
        "SALDO MIGRATORIO",
        "POBLACION ABIERTA",
        "INTERCAMBIO CON EL EXTERIOR",
    ):
        assert heading in text_of("REGIONES.LST")


def test_columns_line_up_under_wide_letters():
    assert list(lines(Table([], [["", "東京"]], [["a", "1"]]))) == ["", "   東京", "a     1"]


def test_compare_shows_the_answers_that_differ_and_their_effect(ejemplo):
    run("replay", "EJEMPLO", "--as", "B", "--set", "2.control=0 .5 0 0", "population=4000").succeeded()
    out = run("compare", "EJEMPLO", "B").succeeded().out
    assert re.search(r"^population +2000 +4000$", out, re.MULTILINE)
    assert re.search(r"^2\.control ", out, re.MULTILINE) and "marriage_age" not in out
    assert re.search(r"^1980 +6 000 +12 000$", out, re.MULTILINE)
    assert all(word in out for word in ("Crecimiento", "Menores de 15", "Dependencia"))
    run("compare", "EJEMPLO").refused("dos corridas")


def test_runs_that_share_no_year_or_group_can_be_compared(examples):
    out = run("compare", "EJEMPLO", "REGIONES").succeeded().out
    assert "EFECTO EN 1995" in out and "EFECTO EN 2020" in out


def test_the_revised_life_table_has_its_usual_columns(examples):
    run("replay", "MUNICIPIOS").succeeded()
    heading, first = re.search(r"(x +nqx .*)\n(.*)", text_of("MUNICIPIOS.LST")).groups()
    row = dict(zip(heading.split(), first.split(), strict=False))
    assert (row["l(x)"], row["e(x)"]) == ("100000.0", "78.00") and 98_000 < float(row["nLx"]) < 100_000
