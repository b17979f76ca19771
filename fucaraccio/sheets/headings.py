"""What the headings of a wide table say of its numbers."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fucaraccio.scenario.axes import STEP, TOTAL
from fucaraccio.sheets.formats.files import Row, is_empty, is_number
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_of
from fucaraccio.sheets.words.vocabulary import Facets


def are_ages(labels: Sequence[object]) -> bool:
    """Whether labels name ages, and not groups that are numbered or go by years of schooling."""
    spans = [span for span in map(span_of, labels) if span]
    starts = sorted({start for start, _ in spans})
    if len(starts) < 3 or starts[-1] < 40:
        return False
    if any(end != start + 1 for start, end in spans):
        return True
    unbroken = all(after - before <= STEP for before, after in pairwise(starts))
    return unbroken and starts[0] in (0, 10, 12, 15)  # where a population, or its fertile ages, begin


def age_label(cell: object) -> object:
    """The age in a heading like `0-4` or `Hombres 0-4`; None if it has none."""
    if is_empty(cell):
        return None
    if span_of(cell):
        return cell
    rest = "" if is_number(cell) else words.facets_of(cell).group
    return rest if span_of(rest) else None


def level(row: Row, columns: list[int], *, merged: bool, of_ages: bool) -> Iterator[Facets]:
    """One row of headings. A merged cell holds for the empty ones to its right."""
    read = [_facets(row[column], of_ages=of_ages) for column in columns]
    of_sexes = any(facets.sex for facets in read)
    current = Facets()
    for column, facets in zip(columns, read, strict=True):
        if words.word(facets.group) in words.TOTAL_WORDS:
            by_sex = of_sexes and not facets.sex
            facets = facets._replace(group="", sex="both") if by_sex else facets._replace(group=TOTAL)
        if not (merged and is_empty(row[column])):
            current = facets
        yield current


def _facets(cell: object, *, of_ages: bool) -> Facets:
    if is_empty(cell) or words.role_of(cell) == "age":
        return Facets()
    if of_ages and span_of(cell):
        return Facets(age=str(cell))
    facets = words.facets_of(cell)
    # Among ages, any other name is an age too, to be refused as such and not taken for a group.
    return facets._replace(group="", age=facets.group) if of_ages else facets
