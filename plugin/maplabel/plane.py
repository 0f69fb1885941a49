"""The tool's coordinates: the map's own, turned so that the paper's top is up."""
import math
from dataclasses import dataclass
from typing import Tuple

from qgis.core import QgsGeometry, QgsPointXY

Spot = Tuple[float, float]


@dataclass
class Plane:
    rotation: float
    """Of the map, in degrees clockwise."""
    units_per_pixel: float

    def from_map(self, spot: Spot) -> Spot:
        return turned(spot, -self.rotation)

    def to_map(self, spot: Spot) -> Spot:
        return turned(spot, self.rotation)

    def shape_from_map(self, shape: QgsGeometry) -> QgsGeometry:
        return _turned_shape(shape, self.rotation)

    def shape_to_map(self, shape: QgsGeometry) -> QgsGeometry:
        return _turned_shape(shape, -self.rotation)

    def angle_of(self, label_rotation: float) -> float:
        """QGIS turns a label clockwise and with the map. The tool turns it anticlockwise on the paper."""
        return (180 - label_rotation - self.rotation) % 360 - 180

    def label_rotation_of(self, angle: float) -> float:
        return (180 - angle - self.rotation) % 360 - 180


def turned(spot: Spot, degrees: float) -> Spot:
    """Anticlockwise about the origin."""
    cos = math.cos(math.radians(degrees))
    sin = math.sin(math.radians(degrees))
    return spot[0] * cos - spot[1] * sin, spot[0] * sin + spot[1] * cos


def _turned_shape(shape: QgsGeometry, clockwise: float) -> QgsGeometry:
    shape = QgsGeometry(shape)
    if clockwise:
        shape.rotate(clockwise, QgsPointXY(0, 0))
    return shape
