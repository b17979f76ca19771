"""What each label means: the cells that say whose a figure is."""

import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches

from fucaraccio.errors import unknown
from fucaraccio.language import folded, quoted, tr
from fucaraccio.scenario.axes import STEP, TOTAL, age_label
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.detect.amendments import Amendments, not_a_year
from fucaraccio.sheets.detect.bands import Band
from fucaraccio.sheets.detect.columns import Draft, excerpt
from fucaraccio.sheets.formats.grid import Uncomputed, as_typed, is_number, is_our_long_table, place, text_of
from fucaraccio.sheets.reading import OPEN_END, PLACES, UNKNOWN_AGE, Facets, When
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_among, span_of
from fucaraccio.sheets.words.footnotes import FOOTNOTE, unmarked

_CODE = re.compile(r"^[A-Z\d_]+: ")  # before a label, in SDMX files: `A04: 0-4`


class Labels:
    def __init__(self, band: Band, amendments: Amendments, *, is_long: bool) -> None:
        self.band, self.amendments, self.is_long = band, amendments, is_long
        self.is_ours = is_long and is_our_long_table(band.grid)
        self.note_keys = band.note_keys()
        self._dates: dict[Draft, dict[object, When]] = {}
        self.readers: dict[str, Callable[[object], Facets | None]] = {
            **dict.fromkeys((*PLACES, "code"), self._place),
            "level": _level,
            "variable": self._variable,
            "age": _age,
            "sex": _sex,
            "year": _year,
            "unit": _unit,
        }

    def meaning(self, draft: Draft, written: object) -> Facets | None:
        """None for a label that is not of its column's kind."""
        cell = self.amendments.meant(written, *draft.names, draft.handle, draft.role)
        if isinstance(cell, Uncomputed) and draft.role in (*PLACES, "age", "sex", "year", "variable"):
            return None
        if cell is not written and cell == "skip":
            return Facets(left_out=f"{draft.handle} {quoted(text_of(written))}")
        if draft.kept and not {folded(text_of(cell)), folded(text_of(written))} & draft.kept:
            return Facets(left_out=tr(f"otros valores de {draft.handle}", f"other values of {draft.handle}"))
        if draft.role == "age" and (span := span_among(cell, draft.cells)):
            return Facets(age=span)
        if draft.role == "year" and cell in self.dates(draft):
            return Facets(when=self.dates(draft)[cell])
        if draft.role not in self.readers:
            return Facets()
        read = self.readers[draft.role]
        return read(cell) or read(_CODE.sub("", cell) if isinstance(cell, str) else cell)

    def dates(self, draft: Draft) -> dict[object, When]:
        """A column's labels that are dates only for being alike."""
        if draft not in self._dates:
            found = phrases.dates_among(dict.fromkeys(draft.cells))
            self._dates[draft] = {cell: when for cell, when in found.items() if not phrases.is_part_of_a_year(cell)}
        return self._dates[draft]

    def _place(self, cell: object) -> Facets:
        name = as_typed(cell) if self.is_ours else unmarked(as_typed(cell), self.note_keys)
        is_total = words.word(name) == TOTAL or (not self.is_long and words.is_a("total", name) and len(name) > 1)
        return Facets(place=(TOTAL if is_total else name,))

    def _variable(self, cell: object) -> Facets | None:
        if key := words.text_variable_of(cell):
            return Facets(key)
        said = phrases.facets_of(cell, ages=True)
        if name := words.variable_of(cell) if words.variable_of(cell) in ("marital_level", "marital_control") else "":
            return Facets(name)
        if said.variable and said.variable != words.DERIVED:
            return said._replace(place=())
        close = get_close_matches(words.word(cell), words.VARIABLES, n=1, cutoff=0.8)
        is_another = not close and (len(words.word(cell).split()) > 2 or self.amendments.stated.variable)
        return Facets(left_out=quoted(text_of(cell))) if said.variable or is_another else None

    def doubt(self, draft: Draft, row: int) -> Doubt:
        if isinstance(formula := self.band.grid.rows[row][draft.number], Uncomputed):
            raise formula.error(*place(self.band.grid.source, row, draft.number))
        cell = text_of(formula)
        shown, start = quoted(cell), f"{draft.handle}.{cell}="
        problems = {
            "age": (tr(f"{shown} no es una edad.", f"{shown} is not an age."), "0-4"),
            "sex": (tr(f"no se sabe qué sexo es {shown}.", f"it is not clear which sex {shown} is."), "female"),
            "year": (not_a_year(cell), "2020"),
            "variable": (unknown(cell, [*words.VARIABLES, *words.SETTINGS]).problem, "population"),
        }
        meanings = {
            "female": tr("mujeres", "women"),
            "male": tr("hombres", "men"),
            "total": tr("es un total", "it is a total"),
            "unknown": tr("es el dato ignorado, que se reparte", "it is not stated, and is to be shared out"),
            "skip": tr("deje fuera esas filas", "leave those rows out"),
        }
        offered = list(meanings)[{"sex": 0, "age": 2}.get(draft.role, 4) :]
        return Doubt(
            problems[draft.role][0],
            *place(self.band.grid.source, row, draft.number),
            choices=[Choice(meanings[each], [("label", start + each)]) for each in offered],
            typed=("label", start),
            example=problems[draft.role][1],
            cells=excerpt(self.band, range(draft.number, min(draft.number + 4, len(self.band.grid.rows[0]))), row),
        )

    def check_not_coded(self, draft: Draft, meanings: dict[object, Facets]) -> None:
        """Ages 0 or 1 to 18 or so, and no more, number the groups."""
        codes = [cell for cell, said in meanings.items() if said.age and said.age == span_of(cell)]
        starts = sorted({span[0] for span in map(span_of, codes) if span})
        if not (codes and all(map(is_number, codes)) and len(starts) > 7 and starts[0] < 2 and starts[-1] < 30):
            return
        numbered = {text_of(cell): span[0] for cell in codes if (span := span_of(cell))}

        def groups(first: int) -> Iterable[tuple[str, str]]:
            for text, code in numbered.items():
                start = STEP * (code - first)
                label = TOTAL if code < first else age_label(start, None if code == starts[-1] else start + STEP)
                yield "label", f"{draft.handle}.{text}={label}"

        name = quoted(draft.handle)
        choices = [
            Choice(tr("1 es 0-4, 2 es 5-9...; 0 es el total", "1 is 0-4, 2 is 5-9...; 0 is the total"), [*groups(1)])
        ]
        if starts[0] == 0:
            choices.append(Choice(tr("0 es 0-4, 1 es 5-9...", "0 is 0-4, 1 is 5-9..."), [*groups(0)]))
        raise Doubt(
            tr(
                f"la columna {name} parece traer códigos y no edades. Diga qué edad es cada uno.",
                f"the column {name} seems to hold codes and not ages. Say which age each one is.",
            ),
            *place(self.band.grid.source, self.band.figures[0], draft.number),
            choices=choices,
            typed=("label", f"{draft.handle}.{starts[1]}="),
            example="0-4",
            cells=excerpt(self.band, [draft.number]),
        )


def is_name_among_ages(cell: object) -> bool:
    return _age(cell) is None and _sex(cell) is None and not phrases.when_of(cell)


def _level(cell: object) -> Facets:
    return Facets(place=(as_typed(cell),))


def _age(cell: object) -> Facets | None:
    if span := span_of(cell):
        return Facets(age=span)
    text = FOOTNOTE.sub("", text_of(cell))
    if words.is_a("unknown", text):
        return Facets(age=UNKNOWN_AGE)
    if words.is_a("open_end", text):
        return Facets(age=OPEN_END)
    if words.is_a("total", text) or words.word(text) in ("total population", "poblacion total", "populacao total"):
        return Facets()
    said = phrases.facets_of(text, ages=True)
    if said.age:
        return said
    if said.variable in (words.DERIVED, "tfr", "masculinity", "mean_age_at_childbearing") or words.word(text) == "nsa":
        return Facets(left_out=quoted(text))
    return None


def _sex(cell: object) -> Facets | None:
    if words.is_a("total", cell) or words.variable_of(cell) == "population":  # Males, Females, Persons
        return Facets(sex="both")
    sex = "unknown" if words.is_a("unknown", cell) else phrases.facets_of(cell).sex
    return Facets(sex=sex) if sex else None


def _year(cell: object) -> Facets | None:
    if words.is_a("total", cell) or words.is_a("unknown", cell):
        return Facets(left_out=quoted(text_of(cell)))
    return Facets(when=when) if (when := phrases.when_of(cell)) else None


def _unit(cell: object) -> Facets:
    return Facets(unit=words.unit_in(text_of(cell)))
