"""The questions about places that appear, vanish or change beyond belief between two censuses."""

from dataclasses import replace

from fucaraccio.dialogue.question import Question, Script, numbered_lines, offer
from fucaraccio.language import tr
from fucaraccio.report import boundary_notes
from fucaraccio.report.table import Table
from fucaraccio.scenario import boundaries, redrawing, unexplained
from fucaraccio.scenario import variables as v
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.unexplained import Change, Kind

FEW = 3  # more places than this can be settled with one answer
SHOWN = 8
LEAVE_ALL, ACCEPT_ALL, ONE_BY_ONE = 1, 2, 3


def ask_boundaries(run: Scenario) -> Script[Scenario]:
    """A place that only shrank is not asked about: the statement belongs to the one that gained."""
    if not run.given(v.PREVIOUS_POPULATION).any():  # the censuses have no place in common, which the warnings tell
        return run
    changes = [each for each in unexplained.changes(run) if each.kind is not Kind.SHRANK]
    way = (yield _for_all(changes)) if len(changes) > FEW else ONE_BY_ONE
    for change in changes:
        if way == ONE_BY_ONE:
            run = yield _question(run, change)
        elif way == ACCEPT_ALL and change.partner:
            run = _stating(run, change, (change.partner,))
    return run


def _stating(run: Scenario, change: Change, partners: tuple[str, ...]) -> Scenario:
    said = run.boundaries.split_from.get(change.place, ()) if change.kind is not Kind.GONE else ()
    partners = tuple(dict.fromkeys((*said, *partners)))
    return replace(run, boundaries=run.boundaries.stating(change.place, change.key, partners))


def _about() -> str:
    return tr(
        "Los lugares que se dividieron o se unieron reciben la tendencia del conjunto. Si no se indica, el cambio de "
        "límites se proyecta como migración. La contraparte probable sale solo de las cifras: compruébela.",
        "Places that split or merged get the trend of the whole. If it is not stated, the change of boundary is "
        "projected as migration. The likely partner comes from the figures alone: check it.",
    )


def _for_all(changes: list[Change]) -> Question:
    count, likely = len(changes), sum(bool(each.partner) for each in changes)
    heading = tr(
        f"{count} LUGARES PUEDEN HABER CAMBIADO DE LIMITES", f"{count} PLACES MAY HAVE CHANGED THEIR BOUNDARIES"
    )
    options = [
        tr("LOS DEJO COMO ESTAN", "LEAVE THEM AS THEY ARE"),
        tr(f"ACEPTO CADA CONTRAPARTE PROBABLE ({likely})", f"ACCEPT EVERY LIKELY PARTNER ({likely})"),
        tr("LOS VEO UNO POR UNO", "GO THROUGH THEM ONE BY ONE"),
    ]
    header = tr("LUGAR|CAMBIO|CONTRAPARTE PROBABLE", "PLACE|CHANGE|LIKELY PARTNER").split("|")
    rows = [[each.place, boundary_notes.described(each), each.partner] for each in changes[:SHOWN]]
    return offer("boundaries/all", heading, options, _about())._replace(exhibit=Table([], [header], rows))


def _question(run: Scenario, change: Change) -> Question:
    """Its answer is the run, with what was said."""
    choices: list[tuple[str, tuple[str, ...]]] = [(tr("lo dejo como está", "leave it as it is"), ())]
    if change.partner:
        choices.insert(0, (boundary_notes.guess(change), (change.partner,)))
    by_number = {str(number): partners for number, (_, partners) in enumerate(choices, 1)}

    def parse(text: str) -> Scenario:
        partners = by_number.get(text)
        if partners is None:
            partners = boundaries.partners_in(text, change.place, run.boundaries.among(run.places))
        changed = _stating(run, change, partners)
        redrawing.check(changed)
        return changed

    if change.kind is Kind.GONE:
        other = tr(
            "(O ESCRIBA A QUE LUGAR SE UNIO; VARIOS, CON ;)", "(OR WRITE THE PLACE THAT IT JOINED; SEVERAL, WITH ;)"
        )
    else:
        other = tr(
            "(O ESCRIBA DE QUE LUGAR SALIO; VARIOS, CON ;)", "(OR WRITE THE PLACE THAT IT CAME FROM; SEVERAL, WITH ;)"
        )
    heading = (
        f"{change.place}: {boundary_notes.described(change)}",
        numbered_lines([text for text, _ in choices]),
        other,
    )
    return Question(f"boundaries/{change.place}", "?", parse, _about(), heading, "1")
