"""The outlook through the commands, on an invented census."""

import os
import re

import numpy as np
import pytest

from fucaraccio import load, project
from fucaraccio.model.outlook import paths
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.axes import LIFE_TO_80, TO_80
from tests.helpers import life, run, saved, text_of, write

TFR, E0 = ",tfr,2015-2020,,,3", ",e0,2015-2020,female,,72\n,e0,2015-2020,male,,67"


def table(*rows, groups=("A",), people=10_000):
    census = [
        f"{group},population,2020,{sex},{age},{people - people // 20 * number}"
        for group in groups
        for sex in ("female", "male")
        for number, age in enumerate(TO_80.labels)
    ]
    return write("t.csv", "\n".join(["group,variable,year,sex,age,value", *census, *rows, ""]))


def imported(*rows, **census):
    run("import", table(*rows, **census), "--outlook", "--until", 2040, "--as", "R", "--force").succeeded()
    return projected("R")


def projected(name):
    return project(load(f"{name}.toml"))


def replayed(*flags):
    run("replay", "R", "--as", "S", "--force", *flags).succeeded()
    return projected("S")


def fertility(last, before, steps):
    return pytest.approx(paths.fertility(np.array(last), np.array(before), steps), abs=6e-4)


def e0_path(last, steps):
    return paths.life_expectancy(np.array(last), np.full(2, np.nan), steps)


def test_series_go_on_from_figures_before_the_run():
    result = imported(",tfr,2010-2015,,,3.5", TFR, E0, ",net_migration,2015-2020,,,-1000")
    assert result.tfr[0] == fertility(3, 3.5, 4)
    assert result.e0[0] == pytest.approx(e0_path([72, 67], 4), abs=0.01)
    assert result.net_migration[0] == pytest.approx(paths.migration(np.array(-1000.0), np.array(np.nan), 4), abs=0.01)
    assert saved("R")["format"] == 2


def test_what_is_given_holds_and_a_date_stays_a_date():
    result = imported(",tfr,2020,,,3", ",tfr,2025,,,2.5", E0)
    assert result.tfr[0, :2] == pytest.approx([3, 2.5])
    assert result.tfr[0, 2:] == fertility(2.5, 3, 3)
    assert "the outlook from 2030" in " ".join(run("explain", "R", "--lang", "en").out.split())


def test_a_figure_with_no_year_is_the_first():
    result = imported(",tfr,,,,3", E0)
    assert result.tfr[0, 0] == pytest.approx(3)
    assert result.tfr[0, 1:] == fertility(3, np.nan, 4)


def test_yearly_migration_goes_by_its_last_five_years():
    years = [f",net_migration,{2015 + number},,,{people}" for number, people in enumerate((100, 0, 300, 0, 600))]
    expected = paths.migration(np.array(1000.0), np.array(np.nan), 4)
    assert imported(TFR, E0, *years).net_migration[0] == pytest.approx(expected, abs=0.01)


def test_a_place_goes_on_from_its_own_level_and_the_whole_run_once():
    result = imported(TFR, "C,tfr,2015-2020,,,5", E0, groups="ABC")
    assert result.tfr[1] == fertility(3, np.nan, 4)
    assert result.tfr[2] == fertility(5, np.nan, 4)
    assert {each["group"] for each in saved("R")["from_outlook"]} == {"total", "C"}


def test_lengthening_gives_what_a_longer_import_would():
    short = imported(TFR, E0)
    assert replayed("--until", 2060).tfr[0] == fertility(3, np.nan, 8)
    assert replayed("--set", "years=40").e0[0, :4] == pytest.approx(short.e0[0])


def test_a_set_figure_holds_and_moves_the_mean_age():
    before = imported(TFR, E0, ",mean_age_at_childbearing,2015-2020,,,27")
    after = replayed("--set", "tfr=1.5", "--until", 2045)
    assert after.tfr[0] == pytest.approx(1.5)
    assert after.scenario[v.MEAN_AGE][0, 3] > before.scenario[v.MEAN_AGE][0, 3] + 1


def test_an_edited_figure_holds_and_the_outlook_goes_on_from_it():
    first, _, *rest = imported(TFR, E0).tfr[0]
    write("R.toml", re.sub(r"(?m)^(tfr = \[[\d.]+), [\d.]+", r"\1, 2", text_of("R.toml")))
    assert replayed().tfr[0] == pytest.approx([first, 2, *rest])
    again = replayed("--outlook").tfr[0]
    assert again[:2] == pytest.approx([first, 2])
    assert again[2:] == fertility(2, first, 2)


def test_replay_goes_on_from_a_figure_that_was_held():
    run("import", table(",tfr,2020-2025,,,3", E0), "--method", "revised", "--until", 2040, "--as", "R").succeeded()
    assert projected("R").tfr[0] == pytest.approx(3)
    assert replayed("--outlook").tfr[0, 1:] == fertility(3, np.nan, 3)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mx", "qx", "survivors", "person_years"])
def test_an_observed_life_table_gains_what_its_e0_would(name):
    model = life(e0=[70, 65])
    alive, lived = model.survivors[0, 0, :, :18], np.add.reduceat(model.person_years[0, 0], np.arange(18), axis=-1)
    deaths = -np.diff(alive, append=0)
    column = {"mx": deaths / lived, "qx": deaths / alive, "survivors": alive, "person_years": lived}[name]
    rows = [
        f",{name},2020-2025,{sex},{age},{value:.7f}"
        for sex, values in zip(("female", "male"), column, strict=True)
        for age, value in zip(LIFE_TO_80.labels, values, strict=True)
    ]
    result = imported(TFR, *rows)
    assert result.e0[0, 0] == pytest.approx([70, 65], abs=0.1)
    assert result.e0[0, 1:] == pytest.approx(e0_path(result.e0[0, 0], 3), abs=0.02)
    assert result.infant_mortality[0, -1] < 0.8 * result.infant_mortality[0, 0]


def test_infant_mortality_alone_gains_what_its_e0_would():
    e0 = imported(TFR, ",infant_mortality,2020-2025,,,0.04").e0[0]
    assert e0[1:, 0] == pytest.approx(e0_path(e0[0], 3)[:, 0], abs=0.05)


@pytest.mark.parametrize(("level", "last"), [((), 3.5), ((TFR,), 3)])
def test_rates_by_age_keep_their_pattern(level, last):
    rates = [f",asfr,2015-2020,,{age}-{age + 4},0.1" for age in range(15, 50, 5)]
    result = imported(E0, *rates, *level)
    assert result.tfr[0] == fertility(last, np.nan, 4)
    assert np.ptp(result.asfr[0, -1, 1:]) < 1e-7


def test_counts_keep_their_differences_along_one_path():
    births = [
        f"{group},births,,,{age}-{age + 4},{n}" for group, n in (("A", 500), ("B", 800)) for age in range(15, 50, 5)
    ]
    deaths = [
        f"{group},deaths,,{sex},{age},{round(10 * 1.25**number)}"
        for group in "AB"
        for sex in ("female", "male")
        for number, age in enumerate(LIFE_TO_80.labels)
    ]
    run("import", table(*births, *deaths, groups="AB"), "--method", "revised", "--until", 2040, "--as", "H").succeeded()
    held, result = projected("H"), imported(*births, *deaths, groups="AB")
    assert result.tfr[:, 0] == pytest.approx(held.tfr[:, 0])
    assert result.e0[:, 0] == pytest.approx(held.e0[:, 0], abs=0.05)
    assert result.tfr[:, 1:].mean(axis=0) == pytest.approx(paths.fertility(held.tfr[:, 0].mean(), np.nan, 4), abs=0.01)
    assert (result.e0[:, -1] > held.e0[:, -1] + 2).all()


def test_the_census_stands_for_missing_fertility():
    """20 000 children, and 49 000 women of whom 14 500 are 25-34: xTFR is 2.831, and about 2% of the children died."""
    outcome = run("import", table(E0), "--outlook", "--as", "R", "--lang", "en").succeeded()
    assert "Censuses often miss children" in outcome.err
    assert 2.831 / 0.99 < saved("R")["from_outlook"][0]["last"] < 2.831 / 0.96
    assert saved("R")["years"] == 30


def test_small_places_share_the_implied_fertility():
    imported(E0, groups="AB", people=100)
    assert {each["group"] for each in saved("R")["from_outlook"]} == {"total"}


def test_the_1988_method_is_refused():
    refused = run("import", table(TFR, E0), "--outlook", "--method", "1988", "--as", "R")
    assert refused.status and "--method revised" in refused.err
    run("examples").succeeded()
    refused = run("replay", "EJEMPLO", "--outlook", "--as", "R")
    assert refused.status and "--method revised" in refused.err


def test_a_damaged_mark_is_named():
    imported(TFR, E0)
    write("R.toml", text_of("R.toml").replace("last = 3", 'last = "x"'))
    assert "[[from_outlook]] 1" in run("replay", "R").err


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="pseudo-terminals need a POSIX system")
@pytest.mark.parametrize(("answer", "is_carried"), [("1", True), ("2", False)])
def test_a_terminal_offers_the_implied_fertility_and_shows_the_paths(answer, is_carried):
    from tests.dialogue.terminal import Terminal

    terminal = Terminal("import", table(), "--outlook", "--until", "2040", "--as", "R", "--lang", "en")
    assert "CENSUS: ABOUT 2.8" in terminal.said
    terminal.send("", "72 67", "")
    assert "THE OUTLOOK" in terminal.said and "e0, women" in terminal.said
    assert "2025: 72.0" not in terminal.said
    terminal.send(answer).leave()
    expected = e0_path([72, 67], 3) if is_carried else np.array([[72, 67]] * 3)
    assert projected("R").e0[0, 1:] == pytest.approx(expected, abs=0.01)


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="pseudo-terminals need a POSIX system")
def test_the_questionnaire_takes_a_word_for_the_rest_of_a_series():
    """The two groups answer alike, so that their series become the whole run's."""
    from tests.dialogue.terminal import Terminal

    terminal = Terminal("--method", "revised", "--lang", "en")
    terminal.send("R", "2", "20", "2020", "2", "3", "500", "500", "500", "500", "1", "4", "2", "3")
    assert "'outlook'" in terminal.toolbar, terminal.text
    terminal.send("outlook", "3", "", "2", "3", "1", "72", "", "67", "", "72 73 74 75", "67", "", "2", "1", "1")
    assert "ACCEPT THESE PATHS" in terminal.said, terminal.text
    terminal.leave()
    result = projected("R")
    assert result.tfr[1, 1:] == fertility(3, np.nan, 3)
    assert result.e0[0, 1:] == pytest.approx(e0_path([72, 67], 3), abs=0.01)
    assert result.e0[1, :, 0] == pytest.approx([72, 73, 74, 75], abs=0.01)
