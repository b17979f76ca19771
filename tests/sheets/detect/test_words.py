"""What single headings and labels mean."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio.sheets.reading import Facets
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import is_split_age, span_among, span_of

AGES = {
    (80, None): ["80 y sobre", "De 80 a más", "80 ans et plus", "80YMAS", "80Plus", "Más de 79", "over 80", "Y_GE80"],
    (0, 5): ["0 à 4 ans", "Moins de 5 ans", "Hasta 4 años", "4 and under", "[0-4]", "01. De 0 a 4", "0A4"],
    (0, 1): ["Menor de un año", "Moins d'un an", "<1"],
    None: ["1 mes", "9 de Julio", "P3A5_NOA", "Distrito 14"],
}


@pytest.mark.parametrize(("label", "span"), [(label, span) for span, labels in AGES.items() for label in labels])
def test_labels_of_ages(label, span):
    assert span_of(label) == span


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(0, 99), st.integers(0, 20), st.sampled_from(["De {} a {} años", "{} à {} ans", "{:02}_{:02}"]))
def test_a_range_holds_both_its_ends(first, more, wording):
    assert span_of(wording.format(first, first + more)) == (first, first + more + 1)


def test_over_an_age_leaves_that_age_to_the_label_that_has_it():
    assert span_among("Más de 100", ["99", "100"]) == (101, None)
    assert span_among("Más de 100", ["98", "99"]) == (100, None)


@pytest.mark.parametrize(
    ("upper", "lower", "is_one"),
    [("Under", "20", True), ("40 and", "over", True), ("Edad", "20", False), ("0-4", "5", False), ("1", "2", False)],
)
def test_a_label_on_two_lines(upper, lower, is_one):
    assert is_split_age(upper, lower) == is_one


@pytest.mark.parametrize(
    ("heading", "facets"),
    [
        ("F_TL", Facets(sex="female")),
        ("T_TM", Facets(sex="male")),
        ("T_00_04", Facets(sex="both", age=(0, 5))),
        ("P_85YMAS_F", Facets("population", sex="female", age=(85, None))),
        ("POB15_64", Facets("population", age=(15, 65))),
        ("Age65plusF", Facets(sex="female", age=(65, None))),
        ("Hommes / Males", Facets(sex="male")),
        ("Urbano/Hombres", Facets(place=("Urbano",), sex="male")),
        ("POPULAÇÃO (em 01/07)", Facets("population")),
        ("Niños (0-14)", Facets(age=(0, 15))),
        ("TFT (6)", Facets("tfr")),
        ("April 2010 Census", Facets(when=(2010, None))),
        ("Población al 30 de junio de 2020", Facets("population", when=(2020, None))),
        ("Age specific fertility rate: 15-19", Facets("asfr", age=(15, 20))),
        ("25 de Mayo", Facets(place=("25 de Mayo",))),
    ],
)
def test_headings_of_figures(heading, facets):
    assert phrases.facets_of(heading, ages=True) == facets


ROLES = {
    "group": ["ADM1_EN", "admin2Name", "NOM_LOC", "Départements", "Departamento de inscripción", "REGION: Region"],
    "code": ["ADM1_PCODE", "admin2Pcode", "CMUN", "LAD21CD"],
    "year": ["Year at 30 June", "Año de la Defunción", "Année", "REF_DATE"],
    "age": ["Groupe d'âge", "Edad en años del Fallecido", "x (edad)"],
    "": ["Años de estudio", "Año de nacimiento"],
}


@pytest.mark.parametrize(("heading", "role"), [(heading, role) for role, each in ROLES.items() for heading in each])
def test_headings_of_labels(heading, role):
    assert words.role_of(heading) == role
