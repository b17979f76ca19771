"""The table whose name is given in place of typing a variable by age."""

from fucaraccio.errors import InputError
from fucaraccio.language import listed, printable, tr
from fucaraccio.scenario.axes import TOTAL, Array, Time
from fucaraccio.scenario.matching import Matching
from fucaraccio.scenario.proportions import PARTICIPATION
from fucaraccio.scenario.scenario import Scenario
from fucaraccio.scenario.variable import Variable
from fucaraccio.sheets.assemble.arranging import Arranger
from fucaraccio.sheets.assemble.regrouping import Note
from fucaraccio.sheets.entries import Blocks
from fucaraccio.sheets.tables import Table

_ALSO_CALLED = {"reference_activity_rate": "activity_rate", "standard_mx": "mx", "standard_qx": "qx"}


def looked_up(table: Table, variable: Variable, frame: Scenario, group: int, note: Note) -> dict[int, Array]:
    """Values by time, sex and age, with nan where the table is silent, for this group and others it names."""
    entries = table.entries
    found = entries.variables.get(variable.name) or entries.variables.get(_ALSO_CALLED.get(variable.name, ""), {})
    if not found and variable.regional and variable.name.endswith("activity_rate"):
        found = entries.variables.get(PARTICIPATION.key, {})
    found = {name: blocks for name, blocks in found.items() if name != TOTAL or len(found) == 1}
    advice = tr("Ponga su nivel en el encabezado, o sus códigos.", "Put their level in the heading, or their codes.")
    ours = Matching(entries.places, frame.places).settled(advice) | {TOTAL: TOTAL}
    by_name = {ours[name]: blocks for name, blocks in found.items() if name in ours}
    chosen = {row: by_name[name] for row, name in enumerate(frame.groups) if name in by_name}
    if group not in chosen and ("" in found or len(found) == 1):
        chosen = {group: found.get("") or next(iter(found.values()))}
    elif group not in chosen and not chosen and len(found) == len(frame.groups):
        chosen = dict(enumerate(found.values()))
        note(tr(f"Se toman en orden los grupos {listed(found)}.", f"The groups {listed(found)} are taken in order."))
    arranger, arrays = Arranger(frame, note), {}
    for row, blocks in chosen.items():
        values = arranger.arranged(variable.name, _relevant(blocks, variable, frame)).get(variable)
        if values is not None:
            arrays[row] = values
    if group not in arrays:
        held = listed(found) if any(found) else listed(entries.variables)
        raise InputError(
            tr(
                f"no trae {variable.name} por edad para {frame.group_label(group)} y estos años. Trae: {held}.",
                f"it has no {variable.name} by age for {frame.group_label(group)} and these years. It has: {held}.",
            ),
            printable(str(table.path)),
        )
    return arrays


def _relevant(blocks: Blocks, variable: Variable, frame: Scenario) -> Blocks:
    """A table of one single year serves whichever year is being asked; of activity, only the sex asked."""
    blocks = {key: block for key, block in blocks.items() if not variable.sex or key[1] in ("", variable.sex)}
    years = {when for when, _ in blocks}
    if len(years) == 1 and (
        variable.time in (Time.NONE, Time.ENDS) or (years.pop() or (0,))[0] not in frame.dates or frame.method != "1988"
    ):
        return {(None, sex): block for (_, sex), block in blocks.items()}
    return blocks
