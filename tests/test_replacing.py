"""Nothing is lost, and nothing is left behind, when a file cannot be written."""

import os
import subprocess
import sys
import threading
import time
from pathlib import Path

import openpyxl
import pytest

from tests.conditions import HELD, files, files_of_at_most, open_in_excel, posix_only, started, windows_only
from tests.helpers import run, saved, write

REPLACING = ("replay", "EJEMPLO", "--as", "EJEMPLO", "--force", "--set", "control=.5")


@pytest.mark.parametrize("held", HELD)
@pytest.mark.parametrize("name", ["EJEMPLO.LST", "EJEMPLO.toml"])
def test_a_run_is_replaced_whole_or_not_at_all_and_a_failure_leaves_no_backup(ejemplo, held, name):
    before = files()
    with held(name):
        run(*REPLACING).refused(name)
    assert files() == before
    run(*REPLACING).succeeded()
    after = files()
    assert saved("EJEMPLO")["group"][0]["control"] == [0.5] * 4 and len(after) == 4
    assert {name: after[f"{name}.1"] for name in before} == before


@pytest.mark.parametrize("held", HELD)
def test_a_simulation_too(held):
    run("simulate", "barrett", "--women", 50, "--as", "S").succeeded()
    before = files()
    with held("S.LST"):
        run("simulate", "barrett", "--women", 60, "--as", "S", "--force").refused("S.LST")
    assert files() == before


@pytest.mark.parametrize("held", HELD)
def test_a_held_workbook_is_refused_before_the_run_is_even_read(ejemplo, held):
    run("report", "EJEMPLO", "-o", "r.xlsx").succeeded()
    write("ROTO.toml", "format = 1")
    before = files()
    with held("r.xlsx"):
        run("report", "ROTO", "-o", "r.xlsx").refused("r.xlsx")
    assert files() == before


@windows_only
def test_a_file_that_is_held_for_a_moment_is_waited_for(ejemplo):
    is_held = threading.Event()

    def scan():
        with open_in_excel("EJEMPLO.LST"):
            is_held.set()
            time.sleep(0.7)

    (antivirus := threading.Thread(target=scan)).start()
    is_held.wait()
    run(*REPLACING).succeeded()
    antivirus.join()


@pytest.mark.slow
@pytest.mark.parametrize("command", ["export", "report"])
def test_an_unchanged_workbook_gets_no_backup_and_a_changed_one_keeps_its_extension(ejemplo, command):
    for _ in range(2):
        run(command, "EJEMPLO", "-o", "r.xlsx").succeeded()
    assert [name for name in files() if name.startswith("r.")] == ["r.xlsx"]
    assert "r.1.xlsx" in run(command, "EJEMPLO", "--yearly", "-o", "r.xlsx").succeeded().err
    assert openpyxl.load_workbook("r.1.xlsx").sheetnames


def test_a_pages_backup_keeps_its_extension(ejemplo):
    write("r.html", "mía")
    run("report", "EJEMPLO", "-o", "r.html").succeeded()
    assert files()["r.1.html"].decode() == "mía"


def test_only_our_abandoned_drafts_are_cleared(ejemplo):
    with subprocess.Popen([sys.executable, "-c", ""]) as dead:
        pass
    abandoned = [f".EJEMPLO.LST.{dead.pid}.tmp", f".otro.xlsx.{dead.pid}.tmp"]
    others = [f".notes.docx.{dead.pid}.tmp", ".mine.tmp"]
    for name in (*abandoned, *others):
        os.utime(write(name, "x"), (time.time() - 600,) * 2)
    live = write(f".B.toml.{os.getpid()}.tmp", "x")
    run("replay", "EJEMPLO").succeeded()
    assert {name for name in files() if name.endswith(".tmp")} == {*others, live}


@pytest.mark.slow_but_first
@posix_only
@pytest.mark.parametrize("limit", [2000, 20_000])
@pytest.mark.parametrize(
    "command",
    [REPLACING, ("export", "EJEMPLO", "-o", "r.xlsx"), ("report", "EJEMPLO", "--yearly", "-o", "r.xlsx")],
)
def test_a_full_disk_is_told_and_changes_nothing(ejemplo, command, limit):
    write("r.xlsx", "earlier")
    before = files()
    outcome = started(*command, preexec_fn=files_of_at_most(limit))
    assert outcome.returncode == 2 and b"disco" in outcome.stderr
    assert files() == before


@pytest.mark.parametrize("path", ["nowhere/r.csv", "folder", "r.toml", "r.xls", "EJEMPLO.LST/r.csv", "r" * 300])
@pytest.mark.parametrize("command", [("export",), ("report",), ("sweep", "--vary", "control=0")])
def test_a_bad_output_is_refused_before_the_run_is_even_read(ejemplo, command, path):
    Path("folder").mkdir()
    write("ROTO.toml", "format = 1")
    assert "ROTO" not in run(command[0], "ROTO", *command[1:], "-o", path).refused(Path(path).name).err
