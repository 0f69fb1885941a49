"""Fills the two result tables from the tool's output."""
from typing import Any, Dict, Iterator, List

from qgis.core import QgsFeature, QgsFields, QgsGeometry, QgsVectorLayer

from .pins import PINNED, Pin
from .source import Source

# A piece of a street whose name stands on another piece, and what lies beside the map, are not missing from it.
NOT_MISSING = {"merged", "outside-frame"}

COPIED = {
    "feature_id": "string", "text": "string", "kind": "string", "lines": "string", "align": "string", "font": "string",
    "font_size": "double", "bold": "integer", "italic": "integer", "letter_spacing": "double", "color": "string",
    "halo_color": "string", "halo_width": "double", "leader": "string", "placed_by": "string",
}
LABELS = {
    "layer": "string", "source": "string", **COPIED,
    "x": "double", "y": "double", "rotation": "double", "placed_x": "double", "placed_y": "double", "placed_rotation": "double",
}
UNPLACED = {"layer": "string", "feature_id": "string", "text": "string", "reason": "string", "explanation": "string"}


def fields(types: Dict[str, str]) -> QgsFields:
    """Through a layer's address, since the constructors of a field differ between Qt 5 and 6."""
    address = "None?" + "&".join(f"field={name}:{kind}(0,0)" for name, kind in types.items())
    return QgsFields(QgsVectorLayer(address, "fields", "memory").fields())


def label_rows(placed: QgsVectorLayer, sources: List[Source], pins: List[Pin]) -> Iterator[QgsFeature]:
    columns = fields(LABELS)
    by_file = {source.file_name: source for source in sources}
    pinned = set()
    for label in placed.getFeatures():
        source = by_file[label["layer"]]
        geometry = label.geometry()
        geometry.convertToMultiType()
        values = {name: label[name] for name in COPIED}
        values.update(layer=source.title, source=source.id, rotation=-label["angle"], placed_rotation=-label["angle"])

        # QGIS bends a label only while it has no position of its own.
        is_curved = geometry.constGet().numGeometries() > 1
        if not is_curved:
            values.update(x=label["x"], y=label["y"], placed_x=label["x"], placed_y=label["y"])
        if label["placed_by"] == PINNED:
            pinned.add((source.id, label["feature_id"]))
        yield _row(columns, values, geometry)

    # A pin whose feature is not on this map waits for a later run. Without a geometry it is not drawn.
    for pin in pins:
        if (pin.source, pin.feature_id) not in pinned:
            values = dict(source=pin.source, feature_id=pin.feature_id, text=pin.text, placed_by=PINNED)
            values.update(x=pin.centre.x(), y=pin.centre.y(), rotation=pin.rotation)
            yield _row(columns, values, QgsGeometry())


def unplaced_rows(report: Dict[str, Any], sources: List[Source]) -> Iterator[QgsFeature]:
    columns = fields(UNPLACED)
    by_file = {source.file_name: source for source in sources}
    for omission in report["omissions"]:
        if omission["reason"] in NOT_MISSING:
            continue
        source = by_file[omission["layer"]]
        feature_id = str(omission["feature_id"])
        explanation = report["reasons"][omission["reason"]]["explanation"]
        values = dict(layer=source.title, feature_id=feature_id, text=omission["text"], reason=omission["reason"], explanation=explanation)
        yield _row(columns, values, source.anchors[feature_id])


def _row(columns: QgsFields, values: Dict[str, Any], geometry: QgsGeometry) -> QgsFeature:
    row = QgsFeature(columns)
    row.setGeometry(geometry)
    for name, value in values.items():
        row[name] = value
    return row
