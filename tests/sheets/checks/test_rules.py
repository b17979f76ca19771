"""The check of a reading, and the tree of places. Every table is invented, and its sums are worked by hand."""

import csv
from pathlib import Path

import pytest

from fucaraccio.sheets.corrections import Corrections
from fucaraccio.sheets.tables import TableFile
from tests.benchmarks import spoiled
from tests.helpers import ROOT, run, write

TOWNS = {
    "Alba": (21347, 20981),
    "Brea": (13243, 14102),
    "Cima": (19412, 18777),
    "Duna": (52449, 53816),
    "Era": (7216, 7903),
    "Faro": (31517, 30264),
    "Gala": (44338, 46051),
}
EVERYONE = 189522 + 191894


def added(*names):
    return tuple(map(sum, zip(*(TOWNS[name] for name in names), strict=True)))


def rows_of(*names):
    return [(name, *TOWNS[name]) for name in names or TOWNS]


def read(rows, *flags, head=("Lugar", "Hombres", "Mujeres"), title="Población en 2020"):
    write("t.csv", "\n".join([title, *(";".join(map(str, row)) for row in (head, *rows))]))
    return run("--lang", "en", "read", "t.csv", "--format", "csv", *flags)


def said(outcome, variable):
    return [row for row in csv.DictReader(outcome.succeeded().out.splitlines()) if row["variable"] == variable]


def people(outcome):
    return sum(float(row["value"]) for row in said(outcome, "population"))


def texts(outcome):
    return {row["group"]: row["value"] for row in said(outcome, "part_of")}


@pytest.mark.parametrize("variable", ["population", "deaths"])
def test_a_sum_far_from_its_parts_stops_and_its_flag_settles_it(variable):
    rows = [("Norte", *added("Cima", "Duna", "Era")), *rows_of()]
    read(rows, "--variable", variable).refused('"Norte" is the sum of "Cima"', "--label Norte=skip")
    assert people(read(rows, "--label", "Norte=skip")) == EVERYONE


def test_a_sum_of_scattered_columns_stops():
    columns = [[1000 + (age * step * 37) % 901 for age in range(17)] for step in (3, 5, 7, 11)]
    columns.append([one + other for one, other in zip(columns[0], columns[2], strict=True)])
    ages = [*(f"{age}-{age + 4}" for age in range(0, 80, 5)), "80+"]
    outcome = read(list(zip(ages, *columns, strict=True)), head=("Edad", "Alba", "Brea", "Cima", "Duna", "Costa"))
    outcome.refused('"Costa" is the sum of "Alba", "Cima"')


def test_a_whole_that_misses_its_parts_is_no_group():
    read([("Nacional", 189000, 191000), *rows_of()]).refused("looks like a total")


def test_a_total_that_is_less_than_its_parts_stops():
    read([("Total", 180000, 191894), *rows_of()]).refused("the total says")


def test_one_area_that_misses_its_parts_is_no_group():
    rows = [("Norte", *added("Alba", "Brea", "Cima")), *rows_of("Alba", "Brea", "Cima")]
    rows += [("Centro", *added("Duna", "Era")), *rows_of("Duna", "Era")]
    rows += [("Sur", 75000, 76000), *rows_of("Faro", "Gala")]
    read(rows).refused('"Sur" looks like a total')


def test_codes_place_areas_that_stand_apart_from_their_parts():
    rows = [("0100", "Norte", *added("Alba", "Brea", "Cima")), ("0200", "Sur", *added("Duna", "Era", "Faro", "Gala"))]
    codes = ["0101", "0102", "0103", "0201", "0202", "0203", "0210"]
    rows += [(code, *row) for code, row in zip(codes, rows_of(), strict=True)]
    outcome = read(rows, head=("Código", "Lugar", "Hombres", "Mujeres"))
    assert people(outcome) == EVERYONE
    assert (texts(outcome)["Cima"], texts(outcome)["Gala"]) == ("Norte", "Sur")


def test_namesakes_are_named_by_their_areas():
    rows = [("Alba", *added("Alba", "Brea")), *rows_of("Alba", "Brea")]
    rows += [("Sur", *added("Cima", "Duna")), ("Brea", *TOWNS["Cima"]), *rows_of("Duna")]
    assert texts(read(rows)) == {
        "Alba": "Alba (total)",
        "Brea (Alba)": "Alba (total)",
        "Brea (Sur)": "Sur",
        "Duna": "Sur",
    }


def test_namesakes_that_no_sum_tells_apart_are_doubled():
    read([*rows_of(), ("Brea", 401, 377)]).refused("row 10", "doubled", "misread")


def test_an_empty_cell_among_repeated_names_is_the_larger_area():
    rows = [
        ("Norte", name, age, *figures)
        for name, figures in [("Alba", TOWNS["Alba"]), ("Brea", TOWNS["Brea"]), ("", added("Alba", "Brea"))]
        for age in ("0-14", "15-64", "65+")
    ]
    outcome = read(rows, head=("Región", "Comuna", "Edad", "Hombres", "Mujeres"))
    assert texts(outcome) == {"Alba": "Norte", "Brea": "Norte"}
    assert people(outcome) == 3 * (34590 + 35083)


def test_levels_name_the_depths_of_one_column():
    rows = [("Norte", *added("Alba", "Brea")), *rows_of("Alba", "Brea")]
    rows += [("Sur", *added("Cima", "Duna")), *rows_of("Cima", "Duna")]
    read(rows).succeeded()
    flags = Corrections((("levels", "Región"), ("levels", "Comuna")))
    levels = TableFile(Path("t.csv"), flags).read().entries.levels
    assert (levels["Sur"], levels["Brea"]) == ("Región", "Comuna")


def by_age(name, men, women, extra=0):
    ages = [(name, age, men + 7 * i, women + 11 * i) for i, age in enumerate(("0-14", "15-64", "65+"))]
    return [(name, "Total", 3 * men + 21 + extra, 3 * women + 33 + extra), *ages]


def test_totals_that_all_exceed_their_ages_hold_those_of_unknown_age():
    head = ("Lugar", "Edad", "Hombres", "Mujeres")
    rows = [row for town in rows_of() for row in by_age(*town, extra=90)]
    assert people(read(rows, head=head)) == pytest.approx(3 * EVERYONE + 7 * (54 + 180))
    rows = [row for town in rows_of() for row in by_age(*town, extra=90 if town[0] == "Era" else 0)]
    read(rows, head=head).refused("the total says")


def test_a_total_under_a_misspelt_name_is_no_group():
    rows = [row for town in rows_of() for row in by_age(*town)]
    rows[4] = ("Brae", *rows[4][1:])
    read(rows, head=("Lugar", "Edad", "Hombres", "Mujeres")).refused('"Brae" is the total of "Brea"')


def test_a_small_town_named_like_a_total_is_a_town():
    assert people(read([*rows_of("Alba"), ("Tous", 646, 601), *rows_of("Brea")])) == 34590 + 35083 + 1247


def test_no_table_counts_more_people_than_the_world_has():
    read([*rows_of(), ("Hoya", 31_000_000_007, 5)]).refused("cannot be a number of people")


@pytest.mark.parametrize("name", ["coded-levels", "same-name-rows", "same-name-sections", "spanning-heading"])
def test_a_spoiled_table_is_right_or_stops(name):
    verdicts = [verdict for _, verdict in spoiled.trials(ROOT / "tests" / "cases" / "small" / f"{name}.csv")]
    assert verdicts
    assert set(verdicts) <= {"right", "stops"}
