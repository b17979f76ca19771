"""The manual's pictures are taken from the program. To take them again, with Chromium, LibreOffice and Poppler:

python -m tests.pictures
"""

import contextlib
import shutil
import subprocess
import tempfile
from html import escape
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.dialogue.terminal import Terminal
from tests.helpers import ROOT, run

PICTURES = ROOT / "docs" / "pictures"
STYLE = "margin:0;padding:12px;width:80ch;background:#1b1f24;color:#e6e6e6;font:14px/16px 'DejaVu Sans Mono',monospace"


def screen(page, terminal, name):
    text = escape("\n".join(terminal.lines).strip("\n"))
    page.set_content(f'<pre style="{STYLE}">{text}</pre>')
    page.locator("pre").screenshot(path=PICTURES / name)


def report(page, language):
    run("report", "MUNICIPIOS", "--map", "municipios.geojson", "--lang", language).succeeded()
    page.goto(Path("MUNICIPIOS.html").resolve().as_uri())
    page.wait_for_selector("#map-pointed:not(:empty)")
    page.screenshot(path=PICTURES / f"page-{language}.png")


def take(page, language):
    flag = ("--lang", language)
    run("examples").succeeded()
    screen(page, Terminal(*flag).send("EJEMPLO", 1), f"closing-{language}.png")
    terminal = Terminal(*flag).send("MUN", "municipios-2022.csv")
    screen(page, terminal, f"files-{language}.png")
    terminal.send("municipios-2012.csv", "", "provincias.csv", "tasas.csv", "", "").send(2, "", "").leave()
    screen(page, Terminal(*flag).send("EJEMPLO", 4, ""), f"overview-{language}.png")
    report(page, language)
    subprocess.run(["soffice", "--headless", "--convert-to", "pdf", "MUN.xlsx"], check=True, capture_output=True)
    top = ["-r", "110", "-H", "560", "-singlefile"]
    subprocess.run(["pdftoppm", "-png", *top, "MUN.pdf", PICTURES / f"workbook-{language}"], check=True)


def simulations(page):
    run("simulate", "latin-america", "--as", "NURSING", "--set", "postpartum.live_birth.mean=12").succeeded()
    planning = ("planning.pattern=developing", "planning.from_age=30")
    run("simulate", "latin-america", "--as", "PROGRAMME", "--set", *planning).succeeded()
    for name, chart in {"NURSING": 0, "PROGRAMME": 1}.items():
        run("report", "latin-america", name, "-o", "s.html", "--lang", "en").succeeded()
        page.goto(Path("s.html").resolve().as_uri())
        page.locator("figure:has(svg)").nth(chart).screenshot(path=PICTURES / f"{name.lower()}.png")


if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for language in ("es", "en"):
            with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
                take(browser.new_page(viewport={"width": 1000, "height": 930}), language)
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            simulations(browser.new_page())
