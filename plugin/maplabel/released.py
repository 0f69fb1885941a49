"""Reads the layers of format 1, which switched the layers' own labels off and knew only moved labels."""
import json
from typing import List

from qgis.core import QgsFeature, QgsVectorLayer

from .lettering import is_null
from .plane import Plane
from .record import Json, PageRecord
from .source import name_of

SWITCHED_OFF = "maplabel/switchedOff"
SWITCHED_ON_AGAIN = "maplabel/switchedOnAgain"
PINNED = "pin"
UPRIGHT = Plane(0, 1)


def switched_off(labels: QgsVectorLayer) -> List[str]:
    """The ids of the layers whose own labels made way."""
    ids = labels.customProperty(SWITCHED_OFF) or []
    return [ids] if isinstance(ids, str) else list(ids)


def page_of(labels: QgsVectorLayer) -> PageRecord:
    return PageRecord(labels.crs().toWkt(), corrections=[_entry(row) for row in labels.getFeatures() if _is_pin(row)])


def _is_pin(row: QgsFeature) -> bool:
    if is_null(row["x"]) or is_null(row["y"]):
        return False
    is_moved = any(row[name] != row[f"placed_{name}"] for name in ("x", "y", "rotation"))
    return is_moved or row["placed_by"] == PINNED


def _entry(row: QgsFeature) -> Json:
    was = {"x": row["x"], "y": row["y"]}
    if row.hasGeometry():
        centre = row.geometry().centroid().asPoint()
        was = {"x": centre.x(), "y": centre.y(), "font_size": row["font_size"]}
    if not is_null(row["lines"]):
        was["lines"] = json.loads(row["lines"])
    return {
        "layer": name_of(row["source"]), "feature_id": row["feature_id"], "text": row["text"], "was": was,
        "x": row["x"], "y": row["y"], "angle": UPRIGHT.angle_of(row["rotation"] or 0),
    }
