"""The questions that a table leaves open, each with the cells that raise it."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from fucaraccio.dialogue.question import Question, Refusal, Script, Show, numbered_lines, offer, one_of
from fucaraccio.dialogue.scripts.parts import ask_layout
from fucaraccio.errors import InputError
from fucaraccio.language import printable, tr
from fucaraccio.report.screen import reading_tables, sheet_view
from fucaraccio.report.table import Table as Exhibit
from fucaraccio.sheets.corrections import Choice, Corrections, Doubt, Flag, path_of, save
from fucaraccio.sheets.tables import Table, TableFile, blames_a_flag

Outcome = TypeVar("Outcome")


class Consultation:
    """Reads some files, and asks until a job can be done with them. Going back repeats no reading."""

    def __init__(self, files: Sequence[TableFile], *, interactive: bool) -> None:
        self.files, self.interactive = files, interactive
        self._read: dict[tuple[int, Corrections], Table | InputError] = {}
        self._savings: dict[tuple[Path, Corrections], str] = {}

    def extended(self, file: TableFile) -> "Consultation":
        """With one more file, and what has been read of the others."""
        wider = Consultation([*self.files, file], interactive=self.interactive)
        wider._read, wider._savings = dict(self._read), self._savings
        return wider

    def _table(self, number: int, corrections: Corrections) -> Table:
        if (number, corrections) not in self._read:
            try:
                self._read[number, corrections] = self.files[number].read(corrections)
            except InputError as error:
                self._read[number, corrections] = error
        if isinstance(found := self._read[number, corrections], InputError):
            raise found
        return found

    def settled(
        self, job: Callable[[list[Table]], Outcome], *, summarise: bool = True, keep: bool = True
    ) -> Script[Outcome]:
        corrections, asked = [file.corrections for file in self.files], list[str]()
        described: set[int] = set()  # the files whose layout was asked
        while True:
            try:
                tables = [self._table(number, each) for number, each in enumerate(corrections)]
                outcome = job(tables)
                break
            except InputError as error:
                if asked and (str(error) in asked or (not isinstance(error, Doubt) and blames_a_flag(error))):
                    yield Refusal(error)
                if not self.interactive or (number := self._at_fault(error)) is None:
                    raise
                file = self.files[number]
                if flags := (yield from _answer(file, error, len(asked))):
                    corrections[number] = corrections[number].amended(flags)
                    asked.append(str(error))
                else:
                    corrections[number] = yield from ask_layout.told(file, file.sketches[error], f"layout/{len(asked)}")
                    described.add(number)
                    asked.append("")
        for number, table in enumerate(tables if self.interactive else ()):
            if summarise or (keep and number in described):
                yield Show(partial("\n".join, ["", *reading_tables.summary(table)]), "")
            if keep and table.corrections != self.files[number].corrections:
                yield from self._keep(table, number, offered=number in described)
        return outcome

    def _at_fault(self, error: InputError) -> int | None:
        """The file about which something can be asked."""
        if isinstance(error, Doubt):
            return [file.path for file in self.files].index(error.table or self.files[0].path)
        stopped = (number for number, file in enumerate(self.files) if _can_be_described(file, error))
        return next(stopped, None)

    def _keep(self, table: Table, number: int, *, offered: bool) -> Script[None]:
        if offered and (yield _offer_to_save(table, number)) == 1:
            yield Show(partial(str, self._saved(table)))
            return
        command = f'fucaraccio read "{printable(str(table.path))}" {table.corrections} --save'
        yield Show(partial(tr, f"Para no responder de nuevo: {command}", f"So as not to answer again: {command}"))

    def _saved(self, table: Table) -> str:
        """What to say of it. It is written once, however often the script is run again."""
        if (key := (table.path, table.corrections)) not in self._savings:
            said: list[str] = []
            try:
                path = printable(str(save(table.path, table.corrections, said.append)))
            except InputError as error:
                return f"{error} {table.corrections}"
            self._savings[key] = "\n".join(
                [*said, tr(f"La lectura quedó en {path}.", f"The reading was saved in {path}.")]
            )
        return self._savings[key]


def _can_be_described(file: TableFile, error: InputError) -> bool:
    if error not in file.sketches or blames_a_flag(error):
        return False
    return any(grid.rows and grid.rows[0] for grid in file.grids) and not any(
        each.is_long for each in file.sketches[error]
    )


def _offer_to_save(table: Table, number: int) -> Question:
    name = printable(path_of(table.path).name)
    return offer(
        f"layout/save/{number}",
        tr("¿GUARDO ESTAS RESPUESTAS JUNTO A LA TABLA?", "SHALL I SAVE THESE ANSWERS BESIDE THE TABLE?"),
        [tr(f"SI, EN {name}", f"YES, IN {name}"), "NO"],
        tr("Se usarán cada vez que se lea esta tabla.", "They will be used whenever this table is read."),
    )


def _answer(file: TableFile, error: InputError, number: int) -> Script[Sequence[Flag]]:
    """The flags that settle a doubt; none if the user would rather say how the table is laid out."""
    describing = tr("diré dónde está cada cosa en la hoja", "I will say where everything is on the sheet")
    others = [Choice(describing, ())] if _can_be_described(file, error) else []
    if isinstance(error, Doubt) and (error.choices or error.typed):
        flags: Sequence[Flag] = yield _question(error, [*error.choices, *others], number)
        return flags
    if not others:
        raise error
    leaving = tr(
        "corregiré el archivo, o usaré fucaraccio template", "I will mend the file, or use fucaraccio template"
    )
    about = tr(
        "Son unas pocas preguntas sobre las filas y columnas de la hoja.",
        "It is a few questions about the sheet's rows and columns.",
    )
    question = offer(f"stop/{number}", str(error), [describing, leaving], about)
    if (yield question._replace(exhibit=sheet_view.of_stop(file, error))) == 2:
        raise error
    return ()


def _question(doubt: Doubt, choices: list[Choice], number: int) -> Question:
    def parse(text: str) -> Sequence[Flag]:
        if doubt.typed and not (text.isdecimal() and len(text) < 3 and 0 < int(text) <= len(choices)):
            return [(doubt.typed[0], doubt.typed[1] + text)]
        return choices[one_of(len(choices))(text) - 1].flags

    lines = [
        f"{', '.join(doubt.where)}: {doubt.question}",
        numbered_lines([printable(choice.label) for choice in choices]),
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
