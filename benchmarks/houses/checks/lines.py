"""Checks of a name along a street or river, and of where else it could stand."""
import statistics
from typing import Callable, Iterator

from shapely.geometry import LineString, Point
from shapely.ops import nearest_points, substring

from houses.checks.tallies import FAIR_SHARE, MOSTLY, Tallies, Tally
from houses.courses import Course
from houses.features import Feature
from houses.labels import Label, bearing
from houses.page import Shape
from houses.sheet import Sheet

PARALLEL_DEGREES = 20
STEP_PX = 10
# A stretch can carry a name if its chord is at least this share of its length.
STRAIGHTNESS = 0.95


def angle_between(first: float, second: float) -> float:
    """Of two lines without a sense, so from 0 to 90 degrees."""
    return abs((first - second + 90) % 180 - 90)


def direction_near(line: Shape, point: Shape) -> float:
    along = line.project(point)
    return bearing(line.interpolate(max(along - 1, 0)).coords[0], line.interpolate(along + 1).coords[0])


class Lines:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    def course(self, label: Label) -> Course:
        return self._sheet.courses[label.feature]

    def courses(self, features: list[Feature]) -> list[Course]:
        return list(dict.fromkeys(self._sheet.courses[feature] for feature in features))

    def follows(self, label: Label) -> bool:
        start, end = label.spine[0], label.spine[-1]
        feet = [self._foot(label, point).coords[0] for point in (start, end)]
        parallel = angle_between(bearing(start.coords[0], end.coords[0]), bearing(*feet)) <= PARALLEL_DEGREES
        return parallel and self._offset(label) <= 2 * label.height

    def lies_on(self, label: Label) -> bool:
        """For most of the name's length, the line runs under its letters."""
        return self.follows(label) and self._offset(label) <= label.height / 2

    def lies_beside(self, label: Label) -> bool:
        crossed = LineString(label.spine).intersects(self.course(label).shape)
        return self.follows(label) and not crossed and self._offset(label) >= label.height / 3

    def lies_above(self, label: Label) -> bool:
        """Above as the name is read, which is to the left of its direction."""
        start, end, foot = label.spine[0], label.spine[-1], self._foot(label, label.middle)
        to_the_left = (end.x - start.x) * (label.middle.y - foot.y) - (end.y - start.y) * (label.middle.x - foot.x) > 0
        return self.lies_beside(label) and to_the_left

    def free_stretches(self, label: Label, ignoring: list[Label]) -> Iterator[Shape]:
        """The stretches of a label's line that are straight enough for it, with no name near but those ignored."""
        line = self.course(label).main_stretch
        for start in range(0, int(line.length - label.length), STEP_PX):
            stretch = substring(line, start, start + label.length)
            straight = Point(stretch.coords[0]).distance(Point(stretch.coords[-1])) >= STRAIGHTNESS * label.length
            if straight and not self._sheet.names_near(stretch, 1.5 * label.height, ignoring):
                yield stretch

    def could_move(self, suits: Callable[[Label, Shape], bool]) -> Callable[[Label], bool]:
        return lambda label: any(suits(label, stretch) for stretch in self.free_stretches(label, ignoring=[label]))

    def named_twice(self, features: list[Feature], longer_than: float) -> Tally:
        long = [course for course in self.courses(features) if course.main_stretch.length > longer_than]
        cases = []
        for course in long:
            labels = self._sheet.labels_of(course.pieces)
            if len(labels) > 1 or (labels and any(self.free_stretches(labels[0], ignoring=[]))):
                cases.append((course.pieces[0].name, len(labels) > 1))
        return Tallies(self._sheet).of(cases, [piece for course in long for piece in course.pieces], MOSTLY, FAIR_SHARE)

    def _foot(self, label: Label, point: Shape) -> Shape:
        return nearest_points(self.course(label).shape, point)[0]

    def _offset(self, label: Label) -> float:
        return statistics.median(self.course(label).shape.distance(point) for point in label.spine)
