"""Measures QGIS's lengths in the tool's pixels."""
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsMapUnitScale, QgsRenderContext


@dataclass
class Ruler:
    context: QgsRenderContext
    pixels_per_dot: float

    def pixels(self, length: float, unit: Any, limits: QgsMapUnitScale) -> float:
        return self.context.convertToPainterUnits(length, unit, limits) * self.pixels_per_dot

    def type_size(self, size: float, unit: Any, limits: QgsMapUnitScale) -> float:
        """QGIS sets type in whole dots."""
        return round(self.context.convertToPainterUnits(size, unit, limits)) * self.pixels_per_dot


def within(value: float, least: float, most: float) -> float:
    return round(min(most, max(least, value)), 2)
