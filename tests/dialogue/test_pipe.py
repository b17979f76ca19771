from pathlib import Path

import numpy as np
import pytest

from tests.helpers import AGES, APPENDIX, OPENING, PUBLISHED, THREE_GROUPS, exported, run, saved, text_of, write


def group(name="X"):
    return saved(name)["group"][0]


@pytest.mark.parametrize(
    ("line", "answer", "words"),
    [
        (1, "../X", ["DEME SU NOMBRE", "ruta"]),
        (1, "nul", ["Windows"]),
        (2, "3", ["PROYECCIONES", "Escriba 1 o 2"]),
        (3, "12", ["NUMERO DE ANOS", "múltiplo de 5"]),
        (3, "305", ["300 años"]),
        (5, "20001", ["20.000 grupos"]),
        (5, "1,5", ["entero"]),
        (7, "2.000", ["POBLACION AMBOS SEXOS", "puede ser 2000 o 2"]),
        (7, "0", ["es cero"]),
        (9, "nan", ["GRUPO SOCIAL 1", "EDAD DE INGRESO", "1980", "no es un número"]),
        (10, "", ["1985", "falta la respuesta"]),
        (11, "0", ["no existe población estable"]),
        (15, "1", ["no existe población estable"]),
        (15, "0 0 0", ["hay 3 valores y aquí caben 2"]),
        (15, "TGF 11", ["no se alcanza"]),
        (19, ".995", ["fuera de rango", "--method revised"]),
    ],
)
def test_a_bad_answer_stops_with_its_line_and_question(line, answer, words):
    run(answers=[*APPENDIX[: line - 1], answer, *APPENDIX[line:]]).refused(f"línea {line},", *words)
    assert not list(Path().iterdir())


def test_input_that_ends_too_soon_names_the_question():
    run(answers=APPENDIX[:-2]).refused("línea 19, ENTRE DATO GRUPO 1 / ANO 1980", "la entrada terminó")


@pytest.mark.parametrize(
    ("way", "answer", "stored"), [(1, ".60722", 0.39278), (1, "0,98881", 0.01119), (2, "0.01119", 0.01119)]
)
def test_both_ends_of_the_mortality_range_are_valid(way, answer, stored):
    run(answers=[*OPENING, 2, way, answer, 2]).succeeded()
    assert group()["infant_mortality"] == [stored]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_answers_saved_on_windows(encoding):
    run(answers="\r\n".join(map(str, ["Perú 2020", *APPENDIX[1:], ""])).encode(encoding)).succeeded()
    assert group("Perú 2020")["population"] == 2000


def test_population_by_age_and_both_kinds_of_factor():
    people, fertility, survival = range(100, 134), [1, 2, 1, 1, 1, 1, 0.5, 0], [0.99] * 17 + [0.98] * 17
    run(answers=[*OPENING[:5], 2, *people, *OPENING[8:], 1, *fertility, 2, 0.39278, 1, *survival]).succeeded()
    table = exported("X")
    assert table["1", "population", "1980", "male", "0-4"] == 117
    assert table["1", "asfr", "1985", "", "15-19"] == pytest.approx(2 * 0.2709, abs=2e-4)
    assert table["1", "population", "1985", "male", "25-29"] == pytest.approx(121 * 0.90238 * 0.98, abs=0.001)
    assert "19        0.2709      0.5417" in text_of("X.LST")


def test_a_factor_that_lifts_survival_above_1_is_refused_at_its_own_question():
    run(answers=[*APPENDIX[:-1], 1, 1, 1, 1.1]).refused("línea 23,", "MUJERES / 5-9 A 10-14", "Use a lo más 1.069")


def test_no_stable_population_is_said_in_the_listing():
    run(answers=[*OPENING[:5], 2, *[10] * 34, *OPENING[8:14], 1, 1, *APPENDIX[16:]]).succeeded()
    assert "NO EXISTE POBLACION ESTABLE" in text_of("X.LST")


def test_tables_that_are_not_saved_stay_out_of_the_listing_and_of_its_replay():
    run(answers=[*APPENDIX, 1, 2, 1, 3]).succeeded()
    listing = Path("X.LST").read_bytes()
    assert listing.count(b"TASAS ESPECIFICAS") == 1 and listing.count(b"RELAC. SUPERVIVENCIA") == 1
    run("replay", "X").succeeded()
    assert Path("X.LST").read_bytes() == listing


def test_an_existing_run_needs_force_and_is_then_kept_as_a_backup(ejemplo):
    before = text_of("EJEMPLO.toml")
    run(answers=["EJEMPLO", *APPENDIX[1:]]).refused("línea 1,", "--force")
    assert text_of("EJEMPLO.toml") == before
    run("--force", answers=["EJEMPLO", *APPENDIX[1:]]).succeeded()
    assert saved("EJEMPLO")["years"] == 5 and text_of("EJEMPLO.toml.1") == before


def test_english_gives_the_same_answers_and_numbers(ejemplo):
    outcome = run("--lang", "en", answers=["E", *THREE_GROUPS[1:]]).succeeded()
    assert "GIVE ME THE FINAL PROPORTION MARRIED" in outcome.out
    assert saved("E") == saved("EJEMPLO")
    assert "TOTAL POPULATION" in text_of("E.LST") and "POBLACION" not in text_of("E.LST")


def test_total_fertility_and_observed_rates_are_calibrated_at_the_questions():
    rates = [0, 0.075, 0.1859, 0.188, 0.1408, 0.0856, 0.0433, 0.0081]
    outcome = run(answers=[*OPENING[:14], "TGF 4 3", 3, *rates, *APPENDIX[17:]]).succeeded()
    table = exported("X")
    assert [table["1", "asfr", "1980", "", age] for age in AGES[2:10]] == pytest.approx(rates, abs=1e-12)
    assert table["1", "tfr", "1985", "", ""] == pytest.approx(3)
    assert "fertility_factor: factor de fecundidad" in outcome.out


@pytest.mark.parametrize(("choice", "values"), [(3, [0.1] * 17), (4, [0.1 / 4.75] * 17 + [0.2])])
def test_an_observed_life_table_is_calibrated_at_the_question(choice, values):
    run(answers=[*APPENDIX[:-1], choice, *values, *values]).succeeded()
    assert exported("X")["1", "survival_ratio", "1980-1985", "male", "40-44"] == pytest.approx(0.9)


def test_a_file_name_answers_a_question_by_age_for_every_group_that_it_names():
    rows = "".join(f"{age};{10 + i};{20 + i};{30 + i};{40 + i}\n" for i, age in enumerate([*AGES[:-1], "80-84", "85+"]))
    write("mi censo.csv", "Edad;Sur;;Norte;\n;Hombres;Mujeres;Hombres;Mujeres\n" + rows)
    fertility = ["14:14", "1:1", "5:5", "0:0"] * 2
    run(answers=["X", 2, 5, 1980, "Norte, Sur", 2, '"mi censo.csv"', *fertility, 2, 2, 0.1, 0.1, 2]).succeeded()
    north, south = (each["population_by_age"] for each in saved("X")["group"])
    assert (north["female"][0], north["male"][-1], south["male"][1]) == (40, 46 + 47, 11)


def test_a_file_with_several_groups_gives_the_one_being_asked():
    donoso = PUBLISHED / "donoso-1979.csv"
    start = ["X", 2, 5, 1970, "Chile 1970;", *OPENING[5:], 3]
    run(answers=[*start, donoso, *APPENDIX[17:]]).succeeded()
    assert exported("X")["Chile 1970", "asfr", "1970", "", "25-29"] == pytest.approx(0.188)
    run(answers=["Y", *OPENING[1:], 3, donoso]).refused("línea 18,", "Trae: Guatemala 1973")
    run(answers=["Y", *OPENING[1:], 3, "nada.csv"]).refused("ni un archivo que exista")


REVISED_START = ["X", 2, 10, 2020, 1]
LIFE = [0.01, 0.001, *np.geomspace(0.0003, 0.02, 13).round(5), 0.08]
REVISED = {
    "few indicators": [3, 500, 480, 2, 4, 2, "1.8 1.6", 2, 3, 1, "80 81", "74 75", 2, 1, 2, "-10 5", 4],
    "as in 1988": [1, 1000, 1, 1, 1, 1, "14:15", "1:1", "7:8", "0:.5", 2, 2, 4, ".004 .002", 2, 1, 1],
    "M and m": [
        1,
        1000,
        1,
        1,
        2,
        1,
        "14:15",
        "1:1",
        "7:8",
        ".8:.5",
        "0:1",
        1,
        *[1.1] * 8,
        1,
        3,
        ".99 .995",
        1,
        *[0.99] * 34,
        2,
        "1.04 1.05",
        2,
        "5 5",
        2,
    ],
    "full rates": [
        2,
        70,
        *range(100, 130),
        5,
        2,
        *[0, 0.05, 0.1, 0.1, 0.05, 0.02, 0, 0] * 2,
        4,
        70,
        *LIFE * 4,
        2,
        1,
        3,
        *[1] * 84,
    ],
    "own standard": [
        1,
        1000,
        1,
        1,
        3,
        1,
        "14:15",
        "1:1",
        "7:8",
        "3:2",
        2,
        3,
        8,
        1,
        70,
        *LIFE * 2,
        "70 71",
        "65 66",
        2,
        1,
        1,
    ],
}


@pytest.mark.slow_but_first
@pytest.mark.parametrize("answers", REVISED.values(), ids=REVISED)
def test_the_revised_questionnaire_and_its_review_and_template(answers):
    run("--method", "revised", answers=[*REVISED_START, *answers]).succeeded()
    assert exported("X")["1", "population", "2030", "female", "100+"] > 0
    run("replay", "X", "--review", "--as", "Y").succeeded()
    assert saved("Y") == saved("X")
    run("export", "X", "--inputs", "-o", "in.csv").succeeded()
    run("import", "in.csv", "--as", "Z").succeeded()
    assert saved("Z") == saved("X")


def test_an_extended_base_population_is_said_in_the_listing():
    run("--method", "revised", answers=[*REVISED_START, *REVISED["full rates"]]).succeeded()
    assert "se extendió hasta 100+" in text_of("X.LST")


@pytest.mark.parametrize("method", ["1988", "revised"])
def test_a_review_of_regions_keeps_every_answer(examples, method):
    run(
        "replay",
        "REGIONES",
        "--as",
        "A",
        "--method",
        method,
        "--set",
        "Costa.activity_rate_female=.4",
        "1.part_of=Llano",
        "closed_system=yes",
    ).succeeded()
    run("replay", "A", "--review", "--as", "B").succeeded()
    assert saved("B") == saved("A")


def test_a_review_keeps_groups_that_give_their_data_in_different_ways(ejemplo):
    run(
        "replay", "EJEMPLO", "--method", "revised", "--as", "A", "--set", "2.tfr=3", "3.e0=70", "1.net_migration=5"
    ).succeeded()
    run("replay", "A", "--review", "--as", "B").succeeded()
    assert saved("B") == saved("A")


def test_regions_with_their_own_patterns_and_demand_in_people():
    own = [3, *[0.5] * 17, 3, *[0.6] * 17, 4, *[0.2] * 17, 6, 4, *[0.4] * 17]
    start = ["X", 1, *APPENDIX[2:], *own]
    run(answers=[*start, 2, 1, "700.0 900.0", 0.5, 5, *[1] * 34, 1]).succeeded()
    assert group()["labour_demand"] == [700, 900]
    assert exported("X")["1", "labour_supply", "1980", "", ""] == pytest.approx(700)
    run("--force", answers=[*start, 6]).refused("la TAR (6) debe ser menor que la TAI (6)")
    run("--force", answers=[*start, 2, 1, "700 900"]).refused("puede ser un número o 2")
    run("--force", answers=[*start, 2, 1, 700, 900, 0.5, 5, *[0] * 34]).refused("toda cero")
