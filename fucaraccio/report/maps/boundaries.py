"""Reading a boundary file: GeoJSON, or a shapefile with its companions or zipped."""

import codecs
import io
import json
import logging
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import numpy as np
import shapefile
import shapely

from fucaraccio import limits, storage
from fucaraccio.errors import InputError, at
from fucaraccio.language import listed, printable, tr

SHAPEFILE_PARTS = (".shp", ".dbf", ".shx", ".cpg", ".prj")
GEOJSON_SUFFIXES = (".geojson", ".json")
# Byte 29 of a .dbf may name its code page. Only those that are not Windows-1252 matter here.
DBF_CODE_PAGE_AT = 29
DBF_CODE_PAGES = {0x01: "cp437", 0x02: "cp850", 0x64: "cp852", 0x65: "cp866", 0xC8: "cp1250", 0xC9: "cp1251"}


class Feature(NamedTuple):
    fields: dict[str, str]
    polygons: list[Any]  # shapely's; none if the feature has no outline


class Boundaries(NamedTuple):
    features: list[Feature]
    is_projected: bool  # as the file declares it; its coordinates may tell so too


def read(path: Path) -> Boundaries:
    data = storage.read_bytes(path)
    with at(printable(str(path))):
        if data.startswith(b"PK"):
            found = _zipped(data)
        elif path.suffix.lower() in SHAPEFILE_PARTS:
            beside = {each.name: each for each in path.parent.iterdir()}
            found = _shapefile(_companions(path.name, list(beside), lambda name: storage.read_bytes(beside[name])))
        else:
            found = _geojson(data)
        if not any(feature.polygons for feature in found.features):
            raise InputError(
                tr(
                    "no trae polígonos. Use la capa de límites de las áreas, no una de puntos o de líneas.",
                    "it has no polygons. Use the layer of the areas' boundaries, not one of points or lines.",
                )
            )
    return found


def _zipped(data: bytes) -> Boundaries:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if not PurePosixPath(name).name.startswith("._")]

            def unpacked(name: str) -> bytes:
                limits.MEGABYTES.check(archive.getinfo(name).file_size / 1e6)
                return archive.read(name)

            layers = [name for name in names if name.lower().endswith(".shp")]
            layers = layers or [name for name in names if name.lower().endswith(GEOJSON_SUFFIXES)]
            _check_one_layer(layers)
            if layers[0].lower().endswith(".shp"):
                return _shapefile(_companions(layers[0], names, unpacked))
            return _geojson(unpacked(layers[0]))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(
            tr(
                "no se puede descomprimir. Descomprímalo usted e indique el archivo .shp.",
                "it cannot be unzipped. Unzip it yourself and give the .shp file.",
            )
        ) from error


def _check_one_layer(layers: list[str]) -> None:
    if not layers:
        raise _not_boundaries()
    if len(layers) > 1:
        names = listed(map(printable, layers), 8)
        raise InputError(
            tr(
                f"trae varias capas: {names}. Descomprímalo e indique una.",
                f"it has several layers: {names}. Unzip it and give one.",
            )
        )


def _not_boundaries() -> InputError:
    return InputError(
        tr(
            "no es un archivo de límites, o está incompleto. Use GeoJSON, o un shapefile (.shp, o su .zip).",
            "it is not a boundary file, or it is cut short. Use GeoJSON, or a shapefile (.shp, or its .zip).",
        )
    )


def _companions(name: str, names: list[str], load: Callable[[str], bytes]) -> dict[str, bytes]:
    """The files of one shapefile, by suffix, whatever their case."""
    stem = name.rpartition(".")[0]
    wanted = {(stem + suffix).lower(): suffix for suffix in SHAPEFILE_PARTS}
    found = {wanted[each.lower()]: load(each) for each in names if each.lower() in wanted}
    for suffix in (".shp", ".dbf"):
        if suffix not in found:
            missing = printable(stem + suffix)
            raise InputError(
                tr(
                    f"falta {missing}. Un shapefile son varios archivos: póngalos en la misma carpeta.",
                    f"{missing} is missing. A shapefile is several files: put them in the same folder.",
                )
            )
    return found


def _shapefile(parts: Mapping[str, bytes]) -> Boundaries:
    logging.getLogger(shapefile.__name__).setLevel(logging.ERROR)  # it remarks on rings that it has mended
    files: dict[str, Any] = {key: io.BytesIO(parts[f".{key}"]) for key in ("shp", "dbf", "shx") if f".{key}" in parts}
    try:
        with warnings.catch_warnings(action="ignore"), shapefile.Reader(**files, encoding="latin-1") as reader:
            # Deleted records are asked for too, or each later one would get another's outline.
            records = [None if each is None else each.as_dict() for each in reader.iterRecords(deleted_as_None=True)]
            shapes = [each.__geo_interface__ if each and each.points else None for each in reader.iterShapes()]
        pairs = [(record, shape) for record, shape in zip(records, shapes, strict=True) if record is not None]
        encoding = _encoding(parts, " ".join(str(value) for record, _ in pairs for value in record.values()))
        features = [Feature(_recoded(record, encoding), _polygons(shape)) for record, shape in pairs]
    except (shapefile.ShapefileException, struct.error, ValueError, LookupError, TypeError) as error:
        raise InputError(
            tr(
                "el shapefile está dañado, o sus archivos no son de la misma capa. Cópielo de nuevo, entero.",
                "the shapefile is damaged, or its files are not of one layer. Copy it again, whole.",
            )
        ) from error
    return Boundaries(features, parts.get(".prj", b"").lstrip().upper().startswith(b"PROJ"))


def _encoding(parts: Mapping[str, bytes], raw: str) -> str:
    """Text that is sound UTF-8 is so whatever the file declares, since declarations are often stale."""
    if storage.encoding_of(raw.encode("latin-1")) == "utf-8":
        return "utf-8"
    declared = parts.get(".cpg", b"").decode("ascii", "ignore").strip().lower()
    if found := re.fullmatch(r"(?:iso)?[ _-]?8859[ _-]?(\d+)", declared):
        declared = f"iso8859-{found[1]}"
    elif found := re.fullmatch(r"(?:ansi|oem)? ?(\d+)", declared):
        declared = f"cp{found[1]}"
    with suppress(LookupError, ValueError):
        if codecs.lookup(declared).name != "utf-8":
            return declared
    return DBF_CODE_PAGES.get(parts[".dbf"][DBF_CODE_PAGE_AT], "cp1252")


def _recoded(record: Mapping[str, Any], encoding: str) -> dict[str, str]:
    def text(raw: str) -> str:
        return raw.encode("latin-1").decode(encoding, "replace")

    return {text(key): _text(text(value) if isinstance(value, str) else value) for key, value in record.items()}


def _geojson(data: bytes) -> Boundaries:
    try:
        document = json.loads(storage.decode(data))
        kind = document["type"]
        items = [document] if kind == "Feature" else document["features"]
        return Boundaries([Feature(_fields(item), _polygons(item.get("geometry"))) for item in items], False)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError) as error:
        raise _not_boundaries() from error


def _fields(item: Mapping[str, Any]) -> dict[str, str]:
    fields = {"id": item["id"]} if "id" in item else {}
    return {_text(key): _text(value) for key, value in (fields | (item.get("properties") or {})).items()}


def _text(value: object) -> str:
    if value is None or isinstance(value, (dict, list, bool)):
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return " ".join(str(value).encode(errors="replace").decode().replace("\0", " ").split())


def _polygons(geometry: Mapping[str, Any] | None) -> list[Any]:
    if not geometry:
        return []
    if geometry["type"] == "GeometryCollection":
        return [polygon for each in geometry["geometries"] for polygon in _polygons(each)]
    if geometry["type"] not in ("Polygon", "MultiPolygon"):
        return []
    coordinates = geometry["coordinates"] or []
    found = []
    for rings in [coordinates] if geometry["type"] == "Polygon" else coordinates:
        if rings and len(rings[0]) >= 3:
            shell, *holes = (_points(ring) for ring in rings if len(ring) >= 3)
            found.append(shapely.Polygon(shell, holes))
    return [polygon for polygon in found if polygon.length > 0]


def _points(ring: list[Any]) -> Any:
    points = np.array([point[:2] for point in ring], dtype=float)
    if points.shape[1:] != (2,) or not np.isfinite(points).all():
        raise ValueError("not coordinates")
    return points
