#!/usr/bin/python3
"""Label towns with QGIS, the largest first, and write each name's box by its town's row. rank.py runs it.

usage: qgis_towns.py JOB.json BOXES.json PICTURE.png
needs: apt-get install python3-qgis qgis-providers fonts-noto-core
"""
import os
import sys
from math import log1p
from pathlib import Path
from typing import Any

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from lettering import LINE_HEIGHT
from qgis import core as q
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QImage, QPainter
from qgis_labels import PIXELS, Json, Pal, render, text_format, view_of
from running import load, save

# QGIS sets type in whole pixels, which would make 10.5 px 11. So it labels a map this many times as large.
ENLARGED = 4
# QGIS 3.22 has no padding, and its buffers take no room. Hair spaces round a name stand in for it.
HAIR_SPACE = "\u200a"
HAIR_WIDTH = 0.1  # em
POSITIONS = "TR,TL,BR,BL,R,L,TSR,BSR,TSL,BSL,T,B"  # all that cartographic placement has
# QGIS tries only four positions where one rule labels thousands of points, so the towns are shared among many rules.
TOWNS_PER_RULE = 100
TOP_PRIORITY = 10
TOP_WEIGHT = 2  # of an obstacle. It bars the labels whose priority is lower on its own scale
FIELDS = "field=row:integer&field=name:string&field=size:double&field=importance:double"


def hair_spaces(size: float, padding: float) -> int:
    return round(padding / 2 / (HAIR_WIDTH * size))


def importances(towns: list[Json]) -> list[float]:
    """From 0 to 1, by the population's logarithm. On a linear scale nearly all towns would tie."""
    magnitudes = [log1p(town["people"]) for town in towns]
    least = min(magnitudes)
    span = max(magnitudes) - least or 1
    return [(magnitude - least) / span for magnitude in magnitudes]


def label_settings(job: Json) -> q.QgsPalLayerSettings:
    pal = Pal()
    pal.fieldName = "name"
    pal.setFormat(text_format(1))  # each town brings its own size
    pal.placement = Pal.OrderedPositionsAroundPoint
    pal.dist = ENLARGED * max(job["distance"] - job["padding"] / 2, 0)  # the hair spaces make up the rest
    pal.distUnits = PIXELS
    pal.obstacleSettings().setIsObstacle(job["obstacles"])
    expressions = {
        Pal.Size: f"size * {ENLARGED}",
        Pal.Priority: f"importance * {TOP_PRIORITY}",
        Pal.ObstacleFactor: f"importance * {TOP_WEIGHT}",  # so a name may cover only the dots of smaller towns
        Pal.PredefinedPositionOrder: f"'{POSITIONS}'",
    }
    for key, expression in expressions.items():
        pal.dataDefinedProperties().setProperty(key, q.QgsProperty.fromExpression(expression))
    return pal


def labelling(job: Json) -> q.QgsRuleBasedLabeling:
    root = q.QgsRuleBasedLabeling.Rule(None)
    for first in range(0, len(job["towns"]), TOWNS_PER_RULE):
        rule = q.QgsRuleBasedLabeling.Rule(label_settings(job))
        rule.setFilterExpression(f"row >= {first} and row < {first + TOWNS_PER_RULE}")
        root.appendChild(rule)
    return q.QgsRuleBasedLabeling(root)


def layer_of(job: Json) -> q.QgsVectorLayer:
    layer = q.QgsVectorLayer(f"Point?{FIELDS}", "towns", "memory")
    features = []
    for row, (town, importance) in enumerate(zip(job["towns"], importances(job["towns"]))):
        margin = HAIR_SPACE * hair_spaces(town["size"], job["padding"])
        x, y = town["spot"]
        feature = q.QgsFeature(layer.fields())
        feature.setAttributes([row, margin + town["name"] + margin, town["size"], importance])
        feature.setGeometry(q.QgsGeometry.fromPointXY(q.QgsPointXY(ENLARGED * x, ENLARGED * y)))
        features.append(feature)
    layer.dataProvider().addFeatures(features)
    dot = q.QgsMarkerSymbol.createSimple({"outline_style": "no", "color": "gray"})
    dot.setSize(ENLARGED * job["dot"])
    dot.setSizeUnit(PIXELS)
    layer.setRenderer(q.QgsSingleSymbolRenderer(dot))
    layer.setLabeling(labelling(job))
    layer.setLabelsEnabled(True)
    return layer


def box_of(position: Any, size: float, padding: float) -> list[float]:
    """A name's box as MapLabel measures its own: without the hair spaces, and without Noto Sans's taller line."""
    rectangle = position.labelRect
    half_width = rectangle.width() / ENLARGED / 2 - hair_spaces(size, padding) * HAIR_WIDTH * size
    half_height = LINE_HEIGHT * size / 2
    x = rectangle.center().x() / ENLARGED
    y = rectangle.center().y() / ENLARGED
    return [x - half_width, y - half_height, x + half_width, y + half_height]


def main(job_path: str, out: str, picture_path: str) -> None:
    app = q.QgsApplication([], False)
    app.initQgis()
    job = load(job_path)
    layer = layer_of(job)
    view = view_of([layer], [round(ENLARGED * side) for side in job["frame"]])
    picture = QImage(view.outputSize() / ENLARGED, QImage.Format_RGB32)
    picture.fill(Qt.white)
    painter = QPainter(picture)
    painter.scale(1 / ENLARGED, 1 / ENLARGED)
    boxes = {}
    for position in render(view, painter):
        row = layer.getFeature(position.featureId)["row"]
        boxes[row] = box_of(position, job["towns"][row]["size"], job["padding"])
    picture.save(picture_path)
    save(Path(out), boxes)
    os._exit(0)  # PyQGIS can crash while it tears down


if __name__ == "__main__":
    main(*sys.argv[1:])
