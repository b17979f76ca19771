"""No rate of headship, enrolment or participation is taken for another in silence. All data are invented."""

import re

import pytest

from tests.helpers import run, saved, text_of, write
from tests.outputs.test_proportions import SCHOOL, census, changed, imported


@pytest.mark.parametrize(
    "table",
    [
        "Enrolment rate (%)\nProvince,6-11,12-17\nCosta,97,..\nSierra,95,80",
        "Enrolment rate (%)\nProvince,6-11,12-17\nCosta,,80\nSierra,95,80",
        "Headship rate (%)\nAge,Men,Women\n15-64,55,35\n65+,,55",
    ],
)
def test_a_cell_with_no_figure_stops(table):
    imported(write("t.csv", table)).refused("t.csv", "falta la cifra")


def test_a_place_with_no_figures_is_said_to_follow_its_larger_area():
    table = "Enrolment rate (%)\nProvince,6-11,12-17\nSierra,95,80\nCosta,..,..\nTotal,90,70"
    assert "no trae ninguna cifra" in imported(write("t.csv", table)).succeeded().err


@pytest.mark.slow_but_first
@pytest.mark.parametrize(
    ("setting", "ages"),
    [
        ("participation_rate=15-54:.7 65+:.1", "55-64 (total)"),
        ("headship_rate=25-64:.6 65:.8", "66+ (total)"),
        ("headship_rate=women 15+:.3 men 15-64:.5", "65+ (total, hombres)"),
        ("enrolment_rate=6-11:.9 15-17:.5", "12-14 (total)"),
        (SCHOOL, ""),
        ("participation_rate=15-64:.7 65+:0", ""),
    ],
)
def test_ages_that_are_skipped_are_warned_of(setting, ages):
    said = changed(setting).succeeded().err
    assert f"en las edades {ages}:" in said if ages else "en las edades" not in said


def test_per_cents_that_look_like_proportions_are_asked_about():
    table = write("t.csv", "Enrolment rate (%)\nAge,Rate\n6-11,0.97\n12-17,0.85")
    imported(table).refused("¿.97 es 97% o .97%?", "--unit none", "--unit per-cent")
    for unit, rate in (("none", 0.97), ("per-cent", 0.0097)):
        run("read", table, "--unit", unit, "--save").succeeded()
        imported(table, "--force").succeeded()
        assert saved("X")["enrolment_rate"]["6-11"] == rate


def test_single_ages_come_back_from_the_inputs():
    changed("enrolment_rate=5:.5 10:.9 15:.7").succeeded()
    run("export", "Y", "--inputs", "-o", "all.csv").succeeded()
    run("import", "all.csv", "--as", "Z").succeeded()
    assert saved("Z")["enrolment_rate"] == {"5": 0.5, "10": 0.9, "15": 0.7}


def test_the_page_gives_each_span_its_rate():
    changed(SCHOOL).succeeded()
    run("report", "Y").succeeded()
    words = " ".join(re.sub("<[^>]+>", " ", text_of("Y.html")).split())
    assert "Área Edad Valor Todos 6-11 0.97 Todos 12-17 0.85" in words


def test_ages_are_said_not_to_narrow_pupils():
    changed(SCHOOL).succeeded()
    said = run("export", "Y", "--variables", "population", "pupils", "--ages", "6-11").succeeded().err
    assert "--ages no se aplica a pupils:" in said


def test_an_import_with_no_method_names_the_revised_one():
    run("import", census("revised"), "--as", "A", "--years", 5).refused("marriage_age", "--method revised")
    assert "--method revised" in run("import", census("1988"), "--as", "A", "--years", 5).succeeded().err
    assert "--method revised" not in imported(method="1988").succeeded().err


def test_a_places_rate_for_fewer_ages_than_its_areas_is_warned_of(examples):
    def said(name, own):
        settings = ("enrolment_rate=6-11:1 12-17:.8", f"Los Cardos.enrolment_rate={own}")
        return run("--lang", "en", "replay", "MUNICIPIOS", "--as", name, "--set", *settings).succeeded().err

    assert "of Los Cardos leaves out ages" in said("A", "12-17:.7")
    assert "leaves out ages" not in said("B", "6-17:.7")


def test_the_page_says_where_assumptions_too_many_for_it_are(examples, monkeypatch):
    monkeypatch.setattr("fucaraccio.report.publication.about.MOST_ASSUMPTIONS", 1)
    run("--lang", "en", "report", "EJEMPLO").succeeded()
    assert "too many for this page" in text_of("EJEMPLO.html")
