"""The input's features, read through GDAL or as plain JSON, so that nothing comes from the product."""
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

from osgeo import gdal
from shapely import wkb
from shapely.geometry import shape

from houses.page import Page, Shape

KINDS = {"Point": "point", "LineString": "line", "Polygon": "area"}
HSTORE_PAIR = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')
OSM_PREFIXES = {"points": "n", "lines": "w", "multipolygons": "r"}


@dataclass(eq=False)
class Feature:
    layer: str
    id: str
    fields: dict[str, Any]
    shape: Shape

    @property
    def name(self) -> str:
        return str(self.fields.get("name") or self.fields.get("NAME") or "").strip()

    @property
    def kind(self) -> str:
        return KINDS[self.shape.geom_type.removeprefix("Multi")]

    def number(self, field: str) -> float:
        """The number with which a field begins, or 0."""
        digits = re.match(r"\d+(\.\d+)?", str(self.fields.get(field)))
        return float(digits[0]) if digits else 0


def read_features(path: Path, page: Page) -> Iterator[Feature]:
    layer = path.name.split(".")[0]
    rows = _openstreetmap(path) if path.suffix == ".pbf" else _geojson(path)
    for identity, fields, degrees in rows:
        drawn = page.draw(degrees)
        yield Feature(layer, identity, fields, drawn if drawn.is_valid or not drawn.area else drawn.buffer(0))


def _geojson(path: Path) -> Iterator[tuple[str, dict[str, Any], Shape]]:
    for row, feature in enumerate(json.loads(path.read_text(encoding="utf-8"))["features"]):
        if feature["geometry"] and feature["geometry"]["coordinates"]:
            yield str(feature.get("id", row)), feature["properties"], shape(feature["geometry"])


def _openstreetmap(path: Path) -> Iterator[tuple[str, dict[str, Any], Shape]]:
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    source = gdal.OpenEx(
        str(path), gdal.OF_VECTOR, open_options=[f"CONFIG_FILE={Path(__file__).with_name('osmconf.ini')}"]
    )
    while True:
        feature, layer = source.GetNextFeature()
        if feature is None:
            return
        if layer.GetName() not in OSM_PREFIXES:
            continue
        columns = feature.items()
        way = columns.get("osm_way_id")
        identity = f"w{way}" if way else OSM_PREFIXES[layer.GetName()] + columns["osm_id"]
        tags = {key: re.sub(r"\\(.)", r"\1", value) for key, value in HSTORE_PAIR.findall(columns["all_tags"] or "")}
        geometry = feature.GetGeometryRef()
        geometry.CloseRings()
        yield identity, tags, wkb.loads(bytes(geometry.ExportToWkb()))
