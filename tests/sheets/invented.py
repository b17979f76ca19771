"""An invented census, and ways to write it down."""

import csv
import io

import numpy as np
import openpyxl

from tests.helpers import AGES, run, write

_draw = np.random.default_rng(7)
PLACES = ("Quirmal", "Tolvea", "Brezalia", "Curnueco")
# By place, then men and women, then age.
PEOPLE = (_draw.uniform(0.8, 1.2, (4, 2, 17)) * np.linspace(9000, 900, 17) * [[[1]], [[0.4]], [[0.7]], [[0.2]]]).astype(
    int
)
MEN, WOMEN = PEOPLE[0].tolist()


def by_age(place=0, labels=AGES, before=()):
    """Rows of age, both sexes, men and women. `place` may be several, which are added up."""
    men, women = PEOPLE[np.atleast_1d(place)].sum(axis=0).tolist()
    return [[*before, age, m + w, m, w] for age, m, w in zip(labels, men, women, strict=True)]


def total(place=0):
    men, women = PEOPLE[np.atleast_1d(place)].sum(axis=(0, 2)).tolist()
    return [men + women, men, women]


def as_csv(rows, name="t.csv", delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return write(name, text.getvalue())


def as_workbook(sheets, name="t.xlsx", change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
        change(sheet)
    book.save(name)
    return name


def read(table, *flags):
    """The long table that `read` gives, by (group, variable, year, sex, age)."""
    rows = csv.reader(run("read", table, "--format", "csv", *flags).succeeded().out.splitlines()[1:])
    return {tuple(row[:5]): row[5] if row[1] == "part_of" else float(row[5]) for row in rows}


def census(names, year=""):
    """What `read` must give for the first places under these names."""
    return {
        (name, "population", year, sex, age): count
        for name, place in zip(names, PEOPLE.tolist(), strict=False)
        for sex, counts in zip(("male", "female"), place, strict=True)
        for age, count in zip(AGES, counts, strict=True)
    }


def within(**areas):
    return {(group, "part_of", "", "", ""): area for group, area in areas.items()}
