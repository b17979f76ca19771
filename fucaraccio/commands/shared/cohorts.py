"""Running and saving a simulation, for `simulate`, `replay` and the questionnaire."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

import tomli_w

from fucaraccio import names, storage
from fucaraccio.cohort import presets, relevance, simulation
from fucaraccio.cohort.preset import Preset
from fucaraccio.cohort.presets import Document
from fucaraccio.cohort.women import Women
from fucaraccio.commands.shared import runs
from fucaraccio.commands.shared.retrying import until_done
from fucaraccio.dialogue.consoles.plain import Console
from fucaraccio.errors import InputError, at
from fucaraccio.language import printable, tr
from fucaraccio.report.screen import cohort_tables, display
from fucaraccio.report.table import Table, grouped


def changed(document: Document, settings: Iterable[str]) -> Document:
    for setting in settings:
        with at(printable(setting)):
            document = presets.with_setting(document, setting)
    return document


def tell_idle_settings(document: Document, preset: Preset) -> None:
    for notice in relevance.notices(preset, presets.own_keys(document)):
        display.tell(notice)


def batches(preset: Preset) -> Iterator[Women]:
    total, women = -(-preset.women // simulation.BATCH), grouped(preset.women)
    label = tr(f"{women} mujeres", f"{women} women")
    return display.tracked(simulation.batches(preset), total, label, long=total > 1 or display.is_fancy())


def _is_shipped(word: str) -> bool:
    return word in presets.SHIPPED and not names.answers_path(word).exists()


def is_simulation(word: str) -> bool:
    return _is_shipped(word) or runs.is_cohort(names.find_run(word))


def simulated(words: Sequence[str]) -> dict[str, simulation.Results]:
    """By name, if the words name simulations; nothing if they name projections."""
    found = {}
    for word in words:
        if _is_shipped(word):
            found[word] = presets.load(word)
        elif runs.is_cohort(path := names.find_run(word)):
            found[printable(path.stem)] = presets.from_document(storage.read_toml(path), path)
        elif found or word != words[0]:
            raise InputError(
                tr(
                    "una simulación solo se compara con otras. Dé solo simulaciones o solo proyecciones.",
                    "a simulation is compared only with others. Give only simulations or only projections.",
                ),
                printable(word),
            )
        else:
            break
    return {name: simulation.measured(batches(preset)) for name, preset in found.items()}


def save(name: str, document: Document | None, tables: list[Table], console: Console | None = None) -> None:
    heading = tr(
        "# Una simulación de fucaraccio. Lo que no dice aquí es como en based_on.\n",
        "# A fucaraccio simulation. Whatever it does not say is as in based_on.\n",
    )
    answers = None if document is None else heading * ("based_on" in document) + tomli_w.dumps(document)
    until_done(partial(runs.write_files, name, answers, [tables[-1], *tables[:-1]]), console)


def _tables(name: str, preset: Preset) -> list[Table]:
    return list(cohort_tables.tables(name, preset, simulation.measured(batches(preset)), by_expectation=False))


def replay(document: Document, path: Path, name: str, settings: list[str], *, answers: bool) -> None:
    document = changed(document, settings)
    tables = _tables(name, preset := presets.from_document(document, path))
    save(name, document if answers else None, tables)
    display.show(tables[-1])
    tell_idle_settings(document, preset)
    display.say(runs.saved_line(name))


def finish(name: str, document: Document, console: Console) -> None:
    tables = _tables(name, preset := presets.from_document(document))
    save(name, document, tables, console)
    for table in (tables[0], tables[-1]):
        console.present(table)
    tell_idle_settings(document, preset)
    console.say(runs.saved_line(name))
