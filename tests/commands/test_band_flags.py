import pytest

from tests.helpers import exported, long_table, run, saved, text_of, write

AGES = [f"{age}-{age + 4}" for age in range(0, 80, 5)] + ["80+"]
RATES = ",tfr,,,,2.5\n,e0,,female,,75\n,e0,,male,,70\n"


def table(name, places):
    rows = [
        f"{place},population,2020,{sex},{age},9000\n" for place in places for sex in ("female", "male") for age in AGES
    ]
    return write(name, "group,variable,year,sex,age,value\n" + "".join(rows) + RATES)


@pytest.fixture
def plain():
    run("import", table("p.csv", "AB"), "--as", "P", "--method", "revised", "--years", 20).succeeded()


def export(*words):
    return long_table(run("export", *words).succeeded().out)


def test_a_run_has_bands_only_if_they_are_asked_for(plain):
    without, banded = exported("P"), export("P", "--trajectories", 20)
    assert list(banded.items())[:100] == list(without.items())[:100] and banded.items() > without.items()
    added = {key[1] for key in banded.keys() - without.keys()}
    assert added == {key + end for key in ("population", "tfr", "e0") for end in ("_low", "_high")}
    assert export("P", "--variables", "tfr_low")["A", "tfr_low", "2040", "", ""] < 2.2
    assert "80%" not in text_of("P.LST")


def test_the_total_and_a_span_are_told_apart(plain):
    rows = export("P", "--variables", "population_low,population_high", "--yearly", "--ages", "6-11", "--groups", "A")
    low = {key[3:]: value for key, value in rows.items() if key[1:3] == ("population_low", "2033")}
    assert low.keys() == {("female", "6-11"), ("male", "6-11"), ("female", ""), ("male", ""), ("", "")}
    assert low["female", "6-11"] < low["female", ""] < low["", ""] < rows["A", "population_high", "2033", "", ""]


def test_the_flags_are_saved_and_the_run_repeats(plain):
    run("replay", "P", "--as", "B", "--trajectories", 20, "--seed", 7).succeeded()
    assert saved("B").items() >= {"format": 2, "trajectories": "20", "seed": "7"}.items()
    assert exported("B") == export("P", "--trajectories", 20, "--seed", 7) != export("B", "--seed", 8)
    assert f"{exported('B')['total', 'population_low', '2040', '', '']:.1f}" in text_of("B.LST")


@pytest.mark.slow
def test_targets_from_a_run_with_bands_bring_its_doubt(plain):
    run("replay", "P", "--as", "B", "--trajectories", 100, "--set", "tfr=4").succeeded()
    run("replay", "P", "--as", "T", "--targets", "B").succeeded()
    theirs, ours = exported("B"), exported("T")
    for key in (("A", name, "2040", "", "") for name in ("population_low", "population", "population_high")):
        assert ours[key] == pytest.approx(theirs[key], rel=1e-3)
    assert saved("T")["format"] == 2
    write("T.toml", text_of("T.toml").replace("band = [", "band = [9", 1))
    run("export", "T").refused("band", "[desde, hasta]")


def test_bands_in_a_table_are_read_past(plain):
    bands = run("export", "P", "--variables", "tfr_low", "e0_high", "--no-totals").out
    write("b.csv", bands + text_of("p.csv").partition("\n")[2])
    run("import", "b.csv", "--as", "Q", "--method", "revised", "--years", 20).succeeded()
    assert exported("Q") == exported("P")


def test_the_page_has_fans(plain):
    run("report", "P", "--trajectories", 20).succeeded()
    assert text_of("P.html").count("<polygon") >= 4  # people, fertility and each sex's e0
    assert "20 trayectorias" in text_of("P.html")


@pytest.mark.parametrize("flags", ["--trajectories 3", "--trajectories many", "--seed -1"])
def test_a_bad_number_is_refused(plain, flags):
    run("export", "P", *flags.split()).refused(flags.split()[0])


def test_the_1988_method_has_no_bands(ejemplo):
    run("export", "EJEMPLO", "--trajectories", 20).refused("revised")
    run("export", "EJEMPLO", "--variables", "tfr_low").refused("--method revised")
