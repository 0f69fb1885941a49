"""Names the label settings that are not carried over."""
from typing import Dict, List

from qgis.core import QgsLabelObstacleSettings, QgsPalLayerSettings, QgsTextFormat, QgsWkbTypes

from . import obstacles
from .lettering import IN_COLUMNS, Property, paint_overrides
from .placement import Placement
from .saved import saved

EVALUATED = [
    "Show", "Priority", "LabelDistance", "RepeatDistance", "IsObstacle", "ObstacleFactor", "LabelMarginDistance",
    "RemoveDuplicateLabels", "RemoveDuplicateLabelDistance", "PolygonLabelOutside"]
CARRIED_OVERRIDES = {int(key) for key in IN_COLUMNS.values()} \
    | {int(getattr(Property, name)) for name in EVALUATED if hasattr(Property, name)}


def not_carried(settings: QgsPalLayerSettings, kind: int) -> List[str]:
    is_used = {**_of_text(settings), **_of_placement(settings)}
    if kind == QgsWkbTypes.LineGeometry:
        is_used.update(_of_lines(settings))
    elif kind == QgsWkbTypes.PolygonGeometry:
        is_used.update(_of_areas(settings))
    return [name for name, used in is_used.items() if used] + _overrides(settings)


def _of_text(settings: QgsPalLayerSettings) -> Dict[str, bool]:
    text = QgsTextFormat(settings.format())
    background = text.background()
    symbols = [symbol for symbol in (background.markerSymbol(), background.fillSymbol()) if symbol is not None]
    return {
        "HTML formatting": text.allowHtmlFormatting(),
        "vertical text": text.orientation() != QgsTextFormat.HorizontalOrientation,
        "the number format": settings.formatNumbers,
        "the limits on the size in pixels": settings.fontLimitPixelSize,
        "data-defined settings inside the background's symbol":
            background.enabled() and any(symbol.hasDataDefinedProperties() for symbol in symbols),
    }


def _of_placement(settings: QgsPalLayerSettings) -> Dict[str, bool]:
    thinning = settings.thinningSettings()
    may_overlap = saved(settings, "placement", "overlapHandling").startswith("Allow")
    return {
        "the geometry generator": settings.geometryGeneratorEnabled,
        "the offset": settings.placement == Placement.OverPoint and (settings.xOffset != 0 or settings.yOffset != 0),
        "the rotation": settings.angleOffset != 0,
        "the greatest distance": float(saved(settings, "placement", "maximumDistance") or 0) > 0,
        "a label for every part": settings.labelPerPart,
        "upside-down labels": int(saved(settings, "rendering", "upsidedownLabels") or 0) != 0,
        "the limit on the number of labels": thinning.limitNumberOfLabelsEnabled(),
        "the least size of a feature": thinning.minimumFeatureSize() > 0,
        "overlapping labels": may_overlap or saved(settings, "rendering", "displayAll") == "1",
    }


def _of_lines(settings: QgsPalLayerSettings) -> Dict[str, bool]:
    line = settings.lineSettings()
    return {
        "direction symbols": line.addDirectionSymbol(),
        "the overrun distance": line.overrunDistance() > 0,
        "the anchor on the line": line.lineAnchorPercent() != 0.5,
    }


def _of_areas(settings: QgsPalLayerSettings) -> Dict[str, bool]:
    obstacle = settings.obstacleSettings()
    is_outline = obstacle.isObstacle() and obstacle.type() == QgsLabelObstacleSettings.PolygonBoundary
    return {
        "placement along the perimeter": settings.placement in (Placement.Line, Placement.PerimeterCurved),
        "a ban on crossing outlines, which labels only avoid":
            is_outline and obstacle.factor() > obstacles.USUAL_WEIGHT,
    }


def _overrides(settings: QgsPalLayerSettings) -> List[str]:
    properties = settings.dataDefinedProperties()
    definitions = QgsPalLayerSettings.propertyDefinitions()
    carried = CARRIED_OVERRIDES | set(paint_overrides(settings))
    keys = [key for key in sorted(properties.propertyKeys()) if properties.isActive(key) and key not in carried]
    return [f"the data-defined {definitions[key].name()}" for key in keys]
