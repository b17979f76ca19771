"""The workbook to paste into, filled with invented figures."""

import csv
from pathlib import Path

import openpyxl
import pytest

from tests.helpers import AGES, run
from tests.sheets.invented import PEOPLE, PLACES

LIFE_AGES = ["0", "1-4", *AGES[1:]]
RATES = [0.02, 0.001, *(round(0.0004 * 1.45**step, 6) for step in range(16))]
PERIODS = ["2020-2025", "2025-2030"]
WHERE = [["Norte" if number < 2 else "Sur", f"0{number + 1}", name] for number, name in enumerate(PLACES)]
ALL, NORTH = [None, None, None], [None, None, "Norte"]
TFRS = [(ALL, 2.1), (NORTH, 2.4), (WHERE[2], 1.9), (WHERE[3], 1.8)]


def people(year, share=1):
    return [
        [*WHERE[place], year, age, int(men * share), int(women * share)]
        for place in range(4)
        for age, men, women in zip(AGES, *PEOPLE[place].tolist(), strict=True)
    ]


# By the sheet's position: its rows, and a figure that they give.
FILLINGS = {
    1: (people(2020), (("Tolvea", "population", "2020", "female", "5-9"), PEOPLE[1, 1, 1])),
    2: (people(2010, 0.9), (("Tolvea", "previous_population", "2010", "male", "0-4"), int(PEOPLE[1, 0, 0] * 0.9))),
    3: (
        [[*whose, period, tfr] for whose, tfr in TFRS for period in PERIODS],
        (("Norte", "tfr", "2025-2030", "", ""), 2.4),
    ),
    4: ([[*ALL, period, 71, 77] for period in PERIODS], (("", "e0", "2025-2030", "female", ""), 77)),
    5: (
        [[*ALL, PERIODS[0], age, rate, rate / 2] for age, rate in zip(LIFE_AGES, RATES, strict=True)],
        (("", "mx", "2020-2025", "female", "0"), 0.01),
    ),
    6: (
        [[*place, 2020, age, 100] for place in WHERE for age in AGES[3:10]],
        (("Tolvea", "births", "2020", "", "20-24"), 100),
    ),
    7: (
        [[*place, 2020, age, 9, 7] for place in WHERE for age in LIFE_AGES],
        (("Tolvea", "deaths", "2020", "female", "1-4"), 7),
    ),
    8: ([[*WHERE[1], period, -150] for period in PERIODS], (("Tolvea", "net_migration", "2025-2030", "", ""), -150)),
    9: ([[*NORTH, 2030, 250_000]], (("Norte", "target_population", "2030", "", ""), 250_000)),
}


def read(table):
    rows = csv.reader(run("read", table, "--format", "csv").succeeded().out.splitlines())
    return {tuple(row[:5]): row[5] for row in rows}


def filled(language, sheets):
    run("--lang", language, "template", "-o", "t.xlsx").succeeded()
    book = openpyxl.load_workbook("t.xlsx")
    for number, rows in sheets.items():
        for row in rows:
            book.worksheets[number].append(row)
    book.save("t.xlsx")
    return "t.xlsx"


@pytest.mark.slow
@pytest.mark.parametrize("language", ["es", "en"])
@pytest.mark.parametrize("sheets", [(1, 3, 4), (1, 2, 3, 4, 9), (1, 3, 5, 8), (1, 3, 4, 6, 7), tuple(FILLINGS)])
def test_filled_in_it_imports_with_no_flag(language, sheets):
    table = filled(language, {number: FILLINGS[number][0] for number in sheets})
    found = read(table)
    for number in sheets:
        key, value = FILLINGS[number][1]
        assert found[key] == str(value)
    assert found["Tolvea", "part_of", "", "", ""] == "Norte"
    run("import", table, "--as", "BASE").succeeded()


@pytest.mark.parametrize("language", ["es", "en"])
def test_one_population_needs_no_place(language):
    census = [[None, None, None, *row[3:]] for row in people(2020)[: len(AGES)]]
    table = filled(language, {1: census, 3: FILLINGS[3][0][:2], 4: FILLINGS[4][0]})
    assert read(table)["", "population", "2020", "male", "0-4"] == str(PEOPLE[0, 0, 0])
    run("import", table, "--as", "BASE").succeeded()


def test_a_filled_template_is_not_lost_to_a_new_one():
    before = Path(filled("es", {1: FILLINGS[1][0]})).read_bytes()
    run("template", "-o", "t.xlsx").succeeded()
    assert Path("t.1.xlsx").read_bytes() == before


def test_ages_and_codes_stay_text_in_excel():
    run("template").succeeded()
    columns = openpyxl.load_workbook("plantilla.xlsx")["Población"].column_dimensions
    assert [columns[letter].number_format for letter in "BDE"] == ["@", "General", "@"]
