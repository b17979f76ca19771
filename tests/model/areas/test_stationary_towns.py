"""Invented towns that are stationary under their rates, so that the truth of every year is the census."""

import numpy as np
import pytest

from fucaraccio import project
from fucaraccio.model.yearly import breakdown
from fucaraccio.outputs.view import View
from fucaraccio.scenario.loading import load
from tests.helpers import AGES, figure, run, write
from tests.scenario.test_boundaries import RATES, shape

STUDENTS = np.zeros((2, len(AGES)))
STUDENTS[:, 3:5] = 300, 900
SIZES = {"N,Alba": 60, "N,Brea": 30, "N,Cima": 40, "S,Faro": 90, "S,Gala": 30, "S,Haya": 12}
MERGED = {name: size for name, size in SIZES.items() if name != "S,Haya"} | {"S,Gala": 42}
LEVELS = ",tfr,,,2.08", ",e0,,female,81", ",e0,,male,75"
JOINED = "Haya,merged_into,,,Gala"


def people(sizes):
    return {name: 1000 * size * np.array(list(shape().values())) for name, size in sizes.items()}


def with_a_campus(senders=""):
    """Brea has students from the other towns whose label starts so."""
    towns, sending = people(SIZES), [name for name in SIZES if name.startswith(senders) and name != "N,Brea"]
    for name in sending:
        towns[name] -= STUDENTS * SIZES[name] / sum(SIZES[each] for each in sending)
    return towns | {"N,Brea": towns["N,Brea"] + STUDENTS}


def census(year, towns):
    lines = [f"Population by sex and age. Census {year}", "", f"Province,Municipality,Sex,{','.join(AGES)}"]
    for name, rows in sorted(towns.items()):
        lines += [f"{name},{sex},{','.join(f'{x:.0f}' for x in row)}" for sex, row in zip(shape(), rows, strict=True)]
    return write(f"{year}.csv", "\n".join(lines) + "\n")


def imported(before, after, *rows, flags=(), rates=(RATES,)):
    said = [write("said.csv", "\n".join(["group,variable,year,sex,value", *rows, ""]))] if rows else []
    tables = census(2010, before), census(2020, after), *rates, *said
    flags = "--previous-year", 2010, "--years", 20, "--as", "X", "--force", *flags
    return run("--lang", "en", "import", *tables, *flags).succeeded().err


def result():
    return project(load("X.toml"))


def total(name, year):
    found = result()
    return View(found, yearly=True).totals[list(View(found).places).index(name), year - 2020]


def test_targets_on_the_old_boundaries_add_up():
    wanted = "Gala,target_population,2030,,31000", "Haya,target_population,2030,,13000"
    assert "Haya > Gala" in imported(people(SIZES), people(MERGED), JOINED, *wanted)
    assert total("Gala", 2030) == pytest.approx(44000)


@pytest.mark.slow
def test_targets_from_a_run_on_the_old_boundaries_add_up():
    imported(people(SIZES), people(SIZES), flags=("--as", "OLD"))
    imported(people(SIZES), people(MERGED), JOINED, flags=("--targets", "OLD"))
    assert total("Gala", 2030) == pytest.approx(42000, rel=0.005)


@pytest.mark.slow_but_first
@pytest.mark.parametrize(
    "heirs", [[], ["Gala,target_population,2035,,42000"], ["Gala,target_population,2030,male,21000"]]
)
def test_what_cannot_be_used_of_a_gone_place_is_named(heirs):
    said = imported(people(SIZES), people(MERGED), JOINED, "Haya,target_population,2030,,15000", "Haya,tfr,,,3", *heirs)
    assert "are not used: Haya (2030)" in said and "tfr is not used where" in said
    assert "holds" not in said
    assert total("Gala", 2030) == pytest.approx(42000, rel=0.03)


@pytest.mark.slow_but_first
@pytest.mark.parametrize(("year", "date"), [(2028, 2030), (2027, 2025), (2021, 2020), (2039, 2040)])
def test_a_towns_fertility_between_dates_goes_to_the_nearest(year, date):
    said = imported(people(SIZES), people(SIZES), *LEVELS, f"Brea,tfr,{year},,1.2", rates=())
    assert f"tfr for {year} is taken as that of {date}" in said
    found = result()
    tfr = dict(zip(found.dates, found.tfr[found.groups.index("Brea")], strict=True))
    assert tfr.pop(date) == pytest.approx(1.2) and min(tfr.values()) > 1.9


@pytest.mark.slow_but_first
@pytest.mark.parametrize("when", ["2029", "2026-2028", "2023-2028"])
def test_a_towns_mortality_between_dates_goes_to_its_period(when):
    assert "taken as that of 2025-2030" in imported(
        people(SIZES), people(SIZES), *LEVELS, f"Brea,e0,{when},female,60", rates=()
    )
    found = result()
    own, usual = (found.e0[found.groups.index(name), :, 0] for name in ("Brea", "Alba"))
    assert own == pytest.approx([usual[0], 60, *usual[2:]], abs=0.01)


def test_migrants_of_an_odd_year_keep_their_number():
    imported(people(SIZES), people(SIZES), "Brea,net_migration,,,0", "Brea,net_migration,2026-2028,,900")
    found = result()
    assert found.net_migration[found.groups.index("Brea")] == pytest.approx([0, 900, 0, 0], abs=1)


@pytest.mark.parametrize("senders", ["", "N"])
def test_a_campus_and_those_who_send_it_students_have_no_saw_teeth(senders):
    imported(with_a_campus(senders), with_a_campus(senders))
    found = result()
    counts = breakdown.counts(found, [(15, 20), (20, 25), (25, 30), (30, 35)], yearly=True)
    young, years = counts.by_age.sum(axis=2), np.arange(21)
    straight = np.apply_along_axis(lambda each: np.interp(years, years[::5], each[::5]), 1, young)
    brea, ends = found.groups.index("Brea"), np.array([young[:, years // 5 * 5], young[:, -(-years // 5) * 5]])
    assert young[brea] == pytest.approx(straight[brea], rel=0.005)
    assert young == pytest.approx(young.clip(ends.min(axis=0), ends.max(axis=0)), rel=0.02)
    assert young.sum(axis=0) / young[:, 0].sum(axis=0) == pytest.approx(1, rel=0.01)  # graduation alone: 0.6%
    assert np.diff(counts.totals) == pytest.approx(counts.births - counts.deaths + counts.net_migration)


@pytest.mark.parametrize("campus", ["N,Campus", "S,Campus"])
def test_a_campus_that_splits_off_keeps_its_students(campus):
    parts = people({"N,Brea": 18, campus: 12})
    parts[campus] += STUDENTS
    imported(with_a_campus(), with_a_campus() | parts, "Campus,split_from,,,Brea")
    found = result()
    brea, students = (found.population[found.groups.index(name), 2].sum(axis=0) for name in ("Brea", "Campus"))
    assert students[4] > 2.5 * students[6]  # 3.4 times in the census; under 1 if they aged in place
    if campus.startswith("N"):  # across provinces, their own trends shift Brea's ages too
        assert brea[4] < 1.25 * brea[6]


@pytest.mark.slow_but_first
@pytest.mark.parametrize(("settlers", "year"), [(0, 2028), (0, 2021), (0.001, 2028)])
def test_people_who_settle_an_empty_place_stay(settlers, year):
    towns = people(SIZES | {"S,Vacio": settlers})
    said = imported(towns, towns, f"Vacio,target_population,{year},,300")
    assert "uninhabited place (Vacio" in said
    assert total("Vacio", year) == pytest.approx(300)
    assert [total("Vacio", later) for later in (year + 1, year + 3, 2040)] == pytest.approx([300] * 3, rel=0.03)


def test_an_interval_has_no_width_up_to_a_target_between_dates():
    imported(people(SIZES), people(SIZES), "Brea,target_population,2027,,31000")
    table = run("export", "X", "--yearly", "--variables", "population_low", "population_high").succeeded().out
    low, high = (
        [figure(table, "Brea", f"population_{end}", year) for year in ("2027", "2028")] for end in ("low", "high")
    )
    assert low[0] == high[0] == pytest.approx(31000) and low[1] < high[1]


def test_compare_names_what_it_leaves_out():
    towns = people(SIZES | {"S,Vacio": 0})
    imported(towns, towns)
    said = run("--lang", "en", "compare", "X", census(2030, towns | people({"N,Nueva": 9}))).succeeded().err
    assert "not in the run, and not compared: Nueva." in said
    assert "nobody in the table, and are not compared: Vacio." in said and "not in the table" not in said


def test_two_censuses_without_the_flag_are_told_of_it():
    tables = census(2010, people(SIZES)), census(2020, people(SIZES)), RATES
    assert "add --previous-year 2010" in run("--lang", "en", "import", *tables, "--years", 20, "--as", "X").err
