"""`fucaraccio examples`: the shipped examples, copied where the user can open them."""

from argparse import Namespace
from pathlib import Path

from fucaraccio import replacing, storage
from fucaraccio.language import tr
from fucaraccio.report.screen import display


def run(arguments: Namespace) -> None:
    sources = [*sorted(storage.shipped("examples").iterdir()), *sorted(storage.shipped("presets").iterdir())]
    for source in (*sources, storage.shipped("published", "donoso-1979.csv")):
        if Path(source.name).exists() and not arguments.force:
            display.say(tr(f"{source.name} (ya existe; no se toca)", f"{source.name} (already here; left alone)"))
        else:
            replacing.write(Path(source.name), source.read_bytes(), display.tell)
            display.say(source.name)
    display.say(tr("\nPruebe: fucaraccio replay EJEMPLO", "\nTry: fucaraccio replay EJEMPLO"))
