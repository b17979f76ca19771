import csv
import math

import pytest

from fucaraccio.model import sweeping
from tests.helpers import exported, run


def swept(*arguments):
    return list(csv.DictReader(run("sweep", *arguments).succeeded().out.splitlines()))


@pytest.mark.slow
@pytest.mark.parametrize("method", ["1988", "revised"])
def test_each_row_is_the_run_that_replay_gives(examples, method, monkeypatch):
    monkeypatch.setattr(sweeping, "BATCH", 60)  # four runs a batch
    run("replay", "REGIONES", "--as", "C", "--method", method, "--set", "closed_system=yes").succeeded()
    rows = swept("C", "--vary", "control=.2 .3:.6", "--vary", "Sierra.migration_propensity=0:1:3")
    assert [(row["control"], row["Sierra.migration_propensity"]) for row in rows] == [
        (c, p) for c in ("0.2", ".3:.6") for p in ("0", "0.5", "1")
    ]
    for row in rows:
        run(
            "replay", "C", "--as", "ONE", "--force", "--set", *(f"{key}={row[key]}" for key in list(row)[:2])
        ).succeeded()
        table = exported("ONE")
        people = table["total", "population", "2020", "", ""]
        young = sum(
            table["total", "population", "2020", sex, age]
            for sex in ("female", "male")
            for age in ("0-4", "5-9", "10-14")
        )
        assert float(row["population"]) == pytest.approx(people, rel=1e-12)
        assert float(row["percent_under_15"]) == pytest.approx(100 * young / people)
        assert float(row["mean_growth_rate"]) == pytest.approx(1000 * math.log(people / 5e6) / 20)


@pytest.mark.parametrize(
    ("values", "alternatives"),
    [
        ("0,0.2,0.4", ["0", "0.2", "0.4"]),
        ("0,1 0,2", ["0.1", "0.2"]),
        ("0.1, 0.2", ["0.1", "0.2"]),
        ("0 .1 .2 .3; .5", ["0 .1 .2 .3", "0.5"]),
    ],
)
def test_ways_of_listing_alternatives(ejemplo, values, alternatives):
    assert [row["control"] for row in swept("EJEMPLO", "--vary", f"control={values}")] == alternatives


@pytest.mark.parametrize(
    ("varied", "words"),
    [
        (["control=0:.5:1001", "marriage_age=11:20:1000"], "1.000.000 corridas"),
        (["control=0 .5 1 .2"], "control=1, grupo 1: sin nacimientos"),
        (["marriage_age=14,18"], "un número o dos"),
        (["control=0 .1", "control=.2"], "se repite"),
        (["years=5 10"], "no se puede barrer"),
    ],
)
def test_bad_sweeps_are_refused(ejemplo, varied, words):
    assert run("sweep", "EJEMPLO", "--vary", *varied).refused(words).out == ""


@pytest.mark.slow
def test_a_long_sweep_shows_progress_and_a_short_one_reads_as_a_table(ejemplo):
    outcome = run("sweep", "EJEMPLO", "--vary", "tfr=2:3:100", "masculinity=.9:1.1:100", "-o", "s.csv").succeeded()
    assert "10000 corridas: 100%" in outcome.err
    assert "7 813" in run("sweep", "EJEMPLO", "--vary", "control=0 .1", "--format", "table").out
