import csv
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.helpers import THREE_GROUPS, run

TABLES = [
    ("export", "EJEMPLO"),
    ("sweep", "EJEMPLO", "--vary", "control=.1 0:.5", "2.marriage_age=12 14"),
    ("fit", "donoso-1979.csv"),
    ("simulate", "barrett", "--women", 50),
]


def number_or_text(text):
    try:
        return float(text)
    except ValueError:
        return text


@pytest.mark.slow
@pytest.mark.parametrize("command", TABLES)
def test_the_name_of_the_file_chooses_its_format(examples, command):
    heading, *rows = csv.reader(run(*command, "--format", "csv").succeeded().out.splitlines())
    expected = [[number_or_text(cell) for cell in row] for row in rows]
    run(*command, "-o", "t.XLSX").succeeded()
    first, *others = openpyxl.load_workbook("t.XLSX").active.values
    assert list(first) == heading
    assert [[number_or_text("" if cell is None else cell) for cell in row] for row in others] == expected
    run(*command, "-o", "t.json").succeeded()
    records = json.loads(Path("t.json").read_bytes())
    assert [[number_or_text(record[key]) for key in heading] for record in records] == expected


@pytest.mark.parametrize(
    "command",
    [
        *((*each, "-o") for each in TABLES),
        ("report", "EJEMPLO", "-o"),
        ("simulate", "barrett", "--women", 50, "--histories"),
        ("--transcript",),
    ],
)
def test_no_output_replaces_a_runs_answers(examples, command):
    answers = Path("SALUD.toml").read_bytes()
    run(*command, "SALUD.toml", answers=THREE_GROUPS).refused("SALUD.toml", "respuestas de una corrida")
    assert Path("SALUD.toml").read_bytes() == answers


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--format", "csv", "-o", "t.xlsx"], "es texto"),
        (["--format", "xlsx", "-o", "t.csv"], "como .xlsx"),
        (["-o", "t.xls"], "como .xlsx"),
    ],
)
def test_no_file_is_written_that_excel_would_not_open(examples, options, words):
    run("export", "EJEMPLO", *options).refused(words)
    assert not Path(options[-1]).exists()


def test_a_sweep_that_fails_midway_leaves_no_workbook_and_no_traceback(examples):
    program = "import sys, fucaraccio.cli as c, fucaraccio.model.sweeping as s; s.BATCH = 12; sys.exit(c.main())"
    command = ["sweep", "EJEMPLO", "--vary", "control=0 .1 .2 1", "-o", "t.xlsx"]
    outcome = subprocess.run([sys.executable, "-c", program, *command], capture_output=True, check=False)
    assert outcome.returncode == 2
    assert b"control=1" in outcome.stderr
    assert b"Traceback" not in outcome.stderr
    assert not list(Path().glob("*t.xlsx*"))


def test_a_report_under_a_tables_name_says_what_it_is(examples):
    assert "página web" in run("report", "EJEMPLO", "-o", "z.csv").succeeded().err
    assert "AVISO" not in run("report", "EJEMPLO", "-o", "z.htm").succeeded().err


def test_an_interval_of_totals_says_how_to_get_one_by_age(examples):
    command = ("export", "MUNICIPIOS", "--ages", "6-11", "--variables", "population_low")
    assert "--trajectories" in run(*command).succeeded().err
    assert ",6-11," in run(*command, "--trajectories", 10).succeeded().out
