"""The map, in a real browser where Chromium or Chrome is installed."""

import json
import re
from pathlib import Path
from statistics import correlation
from xml.etree import ElementTree

import pytest

from tests.helpers import ROOT, exported, figure, run, text_of, write
from tests.report.maps.invented import geojson, wavy_cell
from tests.report.test_page import browser, cells, show  # noqa: F401

pytestmark = pytest.mark.slow

SHARED = ROOT.parent / "shared"
PERU, DISTRICTS = SHARED / "censuses" / "peru", SHARED / "cases" / "real" / "peru_distritos.geojson"
PLACES = "#map-places [data-place]"


@pytest.fixture
def mapped(show):  # noqa: F811
    def opened(*arguments, boundaries="municipios.geojson", **options):
        page = show(*arguments, "--map", boundaries, "--lang", "en", **options)
        if options.get("java_script_enabled", True):
            page.wait_for_selector("#map-pointed:not(:empty)")
        return page

    return opened


def readings(page):
    pairs = (text.rsplit(": ", 1) for text in cells(page, f"{PLACES} title"))
    return {name: float(value.replace(" ", "")) for name, value in pairs}


def colours(page):
    return [each.get_attribute("fill") for each in page.locator(PLACES).all()]


def test_the_map_shows_the_figures_of_export_for_any_year_and_level(mapped):
    page, table = mapped("MUNICIPIOS"), exported("MUNICIPIOS")
    people = {(key[0], key[2]): value for key, value in table.items() if key[1] == "population" and key[3:] == ("", "")}
    found, legend = readings(page), cells(page, "#map .legend li")
    assert len(found) == 8
    for name, change in found.items():
        assert change == pytest.approx(100 * (people[name, "2037"] / people[name, "2022"] - 1), abs=0.06)
    page.locator("#year").press("Home")
    assert set(readings(page).values()) == {0} and cells(page, "#map .legend li") == legend
    page.uncheck("#map-change")
    page.select_option("#map-level", index=1)
    assert readings(page) == pytest.approx({name: people[name, "2022"] for name in ("Norte", "Sur")}, abs=1)
    assert "counts, not rates" in page.text_content("#map-note")


def test_every_indicator_is_drawn_in_the_colours_of_its_legend(mapped):
    page = mapped("MUNICIPIOS")
    page.select_option("#map-indicator", label="The ages typed in the question")
    page.wait_for_function("!document.getElementById('map-places').textContent.includes('no data')")
    faults = page.evaluate("""() => [...document.querySelectorAll("#map-indicator option")].flatMap((option) =>
      [false, true].flatMap((isChange) => {
        option.selected = true;
        document.getElementById("map-change").checked = isChange;
        Page.redraw();
        const legend = [...document.querySelectorAll("#map .legend i")].map((each) => each.style.backgroundColor);
        const places = [...document.querySelectorAll("#map-places [data-place]")];
        const isRight = places.length === 8 && places.every((each) => legend.includes(getComputedStyle(each).fill));
        return isRight && !/NaN|undefined/.test(document.getElementById("map").textContent) ? [] : [option.text];
      }))""")
    assert faults == [] and page.locator("#map-indicator option").count() > 10


def test_the_typed_ages_are_mapped_as_export_gives_them(mapped):
    page = mapped("MUNICIPIOS")
    table = run("export", "MUNICIPIOS").out
    page.select_option("#map-indicator", label="The ages typed in the question")
    page.fill("#from-age", "15")
    page.fill("#to-age", "29")
    page.wait_for_function("!document.getElementById('map-places').textContent.includes('no data')")
    assert page.text_content("#map figcaption") == "People aged 15 to 29: % of the population, 2037"
    shares = readings(page)
    assert len(set(colours(page))) > 1
    page.check("#map-change")
    changes = readings(page)
    assert len(shares) == len(changes) == 8
    for name in shares:
        before, now = (
            sum(figure(table, name, "population", year, sex, "15-29") for sex in ("female", "male"))
            for year in ("2022", "2037")
        )
        assert shares[name] == pytest.approx(100 * now / figure(table, name, "population", "2037"), abs=0.1)
        assert changes[name] == pytest.approx(100 * (now / before - 1), abs=0.2)
    page.fill("#to-age", "3")
    assert all(text.endswith("no data") for text in cells(page, f"{PLACES} title"))


def test_a_place_is_opened_by_click_or_keyboard_and_its_area_zoomed_to(mapped):
    page = mapped("MUNICIPIOS")
    page.locator(PLACES, has_text="El Salar").click()
    assert "Norte › El Salar" in cells(page, "#trail")[0]
    assert cells(page, "#map figcaption")[0].startswith("Norte. ")
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Enter")
    assert "Quebrada Honda" in cells(page, "#trail")[0]
    page.keyboard.press("Escape")
    assert "Total › Norte" in cells(page, "#trail")[0] and "Honda" not in cells(page, "#trail")[0]


def test_the_map_is_saved_with_its_title_and_legend(mapped):
    page = mapped("MUNICIPIOS")
    with page.expect_download() as download:
        page.click("#map .save")
    picture = ElementTree.parse(download.value.path())
    texts = {" ".join(each.text.split()) for each in picture.iterfind(".//{*}text")}
    assert texts >= {*cells(page, "#map figcaption"), *cells(page, "#map .legend li")}
    assert [each.get("fill") for each in picture.iterfind(".//{*}path[@data-place]")] == colours(page)


def test_the_map_is_the_same_without_scripts(mapped):
    live, still = mapped("MUNICIPIOS"), mapped("MUNICIPIOS", java_script_enabled=False)
    assert colours(still) == colours(live) and len(set(colours(still))) > 2
    for part in ("#map figcaption", "#map .legend li"):
        assert cells(still, part) == cells(live, part)


def test_a_comparison_maps_each_run_with_one_legend(mapped):
    run("replay", "MUNICIPIOS", "--as", "B", "--set", "e0=60").succeeded()
    page = mapped("MUNICIPIOS", "B", "--groups", "Sur")
    labels = cells(page, "#map-indicator option")
    page.select_option("#map-indicator", label=next(label for label in labels if "expectancy" in label))
    first, legend = readings(page), cells(page, "#map .legend li")
    page.select_option("#map-run", label="B")
    assert len(first) == 4 and min(first.values()) > 70 and set(readings(page).values()) == {60}
    assert cells(page, "#map .legend li") == legend


def test_what_has_no_pair_is_listed_as_text(examples):
    write("m.json", text_of("municipios.geojson").replace("EL SALAR", "<b>SALAR"))
    said = run("report", "MUNICIPIOS", "--map", "m.json", "--lang", "en").succeeded().err
    assert "no outline on the map (1): El Salar" in said and "no place in the run (1): <b>SALAR" in said
    page = text_of("MUNICIPIOS.html")
    assert "(1)</summary>El Salar" in page and "(1)</summary>&lt;b&gt;SALAR" in page and "<b>" not in page


def check_a_country(mapped, name, boundaries, codes):
    run("report", name, "-o", "plain.html", "--lang", "en").succeeded()
    page = mapped(name, boundaries=boundaries)
    assert Path("r.html").stat().st_size - Path("plain.html").stat().st_size < 1_000_000
    assert set(readings(page)) == codes
    # Each place is drawn where the file has it.
    features = json.loads(text_of(boundaries))["features"]
    on_page = page.eval_on_selector_all(
        PLACES, "all => all.map((each) => { const box = each.getBBox(); return [each.textContent, box.x, box.y]; })"
    )
    corners = {}
    for feature in features:
        if (code := str(feature["properties"]["IDDIST"]).zfill(6)) in codes and feature["geometry"]:
            numbers = [float(n) for n in re.findall(r"-?[\d.]+", str(feature["geometry"]["coordinates"]))]
            corners[code] = min(numbers[::2]), max(numbers[1::2])
    for axis, sign in ((0, 1), (1, -1)):
        true, shown = zip(*((corners[each[0][:6]][axis], each[1 + axis]) for each in on_page), strict=True)
        assert sign * correlation(true, shown) > 0.9999


@pytest.mark.skipif(not (PERU.is_dir() and DISTRICTS.exists()), reason="needs Peru's censuses and boundaries")
def test_perus_districts_add_under_a_megabyte(mapped):
    run("import", PERU / "censuses.csv", PERU / "rates.csv", "--as", "PERU", "--until", "2015").succeeded()
    outlined = {each["properties"]["IDDIST"] for each in json.loads(text_of(DISTRICTS))["features"] if each["geometry"]}
    counted = {line[:6] for line in text_of(PERU / "censuses.csv").splitlines()}
    assert len(outlined & counted) > 1300
    check_a_country(mapped, "PERU", DISTRICTS, outlined & counted)


def test_an_invented_country_with_fine_outlines_adds_under_a_megabyte(mapped):
    places = {f"{column + 1:02}{row + 1:04}": (column, row) for column in range(20) for row in range(25)}
    geojson("c.json", [({"IDDIST": int(code)}, [wavy_cell(*cell, 80)]) for code, cell in places.items()])
    ages = [f"{age}-{age + 4}" for age in range(0, 80, 5)] + ["80+"]
    lines = [
        f"{code},R{column},population,2022,{sex}," + ",".join(str(900 + row - 45 * age) for age in range(17))
        for code, (column, row) in places.items()
        for sex in ("female", "male")
    ]
    write("c.csv", "\n".join([",".join(["group,part_of,variable,year,sex", *ages]), *lines]))
    run("import", "c.csv", "tasas.csv", "--as", "C", "--method", "revised", "--until", "2027").succeeded()
    assert Path("c.json").stat().st_size > 3_000_000
    check_a_country(mapped, "C", "c.json", set(places))
