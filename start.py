"""Install fucaraccio into its own environment beside this file, and start it.

python start.py            the dialogue; any other arguments go to fucaraccio
python start.py --test     the quick tests; other arguments go to pytest, and `-m slow` runs the rest
"""

# Any Python 3 from 3.6 must be able to read this file, and get as far as the message about versions.
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Hace falta Python 3.11 o posterior. / Python 3.11 or later is needed.")

import os
import shutil
import subprocess
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = Path(os.environ.get("FUCARACCIO_VENV", ROOT / ".venv")).resolve()
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
UNFINISHED, PLACE = HOME / "installing", HOME / "place"
HERE = os.fsencode(os.pathsep.join([str(ROOT), str(HOME)]))
FAILED = "No se pudo instalar; revise la conexión. / The install failed; check the connection."
NO_VENV = "No se pudo crear el entorno / The environment could not be made: "


def has_moved() -> bool:
    return PLACE.exists() and PLACE.read_bytes() != HERE


def can_run(code: str) -> bool:
    try:
        return not subprocess.run([PYTHON, "-c", code], stdin=subprocess.DEVNULL, capture_output=True).returncode
    except OSError:
        return False


def install(extras: str) -> None:
    """Skipped while pyproject.toml and the folder's place are as they were at the last install."""
    stamp, wanted = HOME / ("installed" + extras), (ROOT / "pyproject.toml").read_bytes() + HERE
    is_spoilt = UNFINISHED.exists() or has_moved()
    if not is_spoilt and stamp.exists() and stamp.read_bytes() == wanted and can_run(""):
        return
    sys.stderr.write("Instalando / Installing ...\n")
    is_new = is_spoilt or not can_run("import pip")
    if is_new and (HOME / "pyvenv.cfg").exists():
        shutil.rmtree(HOME, ignore_errors=True)
    HOME.mkdir(parents=True, exist_ok=True)
    UNFINISHED.touch()
    if is_new:
        venv.create(HOME, with_pip=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", "." + extras], cwd=ROOT, stdin=subprocess.DEVNULL):
        if not is_new:
            UNFINISHED.unlink()
        sys.exit(FAILED)
    PLACE.write_bytes(HERE)
    stamp.write_bytes(wanted)
    UNFINISHED.unlink()


def main(arguments: list[str]) -> int:
    is_test = arguments[:1] == ["--test"]
    try:
        install("[test]" * is_test)
    except KeyboardInterrupt:
        sys.stderr.write("\nInterrumpido: repita la orden. / Interrupted: give the command again.\n")
        return 130
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(NO_VENV + str(error))
    if is_test:
        return subprocess.call([PYTHON, "-m", "pytest", "-q", "-n", "auto", "-m", "not slow", *arguments[1:]], cwd=ROOT)
    with subprocess.Popen([PYTHON, "-m", "fucaraccio", *arguments]) as program:
        while True:
            try:
                return program.wait()
            except KeyboardInterrupt:  # the program gets it too, and says what was saved
                continue


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
