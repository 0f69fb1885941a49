#!/usr/bin/env python3
"""Make a city's finished map with QGIS as the house: rule-based labels, written out by Extract Labels.

usage: house_qgis.py CITY.osm.pbf SCALE OUT_DIR      writes city.gpkg and extracted.geojson, in the city's UTM zone
       With FIXED=1, each class of point has only its first position, by "offset from point".
needs: the Python of QGIS 3.38 or later, and Noto Sans
"""
import os
import re
import sys
from pathlib import Path
from typing import Any, Iterator, NamedTuple

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from osgeo import ogr
from qgis import core as q
from qgis.analysis import QgsNativeAlgorithms
from qgis.PyQt.QtGui import QColor, QFont

Pal = q.QgsPalLayerSettings
Corner = q.Qgis.LabelPredefinedPointPosition
CORNERS = {"TR": Corner.TopRight, "TL": Corner.TopLeft, "BR": Corner.BottomRight, "BL": Corner.BottomLeft,
           "R": Corner.MiddleRight, "L": Corner.MiddleLeft, "T": Corner.TopMiddle, "B": Corner.BottomMiddle}

Quadrant = q.Qgis.LabelQuadrantPosition
QUADRANTS = {"T": (Quadrant.Above, 0, -1), "BR": (Quadrant.BelowRight, 1, 1), "L": (Quadrant.Left, -1, 0),
             "TR": (Quadrant.AboveRight, 1, -1)}


class Rule(NamedTuple):
    filter: str
    points: float
    color: str
    cut: str = ""
    positions: str = ""
    millimetres: float = 1
    text: str = "name"
    priority: int = 5


FOOD = "kind IN ('restaurant', 'cafe', 'fast_food', 'bar', 'pub')"
SIGHT = "theme IN ('tourism', 'historic')"
HOUSE = {
    "pois": [
        Rule(f"{SIGHT} AND wikidata IS NOT NULL", 10.5, "#6a1b1a", "bold", "T TR TL B", 2, priority=9),
        Rule(f"{SIGHT} AND wikidata IS NULL", 8.25, "#6a1b1a", "", "T TR TL B", 2, priority=7),
        Rule(FOOD, 6.75, "#b35c00", "italic", "BR R BL L"),
        Rule(f"theme = 'amenity' AND NOT {FOOD}", 7.5, "#203864", "", "L TL BL R TR BR", 1.5, priority=6),
        Rule("theme = 'shop'", 6, "#555555", priority=3),  # QGIS's default: around the point
    ],
    "roads": [
        Rule("highway IN ('primary', 'secondary', 'trunk')", 9, "#000000", "bold", text="upper(name)", priority=8),
        Rule("highway IN ('tertiary', 'residential', 'unclassified', 'pedestrian')", 7.5, "#333333"),
    ],
    "grounds": [
        Rule("theme = 'leisure'", 9, "#1b5e20", "italic"),
        Rule("theme = 'building'", 6.75, "#4e342e", priority=2),
    ],
}
TABLES = {
    "pois": ("points", "Point", ["amenity", "tourism", "historic", "shop", "office"]),
    "roads": ("lines", "LineString", ["highway"]),
    "grounds": ("multipolygons", "MultiPolygon", ["leisure", "building"]),
}


def rows_of(city: str, table: str) -> Iterator[tuple[dict[str, str], Any]]:
    source = ogr.Open(city)
    for feature in source.ExecuteSQL(f"SELECT * FROM {table}"):
        tags = {key: value for key, value in feature.items().items() if value}
        tags.update(re.findall(r'"([^"]*)"=>"([^"]*)"', tags.get("other_tags", "")))
        if "name" in tags and feature.GetGeometryRef().IsValid():
            yield tags, q.QgsGeometry.fromWkt(feature.GetGeometryRef().ExportToWkt())


def write_layer(city: str, name: str, crs: Any, path: Path) -> Any:
    table, shape, themes = TABLES[name]
    fields = ["name", "highway"] if name == "roads" else ["name", "theme", "kind", "wikidata"]
    columns = "&".join(f"field={field}:string" for field in fields)
    layer = q.QgsVectorLayer(f"{shape}?crs={crs.authid()}&{columns}", name, "memory")
    project = q.QgsCoordinateTransform(q.QgsCoordinateReferenceSystem("EPSG:4326"), crs, q.QgsProject.instance())
    for tags, geometry in rows_of(city, table):
        theme = next((key for key in themes if key in tags), None)
        if theme:
            row = q.QgsFeature(layer.fields())
            row.setAttributes([{**tags, "theme": theme, "kind": tags[theme]}.get(field) for field in fields])
            geometry.transform(project)
            row.setGeometry(geometry)
            layer.dataProvider().addFeatures([row])

    options = q.QgsVectorFileWriter.SaveVectorOptions()
    options.layerName = name
    if path.exists():
        options.actionOnExistingFile = q.QgsVectorFileWriter.CreateOrOverwriteLayer
    q.QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), q.QgsCoordinateTransformContext(), options)
    return q.QgsVectorLayer(f"{path}|layername={name}", name, "ogr")


def settings_of(rule: Rule, layer: str) -> Any:
    font = QFont("Noto Sans")
    font.setBold(rule.cut == "bold")
    font.setItalic(rule.cut == "italic")
    text = q.QgsTextFormat()
    text.setFont(font)
    text.setSize(rule.points)
    text.setColor(QColor(rule.color))
    text.buffer().setEnabled(layer != "grounds")
    text.buffer().setSize(0.5)

    pal = Pal()
    pal.setFormat(text)
    pal.fieldName, pal.isExpression, pal.priority = rule.text, True, rule.priority
    if layer == "roads":
        pal.placement = Pal.Line
        pal.lineSettings().setMergeLines(True)
        pal.lineSettings().setPlacementFlags(q.Qgis.LabelLinePlacementFlag.AboveLine
                                             | q.Qgis.LabelLinePlacementFlag.MapOrientation)
    elif layer == "grounds":
        pal.placement, pal.autoWrapLength = Pal.Horizontal, 14
    elif os.environ.get("FIXED"):
        quadrant, right, down = QUADRANTS[(rule.positions or "TR").split()[0]]
        pal.placement, pal.autoWrapLength = q.Qgis.LabelPlacement.OverPoint, 18
        pal.pointSettings().setQuadrant(quadrant)
        pal.xOffset, pal.yOffset = right * rule.millimetres, down * rule.millimetres
    else:
        pal.placement = Pal.OrderedPositionsAroundPoint if rule.positions else Pal.AroundPoint
        pal.dist, pal.autoWrapLength = rule.millimetres, 18
        pal.pointSettings().setPredefinedPositionOrder([CORNERS[word] for word in rule.positions.split()])
    return pal


def main(city: str, scale: int, out: Path) -> None:
    application = q.QgsApplication([], False)
    application.initQgis()
    provider = QgsNativeAlgorithms()
    application.processingRegistry().addProvider(provider)
    out.mkdir(parents=True, exist_ok=True)
    for name in ("city.gpkg", "extracted.geojson"):
        (out / name).unlink(missing_ok=True)

    spot = next(rows_of(city, "points"))[1].asPoint()
    crs = q.QgsCoordinateReferenceSystem(f"EPSG:{(32601 if spot.y() > 0 else 32701) + int((spot.x() + 180) // 6)}")
    project = q.QgsProject.instance()
    project.setCrs(crs)
    for name, rules in reversed(HOUSE.items()):
        layer = write_layer(city, name, crs, out / "city.gpkg")
        root = q.QgsRuleBasedLabeling.Rule(None)
        for rule in rules:
            root.appendChild(q.QgsRuleBasedLabeling.Rule(settings_of(rule, name), 0, 0, rule.filter))
        layer.setLabeling(q.QgsRuleBasedLabeling(root))
        layer.setLabelsEnabled(True)
        project.addMapLayer(layer)

    context = q.QgsProcessingContext()
    context.setProject(project)
    extent = q.QgsReferencedRectangle(project.mapLayersByName("pois")[0].extent().buffered(100), crs)
    parameters = {"EXTENT": extent, "SCALE": scale, "INCLUDE_UNPLACED": True, "OUTPUT": str(out / "extracted.geojson")}
    algorithm = application.processingRegistry().createAlgorithmById("native:extractlabels")
    _, succeeded = algorithm.run(parameters, context, q.QgsProcessingFeedback())
    os._exit(0 if succeeded else 1)  # QGIS often crashes while Python tears it down


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]))
