"""A user's corrections, looked up as detection meets the headings and labels that they speak of."""

import re
from collections.abc import Sequence

from fucaraccio.errors import InputError, at, unknown
from fucaraccio.language import folded, listed, quoted, tr
from fucaraccio.scenario.axes import SEXES, TOTAL
from fucaraccio.sheets.corrections import UNITS, Corrections, Flag, written
from fucaraccio.sheets.detect import ranges
from fucaraccio.sheets.detect.bands import Band, numeric_columns
from fucaraccio.sheets.detect.meanings import in_turn, meanings_in, written_meaning
from fucaraccio.sheets.detect.told_columns import FIELD, Role, by_pattern, overlapping, roles_in
from fucaraccio.sheets.formats.grid import letters, text_of
from fucaraccio.sheets.reading import TIMINGS, Facets
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words

_CODES = re.compile(r"(.+\.)?([0-9]{1,4})\.\.([0-9]{1,4})")
_INDENTING_DOTS = re.compile(r"^\.+|(?<=\.)\.+")  # which a flag may copy from the sheet, and its grid has lost
FILTERS = ("group", "part_of", "variable", "year", "sex", "age")


class Amendments:
    def __init__(self, corrections: Corrections) -> None:
        self.pairs = {name: corrections.pairs(name) for name in ("column", "only", "label")}
        self.timings = {left: right for left, right in self.pairs["column"] if right in TIMINGS}
        self.pairs["column"] = [pair for pair in self.pairs["column"] if pair[1] not in TIMINGS]
        self.labels = {
            folded(spelling): (text, each)
            for text, meaning in self.pairs["label"]
            for label, each in _labels(text, meaning)
            for spelling in (_INDENTING_DOTS.sub("", label), label)
        }
        self.used: set[Flag] = set()
        self.headings: dict[str, None] = {}
        self.levels = corrections.each("levels")
        self.level_columns: list[int] = []  # of the band in hand, where --levels names columns
        self.told: dict[int, Role] = {}  # of the band in hand, by runs, patterns and --levels
        self.has_pattern = False  # whether a pattern picks the figures of the band in hand
        self.stated = Facets()
        for name in ("variable", "year", "sex", "unit"):
            with at(f"--{name}"):
                self.stated = _stated(name, corrections.one(name)).over(self.stated)

    def enter(self, band: Band, sheet: int, sheets: Sequence[str]) -> None:
        """Work out what the flags that speak of several columns say of a band's."""
        self.told, self.has_pattern, self.level_columns = {}, False, []
        if not (self.pairs["column"] or self.levels):
            return
        headings = _headings(band)
        literal = {folded(name) for names in headings.values() for name in names}
        for left, right in self.pairs["column"]:
            if folded(left) in literal or left.isalpha() or not re.search("[:{!]", left):
                continue  # one column, which `role` looks up
            with at(written(("column", f"{left}={right}"))):
                its_sheet, which = ranges.on_sheet(left, sheets)
                roles = self._roles(band, which, right, headings) if its_sheet in (None, sheet) else {}
            self.told |= {number: role.over(self.told.get(number, Role())) for number, role in roles.items()}
            if roles:
                self.used.add(("column", left))
        self._enter_levels(headings)

    def _roles(self, band: Band, which: str, text: str, headings: dict[int, list[str]]) -> dict[int, Role]:
        if FIELD.search(which):
            return self._by_pattern(band, which, text, headings)
        columns = _named(which, headings) or ranges.columns_in(which)
        roles = zip(columns, roles_in(text, len(columns)), strict=True)
        return {number: role for number, role in roles if number in headings}

    def _by_pattern(self, band: Band, pattern: str, text: str, headings: dict[int, list[str]]) -> dict[int, Role]:
        if FIELD.fullmatch(pattern):  # alone, {place} would fit the headings of the labels too
            numeric = set(numeric_columns(band.sample()))
            headings = {
                number: names
                for number, names in headings.items()
                if number in numeric
                and self.told.get(number, Role("value")).name == "value"
                and not any(words.role_of(name) in (*FILTERS, "code") for name in names[:1])
            }
        roles = by_pattern(pattern, roles_in(text, 1)[0], headings, self.meant)
        self.has_pattern |= any(role.name == "value" for role in roles.values())
        return roles | dict.fromkeys(overlapping(roles), Role("skip"))

    def _enter_levels(self, headings: dict[int, list[str]]) -> None:
        found = [
            _named(name, headings) or [column for column in ranges.columns_in(name) if column in headings]
            for name in self.levels
        ]
        if found and all(found):
            self.level_columns = [column for columns in found for column in columns]
            self.told |= dict.fromkeys(self.level_columns, Role("part_of"))
            self.told[self.level_columns[-1]] = Role("group")

    def _about(self, flag: str, names: Sequence[str]) -> list[str]:
        found = [(left, right) for left, right in self.pairs[flag] if folded(left) in map(folded, names)]
        found = [(left, right) for left, right in found if left in names] or found  # lx is not Lx
        self.used.update((flag, left) for left, _ in found)
        return [right for _, right in found]

    def role(self, number: int, names: Sequence[str], all_names: set[str]) -> tuple[str, Facets]:
        """The role that the flags give a column. One that names it alone holds over a run or a pattern."""
        self.headings.update(dict.fromkeys(names[:1]))
        if not self.pairs["column"]:
            return Role().over(self.told.get(number, Role()))
        own = [
            name
            for name in names
            if not any(
                left != name and folded(left) == folded(name) and left in all_names for left, _ in self.pairs["column"]
            )
        ]
        is_a_heading = letters(number) in all_names or letters(number).lower() in all_names
        letter = [] if is_a_heading else [letters(number)]
        text = "".join((self._about("column", letter) or self._about("column", own))[-1:])
        with at("--column"):
            role = roles_in(text, 1)[0] if text else Role()
        return role.over(self.told.get(number, Role()))

    def kept(self, names: Sequence[str]) -> set[str]:
        """The values that --only keeps of a column."""
        return {folded(value) for value in self._about("only", [name for name in names if name not in FILTERS])}

    def filters(self) -> dict[str, list[str]]:
        """What --only keeps by role. `YEAR=1`, where YEAR is a heading, has been taken for that column."""
        taken = {folded(left) for flag, left in self.used if flag == "only" and left not in FILTERS}
        return {role: values for role in FILTERS if role not in taken and (values := self._about("only", [role]))}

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


def _labels(text: str, meaning: str) -> list[tuple[str, str]]:
    """`Edad.1..18=0-4..85+` speaks of eighteen labels."""
    if not (found := _CODES.fullmatch(text)):
        return [(text, meaning)]
    heading, first, last = found[1] or "", found[2], found[3]
    codes = range(int(first), int(last) + 1)
    with at(written(("label", f"{text}={meaning}"))):
        meanings = in_turn(meanings_in(meaning), len(codes), tr("códigos", "codes"))
    return [
        (heading + label, TOTAL if said.sex == "both" else written_meaning(said))
        for code, said in zip(codes, meanings, strict=True)
        for label in (str(code), str(code).zfill(len(first)))
    ]


def _headings(band: Band) -> dict[int, list[str]]:
    """The ways to name each column: by its lowest heading, by all of them, or by one that is merged over it."""
    found: dict[int, list[str]] = {}
    merged = [""] * len(band.levels)
    for column in range(len(band.grid.rows[0])):
        own = [" ".join(text_of(band.grid.rows[row][column]).split()) for row in band.levels]
        first = next((depth for depth, name in enumerate(own) if name), len(own))
        merged = [*merged[:first], *own[first:]] if any(own) else own
        names = [name for name in merged if name]
        found[column] = list(dict.fromkeys([*names[-1:], " ".join(names), *names])) if names else []
    return found


def _named(name: str, headings: dict[int, list[str]]) -> list[int]:
    return [column for column, names in headings.items() if folded(name) in map(folded, names)]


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
