import re
import shlex
from pathlib import Path

import pytest

from tests.dialogue.terminal import Terminal
from tests.helpers import TRANSCRIPTS, run, text_of
from tests.transcripts import cases, recorded

CASES = [
    pytest.param(answers, command, file, id=file.name, marks=pytest.mark.slow if answers.stem == "lesson-9" else ())
    for answers, command, file in cases()
]


def without_simulated_figures(text):
    """numpy does not promise the same random numbers from one release to the next."""
    return re.sub(r"[\d\s]+", " ", text)


@pytest.mark.parametrize(("answers", "command", "transcript"), CASES)
def test_each_transcript_is_what_its_answers_give(answers, command, transcript):
    steady = without_simulated_figures if answers.stem in ("lesson-9", "lesson-12") else str
    assert steady(recorded(answers, command)) == steady(text_of(transcript))


@pytest.mark.parametrize("number", [*range(1, 9), pytest.param(9, marks=pytest.mark.slow), *range(10, 13)])
def test_each_lesson_tells_right_from_wrong_and_writes_nothing(number):
    answers = text_of(TRANSCRIPTS / f"lesson-{number}.answers").split()
    right = run("learn", number, answers=answers).succeeded().out
    assert re.search(r"Aciertos: (\d) de \1\.", right) and "No: es" not in right
    last = -9 if number == 5 else -1  # lesson 5 ends with the eight factors
    answers[last] = "1" if answers[last] == "2" else "2"
    assert run("learn", number, answers=answers).succeeded().out.count("No: es") == 1
    assert not list(Path().iterdir())


def test_a_lesson_puts_the_learners_own_numbers_into_the_formulas():
    out = run("learn", 2, answers=[11, 1, 5, 0, 0.4, 4.67]).succeeded().out
    assert "k = 5 / 10 = 0.5" in out and "tasa de 9.33" in " ".join(out.split())


@pytest.mark.slow
def test_the_course_in_a_terminal_records_what_was_seen():
    terminal = Terminal("learn", "--transcript", "t.txt").send(4, "<", 4, "?", 3, "", 5223.1)
    assert terminal.prompt == "? [5]"
    assert terminal.send(0).finish() == 0
    assert text_of("t.txt").count("Correcto") == 2 and "\x1b" not in text_of("t.txt")


@pytest.mark.slow
@pytest.mark.parametrize("number", [4, 6, 8, 10, 12])
def test_what_a_lesson_says_to_try_works_in_an_empty_folder(number):
    said = run("learn", number, answers=text_of(TRANSCRIPTS / f"lesson-{number}.answers").split()).out
    commands = re.findall(r"(?m)^  fucaraccio (.*)", said)
    assert len(commands) > 1
    for command in commands:
        run(*shlex.split(command)).succeeded()
