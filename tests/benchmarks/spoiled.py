"""Spoil tables by seed. The people must then be as before, or the program must stop.

python -m tests.benchmarks.spoiled CASES.toml ... [--seed N]

It takes each case that reads a population. The cases themselves say that the unspoiled reading is right.
"""

import argparse
import random
import shlex
import sys
import tomllib
from collections import Counter
from pathlib import Path

from fucaraccio.errors import InputError
from fucaraccio.sheets.corrections import Corrections
from fucaraccio.sheets.formats.grid import is_number
from fucaraccio.sheets.tables import TableFile

WITHIN = 0.001  # a table's parts may miss its totals by their rounding
CELLS = 10_000  # to be read for each table and kind of damage: a small table is spoiled more often
MOST_ROUNDS = 3
LARGEST_FILE = 450_000  # bytes: a larger one takes seconds to read, and its case has read it once


def people(table):
    """By year. Where a table has both sexes apart, it has no figure for them together."""
    found = Counter()
    for variable, group, when, _, block in table.entries.blocks():
        if variable == "population" and (group != "total" or not table.entries.groups):
            found[when] += sum(entry.value for entry in block.values())
    return found


class Sheet:
    """A copy of the first sheet that was read, and what its reading says of it."""

    def __init__(self, table, chance):
        self.entries, self.chance, self.grid = table.entries, chance, table.reading.blocks[0].grid
        self.blocks = [block for block in table.reading.blocks if block.grid is self.grid]
        self.rows = [list(row) for row in self.grid.rows]

    def cells_of(self, group):
        blocks = self.entries.variables["population"].get(group, {}).values()
        return [entry for block in blocks for entry in block.values() if entry.source == self.grid.source]

    def rename(self, group, name):
        """Where it is named: on its rows, just above them, or over its columns."""
        used = {entry.row for entry in self.cells_of(group)}
        for row in used | set(range(max(min(used, default=0) - 6, 0), min(used, default=0))):
            self.rows[row] = [name if cell == group.split(" (")[0] else cell for cell in self.rows[row]]

    def totals(self):
        """The rows that are headed as totals, or that are larger areas among places."""
        used = {entry.row for group in self.entries.groups for entry in self.cells_of(group)}
        for block in self.blocks:
            for row in block.rows if block.stub else ():
                label = str(self.rows[row][block.stub.number]).lower()
                if label.startswith("total") or (block.stub.role == "group" and used and row not in used):
                    yield block, row


def give_a_place_its_parents_name(sheet):
    if groups := [group for group in sheet.entries.groups if group in sheet.entries.part_of]:
        group = sheet.chance.choice(groups)
        sheet.rename(group, sheet.entries.part_of[group].split(" (")[0])


def garble_a_label(sheet):
    block = sheet.chance.choice(sheet.blocks)
    row = sheet.rows[sheet.chance.choice(block.rows)]
    labels = [each.number for each in block.having("group", "part_of", "age", "sex") if row[each.number] != ""]
    if labels:
        column = sheet.chance.choice(labels)
        text = str(row[column])
        row[column] = f"{text[: len(text) // 2]}qz{text[len(text) // 2 + 1 :]}"


def make_a_group_unspecified(sheet):
    if sheet.entries.groups:
        sheet.rename(sheet.chance.choice(sheet.entries.groups), "No especificado")


def remove_the_totals(sheet):
    for block, row in list(sheet.totals()):
        if row not in block.sections and all(each is block.stub for each in block.having("group", "part_of", "sex")):
            sheet.rows[row] = [""] * len(sheet.rows[row])


def round_the_totals(sheet):
    digits = sheet.chance.choice([-1, -2, -3])
    for block, row in list(sheet.totals()):
        for column in block.having("value"):
            cell = sheet.rows[row][column.number]
            if isinstance(cell, int | float) or str(cell).isdecimal():
                sheet.rows[row][column.number] = round(float(cell), digits)


def blank_a_heading(sheet):
    first = sheet.blocks[0].rows[0]
    cells = [
        (row, column.number)
        for row in range(max(first - 3, 0), first)
        for column in sheet.blocks[0].columns
        if column.role != "skip" and (cell := sheet.rows[row][column.number]) != ""
        if str(cell).removesuffix(".0") in column.heading and not (is_number(cell) and len(str(cell)) > 6)
    ]
    if cells:
        row, column = sheet.chance.choice(cells)
        sheet.rows[row][column] = ""


DAMAGES = (
    give_a_place_its_parents_name,
    garble_a_label,
    make_a_group_unspecified,
    remove_the_totals,
    round_the_totals,
    blank_a_heading,
)


def trials(path, flags=(), seed=0):
    """Each damage that changed the table, with `right`, `stops` or what came out wrong."""
    file = TableFile(path, Corrections(tuple(flags)))
    table, grids = file.read(), file.grids
    wanted, grid = people(table), table.reading.blocks[0].grid
    size = sum(len(row) for each in grids for row in each.rows)
    if not wanted or not any(each is grid for each in grids):
        return
    chance = random.Random(f"{seed} {path.name}")
    rounds = min(CELLS // size, MOST_ROUNDS)
    for damage in DAMAGES * rounds or chance.sample(DAMAGES, 2):
        damage(sheet := Sheet(table, chance))
        if sheet.rows == [list(row) for row in grid.rows]:
            continue
        file.grids = [grid._replace(rows=sheet.rows) if each is grid else each for each in grids]
        try:
            found = people(file.read())
        except InputError:
            yield damage.__name__, "stops"
            continue
        # A year whose heading is gone may come out with no date, which an import asks for.
        before, after = sum(wanted.values()), sum(found.values())
        changed = next(number for number, row in enumerate(sheet.rows) if row != list(grid.rows[number]))
        wrong = f"{after:.0f} people for {before:.0f}; row {changed + 1} is {sheet.rows[changed][:8]}"
        yield damage.__name__, "right" if abs(after - before) <= WITHIN * before else wrong


def tables_in(cases):
    for case in tomllib.loads(cases.read_text(encoding="utf-8"))["case"]:
        command, name, *words = shlex.split(case["run"])
        says_people = "people" in case or any(",population," in row for row in case.get("expect", ()))
        if command == "read" and says_people and not case.get("may_ask"):
            if (cases.parent / name).stat().st_size > LARGEST_FILE:
                continue
            yield cases.parent / name, [(flag[2:], value) for flag, value in zip(words[::2], words[1::2], strict=True)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments, tally = parser.parse_args(), Counter()
    for cases in arguments.cases:
        for path, flags in tables_in(cases):
            for damage, verdict in trials(path, flags, arguments.seed):
                if verdict not in ("right", "stops"):
                    print(f"{path.name}, {damage}: {verdict}", flush=True)
                tally[verdict if verdict in ("right", "stops") else "wrong"] += 1
    print(f"{tally.total()} spoiled tables: {tally['right']} right, {tally['stops']} stop, {tally['wrong']} wrong")
    return bool(tally["wrong"] or not tally)


if __name__ == "__main__":
    sys.exit(main())
