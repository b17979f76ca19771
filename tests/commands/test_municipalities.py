"""The invented municipalities, by every route."""

import pytest

from tests.helpers import exported, figure, run, saved, text_of, write

FILES = ("municipios-2012.csv", "municipios-2022.csv", "provincias.csv", "tasas.csv")


@pytest.fixture(autouse=True)
def _examples():
    run("examples").succeeded()


def test_the_tables_give_the_shipped_run_and_it_meets_its_targets():
    run("import", *FILES, "--previous-year", 2012, "--as", "M").succeeded()
    results = exported("M")
    assert results == exported("MUNICIPIOS")
    for line in text_of("provincias.csv").splitlines()[1:]:
        province, _, year, people = line.split(",")
        assert results[province, "population", year, "", ""] == pytest.approx(float(people))


@pytest.mark.slow
def test_exported_inputs_and_a_review_give_the_same_run():
    run("export", "MUNICIPIOS", "--inputs", "-o", "all.csv").succeeded()
    run("import", "all.csv", "--as", "BACK").succeeded()
    run("replay", "MUNICIPIOS", "--review", "--as", "SEEN").succeeded()
    assert exported("BACK") == pytest.approx(exported("MUNICIPIOS"))
    assert exported("SEEN") == pytest.approx(exported("MUNICIPIOS"))


@pytest.mark.slow
def test_targets_come_from_another_run_and_a_large_adjustment_warns():
    run("replay", "MUNICIPIOS", "--as", "HIGH", "--set", "target_population=none", "tfr=4").succeeded()
    outcome = run("replay", "MUNICIPIOS", "--as", "LED", "--set", "target_population=none", "--targets", "HIGH")
    assert "AVISO" in outcome.succeeded().err
    led, high = (run("export", name).out for name in ("LED", "HIGH"))
    assert figure(led, "Norte", "population", "2037") == pytest.approx(figure(high, "Norte", "population", "2037"))
    assert "\nmetas " in run("compare", "MUNICIPIOS", "LED").succeeded().out


def test_a_sweep_keeps_the_targets():
    total = exported("MUNICIPIOS")["total", "population", "2037", "", ""]
    lines = run("sweep", "MUNICIPIOS", "--vary", "tfr=1.5 2.5", "--format", "csv").succeeded().out.splitlines()
    assert [float(line.split(",")[2]) for line in lines[1:]] == pytest.approx([total, total])


def test_the_1988_method_refuses_what_it_cannot_follow():
    run("replay", "MUNICIPIOS", "--method", "1988", "--as", "OLD").refused("1988")


def test_a_run_is_set_against_a_later_census():
    results, towns = exported("MUNICIPIOS"), [group["name"] for group in saved("MUNICIPIOS")["group"]]
    rows = [f"{town},population,2032,{results[town, 'population', '2032', '', ''] / 1.25}" for town in towns[1:]]
    write("later.csv", "\n".join(["group,variable,year,value", *rows]))
    outcome = run("compare", "MUNICIPIOS", "later.csv").succeeded()
    assert ["Todos", "7", "25.0", "25.0", "-", "0"] in [line.split() for line in outcome.out.splitlines()]
    assert towns[0] in outcome.err
    run("compare", "MUNICIPIOS", "municipios-2012.csv").refused("posterior a 2022")


def test_errors_by_sex_and_age_do_not_cancel_out():
    text = run("export", "MUNICIPIOS").out
    young, old = (
        sum(figure(text, "Puerto Claro", "population", "2032", sex, age) for sex in ("female", "male"))
        for age in ("0-14", "15+")
    )
    shift = (young + old) / 20
    write(
        "later.csv",
        f"group,variable,year,age,value\nPuerto Claro,population,2032,0-14,{young + shift}\nPuerto "
        f"Claro,population,2032,15+,{old - shift}",
    )
    assert "Todos 1 0.0 0.0 10.0 100" in " ".join(run("compare", "MUNICIPIOS", "later.csv").succeeded().out.split())


def test_a_vanishing_population_is_refused_like_none(examples):
    run("replay", "MUNICIPIOS", "--as", "N", "--set", "population=1e-316").refused("es cero")
