"""Invented towns held to a run of their provinces: in every calendar year, and when they are made longer."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from fucaraccio import load
from fucaraccio.scenario.saving import dumps
from fucaraccio.scenario.targets import Target, with_years_between
from tests.helpers import AGES, SAMPLES, figure, run, saved, text_of, write

TOWNS = {"Alba": ("Norte", 100), "Brisa": ("Norte", 300), "Cerro": ("Sur", 200), "Duna": ("Sur", 50)}


def census(name, places, year):
    """Each place has so many of each sex and age, and twice as many aged 20-24."""
    rows = ["group,part_of,variable,year,sex,age,value"]
    for place, (area, people) in places.items():
        for sex in ("female", "male"):
            rows += [
                f"{place},{area},population,{year},{sex},{age},{2 * people if age == '20-24' else people}"
                for age in AGES
            ]
    return write(name, "\n".join(rows))


def english(*arguments, **more):
    return run("--lang", "en", *arguments, **more).succeeded()


def imported(name, places, tfr, until, *flags, year=2022):
    rates = write("rates.csv", f"variable,value\ntfr,{tfr}\ne0,75")
    table = census("census.csv", places, year)
    english("import", table, rates, "--method", "revised", "--until", until, "--as", name, *flags)


def provinces(until=2060, tfr=2):
    imported("REG", {"Norte": ("", 400), "Sur": ("", 250)}, tfr, until, "--force")


def towns(until=2040, year=2022):
    imported("MUN", TOWNS, 2.2, until, "--targets", "REG", year=year)


def gap(name, years, other="REG"):
    """The most by which the towns' sum misses a province."""
    ours, theirs = (run("export", each, "--yearly").out for each in (name, other))
    return max(
        abs(
            sum(figure(ours, town, "population", str(year)) for town in TOWNS if TOWNS[town][0] == area)
            - figure(theirs, area, "population", str(year))
        )
        for area in ("Norte", "Sur")
        for year in years
    )


@pytest.mark.slow_but_first
@pytest.mark.parametrize("first_year", [2020, 2022, 2024])
def test_they_add_up_in_every_calendar_year_whatever_their_dates(first_year):
    provinces()
    towns(year=first_year)
    assert gap("MUN", range(max(first_year + 1, 2022), 2041)) < 1e-4


def test_the_years_between_by_hand():
    taken = Target("A", 2025, (0, 5), np.array([[1, 2], [3, 4]]), (), "REG", np.array([[1, 2, 3], [5, 6, 7]]))
    found = {each.year: each.people.tolist() for each in with_years_between([taken])}
    assert found == {2023: [[1], [5]], 2024: [[2], [6]], 2025: [[1, 2], [3, 4]]}
    assert len(with_years_between([taken._replace(people=2 * taken.people)])) == 1


@pytest.mark.slow
def test_a_typed_target_between_dates_holds_against_the_years_of_the_run():
    provinces()
    towns()
    english("replay", "MUN", "--as", "X", "--set", "total.target_population=24000")
    assert figure(run("export", "X").out, "total", "population", "2040") == pytest.approx(24000)


@pytest.mark.slow
@pytest.mark.parametrize("flags", [("--until", 2058), ("--set", "years=35")])
def test_a_longer_run_is_still_held(flags):
    provinces()
    towns()
    assert "The totals of REG are met up to 205" in english("replay", "MUN", "--as", "X", *flags).err
    assert gap("X", (2030, 2041, 2050, 2057)) < 1e-4


@pytest.mark.slow
def test_the_run_is_found_beside_the_one_replayed():
    provinces()
    towns()
    Path("old").mkdir()
    for name in ("REG.toml", "MUN.toml"):
        shutil.move(name, "old")
    english("replay", "old/MUN.toml", "--as", "X", "--until", 2050)
    assert gap("X", [2050], "old/REG.toml") < 1e-4


@pytest.mark.slow
def test_a_piped_review_that_adds_years_is_still_held():
    provinces()
    towns()
    english("replay", "MUN", "--review", "--as", "X", answers=["", 25, "", "", *[2] * 4, *[75] * 8])
    assert gap("X", [2047]) < 1e-4


@pytest.mark.slow
def test_a_review_beyond_the_run_ends_with_the_commands_that_mend_it():
    provinces(until=2042)
    towns()
    said = english("replay", "MUN", "--review", "--as", "X", answers=["", 25, "", "", *[2] * 4, *[75] * 8]).err
    assert said.count("fucaraccio replay REG --as REG-2047 --until 2047") == 1


@pytest.mark.slow
def test_a_replay_that_adds_no_years_needs_no_other_file():
    provinces()
    towns()
    before = run("export", "MUN", "--yearly").out
    Path("REG.toml").unlink()
    assert "REG" not in english("replay", "MUN", "--as", "X").err
    assert run("export", "X", "--yearly").out == before
    assert "REG" not in english("replay", "MUN", "--as", "Y", "--until", 2042).err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mishap", "reason"),
    [
        (lambda: Path("REG.toml").unlink(), "no more could be taken from REG"),
        (lambda: provinces(tfr=3), "no longer agree with the figures of REG"),
    ],
)
def test_a_run_that_is_gone_or_changed_gives_nothing_and_is_warned_of(mishap, reason):
    provinces()
    towns()
    mishap()
    said = english("replay", "MUN", "--as", "X", "--until", 2060).err
    assert reason in said and "after 2042" in said and "fucaraccio replay X --as X-2 --targets REG" in said
    assert saved("X")["target"] == saved("MUN")["target"]


@pytest.mark.slow
def test_the_commands_offered_for_a_run_too_short_mend_it():
    provinces(until=2045)
    towns()
    said = english("replay", "MUN", "--as", "X", "--until", 2060).err
    assert "after 2047" in said
    commands = [line.split()[1:] for line in said.splitlines() if line.startswith("  fucaraccio")]
    for command in commands:
        english(*command)
    assert len(commands) == 2 and gap("X-2", (2046, 2053, 2060), "REG-2060") < 1e-4


@pytest.mark.slow
def test_a_place_that_was_let_go_stays_free():
    provinces()
    towns()
    english("replay", "MUN", "--as", "X", "--until", 2050, "--set", "Sur.target_population=none")
    assert {(each.area, each.year) for each in load("X.toml").targets} == {("Norte", y) for y in range(2027, 2053, 5)}


@pytest.mark.slow
def test_targets_taken_anew_replace_all_those_taken_before():
    provinces()
    towns(until=2050)
    provinces(until=2030, tfr=3)
    english("replay", "MUN", "--as", "X", "--targets", "REG")
    assert {each.year for each in load("X.toml").targets} == {2027, 2032}


def test_damaged_years_are_named():
    provinces()
    towns()
    write("MUN.toml", text_of("MUN.toml").replace("yearly.male = [", "yearly.male = [1, ", 1))
    run("--lang", "en", "replay", "MUN").refused("[[target]] 1", "yearly")


@pytest.mark.slow
def test_the_neighbours_give_way_to_a_town_between_dates_also_in_a_longer_run():
    provinces()
    towns()
    said = english("replay", "MUN", "--as", "X", "--set", "Brisa.target_population=12500").err
    said += english("replay", "X", "--as", "Y", "--until", 2055).err
    assert "away from" not in said and gap("X", range(2023, 2041)) < 1e-4 and gap("Y", range(2023, 2056)) < 1e-4
    assert figure(run("export", "Y", "--yearly").out, "Brisa", "population", "2040") == pytest.approx(12500)


@pytest.mark.slow
def test_a_typed_total_that_leads_the_provinces_away_is_warned_of():
    provinces()
    towns()
    said = english("replay", "MUN", "--as", "X", "--set", "total.target_population=24000").err
    assert "lead Norte, Sur away from the totals of REG in 2038, 2039, 2040" in said
    assert gap("X", range(2023, 2038)) < 1e-4


@pytest.mark.slow
def test_a_target_typed_for_the_added_years_does_not_end_the_hold():
    provinces()
    towns()
    english("replay", "MUN", "--as", "X", "--until", 2060, "--set", "Duna.target_population=1500")
    assert gap("X", range(2040, 2061)) < 1e-4


@pytest.mark.slow
def test_a_longer_run_keeps_a_target_typed_for_a_province():
    provinces()
    towns()
    english("replay", "MUN", "--as", "X", "--until", 2052, "--set", "Sur.target_population=9000")
    assert figure(run("export", "X").out, "Sur", "population", "2052") == pytest.approx(9000)


def borrowing_towns():
    return english("import", census("towns.csv", TOWNS, 2022), "--targets", "REG", "--as", "MUN").err


def stated(name, variable, place, year):
    return figure(run("export", name).out, place, variable, year)


@pytest.mark.slow
def test_a_script_takes_what_the_tables_lack_from_the_run():
    provinces(until=2045, tfr=2.4)
    said = borrowing_towns()
    assert "It goes to 2045, as REG does" in said and "taken from REG: fertility, mortality." in said
    assert stated("MUN", "tfr", "Alba", "2042") == pytest.approx(2.4) and gap("MUN", [2045]) < 1e-4


@pytest.mark.slow
def test_tables_that_make_a_run_take_nothing_but_targets():
    provinces()
    english("replay", "REG", "--as", "REG", "--force", "--set", "migration_rate=5")
    towns()
    assert "migration_rate" not in text_of("MUN.toml") and load("MUN.toml").last_year == 2040


def test_a_table_is_no_run_to_meet():
    table = census("census.csv", TOWNS, 2022)
    run("--lang", "en", "import", table, "--targets", table, "--as", "X").refused("among the tables")


@pytest.mark.slow
def test_borrowed_assumptions_follow_the_new_run_and_the_users_hold():
    provinces(until=2042)
    borrowing_towns()
    english("replay", "MUN", "--as", "OWN", "--set", "Alba.tfr=3")
    english("replay", "REG", "--as", "V", "--until", 2052, "--set", "tfr=1.5", "Sur.tfr=1.2", "migration_rate=-2")
    said = english("replay", "OWN", "--as", "X", "--targets", "V", "--until", 2052, "--set", "Duna.tfr=2.5").err
    assert "taken from REG are now those of V: fertility." in said
    assert "other assumptions than its own: migration_rate." in said
    assert [stated("X", "tfr", town, "2042") for town in TOWNS] == pytest.approx([3, 1.5, 1.2, 2.5])
    assert stated("X", "tfr", "Cerro", "2052") == pytest.approx(1.2)
    assert load("X.toml").borrowed == ("V", ("fertility", "mortality"))


@pytest.mark.slow
@pytest.mark.parametrize("given", ["tfr,2.4\ne0,75", "tfr,2.4"])
def test_a_tables_figure_holds_though_the_run_had_the_same(given):
    provinces(until=2042, tfr=2.4)
    own = write("own.csv", f"variable,value\n{given}")
    english("import", census("towns.csv", TOWNS, 2022), own, "--targets", "REG", "--as", "MUN")
    english("replay", "REG", "--as", "V", "--set", "tfr=1.5")
    said = english("replay", "MUN", "--as", "X", "--targets", "V").err
    assert "taken from" not in said and "other assumptions than its own: tfr." in said
    assert stated("X", "tfr", "Alba", "2042") == pytest.approx(2.4)


@pytest.mark.parametrize(
    ("record", "problem"),
    [('"REG"', "it is written thus"), ('{ run = "REG", topics = ["fertilty"] }', "fertility")],
)
def test_a_spoilt_record_of_borrowing_is_refused(record, problem):
    provinces(until=2027)
    write("REG.toml", f"borrowed = {record}\n{text_of('REG.toml')}")
    run("--lang", "en", "replay", "REG").refused(problem)


@pytest.mark.slow
@pytest.mark.parametrize(("lenders", "flags"), [((), ()), (("--outlook",), ()), ((), ("--outlook",))])
def test_borrowing_moves_a_tables_series_only_if_asked(lenders, flags):
    imported("REG", {"Norte": ("", 400), "Sur": ("", 250)}, 2.4, 2042, *lenders)
    own = write("own.csv", "variable,value\ntfr,3")
    english("import", census("towns.csv", TOWNS, 2022), own, "--targets", "REG", "--as", "MUN", *flags)
    assert load("MUN.toml").has_outlook == bool(lenders or flags)
    tfr = stated("MUN", "tfr", "Alba", "2042")
    assert tfr < 2.9 if flags else tfr == pytest.approx(3)


@pytest.mark.slow
def test_the_runs_fertility_goes_before_that_which_the_census_implies():
    provinces(tfr=2.4)
    tables = census("towns.csv", TOWNS, 2022), write("e0.csv", "variable,value\ne0,70")
    english("import", *tables, "--targets", "REG", "--outlook", "--years", 20, "--as", "MUN")
    assert [stated("MUN", "tfr", "Alba", year) for year in ("2022", "2042")] == pytest.approx([2.4, 2.4])


@pytest.mark.slow
@pytest.mark.parametrize(
    "mishap",
    [
        lambda: Path("REG.toml").unlink(),
        lambda: provinces(tfr=3),
        lambda: english("replay", "MUN", "--as", "MUN", "--force", "--set", "tfr=2.1"),
        lambda: english("replay", "MUN", "--as", "MUN", "--force", "--set", "tfr=2"),
    ],
)
def test_assumptions_not_known_to_be_borrowed_stay_and_are_named(mishap):
    provinces()
    borrowing_towns()
    english("replay", "REG", "--as", "V", "--set", "tfr=1.5")
    mishap()
    said = english("replay", "MUN", "--as", "X", "--targets", "V").err
    assert "other assumptions than its own: tfr." in said and stated("X", "tfr", "Alba", "2042") >= 2
    said = english("replay", "MUN", "--as", "Y", "--targets", "V", "--set", "tfr=1.5").err
    assert "other assumptions" not in said and "cancel" not in said
    assert "cancel" in english("replay", "MUN", "--as", "Z", "--targets", "V", "--set", "tfr=1.8").err


@pytest.mark.slow
def test_a_comparison_names_the_targets_that_differ():
    provinces()
    towns()
    english("replay", "REG", "--as", "V", "--set", "tfr=1.5")
    english("replay", "MUN", "--as", "X", "--targets", "V", "--set", "Duna.target_population=1700")
    lines = [" ".join(line.split()) for line in english("compare", "MUN", "X").out.splitlines()]
    assert "Duna.target_population - 2040: 1 700" in lines
    assert any(line.endswith(") REG 2027-2042 V 2027-2042") and "Norte" in line and "Sur" in line for line in lines)


def test_the_frozen_sample_of_a_held_run_opens_whole_without_the_other():
    write("AGAIN.toml", dumps(load(SAMPLES / "format-2-held.toml")))
    stored = saved(SAMPLES / "format-2-held")
    assert saved("AGAIN") == stored and stored["borrowed"]["run"] == "REG"
    target = stored["target"][0]
    people = figure(run("export", "AGAIN", "--yearly").out, target["group"], "population", "2024", "female")
    assert people == pytest.approx(target["yearly"]["female"][1])
