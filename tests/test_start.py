"""start.py, on a stand-in project that installs without a network."""

import ast
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.conditions import posix_only
from tests.helpers import ROOT, text_of, write

BACKEND = """
import os, time, zipfile

def build_editable(folder, *_, **__):
    open("building", "w").close()
    while os.path.exists("slow"):
        time.sleep(0.1)
    with zipfile.ZipFile(os.path.join(folder, name := "standin-1-py3-none-any.whl"), "w") as wheel:
        wheel.writestr("standin.pth", os.getcwd())
        wheel.writestr("standin-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: standin\\nVersion: 1\\n")
        wheel.writestr("standin-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\n")
        wheel.writestr("standin-1.dist-info/RECORD", "")
    return name
"""


def start(folder):
    variables = {key: value for key, value in os.environ.items() if key not in ("FUCARACCIO_VENV", "PYTHONPATH")}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, f"{folder}/start.py"], env=variables, start_new_session=True, **pipes)


@pytest.mark.slow
@posix_only
def test_it_recovers_from_ctrl_c_and_from_a_move_of_its_folder():
    Path("a").mkdir()
    shutil.copy(ROOT / "start.py", "a")
    write("a/pyproject.toml", '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n')
    write("a/backend.py", BACKEND)
    write("a/fucaraccio.py", "print('started')")
    write("a/slow", "")
    for sign in ("a/.venv/bin/python", "a/building"):  # before pip is there, and while it works
        program = start("a")
        while not Path(sign).exists():
            assert program.poll() is None, program.communicate()
            time.sleep(0.01)
        os.killpg(program.pid, signal.SIGINT)
        assert b"Interrumpido" in program.communicate()[1] and program.returncode == 130
    Path("a/slow").unlink()
    assert start("a").communicate()[0] == b"started\n"
    assert start("a").communicate() == (b"started\n", b"")
    Path("a").rename("b")
    assert start("b").communicate()[0] == b"started\n"


def test_an_old_python_gets_the_message_before_anything_that_it_lacks():
    module = ast.parse(text_of(ROOT / "start.py"), feature_version=(3, 6))
    assert [type(each) for each in module.body[:3]] == [ast.Expr, ast.Import, ast.If]
    old = f"import sys, runpy; sys.version_info = (3, 8, 0); runpy.run_path({str(ROOT / 'start.py')!r})"
    with pytest.raises(subprocess.CalledProcessError) as failure:
        subprocess.run([sys.executable, "-c", old], capture_output=True, check=True)
    assert b"Python 3.11 or later" in failure.value.stderr
