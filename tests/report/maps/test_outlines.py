"""What is drawn: true shapes, without slivers or lost places."""

import pytest
import shapely

from fucaraccio.report.maps import outlines
from fucaraccio.report.maps.boundaries import Boundaries, Feature
from tests.report.maps.invented import drawn, square, wavy_cell


def draw(rings, **areas):
    features = [Feature({}, [shapely.Polygon(ring)]) for ring in rings]
    groups = {str(row): [row] for row in range(len(rings))}
    found = outlines.draw(Boundaries(features, False), groups | areas, set(groups))
    return found, {label: drawn(path) for label, path in found.places.items()}


@pytest.mark.slow_but_first
@pytest.mark.parametrize("more_points", [0, 37], ids=["traced together", "traced apart"])
def test_simplified_neighbours_neither_part_nor_overlap_and_no_place_is_lost(monkeypatch, more_points):
    monkeypatch.setattr(outlines, "MOST_POINTS", 1000)
    cells = [
        wavy_cell(column, row, 200 + more_points * ((column + row) % 2)) for column in range(4) for row in range(4)
    ]
    _, lands = draw([*cells, square(-75.05, -10, 1e-7)], all=list(range(16)))
    pieces = [lands[str(row)] for row in range(16)]
    whole = shapely.union_all(pieces)
    assert shapely.get_num_coordinates(pieces).sum() <= 1000
    assert whole.geom_type == "Polygon" and not whole.interiors
    assert whole.area == pytest.approx(sum(piece.area for piece in pieces))
    assert lands["all"].area == pytest.approx(whole.area, rel=1e-3) and not lands["all"].interiors
    assert lands["16"].area > 0


def test_a_larger_area_has_no_cracks():
    _, lands = draw([square(0, 0), square(1.00005, 0)], both=[0, 1])
    assert lands["both"].geom_type == "Polygon"


def test_degrees_narrow_with_the_latitude_but_metres_do_not():
    found, _ = draw([square(10, 59.5)])
    assert found.width / found.height == pytest.approx(0.5, abs=1e-3)  # the cosine of 60 degrees
    found, lands = draw([square(350_000, 6_300_000, 1000), square(350_000, 6_301_000, 1000)])
    assert found.width / found.height == 0.5
    assert lands["1"].centroid.y < lands["0"].centroid.y  # north is up


def test_land_across_the_180th_meridian_is_in_one_piece():
    found, lands = draw([square(179, -0.5), square(-180, -0.5)])
    assert found.width == 2 * found.height and lands["0"].bounds[2] == lands["1"].bounds[0]


def test_a_remote_island_gets_a_box_and_a_near_one_stays():
    mainland = [square(x, y) for x in range(4) for y in range(4)]
    found, lands = draw([*mainland, square(-40, 0, 0.1), square(4.3, 0, 0.1)])
    assert drawn(found.boxes).contains(lands["16"]) and lands["0"].area > (found.width / 6) ** 2
    assert lands["17"].area == pytest.approx(lands["0"].area / 100, rel=0.01)
