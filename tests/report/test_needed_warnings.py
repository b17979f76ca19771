"""A warning tells what happened, of a figure that the user gave, and once. The towns are invented."""

from unittest import mock

import pytest

from fucaraccio import load, project
from fucaraccio.commands.shared import reports
from fucaraccio.report import notices, standing_notes
from fucaraccio.report.publication import assumptions
from tests.helpers import ROOT, figure, run, write

TOWNS = ROOT / "tests" / "cases" / "towns"
CHANGED = "the net migration that was given changes"
NEIGHBOURS = "counts within that given for"


def imported(*rows, flags=("--years", 10), tables=("stationary-rates.csv",)):
    write("more.csv", "\n".join(["group,variable,year,sex,age,value", *rows]))
    files = [TOWNS / name for name in ("towns-2020.csv", *tables)]
    return run("--lang", "en", "import", *files, "more.csv", *flags, "--as", "X", "--method", "revised").succeeded().err


def replayed(*flags, name="Y"):
    return run("--lang", "en", "replay", "X", "--as", name, *flags).succeeded().err


def test_a_migration_that_a_target_changes_is_told_with_both_figures():
    # Brea stands still at 60 000, so 3 000 more are all migrants.
    said = imported("Brea,net_migration,,,,1000", "Brea,target_population,2025,,,63000", flags=("--years", 5))
    assert f"{CHANGED}: Brea, from 1 000 to 3 000 in 2020-2025." in said


def test_a_rate_that_a_target_changes_is_told_too():
    said = imported("Brea,migration_rate,,,,0", "Brea,target_population,2025,,,63000", flags=("--years", 5))
    assert f"{CHANGED}: Brea, from 0 to 3 000 in 2020-2025." in said


def test_a_rate_is_told_as_its_migrants_on_the_years_lived():
    # 2 per 1000 of five years of 61 500 people
    said = imported("Brea,migration_rate,,,,2", "Brea,target_population,2025,,,63000", flags=("--years", 5))
    assert f"{CHANGED}: Brea, from 615 to " in said


@pytest.mark.slow
@pytest.mark.parametrize("own", ["Brea.net_migration=500", "Brea.migration_rate=2"])
def test_targets_that_take_a_towns_births_leave_its_migration_and_say_nothing_of_it(own):
    imported("Upland,tfr,,,,2.1")
    run("replay", "X", "--as", "FREE", "--set", own).succeeded()
    said = replayed("--targets", "FREE", "--set", own, "tfr=4.3")
    assert "change births" in said and CHANGED not in said
    given, held = (figure(run("export", name).out, "Brea", "net_migration", "2020-2025") for name in ("FREE", "Y"))
    assert held == pytest.approx(given, rel=0.05)


@pytest.mark.slow
def test_explain_does_not_lay_a_migration_that_was_kept_to_the_targets():
    imported("Upland,tfr,,,,2.1")
    replayed("--set", "Brea.net_migration=500", name="FREE")
    replayed("--targets", "FREE", "--set", "Brea.net_migration=500", "tfr=4.3")
    said = " ".join(run("--lang", "en", "explain", "Y", "Brea").out.split())
    assert "net migrants in each period: 500 [follows from the above]" in said


@pytest.mark.slow
def test_places_held_to_the_run_whose_migration_they_have_are_not_warned_of_it():
    imported("total,net_migration,,,,-9000")
    assert CHANGED not in replayed("--targets", "X", "--set", "Brea.e0=72")
    assert f"{CHANGED}: the whole run, from 0 to -" in replayed(
        "--targets", "X", "--set", "total.net_migration=0", name="Z"
    )


@pytest.mark.slow
@pytest.mark.parametrize("own", ["Upland.net_migration=5000", "Upland.migration_rate=3"])
def test_a_part_that_moves_its_neighbours_says_so_in_the_variant_and_the_comparison(own):
    assert NEIGHBOURS not in imported("total,net_migration,,,,-9000")
    assert f"The migration of Upland {NEIGHBOURS} the whole run" in replayed("--set", own)
    assert figure(run("export", "Y").out, "total", "net_migration", "2020-2025") == pytest.approx(-9000)
    assert NEIGHBOURS in " ".join(run("--lang", "en", "compare", "X", "Y").out.split())
    run("replay", "Y", "--as", "Z", "--set", "tfr=3").succeeded()
    assert NEIGHBOURS not in " ".join(run("--lang", "en", "compare", "Y", "Z").out.split())


def test_a_part_under_a_rate_moves_nobody():
    imported("total,migration_rate,,,,-2")
    assert NEIGHBOURS not in replayed("--set", "Upland.net_migration=5000")


def with_outlook(*rows):
    rows = ("total,tfr,2020,,,2", "total,e0,2020-2025,female,,85", "total,e0,2020-2025,male,,80", *rows)
    return imported(*rows, flags=("--years", 70, "--outlook", "--trajectories", 10), tables=())


def test_the_outlooks_own_life_expectancy_is_no_warning_but_is_in_the_method():
    assert "WARNING" not in with_outlook()
    result = project(load("X.toml"))
    assert result.e0.max() > 90
    assert "passes 87 years" in " ".join(assumptions.method(result, is_fine=False))


def test_a_life_expectancy_that_the_user_gave_beyond_the_model_is_still_a_warning():
    assert "beyond that range (Brea, 2020-2025: 88.0)" in with_outlook("Brea,e0,2020-2025,female,,88")


def test_a_warning_that_runs_share_is_said_once():
    imported("Brea,target_population,2025,,,70000")
    replayed("--set", "tfr=2")
    replayed("--set", "tfr=2.2", name="Z")
    said = run("--lang", "en", "compare", "X", "Y", "Z").succeeded().err
    assert said.count("the adjustment passes") == said.count("X, Y, Z: WARNING: the adjustment") == 1
    assert said.count("the targets cancel") == 1


def test_a_report_does_not_repeat_for_one_run_what_was_said_of_another(capsys):
    imported("Brea,target_population,2025,,,70000")
    replayed("--set", "Duna.tfr=0.5")
    reports.of_runs(["X", "Y"], warned={"X"})
    said = capsys.readouterr().err
    assert "the adjustment passes" not in said and "Y: WARNING: total fertility rate outside" in said


def test_the_places_that_stand_still_are_found_once_for_all_notices():
    imported(
        "Brea,tfr,,,,2", flags=("--years", 5, "--previous-year", 2010), tables=("same-2010.csv", "stationary-rates.csv")
    )
    result = project(load("X.toml"))
    with mock.patch.object(standing_notes, "standing_places", wraps=standing_notes.standing_places) as finder:
        notices.notices(result)
        notices.for_the_listing(result)
    assert finder.call_count == 1
