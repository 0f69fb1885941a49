"""The rows of the two result tables, made from the tool's output."""
import json
import math
from dataclasses import dataclass
from typing import Any, Dict, List, Optional

from qgis.core import (
    QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsFeature, QgsFields, QgsGeometry, QgsPointXY,
    QgsProcessingException, QgsVectorFileWriter, QgsVectorLayer, QgsWkbTypes)
from qgis.PyQt.QtGui import QColor

from .lettering import color_text
from .plane import Plane, Spot
from .record import Json
from .source import Name, Source


@dataclass
class Row:
    values: Json
    shape: QgsGeometry


@dataclass
class Table:
    name: str
    shape: Any
    columns: Dict[str, str]

    def fields(self) -> QgsFields:
        """Through a layer's address, since the constructors of a field differ between Qt 5 and 6."""
        address = "None?" + "&".join(f"field={name}:{kind}(0,0)" for name, kind in self.columns.items())
        return QgsFields(QgsVectorLayer(address, "fields", "memory").fields())

    def features(self, rows: List[Row]) -> List[QgsFeature]:
        fields = self.fields()
        features = []
        for row in rows:
            feature = QgsFeature(fields)
            feature.setGeometry(row.shape)
            feature.setAttributes([row.values.get(name) for name in self.columns])
            features.append(feature)
        return features

    def write(self, path: str, rows: List[Row], crs: QgsCoordinateReferenceSystem) -> None:
        # QGIS keeps a GeoPackage's latest edits in a second file, which a saved project would lack.
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "SQLite"
        options.layerName = self.name
        options.fileEncoding = "UTF-8"
        draft = QgsVectorLayer(QgsWkbTypes.displayString(self.shape), self.name, "memory")
        draft.setCrs(crs)
        draft.dataProvider().addAttributes(self.fields().toList())
        draft.updateFields()
        draft.dataProvider().addFeatures(self.features(rows))
        error, message, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
            draft, path, QgsCoordinateTransformContext(), options)
        if error != QgsVectorFileWriter.WriterError.NoError:
            raise QgsProcessingException(f"Could not write {path}: {message}")


# An edit of these is a correction.
EDITABLE = {
    "text": "string", "shown": "integer", "x": "double", "y": "double", "rotation": "double", "font": "string",
    "size": "double", "bold": "integer", "italic": "integer", "color": "string", "buffer": "double",
    "halo_color": "string", "align": "string",
}
FROM_TOOL = {
    "feature_id": "string", "kind": "string", "placed_by": "string", "lines": "string",
    "font_size": "double", "letter_spacing": "double", "halo_width": "double", "leader": "string",
}
FOR_DRAWING = {
    "page": "string", "number": "integer", "source": "string", "look": "string", "paint": "string", "path": "string",
    "leader_x": "double", "leader_y": "double", "placed_x": "double", "placed_y": "double", "placed_rotation": "double",
}
LABELS = Table("labels", QgsWkbTypes.Type.MultiPolygon, {"layer": "string", **EDITABLE, **FROM_TOOL, **FOR_DRAWING})
UNPLACED = Table("unplaced", QgsWkbTypes.Type.Point, {
    "layer": "string", "feature_id": "string", "text": "string", "reason": "string", "explanation": "string",
    "page": "string", "correction": "integer",
})


def look_of(source: Source, rule: str) -> str:
    return source.name + rule


def label_row(label: Json, source: Source, correction: Optional[Json]) -> Row:
    placed = label["properties"]
    name = source.names[placed["feature_id"]]
    plane = source.view.plane
    boxes = _boxes(label)
    lines = placed.get("lines", [placed["text"]])

    values = {column: _cell(placed.get(column)) for column in FROM_TOOL}
    values.update(_type(name, placed, (correction or {}).get("style", {})))
    values.update(layer=source.title, source=source.id, look=look_of(source, name.rule), page=source.view.page)
    values.update(text="\n".join(lines), shown=1)
    if correction is not None or values["align"] is None:
        values["align"] = placed.get("align", "center")

    x, y = plane.to_map((placed["x"], placed["y"]))
    rotation = plane.label_rotation_of(placed["angle"])
    values.update(x=x, y=y, rotation=rotation, placed_x=x, placed_y=y, placed_rotation=rotation)
    if len(boxes) > 1:
        values["path"] = plane.shape_to_map(_path(boxes)).asWkt()
    if "leader" in placed:
        values["leader_x"], values["leader_y"] = plane.to_map(placed["leader"][:2])

    footprint = QgsGeometry.fromMultiPolygonXY([[[QgsPointXY(*corner) for corner in box]] for box in boxes])
    return Row(values, plane.shape_to_map(footprint))


def unplaced_row(values: Json, spot: Spot, plane: Plane) -> Row:
    return Row(values, QgsGeometry.fromPointXY(QgsPointXY(*plane.to_map(spot))))


def _boxes(label: Json) -> List[List[Spot]]:
    shape = label["geometry"]
    polygons = shape["coordinates"] if shape["type"] == "MultiPolygon" else [shape["coordinates"]]
    return [polygon[0] for polygon in polygons]


def _cell(value: Any) -> Any:
    return json.dumps(value) if isinstance(value, list) else value


def _type(name: Name, placed: Json, corrected: Json) -> Json:
    columns = dict(name.type.columns)
    columns["paint"] = json.dumps(columns["paint"]) if columns["paint"] else None
    columns["size"] = round(columns["size"] * placed["font_size"] / name.type.keys["fontSize"], 2)
    if "fontSize" in corrected:
        columns["size"] = round(corrected["fontSize"] / name.type.pixels_per_size, 2)
    for key in ("font", "bold", "italic"):
        if key in corrected:
            columns[key] = corrected[key] if key == "font" else int(corrected[key])
    for key, column in {"color": "color", "haloColor": "halo_color"}.items():
        if key in corrected:
            color = QColor(corrected[key][:7])
            color.setAlpha(int(corrected[key][7:] or "ff", 16))
            columns[column] = color_text(color)
    if "haloWidth" in corrected:
        columns["buffer"] = round(2 * corrected["haloWidth"] / name.type.pixels_per_buffer, 2)
    return columns


def _path(boxes: List[List[Spot]]) -> QgsGeometry:
    """Through the letters' middles, and straight on at both ends, so that longer or larger text still fits."""
    middles = [QgsPointXY((box[0][0] + box[2][0]) / 2, (box[0][1] + box[2][1]) / 2) for box in boxes]
    length = QgsGeometry.fromPolylineXY(middles).length()

    def beyond(middle: QgsPointXY, box: List[Spot], reach: float) -> QgsPointXY:
        angle = math.atan2(box[1][1] - box[0][1], box[1][0] - box[0][0])
        return QgsPointXY(middle.x() + reach * math.cos(angle), middle.y() + reach * math.sin(angle))

    # The text is centred on the path, so each end gains the half of its letter that the middles leave out.
    start = beyond(middles[0], boxes[0], -2 * length - _width(boxes[0]) / 2)
    end = beyond(middles[-1], boxes[-1], 2 * length + _width(boxes[-1]) / 2)
    return QgsGeometry.fromPolylineXY([start, *middles, end])


def _width(box: List[Spot]) -> float:
    return math.hypot(box[1][0] - box[0][0], box[1][1] - box[0][1])
