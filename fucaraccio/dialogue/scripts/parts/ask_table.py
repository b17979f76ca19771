"""The questions that a table leaves open, each with the cells that raise it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from fucaraccio.dialogue.question import Question, Refusal, Script, Show, numbered_lines, one_of
from fucaraccio.errors import InputError
from fucaraccio.language import printable, tr
from fucaraccio.report.screen import reading_tables
from fucaraccio.report.table import Table as Exhibit
from fucaraccio.sheets.corrections import Corrections, Doubt, Flag
from fucaraccio.sheets.tables import Table, TableFile

Outcome = TypeVar("Outcome")


class Consultation:
    """Reads some files, and asks until a job can be done with them. Going back repeats no reading."""

    def __init__(self, files: Sequence[TableFile], *, interactive: bool) -> None:
        self.files, self.interactive = files, interactive
        self._read: dict[tuple[int, Corrections], Table | InputError] = {}

    def _table(self, number: int, corrections: Corrections) -> Table:
        if (number, corrections) not in self._read:
            try:
                self._read[number, corrections] = self.files[number].read(corrections)
            except InputError as error:
                self._read[number, corrections] = error
        if isinstance(found := self._read[number, corrections], InputError):
            raise found
        return found

    def settled(self, job: Callable[[list[Table]], Outcome]) -> Script[Outcome]:
        corrections, asked = [file.corrections for file in self.files], list[str]()
        while True:
            try:
                tables = [self._table(number, each) for number, each in enumerate(corrections)]
                outcome = job(tables)
                break
            except InputError as error:
                if asked and (
                    str(error) in asked
                    or (not isinstance(error, Doubt) and error.where[1:2] and error.where[1].startswith("--"))
                ):
                    yield Refusal(error)
                if not (self.interactive and isinstance(error, Doubt)):
                    raise
                number = [file.path for file in self.files].index(error.table or self.files[0].path)
                corrections[number] = corrections[number].amended((yield _question(error, len(asked))))
                asked.append(str(error))
        for file, table in zip(self.files, tables, strict=True):
            yield from _shown(file, table, interactive=self.interactive)
        return outcome


def _shown(file: TableFile, table: Table, *, interactive: bool) -> Script[None]:
    if not interactive:
        return
    yield Show(partial("\n".join, ["", *reading_tables.summary(table)]), "")
    if table.corrections != file.corrections:
        command = f'fucaraccio read "{printable(str(table.path))}" {table.corrections} --save'
        yield Show(partial(tr, f"Para no responder de nuevo: {command}", f"So as not to answer again: {command}"))


def _question(doubt: Doubt, number: int) -> Question:
    def parse(text: str) -> Sequence[Flag]:
        if doubt.typed and not (text.isdecimal() and len(text) < 3 and 0 < int(text) <= len(doubt.choices)):
            return [(doubt.typed[0], doubt.typed[1] + text)]
        return doubt.choices[one_of(len(doubt.choices))(text) - 1].flags

    lines = [
        f"{', '.join(doubt.where)}: {doubt.question}",
        numbered_lines([printable(choice.label) for choice in doubt.choices]),
    ]
    if doubt.typed:
        lines.append(tr(f"(O ESCRIBA LO QUE ES, EJ. {doubt.example})", f"(OR WRITE WHAT IT IS, E.G. {doubt.example})"))
    cells = [[printable(cell) for cell in row] for row in doubt.cells]
    return Question(
        f"doubt/{number}",
        "?",
        parse,
        doubt.problem,
        tuple(lines),
        exhibit=Exhibit([], cells[:1], cells[1:]) if cells else None,
    )
