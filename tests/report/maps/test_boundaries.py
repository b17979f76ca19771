"""Reading boundary files, and refusing what is not one."""

import json
import zipfile
from pathlib import Path

import pytest
import shapefile

from fucaraccio.errors import InputError
from fucaraccio.report.maps import boundaries
from tests.helpers import run, write
from tests.report.maps.invented import geojson, square


def layer(encoding="utf-8", name="Ñuñoa"):
    with shapefile.Writer("a", encoding=encoding) as writer:
        writer.field("NOMBRE", "C")
        writer.field("CUT", "N", decimal=2)
        writer.poly([square(0, 0, 3), square(1, 1)[::-1], square(5, 0)])
        writer.record(name, 101)
        writer.null()
        writer.record("Nada", 102)
        writer.poly([square(9, 0, 2)])
        writer.record("Sur", 103)
    return Path("a.shp")


def contents(path):
    found = boundaries.read(Path(path)).features
    return [(*each.fields.values(), sum(polygon.area for polygon in each.polygons)) for each in found]


@pytest.mark.parametrize(
    ("encoding", "declared", "name"),
    [
        ("utf-8", None, "Ñuñoa"),
        ("utf-8", "1252", "Ávila"),
        ("cp1252", None, "Ñuñoa"),
        ("cp1252", "UTF-8", "Ñuñoa"),
        ("cp850", "OEM 850", "Ñuñoa"),
        ("iso8859-2", "88592", "Łódź"),
    ],
)
def test_a_shapefile_keeps_its_letters_holes_and_islands(encoding, declared, name):
    if declared:
        write("a.CPG", declared)
    assert contents(layer(encoding, name)) == [(name, "101", 9 - 1 + 1), ("Nada", "102", 0), ("Sur", "103", 4)]


def test_a_deleted_record_does_not_shift_the_others():
    layer()
    table = Path("a.dbf").read_bytes()
    Path("a.dbf").write_bytes(table.replace(b" Nada", b"*Nada"))
    assert contents("a.shp") == [("Ñuñoa", "101", 9), ("Sur", "103", 4)]


def test_a_zip_is_read_unless_it_has_several_layers():
    layer()
    with zipfile.ZipFile("a.zip", "w") as archive:
        for suffix in ("shp", "dbf"):
            archive.write(f"a.{suffix}", f"capa/A.{suffix.upper()}")
        archive.writestr("__MACOSX/capa/._A.shp", "")
    assert contents("a.zip") == contents("a.shp")
    with zipfile.ZipFile("a.zip", "a") as archive:
        archive.write("a.shp", "b.shp")
    with pytest.raises(InputError, match=r"capa/A\.SHP, b\.shp"):
        contents("a.zip")


@pytest.mark.parametrize("suffix", ["shp", "dbf"])
def test_a_shapefile_that_is_cut_short_is_refused(suffix):
    layer()
    whole = Path(f"a.{suffix}").read_bytes()
    for size in range(0, len(whole) - 2, 7):
        Path(f"a.{suffix}").write_bytes(whole[:size])
        with pytest.raises(InputError):
            contents("a.shp")


def test_geojson_may_have_heights_collections_and_ids():
    high = [[*point, 100] for point in square(0, 0, 2)]
    parts = [
        {"type": "MultiPolygon", "coordinates": [[high], [square(5, 5)]]},
        {"type": "Point", "coordinates": [0, 0]},
    ]
    geometry = {"type": "GeometryCollection", "geometries": parts}
    write("a.json", json.dumps({"type": "Feature", "id": 7.0, "properties": None, "geometry": geometry}))
    assert contents("a.json") == [("7", 5)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["MUNICIPIOS", "--map", "tasas.csv"], "tasas.csv: it is not a boundary file"),
        (["MUNICIPIOS", "--map", "none.shp"], "none.shp: cannot be read"),
        (["MUNICIPIOS", "--map", "a.shp"], "a.dbf is missing"),
        (["MUNICIPIOS", "--map", "empty.json"], "it has no polygons"),
        (["REGIONES", "--map", "municipios.geojson"], "PUERTO CLARO"),
        (["MUNICIPIOS", "--map", "municipios.geojson", "-o", "r.xlsx"], "not in the workbook"),
        (["latin-america", "--map", "municipios.geojson"], "a simulation has no places"),
    ],
)
def test_what_cannot_be_mapped_is_refused_and_nothing_is_written(examples, arguments, message):
    layer().with_suffix(".dbf").unlink()
    geojson("empty.json", [({"name": "El Salar"}, None)])
    outcome = run("report", *arguments, "--lang", "en")
    assert outcome.status != 0 and message in outcome.err
    assert not [*Path().glob("*.html"), *Path().glob("*.xlsx")]
