"""Writing a report, for `report` and for the end of the questionnaire."""

from collections.abc import Iterable, Mapping, Sequence

from fucaraccio.commands.shared import cohorts, output, runs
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
) -> None:
    """Without a path, the file is named after the runs. `about` has a title, source or author in place of theirs."""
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
    results = runs.side_by_side(words)
    _write(results, choice, path or default_name(result.scenario.name for result in results) + suffix, about or {})
    runs.tell_notices(results)


def _write(results: Sequence[Projection], choice: Selection, path: str, about: Mapping[str, str]) -> None:
    is_fine, long = (
        choice.yearly or bool(set(choice.ages) - {"five"}),
        any(runs.is_long(each.scenario) for each in results),
    )
    if is_workbook(path):
        workbook.check_size(results, choice)
    if long:
        display.tell(tr("Preparando el informe...", "Preparing the report..."))
    edition = figures.edition(results, choice, about)

    def watch(rows: Iterable[int], count: int, label: str) -> Iterable[int]:
        return display.tracked(rows, count, label, long=long and count > 100)

    with output.opened(path, workbook=is_workbook(path)) as file:
        if is_workbook(path):
            workbook.write(file, edition, watch, is_fine=is_fine)
        elif (size := file.write(page.page(edition, is_fine=is_fine).encode())) > LARGE_PAGE:
            megabytes = size // 1_000_000
            display.tell(
                tr(
                    f"AVISO: la página pesa {megabytes} MB. Acórtela con --groups o --ages, o sin --yearly.",
                    f"WARNING: the page weighs {megabytes} MB. Narrow it with --groups or --ages, or without --yearly.",
                )
            )
