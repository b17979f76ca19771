"""How a user's table was understood, for the user to check."""

from collections import defaultdict
from collections.abc import Iterator

from fucaraccio import garbling
from fucaraccio.language import listed, printable, tr
from fucaraccio.report.table import Table, grouped
from fucaraccio.scenario.axes import SEX_NAMES, SEXES, TOTAL, age_label
from fucaraccio.sheets import tables
from fucaraccio.sheets.detect.meanings import SPANISH_ROLES
from fucaraccio.sheets.entries import Blocks, Entries, year_label
from fucaraccio.sheets.formats.grid import letters
from fucaraccio.sheets.out.long_table import Label, Rows
from fucaraccio.sheets.reading import OPEN_END, UNKNOWN_AGE, Block, Column, Facets
from fucaraccio.sheets.words.vocabulary import VARIABLES

MOST_COLUMNS, MOST_BLOCKS = 14, 2
_IN_SPANISH = SPANISH_ROLES | {"female": "mujeres", "male": "hombres", "both": "ambos sexos"}


def _ends(items: list[str], most: int = 6) -> str:
    return ", ".join(items if len(items) <= most else [*items[: most - 2], "...", items[-1]])


def role_in_words(role: str) -> str:
    """As --column takes it."""
    return tr(_IN_SPANISH.get(role, role), role)


def variable_in_words(name: str) -> str:
    return tr(str(VARIABLES[name].label), name) if name in VARIABLES else role_in_words(name)


def holds(facets: Facets) -> str:
    special = {UNKNOWN_AGE: tr("edad ignorada", "unknown"), OPEN_END: "+"}
    age = special.get(facets.age) or age_label(*facets.age) if facets.age else ""
    what = tr(", ", ".").join(filter(None, [variable_in_words(facets.variable), role_in_words(facets.sex)]))
    return " ".join(filter(None, [what, *facets.place, year_label(facets.when), age]))


def _role(block: Block, column: Column) -> str:
    if column.role != "value" or block.is_long:
        return role_in_words(column.role)
    variable = column.facets.variable or ("" if block.having("variable") else block.facets.variable)
    return holds(column.facets._replace(variable=variable)) or role_in_words("value")


def roles(table: tables.Table) -> Iterator[Table]:
    blocks = table.reading.blocks
    for number, block in enumerate(blocks[:MOST_BLOCKS], 1):
        columns = sorted(block.columns, key=lambda column: column.number)
        is_cut = len(columns) > MOST_COLUMNS
        rows = [
            [f"{letters(each.number):<3}{printable(each.heading)[:36]}", printable(_role(block, each))[:38]]
            for each in (columns[: MOST_COLUMNS - 4] + columns[-3:] if is_cut else columns)
        ]
        if is_cut:
            rows.insert(MOST_COLUMNS - 4, ["...", ""])
        span = f"{block.rows[0] + 1}-{block.rows[-1] + 1}" if block.rows else "-"
        more = len(blocks) - MOST_BLOCKS
        notes = [tr(f"Siguen {more} bloques más.", f"{more} more blocks follow.")] * (
            more > 0 and number == MOST_BLOCKS
        )
        title = [
            f"{block.grid.source}, {tr('filas', 'rows')} {span}",
            *[printable(block.title)[:156]] * bool(block.title),
        ]
        yield Table(title, [tr("COLUMNA|SE LEE COMO", "COLUMN|READ AS").split("|")], rows, notes)


def _people(groups: dict[str, Blocks]) -> list[str]:
    sums: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for blocks in groups.values():
        for (when, sex), block in blocks.items():
            sums[year_label(when)][sex] += sum(entry.value for entry in block.values())
    names = dict(zip(SEXES, map(str, SEX_NAMES), strict=True)) | {"": tr("personas", "people")}
    years = sorted(sums)
    return [
        f"  {year or tr('sin año', 'no year')}: "
        + ", ".join(f"{grouped(count)} {names[sex]}" for sex, count in sorted(sums[year].items()))
        for year in dict.fromkeys(years[:1] + years[-1:])
    ]


def summary(table: tables.Table) -> list[str]:
    """Groups, years, ages, people by sex, and what was left out."""
    entries = table.entries
    lines = [printable(str(table.path))]
    if groups := [printable(group) for group in entries.groups]:
        lines.append(f"{tr('Grupos', 'Groups')} ({len(groups)}): {_ends(groups)}")
    if larger := [printable(area) for area in dict.fromkeys(entries.part_of.values())]:
        lines.append(f"{tr('Áreas mayores', 'Larger areas')} ({len(larger)}): {_ends(larger, 4)}")
    for name, by_group in entries.variables.items():
        keys = {key for blocks in by_group.values() for key in blocks}
        years = [year_label(when) for when in sorted({when for when, _ in keys if when}, key=lambda when: when[0])]
        spans = sorted(filter(None, next(iter(next(iter(by_group.values())).values()))), key=lambda span: span[0])
        about = [
            _ends(years, 4),
            f"{tr('edades', 'ages')} {_ends([age_label(*span) for span in spans], 4)}" * bool(spans),
        ]
        label = tr(variable_in_words(name), f"{name} ({VARIABLES[name].label})")
        lines.append(f"{label}: {'; '.join(filter(None, about))}".rstrip(": "))
        if name.endswith("population"):
            lines += _people({group: each for group, each in by_group.items() if group != TOTAL or len(by_group) == 1})
    used, checked, left = grouped(entries.used), grouped(entries.checked), grouped(entries.left_out.total())
    lines.append(
        tr(
            f"Cifras: {used} usadas, {checked} comprobadas como totales, {left} dejadas fuera.",
            f"Figures: {used} used, {checked} checked as totals, {left} left out.",
        )
    )
    return [*lines, *left_out(entries), *entries.notes, *garbling.decoded_twice(groups)]


def left_out(entries: Entries, source: str = "") -> list[str]:
    names = [
        f"{printable(name)} ({grouped(count)})" if count else printable(name)
        for name, count in entries.left_out.items()
        if count or '"' in name
    ]
    return [f"{source}{tr('Quedó fuera', 'Left out')}: {listed(names, 40)}."] * bool(names)


def long_rows(entries: Entries) -> Iterator[Rows]:
    by_group: dict[str, tuple[list[Label], list[float | str]]] = {name: ([], []) for name in entries.names}
    for variable, group, when, sex, block in entries.blocks():
        labels, values = by_group.setdefault(group, ([], []))
        for age in sorted(block, key=lambda span: span[0] if span else -1):
            labels.append((variable, year_label(when), sex, age_label(*age) if age else ""))
            values.append(block[age].value)
    for group, key, text in (
        *((group, "part_of", area) for group, area in entries.part_of.items()),
        *((group, *each) for group, said in entries.boundaries.items() for each in said.items()),
        *(("", *each) for each in entries.options.items()),
    ):
        labels, values = by_group.setdefault(group, ([], []))
        labels.append((key, "", "", ""))
        values.append(text)
    return (Rows(group, labels, values) for group, (labels, values) in by_group.items())
