"""What is shown of the answers that differ, and of a run's own. All data are invented."""

import re
from unittest import mock

import numpy as np
import pytest

from fucaraccio import language, project
from fucaraccio.outputs.view import Selection, View
from fucaraccio.report import notices
from fucaraccio.report.publication import assumptions, figures, sentences
from fucaraccio.report.screen import comparison, summary
from fucaraccio.report.table import grouped
from tests.helpers import by_age, revised, run


def with_e0(women, men, years=15):
    return revised(years=years, infant_mortality=None, e0=np.transpose([women, men]))


def test_each_sex_has_its_line():
    runs = [with_e0([83] * 3, [77] * 3), with_e0([80, 84, 88], [77, 78, 79])]
    assert comparison.differences(runs).rows == [["e0, mujeres", "83", "80 → 88"], ["e0, hombres", "77", "77 → 79"]]
    assert assumptions.differences(runs).rows[1][0] == "Esperanza de vida al nacer (años), hombres"


def test_ages_are_added_up_at_each_date():
    runs = [revised(control=None, asfr=[[0.05] * 8, [rate] * 8]) for rate in (0.05, 0.025)]
    assert comparison.differences(runs).rows == [["tasa de fecundidad por edad", "suma 0.4", "suma 0.4 → 0.2"]]


def test_runs_differ_only_in_years_that_both_have():
    short, long, other = with_e0([80], [75], 5), with_e0([80, 82], [75, 75], 10), with_e0([80, 84], [75, 75], 10)
    assert [row[0] for row in comparison.differences([short, long]).rows] == ["años"]
    assert comparison.differences([short, long, other]).rows[1:] == [["e0, mujeres", "80", "80 → 82", "80 → 84"]]


def test_in_english_a_row_is_named_as_set_takes_it():
    language.use("en")
    runs = [with_e0([83] * 3, [77] * 3).with_options(variant="low"), with_e0([80] * 3, [77] * 3)]
    assert comparison.differences(runs).rows == [["variant", "low", "medium"], ["e0.female", "83", "80"]]


@pytest.mark.slow_but_first
@pytest.mark.parametrize(("first_year", "years", "year"), [(1980, 30, 1998), (1983, 20, 1998), (1976, 20, 1996)])
def test_the_effect_is_that_of_the_last_year_that_all_runs_reach(first_year, years, year):
    results = [project(revised(years=20).until(1998)), project(revised(years=years, first_year=first_year, control=0))]
    views = [View(result, yearly=True, is_rounded=True) for result in results]
    _, effect = comparison.effects(results)
    assert effect.title == [f"EFECTO EN {year}"]
    assert effect.rows[0][1:] == [grouped(view.totals[-1, view.years.index(year)]) for view in views]
    said = [sentences.of_comparison(figures.edition(results, Selection(yearly=each)), 0) for each in (False, True)]
    assert said[0] == said[1] and said[0][0].startswith(f"En {year} la población va de")


def test_the_screen_has_the_change_that_the_page_has():
    result = project(revised(groups=3, population=[31, 47, 53]))
    people = figures.edition([result], Selection()).runs[0].series["population"].values[1:]
    shown = re.findall(r"[+-]\d+\.\d", "\n".join(summary.summary(result, room=0)))
    assert shown == [f"{100 * (last / first - 1):+.1f}" for first, last in people]


def test_the_method_tells_the_mean_age_that_was_supposed():
    marriage = dict.fromkeys(("control", "marriage_age", "ever_married", "years_to_half_married"))
    said = " ".join(assumptions.method(project(revised(tfr=1.5, **marriage)), is_fine=False))
    assert "No se dio la edad media de la fecundidad, y se supone" in said and "explain" not in said


@pytest.mark.parametrize(("old_men", "is_warned"), [(60_000, False), (130_000, True)])
def test_few_boys_suggest_swapped_sexes_unless_the_old_are_mostly_women(old_men, is_warned):
    people = [[100_000] * 17, [94_000] * 13 + [old_men] * 4]
    assert ("cambiados" in " ".join(notices.warnings(project(revised(**by_age(people)))))) == is_warned


@pytest.mark.parametrize("name", ["EJEMPLO", "APENDICE2", "REGIONES", "TENDENCIA", "PLANIFICACION", "SALUD"])
def test_the_examples_replay_without_a_warning(examples, name):
    assert "AVISO" not in run("replay", name).succeeded().err


def test_a_map_of_a_simulation_is_refused_before_simulating():
    with mock.patch("fucaraccio.commands.shared.cohorts.simulated", side_effect=AssertionError):
        run("report", "barrett", "--map", "m.geojson").refused("no tiene lugares")


def test_the_groups_add_up_to_the_printed_total(examples):
    run("replay", "MUNICIPIOS", "--as", "B", "--set", "target_population=none").succeeded()
    whole, groups = run("compare", "MUNICIPIOS", "B").succeeded().out.split("POBLACION POR GRUPO EN 2037")
    people = [[int(cell.replace(" ", "")) for cell in re.findall(r"\d+ \d{3}\b", line)] for line in groups.splitlines()]
    totals = [f"{sum(column):,}".replace(",", " ") for column in zip(*filter(None, people), strict=True)]
    assert re.search(r"2037 +{} +{}\n".format(*totals), whole)
