"""`fucaraccio list`: the folder's runs, each with its headline figure."""

from argparse import Namespace
from dataclasses import replace
from datetime import datetime

from fucaraccio import folder, names
from fucaraccio.cohort import presets, simulation
from fucaraccio.commands.shared import runs
from fucaraccio.dialogue.engine.journal import unfinished
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.outputs.view import View
from fucaraccio.report.screen import display
from fucaraccio.report.table import Table, grouped

SAMPLE = 5000  # women: enough for one decimal


def _listed() -> tuple[list[list[str]], list[str]]:
    """A row for each run, and why some do not open."""
    entries, rows, faults = folder.runs(), [], []
    for entry in display.tracked(entries, len(entries), tr("Leyendo", "Reading"), long=len(entries) > 50):
        day = f"{datetime.fromtimestamp(entry.changed):%Y-%m-%d}"
        try:
            if names.answers_path(entry.name).exists():
                rows.append([entry.name, *_finished(entry.name), day])
            if not entry.is_finished:
                journal = unfinished(entry.name)
                count = len(journal.given) if journal else 0
                rows.append(
                    [entry.name, "", "", "", tr(f"sin terminar: {count} resp.", f"unfinished: {count} ans."), day]
                )
        except InputError as error:
            rows.append([entry.name, "", "", "", tr("no se abre", "does not open"), day])
            faults.append(str(error))
    return rows, faults


def run(arguments: Namespace) -> None:
    with display.working():
        rows, faults = _listed()
    if not rows:
        display.say(
            tr(
                "No hay corridas en esta carpeta. Empiece una con fucaraccio, o copie las de fucaraccio examples.",
                "There are no runs in this folder. Start one with fucaraccio, or copy those of fucaraccio examples.",
            )
        )
        return
    header = tr("Corrida|Método|Años|Grupos|Población final|Grabada", "Run|Method|Years|Groups|Final population|Saved")
    display.show(Table([tr("CORRIDAS DE ESTA CARPETA", "RUNS IN THIS FOLDER")], [header.split("|")], rows, faults))


def _finished(name: str) -> list[str]:
    if runs.is_cohort(path := names.answers_path(name)):
        preset = presets.load(str(path))
        tfr = simulation.simulate(replace(preset, women=min(preset.women, SAMPLE)))["tfr"].value.item()
        return [tr("simulación", "simulation"), "", "", tr(f"TGF cerca de {tfr:.1f}", f"TFR about {tfr:.1f}")]
    result = runs.projected(name)
    method = "1988" if result.scenario.method == "1988" else tr("revisado", "revised")
    years = f"{result.dates[0]}-{result.scenario.last_year}"
    return [method, years, grouped(len(result.groups)), grouped(View(result).totals[-1, -1])]
