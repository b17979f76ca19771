"""Boundary changes between two censuses. The towns are invented, and stationary under their rates."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fucaraccio.scenario import unexplained
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.boundaries import Boundaries
from fucaraccio.scenario.loading import load
from fucaraccio.scenario.redrawing import redrawn
from fucaraccio.scenario.scenario import Scenario
from tests.helpers import AGES, long_table, records, run, saved, text_of, write

TOWNS = Path(__file__).parents[1] / "cases" / "towns"
PERU = Path(__file__).parents[3] / "shared" / "cases" / "real"
RATES = TOWNS / "stationary-rates.csv"
OTHERS = {"Alba": 170, "Era": 100, "Faro": 40}  # thousands of people, the same in both censuses


def shape():
    """By sex, the share of each age in a stationary town."""
    rows = [line.split(",") for line in text_of(TOWNS / "same-2010.csv").splitlines() if ",Alba," in line]
    people = np.array([row[3:] for row in rows], float)
    return dict(zip(("female", "male"), people / people.sum(), strict=True))


def census(year, towns, heading="Municipality", others=OTHERS):
    """`towns` has the thousands of people of each row's labels."""
    lines = [f"Population by sex and age. Census {year}", "", f"{heading},Sex,{','.join(AGES)}"]
    for name, size in (others | towns).items():
        lines += [f"{name},{sex},{','.join(f'{1000 * size * x:.0f}' for x in ages)}" for sex, ages in shape().items()]
    return write(f"{year}.csv", "\n".join(lines) + "\n")


def imported(*tables, said=(), flags=()):
    if said:
        text = "\n".join(["group,variable,value", *said, ""]).replace(",", "\t")
        tables = (write("said.csv", text), *tables)
    years = ("--previous-year", 2010, "--years", 10)
    return run("--lang", "en", "import", *tables, RATES, *years, "--as", "X", "--force", *flags)


def towns(before, after, *said, flags=()):
    return imported(census(2010, before), census(2020, after), said=said, flags=flags)


def thousands(name="X"):
    table = long_table(run("export", name, "--format", "csv").succeeded().out)
    return {key[0]: value / 1000 for key, value in table.items() if key[1:] == ("population", "2030", "", "")}


def stays(after, name="X"):
    found = thousands(name)
    return {town: found[town] for town in after | OTHERS} == pytest.approx(after | OTHERS, rel=0.005)


def warned(outcome):
    return "\n".join(line for line in outcome.succeeded().err.splitlines() if "WARNING" in line)


CHANGES = {
    "a split": ({"Brea": 60}, {"Brea": 36, "Nueva": 24}, ["Nueva,split_from,Brea"]),
    "two children": ({"Brea": 60}, {"Brea": 25, "Sol": 20, "Mar": 15}, ["Sol,split_from,Brea", "Mar,separado de,BREA"]),
    "a chain": ({"Brea": 60}, {"Brea": 25, "Sol": 20, "Mar": 15}, ["Sol,split_from,Brea", "Mar,split_from,Sol"]),
    "two parents": ({"Brea": 60, "Cima": 30}, {"Brea": 45, "Cima": 20, "Sol": 25}, ['Sol,split_from,"Brea; Cima"']),
    "in two rows": (
        {"Brea": 60, "Cima": 30},
        {"Brea": 45, "Cima": 20, "Sol": 25},
        ["Sol,split_from,Brea", "Sol,split_from,Cima"],
    ),
    "a merger": ({"Cima": 30, "Duna": 20}, {"Cima": 50}, ["Duna,merged_into,Cima"]),
    "two make a new one": ({"Cima": 30, "Duna": 20}, {"Sol": 50}, ["Duna,merged_into,Sol", "Cima,unido a,Sol"]),
    "mergers in turn": (
        {"Cima": 30, "Duna": 20, "Mar": 9},
        {"Cima": 59},
        ["Mar,merged_into,Duna", "Duna,merged_into,Cima"],
    ),
    "a parent that is gone": ({"Brea": 60}, {"Sol": 40, "Mar": 20}, ["Sol,split_from,Brea", "Mar,split_from,Brea"]),
    "two heirs": ({"Brea": 60, "Cima": 30}, {"Cima": 50, "Sol": 40}, ['Brea,merged_into,"Cima; Sol"']),
    "a transfer": ({"Brea": 60, "Cima": 30}, {"Brea": 40, "Cima": 50}, ["Cima,split_from,Brea"]),
}


@pytest.mark.slow_but_first
@pytest.mark.parametrize("case", CHANGES)
def test_a_stated_change_is_no_trend(case):
    before, after, said = CHANGES[case]
    assert not warned(towns(before, after, *said))
    assert stays(after) and saved("X")["format"] == 2


@pytest.mark.slow_but_first
@pytest.mark.parametrize(
    "case", ["a split", "two children", "a merger", "two make a new one", "a parent that is gone", "a transfer"]
)
@pytest.mark.parametrize("file", ["changes.csv", "changes.xlsx"])
def test_the_saved_guesses_go_back_in(case, file):
    before, after, _ = CHANGES[case]
    assert "perhaps it" in warned(towns(before, after, flags=("--changes", file)))
    assert not warned(imported("2010.csv", "2020.csv", file))
    assert stays(after)


def test_the_whole_list_is_saved_and_listed_and_a_row_may_stay_empty():
    new = {f"Nueva {letter}": 2 for letter in "ABCDEFGH"}
    assert "(8 in all)" in warned(towns({}, new, flags=("--changes", "c.csv")))
    assert [row["value"] for row in records("c.csv")] == [""] * 8
    assert text_of("X.LST").split("Unexplained changes")[1].split("RESULTS")[0].count("Nueva") == 8
    assert "(8 in all)" in warned(imported("2010.csv", "2020.csv", "c.csv"))
    imported("2010.csv", "2020.csv", "c.csv", flags=("--changes", "c.csv")).refused("one of the tables")


def test_censuses_with_no_name_in_common_can_be_joined():
    tables = census(2010, {"Sol": 60, "Mar": 20}, others={}), census(2020, {"Luz": 63, "Paz": 17}, others={})
    assert "Sol (perhaps it joined Luz)" in warned(imported(*tables, flags=("--changes", "c.csv")))
    assert not warned(imported(*tables, "c.csv"))
    assert thousands()["Paz"] < 16


def test_the_parts_get_the_trend_that_the_whole_would_have():
    towns({"Brea": 60}, {"Brea": 72}).succeeded()
    whole = thousands()["Brea"]
    towns({"Brea": 60}, {"Brea": 48, "Nueva": 24}, "Nueva,split_from,Brea").succeeded()
    assert whole > 76
    assert [thousands()[name] for name in ("Brea", "Nueva")] == pytest.approx([whole * 2 / 3, whole / 3], rel=0.01)


def test_as_columns_of_the_censuses():
    others = {f"{name},": size for name, size in OTHERS.items()}
    before = census(2010, {"Brea,": 60, "Cima,": 30, "Duna,Cima": 20}, "Municipality,merged_into", others)
    after = census(2020, {"Brea,": 36, "Nueva,Brea": 24, "Cima,-": 50}, "Municipality,Separado de", others)
    assert not warned(imported(before, after))
    assert stays({"Brea": 36, "Nueva": 24, "Cima": 50})


@pytest.mark.slow
def test_set_explain_stacked_runs_and_the_exported_inputs():
    after = {"Brea": 36, "Nueva": 24, "Cima": 50}
    towns({"Brea": 60, "Cima": 30, "Duna": 20}, after).succeeded()
    assert not stays(after)
    run("replay", "X", "--as", "Y", "--set", "Nueva.split_from=brea", "--set", "Duna.merged_into=Cima").succeeded()
    assert stays(after, "Y")
    assert "split_from: Brea [its own]" in " ".join(run("--lang", "en", "explain", "Y", "Nueva").out.split())
    run("replay", "Y", "--as", "Z", "--set", "Brea.name=Vieja").succeeded()
    assert load("Z.toml").boundaries.split_from == {"Nueva": ("Vieja",)}
    run("export", "Y", "--inputs", "-o", "inputs.csv").succeeded()
    run("import", "inputs.csv", "--as", "W").succeeded()
    assert stays(after, "W")
    stacked = redrawn(load("Y.toml").select(list(range(6)) * 2), 6)[v.PREVIOUS_POPULATION]
    assert np.nansum(stacked, axis=(1, 2)) == pytest.approx([1000 * n for n in (OTHERS | after).values()] * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("said", "words"),
    [
        (["Nueva,split_from,Bera"], ("Nueva, split_from", '"Bera"', "Brea")),
        (["Nuevas,split_from,Brea"], ('"Nuevas"', "Nueva")),
        (["Nueva,split_from,Nueva"], ("names itself",)),
        (["Nueva,split_from,Brea", "Brea,split_from,Nueva"], ("comes back",)),
        (["Nueva,split_from,Sol"], ("none of them is in the earlier",)),
        (["Nueva,split_from,total"], ("larger area",)),
        (["Brea,merged_into,Alba"], ("still in the latest",)),
        (["Duna,split_from,Alba"], ("use merged_into",)),
        (["Duna,merged_into,Mar"], ("latest census does not give",)),
    ],
)
def test_what_makes_no_sense_is_refused(said, words):
    towns({"Brea": 60, "Duna": 5, "Mar": 5}, {"Brea": 36, "Nueva": 24, "Sol": 1}, *said).refused(*words)


def test_a_damaged_gone_place_is_refused():
    towns({"Duna": 5}, {}).succeeded()
    write("X.toml", text_of("X.toml").replace("\nfemale = [", "\nfemale = [1, "))
    run("--lang", "en", "replay", "X").refused("[[gone]] 1", "two lists")


def coded(before, after):
    others = {f"0{number}01,{name}": size for number, (name, size) in enumerate(OTHERS.items(), 1)}
    return imported(*(census(*each, "Code,Municipality", others) for each in ((2010, before), (2020, after))))


def test_without_larger_areas_the_code_tells_the_neighbours():
    said = warned(coded({"0102,Brea": 60, "0202,Cima": 60}, {"0102,Brea": 36, "0202,Cima": 38, "0203,Nueva": 24}))
    assert "Nueva (perhaps it was cut from Cima)" in said


def test_a_code_that_went_to_another_place_does_not_pair_them():
    said = warned(coded({"0102,Brea": 60}, {"0102,Nueva": 10, "0103,Brea": 50}))
    assert "0102: Brea > Nueva" in said and "though their code differs" in said and "cut from Brea" in said
    assert load("X.toml").given(v.PREVIOUS_POPULATION).tolist() == [True, True, True, False, True]


def test_so_does_one_whose_old_name_is_now_another_places():
    said = warned(coded({"0102,BREA": 60}, {'0102,"Valle, distrito Sol"': 50, '0103,"Valle, distrito Brea"': 10}))
    assert "0102: BREA > Valle, distrito Sol" in said and "BREA (perhaps it joined Valle, distrito Sol)" in said


def test_a_new_name_alone_or_a_new_size_alone_is_the_same_place():
    assert not warned(coded({"0102,Brea": 60, "0103,CIMA": 10}, {"0102,Nueva": 61, "0103,La Cima": 17}))


def pair(earlier, later, gap):
    people = np.full((2, 2, 2, 21), np.nan)
    people[0, 0, :, : len(earlier)], people[1, :, :, : len(later[0])] = earlier, np.array(later)[:, None]
    values = {v.PREVIOUS_POPULATION.key: people[0], v.POPULATION_BY_AGE.key: people[1]}
    run = Scenario("X", 2020, 5, ("A", "B"), values, boundaries=Boundaries({"B": ("A",)}))
    return run.with_values(v.PREVIOUS_YEAR, 2020 - gap)


def test_cohorts_are_shared_as_worked_by_hand():
    later = [[9, 9, 30, 10, 5], [9, 9, 10, 10, 15]]
    shared = redrawn(pair([100, 200, 40], later, 10))[v.PREVIOUS_POPULATION][:, 0, :3]
    assert shared.tolist() == [[75, 100, 10], [25, 100, 30]]
    # Twelve years on, 0-4 are 12-16: three fifths of 10-14 and two of 15-19, so 22 against 10.
    assert redrawn(pair([100, 200, 40], later, 12))[v.PREVIOUS_POPULATION][0, 0, 0] == pytest.approx(100 * 22 / 32)


COUNTS = st.lists(st.integers(0, 3), min_size=6, max_size=6)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(COUNTS, COUNTS, COUNTS, st.integers(5, 15))
def test_sharing_loses_nobody(earlier, one, other, gap):
    run = pair(earlier, [one, other], gap)
    shared = redrawn(run)[v.PREVIOUS_POPULATION][:, 0, :6]
    assert shared.sum(axis=0) == pytest.approx(earlier) and (shared >= 0).all()
    assert {each.place for each in unexplained.changes(replace(run, boundaries=Boundaries()))} <= {"A", "B"}


def redatam(path, districts, label):
    """An invented twin of Redatam's output: a block for each district, and no year."""
    book = openpyxl.Workbook()
    for code, (name, size) in districts.items():
        rows = [
            [],
            [f"AREA # {code}", name],
            [],
            ["Edad en grupos quinquenales", "Sexo"],
            ["", "Hombre", "Mujer", "Total"],
        ]
        people = np.round(1000 * size * np.array([shape()["male"], shape()["female"]])).T.tolist()
        rows += [[label.format(age), *each, sum(each)] for age, each in zip(AGES, people, strict=True)]
        for row in [*rows, ["Total", *np.sum(people, axis=0).tolist(), np.sum(people).item()]]:
            book.active.append(row)
    book.save(path)
    return path


def from_redatam(before, after, years):
    for path, year in zip((before, after), years, strict=True):
        run("read", path, "--year", year, "--save").succeeded()
    flags = ("--previous-year", years[0], "--years", 10, "--as", "X", "--changes", "c.csv")
    outcome = run("--lang", "en", "import", before, after, RATES, *flags).succeeded()
    run("--lang", "en", "report", "X", "-o", "X.html").succeeded()
    lines = text_of("c.csv").lstrip("\ufeff")
    return outcome, {row["group"]: row for row in records(write("c.csv", lines))}


def test_redatam_workbooks_go_in_with_only_their_years():
    before = {"010101": ("ALBA", 90), "010102": ("BREA", 60), "010201": ("CIMA", 30), "010202": ("PEÑA", 9)}
    after = {"010101": ("Alba", 90), "010102": ("Brea", 36), "010103": ("Nueva", 24), "010201": ("Cima", 30)}
    after["020101"] = ("Peña", 9)
    after = {code: (f"Norte, Valle, distrito: {name}", size) for code, (name, size) in after.items()}
    books = redatam("a.xlsx", before, "Grupo de {}"), redatam("b.xlsx", after, "De {} años")
    outcome, changes = from_redatam(*books, (2008, 2020))
    assert {place: row["value"] for place, row in changes.items()} == {
        "Norte, Valle, distrito Nueva": "Norte, Valle, distrito Brea",
        "PEÑA": "Norte, Valle, distrito Peña",
    }
    assert "distrito Nueva (perhaps" in warned(outcome) and "distrito Nueva (perhaps" in text_of("X.html")


@pytest.mark.slow
@pytest.mark.skipif(not PERU.is_dir(), reason="the offices' tables are not here")
def test_perus_redatam_workbooks():
    books = [Path(f"inei_censo{year}.xlsx") for year in (2005, 2017)]
    for book in books:
        book.write_bytes((PERU / book).read_bytes())
    _, changes = from_redatam(*books, (2005, 2017))
    manantay = changes["Ucayali, Coronel Portillo, distrito Manantay"]
    assert manantay["value"].endswith("Calleria") and manantay["note"].startswith("new")
    assert "Manantay (perhaps" in text_of("X.html")
