import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the program does, before numpy loads

import compileall
import gc
import shutil
from functools import cache

import pytest
from hypothesis import HealthCheck, settings

from fucaraccio import language
from fucaraccio.commands.shared import arguments
from tests.helpers import ROOT, THREE_GROUPS, run

gc.set_threshold(100_000)  # as the program does: collecting the tests makes many objects and little garbage
settings.register_profile(
    "quick", derandomize=True, max_examples=40, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_sessionstart(session):
    """Compile the package as an install does, or under PYTHONDONTWRITEBYTECODE every process started would."""
    if not hasattr(session.config, "workerinput"):  # once, and not in each of xdist's workers
        compileall.compile_dir(ROOT / "fucaraccio", quiet=2)


@pytest.hookimpl(tryfirst=True)  # before -m chooses
def pytest_collection_modifyitems(items):
    seen = set()
    for item in items:
        if item.get_closest_marker("slow_but_first"):
            if item.function in seen:
                item.add_marker("slow")
            seen.add(item.function)


@pytest.fixture(autouse=True, scope="session")
def one_parser_for_each_language():
    """A user's process builds the command line's parser once; this one would build it for thousands of commands."""
    build = arguments._parser
    worded_in = cache(lambda _: build())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arguments, "_parser", lambda: worded_in(language.current()))
        yield


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Every test works in an empty folder, in Spanish."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FUCARACCIO_LANG", raising=False)
    language.use("es")
    return tmp_path


@pytest.fixture(scope="session")
def folder_with_ejemplo(tmp_path_factory):
    path = tmp_path_factory.mktemp("ejemplo")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(path)
        patch.delenv("FUCARACCIO_LANG", raising=False)
        run(answers=THREE_GROUPS).succeeded()
    return path


@pytest.fixture
def ejemplo(folder, folder_with_ejemplo):
    """The three-group example, saved by the dialogue."""
    for file in folder_with_ejemplo.iterdir():
        shutil.copyfile(file, folder / file.name)  # copytree calls a function that wine 8 lacks


@pytest.fixture
def examples():
    run("examples").succeeded()
