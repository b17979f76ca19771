import errno
import os
import re
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

from tests.helpers import exported, run, saved, text_of, write


def test_replay_gives_the_same_listing_byte_for_byte_and_leaves_the_answers_alone(ejemplo):
    listing = Path("EJEMPLO.LST").read_bytes()
    answers = text_of(write("EJEMPLO.toml", "# mi nota\n" + text_of("EJEMPLO.toml")))
    Path("EJEMPLO.LST").unlink()
    run("replay", "EJEMPLO").succeeded()
    run("replay", "./EJEMPLO.toml").succeeded()
    assert Path("EJEMPLO.LST").read_bytes() == listing
    assert text_of("EJEMPLO.toml") == answers
    assert sorted(os.listdir()) == ["EJEMPLO.LST", "EJEMPLO.toml"]


def test_comments_in_the_listing_are_kept_as_numbered_backups(ejemplo):
    for number in (1, 2):
        write("EJEMPLO.LST", f"comentario {number}")
        assert f"EJEMPLO.LST.{number}" in run("replay", "EJEMPLO").succeeded().err
    assert [text_of(f"EJEMPLO.LST.{number}") for number in (1, 2)] == ["comentario 1", "comentario 2"]


@pytest.mark.parametrize(
    ("settings", "key", "expected"),
    [
        (["control=.3"], "control", [[0.3] * 4] * 3),
        (["2.control=0:0,6"], "control", [[0] * 4, [0, 0.2, 0.4, 0.6], [0] * 4]),
        (["3.control=.1 .2 .3 .4"], "control", [[0] * 4, [0] * 4, [0.1, 0.2, 0.3, 0.4]]),
        (["3.control=.1", ".2", ".3", ".4"], "control", [[0] * 4, [0] * 4, [0.1, 0.2, 0.3, 0.4]]),
        (["1.name=St. Juan", "st. juan.population=1 234 567"], "population", [1234567, 2000, 2000]),
        (["control=0:.4", "years=20"], "control", [[0, 0.1, 0.2, 0.3, 0.4]] * 3),
        (["years=5"], "infant_mortality", [[0.39278], [0.2], [0.01119]]),
        (
            ["survival_factor=1", "survival_factor.male=.9"],
            "survival_factor",
            [{"female": [1] * 17, "male": [0.9] * 17}] * 3,
        ),
    ],
)
def test_set_makes_a_new_scenario(ejemplo, settings, key, expected):
    before = text_of("EJEMPLO.toml")
    run("replay", "EJEMPLO", "--as", "Año nuevo", "--set", *settings).succeeded()
    assert [group[key] for group in saved("Año nuevo")["group"]] == expected
    assert text_of("EJEMPLO.toml") == before


def test_setting_total_fertility_solves_for_control(ejemplo):
    assert "CALCULADO control" in run("replay", "EJEMPLO", "--as", "N", "--set", "tfr=3").succeeded().out
    assert [exported("N")[group, "tfr", "1990", "", ""] for group in "123"] == pytest.approx([3, 3, 3])


def test_a_new_total_keeps_the_age_structure(examples):
    run("replay", "TENDENCIA", "--as", "N", "--set", "Obrero.population=1000").succeeded()
    before, after = exported("TENDENCIA"), exported("N")
    key, total = ("Obrero", "population", "1990", "male", "5-9"), ("Obrero", "population", "1990", "", "")
    assert after[key] == pytest.approx(1000 * before[key] / before[total])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "control=.3"], ["--as NUEVO"]),
        (["--review"], ["--as NUEVO"]),
        (["--method", "revised"], ["--as NUEVO"]),
        (["--as", "EJEMPLO"], ["ya existe", "--force"]),
        (["--as", "a/b"], ["ruta"]),
        (["--as", "COM1.x"], ["Windows"]),
        (["--as", "N", "--set", "contol=.3"], ["¿Quiso decir control?"]),
        (["--as", "N", "--set", "control"], ["falta el signo ="]),
        (["--as", "N", "--set", "4.control=.3"], ["grupo", "1, 2, 3"]),
        (["--as", "N", "--set", "control=.1 .2"], ["tiene 2 valores", "4 separados"]),
        (["--as", "N", "--set", "control="], ["tiene 0 valores"]),
        (["--as", "N", "--set", "control=15"], ["escriba .15"]),
        (["--as", "N", "--set", "control=1"], ["no existe población estable"]),
        (["--as", "N", "--set", "infant_mortality=.005"], ["--method revised"]),
        (["--as", "N", "--set", "e0=70"], ["--method revised"]),
        (["--as", "N", "--set", "1.name=total"], ["suma de todos"]),
        (["--as", "N", "--set", "migration_propensity=.5"], ["dato de regiones"]),
        (["--frobnicate"], ["no se entiende: --frobnicate"]),
    ],
)
def test_what_cannot_be_done_is_explained_and_changes_nothing(ejemplo, arguments, words):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run("replay", "EJEMPLO", *arguments).refused(*words)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_missing_run_lists_those_at_hand(ejemplo):
    run("replay", "EJEMPL").refused("Corridas en esta carpeta: EJEMPLO")


def test_a_run_from_another_folder_does_not_replace_one_here(ejemplo):
    Path("otra").mkdir()
    write("otra/EJEMPLO.toml", text_of("EJEMPLO.toml").replace("2000", "3000"))
    run("replay", "otra/EJEMPLO.toml").refused("--force")


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [("fsync", errno.ENOSPC, "disco está lleno"), ("replace", errno.EACCES, "no hay permiso")],
)
def test_a_full_disk_or_a_read_only_folder_loses_nothing(ejemplo, call, code, words):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    with mock.patch(f"os.{call}", side_effect=OSError(code, "refused")):
        run("replay", "EJEMPLO", "--as", "EJEMPLO", "--force", "--set", "control=.5").refused("EJEMPLO.toml", words)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.slow_but_first
@pytest.mark.parametrize("factors", [[], ["--set", "2.fertility_factor=1 2 1 1 1 1 .5 0"]])
def test_converting_keeps_total_fertility_so_that_compare_shows_the_method_alone(ejemplo, factors):
    run("replay", "EJEMPLO", "--as", "A", *factors).succeeded()
    run("replay", "A", "--method", "revised", "--as", "R").succeeded()
    run("replay", "R", "--method", "1988", "--as", "BACK").succeeded()
    old, new, back = (exported(name) for name in ("A", "R", "BACK"))
    kept = [key for key in old if key[1] in ("tfr", "infant_mortality") and key[0] != "total"]
    kept += [("2", "asfr", "1980", "", "15-19")] * bool(factors)
    for table in (new, back):
        assert [table[key] for key in kept] == pytest.approx([old[key] for key in kept])
    assert new["3", "population", "1995", "female", "100+"] > 0
    out = run("compare", "A", "R").succeeded().out
    assert re.search(r"^método +1988 +revisado$", out, re.MULTILINE) and "matrimonio" not in out


def test_converting_a_run_with_survival_factors_keeps_west(ejemplo):
    run("replay", "EJEMPLO", "--as", "F", "--set", "survival_factor=.99").succeeded()
    assert "Oeste" in run("replay", "F", "--method", "revised", "--as", "R").succeeded().err
    assert saved("R")["mortality_model"] == "west"


def test_help_and_version_in_both_languages():
    assert run("--version").succeeded().out.startswith("fucaraccio 1.")
    assert "repite una corrida" in run("--help").succeeded().out
    assert "walk through the saved answers" in run("replay", "--help", "--lang", "en").succeeded().out


def test_quick_paths_import_nothing_heavy(ejemplo):
    def modules(*arguments):
        command = [sys.executable, "-X", "importtime", "-m", "fucaraccio", *arguments]
        lines = (
            subprocess.run(command, input=b"", capture_output=True, check=False)
            .stderr.decode(errors="replace")
            .splitlines()
        )
        return {line.split("|")[-1].strip() for line in lines}

    assert modules() & {"numpy", "rich", "fucaraccio.dialogue.engine"} == {"fucaraccio.dialogue.engine"}
    assert modules("replay", "EJEMPLO") & {"numpy", "rich", "prompt_toolkit", "openpyxl"} == {"numpy"}
    assert "fucaraccio.sheets.assemble.holding" not in modules("replay", "EJEMPLO")


def test_a_control_worked_out_from_total_fertility_leaves_none_unused(ejemplo):
    said = run("--lang", "en", "replay", "EJEMPLO", "--as", "X", "--set", "TGF=2.1").succeeded().err
    assert "is not used" not in said + text_of("X.LST")
