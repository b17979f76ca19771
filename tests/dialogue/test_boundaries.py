"""The questions about boundary changes, in a terminal."""

import pytest

from fucaraccio.scenario.loading import load
from tests.dialogue.terminal import Terminal
from tests.scenario.test_boundaries import RATES, census

pytestmark = pytest.mark.slow


def importing(before, after):
    tables = (census(2010, before), census(2020, after), str(RATES))
    return Terminal(
        "--lang",
        "en",
        "import",
        *tables,
        "--previous-year",
        "2010",
        "--first-year",
        "2020",
        "--years",
        "10",
        "--as",
        "X",
    )


def test_a_partner_is_accepted_named_or_left():
    terminal = importing({"Brea": 60, "Cima": 30, "Duna": 20}, {"Brea": 36, "Nueva": 24, "Cima": 50, "Sol": 1})
    assert "1 was cut from Brea 2 leave it" in terminal.said
    terminal.send("1", "Sima")
    assert '"Sima"' in terminal.said
    terminal.send("cima; era", "").leave()
    said = load("X.toml").boundaries
    assert (said.split_from, said.merged_into) == ({"Nueva": ("Brea",)}, {"Duna": ("Cima", "Era")})


def test_many_take_one_answer():
    new = {"Sol": 20, "Mar": 15, "Luz": 10, "Paz": 5}
    terminal = importing({"Brea": 100}, {"Brea": 50} | new)
    assert "4 PLACES MAY HAVE CHANGED" in terminal.said
    terminal.send("2").leave()
    assert load("X.toml").boundaries.split_from == dict.fromkeys(new, ("Brea",))


def test_the_answer_is_kept_while_the_assumptions_are_asked():
    tables = census(2010, {"Brea": 60}), census(2020, {"Brea": 36, "Nueva": 24})
    years = ("--previous-year", "2010", "--first-year", "2020", "--years", "10")
    terminal = Terminal("--lang", "en", "import", *tables, *years, "--as", "X").send("1")
    terminal.send("1", "4", "1", "2 2 2", "", "3", "1", "75 75", "70 70")
    terminal.leave()
    assert load("X.toml").boundaries.split_from == {"Nueva": ("Brea",)}
