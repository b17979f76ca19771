"""What happens to a dialogue's answers when something gets in the way of its journal."""

import re
import shutil
from pathlib import Path

import pytest

from tests.conditions import files, read_only
from tests.dialogue.terminal import Terminal
from tests.helpers import APPENDIX, run, saved, text_of, write

pytestmark = pytest.mark.slow


@pytest.fixture
def expected():
    run(answers=["PLAIN", *APPENDIX[1:]]).succeeded()
    return saved("PLAIN")


def interrupted(terminal):
    terminal.child.sendintr()
    assert terminal.finish() == 130
    return terminal.said


def block():
    Path("X.partial").unlink()
    Path("X.partial").mkdir()


def test_after_a_failed_write_the_journal_is_written_whole_again(expected):
    terminal = Terminal().send(*APPENDIX[:5])
    block()
    terminal.send(*APPENDIX[5:8])
    assert terminal.said.count("no están guardadas") == 1
    Path("X.partial").rmdir()
    assert "vuelven a estar guardadas" in terminal.send(APPENDIX[8]).said
    terminal.child.kill(9)
    terminal.finish()
    Terminal().send("X", "", *APPENDIX[9:], 3).leave()
    assert saved("X") == expected and not [name for name in files() if name.startswith(".")]


def test_ctrl_c_tells_the_truth_and_keeps_a_copy_elsewhere(expected, folder):
    terminal = Terminal(TMPDIR=str(folder)).send(*APPENDIX[:5])
    block()
    said = interrupted(terminal.send(*APPENDIX[5:8]))
    assert "NO se guardaron" in said and "Sus respuestas están guardadas" not in said
    Path("X.partial").rmdir()
    shutil.copy(next(folder.glob("fucaraccio-*/X.partial")), ".")
    Terminal().send("X", "", *APPENDIX[8:], 3).leave()
    assert saved("X") == expected


@pytest.mark.parametrize("answered", [1, 6])
def test_a_second_dialogue_with_the_same_name_is_told(expected, answered):
    first = Terminal().send(*APPENDIX[:answered])
    second = Terminal().send("X")
    assert "otra ventana" in second.said and second.prompt.startswith("?")
    review = Terminal("replay", "PLAIN", "--review", "--as", "X")
    assert review.finish() == 2 and "otra ventana" in review.said
    first.send(*APPENDIX[answered:], 3).leave()
    assert saved("X") == expected


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-8-sig"])
def test_a_journal_saved_again_by_notepad_resumes(expected, encoding):
    interrupted(Terminal().send(*APPENDIX[:8]))
    Path("X.partial").write_bytes(text_of("X.partial").replace("\n", "\r\n").encode(encoding))
    interrupted(Terminal().send("X", "", *APPENDIX[8:10]))
    Terminal().send("X", "", *APPENDIX[10:], 3).leave()
    assert saved("X") == expected


@pytest.mark.parametrize(
    "header",
    [
        '{"format": 1, "opti',
        "{}",
        '{"format": 1, "options": 7}',
        '{"format": 1, "review": "= ="}',
        '{"format": 1, "options": {"method": "x"}}',
    ],
)
def test_a_damaged_journal_is_kept_and_its_answers_are_offered(expected, header):
    interrupted(Terminal().send(*APPENDIX[:8]))
    damaged = write("X.partial", re.sub("^.*", header, text_of("X.partial"))) and text_of("X.partial")
    terminal = Terminal().send("X")
    assert "está dañado" in terminal.said
    terminal.send(*[""] * 7, *APPENDIX[8:], 3).leave()
    assert saved("X") == expected and text_of("X.partial.1") == damaged


def test_a_command_in_a_terminal_offers_to_try_again(expected):
    with read_only("PLAIN.LST"):
        terminal = Terminal("replay", "PLAIN", "--as", "PLAIN", "--force", "--set", "control=.5")
        assert "OTRA VEZ" in terminal.send("").prompt and saved("PLAIN") == expected
    assert terminal.send("").finish() == 0
    assert saved("PLAIN")["group"][0]["control"] == [0.5, 0.5]
    assert sorted(files()) == ["PLAIN.LST", "PLAIN.LST.1", "PLAIN.toml", "PLAIN.toml.1"]
