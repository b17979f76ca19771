"""The bands on the screen."""

import numpy as np

from fucaraccio.report.screen import charts
from fucaraccio.report.table import grouped
from tests.helpers import figure, run


def test_a_fan_opens_around_its_line():
    line = np.array([2.0, 2.0])
    rows = [row.split("│")[1] for row in charts.curve("", [0, 1], line, 0, band=([2, 1], [2, 3]))[1:-1]]
    assert "".join(row[0] for row in rows) == " ▄  "
    assert "".join(row[-1] for row in rows) == "░▄░░"


def test_the_screen_gives_the_band_that_is_exported(examples):
    assert "80%" not in run("replay", "MUNICIPIOS").out
    settings = ("--set", "target_population=none", "trajectories=40")
    shown = run("--lang", "en", "replay", "MUNICIPIOS", "--as", "X", *settings).succeeded().out
    year = shown.split("80% band in ")[1][:4]
    table = run("export", "X", "--variables", "population_low", "population_high").out
    low, high = (grouped(figure(table, "total", f"population_{end}", year)) for end in ("low", "high"))
    assert f"{low} to {high} people" in shown
    assert charts.FAN in shown
