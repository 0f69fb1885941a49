"""Turns QGIS's symbols and placement settings into MapLabel's style keys."""
import math
from typing import List

from qgis.core import QgsFeature, QgsLineSymbol, QgsMarkerSymbol, QgsPalLayerSettings, QgsRenderContext, QgsSymbol
from qgis.PyQt.QtCore import QPointF

from .lettering import Keys

Placement = QgsPalLayerSettings.Placement

LARGEST_RADIUS = 200
WIDEST_STROKE = 100
LONGEST_GAP = 200
SYMBOL_GAP = 1
LINE_SIDES = {1: "on", 2: "above", 4: "below"}
QUADRANTS = ["TL", "T", "TR", "L", "C", "R", "BL", "B", "BR"]


def symbol_keys(symbols: List[QgsSymbol], feature: QgsFeature, context: QgsRenderContext) -> Keys:
    radii = [_radius(symbol, feature, context) for symbol in symbols if isinstance(symbol, QgsMarkerSymbol)]
    widths = [symbol.width(context) for symbol in symbols if isinstance(symbol, QgsLineSymbol)]
    return {
        "symbolRadius": min(LARGEST_RADIUS, round(max(radii, default=0), 1)),
        "strokeWidth": min(WIDEST_STROKE, round(max(widths, default=0), 1)),
    }


def placement_keys(settings: QgsPalLayerSettings, symbol: Keys, context: QgsRenderContext) -> Keys:
    gap = context.convertToPainterUnits(settings.dist, settings.distUnits, settings.distMapUnitScale)
    gap = min(LONGEST_GAP, max(0, gap))
    keys = {**_for_points(settings, symbol["symbolRadius"], gap), **_for_lines(settings, symbol["strokeWidth"], gap, context)}
    if not settings.obstacleSettings().isObstacle():
        keys["obstacleWeight"] = 0
    return keys


def _for_points(settings: QgsPalLayerSettings, radius: float, gap: float) -> Keys:
    is_from_edge = settings.placement == Placement.OrderedPositionsAroundPoint \
        and settings.offsetType == QgsPalLayerSettings.OffsetType.FromSymbolBounds
    distance = max(radius + gap if is_from_edge else gap, radius + SYMBOL_GAP)
    keys: Keys = {"distance": round(distance, 1)}
    if settings.placement == Placement.OverPoint:
        position = QUADRANTS[int(settings.quadOffset)]
        keys["positions"] = [position]
        if position == "C":
            keys["symbolRadius"] = 0
    return keys


def _for_lines(settings: QgsPalLayerSettings, width: float, gap: float, context: QgsRenderContext) -> Keys:
    flags = int(settings.lineSettings().placementFlags())
    repeat = context.convertToPainterUnits(settings.repeatDistance, settings.repeatDistanceUnit, settings.repeatDistanceMapUnitScale)
    keys: Keys = {
        "lineSides": [side for flag, side in LINE_SIDES.items() if flags & flag] or ["on"],
        "lineOffset": round(max(gap, width / 2), 1),
        "mergeLines": settings.lineSettings().mergeLines(),
        "repeat": round(repeat) or False,
        "maxTurn": settings.maxCurvedCharAngleIn if settings.placement == Placement.Curved else 0,
    }
    if settings.placement == Placement.Horizontal:
        keys.update(orientation="level", lineSides=["on"])
    return keys


def _radius(symbol: QgsMarkerSymbol, feature: QgsFeature, context: QgsRenderContext) -> float:
    """Of a disc round the point that holds the whole marker."""
    bounds = symbol.bounds(QPointF(0, 0), context, feature)
    across = max(-bounds.left(), bounds.right())
    down = max(-bounds.top(), bounds.bottom())
    is_round = all(part.properties().get("name") == "circle" for part in symbol.symbolLayers())
    return max(across, down) if is_round else math.hypot(across, down)
