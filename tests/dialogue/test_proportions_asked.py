"""A review in a terminal offers the rates that give households, pupils and the labour force."""

import pytest

from tests.dialogue.terminal import Terminal
from tests.helpers import write
from tests.outputs.test_proportions import PUPILS, at_the_start, imported

pytestmark = pytest.mark.slow


def test_typed_by_span_and_taken_from_a_table():
    imported(method="1988").succeeded()
    write("heads.csv", "Grupo,Edad,Tasa\nNorte,20-39,0.5\nNorte,40+,0\nSur,20-39,0.1\nSur,40+,0\n")
    terminal = Terminal("replay", "X", "--review", "--as", "Y").send("?")
    row = next(line.split()[0] for line in terminal.lines if "hogares, alumnos" in line)
    terminal.send(row, 2, "6-11:97")
    assert "97 fuera de rango" in terminal.text
    terminal.send("6-11:97% 12-17:0,85", "alumnos Sierra", "6:1", "hogares", "heads.csv", "alumnos", "", 0)
    while "QUE HAGO" not in terminal.prompt:
        terminal.send("")
    terminal.leave()
    assert at_the_start("Y", "pupils") == pytest.approx([PUPILS, 400, PUPILS + 400])
    assert at_the_start("Y", "households") == pytest.approx([2000, 800, 2800])
