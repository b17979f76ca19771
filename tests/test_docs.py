"""The manual's commands run as written, and what it shows is what the program gives."""

import re
import shlex

import pytest

from fucaraccio import load, project
from fucaraccio.scenario.catalogue import BY_KEY, OPTIONS
from tests import manual
from tests.helpers import APPENDIX, ROOT, run, saved, text_of, write

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted(DOCS.glob("*.md"))]


def follow(page):
    lines = re.findall(r"^fucaraccio .*", text_of(page), re.MULTILINE)
    for line in lines:
        run(*shlex.split(line, comments=True)[1:]).succeeded()
    return len(lines)


GUIDES = ["primeros-pasos", "first-steps", "del-censo-al-informe", "census-to-report", "municipios", "small-areas"]


@pytest.mark.slow
@pytest.mark.parametrize("page", ["../README", *GUIDES, "results", "method-revised", "simulation"])
def test_a_pages_commands_work_in_an_empty_folder(page):
    assert follow(DOCS / f"{page}.md") >= 3


@pytest.mark.parametrize("page", manual.PAGES, ids=lambda page: page.name)
def test_a_pages_screens_are_what_its_commands_print(page):
    assert manual.refreshed(page) == text_of(page)


@pytest.mark.slow
def test_the_how_to_gives_the_shipped_policies():
    follow(DOCS / "policies.md")
    for made, shipped in {"BASE": "TENDENCIA", "FAMILIA": "PLANIFICACION", "INFANCIA": "SALUD"}.items():
        assert saved(made) == saved(shipped)


def test_the_shipped_runs_are_those_of_the_paper(ejemplo):
    run(answers=APPENDIX).succeeded()
    assert saved("EJEMPLO") == saved(ROOT / "data" / "examples" / "EJEMPLO")
    assert saved("X") == saved(ROOT / "data" / "examples" / "APENDICE2")


def test_the_files_page_has_a_working_example_and_every_key():
    page = text_of(DOCS / "files.md")
    example = write("E.toml", re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1])
    assert project(load(example)).total_population[0, -1] == pytest.approx(2612.6, abs=0.1)
    assert [key for key in (*BY_KEY, *OPTIONS) if f"`{key}`" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
