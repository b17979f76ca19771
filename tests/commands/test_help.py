import pkgutil

import pytest

from fucaraccio import commands
from tests.helpers import run

NAMES = [each.name.rstrip("_") for each in pkgutil.iter_modules(commands.__path__) if not each.ispkg]


@pytest.mark.parametrize("language", ["es", "en"])
@pytest.mark.parametrize("name", [name for name in NAMES if name != "dialogue"])
def test_every_command_has_its_help(name, language):
    out = run(name, "--help", "--lang", language).succeeded().out
    assert f"fucaraccio {name}" in out and "%%" not in out
