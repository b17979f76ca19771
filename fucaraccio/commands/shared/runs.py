"""What the commands share about runs: opening, changing and saving them."""

import re
from argparse import Namespace
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from fucaraccio import folder, locking, names, replacing, storage
from fucaraccio.commands.shared.retrying import until_done
from fucaraccio.errors import InputError, at
from fucaraccio.language import printable, tr
from fucaraccio.model.projection import project
from fucaraccio.model.results import Projection
from fucaraccio.outputs.view import View
from fucaraccio.report.listing import lst_file
from fucaraccio.report.listing.result_tables import is_detailed
from fucaraccio.report.notices import notices, warnings
from fucaraccio.report.screen import display
from fucaraccio.report.screen.summary import summary
from fucaraccio.report.table import Table
from fucaraccio.scenario.catalogue import BAND_OPTIONS, OPTIONS
from fucaraccio.scenario.loading import load
from fucaraccio.scenario.resolution import resolve
from fucaraccio.scenario.saving import dumps
from fucaraccio.scenario.scenario import Scenario

LONG_JOB = 5000  # groups times dates
LONG_BANDS = 100  # stacks of trajectories


def is_long(scenario: Scenario) -> bool:
    return len(scenario.groups) * len(scenario.dates) >= LONG_JOB


def is_cohort(path: Path) -> bool:
    """Without parsing what may be a long file."""
    with at(printable(str(path))):
        return bool(re.search(r"""(?m)^\s*kind\s*=\s*["']cohort""", storage.decode(storage.read_bytes(path))))


def band_options(arguments: Namespace) -> dict[str, str]:
    """What --trajectories and --seed say."""
    options = {}
    for key in BAND_OPTIONS:
        if (text := getattr(arguments, key, None)) is not None:
            with at(f"--{key}"):
                options[key] = OPTIONS[key].parse(text)
    return options


def watch_bands(stacks: Iterable[Projection], count: int) -> Iterable[Projection]:
    return display.tracked(stacks, count, tr("Trayectorias", "Trajectories"), long=count >= LONG_BANDS)


def projected(run: str, options: Mapping[str, str] | None = None) -> Projection:
    path = names.find_run(run)
    with display.working():
        scenario = load(path).with_options(**options or {})
        with at(printable(str(path))):
            return project(scenario)


def side_by_side(runs: Sequence[str], options: Mapping[str, str] | None = None) -> list[Projection]:
    """The runs, each place under the label that it has in the first."""
    from fucaraccio.scenario.matching import labels_in

    results = [projected(run, options) for run in runs]
    for number, result in enumerate(results[1:], 1):
        if new := labels_in(results[0].scenario.places, result.scenario.places):
            scenario = result.scenario.renamed(new)
            results[number] = replace(
                result, scenario=scenario, groups=scenario.groups, stated=result.answers.renamed(new)
            )
    return results


def run_to_meet(run: str | None) -> Projection | None:
    """What --targets names."""
    if run is None:
        return None
    with at(f"--targets {printable(run)}"):
        if Path(run).suffix.lower() in folder.TABLES and not names.answers_path(run).is_file():
            raise InputError(
                tr(
                    "es una tabla, y --targets lleva el nombre de una corrida. Una tabla de metas va entre las tablas: "
                    'fucaraccio import CENSO METAS --as NUEVA, con sus cifras como "target_population".',
                    "it is a table, and --targets takes the name of a run. A table of targets goes among the tables: "
                    'fucaraccio import CENSUS TARGETS --as NEW, with its figures as "target_population".',
                )
            )
        return projected(run)


def with_targets(scenario: Scenario, other: Projection | None) -> Scenario:
    if other is None:
        return scenario
    from fucaraccio.sheets.assemble.targets import from_run

    with at(f"--targets {printable(other.scenario.name)}"):
        return from_run(scenario, other, display.tell)


def joined(words: Iterable[str]) -> list[str]:
    """KEY=VALUES settings, put together again where the shell split their values at spaces."""
    settings: list[str] = []
    for word in words:
        if "=" in word or not settings:
            settings.append(word)
        else:
            settings[-1] += f" {word}"
    return settings


def calibrated(scenario: Scenario) -> Scenario:
    """The run with observed data turned into answers, which are shown."""
    from fucaraccio.model.calibration import calibrate
    from fucaraccio.report.listing.input_tables import input_table

    scenario, computed = calibrate(scenario)
    for variable, groups in computed.items():
        shown = groups & (groups.cumsum() <= 20)
        table = input_table(resolve(scenario).run, variable, shown)
        what = table.title[0] if scenario.method == "1988" else tr(str(variable.label), table.title[0])
        title = f"{tr('CALCULADO', 'COMPUTED')} {what}"
        rest = tr("Los demás grupos están en el archivo .toml.", "The other groups are in the .toml file.")
        display.show(table._replace(title=[title], notes=[rest] * bool((shown != groups).any())))
    return scenario


def write_files(name: str, answers: str | None, tables: Iterable[Table]) -> None:
    """NAME.toml, unless it is what was replayed, and NAME.LST: both or neither."""
    with replacing.Drafts(display.tell) as drafts:
        if answers is not None:
            with drafts.of(names.answers_path(name)) as file:
                file.write(answers.encode())
        with drafts.of(names.listing_path(name)) as file:
            file.writelines(lst_file.encoded(tables))
        drafts.commit()


def save(result: Projection, *, answers: bool = True) -> None:
    scenario = result.scenario
    total = len(scenario.dates) * (2 + 3 * len(scenario.groups) * is_detailed(scenario)) + len(scenario.values) + 13
    label = str(names.listing_path(scenario.name))
    with display.working():
        View(result).find_fans(watch_bands)
        tables = display.tracked(lst_file.tables(result), total, label, long=is_long(scenario))
        write_files(scenario.name, dumps(result.answers) if answers else None, tables)


def may_take_its_name(scenario: Scenario) -> bool:
    """Whether no other run is saved under it."""
    path = names.answers_path(scenario.name)
    return not path.exists() or storage.read_bytes(path) == dumps(scenario).encode()


def save_options(scenario: Scenario, options: Mapping[str, str]) -> None:
    """Options that change no result. The earlier file is kept only if someone had edited it."""
    path = names.answers_path(scenario.name)
    was_edited = not may_take_its_name(scenario)
    with locking.claimed(scenario.name):
        replacing.write(path, dumps(scenario.with_options(**options)).encode(), display.tell if was_edited else None)


def tell_notices(results: Sequence[Projection], warned: Collection[str] = ()) -> None:
    """Only the warnings: routine notes were said when each run was made.

    One that runs share is said once, and not at all if one of them is among those `warned` of already.
    """
    if all(result.scenario.name in warned for result in results):
        return
    whose: dict[str, list[str]] = {}
    with display.working():
        for result in results:
            for warning in warnings(result):
                whose.setdefault(warning, []).append(result.scenario.name)
    for warning, runs in whose.items():
        if set(runs).isdisjoint(warned):
            display.tell(f"{', '.join(runs)}: {warning}" if len(results) > 1 else warning)


def saved_line(name: str) -> str:
    results, answers = names.listing_path(name), names.answers_path(name)
    return tr(f"Resultados en {results}; respuestas en {answers}.", f"Results in {results}; answers in {answers}.")


def save_and_show(result: Projection, *, answers: bool = True) -> None:
    until_done(partial(save, result, answers=answers))
    with display.working():
        lines, said = summary(result), notices(result) if answers else warnings(result)
    display.draw(lines)
    for notice in said:
        display.tell(notice)
    display.say(saved_line(result.scenario.name))
