from pathlib import Path
from unittest import mock

import pytest

from tests.helpers import exported, long_table, run


def table(*flags):
    return long_table(run("export", "MUNICIPIOS", *flags).succeeded().out)


def test_children_aged_6_to_11_in_2031(examples):
    spans, single = table("--yearly", "--ages", "6-11", "60+"), table("--yearly", "--ages", "single")
    for area in ("El Salar", "Norte", "total"):
        ages = [single[area, "population", "2031", "female", str(age)] for age in range(6, 12)]
        assert spans[area, "population", "2031", "female", "6-11"] == pytest.approx(sum(ages))
    assert spans["total", "population", "2031", "", ""] == pytest.approx(
        spans["Norte", "population", "2031", "", ""] + spans["Sur", "population", "2031", "", ""]
    )
    births = [spans["Sur", "births", f"{year}-{year + 1}", "", ""] for year in range(2022, 2027)]
    assert sum(births) == pytest.approx(exported("MUNICIPIOS")["Sur", "births", "2022-2027", "", ""])


def test_without_totals_a_years_rows_add_up_to_the_population_once(examples):
    rows = table("--no-totals", "--variables", "population")
    assert sum(value for key, value in rows.items() if key[2] == "2037") == pytest.approx(496_200)


@pytest.mark.parametrize("flags", [[], ["--yearly"]])
def test_new_outputs_come_by_name_and_add_up(examples, flags):
    keys = ("deaths", "deaths_by_age", "births", "births_by_age", "population_low", "population_high")
    rows = table("--groups", "norte", "--variables", *keys, *flags)
    assert {key[:2] for key in rows} == {("Norte", key) for key in keys}
    sums = {name: sum(value for key, value in rows.items() if key[1] == name) for name in keys}
    assert (sums["deaths_by_age"], sums["births_by_age"]) == pytest.approx((sums["deaths"], sums["births"]))


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--ages 11-6", "6-11"),
        ("--ages 75-84", "80+"),
        ("--groups Nadie", "--groups"),
        ("--variables poblacion", "population"),
        ("--variables population_low", "previous_population"),
        ("--inputs --yearly", "--inputs"),
    ],
)
def test_a_choice_that_cannot_be_followed_is_refused(ejemplo, flags, words):
    run("export", "EJEMPLO", *flags.split()).refused(words)


@pytest.mark.slow_but_first
@pytest.mark.parametrize("flags", ["-o e.xlsx", "--format xlsx", "--excel", "--excel -o e.csv"])
def test_a_table_too_large_for_excel_is_refused_before_a_row_is_made(ejemplo, monkeypatch, flags):
    rows, files = len(long_table(run("export", "EJEMPLO", "--yearly").out)), set(Path().iterdir())
    monkeypatch.setattr("fucaraccio.sheets.out.excel.SHEET_ROWS", rows)  # no room for the headings
    with mock.patch("fucaraccio.model.yearly.breakdown.counts_at") as computed:
        said = run("export", "EJEMPLO", "--yearly", *flags.split())
    said.refused(f"{rows:,} filas".replace(",", " "), "--groups", "--variables", "sin --yearly")
    assert not computed.called and not said.out and set(Path().iterdir()) == files
    monkeypatch.setattr("fucaraccio.sheets.out.excel.SHEET_ROWS", rows + 1)
    assert "AVISO: la tabla" not in run("export", "EJEMPLO", "--yearly", *flags.split()).succeeded().err


@pytest.mark.parametrize("name", ["e.csv", "e.json"])
def test_a_very_large_table_for_another_program_is_announced_first(ejemplo, monkeypatch, name):
    monkeypatch.setattr("fucaraccio.sheets.out.excel.SHEET_ROWS", 500)
    said = run("export", "EJEMPLO", "-o", name).succeeded().err
    assert said.index("--variables") < said.index("Se escribió")
