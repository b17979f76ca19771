"""The invented cases of tests/cases."""

import csv
import shlex
import tomllib

import pytest

from tests.helpers import ROOT, figure, run, text_of

FOLDER = ROOT / "tests" / "cases"
CASES = [
    case
    for name in ("tables", "rates", "places", "layouts", "censuses")
    for case in tomllib.loads(text_of(FOLDER / f"{name}.toml"))["case"]
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join(word for word in case["run"].split() if "/" in word))
def test_a_case_gives_its_right_values(case):
    words = [FOLDER / word if word.startswith(("small/", "towns/")) else word for word in shlex.split(case["run"])]
    outcome = run(*words, *(["--format", "csv"] if words[0] == "read" else ["--as", "X", "--method", "revised"]))
    if case.get("must_ask"):
        outcome.refused()
        return
    if case.get("may_ask") and outcome.status:
        outcome.refused("--")
        return
    if "warns" in case:
        assert any(case["warns"] in line for line in outcome.err.splitlines() if "AVISO" in line)
    table = outcome.succeeded().out if words[0] == "read" else outcome.succeeded() and run("export", "X").out
    rows = list(csv.DictReader(table.splitlines()))
    names = {row["group"] for row in rows}
    for row in case.get("expect", ()):
        group, *key, value = row.split(",")
        if group and group not in names:
            (group,) = (name for name in names if group in name)
        assert figure(table, group, *key) == pytest.approx(float(value), rel=case.get("within", 1e-4)), row
    if "people" in case:
        year, count = case["people"]
        found = [float(row["value"]) for row in rows if (row["variable"], row["year"]) == ("population", str(year))]
        assert sum(found) == pytest.approx(count, rel=case.get("within", 1e-4))
    if "inside" in case:
        place, area = case["inside"]
        larger = {row["group"]: row["value"] for row in rows if row["variable"] == "part_of"}
        while place != area:
            place = larger[place]
