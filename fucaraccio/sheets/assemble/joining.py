"""One more table's places, among those of the tables before it."""

from fucaraccio.errors import InputError
from fucaraccio.language import folded, listed, printable, tr
from fucaraccio.scenario.axes import TOTAL
from fucaraccio.scenario.boundaries import both
from fucaraccio.scenario.hierarchy import above
from fucaraccio.scenario.matching import Matching
from fucaraccio.scenario.places import Place, unused_label
from fucaraccio.sheets.assemble import recoding
from fucaraccio.sheets.corrections import Choice, Doubt
from fucaraccio.sheets.entries import Entries
from fucaraccio.sheets.long.nesting import is_marked
from fucaraccio.sheets.tables import Table

CENSUSES = ("population", "previous_population", "target_population")
MANY = 5  # a table with more places than this beyond the census's is a list of other places, not a misspelling


def matched(table: Table, matching: Matching) -> dict[str, str]:
    """Our label for each of the table's places that we have. Raises a Doubt where that is not clear."""
    source = printable(str(table.path))
    if matching.doubtful:
        label = next(iter(matching.doubtful))
        name = matching.theirs.by_label[label].name
        choices = [
            Choice(place.described, [("label", f"{name}={matching.ours.handle(place)}")])
            for place in matching.doubtful[label]
        ]
        doubt = Doubt(matching.doubt(label), source, choices=choices)
        doubt.table = table.path
        raise doubt
    if matching.of_another_level:
        advice = tr(
            " Agregue ese nivel al censo; o, si son los mismos lugares, use el mismo encabezado en las dos tablas. Si "
            "una tabla trae totales que deben cumplirse: fucaraccio read TABLA --variable target_population --save",
            " Add that level to the census; or, if they are the same places, use one heading in both tables. If a "
            "table has totals to be met: fucaraccio read TABLE --variable target_population --save",
        )
        raise InputError(matching.other_level() + advice, source)
    return matching.found


def joined(table: Table, whole: Entries, lone: str, counted: set[str]) -> dict[str, str]:
    """Add the table's places to `whole`, and give the label of each there. Those that are skipped have none.

    `lone` is a place that only titles name; `counted` are those that have a population in some table.
    """
    entries, renamed = table.entries, {"": "", TOTAL: TOTAL}
    theirs, ours = entries.places, whole.places
    reused: list[tuple[Place, Place]] = []
    if ours.by_label:
        matching = Matching(theirs, ours, adds_places=_counts_the_same_year(entries, whole))
        if recoding.is_a_census(entries) and not matching.adds_places:
            if reused := recoding.reused(matching, entries, whole):
                matching = Matching(theirs, ours, recoded={old.label for old, _ in reused})
            matching.notes += recoding.notes(matching, reused)
            whole.former |= {folded(label): our_label for label, our_label in matching.found.items()}
        renamed |= matched(table, matching)
        for note in matching.notes:
            whole.note(_of_table(table, note))
    renamed[lone] = ""
    new = [place for label, place in theirs.by_label.items() if label not in renamed]
    if "population" not in entries.variables and counted - {""}:
        spelt = set(map(folded, counted))
        renamed |= {
            each.label: TOTAL
            for each in new
            if is_marked(each.label) and folded(each.label) not in spelt and each.label in entries.names
        }
    new = [place for place in new if place.label not in renamed]
    skipped = _skipped(table, whole, [place.label for place in new if place.label in entries.names], counted)
    taken = {label.casefold() for label in ours.by_label}
    for place in new:
        if place.label not in skipped:
            renamed[place.label] = unused_label(place, taken)
            taken.add(renamed[place.label].casefold())
    _describe(entries, whole, renamed, {place.label for place in new} - skipped)
    for old, _ in reused:
        if old.label in renamed and old in new:  # in later tables, the code is its new owner's
            whole.lost_codes[renamed[old.label]] = whole.codes.pop(renamed[old.label], old.code)
    _take_boundaries(table, whole, renamed)
    return renamed


def _take_boundaries(table: Table, whole: Entries, renamed: dict[str, str]) -> None:
    for name, said in table.entries.boundaries.items():
        ours = whole.boundaries.setdefault(renamed.get(name, name), {})
        ours |= {key: both(ours.get(key, ""), text) for key, text in said.items()}


def _of_table(table: Table, note: str) -> str:
    mark = tr("AVISO: ", "WARNING: ")
    return f"{mark if note.startswith(mark) else ''}{printable(str(table.path))}: {note.removeprefix(mark)}"


def _counts_the_same_year(entries: Entries, whole: Entries) -> bool:
    one, other = (
        {key for blocks in each.variables.get("population", {}).values() for key in blocks} for each in (entries, whole)
    )
    return any(when for when, _ in one & other) or (bool(one) and one == other)


def _describe(entries: Entries, whole: Entries, renamed: dict[str, str], new: set[str]) -> None:
    """What an earlier table says of a place holds."""
    places = {theirs: ours for theirs, ours in renamed.items() if ours not in ("", TOTAL)}
    whole.names |= {places[name]: None for name in entries.names if name in places}
    for name, area in entries.part_of.items():
        if renamed.get(name, TOTAL) != TOTAL and renamed.get(area, area) not in ("", TOTAL):
            whole.part_of.setdefault(renamed[name], renamed.get(area, area))
    with_figures = {name for groups in entries.variables.values() for name in groups}
    for area in sorted(
        set(entries.part_of.values()) & new - with_figures, key=lambda area: -len(above(area, entries.part_of))
    ):
        if places[area] not in whole.part_of.values():  # its members are already in another
            whole.names.pop(places[area], None)
            whole.part_of.pop(places.pop(area), None)
    for theirs, ours in ((entries.codes, whole.codes), (entries.levels, whole.levels)):
        for name, text in theirs.items():
            if name in places:
                ours.setdefault(places[name], text)
    whole.states_levels |= entries.states_levels


def _skipped(table: Table, whole: Entries, strangers: list[str], counted: set[str]) -> set[str]:
    """A table of rates may be for many more places than the census has."""
    is_long = all(block.is_long for block in table.reading.blocks)
    has_people = not table.entries.variables.keys().isdisjoint(CENSUSES)
    if len(strangers) <= MANY or has_people or not counted or (is_long and counted == {""}):
        return set()
    source, names, count = printable(str(table.path)), listed(strangers, 4), len(strangers)
    if count == len(table.entries.names):
        raise InputError(
            tr(
                f"ninguno de sus lugares ({names}) es un grupo de la población. Elija uno con fucaraccio read "
                f"{source} --only group=NOMBRE --label NOMBRE=total --save.",
                f"none of its places ({names}) is a group of the population. Choose one with fucaraccio read "
                f"{source} --only group=NAME --label NAME=total --save.",
            ),
            source,
        )
    whole.note(
        tr(
            f"{source}: se omiten {count} lugares sin población: {names}.",
            f"{source}: {count} places with no population are skipped: {names}.",
        )
    )
    return set(strangers)
