"""Nothing in a file of answers marks its code page."""

import subprocess
import sys
from pathlib import Path

import pytest

from fucaraccio.dialogue.consoles.plain import Pipe


@pytest.mark.parametrize(("encoding", "notes"), [("cp1252", 1), ("utf-8", 0), ("utf-16", 0)])
def test_answers_that_may_be_misread_get_one_note(encoding, notes, capsys):
    data = "Tarapacá\nÑuble\n".encode(encoding)
    Path("a.txt").write_bytes(data)
    assert [line.strip() for line in Pipe(Path("a.txt")).lines] == ["Tarapacá", "Ñuble"]
    assert capsys.readouterr().err.count("Windows-1252") == notes
    script = "from fucaraccio.dialogue.consoles.plain import Pipe; [*Pipe().lines]"
    piped = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True, check=True)
    assert piped.stderr.count(b"Windows-1252") == notes
