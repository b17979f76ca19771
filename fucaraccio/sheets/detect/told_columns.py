"""The roles that --column gives to runs of columns, `D:G`, and to patterns of headings, `P_{age}_{sex}`."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from fucaraccio.errors import unknown
from fucaraccio.language import folded, tr
from fucaraccio.scenario.axes import STEP
from fucaraccio.sheets.detect.meanings import ROLES, SPANISH_ROLES, in_turn, meanings_in, place_named
from fucaraccio.sheets.reading import UNKNOWN_AGE, Facets, Span
from fucaraccio.sheets.words import phrases
from fucaraccio.sheets.words import vocabulary as words
from fucaraccio.sheets.words.age_labels import span_of

FIELDS = ("age", "sex", "year", "place")
FIELD = re.compile(r"\{(\w+)\}")
Reword = Callable[[str], object]  # as --label does


class Role(NamedTuple):
    name: str = ""
    facets: Facets = Facets()

    def over(self, earlier: "Role") -> "Role":
        """What two flags say of one column of figures adds up. Otherwise the later one holds."""
        if self.name == earlier.name == "value":
            return Role("value", self.facets.over(earlier.facets))
        return self if self.name else earlier


def roles_in(text: str, count: int) -> list[Role]:
    """One for each of `count` columns."""
    for role in ROLES:
        if folded(text) in (folded(role), folded(SPANISH_ROLES.get(role, role))):
            return [Role(role)] * count
    meanings = in_turn(meanings_in(text), count, tr("columnas", "columns"))
    return [Role("skip") if each.left_out else Role("value", each) for each in meanings]


def by_pattern(pattern: str, role: Role, headings: dict[int, list[str]], reword: Reword) -> dict[int, Role]:
    """`headings` has the ways to name each column, of which the first that fits is taken."""
    pieces = FIELD.split(pattern)
    for field in pieces[1::2]:
        if field not in FIELDS:
            raise unknown(field, FIELDS)
    found = {}
    for number, names in headings.items():
        fits = (said for name in names for said in _readings(pieces, name, reword))
        if (said := next(fits, None)) is not None:
            found[number] = said
    if role.name != "value":
        return dict.fromkeys(found, role)
    return {number: Role("value", role.facets.over(said)) for number, said in _with_m_settled(found).items()}


def _readings(pieces: list[str], text: str, reword: Reword) -> Iterator[Facets]:
    """Each way in which a text fits. `pieces` are fixed text and fields in turn."""
    fixed, *rest = pieces
    if text[: len(fixed)].casefold() != fixed.casefold():
        return
    text = text[len(fixed) :]
    if not rest:
        if not text:
            yield Facets()
        return
    for end in range(1, len(text) + 1):
        for later in _readings(rest[1:], text[end:], reword):
            if said := _field(rest[0], str(reword(text[:end]))):
                yield later.over(said)._replace(place=said.place + later.place)


def _field(field: str, text: str) -> Facets | None:
    if field == "place":
        return Facets(place=(place_named(text),)) if text.strip() else None
    if field == "year":
        return Facets(when=when) if (when := phrases.when_of(text)) else None
    is_total, is_unknown = words.is_a("total", text), words.is_a("unknown", text)
    if field == "sex":
        sex = words.sex_of(text) or ("both" if is_total else "unknown" if is_unknown else "")
        return Facets(sex=sex) if sex else None
    if span := span_of(text) or (UNKNOWN_AGE if is_unknown else None):
        return Facets(age=span)
    return Facets() if is_total else None


def _with_m_settled(found: dict[int, Facets]) -> dict[int, Facets]:
    """M is male beside F, and mujer beside H or V. Alone, it stays in doubt."""
    others = {said.sex for said in found.values()} & {"female", "male"}
    if len(others) != 1:
        return found
    sex = "male" if "female" in others else "female"
    return {number: said._replace(sex=sex) if said.sex == "m" else said for number, said in found.items()}


def overlapping(roles: dict[int, Role]) -> list[int]:
    """A pattern may fit 0-2 and 15+ as well as 0-4, 5-9... These are the columns outside the finest run of ages."""
    alike: dict[Facets, dict[int, Span]] = {}
    for number, role in roles.items():
        if role.facets.age and role.facets.age != UNKNOWN_AGE:
            alike.setdefault(role.facets._replace(age=None), {})[number] = role.facets.age
    spare = []
    for ages in alike.values():
        if chain := _finest_chain(set(ages.values())):
            spare += [number for number, span in ages.items() if span not in chain]
    return spare


def _fineness(chain: list[Span]) -> tuple[int, int]:
    """A run needs five-year groups, so cuts at their edges count first."""
    return sum(start % STEP == 0 for start, _ in chain), len(chain)


def _finest_chain(spans: set[Span]) -> list[Span]:
    """The most spans that go from the youngest age to the oldest with no gap or overlap. Empty if none do."""
    ordered = sorted(spans, key=lambda span: span[0])
    reaching: dict[int | None, list[Span]] = {ordered[0][0]: []}
    for start, end in ordered:
        if start in reaching:
            reaching[end] = max([*reaching[start], (start, end)], reaching.get(end, []), key=_fineness)
    ends = [end for _, end in ordered if end]
    return reaching.get(max(ends) if len(ends) == len(ordered) else None, [])
