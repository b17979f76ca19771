"""Results end at any year."""

from pathlib import Path

import pytest

from fucaraccio.dialogue.engine import typed
from fucaraccio.dialogue.scripts.parts.form import Form
from fucaraccio.dialogue.scripts.parts.values import Values
from fucaraccio.report.publication.assumptions import assumptions
from fucaraccio.report.table import grouped
from fucaraccio.scenario.loading import load
from fucaraccio.scenario.variables import TFR
from tests.helpers import exported, long_table, run, saved, text_of
from tests.outputs.test_proportions import imported

FILES = ("municipios-2012.csv", "municipios-2022.csv", "provincias.csv", "tasas.csv", "--previous-year", 2012)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "date", "year"), [("MUNICIPIOS", 2032, 2035), ("REGIONES", 2010, 2011)])
def test_the_last_step_is_the_sum_of_its_years_and_nothing_comes_after_it(examples, name, date, year):
    assert f"-{year}," in run("replay", name, "--as", "U", "--until", year).succeeded().out
    results, yearly = exported("U"), long_table(run("export", "U", "--yearly").out)
    assert max(int(time[-4:]) for _, _, time, _, _ in results) == year
    assert max(int(key[2][-4:]) for key in yearly) == year
    births = sum(yearly["total", "births", f"{each}-{each + 1}", "", ""] for each in range(date, year))
    assert results["total", "births", f"{date}-{year}", "", ""] == pytest.approx(births)
    last = ("total", "population", str(year), "female", "5-9")
    assert results[last] == pytest.approx(yearly[last])
    assert str(date + 5) not in text_of("U.LST").split("RESULTADOS")[1].split()
    people = run("sweep", "U", "--vary", "1.survival_factor=1", "--format", "csv").succeeded().out.split()[1].split(",")
    assert (int(people[1]), float(people[2])) == pytest.approx(
        (year, results["total", "population", str(year), "", ""])
    )


@pytest.mark.slow
def test_an_import_covers_the_year_and_its_inputs_and_a_review_keep_it_with_the_title(examples):
    run("import", *FILES, "--as", "A", "--until", 2050).succeeded()
    run("replay", "A", "--as", "B", "--set", "title=Costa: 2022 = año base", "fuente=INE").succeeded()
    assert (saved("B")["years"], saved("B")["until"], saved("B")["title"]) == (30, "2050", "Costa: 2022 = año base")
    run("export", "B", "--inputs", "-o", "all.csv").succeeded()
    run("import", "all.csv", "--as", "C").succeeded()
    run("replay", "B", "--review", "--as", "D").succeeded()
    assert saved("B") == saved("C") == saved("D")


def test_a_last_year_before_the_first_is_refused(examples):
    run("replay", "MUNICIPIOS", "--as", "U", "--until", 2020).refused("--until", "posterior")


def until_2033(*changes):
    imported().succeeded()
    return run("replay", "X", "--as", "U", "--until", 2033, "--lang", "en", "--set", *changes).succeeded()


def test_a_line_ends_in_the_last_year():
    assert "reaches 1.2 in 2033" in until_2033("tfr=2.5:1.2", "e0.female=80:84").err
    assert saved("U")["tfr"] == pytest.approx([2.5, 2, 1.5, 1])  # 0.1 less each year
    assert saved("U")["e0"]["female"] == [80, 82, 84]
    assert exported("U")["Sur", "tfr", "2033", "", ""] == pytest.approx(1.2)
    fertility = next(
        each for each in assumptions(load(Path("U.toml")), ["total"]) if each.label.startswith("Tasa global")
    )
    assert (fertility.times, fertility.values) == (["2020", "2025", "2030", "2033"], [2.5, 2, 1.5, 1.2])


def test_a_line_that_would_leave_its_range_ends_with_the_period_and_says_so():
    assert "reaches 0 in 2035, the period's end, and is .4 in 2033" in until_2033("tfr=3:0").err
    assert saved("U")["tfr"] == pytest.approx([3, 2, 1, 0])


def test_a_line_typed_in_a_review_ends_in_the_last_year():
    until_2033("tfr=2")
    stated = load(Path("U.toml"))
    question = next(Values(Form(stated.with_options(until=""), (), stated), TFR, 0).ask())
    assert typed.answers_in("2.5:1.2", question) == ["2.5", "2", "1.5", "1"]


def test_a_target_is_for_the_last_year_and_its_adjustment_is_all_the_migration():
    said = until_2033("Norte.target_population=20000").err
    results = exported("U")
    added = long_table(run("export", "U", "--variables", "target_adjustment").out)
    assert results["Norte", "population", "2033", "", ""] == pytest.approx(20000)
    for place in ("Norte", "total"):
        migrants = results[place, "net_migration", "2030-2033", "", ""]
        assert added[place, "target_adjustment", "2033", "", ""] == pytest.approx(migrants)
    assert "2035" not in said


def test_a_short_step_has_its_share_of_a_later_target():
    imported().succeeded()
    run("replay", "X", "--as", "T", "--set", "Norte.target_population=20000").succeeded()
    said = run("replay", "T", "--as", "U", "--until", 2033, "--lang", "en").succeeded().err
    whole, cut = (long_table(run("export", name, "--variables", "target_adjustment").out) for name in "TU")
    last = cut["Norte", "target_adjustment", "2033", "", ""]
    assert last == pytest.approx(3 / 5 * whole["Norte", "target_adjustment", "2035", "", ""])
    people = sum(value for key, value in cut.items() if key[0] == "Norte")
    assert f"{grouped(people)} people were added" in said and "2035" not in said
    assert grouped(people) in run("explain", "U", "Norte").succeeded().out


def test_the_listing_does_not_call_a_short_step_five_years():
    until_2033("net_migration=100")
    assert "FIVE YEARS ENDING" not in text_of("U.LST")
    assert text_of("U.LST").count("OF THE PERIOD (THE LAST, 2030-2033) ENDING IN:") == 5
