"""A review in a terminal asks for a shared assumption once."""

import pytest

from tests.dialogue.terminal import Terminal
from tests.helpers import ROOT, SAMPLES, exported, run, saved, write

pytestmark = pytest.mark.slow

TOWNS = ROOT / "tests" / "cases" / "towns"


@pytest.fixture(autouse=True)
def _towns():
    own = write("own.csv", "group,variable,value\nDuna,tfr,3\n")
    run("import", TOWNS / "towns-2020.csv", TOWNS / "rates.csv", own, "--as", "X", "--method", "revised", "--years", 5)


def review(name="X"):
    return Terminal("replay", str(name), "--review", "--as", "Y")


def fertility(*names, year="2025"):
    return [round(exported("Y")[name, "tfr", year, "", ""], 6) for name in names]


def test_a_row_is_asked_of_the_whole_and_of_those_with_their_own():
    terminal = review().send(5, "1.5 1.4")
    assert "Duna" in terminal.lines[terminal.screen.cursor.y - 2]
    terminal.send("", "", 0).leave()
    assert fertility("Alba", "Era", "Duna") == [1.4, 1.4, 3] and saved("Y")["tfr"] == [1.5, 1.4]


def test_an_area_is_given_its_own_and_a_section_another_way():
    terminal = review().send("5 Province:Lowland", "4 4", "mortalidad Era", 2, "", ".03", "", 0)
    terminal.leave()
    assert fertility("Alba", "Era", "Duna") == [2.1, 4, 3]
    assert exported("Y")["Era", "infant_mortality", "2020-2025", "", ""] == 0.03
    assert exported("Y")["Faro", "e0", "2020-2025", "male", ""] == pytest.approx(76)


def test_a_longer_horizon_of_a_format_1_run_asks_each_series_once():
    terminal = review(SAMPLES / "format-1-two-censuses.toml").send(1, 20, 1.5, 83, 77)
    assert terminal.prompt.startswith("QUE CAMBIO")
    terminal.send(0).leave()
    assert (saved("Y")["tfr"][-1], saved("Y")["e0"]["male"][-1]) == (1.5, 77)


def test_enter_alone_keeps_every_statement():
    terminal = review()
    while "QUE HAGO" not in terminal.prompt:
        terminal.send("")
    terminal.leave()
    assert saved("Y") == saved("X")


def test_a_piped_review_goes_group_by_group_and_keeps_whose_each_figure_is():
    assert run("replay", "X", "--review", "--as", "Y").succeeded().out.count("TASA GLOBAL DE FECUNDIDAD, HIJOS") == 7
    assert saved("Y") == saved("X")
