"""Every declared output is the same in export, the workbook and the page."""

import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

import fucaraccio
from fucaraccio.outputs.declared import ENDS, OUTPUTS
from fucaraccio.outputs.view import View
from tests.helpers import long_table, run
from tests.outputs.reading import page_tables, workbook_figures

RUNS = {  # between them, they have every output
    "MUNICIPIOS": [
        "--until",
        2035,
        "--set",
        "headship_rate=15-24:.1 25+:.5",
        "enrolment_rate=2020 6-11:.9 2033 6-11:1",
    ],
    "REGIONES": ["--set", "1.part_of=Oeste", "2.part_of=Oeste", "participation_rate=women 15+:.4 men 15-64:.8"],
}
SEXES = {"female": "mujeres", "male": "hombres"}
ASK_THE_PAGE = """async (asked) => {
  await Page.ready;
  return asked.map(([key, name, time]) => {
    const area = Page.data.names.indexOf(name), ends = time.split("-").map(Number);
    const year = [...ends, ends[0] + 1].find((each) => Page.time(key, 0, each) === time);
    return year ? Page.value(key, 0, area, year) : null;
  });
}"""


class Figure(NamedTuple):
    """One of export's, as a reader should see it."""

    key: str  # the page's
    area: str
    heading: str
    time: str
    value: float
    rounding: float  # how far whole people may be from it
    decimals: int


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        yield None
        return
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


def keys_of(name):
    run("replay", name, "--as", "U", "--force", *RUNS[name]).succeeded()
    view = View(fucaraccio.project(fucaraccio.load("U.toml")))
    return [key + end for key in OUTPUTS for end in ("", *ENDS) if view.has(key + end)]


def as_read(table):
    for (area, name, time, sex, age), value in table.items():
        key = name.removesuffix(ENDS[0]).removesuffix(ENDS[1])
        output, end = OUTPUTS[key], name.removeprefix(key)
        if not output.is_published or age or (sex and (area, name, time, "", "") in table):
            continue
        if end and table[area, key + ENDS[0], time, sex, ""] == table[area, key + ENDS[1], time, sex, ""]:
            continue  # a count or a target, with no band to show
        years = int(time[5:]) - int(time[:4]) if output.is_events else 1
        label = f"{output.label}, {SEXES[sex]}" if sex else output.label
        heading = f"{label} ({'por año' if output.is_events else output.unit})"
        if end:
            heading = f"{label}. Intervalo del 80%: {'desde' if end == ENDS[0] else 'hasta'}"
        # Deaths balance the account, and so take the rounding of its other four counts.
        rounding = 0 if output.decimals else 4 if key == "deaths" else 1
        on_page = f"{key}_{sex}{end}" if sex else name
        shown = output.shown_per * value / years
        yield Figure(on_page, area.replace("total", "Total"), heading, time, shown, rounding, output.decimals)


def from_the_page(browser, figures):
    """Without a browser, only what the page shows of the total."""
    if browser is None:
        tables = page_tables("r.html")
        return {each: tables[each[2:4]] for each in figures if each.area == "Total" and each[2:4] in tables}
    page = browser.new_page(offline=True)
    page.goto(Path("r.html").resolve().as_uri())
    values = page.evaluate(ASK_THE_PAGE, [[each.key, each.area, each.time] for each in figures])
    page.close()
    return dict(zip(figures, values, strict=True))


def test_the_runs_have_every_output(examples):
    assert {key for name in RUNS for key in keys_of(name)} >= {*OUTPUTS, "population_low", "population_high"}


@pytest.mark.slow
@pytest.mark.parametrize("flags", [[], ["--yearly"]], ids=["by dates", "yearly"])
@pytest.mark.parametrize("name", RUNS)
def test_export_workbook_and_page_agree(examples, browser, name, flags):
    keys = keys_of(name)
    table = long_table(run("export", "U", *flags, "--variables", *keys).succeeded().out)
    for path in ("r.xlsx", "r.html"):
        run("report", "U", *flags, "-o", path).succeeded()
    figures, book = list(as_read(table)), workbook_figures("r.xlsx")
    assert {row[1] for row in table} == set(keys) and len({each.area for each in figures}) >= 5
    for key in set(keys) & set(OUTPUTS):
        assert (
            any(each.heading.startswith(str(OUTPUTS[key].label)) for each in figures) or not OUTPUTS[key].is_published
        )

    for each in figures:
        assert book[each.area, each.heading, each.time] == pytest.approx(each.value, abs=each.rounding + 1e-4), each
    for (area, key, year, sex, age), people in table.items():
        if key == "population":
            heading = SEXES.get(sex, ""), age or "Todas las edades"
            assert abs(book[area.replace("total", "Total"), heading, year] - people) < 1, (area, year, heading)

    shown = from_the_page(browser, figures)
    assert len(shown) > 30
    for each, value in shown.items():
        assert value == pytest.approx(each.value, abs=each.rounding + 0.5001 * 10**-each.decimals), each
