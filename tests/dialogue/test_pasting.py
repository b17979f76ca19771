"""Whatever comes along with a pasted column, each figure lands on its own question or the user is asked."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fucaraccio.dialogue.engine.journal import unfinished
from fucaraccio.dialogue.engine.pasted_cells import total_among
from fucaraccio.numerals import parse
from tests.dialogue.terminal import Terminal
from tests.helpers import AGES

WOMEN = list(range(1700, 0, -100))  # 15 300 in all
MEN = [each + 10 for each in WOMEN]  # 15 470
AT_THE_WOMEN = ["X", 2, 5, 1980, 1, 2]


def answers(key="population_by_age"):
    return [parse(text, count=True) for name, text in unfinished("X").given if name.startswith(key)]


def lines(*columns):
    return ["\t".join(map(str, row)) for row in zip(*columns, strict=True)]


COLUMNS = {
    "total below": [*WOMEN, 15300],
    "rounded total above": [15302, *WOMEN],
    "heading and note": ["Mujeres", *WOMEN, "15 300", "", "Fuente: INE"],
    "labels": lines(["Edad", "Total", *AGES], ["Mujeres", 15400, *WOMEN]),
    "labels across": ["\t".join(AGES), "\t".join(map(str, WOMEN))],
}


@pytest.mark.slow
@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
@pytest.mark.parametrize("is_marked", [True, False])
def test_totals_and_labels_stay_out(column, is_marked):
    terminal = Terminal().send(*AT_THE_WOMEN)
    if is_marked:
        terminal.paste("\r\n".join(map(str, column)) + "\r\n")
    else:
        terminal.burst(column, until="HOMBRES")
    assert answers() == WOMEN and "Suma, mujeres: 15 300" in terminal.text


@pytest.mark.slow
def test_both_sexes_go_by_their_headings_and_the_wrong_one_is_refused():
    terminal = Terminal().send(*AT_THE_WOMEN).paste("\n".join(map(str, ["Hombres", *MEN])))
    assert "aquí van mujeres" in terminal.said
    terminal.paste("\n".join(lines(["0", "1-4", *AGES[1:]], [1, *WOMEN])))
    assert 'trae "0" donde se pide 0-4' in terminal.said or '"1-4" donde se pide 5-9' in terminal.said
    assert answers() == []
    terminal.paste("\n".join(lines(["", *AGES], ["Ambos sexos", *WOMEN], ["Hombres", *MEN], ["Mujeres", *WOMEN])))
    assert answers() == WOMEN + MEN and "Suma, hombres: 15 470" in terminal.text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("choice", "taken"),
    [("", []), (2, WOMEN), (3, [*WOMEN[2:], 40, 7]), (4, [*WOMEN, 40, 7]), (5, [*WOMEN[:-1], 147])],
)
def test_the_end_of_a_table_is_not_passed_unasked(choice, taken):
    terminal = Terminal().send(*AT_THE_WOMEN).paste("\n".join(map(str, [*WOMEN, 40, 7])))
    assert "PEGO 19 VALORES Y AQUI CABEN 17" in terminal.text and answers() == []
    terminal.send(choice)
    assert answers() == taken


@pytest.mark.slow
@pytest.mark.parametrize("setting", [{}, {"TERM": "dumb"}])
def test_a_slip_in_a_burst_shifts_nothing(setting):
    terminal = Terminal(**setting).send("X", 2, 15, 1980, 1, 1, 2000, 1)
    terminal.burst([11, "1x", 14, 16], until="Corrija").send(12)
    assert answers("marriage_age") == [11, 12, 14, 16]


@pytest.mark.slow
def test_answers_typed_ahead_of_their_questions_are_taken_in_turn():
    Terminal().burst(["X", 2, 15, 1980, 1, 1, 2000, 1, "11 12", "", 16, 1], until="ANO          1985 ? [1]\n")
    assert answers("marriage_age") == [11, 12, 12, 16]


@pytest.mark.slow
def test_thousands_are_settled_once_for_a_paste():
    terminal = Terminal().send(*AT_THE_WOMEN).paste("\n".join(["1.050.200", *["990.100"] * 16]))
    assert answers() == [1050200, *[990100] * 16]
    terminal.paste("\n".join(["990.100"] * 17)).send(1)
    assert answers()[17:] == [990100] * 17 and terminal.text.count("CUANTO ES") == 1


@pytest.mark.slow
@given(st.lists(st.integers(50, 10**6).map(float), min_size=10, max_size=21), st.booleans())
def test_a_total_is_found_at_either_end(parts, is_first):
    cells = [sum(parts), *parts] if is_first else [*parts, sum(parts)]
    assert total_among(cells) == (0 if is_first else len(parts))
