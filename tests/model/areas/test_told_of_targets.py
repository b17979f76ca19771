"""What is said of targets, on the invented stationary towns."""

import pytest

from tests.helpers import ROOT, figure, run, write

TOWNS = ROOT / "tests" / "cases" / "towns"


def said(*names, flags=()):
    tables = (TOWNS / f"{name}.csv" for name in (*names, "towns-2020", "stationary-rates"))
    return run("--lang", "en", "import", *tables, *flags, "--years", "10", "--as", "X", "--method", "revised").err


def test_targets_in_thousands_that_miss_their_total_are_told():
    assert "are missed by up to 1 000 (total, 20" in said("targets-in-thousands")


def test_a_town_that_the_others_targets_squeeze_is_named_with_its_loss():
    text = said("same-2010", "targets-squeeze", flags=("--previous-year", "2010"))
    assert "in one period: Gala -" in text
    assert "and in one group, -" in text


def imported(rows):
    write("more.csv", "\n".join(["group,variable,year,sex,age,value", *rows]))
    tables = (TOWNS / "towns-2020.csv", TOWNS / "stationary-rates.csv", "more.csv")
    return run("--lang", "en", "import", *tables, "--years", "10", "--as", "X", "--method", "revised")


def test_parts_in_thousands_may_miss_an_exact_total_by_their_rounding_and_no_more():
    parts = ["Upland,target_population,2030,,,310000", "Lowland,target_population,2030,,,150000"]
    imported([*parts, "total,target_population,2030,,,461812"]).refused("contradict")
    assert "missed by up to 812" in imported([*parts, "total,target_population,2030,,,460812"]).succeeded().err


def test_a_town_with_its_own_migration_takes_no_part_of_a_target_between_dates():
    imported([f"Upland,target_population,{year},,,330000" for year in (2023, 2030)]).succeeded()
    run("replay", "X", "--as", "Y", "--set", "Brea.net_migration=0").succeeded()
    table = run("export", "Y", "--yearly").out
    assert figure(table, "Brea", "population", "2023") == pytest.approx(60_000, rel=1e-3)
    assert figure(table, "Upland", "population", "2023") == pytest.approx(330_000)


@pytest.mark.slow
def test_a_fertility_that_targets_by_age_overrule_is_warned_of():
    imported(["Alba,net_migration,,,,0"]).succeeded()

    def held(name, *flags):
        return run("--lang", "en", "replay", "X", "--as", name, "--targets", "X", *flags).succeeded().err

    assert "change births by up to -5" in held("DOUBLE", "--set", "tfr=4.3")  # about 2.1 are left
    assert "change births" not in held("SAME")


def test_targets_that_stop_short_of_the_run_are_told():
    assert "reach only 2025" in imported(["Upland,target_population,2025,,,310000"]).succeeded().err
