"""From `fucaraccio` to a report in a dozen answers, and what lies behind each question."""

import re
import shutil

import numpy as np
import pytest

from fucaraccio import load, project
from fucaraccio.report.screen.keys import without_keys
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.resolution import resolve
from fucaraccio.sheets.assemble.borrowing import with_assumptions_of
from tests.dialogue.terminal import Terminal
from tests.dialogue.test_tables import CHILE, twin
from tests.helpers import APPENDIX, run, saved, text_of, write
from tests.sheets.invented import as_csv, by_age

CENSUS = "municipios-2022.csv"
FOREIGN = r"GRABO|GRUPO SOCIAL|\b(population|tfr|net_migration|target_population|part_of)\b"


def invented():
    """The twin's two regions, each cut into two communes."""
    rows = ["region;comuna;sexo;edad;poblacion"]
    for at, region in enumerate(("Quirmal", "Tolvea")):
        for age, _, *people in by_age(at):
            for sex, count in zip(("Hombres", "Mujeres"), people, strict=True):
                rows += [f"{region};{region} Alto;{sex};{age};{count // 3}"]
                rows += [f"{region};{region} Bajo;{sex};{age};{count - count // 3}"]
    return twin(), write("comunas.csv", "\n".join(rows)), 100


def chile():
    return shutil.copy(CHILE, "."), shutil.copy(CHILE.with_name("chile_comunas2024.csv"), "."), 60_000


def totals(name):
    return project(load(f"{name}.toml")).total_population.sum(axis=0)


@pytest.mark.parametrize(
    "files",
    [
        invented,
        pytest.param(chile, marks=[pytest.mark.slow, pytest.mark.skipif(not CHILE.exists(), reason="no such file")]),
    ],
)
def test_regions_in_twelve_answers_their_communes_in_ten_and_variants_in_three(files):
    regions, communes, migrants = files()
    answers = ["REG", regions, 3, 2024, 2050, "1.2", "83 78", migrants, "", 1, "Regiones", "INE"]
    first = Terminal().send(*answers)
    assert "2050" in text_of("REG.html") and "80%" in text_of("REG.html")
    first.leave()
    made, file = load("REG.toml"), saved("REG")
    assert (made.method, made.last_year, made.has_outlook) == ("revised", 2050, True)
    assert (file["tfr"][0], made.areas["total"]["net_migration"][0]) == (1.2, 5 * migrants)
    assert project(made).e0[0, 0] == pytest.approx([83, 78], abs=0.01)

    write("REG.toml", f'trajectories = "10"\n{text_of("REG.toml")}')  # the communes take it, and are quick
    answers = ["COM", communes, 2024, "reg", "", "", 1, "Comunas", "INE"]
    second = Terminal().send(*answers)
    assert "80%" in text_of("COM.html")
    held = load("COM.toml")
    assert held.last_year == 2050 and all(target.band for target in held.targets)
    assert [saved("COM")[key] for key in ("tfr", "e0")] == [file["tfr"], file["e0"]]
    assert held.borrowed == ("REG", ("fertility", "mortality", "migration"))
    assert totals("COM") == pytest.approx(totals("REG"))

    second.send(7).leave()
    assert totals("COM-baja")[-1] < 0.99 * totals("COM")[-1] < 0.98 * totals("COM-alta")[-1]
    for terminal in (first, second):
        assert not re.search(FOREIGN, terminal.text)
        warnings = re.findall("AVISO.*", terminal.text)
        assert len(warnings) == len(set(warnings))


@pytest.mark.slow
def test_bad_answers_are_told_and_going_back_drops_a_table():
    run("examples").succeeded()
    terminal = Terminal().send("M", "censo.xls", CENSUS, 2020, "tasa.csv", CENSUS, "tasas.csv", "<")
    for said in ("En esta carpeta: censo.csv", "posterior al inicial, 2022", "no es una cifra", "ya se leyó"):
        assert said in terminal.said
    terminal.send(2032, 0, 2, "80 75 70", 78, "2.5", 900000)
    for said in ("mayor que 0", "o dos", "Mujeres, 80.5; hombres, 75.5", "entero", "10% de la población"):
        assert said in terminal.said
    terminal.send("", 2).leave()
    assert saved("M")["tfr"] == [2, 2, 2] and "net_migration" not in saved("M")


@pytest.mark.slow
def test_a_table_named_late_keeps_the_answers_and_an_interruption_loses_none():
    run("examples").succeeded()
    write("e0.csv", "variable,sexo,valor\ne0,mujeres,79\ne0,hombres,71")
    terminal = Terminal().send("M", 3, CENSUS, 2032, "1.9", "e0.csv")
    assert "MIGRACION NETA" in terminal.prompt and terminal.text.count("Grupos (") == 1
    terminal.child.sendintr()
    assert terminal.finish() == 130
    Terminal().send("M", "", "", "").leave()
    assert saved("M")["tfr"][0] == 1.9 and saved("M")["e0"]["male"][0] == 71


@pytest.mark.slow
def test_a_table_that_overrules_a_typed_figure_says_so():
    run("examples").succeeded()
    terminal = Terminal().send("M", CENSUS, 2032, "1.5", "tasas.csv")
    assert "no la que usted escribió: tasa global de fecundidad" in terminal.said
    terminal.send("").leave()
    assert saved("M")["tfr"] == [2, 1.9]


@pytest.mark.slow
def test_the_rarer_ways_are_behind_one_option():
    run("examples").succeeded()
    Terminal().send("M", CENSUS, 2032, "+", "", 4, 2, "2:1.6", "", 78, "", "").leave()
    assert saved("M")["tfr"] == [2, 1.6]


@pytest.mark.slow
def test_a_journal_that_names_every_file_first_is_resumed():
    run("examples").succeeded()
    terminal = Terminal().send("M", 3)
    terminal.child.sendintr()
    terminal.finish()
    earlier, count = re.subn(r', *"short": *true', "", text_of("M.partial"))
    assert count == 1
    write("M.partial", earlier)
    Terminal().send("M", "", CENSUS, "municipios-2012.csv", "provincias.csv", "tasas.csv", "").leave()
    assert totals("M") == pytest.approx(totals("MUNICIPIOS"))


@pytest.mark.slow
def test_a_year_is_understood_for_a_number_of_years_in_a_terminal_alone():
    Terminal().send("X", 2, 1984, *APPENDIX[3:], 3).leave()
    assert (load("X.toml").years, load("X.toml").last_year) == (5, 1984)
    assert run(answers=["Y", 2, 1985, *APPENDIX[3:]]).status == 2


@pytest.mark.slow
def test_an_import_of_a_recent_population_offers_the_revised_method():
    run("examples").succeeded()
    rates = as_csv([["variable", "valor"], ["tfr", 2], ["infant_mortality", 0.02]])
    terminal = Terminal("import", CENSUS, str(rates), "--years", "10", "--as", "X")
    assert "SU POBLACION ES ACTUAL" in terminal.text
    assert terminal.send("").finish() == 0 and load("X.toml").method == "revised"


def test_a_part_borrows_its_share_of_the_migrants_and_the_rates_of_its_own_dates():
    run("examples").succeeded()
    rows = ["variable,año,valor", "tfr,2022,3", "tfr,2032,2", "e0,,75", "migration_rate,,0"]
    run("import", CENSUS, write("r.csv", "\n".join(rows)), "--method", "revised", "--as", "A").succeeded()
    run("replay", "A", "--as", "B", "--set", "total.net_migration=1000").succeeded()
    whole = load("B.toml")
    people = whole[v.POPULATION_BY_AGE]
    part = type(whole)("P", 2024, 5, whole.groups[:2], {"population_by_age": people[:2]}, {"method": "revised"})
    found = resolve(with_assumptions_of(part, whole)).run
    assert found[v.TFR][0] == pytest.approx([2.8, 2.3])
    assert found[v.NET_MIGRATION].sum() == pytest.approx(1000 * np.nansum(people[:2]) / np.nansum(people))


def test_keys_become_words_but_not_in_names_of_files_or_flags():
    assert without_keys("population: edades; dé tfr.") == "población: edades; dé tasa global de fecundidad."
    assert without_keys("read m.csv --variable births: births") == "read m.csv --variable births: nacimientos"
    assert without_keys("tfr.csv --set tfr=2") == "tfr.csv --set tfr=2"


@pytest.mark.slow
def test_the_outlook_shows_migrants_as_they_were_typed_and_a_variant_repeats_no_warning():
    run("examples").succeeded()
    terminal = Terminal().send("M", CENSUS, 2032, "1.4", "80 60", 700)
    assert re.search(r"migración neta anual\s.* 700 │", terminal.text, re.DOTALL) and "3 500" not in terminal.text
    terminal.send("")
    warnings = re.findall("AVISO.*", terminal.text)
    assert warnings and "edad media de la fecundidad" in terminal.said
    terminal.send(3, "", 0).leave()
    assert load("M-2.toml").groups and re.findall("AVISO.*", terminal.text) == warnings
