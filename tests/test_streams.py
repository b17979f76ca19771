"""Pipes, closed outputs, and what Windows' shells do to text."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conditions import PROGRAM, pipe_without_reader, posix_only, started
from tests.helpers import APPENDIX, ROOT, THREE_GROUPS, run, saved, text_of, write

SAVING = {
    "dialogue": ((), ["N", *THREE_GROUPS[1:]]),
    "replay": (("replay", "EJEMPLO", "--as", "N", "--set", "tfr=3"), ()),
    "import": (("import", "censo.csv", "supuestos.csv", "--as", "N"), ()),
    "simulate": (("simulate", "barrett", "--women", 50, "--as", "N"), ()),
    "simulate to csv": (("simulate", "barrett", "--women", 50, "--as", "N", "--format", "csv"), ()),
}


def is_saved():
    return saved("N")["format"] == 1 and len(text_of("N.LST")) > 1000


@pytest.mark.slow
@pytest.mark.parametrize("closed", [["stdout"], ["stdout", "stderr"]])
@pytest.mark.parametrize(("arguments", "answers"), SAVING.values(), ids=SAVING)
def test_a_run_is_saved_though_nobody_reads_the_output(examples, arguments, answers, closed):
    with pipe_without_reader() as pipe:
        assert started(*arguments, answers=answers, **dict.fromkeys(closed, pipe)).returncode == 0
    assert is_saved()


def test_an_export_ends_quietly_with_its_reader(examples):
    with pipe_without_reader() as pipe:
        outcome = started("export", "TENDENCIA", stdout=pipe)
    assert (outcome.returncode, outcome.stderr) == (0, b"")


@pytest.mark.slow
@posix_only
def test_with_no_output_at_all_a_run_is_saved_and_an_export_says_so(examples):
    assert started(*SAVING["replay"][0], preexec_fn=lambda: os.close(1)).returncode == 0 and is_saved()
    outcome = started("export", "N", preexec_fn=lambda: os.close(1))
    assert outcome.returncode == 2 and b"-o" in outcome.stderr


@pytest.mark.slow_but_first
@pytest.mark.skipif(not Path("/dev/full").exists() or os.name == "nt", reason="no such device")
@pytest.mark.parametrize("arguments", [("export", "EJEMPLO"), ("list",), ("--help",)])
def test_output_to_a_full_disk_is_an_error(examples, arguments):
    with Path("/dev/full").open("wb") as full:
        outcome = started(*arguments, stdout=full)
    assert outcome.returncode == 2 and b"disco" in outcome.stderr


def test_on_a_pipe_each_prompt_comes_before_its_answer_is_read():
    with subprocess.Popen(PROGRAM, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
        for answer, prompt in [("X", b"NOMBRE\n? "), (2, b"  ? "), (5, b"MINIMO 5 ? "), (1980, b"EJ. 1980 ? ")]:
            seen = b""
            while not seen.replace(b"\r", b"").endswith(prompt):
                byte = program.stdout.read(1)
                assert byte, seen
                seen += byte
            program.stdin.write(f"{answer}\n".encode())
            program.stdin.flush()
        program.communicate()
    assert program.returncode == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_answers_come_from_a_file_in_any_of_notepads_encodings(encoding):
    Path("a.txt").write_bytes("\r\n".join(map(str, ["Perú", *APPENDIX[1:]])).encode(encoding))
    run("--answers", "a.txt").succeeded()
    run(answers=APPENDIX).succeeded()
    assert saved("Perú") == saved("X")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere file names are always Unicode")
def test_a_name_that_an_ascii_system_cannot_hold_is_refused():
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    outcome = started(answers=["Perú"], env=plain)
    assert outcome.returncode == 2 and b"no admite esas letras" in outcome.stderr


def test_a_slip_in_the_answers_names_the_file_and_line(ejemplo):
    run("--answers", write("a.txt", "X\n2\n7\n")).refused("a.txt, línea 3")
    run("--answers", "b.txt").refused("b.txt", "no existe")
    run("replay", "EJEMPLO", "--answers", "a.txt").refused("quite --answers")
    assert "Aciertos: 2" in run("learn", 4, "--answers", write("c.txt", "3\n5223")).succeeded().out


@pytest.mark.parametrize("page", ["cp1252", "cp850", "cp437"])
def test_text_that_was_decoded_twice_gets_a_warning(examples, page):
    run("replay", "EJEMPLO", "--as", "A", "--set", "1.name=Bogotá", "2.name=Ñuñoa", "3.name=São João").succeeded()
    table = run("export", "A", "--inputs").succeeded().data
    Path("good.csv").write_bytes(table)
    assert "tildes" not in run("import", "good.csv", "--as", "G").succeeded().err
    Path("t.csv").write_bytes(table.decode(page).encode("utf-16"))
    assert 'parece ser "Bogotá"' in run("import", "t.csv", "--as", "B").succeeded().err
    assert "Bogotá" in run("read", "t.csv").succeeded().out


def test_accents_that_a_pipe_made_question_marks_get_a_warning():
    assert (
        "--answers"
        in run(
            answers=[
                "X",
                2,
                5,
                1980,
                "Bogot?, Cali",
                1,
                5,
                1,
                5,
                1,
                *["14:14", "1:1", "5:5", "0:0"] * 2,
                2,
                2,
                0.1,
                0.1,
                2,
            ]
        )
        .succeeded()
        .err
    )


@pytest.mark.parametrize(
    ("words", "values"),
    [
        (["net_migration=-5,5", "-6,5", "-.5"], [-5.5, -6.5, -0.5]),
        (["net_migration=", "-1e1", "-,5", "-7"], [-10, -0.5, -7]),
    ],
)
def test_negative_values_are_never_taken_for_flags(ejemplo, words, values):
    run("replay", "EJEMPLO", "--method", "revised", "--set", *words, "--as", "N").succeeded()
    assert saved("N")["group"][0]["net_migration"] == values


@pytest.mark.parametrize("digits", [25, 400, 5000])
def test_a_number_of_endless_digits_is_refused(examples, digits):
    huge, answers = "9" * digits, text_of("EJEMPLO.toml")
    for setting in ("years=#", "first_year=#", "population=#", "#.control=0", "control=0:#", "tfr=#"):
        run("replay", "EJEMPLO", "--as", "N", "--set", setting.replace("#", huge)).refused()
    for setting in ("seed=#", "women=#", "planning.spacing=[#]", "marriage.first={ages=[#],values=[1]}"):
        run("simulate", "barrett", "--set", setting.replace("#", huge)).refused()
    run("sweep", "EJEMPLO", "--vary", f"control=0:1:{huge}").refused()
    run("export", "EJEMPLO", "--ages", f"0-{huge}").refused()
    for key in ("years", "first_year", "population", "control"):
        write("H.toml", re.sub(rf"(?m)^{key} = .*", f"{key} = {huge}", answers, count=1))
        run("replay", "H").refused("H.toml", "línea")


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name
)
def test_the_manuals_commands_mean_the_same_in_cmd_and_powershell(page):
    text = text_of(page)
    commands = re.findall(r"(?m)^(?:\$ )?((?:fucaraccio|python) .*)", text) + re.findall(
        r"`(fucaraccio [^`\[]*)`", text
    )
    for command in commands:
        assert shlex.split(command)
        assert not re.search(r"[<>|&#',;{}()$%@^]", re.sub(r'"[^"$%]*"', "", command)), command
