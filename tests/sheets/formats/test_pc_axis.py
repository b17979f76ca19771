"""PC-Axis files, with invented figures."""

from pathlib import Path

import pytest

from fucaraccio.sheets.tables import TableFile
from tests.helpers import run
from tests.sheets.invented import read

HEAD = """CHARSET="ANSI";
TITLE="Población, 2020";
UNITS="personas";
STUB="Región","Edad";
VALUES("Región")="Łódź","Tolvea";
VALUES("Edad")="0-14","15+";
VALUES("Sexo")="Hombres","Mujeres";
"""
BY_SEX = 'HEADING="Sexo";\n'
DATA = "DATA=\n240 230\n400 370\n140 130\n300 270;"
WOMEN = ("Tolvea", "population", "2020", "female", "15+")


def px(text, encoding="utf-8"):
    Path("t.px").write_bytes(text.encode(encoding))
    return "t.px"


@pytest.mark.parametrize("encoding", ["cp1250", "utf-8"])
def test_the_code_page_is_the_one_declared_unless_the_file_was_saved_again(encoding):
    table = px('CODEPAGE="windows-1250";\n' + HEAD + BY_SEX + DATA, encoding)
    assert read(table)["Łódź", "population", "2020", "male", "0-14"] == 240
    assert "1252" not in run("read", table).out


def test_each_content_has_its_unit():
    table = px("""TITLE="Indicadores";UNITS="miles";STUB="Año";HEADING="Contenido";CONTVARIABLE="Contenido";
        VALUES("Año")="2020";VALUES("Contenido")="Población","Nacimientos","Mortalidad infantil";
        UNITS("Nacimientos")="número";UNITS("Mortalidad infantil")="por mil";DATA=240 5100 12;""")
    assert {key[1]: value for key, value in read(table).items()} == {
        "population": 240_000,
        "births": 5100,
        "infant_mortality": 0.012,
    }


def test_a_lone_contents_unit_overrules_the_tables():
    content = 'HEADING="Sexo","C";\nCONTVARIABLE="C";\nVALUES("C")="Población";\nUNITS("Población")="miles";\n'
    assert read(px(HEAD + content + DATA))[WOMEN] == 270_000


KEYS = HEAD + BY_SEX + 'CODES("Edad")="a","b";\nKEYS("Región")=VALUES;\nKEYS("Edad")=CODES;\nDATA=\n'


def test_rows_with_keys_come_in_any_order_and_those_of_zeros_are_absent():
    found = read(px(KEYS + '"Tolvea","b",300 270\n"Łódź","a",240 230\n"Łódź","b",400 "-";'))
    assert found[WOMEN] == 270
    assert found["Tolvea", "population", "2020", "male", "0-14"] == 0
    assert found["Łódź", "population", "2020", "female", "15+"] == 0


@pytest.mark.parametrize("rows", ['"Tolvea","z",3 2', '"Tolvea","b",3', '"Tolvea","b",3 2 "Tolvea","b",3 2'])
def test_a_wrong_row_with_keys_is_named(rows):
    run("read", px(KEYS + rows)).refused("PC-Axis", "Tolvea")


def test_dots_are_no_zero():
    assert run("read", px(HEAD + BY_SEX + DATA.replace("130", '".."'))).status == 2


def test_the_codes_of_places_are_kept():
    table = px(HEAD + BY_SEX + 'CODES("Región")="0114","0115";\n' + DATA)
    assert TableFile(Path(table)).read().entries.codes["Tolvea"] == "0115"


def test_a_language_that_is_understood_is_chosen_and_timeval_gives_the_years():
    table = px("""LANGUAGE="fi";LANGUAGES="fi","en";TITLE="Väestö";TITLE[en]="Population";
        STUB="Vuosi";STUB[en]="Moment";HEADING="Sukupuoli";HEADING[en]="Sex";
        TIMEVAL("Vuosi")=TLIST(A1, "2019"-"2020");TIMEVAL[en]("Moment")=TLIST(A1),"2019","2020";
        VALUES("Sukupuoli")="Miehet","Naiset";VALUES[en]("Sex")="Males","Females";DATA=510 520 530 540;""")
    assert read(table)["", "population", "2020", "male", ""] == 530
