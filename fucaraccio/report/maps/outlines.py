"""The places' outlines as SVG paths, light enough for a page. Neighbours keep one and the same border."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from fucaraccio.report.maps import layout
from fucaraccio.report.maps.boundaries import Boundaries
from fucaraccio.report.maps.layout import Shapes

GRID = 50_000  # steps along the map's longer side: enough to zoom into a city's districts
MOST_POINTS = 60_000  # at some 8 bytes each
POINTS_A_FEATURE = 20  # on average, where there are too many for that
COARSEST = GRID / 100  # the tolerance beyond which places would lose their shapes
CRACK = GRID / 10_000  # gaps this narrow between an area's members are faults of the file
SPECK = [[0, 0], [2, 0], [2, 2], [0, 2]]  # stands for a place that is smaller than the grid


class Outlines(NamedTuple):
    places: dict[str, str]  # by label
    rest: str  # the features in view that are no group's
    boxes: str  # the frames of remote land
    width: int
    height: int


def draw(boundaries: Boundaries, features: Mapping[str, Sequence[int]], groups: set[str]) -> Outlines:
    """`features` has those of each place that is shown."""
    polygons = np.array([polygon for each in boundaries.features for polygon in each.polygons], dtype=object)
    owners = np.array([row for row, each in enumerate(boundaries.features) for _ in each.polygons])
    is_shown = np.isin(owners, [row for rows in features.values() for row in rows])
    polygons = layout.flattened(polygons, is_shown, is_projected=boundaries.is_projected)
    in_view = is_shown | _near(polygons, is_shown)
    owners = owners[in_view]
    polygons, boxes = layout.with_boxes(polygons[in_view], owners)
    everything = np.array([*polygons, *boxes], dtype=object)
    west, south, east, north = shapely.total_bounds(everything)
    scale = GRID / layout.size_of(everything)
    everything = shapely.transform(everything, lambda points: (points - [west, north]) * [scale, -scale])
    polygons, owners = _simplified(*_mended(everything[: len(owners)], owners))
    places = {}
    for label, rows in features.items():
        own = polygons[np.isin(owners, rows)]
        places[label] = _path(own if len(rows) == 1 else _joined(own))
    of_groups = [row for label in groups & features.keys() for row in features[label]]
    rest, frames = _path(polygons[~np.isin(owners, of_groups)]), _path(everything[len(everything) - len(boxes) :])
    return Outlines(places, rest, frames, round((east - west) * scale), round((north - south) * scale))


def _near(polygons: Shapes, is_shown: Any) -> Any:
    """A country's file may serve a province's run: only the features about the province are drawn."""
    west, south, east, north = shapely.total_bounds(polygons[is_shown])
    margin = layout.size_of(polygons[is_shown]) / 10
    frame = shapely.box(west - margin, south - margin, east + margin, north + margin)
    return shapely.contains(frame, shapely.envelope(polygons))


def _mended(polygons: Shapes, owners: Any) -> tuple[Shapes, Any]:
    """Valid polygons, in which points that differ only by rounding are one. No feature is left without any."""
    snapped = shapely.transform(polygons, lambda points: points.round(2))
    valid = shapely.make_valid(snapped, method="structure", keep_collapsed=False)
    parts, source = shapely.get_parts(valid, return_index=True)
    is_land = shapely.area(parts) > 0
    parts, kept = parts[is_land], owners[source][is_land]
    lost = np.setdiff1d(owners, kept)
    specks = [shapely.Polygon(shapely.get_coordinates(polygons[owners == row])[0] + SPECK) for row in lost]
    return np.array([*parts, *specks], dtype=object), np.concatenate([kept, lost])


def _with_shared_borders(polygons: Shapes, owners: Any) -> tuple[Shapes, Any]:
    """Neighbours that were traced apart get the same points, or simplifying would part them."""
    if shapely.coverage_is_valid(polygons):
        return polygons, owners
    cleaned = shapely.coverage_clean(polygons, gap_width=CRACK, snapping_distance=0.5, merge_strategy="min_area")
    is_covered = shapely.area(cleaned) < shapely.area(polygons) / 2  # as a province is by its towns
    parts, source = shapely.get_parts(np.where(is_covered, polygons, cleaned), return_index=True)
    return parts, owners[source]


def _simplified(polygons: Shapes, owners: Any) -> tuple[Shapes, Any]:
    most, tolerance = max(MOST_POINTS, POINTS_A_FEATURE * len(set(owners))), 1.0
    if shapely.get_num_coordinates(polygons).sum() > most:
        polygons, owners = _with_shared_borders(polygons, owners)
    while shapely.get_num_coordinates(polygons).sum() > most and tolerance < COARSEST:
        areas = shapely.area(polygons)
        largest = np.zeros(owners.max() + 1)
        np.maximum.at(largest, owners, areas)
        is_kept = (areas > tolerance**2) | (areas == largest[owners])  # islets go, but never a place's main part
        polygons, owners = shapely.coverage_simplify(polygons[is_kept], tolerance), owners[is_kept]
        tolerance *= 1.5
    return polygons, owners


def _joined(polygons: Shapes) -> Shapes:
    """One outline, without the borders and cracks between the pieces."""
    whole = shapely.union_all(shapely.make_valid(polygons, method="structure", keep_collapsed=False))
    closed = whole.buffer(CRACK, join_style="mitre").buffer(-CRACK, join_style="mitre")
    return polygons if closed.is_empty else shapely.get_parts(closed.simplify(0.5))


def _path(polygons: Shapes) -> str:
    rings = [_ring(shapely.get_coordinates(ring)) for ring in shapely.get_rings(polygons)]
    if len(polygons) and not any(rings):
        return _ring(shapely.get_coordinates(polygons)[0] + [*SPECK, SPECK[0]])
    return "".join(rings)


def _ring(points: Any) -> str:
    whole = points.round().astype(int)
    steps = np.diff(whole, axis=0)
    steps = steps[steps.any(axis=1)][:-1]
    if len(steps) < 2:
        return ""
    return f"M{whole[0, 0]} {whole[0, 1]}l{' '.join(map(str, steps.ravel().tolist()))}z".replace(" -", "-")
