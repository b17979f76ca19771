"""Results end at any year."""

import pytest

from tests.helpers import exported, long_table, run, saved, text_of

FILES = ("municipios-2012.csv", "municipios-2022.csv", "provincias.csv", "tasas.csv", "--previous-year", 2012)


@pytest.mark.parametrize(("name", "date", "year"), [("MUNICIPIOS", 2032, 2035), ("REGIONES", 2010, 2011)])
def test_the_last_step_is_the_sum_of_its_years_and_nothing_comes_after_it(examples, name, date, year):
    assert f"-{year}," in run("replay", name, "--as", "U", "--until", year).succeeded().out
    results, yearly = exported("U"), long_table(run("export", "U", "--yearly").out)
    assert max(int(time[-4:]) for _, _, time, _, _ in results) == year
    assert max(int(key[2][-4:]) for key in yearly) == year
    births = sum(yearly["total", "births", f"{each}-{each + 1}", "", ""] for each in range(date, year))
    assert results["total", "births", f"{date}-{year}", "", ""] == pytest.approx(births)
    last = ("total", "population", str(year), "female", "5-9")
    assert results[last] == pytest.approx(yearly[last])
    assert str(date + 5) not in text_of("U.LST").split("RESULTADOS")[1].split()
    people = run("sweep", "U", "--vary", "1.survival_factor=1", "--format", "csv").succeeded().out.split()[1].split(",")
    assert (int(people[1]), float(people[2])) == pytest.approx(
        (year, results["total", "population", str(year), "", ""])
    )


def test_an_import_covers_the_year_and_its_inputs_and_a_review_keep_it_with_the_title(examples):
    run("import", *FILES, "--as", "A", "--until", 2050).succeeded()
    run("replay", "A", "--as", "B", "--set", "title=Costa: 2022 = año base", "fuente=INE").succeeded()
    assert (saved("B")["years"], saved("B")["until"], saved("B")["title"]) == (30, "2050", "Costa: 2022 = año base")
    run("export", "B", "--inputs", "-o", "all.csv").succeeded()
    run("import", "all.csv", "--as", "C").succeeded()
    run("replay", "B", "--review", "--as", "D").succeeded()
    assert saved("B") == saved("C") == saved("D")


def test_a_last_year_before_the_first_is_refused(examples):
    run("replay", "MUNICIPIOS", "--as", "U", "--until", 2020).refused("--until", "posterior")
