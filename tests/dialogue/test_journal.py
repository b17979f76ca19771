import shutil
from pathlib import Path

import pytest

from fucaraccio import InputError
from fucaraccio.dialogue.engine.journal import Journal, unfinished
from tests.dialogue.terminal import Terminal
from tests.helpers import APPENDIX, SAMPLES, saved, write


def test_a_torn_last_line_loses_only_itself():
    journal = Journal("X", {}).begin(print)
    journal.record([("a", "1"), ("b", "2")])
    journal.record([("a", "1")])
    journal.record([("a", "1"), ("c", "ñ")])
    with journal.path.open("ab") as file:
        file.write(b'\n["d", "4')
    journal = unfinished("X")
    assert (journal.given, journal.known["b"]) == ([("a", "1"), ("c", "ñ")], "2")
    journal.record([*journal.given, ("d", "5")])
    assert unfinished("X").given[-1] == ("d", "5")


def test_a_journal_from_a_newer_release_is_left_alone():
    write("X.partial", '{"format": 2}')
    with pytest.raises(InputError, match="más nuevo"):
        unfinished("X")


def test_the_frozen_journal_of_format_1_resumes():
    shutil.copy(SAMPLES / "format-1.partial", "X.partial")
    terminal = Terminal().send("X", "", *APPENDIX[10:], 3)
    terminal.leave()
    assert saved("X")["group"][0]["marriage_age"] == [11, 12]
    assert not Path("X.partial").exists()
