"""A set of shapes that can be searched by place."""
from typing import Iterable

import numpy

from houses.page import Shape, parts_of


class Ground:
    def __init__(self, shapes: Iterable[Shape]) -> None:
        self.shapes = [part for shape in shapes for part in parts_of(shape)]
        self._bounds = numpy.array([shape.bounds for shape in self.shapes]).reshape(-1, 4)

    def near(self, shape: Shape, reach: float = 0) -> list[Shape]:
        left, bottom, right, top = shape.bounds
        starts_before = (self._bounds[:, :2] <= (right + reach, top + reach)).all(axis=1)
        ends_after = (self._bounds[:, 2:] >= (left - reach, bottom - reach)).all(axis=1)
        candidates = (self.shapes[index] for index in numpy.flatnonzero(starts_before & ends_after))
        return [candidate for candidate in candidates if candidate.distance(shape) <= reach]

    def meets(self, shape: Shape, reach: float = 0) -> bool:
        return bool(self.near(shape, reach))

    def share_of(self, area: Shape) -> float:
        """How much of an area these shapes cover, if they do not overlap each other."""
        return sum(shape.intersection(area).area for shape in self.near(area)) / area.area
