"""The journal without a terminal, and so on Windows too."""

import subprocess
import sys

import pytest

from fucaraccio import InputError
from fucaraccio.dialogue.engine.journal import Journal, unfinished, waiting
from fucaraccio.locking import claimed
from tests.conditions import files, open_in_excel, windows_only

ANSWERS = [("a", "1"), ("b", "ñ"), ("c", "3")]


@windows_only
def test_answers_given_while_the_journal_is_held_are_saved_once_it_is_free():
    journal = Journal("X", {}).begin(print)
    journal.record(ANSWERS[:1])
    with open_in_excel("X.partial"), pytest.raises(InputError):
        journal.record(ANSWERS[:2])
    assert "están guardadas" in journal.leave()
    assert unfinished("X").given == ANSWERS[:2]


def test_a_journal_that_was_deleted_comes_back_with_the_answers_taken_back():
    journal = Journal("X", {}).begin(print)
    journal.record(ANSWERS)
    journal.path.unlink()
    journal.record(ANSWERS[:1])
    assert (unfinished("X").given, unfinished("X").known) == (ANSWERS[:1], dict(ANSWERS))


def test_a_name_is_held_by_one_process_until_it_dies():
    Journal("X", {}).begin(print)
    holder = "from fucaraccio.locking import claimed\nwith claimed('X'): print(flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", holder], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        with pytest.raises(InputError, match="otra ventana"):
            waiting("X")
        other.kill()
    with claimed("X"):
        assert unfinished("X")
    assert list(files()) == ["X.partial"]
