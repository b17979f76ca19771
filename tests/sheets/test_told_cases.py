"""Offices' tables that may stop are read right with at most four more flags. They need the folder ../shared."""

import shlex
import shutil
import tomllib

import pytest

from tests.helpers import ROOT, figure, long_table, run, text_of

FOLDER = ROOT.parent / "shared" / "cases"
AGE_CODES = "--label AGEGRP.0..18=total/0-4..85+"
FLAGS = {
    "real/uscb_ccest2019.csv": f"--only YEAR=1 --label YEAR.1=2010 {AGE_CODES}",
    "small/coded-year-and-age.csv": f"--label YEAR.1=2010 {AGE_CODES}",
    "real/codps_global_adm1.csv": "--skip-rows 2 --only Age_range=all --levels Country ADM1_NAME",
    "real/inegi_defunciones.xlsx": "--column B=year --only C=Total",
    "real/gt_tabla2018.xlsx": "--cells A3:L22 --sex female",
    "real/mx_arg_gua.csv": "",
    "real/ons_births_2a.csv": "--headings 8-10 --column A=year --column B:H=births.total/15-19..40+ "
    "--label '1981 1=1981'",
    "real/eurostat_fasec.xlsx": "--label Total=skip",
    "real/insee_dep.xlsx": "--skip-rows 102 108-109 --column C:BM=population.both/male/female.0-4..95+/total",
    "real/iter_ags2020.csv": "--column P_{age}_{sex}=population",
    "small/unheaded-labels.csv": "--column B=year",
    "small/french.csv": "--column B:I=population.male/female.0-14/15-64/65+/total",
    "small/one-bad-age.csv": "--label '80 y sobre=80+'",
}
LISTS = [path for name in ("tables", "layouts") if (path := FOLDER / f"{name}.toml").exists()]
CASES = [
    case
    for path in LISTS
    for case in tomllib.loads(text_of(path))["case"]
    if case["run"].startswith("read") and (case.get("may_ask") or "iter_" in case["run"])
]


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["run"].split()[1])
def test_a_few_flags_read_it_right(case):
    _, table, *given = shlex.split(case["run"])
    flags = shlex.split(FLAGS[table])
    assert sum(word.startswith("--") for word in flags) <= 4
    out = run("read", FOLDER / table, *given, *flags, "--format", "csv").succeeded().out
    within = case.get("within", 1e-4)
    for row in case.get("expect", ()):
        *key, value = row.split(",")
        assert figure(out, *key) == pytest.approx(float(value), rel=within), row
    if "people" in case:
        year, people = case["people"]
        counts = long_table("\n".join(line for line in out.splitlines() if ",part_of," not in line))
        found = sum(count for key, count in counts.items() if key[1:3] == ("population", str(year)))
        assert found == pytest.approx(people, rel=within)


@pytest.mark.skipif(not FOLDER.exists(), reason="no such folder")
@pytest.mark.parametrize(("name", "variable"), [("rates", "mx"), ("migrants", "net_migration")])
def test_an_untitled_table_is_told_what_it_holds_and_leaves_the_census_alone(name, variable):
    table = shutil.copy(FOLDER / "small" / f"untitled-{name}-replace-census.csv", "t.csv")
    run("read", table, "--variable", variable, "--save").succeeded()
    others = [FOLDER / "small" / each for each in ("with-census.csv", "with-tfr-e0.csv")]
    run("import", table, *others, "--first-year", 2010, "--years", 5, "--as", "X", "--method", "revised").succeeded()
    assert figure(run("export", "X").out, "", "population", "2010") == pytest.approx(139033)
