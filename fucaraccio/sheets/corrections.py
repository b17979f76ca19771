"""What a user says of a table, by flags, by answers or in TABLE.reading.toml."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from fucaraccio import replacing, storage
from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import printable, quoted, tr
from fucaraccio.names import shell_word
from fucaraccio.sheets.reading import TIMINGS

FORMAT = 2
_FIRST_UNITS = ("thousands", "per-thousand", "per-cent")  # those of format 1
NO_UNIT = "none"
UNITS = (*_FIRST_UNITS, "millions", "per-hundred", "per-ten-thousand", "per-hundred-thousand", NO_UNIT)
NO_HEADINGS = ("none", "no", "0")
SINGLE = ("variable", "year", "sex", "unit", "decimal")
PAIRS = ("column", "only", "label")
LAYOUT = ("cells", "headings", "skip-rows", "levels")
FLAGS = ("sheet", *LAYOUT, *SINGLE, *PAIRS)
MOST_WAYS, MOST_FLAGS = 4, 3  # in a message: ways to settle a doubt, and flags in each
Flag = tuple[str, str]  # like ("column", "Sx=skip")


class Corrections(NamedTuple):
    flags: tuple[Flag, ...] = ()

    def amended(self, flags: Iterable[Flag]) -> "Corrections":
        """Later flags replace earlier ones about the same thing."""
        flags = tuple(dict.fromkeys(flags))
        replaced = set(map(_subject, flags))
        return Corrections((*(flag for flag in self.flags if _subject(flag) not in replaced), *flags))

    def each(self, name: str) -> list[str]:
        return [value for flag, value in self.flags if flag == name]

    def one(self, name: str) -> str:
        return "".join(self.each(name)[-1:])

    def pairs(self, name: str) -> list[tuple[str, str]]:
        found = []
        for text in self.each(name):
            left, sign, right = text.rpartition("=") if name != "only" else text.partition("=")
            if not (sign and left.strip() and right.strip()):
                raise InputError(
                    tr(
                        f"{quoted(text)} no sirve. Escriba el texto de la tabla, un signo = y lo que significa.",
                        f"{quoted(text)} will not do. Write the table's text, an = sign and what it means.",
                    ),
                    f"--{name}",
                )
            found.append((left.strip(), right.strip()))
        return found

    def __str__(self) -> str:
        return " ".join(map(written, self.flags))


def _subject(flag: Flag) -> tuple[str, str]:
    if flag[0] == "skip-rows":  # they add up
        return flag
    if flag[0] == "column" and flag[1].endswith(TIMINGS):  # it stands beside the column's role
        return "timing", flag[1].rpartition("=")[0].casefold()
    return flag[0], flag[1].partition("=")[0].casefold() if flag[0] in PAIRS else ""


def written(flag: Flag) -> str:
    """A flag as it is typed, in any shell."""
    return f"--{flag[0]} {shell_word(flag[1])}"


def path_of(table: Path) -> Path:
    return table.with_name(f"{table.name}.reading.toml")


def saved_for(table: Path, note: storage.Tell) -> Corrections:
    if not table.name or not (path := path_of(table)).is_file():
        return Corrections()
    document, flags, name = storage.read_toml(path), [], printable(str(path))
    with at(name):
        storage.check_format(document, FORMAT)
        del document["format"]
        for key, values in document.items():
            if key not in FLAGS:
                raise unknown(key, FLAGS)
            flags += [(key, str(value)) for value in (values if isinstance(values, list) else [values])]
    note(tr(f"Se usa la lectura guardada en {name}.", f"The reading saved in {name} is used."))
    return Corrections(tuple(flags))


def _needs_format_2(flag: Flag) -> bool:
    name, value = flag
    if name == "column":  # a run of columns, a pattern or a sheet; a run of meanings or a place
        return bool(
            re.search(r"(?i)^[a-z]{1,3}:[a-z]{1,3}=|[{!].*=|=.*(\.\.|/|place:|unknown_age|per-year|per-period)", value)
        )
    if name == "label":  # a run of codes
        return bool(re.search(r"\d\.\.\d+=", value))
    return name in LAYOUT or (name == "unit" and value not in _FIRST_UNITS)


def save(table: Path, corrections: Corrections, tell: storage.Tell) -> Path:
    import tomli_w

    heading = tr(
        "# Cómo lee fucaraccio esta tabla. Cada clave es una opción de fucaraccio read.\n",
        "# How fucaraccio reads this table. Each key is a flag of fucaraccio read.\n",
    )
    values = {name: corrections.one(name) if name in SINGLE else corrections.each(name) for name in FLAGS}
    oldest = 2 if any(map(_needs_format_2, corrections.flags)) else 1
    document = {"format": oldest} | {name: value for name, value in values.items() if value}
    replacing.write(path_of(table), (heading + tomli_w.dumps(document)).encode(errors="replace"), tell)
    return path_of(table)


class Choice(NamedTuple):
    label: str
    flags: Sequence[Flag]


class Doubt(InputError):
    """Something that a table leaves open. A terminal asks; anywhere else it stops, naming the flag that settles it."""

    def __init__(
        self,
        problem: str,
        *where: str,
        choices: Sequence[Choice] = (),
        typed: Flag | None = None,
        example: str = "",
        cells: Sequence[Sequence[str]] = (),
    ) -> None:
        """`typed` is the flag, and the start of its value, that a typed answer such as `example` completes."""
        super().__init__(problem, *where)
        self.question, self.choices, self.typed, self.example, self.cells = problem, choices, typed, example, cells
        self.table: Path | None = None  # set by whoever opened the file
        self.offer(self.suggestions)

    @property
    def suggestions(self) -> list[Choice]:
        """The choices, after the example of a typed answer. A label's example is made up, and is no suggestion."""
        if not self.typed or self.typed[0] == "label":
            return list(self.choices)
        return [Choice(self.example, [(self.typed[0], self.typed[1] + self.example)]), *self.choices]

    def offer(self, choices: Sequence[Choice], *, settles: bool = True) -> None:
        """Word the message with these choices, which settle the table or are only a step."""
        ways = [" ".join(map(written, each.flags)) for each in choices if 0 < len(each.flags) <= MOST_FLAGS]
        flags = tr(" o ", " or ").join(list(dict.fromkeys(ways))[:MOST_WAYS])
        if flags and settles:
            advice = tr(f"Lo resuelve, por ejemplo, {flags}.", f"Settle it with, say, {flags}.")
        elif flags:
            advice = tr(f"Empiece, por ejemplo, con {flags}.", f"Begin with, say, {flags}.")
        else:
            advice = ""
        if self.typed and not (flags and f"{self.typed[1]}{self.example}" in flags):
            flag = written((self.typed[0], f"{self.typed[1]}..."))
            advice += tr(
                f" Puede decir qué es con {flag}, donde va algo como {self.example}.",
                f" You can say what it is with {flag}, ending in something like {self.example}.",
            )
        self.problem = f"{self.question} {advice.strip()}".strip()
