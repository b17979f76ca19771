"""No key of the files shows on the Spanish screens of a revised run. The towns are invented."""

import re

import pytest

from fucaraccio.outputs.declared import OUTPUTS
from fucaraccio.scenario.catalogue import LETTERS, OPTIONS
from fucaraccio.scenario.changes import KEYS
from fucaraccio.sheets.detect.meanings import ROLES
from fucaraccio.sheets.words.vocabulary import VARIABLES
from tests.helpers import long_table, run, write
from tests.sheets.invented import by_age

CHOICES = {value for option in OPTIONS.values() for value in option.values}
SPANISH_TOO = {"", "e0", "control", "no", "variable", "1988", *LETTERS}
ENGLISH = {*KEYS, *OPTIONS, *CHOICES, *OUTPUTS, *VARIABLES, *ROLES, "female", "male"} - SPANISH_TOO
FOREIGN = re.compile(rf"GRABO|GRUPO SOCIAL|\b(?:{'|'.join(sorted(ENGLISH))})\b")
TO_TYPE = re.compile(r"--set \S+|--method \w+|--[\w-]+")


def census(name, year, towns):
    """`towns` has each one's region and size, against the invented ages."""
    rows = ["Región;Municipio;Año;Sexo;Edad;Población"]
    for town, (region, size) in towns.items():
        for age, _, *people in by_age(0):
            for sex, count in zip(("Hombres", "Mujeres"), people, strict=True):
                rows.append(f"{region};{town};{year};{sex};{age};{round(size * count)}")
    return write(name, "\n".join(rows))


@pytest.mark.slow
def test_no_key_shows_outside_what_the_user_is_told_to_type():
    towns = {"Alba": ("Norte", 1), "Brisa": ("Norte", 0.5), "Cerro": ("Sur", 2), "Duna": ("Sur", 0.3)}
    earlier = census("antes.csv", 2012, {"Ida": ("Sur", 0.2), **towns})
    today = census("censo.csv", 2022, towns)
    rows = ["total,tfr,2022,,,1.7", "total,e0,2022-2027,female,,80", "total,e0,2022-2027,male,,74"]
    rows += ["total,net_migration,2022-2027,,,-900", "total,headship_rate,,,20-64,0.4"]
    rates = write("tasas.csv", "\n".join(["group,variable,year,sex,age,value", *rows]))
    flags = ("--until", 2040, "--outlook", "--trajectories", 10)
    changes = ("Sur.tgf=3", "Duna.migracion=900", "Alba.e0.mujeres=94", "variante=alta", "mortality_model=west")
    commands = [
        ("read", today),
        ("import", today, rates, "--as", "A", *flags),
        ("import", earlier, today, rates, "--previous-year", 2012, "--targets", "A", "--as", "B", *flags),
        ("replay", "B", "--as", "C", "--until", 2050, "--set", *changes, "Ida.unido_a=Duna"),
        ("replay", "C"),
        *(("explain", name, place) for name in "AC" for place in ("total", "Sur", "Duna")),
        ("compare", "A", "B", "C"),
        ("compare", "B", census("despues.csv", 2032, towns)),
        ("report", "A", "--variants"),
        ("report", "B", "C", "-o", "libro.xlsx"),
        ("export", "C", "-o", "C.csv"),
        ("list",),
    ]
    screens = {}
    for command in commands:
        outcome = run(*command).succeeded()
        screens[command] = " ".join(f"{outcome.out} {outcome.err}".split())
    for command, text in screens.items():
        assert not FOREIGN.findall(TO_TYPE.sub("", text)), (command, text)
    assert "Sur: tasa global de fecundidad" in screens["compare", "A", "B", "C"]
    (setting,) = re.findall(r"--set (\w+)=EDAD", screens["explain", "A", "total"])
    run("replay", "A", "--as", "D", "--set", f"{setting}=29").succeeded()
    assert "edad media de la fecundidad: 29 " in run("explain", "D").out


def test_a_column_takes_the_role_that_a_spanish_screen_shows():
    table = write("t.csv", "Zq,Gq,Hombres,Mujeres,Vq\nAlba,0-14,10,11,3\nAlba,15+,20,22,4\n")
    roles = ("Zq=Lugar", "Gq=edad", "Vq=no se usa")
    said = run("read", table, "--format", "csv", *(word for role in roles for word in ("--column", role))).succeeded()
    assert long_table(said.out)["Alba", "population", "", "female", "15+"] == 22


def test_the_notes_of_set_name_variables_in_words(examples):
    said = run("replay", "MUNICIPIOS", "--as", "B", "--set", "Norte.tfr=3", "total.tfr=2").succeeded().err
    assert "tasa global de fecundidad: conservan su propio dato: Norte" in said
    assert not FOREIGN.search(TO_TYPE.sub("", said))


@pytest.mark.slow
def test_set_says_whose_migrants_they_are_and_of_how_long(examples):
    each = run("replay", "MUNICIPIOS", "--as", "A", "--set", "net_migration=500").succeeded().err
    assert "cada uno de los 8 grupos" in each and "--set total.net_migration=" in each
    whole = run("replay", "MUNICIPIOS", "--as", "B", "--set", "total.net_migration=500").succeeded().err
    assert "por quinquenio, no por año" in whole and "cada uno" not in whole
    assert "personas por quinquenio" in run("compare", "A", "B").out
    assert "migración neta, por quinquenio: 500" in run("explain", "B").out
