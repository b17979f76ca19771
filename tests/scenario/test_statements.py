"""Each assumption holds for the place that it was given for. The trees are random, and their names repeat."""

import random
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio import load, project
from fucaraccio.scenario.saving import dumps
from tests.helpers import AGES, ROOT, SAMPLES, exported, run, saved, text_of, write
from tests.sheets.invented import MEN, WOMEN, as_csv

TOWNS = ROOT / "tests" / "cases" / "towns"
NAMES = ("Alba", "Brea", "Cima", "Duna")
RATES = [["total", "tfr", "", "", 2], ["total", "e0", "", "female", 80], ["total", "e0", "", "male", 75]]
seeds = st.integers(0, 10_000)


def tree(seed):
    """Each town's size, by region, province and town."""
    draw = random.Random(seed)
    return {
        (region, province, town): draw.uniform(0.2, 3)
        for region in draw.sample(NAMES, 2)
        for province in draw.sample(NAMES, draw.randint(1, 2))
        for town in draw.sample(NAMES, draw.randint(2, 3))
    }


def census(towns, year, spelt=str, drift=0):
    draw = random.Random(year)
    rows = [
        [*map(spelt, path), f"{code:05}", year, sex, *(round(n * size * growth) for n in people)]
        for code, (path, size) in enumerate(towns.items(), 1000)
        for growth in [1 + drift * draw.uniform(-1, 1)]
        for sex, people in (("female", WOMEN), ("male", MEN))
    ]
    return [["Region", "Province", "Municipality", "Code", "Year", "Sex", *AGES], *rows]


def projected(tables, *rows, flags=()):
    """The results by code."""
    paths = [as_csv(table, f"{number}.csv") for number, table in enumerate(tables)]
    rates = as_csv([["group", "variable", "year", "sex", "value"], *RATES, *rows], "rates.csv")
    flags = [*flags, *["--previous-year", 2010] * (len(tables) > 1)]
    run("import", *paths, rates, "--as", "X", "--force", "--method", "revised", "--years", 10, *flags).succeeded()
    result = project(load("X.toml"))
    order = np.argsort([result.scenario.codes[name] for name in result.groups])
    return {key: getattr(result, key)[order] for key in ("total_population", "tfr", "e0", "net_migration")}


def two(towns):
    return [census(towns, 2010, drift=0.15), census(towns, 2020)]


@pytest.mark.slow
@settings(max_examples=8)
@given(seeds)
def test_renaming_places_and_reordering_rows_change_no_figure(seed):
    towns, own = tree(seed), [["01001", "tfr", "", "", 3], ["01002", "net_migration", "", "", -300]]
    plain = projected(two(towns), *own)
    tables = [census(towns, 2010, drift=0.15), census(towns, 2020, lambda name: f"San {name[::-1]}")]
    for table in tables:
        table[1:] = random.Random(seed).sample(table[1:], len(table) - 1)
    assert projected(tables, *own)["total_population"] == pytest.approx(plain["total_population"], rel=1e-9)
    assert all(name.startswith("San ") for name in load("X.toml").groups)


@pytest.mark.slow
@settings(max_examples=8)
@given(seeds)
def test_stating_what_a_place_would_inherit_changes_no_figure(seed):
    towns = tree(seed)
    region = f"Region:{next(iter(towns))[0]}"
    wider = [[region, "tfr", "", "", 2.6], [region, "net_migration", "", "", 900]]
    plain = projected([census(towns, 2020)], *wider)
    own = [["01000", "tfr", "", "", 2.6], ["01000", "net_migration", "", "", f"{plain['net_migration'][0, 0]:.9f}"]]
    again = projected([census(towns, 2020)], *wider, *own, ["01003", "e0", "", "male", 75])
    assert again["total_population"] == pytest.approx(plain["total_population"], rel=1e-9)


@pytest.mark.slow
@settings(max_examples=8)
@given(seeds, st.booleans())
def test_a_stated_figure_comes_back_and_moves_no_other_rate(seed, has_target):
    towns = tree(seed)
    plain, row = projected(two(towns)), seed % len(towns)
    code, goal = f"{1000 + row:05}", round(plain["total_population"][:, -1].sum() * 1.02)
    own = [[code, "tfr", "", "", 3.1], [code, "e0", "", "female", 71], [code, "net_migration", "", "", 0]]
    found = projected(two(towns), *own, *[["total", "target_population", 2030, "", goal]] * has_target)
    assert found["tfr"][row] == pytest.approx(3.1) and found["e0"][row, 0] == pytest.approx([71, 75])
    assert found["net_migration"][row] == pytest.approx(0, abs=1e-6)
    assert np.delete(found["tfr"], row, 0) == pytest.approx(np.delete(plain["tfr"], row, 0))


@pytest.mark.slow
@settings(max_examples=8)
@given(seeds)
def test_one_more_migrant_anywhere_moves_the_total_by_about_one(seed):
    towns = tree(seed)
    code = f"{1000 + seed % len(towns):05}"
    none, zero, one = (
        projected(two(towns), *own)["total_population"][:, 1].sum()
        for own in ([], [[code, "net_migration", "", "", 0]], [[code, "net_migration", "", "", 1]])
    )
    assert (zero - none, one - zero) == pytest.approx((0, 1), abs=1e-4)


def towns(*rows, census="towns-2020.csv", others=("rates.csv",), years=10):
    own = [as_csv([["group", "variable", "year", "sex", "age", "value"], *rows], "own.csv")] if rows else []
    tables = [TOWNS / name for name in (census, *others)]
    return run("--lang", "en", "import", *tables, *own, "--as", "X", "--force", "--method", "revised", "--years", years)


def changed(*settings):
    said = run("--lang", "en", "replay", "X", "--as", "Y", "--force", "--set", *settings).succeeded().err
    return exported("Y"), said


def test_an_areas_total_of_migrants_holds_beside_a_members_rate():
    towns(["Upland", "net_migration", "", "", "", 3000], ["Duna", "migration_rate", "", "", "", 10]).succeeded()
    results = exported("X")
    assert results["Upland", "net_migration", "2025-2030", "", ""] == pytest.approx(3000)
    years_lived = 2.5 * sum(results["Duna", "population", year, "", ""] for year in ("2020", "2025"))
    assert results["Duna", "net_migration", "2020-2025", "", ""] == pytest.approx(0.01 * years_lived)


@pytest.mark.slow
def test_a_setting_for_an_area_spares_own_figures_and_one_for_all_names_them():
    towns(["Duna", "tfr", "", "", "", 3]).succeeded()
    for setting, duna, words in (
        ("total.tfr=1.5", 3, "keep their own figure: Duna"),
        ("tfr=1.5", 1.5, "figure of Duna"),
    ):
        results, said = changed(setting)
        assert [results[name, "tfr", "2020", "", ""] for name in ("Duna", "Era")] == pytest.approx([duna, 1.5])
        assert words in said
    assert changed("Era.tfr=4", "tfr=1.5")[0]["Era", "tfr", "2020", "", ""] == pytest.approx(4)


def test_a_place_with_one_sex_of_its_own_follows_its_area_for_the_other():
    towns(["Duna", "e0", "", "female", "", 84]).succeeded()
    results, _ = changed("total.e0.male=70", "years=20")
    assert [results["Duna", "e0", "2035-2040", sex, ""] for sex in ("female", "male")] == pytest.approx([84, 70])


def test_births_give_the_differences_and_the_path_the_level():
    """Brea has three tenths of Alba's women and twice its rates, so the two have 1.6 / 1.3 times Alba's."""
    rows = {
        row.split(",")[1]: row.split(",")[3:]
        for row in text_of(TOWNS / "two-towns-2020.csv").split()
        if "female" in row
    }
    births = [
        [town, "births", 2020, "", AGES[age], int(rows[town][age]) * rate]
        for town, rate in (("Alba", 0.08), ("Brea", 0.16))
        for age in range(3, 9)
    ]
    towns(*births, census="two-towns-2020.csv").succeeded()
    results = exported("X")
    found = [results[name, "tfr", "2020", "", ""] for name in ("total", "Alba", "Brea")]
    assert found == pytest.approx([2.1, 2.1 * 1.3 / 1.6, 4.2 * 1.3 / 1.6], rel=0.01)


def test_a_statement_that_nobody_takes_is_named():
    own = [[name, "tfr", "", "", "", 3] for name in ("Era", "Faro", "Gala")]
    assert "tfr of Lowland is not used" in towns(*own, ["Lowland", "tfr", "", "", "", 5]).succeeded().err


def test_two_years_of_deaths_that_may_be_twelve_months_are_refused():
    write("d.csv", text_of(TOWNS / "deaths-2019-2021.csv").replace("2019-2021", "2019-2020"))
    run("import", TOWNS / "two-towns-2020.csv", "d.csv", "--as", "X", "--method", "revised", "--years", 5).refused(
        "doce"
    )


def test_targets_that_cancel_a_change_are_told_at_every_door():
    towns(others=("rates.csv", "targets-provinces.csv")).succeeded()
    assert "targets cancel the change" in changed("Duna.tfr=3")[1]
    assert "anulan el cambio en la población total de Upland hasta 2030" in run("compare", "X", "Y").err
    assert "anulan" in run("sweep", "X", "--vary", "tfr=1 2").succeeded().err
    assert "cancel" not in changed("tfr=3", "target_population=none")[1]


@pytest.mark.slow
def test_a_sweep_gives_what_each_replay_gives():
    towns(["Upland", "net_migration", "", "", "", 3000], ["Duna", "migration_rate", "", "", "", 10]).succeeded()
    lines = run("sweep", "X", "--vary", "Lowland.tfr=1 3", "Brea.net_migration=0 500", "--format", "csv").out.split()
    for tfr, migrants, _, people, *_ in (line.split(",") for line in lines[1:]):
        results, _ = changed(f"Lowland.tfr={tfr}", f"Brea.net_migration={migrants}")
        assert float(people) == pytest.approx(results["total", "population", "2030", "", ""])
    assert len(lines) == 5


def test_explain_tells_own_inherited_and_default():
    towns(["Duna", "tfr", "", "", "", 1.16], ["Upland", "net_migration", "", "", "", 3100]).succeeded()
    said = " ".join(run("--lang", "en", "explain", "X", "Duna").succeeded().out.split())
    assert "total fertility rate: 1.16 [its own]" in said and "childbearing: 25.5 [default" in said
    assert "women 80, men 76 [the whole run's]" in said and "in five years: 200 [from Upland: its share" in said
    assert "these have their own (1): Duna" in run("--lang", "en", "explain", "X").succeeded().out


def test_the_whole_runs_rates_are_stored_once_and_come_back_from_exported_inputs():
    towns(["Duna", "e0", "", "female", "", 84], ["Duna", "tfr", 2025, "", "", 3]).succeeded()
    assert text_of("X.toml").count("e0.male =") == 1 and saved("X")["format"] == 2
    run("export", "X", "--inputs", "-o", "all.csv").succeeded()
    run("import", "all.csv", "--as", "BACK").succeeded()
    assert saved("BACK") == saved("X")


def test_a_two_census_run_of_format_1_keeps_its_numbers_and_takes_a_towns_own_migrants():
    """The figures are those of the release that wrote the file."""
    old = SAMPLES / "format-1-two-censuses.toml"
    assert exported(old)["Puerto Claro", "population", "2037", "", ""] == pytest.approx(248764.4072343312, rel=1e-12)
    run("replay", old, "--as", "X", "--set", "target_population=none").succeeded()
    results, _ = changed("Puerto Claro.net_migration=100")
    assert results["total", "population", "2027", "", ""] - exported("X")["total", "population", "2027", "", ""] == (
        pytest.approx(100)
    )


def test_the_frozen_sample_of_format_2_opens_whole():
    write("AGAIN.toml", dumps(load(SAMPLES / "format-2.toml")))
    assert saved("AGAIN") == saved(SAMPLES / "format-2")
    assert exported("AGAIN")["Puerto Claro", "e0", "2022-2027", "female", ""] == pytest.approx(81)


def test_a_towns_own_e0_leaves_its_neighbours_deaths_their_weight():
    lines = text_of(TOWNS / "deaths-and-national-e0.csv").split()
    write("d.csv", "\n".join(re.sub(r"^(Brea.*,)(\d+)$", lambda n: f"{n[1]}{2 * int(n[2])}", line) for line in lines))
    towns(census="two-towns-2020.csv", others=[Path("d.csv").resolve()]).succeeded()
    before, after = (
        each["Brea", "e0", "2020-2025", "female", ""] for each in (exported("X"), changed("Alba.e0=80")[0])
    )
    assert before < 75 and after == pytest.approx(before)


def test_a_town_that_changes_area_leaves_the_areas_migrants_whole():
    towns(["Upland", "net_migration", "", "", "", 1000]).succeeded()
    assert changed("Alba.part_of=Lowland")[0]["Upland", "net_migration", "2020-2025", "", ""] == pytest.approx(1000)


def test_in_format_1_one_own_figure_does_not_make_its_neighbours_shares_their_own():
    run("replay", SAMPLES / "format-1-two-censuses.toml", "--as", "X", "--set", "target_population=none").succeeded()
    expected, _ = changed("Norte.net_migration=5000", "El Salar.net_migration=100")
    write("FLAT.toml", dumps(replace(project(load("Y.toml")).scenario, has_copies=True)))
    assert saved("FLAT")["format"] == 1 and exported("FLAT") == pytest.approx(expected, abs=1e-6)


def test_the_totals_migrants_hold_where_an_inner_total_has_nobody_to_take_it():
    own = [[name, "migration_rate", "", "", "", 20] for name in ("Era", "Faro", "Gala")]
    towns(*own, ["Lowland", "net_migration", "", "", "", 500]).succeeded()
    assert changed("total.net_migration=2000")[0]["total", "net_migration", "2020-2025", "", ""] == pytest.approx(2000)


def test_targets_at_three_levels_are_all_met():
    goals = {"Duna": 25_000, "Upland": 330_000, "total": 470_000}
    towns(*([name, "target_population", 2030, "", "", people] for name, people in goals.items())).succeeded()
    assert {name: exported("X")[name, "population", "2030", "", ""] for name in goals} == pytest.approx(goals)
