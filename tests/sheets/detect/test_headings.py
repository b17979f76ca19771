"""One small table for each rule that finds headings or says what a column holds. All the figures are invented."""

import pytest

from tests.helpers import run
from tests.sheets.invented import read

# Each table, and all that it must give: group, variable, year, sex, age and value.
TABLES = {
    "coded headings with their totals": (
        """ADM1_EN,ADM1_FR,ADM1_PCODE,year,F_TL,M_TL,T_TL,F_00_04,M_00_04,F_05_19,M_05_19,F_adulte,M_adulte
        North,Nord,XQ1,2020,1900,1800,3700,200,210,600,610,1100,980""",
        """North,population,2020,female,0-4,200 North,population,2020,female,5-19,600
        North,population,2020,female,20+,1100 North,population,2020,male,0-4,210
        North,population,2020,male,5-19,610 North,population,2020,male,20+,980""",
    ),
    "overlapping ages give way to the finest run": (
        """Municipio,Año,P_0A2,P_3YMAS,P_0A14,P_12A17,P_15A64,P_15YMAS,P_65YMAS,VIVTOT
        Alba,2020,40,860,200,90,600,700,100,310""",
        "Alba,population,2020,,0-14,200 Alba,population,2020,,15-64,600 Alba,population,2020,,65+,100",
    ),
    "tags under the headings": (
        """Gender,Population,Year
        #gender,#population,#date+year
        f,310,2020
        m,300,2020""",
        ",population,2020,female,,310 ,population,2020,male,,300",
    ),
    "numbers under the headings": (
        """District,Persons,Males,Females
        1,2,3,4
        Alba,610,300,310""",
        "Alba,population,,male,,300 Alba,population,,female,,310",
    ),
    "headings on two lines": (
        """Live births
        Year,Age of mother

        ,All,Under,20 to 29,30 to 39,40 and
        ,ages,20,,,over
        2014,1000,100,500,370,30""",
        ",births,2014,,0-19,100 ,births,2014,,20-29,500 ,births,2014,,30-39,370 ,births,2014,,40+,30",
    ),
    "layers, and a total over the years": (
        """Defunciones
        Sexo,Provincia,Año de la Defunción
        Masculino,,2019,2020,Total
        ,Alba,410,420,830
        Femenino,,2019,2020,Total
        ,Alba,310,320,630""",
        """Alba,deaths,2019,male,,410 Alba,deaths,2020,male,,420
        Alba,deaths,2019,female,,310 Alba,deaths,2020,female,,320""",
    ),
    "indicators over several rows": (
        """Indicadores demográficos 2020-2025
        Indicadores demográficos,Departamento,
        ,Alba,Brel
        Mortalidad
        Tasa bruta de mortalidad,5.2,6.1
        Esperanza de vida al nacer:
        Mujeres,76.9,80.4
        Tasa de mortalidad infantil:,14,12
        (por mil nacidos vivos)""",
        """Alba,e0,2020-2025,female,,76.9 Brel,e0,2020-2025,female,,80.4
        Alba,infant_mortality,2020-2025,,,0.014 Brel,infant_mortality,2020-2025,,,0.012""",
    ),
    "a group that is not specified": (
        """Año,Obrero,Campesino,No especificado
        2020,900,800,700""",
        "Obrero,population,2020,,,900 Campesino,population,2020,,,800 No_especificado,population,2020,,,700",
    ),
    "an age that is not specified, under each sex": (
        """Provincia,Hombres,,,,Mujeres,,,
        ,0-14,15-64,65+,Edad ignorada,0-14,15-64,65+,Edad ignorada
        Alba,200,600,200,10,300,500,200,0""",
        """Alba,population,,male,0-14,202 Alba,population,,male,15-64,606 Alba,population,,male,65+,202
        Alba,population,,female,0-14,300 Alba,population,,female,15-64,500 Alba,population,,female,65+,200""",
    ),
    "places known by their codes": (
        """Edad,101,201
        0-64,900,800
        65+,90,80""",
        "101,population,,,0-64,900 101,population,,,65+,90 201,population,,,0-64,800 201,population,,,65+,80",
    ),
    "a list of places that goes on to the right": (
        """Municipio,Población,,Municipio,Población
        Alba,300,,Corvel,511
        Brel,400,,Dunia,633""",
        "Alba,population,,,,300 Brel,population,,,,400 Corvel,population,,,,511 Dunia,population,,,,633",
    ),
    "panels that repeat the places": (
        """Municipio,Total,,Municipio,Urbano,,Municipio,Rural,
        ,2019,2020,,2019,2020,,2019,2020
        Alba,700,710,Alba,400,405,Alba,300,305
        Brel,900,920,Brel,500,510,Brel,400,410""",
        "Alba,population,2019,,,700 Alba,population,2020,,,710 Brel,population,2019,,,900 Brel,population,2020,,,920",
    ),
    "sexes in a language that we lack, too": (
        """Year,Männer / Males,Frauen / Females
        2020,300,310""",
        ",population,2020,male,,300 ,population,2020,female,,310",
    ),
    "a garbled sex that the total proves": (
        """Año,Total,Hombres,Mujres
        2020,610,300,310""",
        ",population,2020,male,,300 ,population,2020,female,,310",
    ),
    "an unknown column beside complete ones": (
        """Año,Hombres,Mujeres,Viviendas
        2020,300,310,250""",
        ",population,2020,male,,300 ,population,2020,female,,310",
    ),
    "years with no heading, and years within them": (
        """Defunciones

        ,,Hombres,Mujeres
        2020,Total,300,310
        2020,2019,20,10
        2020,2020,280,300""",
        ",deaths,2020,male,,300 ,deaths,2020,female,,310",
    ),
}


def written(tmp_path, text):
    path = tmp_path / "table.csv"
    path.write_text("\n".join(line.strip() for line in text.splitlines()), encoding="utf-8")
    return path


def figures(table, *flags):
    return {key: value for key, value in read(table, *flags).items() if key[1] not in ("code", "level", "part_of")}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_read_at_once(tmp_path, name):
    text, expected = TABLES[name]
    rows = [row.split(",") for row in expected.split()]
    wanted = {(row[0].replace("_", " "), *row[1:5]): float(row[5]) for row in rows}
    assert figures(written(tmp_path, text)) == pytest.approx(wanted)


def test_one_heading_over_several_columns_of_places(tmp_path):
    text = '"Provincia, cantón y parroquia",,,Población\nAlba,Alto,Brel,300\nAlba,Alto,Cor,400\nAlba,Bajo,Dun,500'
    found = read(written(tmp_path, text))
    assert found["Brel", "part_of", "", "", ""] == "Alto"
    assert found["Alto", "part_of", "", "", ""] == "Alba"


@pytest.mark.parametrize(
    ("text", "flag", "key"),
    [
        ("Año,Hombres,Mujres\n2020,300,310", "Mujres=female", ("", "population", "2020", "female", "")),
        ("Año,0-14,15-44,45-64,65ymzs\n2020,200,400,250,310", "65ymzs=65+", ("", "population", "2020", "", "65+")),
    ],
)
def test_an_unknown_column_that_may_be_what_is_lacking_is_asked_about(tmp_path, text, flag, key):
    table = written(tmp_path, text)
    stopped = run("read", table)
    assert stopped.status == 2
    assert flag in stopped.err
    assert figures(table, "--column", flag)[key] == 310


@pytest.mark.parametrize(
    ("text", "garbled"),
    [
        ("Provincia,2019,2O20,2021\nAlba,300,310,320\nBrel,400,410,420", "2O20"),
        ("Provincia,Hombres,,,Mujres,,\n,0-14,15-64,65+,0-14,15-64,65+\nAlba,200,600,200,300,500,200", "Mujres"),
    ],
)
def test_a_garbled_heading_does_not_lose_its_figures(tmp_path, text, garbled):
    stopped = run("read", written(tmp_path, text))
    assert stopped.status == 2
    assert garbled in stopped.err


def test_coded_totals_are_checked(tmp_path):
    text = TABLES["coded headings with their totals"][0].replace("3700", "3900")
    stopped = run("read", written(tmp_path, text))
    assert stopped.status == 2
    assert "3900" in stopped.err


def test_a_stated_column_is_not_guessed_again(tmp_path):
    table = written(tmp_path, "Año,F_TL,M_TL\n2020,300,310")
    found = figures(table, "--column", "F_TL=male", "--column", "M_TL=female")
    assert found == {("", "population", "2020", "male", ""): 300, ("", "population", "2020", "female", ""): 310}
