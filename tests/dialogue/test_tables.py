"""Tables in a real terminal: their summary, their doubts, and the assumptions that a lone census lacks."""

import json
import re
from pathlib import Path

import pytest

from fucaraccio import load
from fucaraccio.report.table import grouped
from tests.dialogue.terminal import Terminal
from tests.helpers import ROOT, exported, long_table, run, saved, text_of, write
from tests.sheets.invented import MEN, WOMEN, as_csv, as_workbook, by_age, total

pytestmark = pytest.mark.slow

CHILE = ROOT.parent / "shared" / "cases" / "real" / "ine_chile_D1.xlsx"
TWIN = ROOT / "tests" / "cases" / "small" / "workbook-of-many-tables.xlsx"
# Fertility, life expectancy, no migration, and the outlook's paths.
ASSUMPTIONS = ["1.5", "82 77", "", ""]


def twin():
    """An invented workbook with the sheets and headings of Chile's."""
    figures = ["Población censada", "Hombres", "Mujeres", "Razón hombre-mujer"]
    regions = {"País": [0, 1], "Quirmal": 0, "Tolvea": 1}

    def rows(at, *names):
        return [[*row, 98.5] for row in [[*names, "Total Región", *total(at)], *by_age(at, before=names)]]

    sheets = {
        "Nota": [["Nota de presentación"]],
        "1": [["Región", *figures], *([name, *total(at), 98.5] for name, at in regions.items())],
        "2": [
            ["Región", "Comuna", *figures],
            ["Quirmal", "Quirmal", *total(0), 98.5],
            ["Tolvea", "Brezalia", *total(1), 98.5],
        ],
        "3": [
            ["Código región", "Región", "Grupos de edad", *figures],
            *(row for code, (name, at) in enumerate(regions.items()) for row in rows(at, code, name)),
        ],
    }
    return as_workbook(sheets)


@pytest.mark.parametrize(
    ("book", "groups", "people"),
    [
        (twin, 2, total([0, 1])[0]),
        pytest.param(
            CHILE.resolve, 16, 18_480_432, marks=pytest.mark.skipif(not CHILE.exists(), reason="no such file")
        ),
    ],
)
def test_an_offices_workbook_becomes_a_run_of_its_regions(book, groups, people):
    terminal = Terminal("import", str(book()), "--as", "CL")
    assert "varias tablas" in " ".join(terminal.text.split())
    terminal.send(3)
    assert f"Grupos ({groups})" in terminal.text and '"Razón hombre-mujer"' in terminal.text
    terminal.send("", 2024, 10, *ASSUMPTIONS).leave()
    run = load("CL.toml")
    assert (len(run.groups), run.dates, run.method) == (groups, [2024, 2029, 2034], "revised")
    assert sum(sum(map(sum, group["population_by_age"].values())) for group in saved("CL")["group"]) == people
    assert saved("CL")["tfr"][0] == 1.5 and run.has_outlook


def test_assumptions_that_were_interrupted_are_resumed_by_the_runs_name():
    terminal = Terminal("import", str(TWIN), "--as", "CL", "--sheet", "3").send("", 2024, 10, *ASSUMPTIONS[:1])
    terminal.child.sendintr()
    assert terminal.finish() == 130
    Terminal().send("CL", 1, *ASSUMPTIONS[1:]).leave()
    assert (saved("CL")["tfr"][0], saved("CL")["e0"]["male"][0]) == (1.5, 77)


def test_an_older_journal_of_an_import_goes_on_with_the_sections_that_it_was_answering():
    terminal = Terminal("import", str(TWIN), "--as", "CL", "--sheet", "3").send("", 2024, 10, "1.5")
    terminal.child.sendintr()
    terminal.finish()
    header = json.loads(text_of("CL.partial").splitlines()[0])
    del header["today"]
    header["census"] = re.sub("outlook = .*", "", header["census"])
    answers = [["together", "1"], ["fertility", "4"], ["fertility_by", "2"], ["tfr/0/0/0/0", "1.5"]]
    write("CL.partial", "\n".join(map(json.dumps, [header, *answers])))
    Terminal().send("CL", 1, "1.4", "", 3, "", "82:83", "77:78", "", "", "").leave()
    assert saved("CL")["tfr"] == [1.5, 1.4]


def test_a_file_named_at_a_question_shows_its_doubts_and_then_its_summary():
    as_csv(
        [
            ["Sexo", "Edad", "Casos"],
            *([sex, age, n] for age, _, *ns in by_age() for sex, n in zip((1, 2), ns, strict=True)),
        ]
    )
    terminal = Terminal().send("X", 2, 5, 1980, 1, 2, "t.csv")
    assert 'qué sexo es "1"' in terminal.text and f"0-4   {MEN[0]}" in terminal.text
    terminal.send("hombers")
    assert "DATO MALO" in terminal.text
    terminal.send("hombres", 1)
    assert "Cifras: 34 usadas" in terminal.text and "--label Sexo.1=hombres" in terminal.text
    terminal.send("14:14", "1:1", "5:5", "0:0", 2, 2, 0.1, 2, 3).leave()
    assert saved("X")["group"][0]["population_by_age"] == {"female": WOMEN, "male": MEN}


def test_the_questionnaire_goes_from_two_census_files_to_a_run():
    run("examples").succeeded()
    terminal = Terminal().send("M", "municipios-2022.csv", "municipios-2012.csv", "", "provincias.csv", "tasas.csv")
    terminal.send("", "").leave()  # the targets' last year, and no migration
    assert exported("M").items() > exported("MUNICIPIOS").items()  # it has bands too


def in_nonsense():
    rows = [[age, 61, men, women] for age, _, men, women in by_age()]
    return as_csv([["grue"], ["frob", "wug", "nitz", "glorp"], *rows[:4], ["mimsy", 1111, "2x", 3333], *rows[4:]])


def until_described(terminal):
    """Choose to say where everything is."""
    (option,) = [line for line in terminal.lines if "diré dónde está" in line]
    return terminal.send(option.split()[0])


# Headings, other rows, figures, places, ages, sexes, year and variable.
LAYOUT = [2, 7, "C:D", "no", "A", "hombres mujeres", 2020, ""]


def test_a_table_that_will_not_read_is_described_over_a_view_of_its_sheet():
    terminal = until_described(Terminal("read", str(in_nonsense())))
    assert any(line.split() == ["2", "frob", "wug", "nitz", "glorp"] for line in terminal.lines)
    terminal.send("ver C14")
    assert any(line.split() == ["14", str(MEN[10]), str(WOMEN[10])] for line in terminal.lines)
    terminal.send(99)
    assert "termina en la fila 20" in terminal.said
    terminal.send(*LAYOUT[:4], "C")
    assert "ya dijo qué trae la columna C" in terminal.said
    terminal.send(*LAYOUT[4:], 1)
    assert terminal.finish() == 0
    found = long_table(run("read", "t.csv", "--format", "csv").succeeded().out)
    assert [n for (_, _, year, sex, _), n in found.items() if (year, sex) == ("2020", "female")] == WOMEN


def test_a_file_named_at_a_question_can_be_described_and_need_not_be_saved():
    in_nonsense()
    terminal = until_described(Terminal().send("X", 2, 5, 1980, 1, 2, "t.csv")).send(*LAYOUT[:-2], 1980, "", 2)
    assert "--headings 2" in terminal.said and not Path("t.csv.reading.toml").exists()
    terminal.send("14:14", "1:1", "5:5", "0:0", 2, 2, 0.1, 2, 3).leave()
    assert saved("X")["group"][0]["population_by_age"] == {"female": WOMEN, "male": MEN}


def test_import_asks_which_sheet_and_what_goes_across():
    figures = [count for pair in zip(MEN, WOMEN, strict=True) for count in pair]
    book = as_workbook({"Uno": [["grue"]], "Dos": [["Vrell", *figures]]})
    terminal = until_described(Terminal("import", str(book), "--as", "X"))
    terminal.send(2, "no", "", "B:AI", "A", "0-4..80+", "hombres mujeres", 2020, 2, "")
    assert f"2020: {grouped(sum(WOMEN))} mujeres, {grouped(sum(MEN))} hombres" in terminal.said
    terminal.child.close()
