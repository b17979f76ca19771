"""In a review, Enter changes no result, and makes no supposed figure the user's. Invented towns."""

import json
import shutil

import numpy as np
import pytest

from fucaraccio import load, project
from fucaraccio.dialogue.scripts import overview
from fucaraccio.dialogue.scripts.parts.as_projected import Follower
from fucaraccio.model.outlook.carrying import held_after, lengthened
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.saving import dumps
from fucaraccio.scenario.statements import marked
from tests.commands.test_held_runs import TOWNS, census, english
from tests.dialogue.terminal import Terminal
from tests.dialogue.test_second_things import ONE_TOWN, pick, review, row
from tests.helpers import AGES, SAMPLES, saved, text_of, write

TODAY = "variable,year,sex,value\ntfr,2022,,{}\ne0,2022-2027,female,{}\ne0,2022-2027,male,{}\n"


def with_outlook(name="B", places=TOWNS, figures=(2.8, 81, 75), *tables, until=2037):
    rates = write("rates.csv", TODAY.format(*figures))
    english("import", census("c.csv", places, 2022), rates, *tables, "--outlook", "--until", until, "--as", name)
    return load(f"{name}.toml")


def with_two_censuses():
    """Alba has grown, and has had more children than its neighbours."""
    earlier = text_of(census("p.csv", TOWNS | {"Alba": ("Norte", 80)}, 2012)).replace(
        ",population,", ",previous_population,"
    )
    rates = write("rates.csv", TODAY.format(2.8, 81, 75))
    latest = write("c.csv", text_of(census("c.csv", TOWNS, 2022)).replace("male,0-4,100", "male,0-4,150"))
    flags = ("--outlook", "--until", 2037, "--trajectories", 10)
    english("import", latest, write("p.csv", earlier), rates, *flags, "--as", "B")
    return project(load("B.toml"))


def offered(terminal):
    return float(terminal.prompt.rpartition("[")[2].rstrip("]"))


def entering(terminal):
    """What each Enter is shown to give, up to the next overview."""
    shown = []
    while "WHAT SHALL I CHANGE" not in terminal.prompt:
        shown.append(offered(terminal))
        terminal.send("")
    return shown


def assert_same_run(name, other):
    one, two = (project(load(f"{each}.toml")) for each in (name, other))
    assert np.array_equal(one.population, two.population)
    marks = [{series[:3]: at.tolist() for series, _, at in marked(each.answers)} for each in (one, two)]
    assert marks[0] == marks[1]


@pytest.mark.slow
@pytest.mark.parametrize("places", [TOWNS, ONE_TOWN], ids=["by place", "by group"])
def test_after_a_changed_figure_enter_gives_the_outlook_from_it(places):
    """As in a run that was made from the new figures."""
    with_outlook("B", places)
    wanted = project(with_outlook("W", places, (2.2, 76, 70)))
    terminal = pick(review(), "total fertility").send("3", "", "<", "<", "2,2")
    assert entering(terminal) == pytest.approx(wanted.tfr[0, 1:], abs=1e-3)
    assert "WOMEN 76 AND MEN 70" in pick(terminal, "life expectancy").send("76 70").text
    assert entering(terminal.send(1)) == pytest.approx(wanted.e0[0].T.ravel()[1:], abs=0.01)
    terminal.send(0).leave()
    assert_same_run("X", "W")


@pytest.mark.slow
def test_a_place_that_follows_the_outlook_gets_its_own_from_a_changed_figure():
    """The second period keeps 76.3% of a first figure that has no past, and the third 82.2% of that."""
    before = with_outlook(
        "B", TOWNS, (2.8, 81, 75), write("m.csv", "group,variable,year,value\ntotal,net_migration,2022-2027,650")
    )
    terminal = review()
    terminal.send(f"{row(terminal, 'net migration').split()[0]} Alba", -20)
    assert entering(terminal) == pytest.approx([-20 * 0.763, -20 * 0.763 * 0.822], abs=0.01)
    shown = entering(terminal.send(f"{row(terminal, 'life expectancy').split()[0]} Duna", "", "", "", 70))
    terminal.send(0).leave()
    made = project(load("X.toml"))
    assert made.net_migration[0] == pytest.approx([-100, -76.3, -76.3 * 0.822], abs=0.01)
    assert made.e0[3, 1:, 1] == pytest.approx(shown, abs=0.01) and shown[0] < 72
    assert made.e0[3, :, 0] == pytest.approx(project(before).e0[3, :, 0])
    assert {("Alba", "net_migration", 0), ("Duna", "e0", 1)} < {each[:3] for each in made.answers.carried}


@pytest.mark.slow
def test_rates_by_age_go_on_from_the_changed_ones():
    def from_rates(name, youngest):
        rows = [f"asfr,2022,{age},{0.06 if age != '10-14' else youngest}" for age in AGES[2:10]]
        table = write("f.csv", "\n".join(["variable,year,age,value", *rows]))
        tables = (census("c.csv", TOWNS, 2022), table, write("e0.csv", "variable,value\ne0,75"))
        english("import", *tables, "--outlook", "--until", 2032, "--as", name)

    from_rates("B", 0.001)
    from_rates("W", 0.03)
    review().send(5, 0.03, ">end", 0).leave()
    assert_same_run("X", "W")


@pytest.mark.slow
def test_a_place_is_offered_what_it_has_between_two_censuses_and_enter_changes_nothing():
    result = with_two_censuses()
    assert result.net_migration[0, 0] > 50 and result.tfr[0, 0] > 2.85
    terminal = review().send("5 Alba")
    assert "replaces the trend of the censuses" in terminal.said
    assert entering(terminal) == pytest.approx(result.tfr[0], abs=1e-3)
    assert offered(terminal.send("migration Alba", "", "")) == pytest.approx(result.net_migration[0, 0] / 5, rel=1e-3)
    for answer in ("", "fertility Alba", "migration Norte", "mortality Alba"):
        entering(terminal.send(answer))
    terminal.send(0).leave()
    assert saved("X") == saved("B")


@pytest.mark.slow
def test_a_changed_period_leaves_the_places_other_periods_as_they_were_projected():
    result = with_two_censuses()
    review().send("migration Alba", "", "", 0, ">end", 0).leave()
    assert project(load("X.toml")).net_migration[0] == pytest.approx([0, *result.net_migration[0, 1:]], abs=1e-6)


@pytest.mark.slow
def test_so_it_is_where_every_place_has_its_own_rates():
    places = {"Alba": ("", 100), "Brisa": ("", 300)}
    earlier = text_of(census("p.csv", places | {"Alba": ("", 80)}, 2012)).replace(
        ",population,", ",previous_population,"
    )
    rates = write("r.csv", "group,variable,value\nAlba,tfr,2\nBrisa,tfr,3\nAlba,e0,70\nBrisa,e0,75")
    tables = (census("c.csv", places, 2022), write("p.csv", earlier), rates)
    english("import", *tables, "--method", "revised", "--years", 10, "--as", "B")
    migrants = project(load("B.toml")).net_migration[0]
    terminal = review().send("migration Alba", "", "", 0, ">end", 0)
    assert "replaces the trend of the censuses" in terminal.said and migrants[1] > 10
    terminal.leave()
    assert project(load("X.toml")).net_migration[0] == pytest.approx([0, migrants[1]], abs=1e-6)


@pytest.mark.slow
def test_an_older_journal_that_entered_an_areas_figures_still_changes_nothing():
    with_two_censuses()
    header = {"format": 1, "review": text_of("B.toml"), "by_place": True, "terminal": True, "short": True}
    header["options"] = {"method": "revised", "detail": "no"}
    answers = [[f"0:tfr/0/{time}/0/0", str(figure)] for time, figure in enumerate(saved("B")["tfr"])]
    write("X.partial", "\n".join(map(json.dumps, [header, ["overview/0", "5 Alba"], *answers])))
    Terminal().send("X", 1, 0).leave()
    assert_same_run("X", "B")


@pytest.mark.slow
def test_declining_the_outlook_for_added_years_keeps_the_earlier_ones():
    with_outlook(until=2035)
    terminal = review()
    assert row(terminal, "years of projection").endswith("13, until 2035")
    assert terminal.send(1).prompt.endswith("[2035]")
    terminal.send(2047, 2, 0).leave()
    before, after = saved("B"), saved("X")
    assert after["tfr"] == before["tfr"] + before["tfr"][-1:] * 2
    assert after["e0"]["male"] == before["e0"]["male"] + before["e0"]["male"][-1:] * 2


def test_only_the_outlooks_added_figures_are_held():
    short = with_outlook()
    held = held_after(lengthened(short, short.lasting(25)), 15)
    tfr = short.areas["total"]["tfr"].tolist()
    assert held.areas["total"]["tfr"].tolist() == [*tfr, tfr[-1], tfr[-1]] and len(set(tfr)) == 4
    assert next(marked(held))[2].tolist() == [False, True, True, True, False, False]


@pytest.mark.slow
def test_a_lone_groups_added_years_are_the_outlooks():
    with_outlook("B", ONE_TOWN)
    with_outlook("W", ONE_TOWN, until=2047)
    entering(terminal := review().send(1, 25))
    terminal.send(0).leave()
    assert_same_run("X", "W")


@pytest.mark.slow
def test_two_life_expectancies_lines_and_the_end_of_a_series():
    with_outlook()
    terminal = pick(review(), "life expectancy").send("76 70", 2, ">3")
    assert "only >end works here" in terminal.said
    pick(terminal.send(">end"), "total fertility").send("2:1")
    assert "? 1.667\n" in terminal.text and "1.6666" not in terminal.text
    terminal.send(0)
    assert "looks like an option of the menu" in terminal.send(3, 0).said
    terminal.send("<").leave()
    made = saved("X")
    assert (made["e0"]["female"][:2], made["e0"]["male"][0]) == ([76, 70], 75)
    assert made["tfr"][1] == pytest.approx(5 / 3, rel=1e-9)


@pytest.mark.slow
def test_the_mens_figure_outlasts_the_end_of_the_series():
    with_outlook()
    with_outlook("W", TOWNS, (2.8, 76, 70))
    pick(review(), "life expectancy").send("76 70", 1, ">end", 0).leave()
    assert_same_run("X", "W")


@pytest.mark.slow
def test_an_import_of_a_recent_census_goes_as_the_short_way_and_says_the_year_of_a_span():
    terminal = Terminal("--lang", "en", "import", census("c.csv", TOWNS, 2023), "--as", "X")
    assert terminal.prompt == "UNTIL WHAT YEAR ? [2050]" and "METHOD" not in terminal.text
    assert "10 years: from 2023 to 2033" in terminal.send(10).said
    terminal.send(2, 80).leave()
    assert (saved("X")["method"], saved("X")["years"]) == ("revised", 10)


@pytest.mark.slow
def test_an_import_that_falls_to_1988_is_offered_thirty_years_and_the_other_method():
    rates = "marriage_age,14\never_married,1\nyears_to_half_married,5\ncontrol,0\ninfant_mortality,0.02"
    table = census("c.csv", {"Alba": ("", 600)}, 2023)
    terminal = Terminal("--lang", "en", "import", table, write("r.csv", f"variable,value\n{rates}"), "--as", "X")
    assert terminal.prompt.endswith("[2053]") and "BY WHICH METHOD" in terminal.send("").text
    terminal.send(2).leave()
    assert (saved("X")["format"], saved("X")["years"]) == (1, 30)


@pytest.mark.slow
def test_the_frozen_journal_that_took_the_implied_fertility_resumes():
    """The figures are those with which the release that wrote it finishes it."""
    shutil.copy(SAMPLES / "format-1-implied-fertility.partial", "X.partial")
    terminal = Terminal().send("X", 1)
    assert "2027-2032" in terminal.prompt and "HOMBRES" in terminal.text
    terminal.send(76).leave()
    assert (saved("X")["e0"], saved("X")["tfr"]) == ({"female": [80, 81], "male": [75, 76]}, [1.856, 1.776, 1.714])


@pytest.mark.slow
def test_replay_until_keeps_the_earlier_years_if_the_outlook_is_declined():
    with_outlook()
    Terminal("replay", "B", "--until", "2047", "--as", "X").send(2).leave()
    before = saved("B")["tfr"]
    assert saved("X")["tfr"] == before + before[-1:] * 2


def test_a_later_change_leaves_the_years_that_were_held():
    short = with_outlook()
    write("D.toml", dumps(held_after(lengthened(short, short.lasting(25)), 15)))
    english("replay", "D", "--as", "E", "--set", "Duna.tfr=2", "Duna.e0=70")
    assert [saved("E")[key] for key in ("tfr", "e0")] == [saved("D")[key] for key in ("tfr", "e0")]


def offered_to(place, variable, name="B"):
    found = resolve(load(f"{name}.toml"))
    row = found.tree.names.index(place)
    return Follower(found, row, variable).with_its_figures(found.places.select([row]))[variable][0]


def test_a_variants_half_child_is_not_offered_as_a_places_own():
    with_two_censuses()
    english("replay", "B", "--as", "H", "--set", "variant=high")
    assert offered_to("Alba", v.TFR, "H") == pytest.approx(offered_to("Alba", v.TFR))


def test_an_area_is_offered_the_rate_of_the_members_that_follow_it():
    with_outlook()
    english("replay", "B", "--as", "M", "--set", "total.migration_rate=2", "Alba.migration_rate=30")
    assert offered_to("Norte", v.MIGRATION_RATE, "M") == pytest.approx(2)


def test_the_overview_ends_its_series_in_the_last_year_and_puts_women_first():
    run = with_outlook(until=2035)
    (*_, before, after), e0 = run.areas["total"]["tfr"], run.areas["total"]["e0"][-1]
    rows = dict(overview._rows(run).values())
    assert rows["total fertility rate"] == f"2.8 → {before + 0.6 * (after - before):.4g}"
    assert rows["life expectancy, women/men"] == f"81/75 → {e0[0]:.4g}/{e0[1]:.4g}"


def test_a_new_path_for_womens_e0_from_the_same_start_leaves_mens():
    with_outlook()
    english("replay", "B", "--as", "W", "--set", "e0.female=81:88")
    assert saved("W")["e0"]["male"] == saved("B")["e0"]["male"]
