"""One or two years that cannot start five-year periods stand for themselves."""

import pytest

from fucaraccio.scenario.axes import SEXES
from tests.helpers import AGES, figure, run, write

TODAY = [",tfr,2022,,,2", ",e0,2022,female,,77", ",e0,2022,male,,71"]


def exported(rows, *flags):
    people = [f",population,2022,{sex},{age},50000" for sex in ("female", "male") for age in AGES]
    write("t.csv", "\n".join(["group,variable,year,sex,age,value", *people, *rows]))
    run("import", "t.csv", *flags, "--as", "X", "--method", "revised", "--years", "15").succeeded()
    return run("export", "X", "--variables", "net_migration", "e0").out


@pytest.mark.parametrize(
    ("years", "in_five"),
    [([2021], -5000), ([2023], -5000), ([2022, 2023], -5000), ([2022], -1000), ([2022, 2027], -1000)],
)
def test_a_years_migrants_are_not_a_periods(years, in_five):
    table = exported([*TODAY, *(f",net_migration,{year},,,-1000" for year in years)])
    assert figure(table, "", "net_migration", "2022-2027") == pytest.approx(in_five)


def test_the_outlook_goes_on_from_the_latest_life_expectancy():
    e0 = [f",e0,{year},{sex},,{value}" for year, value in ((2021, 72), (2024, 78)) for sex in ("female", "male")]
    table = exported([TODAY[0], *e0], "--outlook", "--trajectories", "10")
    assert figure(table, "", "e0", "2022-2027", "female") == pytest.approx((74 + 76 + 3 * 78) / 5)
    assert figure(table, "", "e0", "2027-2032", "female") > 78


def test_migration_by_age_that_turns_goes_on_as_its_totals_do():
    flows = (("2022-2027", 100), ("2027-2032", -50))
    by_age = [f",net_migration,{years},{sex},{age},{count}" for years, count in flows for sex in SEXES for age in AGES]
    in_all = [f",net_migration,{years},,,{2 * len(AGES) * count}" for years, count in flows]
    flags = ("--outlook", "--trajectories", "10", "--force")
    found = [figure(exported([*TODAY, *rows], *flags), "", "net_migration", "2032-2037") for rows in (by_age, in_all)]
    assert found[0] == pytest.approx(found[1], rel=0.01)


def test_the_years_given_of_a_period_are_not_left_to_the_outlook():
    rows = [f",net_migration,{year},,,{count}" for year, count in ((2022, 1500), (2023, 1000), (2024, 200))]
    table = exported([*TODAY, *rows], "--outlook", "--trajectories", "10")
    assert figure(table, "", "net_migration", "2022-2027") == pytest.approx(1500 + 1000 + 3 * 200)


def test_years_that_are_taken_for_periods_are_warned_of():
    exported([*TODAY, ",net_migration,2022,,,-1000"])
    assert "cinco años, 2022-2027" in run("import", "t.csv", "--as", "Y", "--method", "revised", "--years", 5).err


def test_a_column_of_annual_migration_is_no_place():
    write("m.csv", "Year,Annual net migration\n2025,200\n2030,200\n2040,200\n")
    assert figure(exported(TODAY, "m.csv"), "", "net_migration", "2027-2032") == pytest.approx(1000)
