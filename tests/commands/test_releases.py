"""A release says what it is, tells when a stored run gives other numbers, and keeps two programs off one name."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fucaraccio import __version__
from tests.helpers import run, text_of, write

HOLDER = "from fucaraccio.locking import claimed\nwith claimed('X'): print(flush=True); input()"


def test_the_revised_listing_and_the_page_name_the_version_and_that_of_1988_does_not(examples):
    for name in ("MUNICIPIOS", "REGIONES"):
        run("replay", name).succeeded()
    run("report", "MUNICIPIOS").succeeded()
    assert __version__ in text_of("MUNICIPIOS.LST")
    assert __version__ in text_of("MUNICIPIOS.html")
    assert __version__ not in text_of("REGIONES.LST")


@pytest.mark.slow_but_first
@pytest.mark.parametrize(("language", "title"), [("es", "POBLACION TOTAL"), ("en", "TOTAL POPULATION")])
def test_a_replay_tells_the_largest_change_from_its_listing(examples, language, title):
    run("--lang", language, "replay", "MUNICIPIOS").succeeded()
    assert "differ" not in run("--lang", "en", "replay", "MUNICIPIOS", "--as", "SAME").succeeded().err
    lines = text_of("MUNICIPIOS.LST").splitlines()
    row = lines.index(title) + 3
    start, last = lines[row].rsplit(None, 1)
    lines[row] = f"{start}  {float(last) / 1.25:.1f}"
    write("MUNICIPIOS.LST", "\n".join(lines))
    said = run("--lang", "en", "replay", "MUNICIPIOS").succeeded().err
    assert f"The largest change is +25.00%: {start.split('  ')[0]}, " in said
    assert "differ" not in run("--lang", "en", "replay", "MUNICIPIOS").succeeded().err


@pytest.mark.parametrize("command", [("replay", "REGIONES"), ("simulate", "barrett", "--women", "10")])
def test_a_name_that_another_program_is_writing_is_refused(examples, command):
    with subprocess.Popen([sys.executable, "-c", HOLDER], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        run(*command, "--as", "X", "--force").refused("otra ventana")
        Path("old").mkdir()
        run("replay", shutil.copy("REGIONES.toml", "old/X.toml")).refused("otra ventana")
        holder.communicate(b"\n")
    assert not Path("X.toml").exists()
    run(*command, "--as", "X").succeeded()
    assert not list(Path().glob(".*.lock"))
