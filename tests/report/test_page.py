"""The HTML report, in a real browser where Chromium or Chrome is installed."""

import csv
import re
import shutil
from pathlib import Path

import pytest

from tests.helpers import exported, run, text_of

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
    assert cells(page, "#trail") == ["Total › Norte › El Salar"]
    page.locator("#year").press("ArrowLeft")
    assert "Pirámide 2036 (contorno: 2022)" in cells(page, "figcaption")
    total = exported("MUNICIPIOS")["El Salar", "population", "2037", "", ""]
    assert int(cells(page, "#view tr:has(th:text-is('2037')) td")[0].replace(" ", "")) == pytest.approx(total, abs=1)
    page.go_back()
    page.select_option("#parts", label="Sur")
    assert len(cells(page, "#ranking tbody tr")) == 4


@pytest.mark.parametrize("runs", [["MUNICIPIOS"], ["REGIONES"], ["APENDICE2"], ["EJEMPLO", "REGIONES"]])
def test_without_scripts_it_reads_the_same(show, runs):
    shown = "#view :is(figcaption, th, td, text, li)"
    assert cells(show(*runs, java_script_enabled=False), shown) == cells(show(*runs), shown) != []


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


def test_it_fits_a_phone_and_three_scenarios_print_on_four_pages(show):
    page = show("TENDENCIA", "SALUD", "PLANIFICACION", viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) <= 4
