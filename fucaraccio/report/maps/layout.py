"""Where each polygon goes on the sheet: flattened, in one piece across the 180th meridian, far islands in boxes."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import shapely

Shapes = Any  # an array of shapely's geometries

OCEAN = 30  # degrees of longitude without land, at which a map may be cut
REMOTE = 0.3  # land is remote beyond this share of the mainland's size
MAINLAND = 0.6  # the share of the polygons' owners that it must have; with less, all is an archipelago
WORTH_A_BOX = 1.3  # how many times larger the remote land must make the map
BOXES = 5  # in a column


class Layout(NamedTuple):
    polygons: Shapes
    boxes: list[Any]


def flattened(polygons: Shapes, is_shown: Any, *, is_projected: bool) -> Shapes:
    """Degrees become distances at the middle latitude. Projected coordinates are so already."""
    west, south, east, north = shapely.total_bounds(polygons)
    if is_projected or west < -181 or east > 361 or south < -91 or north > 91:
        return polygons
    longitudes = np.unique(shapely.get_coordinates(polygons)[:, 0])
    gaps = np.diff(longitudes, append=longitudes[0] + 360)
    cut = longitudes[gaps.argmax()] if gaps.max() > OCEAN and gaps.max() > gaps[-1] else -np.inf
    latitude = np.median(shapely.bounds(polygons[is_shown])[:, 1::2])
    narrowing = max(np.cos(np.radians(latitude)), 0.1)

    def moved(points: Any) -> Any:
        x, y = points.T
        return np.column_stack([np.where(x <= cut, x + 360, x) * narrowing, y])

    return shapely.transform(polygons, moved)


def size_of(shapes: Shapes) -> float:
    west, south, east, north = shapely.total_bounds(shapes)
    return float(max(east - west, north - south))


def with_boxes(polygons: Shapes, owners: Any) -> Layout:
    """Remote land goes west of the mainland, each cluster scaled to its box."""
    clusters = _clusters(polygons)
    votes = Counter(cluster for _, cluster in set(zip(owners.tolist(), clusters.tolist(), strict=True)))
    main, count = votes.most_common(1)[0]
    size = size_of(polygons[clusters == main])
    west, south, east, north = shapely.total_bounds(polygons[clusters == main])
    whole = shapely.total_bounds(polygons)
    is_stretched = whole[2] - whole[0] > WORTH_A_BOX * size or whole[3] - whole[1] > WORTH_A_BOX * size
    is_narrow_land = whole[2] - whole[0] > 2 * WORTH_A_BOX * (east - west)
    if count < MAINLAND * len(set(owners.tolist())) or not (is_stretched or is_narrow_land):
        return Layout(polygons, [])
    remote = sorted(set(votes) - {main}, key=lambda each: -shapely.total_bounds(polygons[clusters == each])[3])
    step, placed, boxes = size / BOXES, polygons.copy(), []
    in_a_column = max(1, min(len(remote), int((north - south) / step)))
    for number, cluster in enumerate(remote):
        column, row = divmod(number, in_a_column)
        centre = np.array([west - (column + 0.55) * step, south + (in_a_column - row - 0.5) * step])
        placed[clusters == cluster] = _fitted(polygons[clusters == cluster], centre, 0.75 * step)
        boxes.append(shapely.box(*(centre - 0.45 * step), *(centre + 0.45 * step)))
    return Layout(placed, boxes)


def _clusters(polygons: Shapes) -> Any:
    bounds = shapely.bounds(polygons)
    centres = (bounds[:, :2] + bounds[:, 2:]) / 2
    low, high = np.quantile(centres, [0.2, 0.8], axis=0, method="nearest")
    core = max(*(high - low), np.quantile(bounds[:, 2:] - bounds[:, :2], 0.9))
    cell = REMOTE * core / 4  # neighbourhoods are rounded to a grid, which leaves few to join
    around = np.hstack([np.floor(bounds[:, :2] / cell) - 2, np.ceil(bounds[:, 2:] / cell) + 2])
    lands = shapely.get_parts(shapely.union_all(shapely.box(*np.unique(around, axis=0).T)))
    polygon, land = shapely.STRtree(lands).query(shapely.points(centres / cell), predicate="intersects")
    clusters = np.zeros(len(polygons), dtype=int)
    clusters[polygon] = land
    return clusters


def _fitted(polygons: Shapes, centre: Any, size: float) -> Shapes:
    middle, scale = shapely.total_bounds(polygons).reshape(2, 2).mean(axis=0), size / size_of(polygons)
    return shapely.transform(polygons, lambda points: centre + (points - middle) * scale)
