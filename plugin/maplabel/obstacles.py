"""Turns QGIS's obstacle settings into style keys."""
from dataclasses import dataclass
from typing import Optional

from qgis.core import QgsLabelObstacleSettings, QgsWkbTypes

from .lettering import Keys, Lettering, Property
from .ruler import within

# QGIS's weights run from 0 to 2, and one bars the labels whose priority is less than five times it.
USUAL_WEIGHT = 1
TOP_WEIGHT = 2
PRIORITY_PER_WEIGHT = 5

# The tool's own defaults, which stand for QGIS's usual weight.
LINE_WEIGHT = 0.4
OUTLINE_WEIGHT = 0.15

# A label hides more of a broad road than of a path, so a line counts by its width against this one, within limits.
USUAL_STROKE_PIXELS = 1.5
LEAST_BREADTH = 0.5
MOST_BREADTH = 2.5

# Below 0.5, a label gives a preference up before another is left out.
SHUNNING_WEIGHT = 0.4

BARS = "bars_below"
SHUNNED = "shunned"


@dataclass
class Obstacle:
    keys: Keys
    fields: Keys
    """By which other labels' relations know the feature."""


def of(lettering: Optional[Lettering], kind: int, stroke_width: float) -> Obstacle:
    """Labels avoid every drawn feature, unless its settings say that it is no obstacle."""
    is_line = kind == QgsWkbTypes.LineGeometry
    breadth = within(stroke_width / USUAL_STROKE_PIXELS, LEAST_BREADTH, MOST_BREADTH)
    usual = LINE_WEIGHT * breadth if is_line else OUTLINE_WEIGHT
    if lettering is None:
        return Obstacle({"obstacleWeight": within(usual, 0, 1)} if is_line else {}, {})

    settings = lettering.settings.obstacleSettings()
    if not lettering.switch(Property.IsObstacle, settings.isObstacle()):
        return Obstacle({"obstacleWeight": 0, "symbolRadius": 0}, {})

    weight = lettering.number(Property.ObstacleFactor, settings.factor())
    if kind == QgsWkbTypes.PointGeometry:
        return Obstacle({"symbolCoverable": False} if weight >= TOP_WEIGHT else {}, {})

    is_interior = not is_line and settings.type() != QgsLabelObstacleSettings.PolygonBoundary
    fields: Keys = {}
    if weight > USUAL_WEIGHT and (is_line or is_interior):
        fields[BARS] = weight * PRIORITY_PER_WEIGHT
    if is_interior:
        fields[SHUNNED] = True
    return Obstacle({"obstacleWeight": within(weight * usual, 0, 1)}, fields)


def relations(priority: int, has_shunned: bool, highest_bar: float) -> Keys:
    """For a label, on a map with such obstacles."""
    keys: Keys = {}
    if has_shunned:
        keys["prefer"] = [{"off": {"where": {SHUNNED: True}}, "weight": SHUNNING_WEIGHT}]
    if priority < highest_bar:
        keys["require"] = [{"off": {"where": {BARS: {"min": priority + 0.01}}}}]
    return keys
