"""Someone who only ever types `fucaraccio` finds their runs, changes them and publishes them."""

import re
import shutil
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from fucaraccio import load, project
from tests.dialogue.terminal import Terminal
from tests.helpers import APPENDIX, OPENING, THREE_GROUPS, run, saved, text_of

pytestmark = pytest.mark.slow


def interrupted(terminal):
    terminal.child.sendintr()
    assert terminal.finish() == 130


def test_from_census_files_to_a_workbook_with_no_other_command():
    run("examples").succeeded()
    terminal = Terminal().send("M", 3, "municipios-2022.csv", "municipios-2012.csv", "", "provincias.csv", "tasas.csv")
    terminal.send("", "")
    assert "QUE HAGO AHORA" in terminal.prompt
    terminal.send(2, "Mi título", "INE", 1, "", 5).leave()
    assert load("M.toml").option("source") == "INE" and "Mi título" in text_of("M.html")
    book = CalamineWorkbook.from_path("M.xlsx")
    cells = {cell for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python() for cell in row}
    assert set(load("M.toml").groups) <= cells
    assert "<svg" in text_of("M.html") and "2032" in text_of("M-resultados.csv")


def test_the_first_screen_names_runs_finished_or_not(ejemplo):
    interrupted(Terminal().send("A MEDIAS", 2, 5))
    said = Terminal().said
    assert "A MEDIAS (sin terminar), EJEMPLO" in said
    assert all(word in said for word in ("Ayuda: ?", "fucaraccio learn", "--lang en", "fucaraccio list"))


def test_the_list_gives_method_years_and_headline(ejemplo):
    interrupted(Terminal().send("A MEDIAS", 2, 5))
    Path("ROTO.toml").write_text("format = 1\nyears = 7\n[[group]]")
    out = run("list").succeeded().out
    assert re.search(r"EJEMPLO +1988 +1980-1995 +3 +7 813", out)  # the total of Fucaraccio's example
    assert re.search("A MEDIAS .*sin terminar", out) and "ROTO" in out


def test_tab_completes_a_run_and_a_near_name_is_suggested(ejemplo):
    shutil.copy("EJEMPLO.toml", "Perú 2020.toml")
    assert "YA EXISTE LA CORRIDA EJEMPLO" in Terminal().send("ej\t").text
    terminal = Terminal().send("peru 2020")
    assert "¿QUISO DECIR Perú 2020?" in terminal.text
    assert "YA EXISTE LA CORRIDA Perú 2020" in terminal.send("").text
    run("report", "peru 2020").refused("Perú 2020")


def test_a_variant_changes_only_what_is_picked_and_is_compared(ejemplo):
    terminal = Terminal().send("EJEMPLO", 4, "B")
    assert re.search(r" 9 control natal +0\n", terminal.text)
    terminal.send("9 2", "0:.3", "", 3)
    assert "El informe y el libro comparan EJEMPLO, B" in terminal.said
    terminal.send(1, "", "").leave()
    expected = saved("EJEMPLO")
    expected["group"][1]["control"] = pytest.approx([0, 0.1, 0.2, 0.3])
    assert saved("B") == expected
    assert "EJEMPLO" in text_of(next(Path().glob("*.html")))


def test_a_finished_run_is_compared_reported_and_exported_by_its_name(ejemplo):
    run("replay", "EJEMPLO", "--as", "B", "--set", "control=.2").succeeded()
    terminal = Terminal().send("EJEMPLO", 5, "b")
    assert "POBLACION TOTAL" in terminal.text and "0.2" in terminal.text
    terminal.leave()
    for choice, file in {6: "B.html", 7: "B.xlsx", 8: "B-resultados.csv"}.items():
        Terminal().send("B", choice).leave()
        assert Path(file).stat().st_size > 1000


@pytest.mark.parametrize("word", ["TGF", "tgf", "tasa global de fecundidad"])
def test_set_takes_the_dialogues_words(examples, word):
    run("replay", "TENDENCIA", "--as", "A", "--set", f"{word}=2.1").succeeded()
    run("replay", "TENDENCIA", "--as", "B", "--set", "tfr=2.1").succeeded()
    assert saved("A") == saved("B") != saved("TENDENCIA")


def test_a_value_beyond_the_1988_method_offers_the_revised_one_and_keeps_the_answers():
    terminal = Terminal().send(*OPENING, 2, 2, ".005")
    assert "¿PASO AL METODO REVISADO?" in terminal.text
    terminal.send("").leave()
    made = load("X.toml")
    assert (made.method, made.dates) == ("revised", [1980, 1985])
    assert saved("X")["group"][0]["infant_mortality"] == [0.005]
    assert project(made).total_population[0, 0] == pytest.approx(2000)


def test_resuming_with_the_flag_switches_too():
    interrupted(Terminal().send(*OPENING, 2, 2, ".005", 2))
    Terminal("--method", "revised").send("X", "", "", "", ".005").leave()
    assert saved("X")["method"] == "revised" and saved("X")["group"][0]["marriage_age"] == [11, 11]


def test_a_recent_population_is_offered_the_revised_method_in_a_terminal_alone():
    assert "SU POBLACION ES ACTUAL" in Terminal().send("X", 2, 5, 2000).text
    assert "ES ACTUAL" not in Terminal().send("Y", 2, 5, 1999).text
    run(answers=["Z", 2, 5, 2020, *APPENDIX[4:]]).succeeded()
    assert load("Z.toml").method == "1988"


def test_enter_twice_saves_every_table(ejemplo):
    terminal = Terminal().send("X", *THREE_GROUPS[1:], "", "")
    assert "QUE HAGO AHORA" in terminal.prompt and terminal.text.count("NO GRABO") == 2
    assert all(re.search(rf"^ *{group} .*2 000", "\n".join(terminal.lines), re.MULTILINE) for group in "123")
    terminal.leave()
    assert text_of("X.LST").replace("X", "") == text_of("EJEMPLO.LST").replace("EJEMPLO", "").replace("X", "")


def test_every_table_has_its_title_in_view_at_its_question():
    terminal = Terminal().send(*APPENDIX)
    seen = 0
    while "GRABO" in terminal.prompt:
        after = terminal.text.rpartition("GRABO TODO? 2\n")[2] if seen else ""
        if title := next((line.strip() for line in after.splitlines() if line.strip()), ""):
            assert title in "\n".join(terminal.lines)
        terminal.send(2)
        seen += 1
    assert seen > 10


def test_the_last_screen_of_regions_shows_their_migration(examples):
    terminal = Terminal().send("REGIONES", 1)
    assert "igra" in "\n".join(terminal.lines) and "QUE HAGO AHORA" in terminal.prompt
    terminal.leave()


def test_a_folded_sweep_repeats_both_of_its_keys(ejemplo):
    terminal = Terminal("sweep", "EJEMPLO", "--vary", "control=0 .2", "--vary", "infant_mortality=.05 .1")
    assert terminal.finish() == 0
    heads = [line for line in terminal.text.splitlines() if "control" in line.lower() and "=" not in line]
    assert len(heads) == 2 and all("infant" in line.lower() for line in heads)


def test_simulate_shows_its_defaults_as_values_and_enter_changes_nothing():
    terminal, prompts = Terminal("simulate").send("S", 2), []
    for answer in ["", "", "", 3, *[""] * 5, 2000, ""]:
        prompts.append(terminal.prompt)
        terminal.send(answer)
    terminal.leave()
    assert prompts[0].endswith("[22.5]") and all(re.search(r"\[.*(\d|siempre).*\]$", each) for each in prompts)
    run("simulate", "barrett", "--as", "T", "--women", 2000, "--set", "planning.pattern=developing").succeeded()
    assert text_of("S.LST").split("\n", 1)[1] == text_of("T.LST").split("\n", 1)[1]


def test_high_medium_and_low_are_one_step_and_a_further_variant_starts_from_the_base():
    run("examples").succeeded()
    shutil.copy("EJEMPLO.toml", "MUNICIPIOS-alta.toml")
    terminal = Terminal().send("MUNICIPIOS", 1, 7, "")
    assert load("MUNICIPIOS-alta.toml").method == "1988"
    terminal.send(7, 1, 5)
    assert Path("MUNICIPIOS-resultados.csv").exists()
    assert "comparan MUNICIPIOS, MUNICIPIOS-alta, MUNICIPIOS-baja" in terminal.said
    totals = [project(load(f"MUNICIPIOS{end}.toml")).total_population[:, -1].sum() for end in ("-baja", "", "-alta")]
    assert totals[0] < 0.99 * totals[1] and totals[2] > 1.01 * totals[1]
    terminal.send(3, "OTRA", 0)
    assert load("OTRA.toml").option("variant") == "medium"
    terminal.send(4, "MUNICIPIOS-alta, MUNICIPIOS-baja", 1, "", "", "municipios.geojson").leave()
    assert "municipios.geojson" in terminal.text and "<path" in text_of("MUNICIPIOS-alta+MUNICIPIOS-baja+OTRA.html")
