"""The printed page: px from its lower left corner, with y up."""
from typing import Any, TypeAlias

import numpy
from osgeo import osr
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry
from shapely.ops import transform

MM = 96 / 25.4
PT = 96 / 72
MM2 = MM * MM

Shape: TypeAlias = BaseGeometry


class Page:
    """Brings shapes in degrees onto the page that a report's `view` describes."""

    def __init__(self, view: dict[str, Any]) -> None:
        self.frame = box(0, 0, view["width"], view["height"])
        self._origin = (view["originX"], view["originY"])
        self._units_per_px = view["unitsPerPixel"]
        self._projection = osr.CoordinateTransformation(
            _system("EPSG:4326"), _system(view.get("projection", "EPSG:3857"))
        )

    def draw(self, degrees: Shape) -> Shape:
        return transform(self._to_px, degrees)

    def _to_px(self, longitudes: Any, latitudes: Any) -> Any:
        projected = numpy.array(self._projection.TransformPoints(list(zip(longitudes, latitudes))))
        return ((projected[:, :2] - self._origin) / self._units_per_px).T.tolist()


def parts_of(shape: Shape) -> list[Shape]:
    return [part for part in getattr(shape, "geoms", [shape]) if not part.is_empty]


def largest_part(shape: Shape) -> Shape:
    return max(parts_of(shape), key=lambda part: part.area)


def _system(code: str) -> osr.SpatialReference:
    system = osr.SpatialReference()
    system.SetFromUserInput(code)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system
