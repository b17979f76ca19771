"""The HTML report, in a real browser where Chromium or Chrome is installed."""

import csv
import re
import shutil
from pathlib import Path

import pytest

from fucaraccio.language import Text
from fucaraccio.outputs.declared import OUTPUTS
from fucaraccio.report.publication import age_question, packing
from fucaraccio.report.publication import page as publication
from tests.helpers import exported, long_table, run, text_of

NAMES = ["<b>", '"></script><script>x</script>', "=1+1"]


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        pytest.skip("no browser is installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def show(browser, examples):
    faults, contexts = [], []

    def opened(*arguments, **options):
        run("report", *arguments, "-o", "r.html").succeeded()
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: request.url.startswith(("file:", "blob:")) or faults.append(request.url))
        page.goto(Path("r.html").resolve().as_uri())
        if options.get("java_script_enabled", True):
            page.evaluate("Page.ready")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


def cells(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def test_the_page_needs_no_other_file_and_holds_no_markup_of_the_users(examples):
    run(
        "replay", "REGIONES", "--as", "A", "--set", *(f"{n}.name={name}" for n, name in enumerate(NAMES, 1))
    ).succeeded()
    run("report", "A").succeeded()
    page = text_of("A.html")
    assert page.count("<script") == page.count("</script>") == 2 and "<b>" not in page
    assert not re.search(r"\b(src|href)=|\bnan\b|NaN", page)


def test_an_area_is_found_by_keyboard_and_shown_for_any_year(show):
    page = show("MUNICIPIOS", "--yearly", "--ages", "6-11")
    page.keyboard.press("Tab")
    page.keyboard.type("SALÁR")
    page.keyboard.press("Enter")
    assert cells(page, "#trail") == ["Total › Norte › El Salar Municipio"]
    page.locator("#year").press("ArrowLeft")
    assert "Pirámide 2036 (contorno: 2022)" in cells(page, "figcaption")
    total = exported("MUNICIPIOS")["El Salar", "population", "2037", "", ""]
    assert int(cells(page, "#view tr:has(th:text-is('2037')) td")[0].replace(" ", "")) == pytest.approx(total, abs=1)
    page.go_back()
    page.select_option("#parts", label="Sur")
    assert len(cells(page, "#ranking tbody tr")) == 4


@pytest.mark.slow
@pytest.mark.parametrize("runs", [["MUNICIPIOS"], ["REGIONES"], ["APENDICE2"], ["EJEMPLO", "REGIONES"]])
def test_without_scripts_it_reads_the_same(show, runs):
    shown = ":is(#view, #summary) :is(figcaption, th, td, text, li, p)"
    assert cells(show(*runs, java_script_enabled=False), shown) == cells(show(*runs), shown) != []


@pytest.mark.slow
def test_the_ranking_sorts_and_tables_and_charts_are_saved_with_names_as_text(show):
    run(
        "replay", "REGIONES", "--as", "A", "--set", *(f"{n}.name={name}" for n, name in enumerate(NAMES, 1))
    ).succeeded()
    page = show("A")
    page.click("#sort3")
    changes = [float(text) for text in cells(page, "#ranking td:nth-child(4)")]
    assert changes == sorted(changes, reverse=True) and set(cells(page, "#ranking tbody th")) == set(NAMES)
    saved = []
    for button in ("#ranking .save", "#view .save"):
        with page.expect_download() as download:
            page.locator(button).first.click()
        saved.append(Path(download.value.path()).read_text(encoding="utf-8-sig"))
    assert {row[0] for row in csv.reader(saved[0].splitlines()[1:])} == {*NAMES[:2], "'=1+1"}
    assert (
        page.evaluate(
            "svg => new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('polyline').length", saved[1]
        )
        == 1
    )


@pytest.mark.slow
def test_it_fits_a_phone_and_three_scenarios_print_on_four_pages(show):
    page = show("TENDENCIA", "SALUD", "PLANIFICACION", viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) <= 4


def test_it_says_whose_it_is_and_calls_levels_by_their_names(show, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    page = show("MUNICIPIOS", "--title", "Un <i>título", "--source", "Censo & Cía", "--author", "<Oficina>")
    assert cells(page, "h1") == ["Un <i>título"]
    assert cells(page, "header p") == [
        "Proyección de población, 2022-2037 · 2 provincias, 8 municipios",
        "<Oficina> · 2 de enero de 1970",
        "Fuente: Censo & Cía",
    ]
    assert cells(page, "#ranking [data-kind]") == ["Provincias", "Municipios"]
    assert "Avisos" not in cells(page, "h2")


@pytest.mark.slow
def test_a_comparison_says_each_thing_once_and_shows_what_its_runs_share(show):
    run("replay", "MUNICIPIOS", "--as", "B", "--set", "tfr=1.18333333333").succeeded()
    page = show("MUNICIPIOS", "B")
    notes, text = cells(page, "section:has(h2:text-is('Método')) p"), page.inner_text("main")
    assert len(notes) == len(set(notes)) and sum("censo de 2012" in note for note in notes) == 1
    shared = cells(page, "section:has(h2:text-is('Supuestos comunes')) figcaption")
    assert any("Esperanza" in each for each in shared) and not any("fecundidad" in each for each in shared)
    assert not re.search(r"\btfr\b|[a-z]_[a-z]|\.\d{7}", text)
    page.evaluate("Page.open(3)")
    assert page.locator("#view figure").first.locator("polygon").count() == 2


@pytest.mark.slow
@pytest.mark.parametrize("runs", [["A"], ["A", "B"]])
def test_a_new_output_and_its_band_need_only_be_declared(show, monkeypatch, runs):
    for name in runs:
        settings = ("--set", "target_population=none", "trajectories=20")
        run("replay", "MUNICIPIOS", "--as", name, *settings).succeeded()
    hats = OUTPUTS["population"]._replace(
        key="hats",
        label=Text("Sombreros", "Hats"),
        compute=lambda part: 700 * part.totals / part.totals[:, :1],
        by_sex=False,
        ages=None,
        has_fan=True,
    )
    monkeypatch.setitem(OUTPUTS, "hats", hats)
    for has_script in (False, True):
        page = show(*runs, java_script_enabled=has_script)
        figure = "#view figure:has(figcaption:has-text('Sombreros'))"
        assert page.locator(f"{figure} polygon").count() == len(runs)
        assert cells(page, f"{figure} tbody tr:first-child td") == ["700"] * (3 if len(runs) == 1 else 2)
        if len(runs) == 1:
            line, low, high = map(int, cells(page, f"{figure} tbody tr:last-child td"))
            assert low < line < high
    assert page.evaluate("Page.value('hats', 0, 3, 2022)") == 700


def ask(page, ages, year):
    first, _, last = ages.rstrip("+").partition("-")
    page.fill("#from-age", first)
    page.fill("#to-age", "" if ages.endswith("+") else last or first)
    page.fill("#in-year", str(year))
    page.wait_for_selector("#answer[aria-busy=false]")
    return [int(text.replace(" ", "")) for text in cells(page, "#answer td")]


def with_single_ages():
    """Invented, with a large cohort aged 3."""
    rows = [
        f"{town},{sex},{age}{'+' if age == 100 else ''},{size * (110 - age) * (3 if age == 3 else 1)}"
        for town, size in (("Alto", 900), ("Bajo", 1))
        for sex in ("female", "male")
        for age in range(101)
    ]
    Path("census.csv").write_text("\n".join(["group,sex,age,population", *rows]))
    Path("rates.csv").write_text("year,tfr,e0_female,e0_male\n2022-2027,2,80,75\n2027-2032,2,80,75\n")
    run("import", "census.csv", "rates.csv", "--method", "revised", "--as", "A").succeeded()


def with_a_target_between_dates():
    target = '\n[[target]]\ngroup = "Norte"\nyear = 2031\npopulation = 310000\n'
    Path("A.toml").write_text(text_of("MUNICIPIOS.toml") + target, encoding="utf-8")


def ending_between_dates():
    run("replay", "MUNICIPIOS", "--as", "A", "--until", "2033").succeeded()


def by_the_1988_method():
    run("replay", "REGIONES", "--as", "A").succeeded()


@pytest.mark.slow
@pytest.mark.parametrize(
    "make", [with_single_ages, with_a_target_between_dates, ending_between_dates, by_the_1988_method]
)
def test_any_ages_in_any_year_are_those_of_export_with_no_flag(show, monkeypatch, make):
    monkeypatch.setattr(age_question, "AREAS_IN_A_BLOCK", 3)
    monkeypatch.setattr(packing, "LONGEST_PLAIN", 0)
    make()
    spans = {"6-11": (6, 11), "0": (0, 0), "15-64": (15, 64), "79": (79, 79), "63+": (63, None), "0+": (0, None)}
    figures = long_table(run("export", "A", "--yearly", "--ages", *spans).succeeded().out)
    years = sorted({key[2] for key in figures if key[1] == "population"})
    page = show("A")
    names = ["total", *page.evaluate("D.names")[1:]]
    for ages, ends in spans.items():
        found = page.evaluate(
            "ends => Promise.all(D.names.map(async (_, area) => [...(await peopleAged(area, ...ends))[0]]))", list(ends)
        )
        for name, by_year in zip(names, found, strict=True):
            assert [str(year) for year, _ in by_year] == years
            for year, (men, women, both) in by_year:
                exact = [figures[name, "population", str(year), sex, ages] for sex in ("male", "female")]
                assert [men, women] == pytest.approx(exact, abs=1) and both == men + women
    page.evaluate("Page.open(2)")
    exact = [figures[names[2], "population", years[-2], sex, "6-11"] for sex in ("male", "female")]
    assert ask(page, "6-11", years[-2])[:2] == pytest.approx(exact, abs=1)


@pytest.mark.slow
def test_a_question_with_no_answer_is_told_why(show):
    page = show("MUNICIPIOS")
    for ages, year, why in (
        ("11-6", 2031, "la menor primero"),
        ("6.5-11", 2031, "años cumplidos"),
        ("90-100", 2031, "un solo grupo"),
        ("101+", 2031, "un solo grupo"),
        ("6-11", 2038, "de 2022 a 2037"),
    ):
        assert ask(page, ages, year) == [] and why in page.inner_text("#answer")


@pytest.mark.slow
def test_a_page_that_would_be_too_large_gives_up_the_smallest_areas_years_and_says_so(show, monkeypatch):
    monkeypatch.setattr(age_question, "AREAS_IN_A_BLOCK", 2)
    page = show("MUNICIPIOS")
    smallest = page.evaluate("D.singleAges.blocks.at(-1)[0][0]")
    page.evaluate(f"Page.open({smallest})")
    at_a_date, size = ask(page, "6-11", 2032), Path("r.html").stat().st_size
    monkeypatch.setattr(publication, "MOST_BYTES", size - 5000)
    page = show("MUNICIPIOS")
    assert Path("r.html").stat().st_size < size - 3000 and "áreas más pequeñas" in page.inner_text("main")
    assert len(ask(page, "6-11", 2031)) == 3
    page.evaluate(f"Page.open({smallest})")
    assert ask(page, "6-11", 2031) == [] and "2022, 2027, 2032, 2037" in page.inner_text("#answer")
    assert ask(page, "6-11", 2032) == at_a_date
    monkeypatch.setattr(publication, "MOST_BYTES", 0)
    page = show("MUNICIPIOS")
    page.evaluate(f"Page.open({smallest})")
    assert ask(page, "6-11", 2032) == [] and "no trae las edades simples" in page.inner_text("#answer")
