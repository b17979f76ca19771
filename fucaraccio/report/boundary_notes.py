"""What is said of places whose boundaries changed, or seem to have changed, between the censuses."""

from collections.abc import Iterator

from fucaraccio.language import Text, tr
from fucaraccio.report.table import Table, grouped
from fucaraccio.scenario import unexplained
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.unexplained import Change, Kind

NAMED = 4  # places of each kind in a warning; the listing has them all
_KINDS = {
    Kind.NEW: Text("nuevo", "new"),
    Kind.GONE: Text("desapareció", "gone"),
    Kind.GREW: Text("creció", "grew"),
    Kind.SHRANK: Text("decreció", "shrank"),
}


def described(change: Change) -> str:
    """What happened to its people."""
    earlier, later = grouped(round(change.earlier)), grouped(round(change.later))
    if change.kind is Kind.NEW:
        return tr(f"nuevo, con {later} personas", f"new, with {later} people")
    if change.kind is Kind.GONE:
        return tr(f"desapareció, con {earlier} personas", f"gone, with {earlier} people")
    return tr(f"pasó de {earlier} a {later} personas", f"went from {earlier} to {later} people")


def guess(change: Change) -> str:
    if change.kind is Kind.GONE:
        return tr(f"se unió a {change.partner}", f"joined {change.partner}")
    if change.kind is Kind.NEW:
        return tr(f"salió de {change.partner}", f"was cut from {change.partner}")
    return tr(f"recibió parte de {change.partner}", f"took part of {change.partner}")


def _named(changes: list[Change]) -> str:
    said = []
    for each in changes[:NAMED]:
        about = described(each) if each.kind in (Kind.GREW, Kind.SHRANK) else ""
        likely = tr(f"quizá {guess(each)}", f"perhaps it {guess(each)}") if each.partner else ""
        remarks = "; ".join(filter(None, (about, likely)))
        said.append(f"{each.place} ({remarks})" if remarks else each.place)
    if len(changes) > NAMED:
        said.append(tr(f"... ({len(changes)} en total)", f"... ({len(changes)} in all)"))
    return "; ".join(said)


def warnings(scenario: Scenario) -> Iterator[str]:
    changes = unexplained.changes(scenario)
    if names := _named([each for each in changes if each.kind is Kind.NEW]):
        yield tr(
            f"AVISO: no están en el censo anterior, y siguen a su área mayor: {names}.",
            f"WARNING: these are not in the earlier census, and follow their larger area: {names}.",
        )
    if names := _named([each for each in changes if each.kind is Kind.GONE]):
        yield tr(
            f"AVISO: tienen población solo en el censo anterior: {names}.",
            f"WARNING: these have people only in the earlier census: {names}.",
        )
    if names := _named([each for each in changes if each.kind in (Kind.GREW, Kind.SHRANK)]):
        yield tr(
            f"AVISO: entre los censos cambian mucho más que sus vecinos: {names}.",
            f"WARNING: between the censuses these change far more than their neighbours: {names}.",
        )
    if changes:
        yield tr(
            "Un cambio de límites o de nombre se proyecta como migración, si no se indica con --set "
            "LUGAR.separado_de=OTRO o --set LUGAR.unido_a=OTRO. El .LST trae toda la lista; import --changes "
            "cambios.csv la escribe como una tabla que se corrige y se agrega a las demás.",
            "A change of boundary or name is projected as migration, unless split_from or merged_into states it. The "
            ".LST has the whole list; import --changes changes.csv writes it as a table to correct and add to the "
            "others.",
        )


def tables(scenario: Scenario) -> Iterator[Table]:
    """For the listing: all that was stated, and all that is unexplained."""
    place, partner = tr("LUGAR", "PLACE"), tr("CONTRAPARTE", "PARTNER")
    if rows := [[name, key, "; ".join(partners)] for name, key, partners in scenario.boundaries.links()]:
        yield Table([tr("Cambios de límites", "Boundary changes")], [[place, "VARIABLE", partner]], rows)
    if changes := unexplained.changes(scenario):
        title = tr("Cambios entre los censos, sin explicar", "Unexplained changes between the censuses")
        header = [
            place,
            *tr("CAMBIO|ANTES|DESPUES|CONTRAPARTE PROBABLE", "CHANGE|BEFORE|AFTER|LIKELY PARTNER").split("|"),
        ]
        rows = [
            [each.place, str(_KINDS[each.kind]), f"{each.earlier:.0f}", f"{each.later:.0f}", each.partner]
            for each in changes
        ]
        yield Table([title], [header], rows)


def records(scenario: Scenario) -> list[tuple[str, str, str, str]]:
    """Rows of a long table, with a note: what was stated, and then the guesses."""
    stated = [
        (name, key, tr("ya indicado", "already stated"), partner)
        for name, key, partners in scenario.boundaries.links()
        for partner in partners
    ]
    return stated + [(each.place, each.key, described(each), each.partner) for each in unexplained.changes(scenario)]
