"""What titles, footnotes, sheets' names and columns of levels say of the figures. Every table is invented."""

from pathlib import Path

import pytest

from fucaraccio.errors import InputError
from fucaraccio.sheets.corrections import Corrections, Doubt
from fucaraccio.sheets.tables import TableFile
from tests.helpers import AGES, figure, run, write
from tests.sheets.invented import as_workbook

BY_PLACE = "Provincia;Hombres;Mujeres\nAlba;340;280\nBrea;190;160"
BY_AGE = "Edad;Hombres;Mujeres\n15-19;610;590\n20-24;960;880\n25-29;900;840"


def read(text, *flags):
    write("t.csv", text)
    return TableFile(Path("t.csv"), Corrections(flags)).read().entries


def figures(entries):
    return {
        (variable, group, when and when[0], sex, age): entry.value
        for variable, group, when, sex, block in entries.blocks()
        for age, entry in block.items()
    }


def warns(entries):
    return any(note.startswith(("AVISO", "WARNING")) for note in entries.notes)


@pytest.mark.parametrize("whole", ["República de Quirmal;7400;8600", "Quirmal;7400;8600"])
def test_a_country_among_its_provinces_is_no_group(whole):
    entries = read(f"Población 2020\nProvincia;Hombres;Mujeres\n{whole}\nAlba;2500;3900\nBrea;4900;4700")
    assert entries.groups == ("Alba", "Brea")


def test_a_country_that_lacks_some_of_its_provinces_stops():
    rows = "República de Quirmal;126014;131000\nAlba;2500;3900\nBrea;4900;4700"
    with pytest.raises(Doubt, match="--skip-rows 3"):
        read(f"Población 2020\nProvincia;Hombres;Mujeres\n{rows}")


def test_a_large_country_among_countries_is_a_group():
    entries = read("Población 2020\nPaís;Hombres;Mujeres\nRepública de Quirmal;9014;9100\nAlba;251;390\nBrea;492;470")
    assert len(entries.groups) == 3


def test_places_of_mixed_levels_stop_until_one_is_chosen():
    table = "Name;Geography;Population\nNorth;Region;9137\nAlba;District;271\nBrea;District;563"
    with pytest.raises(Doubt, match="--only Geography=District"):
        read(table)
    assert read(table, ("only", "Geography=District")).groups == ("Alba", "Brea")
    assert len(read(table, ("column", "Geography=skip")).groups) == 3


def test_states_and_a_federal_district_are_all_groups():
    table = "Name;Type;Population\nAlba;State;9137\nBrea;State;2710\nCima;District;563"
    assert len(read(table).groups) == 3


def test_indentation_nests_places_whose_round_sums_might_be_chance():
    rows = ["Norte;700", "  Alba;300", "  Brea;400", "Sur;1100", "  Cima;500", "  Duna;600", "Isla;200"]
    entries = read("\n".join(["Población 2020", "Lugar;Población", *rows]))
    assert entries.part_of == {"Alba": "Norte", "Brea": "Norte", "Cima": "Sur", "Duna": "Sur"}


def test_a_level_tells_namesakes_apart():
    found = figures(read("group,level,variable,value\nSur,Region,tfr,3\nSur,Province,tfr,2.5"))
    assert {key[1]: value for key, value in found.items()} == {"Sur (Region)": 3, "Sur": 2.5}


@pytest.mark.parametrize(("heading", "one", "other"), [("Province", "Sur", "Norte"), ("Province code", 7, 8)])
def test_town_codes_may_start_again_in_each_province(heading, one, other):
    entries = read(f"{heading},Town code,tfr\n{one},1,3\n{one},2,2.5\n{other},1,2.1\n{other},2,2.2")
    assert len(entries.groups) == 4
    assert len(set(entries.part_of.values())) == 2


def test_a_misspelt_place_with_one_sex_stops():
    with pytest.raises(Doubt, match="Alva=Alba"):
        read("Lugar;Año;Sexo;Población\nAlba;2020;Ambos sexos;621\nAlba;2020;Hombres;341\nAlva;2020;Mujeres;280")


def test_a_wrong_total_is_a_doubt():
    with pytest.raises(Doubt, match="--label Total=skip"):
        read(f"Población 2020\n{BY_PLACE}\nTotal;900;800")


def test_sheets_h_and_m_are_men_and_women():
    sheets = {
        name: [["Edad", 2020], ["0-14", count], ["15-64", 900], ["65+", 100]]
        for name, count in (("H", 300), ("M", 307))
    }
    found = figures(TableFile(Path(as_workbook(sheets))).read().entries)
    assert [found["population", "", 2020, sex, (0, 15)] for sex in ("male", "female")] == [300, 307]


def test_french_sexes_and_a_sheet_of_another_year():
    rows = [
        ["Population au 1er janvier 2024"],
        ["Âge", "Nombre d'hommes", "Nombre de femmes"],
        ["0-14", 330, 315],
        ["15-64", 900, 910],
        ["65+", 100, 120],
    ]
    entries = TableFile(Path(as_workbook({"2023": rows}))).read().entries
    assert figures(entries)["population", "", 2023, "female", (0, 15)] == 315
    assert warns(entries)


@pytest.mark.parametrize(
    ("table", "value"),
    [
        ("Población (en millones)\nProvincia;2001;2012\nAlba;2,35;2,72\nBrea;0,39;0,49", 2_350_000),
        ("Population 2022\nAge;Alba;Brea\n;'000;'000\n0-14;770.1;615.2\n15-64;2620.4;2150.3\n65+;680.5;520.6", 770_100),
        ("Death rates, 2021\nAge;Males;Females\n0;0.9;0.8\n1-4;0.2;0.1\n5-14;0.1;0.1\nRates are per 1,000.", 0.0009),
    ],
)
def test_a_unit_is_applied(table, value):
    assert next(iter(figures(read(table)).values())) == value


def test_whole_percentages_are_not_people():
    with pytest.raises(InputError, match=r"porcentajes|percentages"):
        read("Distribución porcentual de la población, 2018\nEdad;Hombres;Mujeres\n0-14;12;11\n15-64;33;35\n65+;4;5")


@pytest.mark.parametrize(
    ("title", "age"),
    [
        ("Defunciones de menores de un año por sexo", (0, 1)),
        ("Infant deaths by sex", (0, 1)),
        ("Deaths and infant deaths", None),
        ("Censo de Población y Vivienda. Población de 60 años y más por sexo", (60, None)),
        ("Population aged 15-64 by sex", (15, 65)),
        ("Población total y de 60 años y más", None),
        ("Población de 24 provincias", None),
    ],
)
def test_the_ages_of_a_title(title, age):
    assert {key[4] for key in figures(read(f"{title}, 2021\n{BY_PLACE}"))} == {age}


@pytest.mark.parametrize(
    ("title", "variable"), [("Defunciones fetales", "deaths"), ("Nacimientos por edad del padre", "births")]
)
def test_another_subject_stops_until_it_is_confirmed(title, variable):
    with pytest.raises(Doubt, match=f"--variable {variable}"):
        read(f"{title}, 2021\n{BY_AGE}")
    assert variable in read(f"{title}, 2021\n{BY_AGE}", ("variable", variable)).variables


def test_a_title_of_some_people_warns():
    assert warns(read(f"Población nacida en el extranjero, 2022\n{BY_PLACE}"))
    assert not warns(read(f"Población, 2022\n{BY_PLACE}"))


def test_the_day_of_publication_is_not_the_year():
    found = figures(read(f"Population estimates, mid-2022\nPublished 26 March 2024\n{BY_PLACE}"))
    assert {key[2] for key in found} == {2022}


def test_stacked_provinces_of_different_years_are_two_places():
    ages = "Edad;Varones;Mujeres\n0-14;2010;1950\n15-64;3600;3800\n65+;390;480"
    table = f"Población. Provincia de Alba. Año 2010\n{ages}\n\nPoblación. Provincia de Brea. Año 2022\n{ages}"
    assert {key[1:3] for key in figures(read(table))} == {("Alba", 2010), ("Brea", 2022)}


def test_the_base_of_an_estimate_is_no_place():
    found = figures(read("NAME,ESTBASE2020_CIV,POPEST2020_CIV,POPEST2021_CIV\nAlba,58800,59010,59430"))
    assert found == {("population", "Alba", 2020, "", None): 59010, ("population", "Alba", 2021, "", None): 59430}


def test_an_indicator_of_old_people():
    table = 'Country Name,Indicator Name,2019,2020\nAlba,"Population ages 65 and above, total",23101,23904'
    assert figures(read(table))["population", "Alba", 2020, "", (65, None)] == 23904


def test_sexes_under_two_indicators():
    table = (
        "Indicador;2010-2015;2015-2020\nEsperanza de vida al nacer;;\nHombres;66,6;68,2\nMujeres;72,1;74\n"
        "Tasa de mortalidad infantil (por mil);;\nHombres;38,2;32,5\nMujeres;31,8;26,8"
    )
    found = figures(read(table))
    assert found["e0", "", 2010, "female", None] == 72.1
    assert found["infant_mortality", "", 2010, "female", None] == 0.0318


def test_a_survey_s_rates_in_brackets():
    table = (
        "Age-specific fertility rates per 1,000 women\nAge group,Urban,Rural\n15-19,50,84\n20-24,140,208\n"
        "25-29,150,191\n30-34,125,146\n35-39,75,94\n40-44,25,40\n45-49,[4],[6]\nTFR (15-49),2.8,3.8\nGFR,105,134"
    )
    entries = read(table)
    assert figures(entries)["asfr", "Rural", None, "", (45, 50)] == 0.006
    assert warns(entries)


def test_rows_that_are_given_one_age_add_up():
    rows = "Menos de 1 día;300;250\n1 a 6 días;200;160\n1 a 11 meses;240;200\n1-4;150;120\n5-14;190;130\n15+;900;800"
    flags = [("label", f"{label}=0") for label in ("Menos de 1 día", "1 a 6 días", "1 a 11 meses")]
    found = figures(read(f"Defunciones, 2019\nEdad;Hombres;Mujeres\n{rows}", *flags))
    assert found["deaths", "", 2019, "male", (0, 1)] == 740
    with pytest.raises(InputError):  # a row that is age 0 by itself may be their total
        read(f"Defunciones, 2019\nEdad;Hombres;Mujeres\n0;740;610\n{rows}", *flags)


@pytest.mark.parametrize("letter", "TMH")
def test_zones_with_a_letter_and_a_number_are_not_a_sex_and_an_age(letter):
    rows = [f"{letter}{zone},{sex},{10 * zone}" + ",7" * 16 for zone in range(1, 10) for sex in ("female", "male")]
    write("zones.csv", "\n".join([f"group,sex,{','.join(AGES)}", *rows]))
    table = run("read", "zones.csv", "--variable", "population", "--format", "csv").succeeded().out
    assert figure(table, f"{letter}4", "population", sex="male", age="0-4") == 40
