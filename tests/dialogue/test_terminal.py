"""Every way of answering at a terminal must end in the same answers file as the plain run."""

import re
import signal
from pathlib import Path

import pytest

from tests.dialogue.terminal import Terminal
from tests.helpers import APPENDIX, THREE_GROUPS, run, saved, text_of

START = ["X", 2, 15, 1980, 3, 1, 2000, 1, 2000, 1, 2000, 1]
FERTILITY, MORTALITY = THREE_GROUPS[12:60], THREE_GROUPS[60:]


@pytest.fixture
def plain(ejemplo):
    return text_of("EJEMPLO.toml")


def finished(terminal, name="X"):
    terminal.send(3).leave()
    assert not list(Path().glob("*.partial"))
    return text_of(f"{name}.toml")


def test_the_plain_run_scrolls_like_the_original(plain):
    terminal = Terminal().send(*START, *FERTILITY, *MORTALITY)
    assert "1 NO GRABO 2 GRABO" in terminal.prompt
    assert finished(terminal) == plain
    assert (
        "GRUPO SOCIAL 1\nEDAD DE INGRESO AL MATRIMONIO. LA MENOR ES 11 ANOS\nANO          1980 ? 11\n" in terminal.text
    )
    assert "1980: 9.33, 1985: 9.33, 1990: 5.64, 1995: 4.85" in terminal.text
    assert "1980: 20.0/18.0" in terminal.text


@pytest.mark.slow
def test_going_back_as_far_as_the_start_brings_later_answers_back(plain):
    terminal = Terminal().send("WRONG", *START[1:], 11, 12, 14)
    terminal.send(*["<"] * 15)
    assert terminal.prompt == "? [WRONG]"
    terminal.send("X", *[""] * 12)
    assert terminal.prompt == "ANO          1985 ? [12]"
    terminal.send(11, "", *FERTILITY[3:], *MORTALITY)
    assert finished(terminal) == plain


@pytest.mark.slow
def test_help_and_slips_cost_nothing(plain):
    terminal = Terminal().send(*START[:7], "105")
    assert "Si son 105 por ciento, escriba 1.05" in " ".join(terminal.text.split())
    terminal.send(*START[7:], *FERTILITY[:12], "?")
    assert "anticonceptivos totalmente eficaces" in terminal.text and "Rango: 0 a 1" in terminal.text
    assert re.fullmatch(r" grupo 1/3 \| fecundidad \| 40% \| < atrás  \? ayuda.*", terminal.toolbar)
    terminal.send("15", "nan", *FERTILITY[12:], 2, 2, "45", *MORTALITY[2:])
    said = " ".join(terminal.text.split())
    assert "escriba .15" in said and "no es un número" in said and "Si son 45 por mil, escriba .045" in said
    assert finished(terminal) == plain


@pytest.mark.slow
def test_series_and_defaults(plain):
    terminal = Terminal().send(*START[:8], "", "", "", "")
    terminal.send("11 11 14 16", 1, "", "", "", "5 5", "10:10", "0:0")
    assert terminal.prompt == "ANO          1980 ? [11]"
    terminal.send("11 11 14 16", "1 1 1 1", "10:10", "0,0 0 0 0", "17:17", "1:1", "12 12 12 12", "0:0")
    terminal.send("", 2, "0,39278 .2 .2", ".2:.2", ".01119", "", "", "")
    assert finished(terminal) == plain


@pytest.mark.slow
def test_pasting_a_column_and_a_row(plain):
    terminal = Terminal().send(*START)
    terminal.paste("\r\n".join(FERTILITY[:16]) + "\r\n").send(4)
    terminal.paste("1\t2\r\n3\t4\r\n")
    assert "una sola fila o columna" in " ".join(terminal.text.split())
    slip = [*FERTILITY[16:20], "100", *FERTILITY[21:]]
    terminal.paste("\t".join(slip) + "\r\n").send(4, 1, *MORTALITY)
    assert finished(terminal) == plain


@pytest.mark.slow
def test_a_head_count_with_two_readings_is_asked_about(plain):
    terminal = Terminal().send(*START[:6], "2.000")
    assert terminal.lines[terminal.screen.cursor.y - 2 :][:2] == ["1 2000", "2 2"]
    terminal.send(1, 1, "2 000", 1, "2.000,0", 1, *FERTILITY, *MORTALITY)
    assert finished(terminal) == plain


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGHUP, "Ctrl-C"])
def test_resuming(plain, how):
    terminal = Terminal().send(*START, *FERTILITY[:6], 0.5, "<")
    if how == "Ctrl-C":
        terminal.child.sendintr()
        assert terminal.finish() == 130
        assert "están guardadas" in terminal.text
    else:
        terminal.child.kill(how)
        terminal.finish()
    terminal = Terminal().send("X")
    assert "X QUEDO SIN TERMINAR, CON 17 RESPUESTAS" in terminal.text
    terminal.send("")
    assert terminal.lines[terminal.screen.cursor.y - 1 :][:2] == [
        "DEME LA PROPORCION ULTIMA DE CASADAS EJ. .95",
        "ANO          1990 ? [0.5]",
    ]
    assert finished(terminal.send(*FERTILITY[6:], *MORTALITY)) == plain


@pytest.mark.slow
def test_a_review_with_enter_alone(plain):
    terminal = Terminal("replay", "EJEMPLO", "--review", "--as", "X").send(*[""] * len(THREE_GROUPS))
    assert finished(terminal) == plain


@pytest.mark.slow
def test_a_review_jumps_to_a_section_and_a_group(plain):
    run(
        "replay", "EJEMPLO", "--as", "OFF", "--set", "2.marriage_age=12 11 14 16", "3.infant_mortality=.1 .01119 .01119"
    )
    terminal = Terminal("replay", "OFF", "--review", "--as", "X").send("", ">mortalidad 3")
    assert terminal.prompt == "ANO 1980 ? [0.1]"
    terminal.send(".01119", ">fec", ">grupo 2")
    assert terminal.prompt == "ANO          1980 ? [12]"
    assert finished(terminal.send(11, ">fin")) == plain


@pytest.mark.slow
def test_adding_years_and_a_group_asks_only_for_what_is_new(plain):
    run(
        answers=[
            "SMALL",
            2,
            10,
            1980,
            2,
            1,
            *[2000, 1] * 2,
            *(x for i, x in enumerate(FERTILITY[:32]) if i % 4 < 3),
            2,
            2,
            0.39278,
            0.2,
            0.2,
            0.2,
            2,
        ]
    ).succeeded()
    terminal = Terminal("replay", "SMALL", "--review", "--as", "X").send("", "", 15, "", 3, 2000, 1)
    assert terminal.prompt == "ANO          1995 ? [14]"
    terminal.send(*FERTILITY[3:32:4], *FERTILITY[32:], 0.2, 0.2, ".01119:.01119")
    assert finished(terminal) == plain


@pytest.mark.slow
def test_an_existing_name_offers_its_answers_or_another_name(plain):
    Path("EJEMPLO.LST").unlink()
    terminal = Terminal().send("EJEMPLO")
    assert "YA EXISTE LA CORRIDA EJEMPLO" in terminal.text
    terminal.send(2, "a/b", "EJEMPLO", "")
    terminal.leave()
    assert "no sirve como nombre" in terminal.text
    assert text_of("EJEMPLO.toml") == plain and "POBLACION TOTAL" in text_of("EJEMPLO.LST")


@pytest.mark.slow
def test_a_file_that_cannot_be_saved_can_be_tried_again():
    Path("X.LST").mkdir()
    terminal = Terminal().send(*APPENDIX, 3)
    assert "X.LST: no se puede escribir" in terminal.text
    Path("X.LST").rmdir()
    terminal.send("").leave()
    assert "POBLACION TOTAL" in text_of("X.LST")


@pytest.mark.slow
@pytest.mark.parametrize(
    "setting", [{}, {"NO_COLOR": "1"}, {"TERM": "dumb"}, {"encoding": "cp1252"}, {"encoding": "cp437"}]
)
def test_the_closing_screen_fits_80_by_24_on_any_terminal(setting):
    terminal = Terminal(**setting).send(*APPENDIX[:6], "1 400 000 000", *APPENDIX[7:], 3)
    screen = "\n".join(terminal.lines)
    terminal.leave()
    for part in (
        "X: 1 grupo social",
        "1 400 000 000",
        "hombres 1980  mujeres",
        "Hijos/mujer",
        "Resultados en X.LST",
        "2 LIBRO DE EXCEL",
    ):
        assert part in screen
    assert ("#" if setting.get("encoding") == "cp1252" else "█") * 10 in screen
    coloured = re.search(r"\x1b\[(\d+;)*(3[1-8]|9[0-7])[;m]", terminal.raw)
    assert bool(coloured) == ("NO_COLOR" not in setting and "TERM" not in setting)
    assert ("\x1b" in terminal.raw) == ("TERM" not in setting)


@pytest.mark.slow
def test_with_output_redirected_the_questions_stay_on_the_screen():
    terminal = Terminal(shell="> out.txt").send(*APPENDIX, 3)
    terminal.leave()
    assert "ANO INICIAL, EJ. 1980 ? 1980" in terminal.text
    assert "ANO INICIAL, EJ. 1980 ? 1980" in text_of("out.txt") and "\x1b" not in text_of("out.txt")


@pytest.mark.slow
def test_names_that_look_like_markup_stay_text():
    terminal = Terminal().send("X", 2, 5, 1980, "[red]a; :smile:", 1, 5, 1, 5, 1)
    terminal.send(*["14:14", "1:1", "5:5", "0:0"] * 2, 2, 2, 0.1, 0.1, 2, *[2] * 7)
    assert re.search(r"EDAD \\ GRUPO +\[red\]a +:smile: +TOTAL", terminal.text)
    terminal.send(3).leave()
    assert [group["name"] for group in saved("X")["group"]] == ["[red]a", ":smile:"]
