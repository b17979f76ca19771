from pathlib import Path

import pytest

from tests.helpers import AGES, APPENDIX, OPENING, SAMPLES, exported, long_table, records, run, saved, text_of, write

FEW = ("--women", 500)


def simulated(*arguments):
    return long_table(run("simulate", *arguments, "--format", "csv").succeeded().out)


@pytest.mark.slow
def test_the_long_table_is_seeded():
    table = simulated("barrett", *FEW, "--seed", 7)
    assert table == simulated("barrett", *FEW, "--seed", 7) != simulated("barrett", *FEW, "--seed", 8)
    assert table["", "tfr", "", "", ""] == pytest.approx(5 * sum(table["", "asfr", "", "", age] for age in AGES[3:10]))
    assert {key[4] for key in table if key[1] == "sterile_share"} == {"22.5", "27.5", "32.5", "37.5", "42.5", "47.5"}
    assert all(("", key, "", "", "") in table for key in ("children_ever_born", "mean_birth_interval", "tfr_se"))


@pytest.mark.slow
def test_one_woman_is_enough_for_every_table():
    for seed in range(8):
        assert "COHORTE latin-america" in run("simulate", "latin-america", "--women", 1, "--seed", seed).succeeded().out


def test_fermod_has_parity_by_duration_and_no_sampling_error():
    table = simulated("barrett", "--fermod")
    shares = [value for key, value in table.items() if key[1] == "parity_share_after_10_years"]
    assert sum(shares) == pytest.approx(1)
    assert sum(n * share for n, share in enumerate(shares)) == pytest.approx(
        table["", "children_by_duration", "", "", "10"]
    )
    assert not any(key[1].endswith("_se") for key in table)
    assert "PARIDEZ POR AÑOS DE MATRIMONIO" in run("simulate", "latin-america", "--fermod").succeeded().out


def test_histories_hold_the_births_that_were_counted():
    table = simulated("barrett", *FEW, "--histories", "h.csv")
    births = [row for row in records("h.csv") if row["event"] == "live_birth"]
    assert len(births) / 500 == pytest.approx(table["", "children_ever_born", "", "", ""])


@pytest.mark.slow
def test_the_questionnaire_is_saved_replayed_and_reviewed():
    run("simulate", answers=["S", 1, "=", 12, 0, 3, 25, 2, 0, ".3", ".9", 500, 4]).succeeded()
    assert (
        saved("S")["postpartum"] == {"live_birth": {"mean": 12}} and saved("S")["planning"]["pattern"] == "developing"
    )
    listing = Path("S.LST").read_bytes()
    Path("S.LST").unlink()
    run("replay", "S").succeeded()
    assert Path("S.LST").read_bytes() == listing
    run("replay", "S", "--review", "--as", "SAME").succeeded()
    assert saved("SAME") == saved("S")
    run("replay", "S", "--as", "T", "--set", "planning.pattern=none").succeeded()
    assert simulated("T")["", "tfr", "", "", ""] > simulated("S")["", "tfr", "", "", ""] + 1
    run("export", "S").refused("simulación de cohorte")


def test_the_frozen_simulation_of_format_1_opens():
    table = simulated(SAMPLES / "format-1-cohort.toml")
    assert table["", "mean_age_at_marriage", "", "", ""] == 20


@pytest.mark.slow
@pytest.mark.parametrize("method", ["1988", "revised"])
def test_a_simulated_schedule_is_imported_as_observed_fertility(method):
    table = simulated("latin-america", *FEW)
    run("simulate", "latin-america", *FEW, "-o", "rates.csv").succeeded()
    rest = "variable,year,value\npopulation,1980,1000\nmasculinity,,1\ninfant_mortality,1980-1985,.1\n"
    rest += "marriage_age,,13\never_married,,.97\nyears_to_half_married,,8\n"
    run("import", "rates.csv", write("rest.csv", rest), "--as", "X", "--method", method).succeeded()
    assert exported("X")["1", "asfr", "1985", "", "25-29"] == pytest.approx(
        table["", "asfr", "", "", "25-29"], abs=1e-12
    )


@pytest.mark.slow
def test_a_simulation_is_named_at_the_question():
    run("simulate", "barrett", *FEW, "--as", "MIA").succeeded()
    run(answers=[*OPENING, 3, "MIA", *APPENDIX[17:]]).succeeded()
    assert exported("X")["1", "tfr", "1980", "", ""] == pytest.approx(simulated("MIA")["", "tfr", "", "", ""])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("infant = 0.085", "infant = 85", ["mortality.infant", "de 0 a 1"]),
        ("[0.62, 0.29, 0.07, 0.02]", "[0.62, 0.29, 0.07]", ["postpartum.foetal_loss", "suma .98"]),
        ("[0.62, 0.29, 0.07, 0.02]", "[0.62, 0.29, 0.11, -0.02]", ["postpartum.foetal_loss", "valor n.º 4"]),
        ("longest_use", "longest", ["¿Quiso decir planning.longest_use?"]),
        ('pattern = "none"', 'pattern = "modern"', ["planning.pattern", "developed"]),
        ("women = 100000", "women = 100.000", ["puede ser 100000 o 100"]),
        ("women = 100000", "women = 5000001", ["5.000.000"]),
    ],
)
def test_a_bad_preset_is_refused_with_its_place(examples, old, new, words):
    text = text_of("latin-america.toml")
    line = text[: text.index(old)].count("\n") + 1
    run("simulate", write("mine.toml", text.replace(old, new))).refused(f"mine.toml, línea {line},", *words)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["barrett", "--women", "5000001"], "5.000.000"),
        (["barrett", "--women", "0"], "women"),
        (["barrett", "--seed", "x"], "seed"),
        (["nadie"], "latin-america, barrett"),
        (["--women", "5"], "piden una cohorte"),
    ],
)
def test_bad_arguments(arguments, words):
    run("simulate", *arguments).refused(words)
