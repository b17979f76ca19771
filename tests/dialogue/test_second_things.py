"""After the first run, in a terminal: variants, reviews and imports ask as the short way does. Invented towns."""

import json
import shutil

import pytest

from fucaraccio import load
from fucaraccio.dialogue.scripts.parts.per_year import by_year
from fucaraccio.dialogue.scripts.parts.values import rounded
from tests.commands.test_held_runs import TOWNS, census, english, gap, imported, provinces, towns
from tests.dialogue.terminal import Terminal
from tests.helpers import AGES, saved, text_of, write


def with_migrants(places=TOWNS):
    imported("A", places, 2, 2037)
    place = "total" if len(places) > 1 else "Alba"
    english("replay", "A", "--as", "B", "--set", f"{place}.net_migration=-1000 -1785.883 -500")


def review(name="B"):
    return Terminal("--lang", "en", "replay", name, "--review", "--as", "X")


def row(terminal, label):
    return next(line for line in reversed(terminal.lines) if label in line)


def pick(terminal, label):
    return terminal.send(row(terminal, label).split()[0])


def migrants(name="X"):
    made = load(f"{name}.toml")
    return (made.areas["total"] if len(made.groups) > 1 else made.values)["net_migration"].ravel().tolist()


ONE_TOWN = {"Alba": ("", 600)}
ANY_RUN = pytest.mark.parametrize("places", [TOWNS, ONE_TOWN], ids=["by place", "by group"])


@pytest.mark.slow
@ANY_RUN
def test_a_review_asks_migrants_by_the_year_and_enter_keeps_the_whole_figure(places):
    with_migrants(places)
    terminal = review()
    assert row(terminal, "net migration, people a year").endswith("-200 → -100")
    assert pick(terminal, "net migration").prompt.endswith("2022-2027, PEOPLE A YEAR ? [-200]")
    assert terminal.send(-30).prompt.endswith("PEOPLE A YEAR ? [-357.2]")
    terminal.send("", "", 0).leave()
    assert migrants() == [-150, -1785.883, -500] and "357.1" not in terminal.text


def test_a_pipe_keeps_migrants_by_the_period():
    with_migrants(ONE_TOWN)
    assert "PEOPLE IN THE PERIOD" in (out := english("replay", "B", "--review", "--as", "X").out)
    assert "2027-2032 ? -1785.883" in out and "A YEAR" not in out


@pytest.mark.slow
def test_migrants_by_age_from_a_file_are_shown_by_the_year_and_kept():
    imported("B", ONE_TOWN, 2, 2027)
    ages = [*AGES[:-1], "80-84", "85-89", "90-94", "95-99", "100+"]
    rows = [f"net_migration,2022-2027,{sex},{age},10" for sex in ("female", "male") for age in ages]
    write("m.csv", "\n".join(["variable,year,sex,age,value", *rows]))
    terminal = review().send("migration", "", 3, "m.csv")
    assert "0-4, PEOPLE A YEAR ? 2" in terminal.text and "Sum, men: 42 people a year" in terminal.text
    terminal.send("", 0).leave()
    assert load("X.toml").values["net_migration_by_age"].sum() == 420


@pytest.mark.slow
def test_a_journal_with_migrants_by_the_period_keeps_their_meaning():
    with_migrants()
    terminal = review()
    number = row(terminal, "net migration").split()[0]
    terminal.send(number).child.sendintr()
    terminal.finish()
    write("X.partial", text_of("X.partial") + "\n" + json.dumps(["0:net_migration/0/0/0/0", "-400"]))
    Terminal().send("X", 1, -30, "", 0).leave()
    assert migrants() == [-400, -150, -500]


def test_only_answers_by_the_period_are_converted():
    assert by_year("net_migration_by_sex/1/0/1/0", "35") == ("net_migration_by_sex/1/0/1/0/year", "7")
    for kept in (("net_migration/0/0/0/0/year", "7"), ("today/net_migration", "7"), ("migration_rate/0/0/0/0", "7")):
        assert by_year(*kept) == kept


@pytest.mark.parametrize(
    ("text", "people", "shown"),
    [("-357.1766", True, "-357.2"), ("12.34567", True, "12.35"), ("0.0123456789", False, "0.01235")],
)
def test_defaults_are_rounded_only_where_they_are_long(text, people, shown):
    assert rounded(text, people=people) == shown
    assert [rounded(each, people=people) for each in (".61", "1500", "outlook")] == [".61", "1500", "outlook"]


@pytest.mark.slow
@ANY_RUN
@pytest.mark.parametrize("answers", [(-200, "outlook"), ("perspectiva",)])
def test_a_review_leaves_the_rest_of_a_series_to_the_outlook(places, answers):
    """The second period keeps 76.3% of a first figure that has no past, and each later one 82.2% of the last."""
    with_migrants(places)
    pick(review(), "net migration").send(*answers, 0).leave()
    assert migrants() == pytest.approx([-1000, -763, -763 * 0.822], abs=0.01)
    assert [each.key for each in load("X.toml").carried] == ["net_migration"]


@pytest.mark.slow
def test_a_review_of_a_held_run_says_that_its_totals_stay_and_holds_its_added_years():
    provinces()
    towns()
    terminal = pick(review("MUN"), "total fertility")
    assert "The totals are those of REG" in terminal.said
    terminal.send("3:3", 1, 2047, "", "", "", 0)
    assert "the targets cancel the change" in terminal.said
    terminal.leave()
    assert gap("X", [2047]) < 1e-4


@pytest.mark.slow
def test_an_import_that_lacks_assumptions_asks_todays_figures():
    rates = write("e0.csv", "variable,year,value\ne0,2022-2027,75\ne0,2027-2032,76")
    table = census("c.csv", TOWNS, 2022)
    terminal = Terminal("--lang", "en", "import", table, rates, "--method", "revised", "--as", "X")
    assert terminal.prompt == "UNTIL WHAT YEAR ? [2050]"
    assert "add it to the import command" in terminal.send(2040, shutil.copy(rates, "tfr.csv")).said
    terminal.send("1.8", 20, "").leave()
    made = load("X.toml")
    assert (made.last_year, made.has_outlook, saved("X")["tfr"][0], migrants()[0]) == (2040, True, 1.8, 100)
    assert {each.key for each in made.carried} == {"tfr", "e0", "net_migration"}


@pytest.mark.slow
def test_an_import_held_to_a_run_is_offered_its_last_year_and_its_assumptions():
    provinces(until=2032)
    terminal = Terminal("import", census("c.csv", TOWNS, 2022), "--targets", "REG", "--trajectories", "10", "--as", "X")
    assert terminal.prompt.endswith("[2032]")
    terminal.send("", "").leave()
    assert saved("X")["tfr"] == [2, 2, 2] and gap("X", [2030]) < 1e-4


def test_a_piped_import_of_a_recent_population_says_that_it_fell_to_1988():
    rates = write(
        "r.csv",
        "variable,value\nmarriage_age,14\never_married,1\nyears_to_half_married,5\ncontrol,0\ninfant_mortality,0.02",
    )
    said = english("import", census("c.csv", TOWNS, 2022), rates, "--years", 5, "--as", "X").err
    assert "The 1988 method was used" in said
