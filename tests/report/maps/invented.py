"""Invented boundaries, and the reading back of what is drawn from them."""

import json
import re

import numpy as np
import shapely

from tests.helpers import write


def square(x, y, side=1):
    return [[x, y], [x, y + side], [x + side, y + side], [x + side, y], [x, y]]


def geojson(path, features):
    """Each feature is its fields and its rings, or None."""
    items = [
        {"type": "Feature", "properties": fields, "geometry": rings and {"type": "Polygon", "coordinates": rings}}
        for fields, rings in features
    ]
    return write(path, json.dumps({"type": "FeatureCollection", "features": items}))


def wavy_cell(column, row, points):
    """A cell of a grid whose lines wind, so that neighbours share all the points of their border."""
    x, y = shapely.get_coordinates(shapely.Polygon(square(column, row)).segmentize(1 / points)).round(6).T
    east, north = x + 0.1 * np.sin(7 * y) + 0.02 * np.sin(41 * y), y + 0.1 * np.sin(5 * x) + 0.02 * np.sin(37 * x)
    return np.column_stack([-75 + east / 5, -10 + north / 5]).round(6).tolist()


def drawn(path):
    """The land that an SVG path fills."""
    land = shapely.Polygon()
    for ring in path.split("M")[1:]:
        land ^= shapely.make_valid(shapely.Polygon(np.array(re.findall(r"-?\d+", ring), int).reshape(-1, 2).cumsum(0)))
    return land
