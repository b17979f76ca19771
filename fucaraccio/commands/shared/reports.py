"""Writing a report, for `report` and for the end of the questionnaire."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

from fucaraccio.commands.shared import cohorts, output, runs
from fucaraccio.commands.shared.variants import with_variants
from fucaraccio.errors import InputError
from fucaraccio.language import tr
from fucaraccio.model.results import Projection
from fucaraccio.names import is_workbook
from fucaraccio.outputs.view import Selection
from fucaraccio.report.publication import figures, page, simulations, workbook
from fucaraccio.report.screen import display

LARGE_PAGE = 15_000_000  # bytes
EVERYTHING = Selection()


def default_name(names_of_runs: Iterable[str]) -> str:
    return "+".join(names_of_runs)[:100]


def of_runs(
    words: Sequence[str],
    choice: Selection = EVERYTHING,
    path: str | None = None,
    suffix: str = ".html",
    about: Mapping[str, str] | None = None,
    boundaries: str | None = None,
    *,
    variants: bool = False,
    options: Mapping[str, str] | None = None,
    warned: Collection[str] = (),
) -> None:
    """Without a path, the file is named after the runs. `about` has a title, source or author in place of theirs.

    `boundaries` is a file from which the page gets a map. With `variants`, one run stands beside its high and low.
    `options` take the place of the runs' own. The warnings of the runs in `warned` are not said again.
    """
    if boundaries is not None and is_workbook(path or suffix):
        raise InputError(
            tr(
                "el mapa va en la página, no en el libro. Use -o NOMBRE.html, o quite --map.",
                "the map goes on the page, not in the workbook. Use -o NAME.html, or remove --map.",
            ),
            "--map",
        )
    if path and Path(path).suffix.lower() in (".csv", ".json", ".pdf", ".doc", ".docx"):
        display.tell(
            tr(
                "AVISO: el informe es una página web, aunque su nombre diga otra cosa. Use .html, o .xlsx para un "
                "libro; las cifras en CSV las da fucaraccio export.",
                "WARNING: the report is a web page, whatever its name says. Use .html, or .xlsx for a workbook; "
                "fucaraccio export gives the figures as CSV.",
            )
        )
    if variants:
        with display.working():
            results = with_variants(words, options)
        path = path or f"{results[0].scenario.name}-{tr('variantes', 'variants')}{suffix}"
        _write(results, choice, path, about or {}, boundaries)
        runs.tell_notices(results[:1])
        return
    if boundaries is not None and cohorts.is_simulation(words[0]):
        raise InputError(
            tr("una simulación no tiene lugares. Quite --map.", "a simulation has no places. Remove --map."), "--map"
        )
    if simulated := cohorts.simulated(words):
        if any(choice):
            raise InputError(
                tr(
                    "--yearly, --ages y --groups son para proyecciones. Quítelos.",
                    "--yearly, --ages and --groups are for projections. Remove them.",
                )
            )
        path = path or default_name(simulated) + suffix
        with output.opened(path, workbook=is_workbook(path)) as file:
            if is_workbook(path):
                simulations.write(file, simulated)
            else:
                file.write(simulations.page(simulated).encode())
        return
    with display.working():
        results = runs.side_by_side(words, options)
    path = path or default_name(result.scenario.name for result in results) + suffix
    _write(results, choice, path, about or {}, boundaries)
    runs.tell_notices(results, warned)


def _map(edition: figures.Edition, boundaries: str) -> page.Addition:
    from fucaraccio.report.maps import atlas, section  # their libraries are slow to load

    places = edition.runs[0].result.scenario.places
    with display.working():
        found = atlas.atlas_of(Path(boundaries), places, [area.name for area in edition.areas])
    for message in found.messages():
        display.tell(message)
    with display.working():
        return section.addition(edition, found)


def _write(
    results: Sequence[Projection], choice: Selection, path: str, about: Mapping[str, str], boundaries: str | None
) -> None:
    is_fine, long = (
        choice.yearly or bool(set(choice.ages) - {"five"}),
        any(runs.is_long(each.scenario) for each in results),
    )
    if is_workbook(path):
        workbook.check_size(results, choice)
    if long:
        display.tell(tr("Preparando el informe...", "Preparing the report..."))
    with display.working():
        edition = figures.edition(results, choice, about, runs.watch_bands)
    addition = None if boundaries is None else _map(edition, boundaries)

    def watch(rows: Iterable[int], count: int, label: str) -> Iterable[int]:
        return display.tracked(rows, count, label, long=long and count > 100)

    with output.opened(path, workbook=is_workbook(path)) as file:
        if is_workbook(path):
            workbook.write(file, edition, watch, is_fine=is_fine)
        elif (size := file.write(page.page(edition, is_fine=is_fine, addition=addition).encode())) > LARGE_PAGE:
            megabytes = size // 1_000_000
            display.tell(
                tr(
                    f"AVISO: la página pesa {megabytes} MB. Acórtela con --groups o --ages, o sin --yearly.",
                    f"WARNING: the page weighs {megabytes} MB. Narrow it with --groups or --ages, or without --yearly.",
                )
            )
