"""The labels that the user has moved or turned in an earlier result."""
from dataclasses import dataclass
from typing import Any, Dict, List

from qgis.core import NULL, QgsCoordinateTransform, QgsFeature, QgsMapSettings, QgsPointXY, QgsVectorLayer

from .source import Source

PINNED = "pin"


@dataclass
class Pin:
    source: str
    feature_id: str
    text: str
    centre: QgsPointXY
    rotation: float
    """Clockwise, as in QGIS."""


def read(labels: QgsVectorLayer, settings: QgsMapSettings) -> List[Pin]:
    to_map = QgsCoordinateTransform(labels.crs(), settings.destinationCrs(), settings.transformContext())
    return [
        Pin(row["source"], row["feature_id"], row["text"], to_map.transform(QgsPointXY(row["x"], row["y"])), row["rotation"] or 0)
        for row in labels.getFeatures() if _is_pin(row)]


def as_file(pins: List[Pin], sources: List[Source]) -> Dict[str, Any]:
    by_id = {source.id: source for source in sources}
    entries = [
        {
            "layer": by_id[pin.source].file_name, "feature_id": pin.feature_id, "text": pin.text,
            "x": pin.centre.x(), "y": pin.centre.y(), "angle": (180 - pin.rotation) % 360 - 180,
        }
        for pin in pins if pin.source in by_id]
    return {"formatVersion": 1, "pins": entries}


def _is_pin(row: QgsFeature) -> bool:
    """QGIS's unpin tool empties the position, which sets the label free again."""
    if row["x"] in (None, NULL) or row["y"] in (None, NULL):
        return False
    is_moved = any(row[name] != row[f"placed_{name}"] for name in ("x", "y", "rotation"))
    return is_moved or row["placed_by"] == PINNED
