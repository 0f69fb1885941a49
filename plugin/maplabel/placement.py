"""Turns QGIS's symbols and placement settings into MapLabel's style keys."""
import math
import re
from typing import List

from qgis.core import QgsFeature, QgsLineSymbol, QgsMarkerSymbol, QgsPalLayerSettings, QgsRenderContext, QgsSymbol
from qgis.PyQt.QtCore import QPointF

from .fitting import Fitting
from .lettering import Keys, Lettering, Property, Type
from .ruler import Ruler, within
from .saved import saved

Placement = QgsPalLayerSettings.Placement

LARGEST_RADIUS = 200
WIDEST_STROKE = 100
LONGEST_GAP = 200
FARTHEST_DUPLICATE = 5000
SHARPEST_TURN = 90
TOP_PRIORITY = 10
SYMBOL_GAP = 1

# QGIS lets labels touch, so that two names can read as one.
LEAST_PADDING = 2

# A polygon's name has no symbol to tell it from the next, so it needs more than a space between words.
AREA_PADDING_EMS = 0.75

# Cartographic placement asks for an order of positions. A name leaves it only to spare more than a street or two.
ORDER_WEIGHT = 0.3

# A level label, such as a road's number, needs next to no length of line under it.
LEVEL_OVERRUN = 0.9

LINE_SIDES = {1: "on", 2: "above", 4: "below"}
SIDES_ALONG_LINE = {"above": "left", "below": "right"}
MAP_ORIENTATION = 8
QUADRANTS = ["TL", "T", "TR", "L", "C", "R", "BL", "B", "BR"]
DEFAULT_ORDER = "TR,TL,BR,BL,R,L,TSR,BSR"
NEAREST_POSITIONS = {"TSL": "T", "TSR": "T", "BSL": "B", "BSR": "B", "O": "C"}

# QGIS cannot bend right-to-left text in a given place.
RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]")


def symbol_keys(symbols: List[QgsSymbol], feature: QgsFeature, ruler: Ruler) -> Keys:
    radii = [_radius(symbol, feature, ruler.context) for symbol in symbols if isinstance(symbol, QgsMarkerSymbol)]
    widths = [symbol.width(ruler.context) for symbol in symbols if isinstance(symbol, QgsLineSymbol)]
    return {
        "symbolRadius": min(LARGEST_RADIUS, round(max(radii, default=0) * ruler.pixels_per_dot, 1)),
        "strokeWidth": min(WIDEST_STROKE, round(max(widths, default=0) * ruler.pixels_per_dot, 1)),
    }


class Placing:
    """Where one set of label settings lets a label stand."""

    def __init__(self, lettering: Lettering, is_area: bool) -> None:
        self.lettering = lettering
        self.settings = lettering.settings
        self.ruler = lettering.ruler
        self.is_area = is_area
        self.fitting = Fitting(lettering, is_area)
        self.order = saved(self.settings, "placement", "predefinedPositionOrder")

    def priority(self) -> int:
        return round(within(self.lettering.number(Property.Priority, self.settings.priority), 0, TOP_PRIORITY))

    def keys(self, symbol: Keys, type: Type, lines: List[str]) -> Keys:
        settings = self.settings
        distance = self.lettering.number(Property.LabelDistance, settings.dist)
        gap = within(self.ruler.pixels(distance, settings.distUnits, settings.distMapUnitScale), 0, LONGEST_GAP)
        return {
            **self._for_points(symbol["symbolRadius"], gap, type.margin),
            **self._for_lines(symbol["strokeWidth"], gap, lines),
            **self.fitting.keys(lines),
            **self._spacing(type),
        }

    def _for_points(self, radius: float, gap: float, margin: float) -> Keys:
        settings = self.settings
        is_ordered = settings.placement == Placement.OrderedPositionsAroundPoint
        is_from_edge = is_ordered and settings.offsetType == QgsPalLayerSettings.OffsetType.FromSymbolBounds
        distance = max(radius + gap if is_from_edge else gap, radius + SYMBOL_GAP)
        keys: Keys = {"distance": round(distance + min(margin, LONGEST_GAP / 2), 1)}
        if settings.placement == Placement.OverPoint:
            keys["positions"] = [QUADRANTS[int(settings.quadOffset)]]
        elif is_ordered and self.order not in ("", DEFAULT_ORDER):
            positions = [NEAREST_POSITIONS.get(name, name) for name in self.order.split(",")]
            keys["positions"] = list(dict.fromkeys(positions))
        if is_ordered:
            keys["orderWeight"] = ORDER_WEIGHT
        if keys.get("positions", [""])[0] == "C":
            keys["symbolRadius"] = 0
        return keys

    def _for_lines(self, width: float, gap: float, lines: List[str]) -> Keys:
        settings = self.settings
        flags = int(settings.lineSettings().placementFlags())
        sides = [side for flag, side in LINE_SIDES.items() if flags & flag] or ["on"]
        if not flags & MAP_ORIENTATION and ("above" in sides) != ("below" in sides):
            sides = [SIDES_ALONG_LINE.get(side, side) for side in sides]

        interval = self.lettering.number(Property.RepeatDistance, settings.repeatDistance)
        repeat = self.ruler.pixels(interval, settings.repeatDistanceUnit, settings.repeatDistanceMapUnitScale)
        may_bend = settings.placement == Placement.Curved and not RIGHT_TO_LEFT.search("".join(lines))
        keys: Keys = {
            "lineSides": sides,
            "lineOffset": round(max(gap, width / 2), 1),
            "mergeLines": settings.lineSettings().mergeLines(),
            "repeat": round(repeat) or False,
            "maxTurn": within(settings.maxCurvedCharAngleIn, 0, SHARPEST_TURN) if may_bend else 0,
            "verticalText": False,  # QGIS draws the result in rows.
        }
        if settings.placement == Placement.Horizontal:
            keys.update(orientation="level", lineSides=["on"], overrun=LEVEL_OVERRUN)
        return keys

    def _spacing(self, type: Type) -> Keys:
        """Margins and the distance between duplicates came with QGIS 3.44."""
        thinning = self.settings.thinningSettings()
        padding, apart = 0.0, 0.0
        if hasattr(thinning, "allowDuplicateRemoval"):
            padding = self.ruler.pixels(
                self.lettering.number(Property.LabelMarginDistance, thinning.labelMarginDistance()),
                thinning.labelMarginDistanceUnit(), thinning.labelMarginDistanceMapUnitScale())
            if self.lettering.switch(Property.RemoveDuplicateLabels, thinning.allowDuplicateRemoval()):
                apart = self.ruler.pixels(
                    self.lettering.number(Property.RemoveDuplicateLabelDistance, thinning.minimumDistanceToDuplicate()),
                    thinning.minimumDistanceToDuplicateUnit(), thinning.minimumDistanceToDuplicateMapUnitScale())
        if self.is_area and not padding:
            padding = AREA_PADDING_EMS * type.keys["fontSize"]
        return {
            "padding": within(max(padding, LEAST_PADDING) + 2 * type.margin, 0, LONGEST_GAP),
            "duplicateDistance": within(apart, 0, FARTHEST_DUPLICATE),
        }


def _radius(symbol: QgsMarkerSymbol, feature: QgsFeature, context: QgsRenderContext) -> float:
    """Of a disc round the point that holds the whole marker."""
    bounds = symbol.bounds(QPointF(0, 0), context, feature)
    across = max(-bounds.left(), bounds.right())
    down = max(-bounds.top(), bounds.bottom())
    is_round = all(part.properties().get("name") == "circle" for part in symbol.symbolLayers())
    return max(across, down) if is_round else math.hypot(across, down)
