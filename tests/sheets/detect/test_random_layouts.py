"""A known population, written in a random layout, reads back right or stops. It is never wrong."""

import random
from itertools import product

import numpy as np
import pytest

from tests.helpers import AGES, run
from tests.sheets.invented import PLACES, as_csv, as_workbook

WORDS = [
    ("Edad", "Sexo", "Año", "Municipio", "Hombres", "Mujeres", "Ambos sexos", "{} a {} años", "{} y más"),
    ("Age group", "Sex", "Year", "Area", "Male", "Female", "Total", "{}-{}", "{}+"),
    ("Faixa etária", "Sexo", "Ano", "Município", "Homens", "Mulheres", "Total", "De {} a {} anos", "{} anos ou mais"),
]


def layout(seed):
    """Each of place, year, sex and age goes down a column, across the headings, or into sections or blocks."""
    draw = random.Random(seed)
    age, sex, year, place, men, women, both, span, last = draw.choice(WORDS)
    labels = {
        place: list(PLACES[: draw.randint(2, 3)]),
        year: ["2010", "2020"],
        sex: [men, women],
        age: [*(span.format(a, a + 4) for a in range(0, 80, 5)), last.format(80)],
    }
    people = np.random.default_rng(seed).integers(1, draw.choice([30, 3000, 900_000]), [*map(len, labels.values())])
    expected = {
        (p, "population", y, s, a): people[i, j, k, n]
        for (i, p), (j, y), (k, s), (n, a) in product(
            *map(enumerate, (labels[place], labels[year], ("male", "female"), AGES))
        )
    }
    for axis, name in enumerate(labels):
        if name != year and draw.random() < 0.5:
            at = draw.choice([0, len(labels[name])])
            people = np.insert(people, at, people.sum(axis=axis), axis=axis)
            labels[name].insert(at, both if name == sex else "Total")
    names = draw.sample(list(labels), 4)
    cut = draw.randint(0, 2)
    across, down = names[:cut], names[cut:]
    outer = down.pop(0) if down[0] != age and down[-1] == age and draw.random() < 0.6 else None
    stacked, merged, grouped = (draw.random() < 0.5 for _ in range(3))
    columns = list(product(*(labels[name] for name in across)))
    head = [
        [
            *[""] * len(down),
            *(
                c[d] if d == cut - 1 or not merged or not i or c[d] != columns[i - 1][d] else ""
                for i, c in enumerate(columns)
            ),
        ]
        for d in range(cut)
    ]
    head = head or [[*[""] * len(down), draw.choice(["Población", "Valor", "Casos"])]]
    head[draw.choice([0, -1])][: len(down)] = down
    rows = [["Población residente, por edad y sexo"], []] * draw.randint(0, 1)
    for number, section in enumerate(labels[outer] if outer else [None]):
        rows += (
            [[], [f"{outer}: {section}"], *head]
            if outer and stacked
            else [*head * (not number), *[[section]] * bool(outer)]
        )
        above = ()
        for key in product(*(labels[name] for name in down)):
            said = dict(zip(down, key, strict=True)) | {outer: section}
            cells = [
                people[tuple(labels[n].index((said | dict(zip(across, c, strict=True)))[n]) for n in labels)]
                for c in columns
            ]
            stub = ["" if merged and key[: i + 1] == above[: i + 1] else cell for i, cell in enumerate(key)]
            rows.append([*stub, *(f"{n:,}".replace(",", " ") if grouped else int(n) for n in cells)])
            above = key
    rows += [[], ["Fuente: datos inventados"]] * draw.randint(0, 1)
    return (
        as_workbook({"Hoja1": rows}) if draw.random() < 0.2 else as_csv(rows, delimiter=draw.choice(",;\t"))
    ), expected


def is_right(seed):
    table, expected = layout(seed)
    outcome = run("read", table, "--format", "csv")
    if outcome.status != 2:
        rows = [line.split(",") for line in outcome.succeeded().out.splitlines()[1:]]
        assert {tuple(row[:5]): float(row[5]) for row in rows} == expected, seed
    return outcome.status == 0


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 300, 100))
def test_a_random_layout_is_read_right_or_stops(first):
    assert sum(map(is_right, range(first, first + 100))) >= 95
