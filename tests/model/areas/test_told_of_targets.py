"""What is said of targets, on the invented stationary towns."""

from tests.helpers import ROOT, run

TOWNS = ROOT / "tests" / "cases" / "towns"


def said(*names, flags=()):
    tables = (TOWNS / f"{name}.csv" for name in (*names, "towns-2020", "stationary-rates"))
    return run("--lang", "en", "import", *tables, *flags, "--years", "10", "--as", "X", "--method", "revised").err


def test_targets_in_thousands_that_miss_their_total_are_told():
    assert "are missed by up to 1 000 (total, 20" in said("targets-in-thousands")


def test_a_town_that_the_others_targets_squeeze_is_named_with_its_loss():
    text = said("same-2010", "targets-squeeze", flags=("--previous-year", "2010"))
    assert "in one period: Gala -" in text
    assert "and in one group, -" in text
