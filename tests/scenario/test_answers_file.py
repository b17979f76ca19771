from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fucaraccio import load, project
from fucaraccio.scenario.saving import dumps
from tests.helpers import SAMPLES, run, saved, text_of, write
from tests.model.strategies import scenarios


@pytest.mark.slow_but_first
@pytest.mark.parametrize("method", ["1988", "revised"])
@given(data=st.data())
def test_any_run_is_read_back_as_it_was_written(method, data):
    scenario = data.draw(scenarios(method, regional=data.draw(st.booleans())))
    back = load(write("T.toml", dumps(scenario)))
    assert back.values.keys() == scenario.values.keys()
    for key, values in scenario.values.items():
        assert np.array_equal(back.values[key], values, equal_nan=True)
    assert back.chosen_options() == scenario.chosen_options()


def test_the_frozen_samples_of_format_1_open_whole():
    groups = load(SAMPLES / "format-1-groups.toml")
    assert project(groups).total_population[:, -1] == pytest.approx([2612.6, 2610.6, 2590.0], abs=0.1)
    assert (groups.part_of, groups.skipped_tables) == ({"1": "Rural", "2": "Rural"}, ("fertility/1/1980",))
    for name in ("format-1-groups", "format-1-regions", "format-1-revised"):
        write("AGAIN.toml", dumps(load(SAMPLES / f"{name}.toml")))
        assert saved("AGAIN") == saved(SAMPLES / name)
        run("replay", SAMPLES / f"{name}.toml").succeeded()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_by_notepad_opens(ejemplo, encoding):
    listing = Path("EJEMPLO.LST").read_bytes()
    Path("EJEMPLO.toml").write_bytes(text_of("EJEMPLO.toml").replace("\n", "\r\n").encode(encoding))
    run("replay", "EJEMPLO").succeeded()
    assert Path("EJEMPLO.LST").read_bytes() == listing


def test_three_decimals_are_in_doubt_only_in_a_head_count(ejemplo):
    run("replay", "EJEMPLO", "--as", "A", "--set", "population=1.2340", "masculinity=1.034").succeeded()
    assert "masculinity = 1.034\n" in text_of("A.toml")
    assert project(load("A.toml")).total_population[0, 0] == pytest.approx(1.234)


def test_answers_edited_to_beyond_1988_open_as_the_message_advises(ejemplo):
    write("E.toml", text_of("EJEMPLO.toml").replace("0.39278", "0.005"))
    run("replay", "E").refused("--method revised")
    assert "sin convertir" in run("replay", "E", "--method", "revised", "--as", "R").succeeded().err
    assert (saved("R")["method"], saved("R")["group"][0]["infant_mortality"][0]) == ("revised", 0.005)


def test_by_hand_a_value_may_stand_for_every_date_and_every_group():
    common = (
        "format = 1\nfirst_year = 1980\nyears = 15\npopulation = 2000\nmasculinity = 1\never_married = 1\ncontrol = 0\n"
    )
    group = "[[group]]\nmarriage_age = 17\nyears_to_half_married = 12\ninfant_mortality = 0.01119\n"
    assert project(load(write("H.toml", common + group))).total_population[0, -1] == pytest.approx(2590.0, abs=0.1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "format = 3", ["formato 3", "Actualice"]),
        ("format = 1", "", ["format = 1"]),
        ("years = 15", "years = 15,", ["línea 7", "no se entiende"]),
        ("years = 15", "years = 14", ["years", "múltiplo de 5"]),
        ("years = 15", "years = 20", ["grupo 1, marriage_age", "hay 4 valores y deben ser 5"]),
        ("population = 2000", "population = 2.000", ["grupo 1, population", "puede ser 2000 o 2"]),
        ("years = 15", "yeras = 15", ["¿Quiso decir years?"]),
        ("control =", "contrl =", ["grupo 1", "¿Quiso decir control?"]),
        ("control = [0, 0, 0, 0]", "", ["grupo 1", "falta control natal"]),
        ("control = [0, 0, 0, 0]", "control = [0, nan, 0, 0]", ["grupo 1, control", "no es un número"]),
        ("control = [0, 0, 0, 0]", 'control = "mucho"', ["no es un número"]),
        ("control = [0, 0, 0, 0]", "control = true", ["no es un número"]),
        ("control = [0, 0, 0, 0]", "tfr = 3", ["no usa tfr", "--method revised"]),
        (
            "[0.2, 0.2, 0.2]",
            "[0.2, 45, 0.2]",
            ["EJEMPLO.toml, grupo 2, 1985-1990: mortalidad infantil 45", "escriba .045"],
        ),
        ('name = "2"', 'name = "1"', ["repetido"]),
        ('name = "2"', 'name = "\\u001b[2J"', ["\\x1b[2J", "no sirve"]),
        ('name = "2"', "years = 5", ["antes del primer [[group]]"]),
        ('method = "1988"', 'method = "nuevo"', ["method", "1988, revised"]),
    ],
)
def test_a_damaged_file_says_where_and_what(ejemplo, old, new, words):
    write("EJEMPLO.toml", text_of("EJEMPLO.toml").replace(old, new, 1))
    run("replay", "EJEMPLO").refused("EJEMPLO.toml", *words)


@given(st.data())
def test_no_damage_gives_a_traceback(data):
    lines = text_of(
        SAMPLES / data.draw(st.sampled_from(["format-1-regions.toml", "format-1-revised.toml"]))
    ).splitlines()
    line = data.draw(st.sampled_from([i for i, each in enumerate(lines) if " = " in each]))
    junk = data.draw(
        st.sampled_from(
            ["[]", "{}", "[[1]]", "0", "-1", "1e308", "inf", '"x"', "2020-01-01", "[1, 2]", "{female = 1}", "1" * 400]
        )
    )
    lines[line] = f"{lines[line].split(' = ')[0]} = {junk}"
    assert run("export", write("D.toml", "\n".join(lines))).status in (0, 2)


@pytest.mark.parametrize(
    ("line", "words"),
    [("population = 2.000", "grupo 900"), ("population = true", "grupo 900"), ("population = 1,5", "línea 1809")],
)
def test_a_fault_in_a_long_file_is_still_located(line, words):
    head = "format = 1\nfirst_year = 1980\nyears = 5\nmasculinity = 1\ninfant_mortality = 0.1\ncontrol = 0\n"
    head += "marriage_age = 14\never_married = 1\nyears_to_half_married = 5" + " " * 100_000
    write("L.toml", head + "\n[[group]]\npopulation = 2000" * 899 + f"\n[[group]]\n{line}\n")
    run("replay", "L").refused(words)
