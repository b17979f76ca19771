"""Which rows of a band are data, and which open a section: a sex, a year or a place that holds from there on."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from operator import itemgetter

from fucaraccio.language import quoted, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.sheets.detect import titles
from fucaraccio.sheets.detect.bands import Band, filled, is_figure
from fucaraccio.sheets.detect.columns import Draft
from fucaraccio.sheets.detect.labels import Labels
from fucaraccio.sheets.formats.grid import Row, as_typed, text_of
from fucaraccio.sheets.reading import CODED, LABELS, PLACES, Facets, roughly
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.footnotes import FOOTNOTE, telling_marks, unmarked

_NOTE = re.compile(r"[^:]{0,14}:|[*#]|\(?\w[)/] ")
_MARKED_NOTE = re.compile(r"[*#]|\(?\w[)/] ")
_AREA_CODE = re.compile(r"(?i)area ?# ?(\S+) ")  # Redatam's
# What statistical programs write, under the smaller places' heading, on the row of a larger one.
_NO_PLACE = ("", "NA", "N/A", "#N/A", "NULL", "NaN", "-", ".")


def with_code(said: Facets, lines: list[str]) -> Facets:
    """The place of a line like `AREA # 0101 Belmar`, with its code."""
    codes = [found[1].strip(":") for line in lines if (found := _AREA_CODE.match(line))]
    if not codes or said.place in ((), (TOTAL,)) or CODED in said.place[-1]:
        return said
    return said._replace(place=(*said.place[:-1], said.place[-1] + CODED + codes[-1]))


class Rows:
    def __init__(
        self, band: Band, drafts: list[Draft], places: list[Draft], stub: Draft | None, labels: Labels
    ) -> None:
        self.band, self.stub, self.labels = band, stub, labels
        self.columns = [draft for draft in drafts if draft.role in LABELS or draft.kept]
        self.figures = [draft.number for draft in drafts if draft.role == "value"]
        self.meanings: dict[Draft, dict[object, Facets | None]] = {}
        for draft in self.columns:
            cells = dict.fromkeys(map(itemgetter(draft.number), band.grid.rows[band.body.start : band.body.stop]))
            self.meanings[draft] = {cell: labels.meaning(draft, cell) for cell in cells if cell != ""}
        self.data: list[int] = []
        self.sections: dict[int, Facets] = {}
        self.stubs: dict[int, Facets] = {}
        self.left_out = Counter[str]()
        self.notes: list[int] = []
        self.state, self.order = Facets(), list[str]()
        self._find_data()
        for depth, draft in enumerate(places):
            self._keep_telling_marks(draft, places[depth + 1 :])
        if stub and not labels.is_long:
            self._drop_spacers()
            self._keep_towns_named_like_totals(stub)
            self._read_stubs(stub)
        self._number_sections()
        self._keep_marks_of_sections()

    def _keep_telling_marks(self, draft: Draft, finer: list[Draft]) -> None:
        """Names keep their marks where nothing else tells their rows apart.

        Smaller places do not tell `Zona [A]` from `Zona [B]`; but an area may bear its mark on one of its rows only.
        """
        meanings, keys = self.meanings[draft], self.labels.note_keys
        if not (alike := telling_marks((cell for cell in meanings if isinstance(cell, str)), keys)):
            return
        others = [each for each in self.columns if each is not draft]
        rivals = self._rivals(draft, alike, others)
        if finer:
            marked = {name for name in alike if name != unmarked(name, keys)}
            outer = [each for each in others if each not in finer and (each.role != "code" or each.of == draft.number)]
            rivals += self._rivals(draft, marked, outer)
        for cell in {name for names in rivals for name in telling_marks(names, keys)}:
            if meanings[cell] == Facets(place=(unmarked(as_typed(cell), keys),)):
                meanings[cell] = Facets(place=(as_typed(cell),))

    def _rivals(self, draft: Draft, names: set[str], others: list[Draft]) -> list[set[str]]:
        """Those of a column's `names` whose rows have one section and the same labels in the `others`."""
        found = defaultdict(set)
        for section, cells in self._labels_in_force():
            if (name := cells.get(draft)) in names:
                found[section, *(self.meanings[each].get(cells.get(each)) for each in others)].add(str(name))
        return list(found.values())

    def _labels_in_force(self) -> Iterator[tuple[Facets, dict[Draft, object]]]:
        """Each row of data's section and labels. An empty cell counts as the one above it."""
        section, cells = Facets(), dict[Draft, object]()
        for number in sorted({*self.data, *self.openers}):
            if number in self.openers:
                section = self.openers[number].over(section)
            else:
                row = self.band.grid.rows[number]
                cells = cells | {each: row[each.number] for each in self.columns if row[each.number] != ""}
                yield section, cells

    def _keep_marks_of_sections(self) -> None:
        """So do the places that head two sections which would be one, and which start with the same labels."""
        rows, marks = self.band.grid.rows, defaultdict[object, dict[int, str]](dict)
        for row, said in self.openers.items():
            if said.place not in ((), (TOTAL,)):
                line = (
                    text_of(rows[row][self.stub.number])
                    if self.stub and row in self.stubs
                    else titles.line_of(rows[row])
                )
                first = self._first_data_from(row)
                labels = (self.meanings[each].get(rows[first][each.number]) for each in self.columns)
                marks[self.sections[first], *labels][row] = line.removeprefix(unmarked(line, self.labels.note_keys))
        telling = {row: mark for each in marks.values() if len(set(each.values())) > 1 for row, mark in each.items()}
        for row, mark in telling.items():
            *larger, name = self.openers[row].place
            self.openers[row] = self.openers[row]._replace(place=(*larger, name.removesuffix(mark) + mark))
        if telling:
            self._number_sections()

    def _is_unlabelled(self, row: int) -> bool:
        return all(self.band.grid.rows[row][draft.number] == "" for draft in self.columns)

    def _drop_spacers(self) -> None:
        """Rows with no label, whose formulas give zeros."""
        rows = self.band.grid.rows
        self.data = [
            row
            for row in self.data
            if not (self._is_unlabelled(row) and all(rows[row][column] in ("", 0, "0") for column in self.figures))
        ]

    def _keep_towns_named_like_totals(self, stub: Draft) -> None:
        """`Tous` is a total in France and a town in Spain. A total holds the two rows on one side of it."""
        rows, meanings = self.band.grid.rows, self.meanings[stub]
        for cell, said in meanings.items() if stub.role == "group" and self.figures else ():
            if not said or said.place != (TOTAL,) or "tot" in words.word(cell) or not words.is_a("total", cell):
                continue
            at = [i for i, row in enumerate(self.data) if rows[row][stub.number] == cell]
            if len(at) == 1 and 0 < at[0] < len(self.data) - 1:
                i = at[0]
                own, above, below = (
                    sum(roughly(rows[row][self.figures[0]]) for row in run)
                    for run in (self.data[i : i + 1], self.data[max(i - 2, 0) : i], self.data[i + 1 : i + 3])
                )
                if own < min(above, below):
                    meanings[cell] = Facets(place=(as_typed(cell),))

    def name_unnamed_totals(self) -> None:
        """Among places, a row of head counts with no label is a total: the sums will show of what."""
        if self.stub and self.stub.role == "group" and not self.labels.is_long:
            for row in filter(self._is_unlabelled, self.data):
                self.stubs.setdefault(row, Facets(place=("Subtotal",)))

    def repeats_places(self) -> bool:
        """Whether two sections are headed alike, as a province and its capital may be."""
        headed = [self.sections.get(self._first_data_from(row)) for row, said in self.openers.items() if said.place]
        named = [said for said in headed if said and said.place != (TOTAL,)]
        return len(set(named)) < len(named)

    def mark_larger_areas(self, places: list[Draft]) -> None:
        """`NA`, or an empty cell where names are otherwise repeated, with no smaller place after it, is a total."""
        rows = [self.band.grid.rows[row] for row in self.data] if len(places) > 1 and not self.labels.is_long else []
        for depth, draft in enumerate(places if rows else ()):
            cells = [row[draft.number] for row in rows]
            marks = set(cells).intersection(_NO_PLACE)
            repeats = sum(one == other != "" for one, other in pairwise(cells))
            if 2 * repeats <= len(cells) - cells.count(""):  # merged cells
                marks.discard("")
            finer = [each.number for each in places[depth + 1 :]]
            for mark in marks:
                if all(row[column] in _NO_PLACE for row in rows if row[draft.number] == mark for column in finer):
                    self.meanings[draft][mark] = Facets(place=(TOTAL,))

    def _find_data(self) -> None:
        rows, with_figures = self.band.grid.rows, set(self.band.figures)
        self.openers: dict[int, Facets] = {}
        for number in self.band.body:
            row = rows[number]
            if number in with_figures and number < self.band.figures[-1] - 8:
                self.data.append(number)
            elif cells := [row[column] for column in filled(row)]:
                self._place(number, row, cells, has_figures=number in with_figures)

    def _place(self, number: int, row: Row, cells: list[object], *, has_figures: bool) -> None:
        first = text_of(cells[0])
        is_note = words.is_a("note", first) and (_NOTE.match(first) or not has_figures)
        marks = [row[column] for column in self.figures if row[column] != ""]
        known = [draft.role for draft in self.columns if self.meanings[draft].get(row[draft.number])]
        sums_all = self.labels.is_long and len(cells) == 2 and words.is_a("total", first)
        is_of_a_variable = "variable" in known and (marks or self.labels.is_long)
        is_worded = known and not is_note and self._has_words_for_figures(number, cells, marks)
        if has_figures and (sums_all or (is_note and not {"age", "variable"} & set(known))):
            self.left_out[tr(f"fila {number + 1}, {quoted(first)}", f"row {number + 1}, {quoted(first)}")] += sum(
                map(is_figure, cells)
            )
            self.notes.append(number)
        elif has_figures or is_of_a_variable or self._is_blank_age(row) or is_worded:
            self.data.append(number)
        elif number > self.band.figures[-1] or is_note or self.labels.is_long or _MARKED_NOTE.match(first):
            self.notes.append(number)
        else:
            self._open_section(number, row, is_short=len(cells) == 1 or (len(cells) == 2 and not marks))

    def _has_words_for_figures(self, number: int, cells: list[object], marks: list[object]) -> bool:
        """A labelled row whose `marks`, the cells in the columns of figures, are like `n.a.` or are all remarks."""
        if not marks or not re.search(r"\w", text_of(cells[0])):
            return False
        is_full = len(cells) > len(marks) == len(self.figures) and number < self.band.figures[-1]
        return is_full or all(map(words.is_no_figure, marks))

    def _open_section(self, number: int, row: Row, *, is_short: bool) -> None:
        line = titles.line_of(row)
        if any(stated := titles.stated_in(line)):
            self.openers[number] = with_code(stated, [line])
        elif is_short:
            self.openers[number] = self._section(line)

    def _is_blank_age(self, row: Row) -> bool:
        said = self.meanings[self.stub].get(row[self.stub.number]) if self.stub else None
        return bool(said and said.age)

    def _section(self, text: object) -> Facets:
        cell = self.labels.amendments.meant(text)
        if cell is not text and cell == "skip":
            return Facets(place=(as_typed(text),), left_out=quoted(text_of(text)))
        if words.is_a("total", cell):
            return Facets(place=(TOTAL,))
        said = phrases.facets_of(FOOTNOTE.sub("", as_typed(cell)))
        if said.variable == words.DERIVED:
            return Facets(words.DERIVED, left_out=quoted(text_of(text)))
        if words.role_of(cell) and words.role_of(cell) != "group":
            return Facets(self.state.variable)
        return (
            said._replace(place=(TOTAL,))
            if said.place and words.is_a("total", said.place[0]) and not said.sex
            else said
        )

    def _read_stubs(self, stub: Draft) -> None:
        """Labels of another kind in the column of ages or places."""
        meanings, cells = self.meanings[stub], [self.band.grid.rows[row][stub.number] for row in self.data]
        has_sex = any(draft.role == "sex" for draft in self.columns)
        sexes = {
            cell: words.sex_of(self.labels.amendments.meant(cell))
            for cell in meanings
            if len(str(cell)) > 1 and not has_sex
        }
        if all(meanings.values()) and not any(sexes.values()) and not self.openers and stub.role != "age":
            return
        last, ages_seen = Facets(), False
        for i, (row, cell) in enumerate(zip(self.data, cells, strict=True)):
            said = meanings.get(cell, Facets())
            if sexes.get(cell):
                nested = any(sexes.get(other) and other != cell for other in cells[max(i - 1, 0) : i + 2])
                if nested:
                    self.stubs[row] = last._replace(sex=sexes[cell])
                else:
                    self.openers[row], self.stubs[row] = (
                        Facets(sex=sexes[cell]),
                        Facets(place=(TOTAL,) * (stub.role != "age")),
                    )
            elif said is None:
                last = Facets()
                opens = self._starts_ages(cells[i + 1 : i + 9], meanings, sexes) and not self._ends_a_run(i)
                if opens and not self._is_total_of_place(cell):
                    self.openers[row], self.stubs[row] = self._section(cell), last
                elif words.is_a("whole", cell):
                    self.stubs[row] = last
            else:
                last = said
                restarts = (
                    ages_seen
                    and cell != ""
                    and not any(said)
                    and self._starts_ages(cells[i + 1 : i + 2], meanings, sexes)
                )
                if (
                    restarts
                    and len(self.columns) == 1
                    and self.openers
                    and not any(each in self.openers for each in range(self.data[i - 1], row))
                ):
                    self.openers[row] = Facets(place=(TOTAL,))
            ages_seen = bool(said and said.age) or (ages_seen and row not in self.openers)

    def _ends_a_run(self, i: int) -> bool:
        """Whether the next row is another place's, year's or sex's, so that this one cannot head it."""
        this, following = (self.band.grid.rows[row] for row in self.data[i : i + 2])
        others = [
            draft.number for draft in self.columns if draft.role in (*PLACES, "year", "sex") and draft is not self.stub
        ]
        is_new = any("" != this[column] != following[column] != "" for column in others)
        return is_new or bool(self.stub and re.match(r"\d{1,3} (y|e|o|a|and|or)\b", text_of(this[self.stub.number])))

    def _is_total_of_place(self, cell: object) -> bool:
        """`Total Región`, beside a column that names the region."""
        return any(draft.role == "group" for draft in self.columns) and words.is_a("whole", cell)

    @staticmethod
    def _starts_ages(cells: list[object], meanings: dict[object, Facets | None], sexes: dict[object, str]) -> bool:
        first = next(
            (said.age for cell in cells if not sexes.get(cell) and (said := meanings.get(cell)) and said.age), None
        )
        return bool(
            first
            and 0 <= first[0] <= 15
            and (first[0] == 0 or first[0] == min(s.age[0] for s in meanings.values() if s and s.age and s.age[0] >= 0))
        )

    def _number_sections(self) -> None:
        """Each opener keeps what those of an outer kind said, and clears what those of an inner kind did."""
        openers = sorted(self.openers.items())
        by_place = any(said.place not in ((), (TOTAL,)) for _, said in openers)
        by_sex = any(said.sex for _, said in openers)
        area = TOTAL
        self.state = Facets(place=(TOTAL,) * by_place)
        if by_place and self.data:
            self.sections[self.data[0]] = self.state
        for i, (row, said) in enumerate(openers):
            if said.place == (TOTAL,) and not by_place:
                said = Facets(sex="both" * by_sex)
            elif said.place and words.is_a("residence", said.place[0]) and area != TOTAL:
                said = said._replace(place=(area, *said.place))
            elif said.place == (TOTAL,) and by_sex and area != TOTAL and any(s.sex for _, s in openers[i + 1 : i + 2]):
                said = Facets(sex="both")
            elif said.place and not words.is_a("residence", said.place[0]):
                area = said.place[0]
            kinds = [kind for kind in ("variable", "when", "place", "sex") if getattr(said, kind)]
            self.order += [kind for kind in kinds if kind not in self.order]
            inner = self.order[min(map(self.order.index, kinds)) :] if kinds else []
            cleared = {kind: getattr(Facets(), kind) for kind in inner}
            keeps_out = self.state.left_out if "sex" in kinds and len(kinds) == 1 else ""
            self.state = said.over(self.state._replace(left_out=keeps_out, **cleared))
            if self.state.variable == words.DERIVED and not self.state.left_out:
                self.state = self.state._replace(variable="")
            self.sections[self._first_data_from(row)] = self.state

    def _first_data_from(self, row: int) -> int:

        at = bisect_left(self.data, row)
        return self.data[at] if at < len(self.data) else row

    def settled(self, draft: Draft) -> dict[object, Facets]:
        """A column's meanings. A label of data that has none is a doubt."""
        meanings, rows = self.meanings[draft], self.band.grid.rows
        if not all(meanings.values()):
            for row in self.data:
                excused = (draft is self.stub and row in self.stubs) or any(
                    (said := self.meanings[other].get(rows[row][other.number])) and said.left_out
                    for other in self.columns
                )
                if meanings.get(rows[row][draft.number], True) is None and not excused:
                    raise self.labels.doubt(draft, row)
        return {cell: said or Facets() for cell, said in meanings.items()}
