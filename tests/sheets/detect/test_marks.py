"""Dots and footnote marks around labels. The tables are invented."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fucaraccio.sheets.words.footnotes import unmarked
from tests.sheets.invented import PLACES, as_csv, as_workbook, by_age, census, read, total

DOTTED = [".Under 5 years", *(f".{age} to {age + 4} years" for age in range(5, 80, 5)), ".80 years and over"]
HEADINGS = ["Age", "Both sexes", "Male", "Female"]
MARKS = [" 3/", " 1/ 2/", " 1/2/", " 1/, 2/", " a/", "12/", " /1", "*", " **", " (*)", "¹", " [note 3]", " [b]"]


def counts(rows, *flags):
    return {key[0]: value for key, value in read(as_csv(rows), *flags).items() if key[1] == "population"}


@pytest.mark.parametrize("write", [as_csv, lambda rows: as_workbook({"Sheet1": rows})])
def test_ages_indented_by_dots(write):
    assert read(write([HEADINGS, ["Total", *total()], *by_age(labels=DOTTED)])) == census([""])


def test_single_ages_indented_by_dots():
    rows = [[f".{age}" + ("+" if age == 85 else ""), 900 - age, 950 - age] for age in range(86)]
    found = read(as_csv([["Age", "Male", "Female"], *rows]))
    assert (found["", "population", "", "male", "5"], found["", "population", "", "female", "85+"]) == (895, 865)


def test_a_saved_label_may_keep_its_dot():
    rows = [HEADINGS, *by_age(labels=[".Infants", *DOTTED[1:]])]
    assert read(as_csv(rows), "--label", "Age..Infants=0-4") == census([""])


def test_dots_tell_which_place_is_within_which():
    rows = [["Geographic Area", "Population 2020"], ["Brezalia", 8135], [".Quirmal County", 5012]]
    rows += [[".Tolvea County.....", 3123], ["Curnueco", 1777], [".St. Orla County", 1204], [".O'Dara County", 573]]
    found = read(as_csv(rows))
    assert sum(value for key, value in found.items() if key[1] == "population") == 8135 + 1777
    assert found["Tolvea County", "part_of", "", "", ""] == "Brezalia"
    assert found["O'Dara County", "part_of", "", "", ""] == "Curnueco"


def test_a_decimal_point_is_no_indentation():
    rows = [["Age", "mx"], [".Under 1 year", ".012"], [".1 to 4 years", ".001"], [".5 years and over", ".02"]]
    assert list(read(as_csv(rows), "--sex", "male").values()) == [0.012, 0.001, 0.02]


@pytest.mark.parametrize("mark", MARKS)
def test_a_place_loses_its_mark(mark):
    title, people = ["Población, 2020"], {"Quirmal": 510, "Tolvea": 320}
    assert counts([title, ["Distrito", "Población"], ["Quirmal" + mark, 510], ["Tolvea", 320]]) == people
    across = read(as_csv([title, ["Sexo", "Quirmal" + mark, "Tolvea"], ["Hombres", 51, 32], ["Mujeres", 53, 34]]))
    assert {key[0] for key in across} == set(people)


def test_a_section_loses_its_marks():
    rows = [HEADINGS, ["Quirmal 1/ 2/"], *by_age(0), ["Tolvea a/"], *by_age(1)]
    assert read(as_csv(rows)) == census(PLACES[:2])


def test_a_place_is_one_in_the_years_with_and_without_a_mark():
    found = read(as_csv([["Distrito", "Año", "Población"], ["Quirmal 1/", 2010, 510], ["Quirmal", 2020, 620]]))
    assert found == {("Quirmal", "population", "2010", "", ""): 510, ("Quirmal", "population", "2020", "", ""): 620}


def test_a_number_in_brackets_is_a_mark_only_with_its_note():
    rows = [["Distrito", "Población 2020"], ["Quirmal (1)", 510], ["Zona (2)", 320], ["(1) Incluye Orla."]]
    assert counts(rows) == {"Quirmal": 510, "Zona (2)": 320}


def test_marks_stay_where_nothing_else_tells_two_places_apart():
    rows = [["Distrito", "Población 2020"], ["Quirmal 1/", 510], ["Quirmal 2/", 320], ["Tolvea 2/", 77]]
    assert counts(rows) == {"Quirmal 1/": 510, "Quirmal 2/": 320, "Tolvea": 77}
    assert counts(rows, "--only", "group=Tolvea 2/") == {"Tolvea": 77}


@pytest.mark.parametrize("again", [True, False])
def test_marks_stay_beside_a_column_of_sexes(again):
    rows = [["Lugar", "Sexo", "Población"]]
    for name, men in (("Quirmal 1/", 500), ("Quirmal 2/", 300), ("Tolvea 1/", 70)):
        rows += [[name, "Hombres", men], [name if again else "", "Mujeres", men + 10]]
    women = {key[0]: value for key, value in read(as_csv(rows)).items() if key[3] == "female"}
    assert women == {"Quirmal 1/": 510, "Quirmal 2/": 310, "Tolvea": 80}


def test_marks_stay_beside_a_column_of_years():
    rows = [[name, year, 500 + year % 100] for name in ("Quirmal", "Quirmal*") for year in (2010, 2020)]
    assert counts([["Lugar", "Año", "Población"], *rows]) == {"Quirmal": 520, "Quirmal*": 520}


def test_marks_stay_within_one_larger_area():
    rows = [["Sector [A]", "Norte", 500], ["Sector [B]", "Norte", 300], ["Tolvea*", "Norte", 70], ["Orla", "Sur", 9]]
    found = counts([["Zona", "Provincia", "Población"], *rows])
    assert found == {"Sector [A]": 500, "Sector [B]": 300, "Tolvea": 70, "Orla": 9}


@pytest.mark.parametrize(
    ("marked", "areas"),
    [(["Zona [A]", "Zona [B]"], ["Zona [A]", "Zona [B]"]), (["Norte 1/", "Norte"], ["Norte", "Norte"])],
)
def test_the_marks_of_larger_areas(marked, areas):
    rows = [[area, name, 510] for area, name in zip([*marked, "Sur", "Sur"], PLACES, strict=True)]
    found = read(as_csv([["Provincia", "Distrito", "Población"], *rows]))
    assert [found[name, "part_of", "", "", ""] for name in PLACES[:2]] == areas


def test_a_place_is_one_in_the_sections_with_and_without_a_mark():
    rows = [["Hombres"], ["Quirmal 1/", 510], ["Tolvea", 320], ["Mujeres"], ["Quirmal", 520], ["Tolvea", 330]]
    assert counts([["Distrito", "Población 2020"], *rows]).keys() == {"Quirmal", "Tolvea"}


@pytest.mark.parametrize("names", [["Sector [A]", "Sector [B]"], ["Quirmal 1/", "Quirmal 2/"]])
@pytest.mark.parametrize("with_totals", [True, False])
def test_sections_keep_the_marks_that_tell_them_apart(names, with_totals):
    rows = [HEADINGS]
    for place, name in enumerate(names):
        rows += [[name, *total(place)] if with_totals else [name], *by_age(place)]
    assert read(as_csv(rows)) == census(names)


def test_the_long_table_keeps_names_as_typed():
    rows = [["group", "variable", "year", "value"], [".Norte*", "population", 2020, 510]]
    assert counts(rows) == {".Norte*": 510}


@pytest.mark.parametrize("name", ["Zona 3", "Alicante/Alacant", "Sector 1/2", "Km 12", "Paris (75)", "B/C", "*"])
def test_what_only_looks_like_a_mark(name):
    assert unmarked(name) == name


@given(
    st.sampled_from([*PLACES, "9 de Julio", "Orla del Río"]),
    st.lists(st.sampled_from([" 1/", " a/", "*", " [2]"]), max_size=4),
)
def test_any_run_of_marks(name, marks):
    assert unmarked(name + "".join(marks)) == name
