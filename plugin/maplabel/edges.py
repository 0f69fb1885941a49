"""Keeps long names further from the frame and from blocking items.

QGIS sets type in whole dots, so an export at a low resolution may draw a name longer than it was placed. One that then
crosses an edge is set level, and out of its place.
"""
import math

from qgis.core import QgsGeometry

from .lettering import Keys, Type
from .rim import Rim
from .view import CLEARANCE_PIXELS

EDGE = "edge"

# Half a dot at 96 dpi, and half a dot at the 300 dpi that the type may have been rounded down to.
GROWTH_PIXELS_PER_EM = 0.66

# QGIS's boxes differ from ours by this much at any resolution.
SLACK_PIXELS = 0.5


def margin(type: Type) -> int:
    """In px, beyond the clearance that all names keep. A name grows from its middle."""
    return max(0, math.ceil(type.ems / 2 * GROWTH_PIXELS_PER_EM + SLACK_PIXELS - CLEARANCE_PIXELS))


def keys(type: Type) -> Keys:
    return {"require": [{"off": {"where": {EDGE: True}}, "by": margin(type)}]} if margin(type) else {}


def frame_line(rim: Rim) -> QgsGeometry:
    return QgsGeometry.fromPolylineXY(QgsGeometry.fromRect(rim.inner).asPolygon()[0])
