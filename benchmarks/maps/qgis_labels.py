#!/usr/bin/python3
"""Label a scene with QGIS's PAL engine and write its labels as the product writes its own.

usage: qgis_labels.py SCENE.geojson STYLE.json OUT_DIR
needs: apt-get install python3-qgis qgis-providers fonts-noto-core
"""
import json
import os
import sys
import time
from pathlib import Path
from typing import Any

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from qgis import core as q
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QFont, QImage, QPainter

Json = dict[str, Any]

PIXELS = q.QgsUnitTypes.RenderPixels
Pal = q.QgsPalLayerSettings
KINDS = {"point": "Point", "line": "MultiLineString", "area": "MultiPolygon"}


def text_format(size: float) -> q.QgsTextFormat:
    text = q.QgsTextFormat()
    text.setFont(QFont("Noto Sans"))
    text.setSize(size)
    text.setSizeUnit(PIXELS)
    return text


def label_settings(kind: str, style: Json) -> q.QgsPalLayerSettings:
    pal = Pal()
    pal.fieldName = "name"
    pal.setFormat(text_format(style["fontSize"]))
    pal.distUnits = PIXELS
    obstacles = pal.obstacleSettings()
    obstacles.setIsObstacle(kind == "point")
    obstacles.setFactor(2)  # above every label's priority, so that a symbol is never covered
    if kind == "point":
        pal.dist = style["distance"]
        pal.placement = Pal.AroundPoint  # its default: 16 positions on a ring
    elif kind == "line":
        pal.placement = Pal.Curved
        pal.lineSettings().setPlacementFlags(q.QgsLabeling.OnLine)
    else:
        pal.placement = Pal.Free
        pal.fitInPolygonOnly = True
    return pal


def layer_of(kind: str, features: list[Json], style: Json) -> q.QgsVectorLayer:
    layer = q.QgsVectorLayer(f"{KINDS[kind]}?field=key:string&field=name:string", kind, "memory")
    rows = []
    for feature in features:
        row = q.QgsFeature(layer.fields())
        row.setAttributes([str(feature["id"]), feature["properties"]["name"]])
        row.setGeometry(geometry_of(feature["geometry"]))
        rows.append(row)
    layer.dataProvider().addFeatures(rows)
    if kind == "point":
        symbol = q.QgsMarkerSymbol.createSimple({"outline_style": "no"})
        symbol.setSize(2 * style["symbolRadius"])
        symbol.setSizeUnit(PIXELS)
        layer.setRenderer(q.QgsSingleSymbolRenderer(symbol))
    layer.setLabeling(q.QgsVectorLayerSimpleLabeling(label_settings(kind, style)))
    layer.setLabelsEnabled(True)
    return layer


def geometry_of(geometry: Json) -> q.QgsGeometry:
    def points(nested: list[Any]) -> Any:
        return q.QgsPointXY(*nested) if not isinstance(nested[0], list) else [points(n) for n in nested]

    build = {"Point": q.QgsGeometry.fromPointXY, "MultiLineString": q.QgsGeometry.fromMultiPolylineXY,
             "MultiPolygon": q.QgsGeometry.fromMultiPolygonXY}
    return build[geometry["type"]](points(geometry["coordinates"]))


def view_of(layers: list[q.QgsVectorLayer], extent: list[float]) -> q.QgsMapSettings:
    view = q.QgsMapSettings()
    view.setLayers(layers)
    view.setOutputDpi(96)
    view.setOutputSize(QSize(int(extent[2] - extent[0]), int(extent[3] - extent[1])))
    view.setExtent(q.QgsRectangle(*extent))
    engine = view.labelingEngineSettings()
    engine.setFlag(q.QgsLabelingEngineSettings.UsePartialCandidates, False)
    view.setLabelingEngineSettings(engine)
    return view


def render(view: q.QgsMapSettings, painter: QPainter) -> Any:
    """Draws the map, and gives the positions of its labels."""
    job = q.QgsMapRendererCustomPainterJob(view, painter)
    job.renderSynchronously()
    painter.end()
    return job.takeLabelingResults().labelsWithinRect(view.visibleExtent())


def place(layers: list[q.QgsVectorLayer], extent: list[float]) -> Any:
    view = view_of(layers, extent)
    engine = view.labelingEngineSettings()
    engine.setFlag(q.QgsLabelingEngineSettings.DrawLabelRectOnly, True)  # time placing, not drawing
    view.setLabelingEngineSettings(engine)
    canvas = QImage(1, 1, QImage.Format_ARGB32)
    return render(view, QPainter(canvas))


def main(scene_path: str, style_path: str, out: str) -> None:
    app = q.QgsApplication([], False)
    app.initQgis()
    scene, style = json.loads(Path(scene_path).read_text()), json.loads(Path(style_path).read_text())
    layers = []
    for kind, geometry_type in KINDS.items():
        features = [f for f in scene["features"] if f["geometry"]["type"] == geometry_type]
        if features:
            layers.append(layer_of(kind, features, style))
    started = time.perf_counter()
    positions = place(layers, scene["bbox"])
    seconds = time.perf_counter() - started

    keys = {(layer.id(), row.id()): row["key"] for layer in layers for row in layer.getFeatures()}
    boxes: dict[str, list[Any]] = {}
    for position in positions:
        ring = [[p.x(), p.y()] for p in position.cornerPoints]
        boxes.setdefault(keys[position.layerID, position.featureId], []).append([ring + ring[:1]])
    labels = [{"type": "Feature", "properties": {"feature_id": key},
               "geometry": {"type": "MultiPolygon", "coordinates": parts}} for key, parts in boxes.items()]
    Path(out).mkdir(parents=True, exist_ok=True)
    Path(out, "labels.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": labels}))
    print(f"QGIS {q.Qgis.QGIS_VERSION}: {len(labels)} labels, {seconds:.2f} s placing", flush=True)
    os._exit(0)  # PyQGIS can crash while it tears down


if __name__ == "__main__":
    main(*sys.argv[1:])
