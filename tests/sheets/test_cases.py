"""The invented cases of tests/cases."""

import shlex
import tomllib

import pytest

from tests.helpers import ROOT, figure, run, text_of

FOLDER = ROOT / "tests" / "cases"
CASES = [
    case for name in ("tables", "rates", "places") for case in tomllib.loads(text_of(FOLDER / f"{name}.toml"))["case"]
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join(word for word in case["run"].split() if "/" in word))
def test_a_case_gives_its_right_values(case):
    words = [FOLDER / word if word.startswith(("small/", "towns/")) else word for word in shlex.split(case["run"])]
    outcome = run(*words, *(["--format", "csv"] if words[0] == "read" else ["--as", "X", "--method", "revised"]))
    if case.get("may_ask"):
        outcome.refused("--")
        return
    table = outcome.succeeded().out if words[0] == "read" else outcome.succeeded() and run("export", "X").out
    for row in case["expect"]:
        *key, value = row.split(",")
        assert figure(table, *key) == pytest.approx(float(value), rel=case.get("within", 1e-4)), row
