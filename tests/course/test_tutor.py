"""The course as a learner meets it, at a terminal and on paper."""

import re
from html import unescape

import pytest

from tests.dialogue.terminal import Terminal
from tests.helpers import run, text_of


@pytest.mark.slow
def test_a_wrong_answer_gets_a_hint_and_a_second_try_and_the_verdict_waits():
    terminal = Terminal("learn", "4").send(1)
    assert "Pista: Las filas 1 y 2" in terminal.said and "1990" not in terminal.said.partition("Pista")[2]
    terminal.send(1990)
    assert 'Correcto: "1990"' in "\n".join(terminal.lines) and terminal.prompt == "SIGO ? [sí]"
    assert terminal.send("", "5.223").finish() == 0
    assert "Aciertos: 2 de 2 (1 al segundo intento)." in terminal.lines


@pytest.mark.slow
@pytest.mark.parametrize("giving_up", ["", "No se"])
def test_giving_up_shows_the_working(giving_up):
    terminal = Terminal("learn", "4").send(giving_up, "", 7, 8)
    assert terminal.finish() == 0
    assert 'Es "1990". La mortalidad se iguala antes' in terminal.said and "No: es 5223.1" in terminal.said
    assert "Aciertos: 0 de 2." in terminal.lines


@pytest.mark.parametrize(
    ("answer", "score"), [("5223", 2), ("5.223", 2), ("5,223", 2), ("5.223,1", 2), ("5 223", 2), ("5225", 1), ("5", 1)]
)
def test_fair_answers_are_right_and_others_are_not(answer, score):
    assert f"Aciertos: {score} de 2" in run("learn", 4, answers=[1990, answer]).succeeded().out


def words(path):
    return " ".join(unescape(re.sub(r"(?s)<(script|style).*?</\1>|<[^>]+>", " ", text_of(path))).split())


@pytest.mark.slow
@pytest.mark.parametrize("number", range(1, 12))
def test_a_worksheet_varies_by_seed_and_only_its_key_has_the_solutions(number):
    for name, seed in {"a": 1, "b": 2, "c": 1}.items():
        run("learn", number, "--worksheet", "--seed", seed, "-o", f"{name}.html").succeeded()
    solutions = {
        name: re.findall(r"<p><b>([^<]+)</b> ([^<]+)</p></div>", text_of(f"{name}-clave.html")) for name in "abc"
    }
    assert solutions["a"] == solutions["c"] != solutions["b"]
    assert words("a.html").count("Respuesta:") == len(solutions["a"]) >= 2
    assert not any(unescape(working) in words("a.html") for _, working in solutions["a"])
    assert "Enter" not in words("a.html")


def test_the_key_to_a_step_by_hand_follows_from_the_sheet_alone():
    run("learn", 11, "--worksheet", "--seed", 5).succeeded()
    sheet = words("ejercicio-11-5.html")
    women, survival, rate = map(float, re.search(r"20-24 (\S+) (\S+) (\S+)", sheet).groups())
    before, after, share, lives = map(
        float, re.search(r"nacen (\S+) .*? y (\S+) en.*?, (\S+) son .*? y (\S+)", sheet).groups()
    )
    births = 2.5 * (before + after)
    key = [
        float(each) for each in re.findall(r"<p><b>(\d+)\.</b> [^¿<]+</p></div>", text_of("ejercicio-11-5-clave.html"))
    ]
    assert key == pytest.approx([women * survival, women * rate, births, births * share * lives], abs=0.5)


def test_a_worksheet_states_the_answers_that_the_questionnaire_was_given():
    run("learn", 7, "--worksheet", "-o", "a.html").succeeded()
    propensity = re.search(r"Es -(\S+) \* \(oferta", words("a-clave.html"))[1]
    assert float(re.search(r'class="datum">.*<b>(.*)</b>', text_of("a.html"))[1]) == float(propensity)


def test_a_worksheet_needs_its_lesson():
    run("learn", "--worksheet").refused("learn 2 --worksheet")
    run("learn", 2, "--worksheet", "-o", "x.pdf").refused(".html")
