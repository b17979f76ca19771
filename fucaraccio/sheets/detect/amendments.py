"""A user's corrections, looked up as detection meets the headings and labels that they speak of."""

from collections.abc import Sequence

from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import folded, listed, quoted, tr
from fucaraccio.scenario.axes import SEXES
from fucaraccio.sheets.corrections import UNITS, Corrections, Flag, written
from fucaraccio.sheets.formats.grid import letters, text_of
from fucaraccio.sheets.reading import LABELS, Facets
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words

ROLES = (*LABELS, "value", "skip")
FILTERS = ("group", "part_of", "variable", "year", "sex", "age")


class Amendments:
    def __init__(self, corrections: Corrections) -> None:
        self.pairs = {name: corrections.pairs(name) for name in ("column", "only", "label")}
        self.labels = {folded(text): (text, meaning) for text, meaning in self.pairs["label"]}
        self.used: set[Flag] = set()
        self.headings: dict[str, None] = {}
        self.stated = Facets()
        for name in ("variable", "year", "sex", "unit"):
            with at(f"--{name}"):
                self.stated = _stated(name, corrections.one(name)).over(self.stated)

    def _about(self, flag: str, names: Sequence[str]) -> list[str]:
        found = [(left, right) for left, right in self.pairs[flag] if folded(left) in map(folded, names)]
        found = [(left, right) for left, right in found if left in names] or found  # lx is not Lx
        self.used.update((flag, left) for left, _ in found)
        return [right for _, right in found]

    def role(self, number: int, names: Sequence[str], all_names: set[str]) -> tuple[str, Facets]:
        """The role that --column gives a column, by a heading of its own or else by its letter."""
        self.headings.update(dict.fromkeys(names[:1]))
        own = [
            name
            for name in names
            if not any(
                left != name and folded(left) == folded(name) and left in all_names for left, _ in self.pairs["column"]
            )
        ]
        letter = [letters(number)] * (letters(number).casefold() not in {name.casefold() for name in all_names})
        text = "".join((self._about("column", letter) or self._about("column", own))[-1:])
        if not text or text.lower() in ROLES:
            return text.lower(), Facets()
        facets = Facets()
        for part in text.split("."):
            said = phrases.facets_of(part, ages=True)
            if words.is_a("total", part):
                said = Facets(sex="both")
            if said.place or said.variable == words.DERIVED or said.sex == "m":
                with at("--column"):
                    raise unknown(part, [*ROLES, *SEXES, *words.VARIABLES])
            facets = said.over(facets)
        return "value", facets

    def kept(self, names: Sequence[str]) -> set[str]:
        """The values that --only keeps of a column."""
        return {folded(value) for value in self._about("only", [name for name in names if name not in FILTERS])}

    def filters(self) -> dict[str, list[str]]:
        return {role: values for role in FILTERS if (values := self._about("only", [role]))}

    def meant(self, cell: object, *headings: str) -> object:
        """A cell as --label rewords it."""
        for name in (*(f"{heading}.{text_of(cell)}" for heading in headings), text_of(cell)) if self.labels else ():
            if found := self.labels.get(folded(name)):
                self.used.add(("label", found[0]))
                return found[1]
        return cell

    def check_all_used(self) -> None:
        for flag, pairs in self.pairs.items():
            for left, right in pairs:
                if (flag, left) not in self.used:
                    headings = listed(map(quoted, self.headings))
                    raise InputError(
                        tr(
                            f"la tabla no tiene {quoted(left)}. Sus columnas son {headings}.",
                            f"the table has no {quoted(left)}. Its columns are {headings}.",
                        ),
                        written((flag, f"{left}={right}")),
                    )


def _stated(name: str, text: str) -> Facets:
    if not text:
        return Facets()
    if name == "variable" and words.variable_of(text) in words.VARIABLES:
        return Facets(words.variable_of(text))
    if name == "year" and phrases.when_of(text):
        return Facets(when=phrases.when_of(text))
    if name == "sex" and words.sex_of(text) not in ("", "m"):
        return Facets(sex=words.sex_of(text))
    if name == "unit" and text in UNITS:
        return Facets(unit=text)
    known = {"variable": list(words.VARIABLES), "sex": [*SEXES, "both"], "unit": list(UNITS)}
    raise InputError(not_a_year(text)) if name == "year" else unknown(text, known[name])


def not_a_year(cell: object) -> str:
    shown = quoted(text_of(cell))
    return tr(
        f"{shown} no es un año ni un período, como 1980 o 1980-1985.",
        f"{shown} is not a year or a period, like 1980 or 1980-1985.",
    )
