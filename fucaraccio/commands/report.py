"""`fucaraccio report`: a page or a workbook, for a run or a comparison."""

from argparse import Namespace

from fucaraccio.commands.shared import reports, runs
from fucaraccio.errors import at
from fucaraccio.outputs.view import Selection
from fucaraccio.scenario.catalogue import OPTIONS, TEXT_OPTIONS


def run(arguments: Namespace) -> None:
    selection, about = Selection(arguments.yearly, arguments.ages, arguments.groups), {}
    for key in TEXT_OPTIONS:
        if (text := getattr(arguments, key)) is not None:
            with at(f"--{key}"):
                about[key] = OPTIONS[key].parse(text)
    reports.of_runs(
        arguments.runs,
        selection,
        arguments.output,
        about=about,
        boundaries=arguments.map,
        variants=arguments.variants,
        options=runs.band_options(arguments),
    )
